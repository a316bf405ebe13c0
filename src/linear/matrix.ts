/** Small dense matrices over a domain, as lists of rows. */
import type { Tick } from "../common/budget.js";
import type { Domain } from "../number/domain.js";

export type Matrix<A> = readonly (readonly A[])[];

export const identity = <A>(K: Domain<A>, n: number): A[][] =>
  Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => (i === j ? K.one : K.zero)));

export const transposed = <A>(a: Matrix<A>): A[][] => a[0].map((_, j) => a.map((row) => row[j]));

export const applied = <A>(K: Domain<A>, a: Matrix<A>, x: readonly A[]): A[] => a.map((row) => K.dot(row, x));

/** a·bᵀ */
export const timesTransposed = <A>(K: Domain<A>, a: Matrix<A>, b: Matrix<A>): A[][] =>
  a.map((row) => applied(K, b, row));

export const product = <A>(K: Domain<A>, a: Matrix<A>, b: Matrix<A>): A[][] => timesTransposed(K, a, transposed(b));

/**
 * The columns of Q in a QR decomposition of the vectors, by Gram–Schmidt in binary64. Unit vectors complete them to n.
 * They are only nearly orthonormal, so no bound may rest on that.
 */
export const orthonormal = (vectors: readonly number[][], n: number, tick?: Tick): number[][] => {
  const found: number[][] = [];
  const take = (vector: readonly number[], least: number): void => {
    tick?.();
    const size = Math.hypot(...vector);
    const v = vector.map((x) => x / size);
    for (let pass = 0; pass < 2; pass++)
      for (const q of found) {
        let share = 0;
        for (let i = 0; i < n; i++) share += q[i] * v[i];
        for (let i = 0; i < n; i++) v[i] -= share * q[i];
      }
    const rest = Math.hypot(...v);
    if (rest > least) found.push(v.map((x) => x / rest));
  };
  for (const vector of vectors) take(vector, 1e-10);
  const unit = (k: number): number[] => new Array<number>(n).fill(0).with(k, 1);
  for (let k = 0; k < n && found.length < n; k++) take(unit(k), 0.5 / n);
  return found;
};
