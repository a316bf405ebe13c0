/** Estimates of the outer eigenvalues of a real matrix that is given by its action, by Arnoldi's method in binary64. */
import { Real } from "../number/real.js";
import { schurForm } from "./schur.js";

export interface Eigenvalue {
  readonly re: number;
  readonly im: number;
}

/** A Krylov space is complete once less than this share of a new vector lies outside it. */
const BREAKDOWN = 1e-10;

/**
 * The eigenvalues of the matrix on the Krylov space of `start`, with at most `count` dimensions, and one of each
 * conjugate pair. They are its own if that space is invariant. The list is empty if they could not be found.
 */
export const ritzValues = (apply: (v: readonly number[]) => number[], start: number[], count: number): Eigenvalue[] => {
  const normOf = (v: readonly number[]): number => Math.sqrt(Real.dot(v, v));
  const basis: number[][] = [];
  const columns: number[][] = [];
  for (let v = start, rest = normOf(v), whole = rest; basis.length < count && rest > BREAKDOWN * whole;) {
    basis.push(v.map((x) => x / rest));
    v = apply(basis[basis.length - 1]);
    whole = normOf(v);
    const column = basis.map(() => 0);
    for (let pass = 0; pass < 2; pass++)
      basis.forEach((q, j) => {
        const share = Real.dot(q, v);
        for (let i = 0; i < v.length; i++) v[i] -= share * q[i];
        column[j] += share;
      });
    columns.push([...column, (rest = normOf(v))]);
  }
  const S = schurForm(columns.map((_, i) => columns.map((column) => column[i] ?? 0)))?.triangular ?? [];
  return S.flatMap((row, i) => {
    if (i > 0 && row[i - 1] !== 0) return [];
    if (i === S.length - 1 || S[i + 1][i] === 0) return [{ re: row[i], im: 0 }];
    const mean = (row[i] + S[i + 1][i + 1]) / 2;
    const discriminant = (row[i] - mean) ** 2 + row[i + 1] * S[i + 1][i];
    const root = Math.sqrt(Math.abs(discriminant));
    return discriminant < 0 ? [{ re: mean, im: root }] : [mean - root, mean + root].map((re) => ({ re, im: 0 }));
  });
};
