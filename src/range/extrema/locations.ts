/** A few boxes that cover many. */
import { type Box, boxHull, meets } from "../../box/span.js";
import * as Q from "../../number/fraction.js";

/** More separate boxes than this are given as their hull. */
const MOST_CLUSTERS = 64;

/** Boxes that touch are replaced by their hull. The result is sorted by the lower ends. */
export const clustersOf = (boxes: readonly Box[]): Box[] => {
  let clusters: Box[] = [];
  for (let grown of boxes) {
    const touches = (cluster: Box): boolean => cluster.every((side, i) => meets(side, grown[i]));
    for (let k; (k = clusters.findIndex(touches)) >= 0;) grown = boxHull(grown, clusters.splice(k, 1)[0]);
    clusters.push(grown);
    if (clusters.length > 16 * MOST_CLUSTERS) clusters = [clusters.reduce(boxHull)];
  }
  if (clusters.length > MOST_CLUSTERS) return [clusters.reduce(boxHull)];
  return clusters.sort((a, b) => a.reduce((order, [lo], i) => order || Q.compare(lo, b[i][0]), 0));
};

/** Boxes that cover the points whose coordinates at `positions` lie in a box of b, and whose others lie in one of a. */
export const productOf = (a: readonly Box[], b: readonly Box[], positions: readonly number[]): Box[] => {
  const factors = a.length * b.length > MOST_CLUSTERS ? [b.reduce(boxHull)] : b;
  return a.flatMap((p) => factors.map((q) => p.map((side, k) => (positions.includes(k) ? q[k] : side))));
};
