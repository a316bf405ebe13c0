/** Small dense matrices over a domain. */
import type { Domain } from "../number/domain.js";
import { mayBeZero, sizeOf } from "../number/zero.js";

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

export const isNegligible = <A>(K: Domain<A>, { value, scale }: Entry<A>): boolean => mayBeZero(K, value, scale);

/**
 * Gauss–Jordan elimination with partial pivoting, in place, up to the first of `columns` columns that has no pivot.
 * Returns their number r. Row i < r then has 1 in column i and 0 in the other r − 1, which are not written.
 */
export const eliminate = <A>(K: Domain<A>, rows: Entry<A>[][], columns: number): number => {
  for (let j = 0; j < columns; j++) {
    const candidates = rows.slice(j).filter((row) => !isNegligible(K, row[j]));
    if (candidates.length === 0) return j;
    const best = candidates.reduce((p, q) => (sizeOf(K, q[j].value) > sizeOf(K, p[j].value) ? q : p));
    rows[rows.indexOf(best)] = rows[j];
    rows[j] = best;
    const pivot = entryOf(K, best[j].value);
    for (let k = j + 1; k < best.length; k++)
      best[k] = { value: K.div(best[k].value, pivot.value), scale: best[k].scale / pivot.scale || 0 };
    for (const row of rows) {
      if (row === best || K.isKnownZero(row[j].value)) continue;
      const factor = row[j];
      for (let k = j + 1; k < row.length; k++) {
        const taken = K.mul(factor.value, best[k].value);
        row[k] = { value: K.sub(row[k].value, taken), scale: Math.max(row[k].scale, entryOf(K, taken).scale) };
      }
    }
  }
  return columns;
};

/** The inverse of a square matrix, or undefined if it may have none. */
export const inverseOf = <A>(K: Domain<A>, matrix: readonly (readonly A[])[]): A[][] | undefined => {
  const n = matrix.length;
  const rows = matrix.map((row, i) =>
    [...row, ...row.map((_, j) => (i === j ? K.one : K.zero))].map((value) => entryOf(K, value)),
  );
  return eliminate(K, rows, n) < n ? undefined : rows.map((row) => row.slice(n).map(({ value }) => value));
};
