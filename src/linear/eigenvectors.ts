/** The eigenvectors of a real matrix whose eigenvalues are real, in binary64. No bound rests on them. */
import { Real } from "../number/real.js";
import { type Matrix, applied, identity } from "./matrix.js";
import { rotatePlane, schurForm } from "./schur.js";

/** A = Q·H·Qᵀ with a Hessenberg H, by rotations. */
const hessenbergForm = (a: Matrix<number>): { Q: number[][]; H: number[][] } => {
  const H = a.map((row) => [...row]);
  const Q = identity(Real, a.length);
  for (let j = 0; j < a.length; j++)
    for (let i = a.length - 1; i > j + 1; i--) {
      if (H[i][j] === 0) continue;
      const r = Math.hypot(H[i - 1][j], H[i][j]);
      rotatePlane(H, Q, i, H[i - 1][j] / r, H[i][j] / r);
      H[i][j] = 0;
    }
  return { Q, H };
};

/** An eigenvector for each eigenvalue, or undefined if some are not real. Those of a multiple eigenvalue are a guess. */
export const realEigenvectors = (a: Matrix<number>): number[][] | undefined => {
  const n = a.length;
  const { Q, H } = hessenbergForm(a);
  const schur = schurForm(H);
  if (schur === undefined) return undefined;
  const { orthogonal: U, triangular: T } = schur;
  for (let i = 1; i < n; i++) {
    if (T[i][i - 1] === 0) continue;
    const half = (T[i - 1][i - 1] - T[i][i]) / 2;
    const root = Math.sqrt(half * half + T[i - 1][i] * T[i][i - 1]);
    if (Number.isNaN(root)) return undefined;
    const x = half + (half < 0 ? -root : root);
    const r = Math.hypot(x, T[i][i - 1]);
    rotatePlane(T, U, i, x / r, T[i][i - 1] / r);
    T[i][i - 1] = 0;
  }
  return T.map((_, j) => {
    const x = new Array<number>(n).fill(0).with(j, 1);
    for (let i = j - 1; i >= 0; i--) {
      const gap = T[j][j] - T[i][i];
      x[i] = Math.abs(gap) < 1e-9 * (1 + Math.abs(T[j][j])) ? 0 : Real.dot(T[i], x) / gap;
    }
    const length = Math.hypot(...x);
    return applied(Real, Q, applied(Real, U, x)).map((entry) => entry / length);
  });
};
