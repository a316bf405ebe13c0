/** The real Schur form H = U·S·Uᵀ of a small Hessenberg matrix, by Francis's double shifts in binary64. */
import type { Matrix } from "./matrix.js";

export interface SchurForm {
  readonly orthogonal: number[][];
  /** Upper triangular but for blocks of two rows on the diagonal. Every other entry below the diagonal is exactly 0. */
  readonly triangular: number[][];
}

const SWEEPS_PER_ROW = 100;

/** Turns S by a similarity in the plane of i − 1 and i, and U with it, so that U·S·Uᵀ stays the same. */
export const rotatePlane = (S: number[][], U: number[][], i: number, c: number, s: number): void => {
  const [above, below] = [S[i - 1], S[i]];
  for (let k = 0; k < S.length; k++) {
    const upper = above[k];
    above[k] = c * upper + s * below[k];
    below[k] = c * below[k] - s * upper;
  }
  for (const rows of [S, U])
    for (const row of rows) {
      const left = row[i - 1];
      row[i - 1] = c * left + s * row[i];
      row[i] = c * row[i] - s * left;
    }
};

/** A block of two rows is left as it is even if its eigenvalues are real. Undefined if the shifts fail to converge. */
export const schurForm = (hessenberg: Matrix<number>): SchurForm | undefined => {
  const n = hessenberg.length;
  const S = hessenberg.map((row) => [...row]);
  const U = S.map((row, i) => row.map((_, j): number => (i === j ? 1 : 0)));
  /** The similarity in the plane of i − 1 and i that takes (x, y) to (r, 0). Returns r. */
  const rotate = (i: number, x: number, y: number): number => {
    const r = Math.hypot(x, y);
    if (r === 0) return 0;
    rotatePlane(S, U, i, x / r, y / r);
    return r;
  };
  const isNegligible = (i: number): boolean =>
    Math.abs(S[i][i - 1]) <= Number.EPSILON * (Math.abs(S[i][i]) + Math.abs(S[i - 1][i - 1]));
  for (let last = n - 1, sweeps = 0; last > 0;) {
    let first = last;
    while (first > 0 && !isNegligible(first)) first--;
    if (first > 0) S[first][first - 1] = 0;
    if (last - first < 2) {
      last = first - 1;
      continue;
    }
    if (++sweeps > SWEEPS_PER_ROW * n) return undefined;
    // The shifts are the eigenvalues of the last block. Every tenth sweep moves them, to break a cycle.
    const trace = S[last - 1][last - 1] + S[last][last] + (sweeps % 10 === 0 ? Math.abs(S[last][last - 1]) : 0);
    const determinant = S[last - 1][last - 1] * S[last][last] - S[last - 1][last] * S[last][last - 1];
    const [a, b] = S[first].slice(first);
    const [c, d] = S[first + 1].slice(first);
    const below = rotate(first + 2, c * (a + d - trace), c * S[first + 2][first + 1]);
    rotate(first + 1, a * (a - trace) + b * c + determinant, below);
    for (let j = first; j < last - 1; j++)
      for (let i = Math.min(j + 3, last); i > j + 1; i--) {
        rotate(i, S[i - 1][j], S[i][j]);
        S[i][j] = 0;
      }
  }
  return { orthogonal: U, triangular: S };
};
