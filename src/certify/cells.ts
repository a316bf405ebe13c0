/** The size of a function on a region, by cutting the cell with the largest bound until that bound is nearly attained. */
import type { Enclosing } from "../number/enclosing.js";
import { horner } from "../series/horner.js";
import type { Monomial } from "../series/polynomial.js";
import type { Variables } from "../series/variables.js";
import { type Region, largest, log2Largest } from "./region.js";

export interface Cell<A> {
  readonly sides: readonly A[];
  readonly depth: number;
  /** Enclosures of the functions on it. Undefined if it is too wide for any. */
  readonly ranges: readonly A[] | undefined;
  /** log₂ of their largest size at one point of it. It only steers. */
  readonly attained: number;
}

/** At most `most` cells that cover the region. */
export const cover = <A>(
  K: Enclosing<A>,
  { offsets, radii }: Region<A>,
  most: number,
  examine: (sides: readonly A[], depth: number) => Cell<A>,
): Cell<A>[] => {
  const [cells, sizes]: [Cell<A>[], number[]] = [[], []];
  let attained = -Infinity;
  const add = (cell: Cell<A>): void => {
    cells.push(cell);
    sizes.push(cell.ranges === undefined ? Infinity : log2Largest(K, cell.ranges));
    attained = Math.max(attained, cell.attained);
  };
  add(examine(offsets, 0));
  while (cells.length < most) {
    // Of cells without a bound the newest goes first, which leads straight to a singular point.
    const worst = sizes.lastIndexOf(Math.max(...sizes));
    if (sizes[worst] <= attained + 0.05) break;
    const [[{ sides, depth }]] = [cells.splice(worst, 1), sizes.splice(worst, 1)];
    const shares = sides.map((x, k): number => K.log2Size(K.radius(x)) - K.log2Size(radii[k]));
    const k = shares.indexOf(Math.max(...shares));
    // Off the middle, so that rounding does not leave the centre just outside both parts.
    const cut = K.midpoint(K.add(K.midpoint(sides[k]), K.scale2(K.radius(sides[k]), -4)));
    for (const end of [K.lower(sides[k]), K.upper(sides[k])]) add(examine(sides.with(k, K.hull(end, cut)), depth + 1));
  }
  return cells;
};

/** The budget of `sizeOn`, in terms times cells, at 53 bits. */
const MOST_TERMS = 30_000;

/** A bound on a polynomial in the region, by Horner's rule on cells. */
export const sizeOn = <A>(K: Enclosing<A>, terms: readonly Monomial<A, Variables>[], region: Region<A>): A => {
  const at = (x: readonly A[]): A => horner(K, terms, (c): A => c, x);
  const outermost = (x: A): A => (K.toNumber(x) < 0 ? K.lower(x) : K.upper(x));
  const most = Math.min(200, MOST_TERMS / (terms.length + 1) / (K.bits > 53 ? 8 : 1));
  const cells = cover(K, region, most, (sides, depth): Cell<A> => {
    return { sides, depth, ranges: [at(sides)], attained: log2Largest(K, [at(sides.map(outermost))]) };
  });
  return largest(
    K,
    cells.flatMap(({ ranges }): readonly A[] => ranges as readonly A[]),
  );
};
