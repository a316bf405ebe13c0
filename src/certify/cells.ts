/** The size of a function on a region, by cutting the cell with the largest bound until that bound is nearly attained. */
import type { Tick } from "../common/budget.js";
import { subdivide } from "../common/subdivision.js";
import { type Enclosing, log2Largest } from "../number/enclosing.js";
import { horner } from "../polynomial/horner.js";
import type { Monomial } from "../series/polynomial.js";
import type { Variables } from "../series/variables.js";
import { type Region, largest } from "./region.js";

export interface Cell<A> {
  readonly sides: readonly A[];
  readonly depth: number;
  /** Enclosures of the functions on it. Undefined if it is too wide for any. */
  readonly ranges: readonly A[] | undefined;
  /** log₂ of their largest size at one point of it. It only steers. */
  readonly attained: number;
}

interface Ranked<A> {
  readonly cell: Cell<A>;
  readonly size: number;
  readonly serial: number;
}

/** At most `most` cells, rounded up, that cover the region. */
export const cover = <A>(
  K: Enclosing<A>,
  { offsets, radii }: Region<A>,
  most: number,
  examine: (sides: readonly A[], depth: number) => Cell<A>,
  tick: Tick,
): Cell<A>[] => {
  let [attained, count] = [-Infinity, 0];
  const ranked = (sides: readonly A[], depth: number): Ranked<A> => {
    const cell = examine(sides, depth);
    attained = Math.max(attained, cell.attained);
    return { cell, size: cell.ranges === undefined ? Infinity : log2Largest(K, cell.ranges), serial: count++ };
  };
  const split = ({ cell: { sides, depth } }: Ranked<A>): Ranked<A>[] => {
    const shares = sides.map((x, k) => K.log2Size(K.radius(x)) - K.log2Size(radii[k]));
    const k = shares.indexOf(Math.max(...shares));
    // Off the middle, so that rounding does not leave the centre just outside both parts.
    const cut = K.midpoint(K.add(K.midpoint(sides[k]), K.scale2(K.radius(sides[k]), -4)));
    return [K.lower(sides[k]), K.upper(sides[k])].map((end) => ranked(sides.with(k, K.hull(end, cut)), depth + 1));
  };
  return subdivide<Ranked<A>>({
    start: [ranked(offsets, 0)],
    // Of cells without a bound the newest goes first, which leads straight to a singular point.
    before: (a, b) => (a.size === b.size ? a.serial > b.serial : a.size > b.size),
    split,
    isDone: ({ size }) => size <= attained + 0.05,
    budget: most - 1,
    tick,
  }).pieces.map(({ cell }) => cell);
};

/** The budget of `sizeOn`, in terms times cells, at 53 bits. */
const MOST_TERMS = 30_000;

/** A bound on a polynomial in the region, by Horner's rule on cells. */
export const sizeOn = <A>(
  K: Enclosing<A>,
  terms: readonly Monomial<A, Variables>[],
  region: Region<A>,
  tick: Tick,
): A => {
  const at = (x: readonly A[]): A => horner(K, terms, (c) => c, x);
  const outermost = (x: A): A => (K.toNumber(x) < 0 ? K.lower(x) : K.upper(x));
  const most = Math.min(200, MOST_TERMS / (terms.length + 1) / (K.bits > 53 ? 8 : 1));
  const examine = (sides: readonly A[], depth: number): Cell<A> => {
    return { sides, depth, ranges: [at(sides)], attained: log2Largest(K, [at(sides.map(outermost))]) };
  };
  const cells = cover(K, region, most, examine, tick);
  return largest(
    K,
    cells.flatMap(({ ranges }) => ranges as readonly A[]),
  );
};
