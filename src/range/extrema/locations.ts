/** A few boxes that cover many. */
import { clustered } from "../../box/clusters.js";
import { type Box, boxHull } from "../../box/span.js";
import * as Q from "../../number/fraction.js";

/** More separate boxes than this are given as their hull. */
const MOST_CLUSTERS = 64;

/** Boxes that touch are replaced by their hull. The result is sorted by the lower ends. */
export const clustersOf = (boxes: readonly Box[]): Box[] => {
  const clusters = clustered(boxes, 16 * MOST_CLUSTERS).map(({ hull }) => hull);
  if (clusters.length > MOST_CLUSTERS) return [clusters.reduce(boxHull)];
  return clusters.sort((a, b) => a.reduce((order, [lo], i) => order || Q.compare(lo, b[i][0]), 0));
};

/** Boxes that cover the points whose coordinates at `positions` lie in a box of b, and whose others lie in one of a. */
export const productOf = (a: readonly Box[], b: readonly Box[], positions: readonly number[]): Box[] => {
  const factors = a.length * b.length > MOST_CLUSTERS ? [b.reduce(boxHull)] : b;
  return a.flatMap((p) => factors.map((q) => p.map((side, k) => (positions.includes(k) ? q[k] : side))));
};
