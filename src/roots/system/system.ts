/** All real solutions of a square system in a box. */
import { clustered } from "../../box/clusters.js";
import { showPlace } from "../../box/frame.js";
import { type Box, type Span, boxHull, meets, radiusOf } from "../../box/span.js";
import { CotensorError } from "../../common/error.js";
import { Enclosure } from "../../number/enclosure.js";
import * as Q from "../../number/fraction.js";
import type { Fraction } from "../../number/fraction.js";
import { fromNumber, toNumber } from "../../number/fraction/binary64.js";
import { atPrecision } from "../../number/precision.js";
import type { Region } from "../../range/range.js";
import type { BoxSystem } from "./input.js";
import { narrowed } from "./narrowing.js";
import { SystemRoots } from "./result.js";
import { type ProvedZero, Search, type Searched } from "./search.js";

export interface SystemGoal {
  readonly width: Fraction;
  /** Whether a solution that stays wider counts as undecided. */
  readonly isStrict: boolean;
  readonly budget?: number;
}

const DEFAULT_BUDGET = 200_000;
/** The share of the budget that pieces round singular solutions may take, and the least that they get. */
const SINGULAR = { share: 1 / 200, least: 1000 };
/**
 * What is undecided in binary64 is searched again at this precision, with these splits for each cluster and for all.
 * A cluster that is not small is a curve, unless its equations only seemed dependent, which a few splits show.
 */
const SECOND_SEARCH = { bits: 160, each: 100, all: 300, small: 1e-3 };
const MOST_CLUSTERS = 256;

/** The largest radius, as a share of its variable's scale. */
const sizeOf = (box: Box, scales: readonly number[]): number =>
  Math.max(...box.map((side, i) => toNumber(radiusOf(side)) / scales[i]));

/** Pruning leaves gaps between the pieces along a curve, so each counts as reaching by its size past its ends. */
const merged = (pieces: readonly Box[], scales: readonly number[]): Box[] => {
  const grown = (box: Box): Box => {
    const size = sizeOf(box, scales);
    return box.map(([lo, hi], i): Span => {
      const reach = fromNumber(Math.min(2 * size * scales[i], 1e300));
      return [Q.sub(lo, reach), Q.add(hi, reach)];
    });
  };
  const hulls = clustered(pieces.map(grown), 4 * MOST_CLUSTERS).map(({ members }) =>
    members.map((k) => pieces[k]).reduce(boxHull),
  );
  return hulls.length > MOST_CLUSTERS ? [hulls.reduce(boxHull)] : hulls;
};

/** Coordinates that overlap count as equal. */
const inOrder = (a: Box, b: Box): number =>
  a.reduce((order, side, i) => order || (meets(side, b[i]) ? 0 : Q.compare(side[0], b[i][0])), 0);

/** Adds the zeros that it proves to `zeros`. What is left is merged. */
const searched = (system: BoxSystem, zeros: ProvedZero[], { width, budget = DEFAULT_BUDGET }: SystemGoal): Searched => {
  const { box, bits, limits, equations, names } = system;
  const scales = box.map((side) => Math.max(2 * toNumber(radiusOf(side)), 1e-290));
  const huge = box.findIndex((side) => side.some((end) => !(Math.abs(toNumber(end)) <= 1e300)));
  if (huge >= 0) throw new CotensorError("limit", `the range of ${names[huge]} must lie within ±1e300. Rescale it.`);
  const searchAt = (precision: number): Pick<Search<unknown>, "run"> => {
    const finest = scales.map((scale) => Math.min(scale, Math.max(toNumber(width), 1e-30)) * 2 ** (33 - precision));
    return atPrecision<Pick<Search<unknown>, "run">>(
      precision,
      (K) => new Search(K, system, zeros, scales, finest),
      limits,
    );
  };
  const singular = Math.max(SINGULAR.least, SINGULAR.share * budget);
  const first = searchAt(bits ?? 53).run(box, { splits: budget, singular });
  const clusters = merged(first.left, scales);
  if (clusters.length === 0 || first.isCutShort || bits !== undefined || equations.some((e) => e.isUncertain))
    return { ...first, left: clusters };
  const finer = searchAt(SECOND_SEARCH.bits);
  const splits = Math.floor(
    Math.min(SECOND_SEARCH.each, Math.min(SECOND_SEARCH.all, budget - first.splits) / clusters.length),
  );
  const again = clusters.map((cluster) =>
    finer.run(cluster, { splits: sizeOf(cluster, scales) < SECOND_SEARCH.small ? splits : splits >> 4 }),
  );
  return {
    left: again.flatMap(({ left }) => merged(left, scales)),
    splits: again.reduce((sum, search) => sum + search.splits, first.splits),
    isCutShort: false,
  };
};

export const rootsOfSystem = (system: BoxSystem, goal: SystemGoal): SystemRoots => {
  const { names, box, equations, graph } = system;
  const zeros: ProvedZero[] = [];
  const { left, splits, isCutShort } = searched(system, zeros, goal);
  const [roots, undecided, warnings]: [Box[], Box[], string[]] = [[], [...left], [...system.warnings]];
  for (const zero of zeros) {
    const found = narrowed(system, zero, goal.width);
    if (found === undefined) continue;
    const isListed = found.hasRoom && (found.isNarrow || !goal.isStrict);
    (isListed ? roots : undecided).push(found.box);
    if (isListed && !found.isInside)
      warnings.push(
        `the root near ${showPlace(names, found.box)} cannot be told from the edge of the box, and may lie just outside it.`,
      );
  }
  if (isCutShort)
    warnings.push(
      `the search ended after ${splits} bisections, and the rest is undecided. Raise \`budget\`, or narrow the box.`,
    );
  const regionOf = (sides: Box): Region =>
    Object.fromEntries(sides.map((side, i) => [names[i], new Enclosure(...side)]));
  const [listed, open] = [roots, undecided].map((boxes) => boxes.sort(inOrder).map(regionOf));
  const functions = equations.map((e) => graph.functionOf(e));
  return new SystemRoots(names, listed, open, 2 * splits + 1, warnings, { functions, box });
};
