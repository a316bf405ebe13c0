/** Gaussian elimination with partial pivoting, on entries of any kind: numbers, enclosures or formulas. */
import type { Domain } from "../number/domain.js";
import type { Enclosing } from "../number/enclosing.js";
import { mayBeZero, sizeOf } from "../number/zero.js";
import { type Matrix, identity } from "./matrix.js";

/** What elimination asks of its entries. */
export interface Pivoting<T> {
  readonly isKnownZero: (a: T) => boolean;
  readonly mayBeZero: (a: T) => boolean;
  /** Of the entries that cannot be zero, the first of the largest size is the pivot. */
  readonly size: (a: T) => number;
  readonly div: (a: T, pivot: T) => T;
  /** a − factor·b */
  readonly subProduct: (a: T, factor: T, b: T) => T;
}

/**
 * Eliminates in place, up to the first of `columns` columns that has no pivot among the first `candidates` rows, and
 * returns their number r. Row i < r then has its pivot in column i. The zeros and ones that result are not written.
 *
 * The `echelon` form has zeros below the pivots. The `reduced` one (Gauss–Jordan) has them above too, and pivots of 1.
 */
export const eliminate = <T>(
  R: Pivoting<T>,
  form: "echelon" | "reduced",
  rows: T[][],
  columns: number,
  candidates: number = rows.length,
): number => {
  for (let j = 0; j < columns; j++) {
    const usable = rows.slice(j, candidates).filter((row) => !R.mayBeZero(row[j]));
    if (usable.length === 0) return j;
    const best = usable.reduce((p, q) => (R.size(q[j]) > R.size(p[j]) ? q : p));
    rows.splice(j, 0, ...rows.splice(rows.indexOf(best), 1));
    if (form === "reduced") for (let k = j + 1; k < best.length; k++) best[k] = R.div(best[k], best[j]);
    for (const row of form === "reduced" ? rows : rows.slice(j + 1)) {
      if (row === best || R.isKnownZero(row[j])) continue;
      const factor = form === "reduced" ? row[j] : R.div(row[j], best[j]);
      for (let k = j + 1; k < row.length; k++) row[k] = R.subProduct(row[k], factor, best[k]);
    }
  }
  return columns;
};

/**
 * The unknowns that make the `pivots` of an echelon form vanish. A row is a linear form in those unknowns, then in the
 * `known` ones, then in some constants. The value of each unknown is a linear form in the constants.
 */
export const backSubstitute = <A>(K: Domain<A>, pivots: Matrix<A>, known: Matrix<A>): Matrix<A> => {
  const values = [...known];
  const first = pivots.length + known.length;
  for (let k = pivots.length - 1; k >= 0; k--) {
    const row = pivots[k];
    const weights = row.slice(k + 1, first);
    const solved = row.slice(first).map((constant, c) => {
      const column = values.map((value) => value[c]);
      return K.neg(K.div(K.add(constant, K.dot(weights, column)), row[k]));
    });
    values.unshift(solved);
  }
  return values.slice(0, pivots.length);
};

/** No pivot contains 0. So each member system can take the same steps, and its results lie in the enclosed ones. */
export const onEnclosures = <A>(K: Enclosing<A>): Pivoting<A> => ({
  isKnownZero: K.isKnownZero,
  mayBeZero: K.containsZero,
  size: (a) => K.log2Size(K.mignitude(a)),
  div: K.div,
  subProduct: (a, factor, b) => K.sub(a, K.mul(factor, b)),
});

/** A value, and the size of the terms that it was summed from, by which its rounding is judged. */
export interface Entry<A> {
  readonly value: A;
  readonly scale: number;
}

/** Sizes steer only the domains that round, and are slow to find for big fractions. */
export const entryOf = <A>(K: Domain<A>, value: A): Entry<A> => ({
  value,
  scale: K.bits === undefined ? 0 : sizeOf(K, value),
});

/** In any domain. Where it rounds, an entry that rounding alone may have made is no pivot. */
export const onEntries = <A>(K: Domain<A>): Pivoting<Entry<A>> => ({
  isKnownZero: ({ value }) => K.isKnownZero(value),
  mayBeZero: ({ value, scale }) => mayBeZero(K, value, scale),
  size: ({ value }) => sizeOf(K, value),
  div: (a, pivot) => ({ value: K.div(a.value, pivot.value), scale: a.scale / entryOf(K, pivot.value).scale || 0 }),
  subProduct: (a, factor, b) => {
    const taken = entryOf(K, K.mul(factor.value, b.value));
    return { value: K.sub(a.value, taken.value), scale: Math.max(a.scale, taken.scale) };
  },
});

/** a⁻¹b for a square a, or undefined if a may be singular. */
export const solveLinear = <A>(K: Domain<A>, a: Matrix<A>, b: Matrix<A>): A[][] | undefined => {
  const n = a.length;
  const rows = a.map((row, i) => [...row, ...b[i]].map((value) => entryOf(K, value)));
  if (eliminate(onEntries(K), "reduced", rows, n) < n) return undefined;
  return rows.map((row) => row.slice(n).map(({ value }) => value));
};

export const inverseOf = <A>(K: Domain<A>, a: Matrix<A>): A[][] | undefined => solveLinear(K, a, identity(K, a.length));
