/** The size of a function on a region, by cutting the cell with the largest bound until that bound is nearly attained. */
import { type Bounded, ExtremumSearch } from "../box/extremum.js";
import type { Tick } from "../common/budget.js";
import type { Enclosing } from "../number/enclosing.js";
import type { Coefficient } from "../polynomial/coefficient.js";
import { horner } from "../polynomial/horner.js";
import { type Region, largest } from "./region.js";

/** What is known of the functions on one cell. */
export interface Examined<A> {
  /** Their enclosures. Undefined if the cell is too wide for any. */
  readonly ranges: readonly A[] | undefined;
  /** Values whose size no splitting brings the bound below, such as theirs at one point. They only steer. */
  readonly samples: readonly A[];
}

interface Cell<A> extends Examined<A>, Bounded<A> {
  readonly sides: readonly A[];
  readonly depth: number;
  readonly serial: number;
}

/** The search ends when log₂ of the bound is within this of the largest sample's. */
const SLACK = 0.05;

/** At most `most` cells, rounded up, that cover the region. No sample counts as attained, so no cell is pruned. */
export const cover = <A>(
  K: Enclosing<A>,
  { offsets, radii }: Region<A>,
  most: number,
  examine: (sides: readonly A[], depth: number) => Examined<A>,
  tick: Tick,
): Examined<A>[] => {
  const search = new ExtremumSearch(K, "max");
  let count = 0;
  const cellOn = (sides: readonly A[], depth: number): Cell<A> => {
    const { ranges, samples } = examine(sides, depth);
    search.estimate(largest(K, samples.filter(K.isFinite)));
    const bound = ranges?.every(K.isFinite) ? largest(K, ranges) : undefined;
    return { ranges, samples, bound, sides, depth, serial: count++ };
  };
  const split = ({ sides, depth }: Cell<A>): Cell<A>[] => {
    const shares = sides.map((x, k) => K.log2Size(K.radius(x)) - K.log2Size(radii[k]));
    const k = shares.indexOf(Math.max(...shares));
    // Off the middle, so that rounding does not leave the centre just outside both parts.
    const cut = K.midpoint(K.add(K.midpoint(sides[k]), K.scale2(K.radius(sides[k]), -4)));
    return [K.lower(sides[k]), K.upper(sides[k])].map((end) => cellOn(sides.with(k, K.hull(end, cut)), depth + 1));
  };
  return search.run({
    start: [cellOn(offsets, 0)],
    // Of cells without a bound the newest goes first, which leads straight to a singular point.
    tieBreak: (a, b) => a.serial > b.serial,
    split,
    isDone: ({ bound }) => bound !== undefined && K.log2Size(bound) <= K.log2Size(search.reached ?? K.zero) + SLACK,
    budget: most - 1,
    tick,
  }).open;
};

/** The budget of `sizeOn`, in terms times cells, at 53 bits. */
const MOST_TERMS = 30_000;

/** A bound on a polynomial in the region, by Horner's rule on cells. */
export const sizeOn = <A>(K: Enclosing<A>, terms: readonly Coefficient<A>[], region: Region<A>, tick: Tick): A => {
  const at = (x: readonly A[]): A => horner(K, terms, (c) => c, x);
  const outermost = (x: A): A => (K.toNumber(x) < 0 ? K.lower(x) : K.upper(x));
  const most = Math.min(200, MOST_TERMS / (terms.length + 1) / (K.bits > 53 ? 8 : 1));
  const examine = (sides: readonly A[]): Examined<A> => ({ ranges: [at(sides)], samples: [at(sides.map(outermost))] });
  const ranges = cover(K, region, most, examine, tick).flatMap((cell) => cell.ranges as readonly A[]);
  return largest(K, ranges);
};
