/** The eigenvectors of a real matrix, in binary64. No bound rests on them. */
import { Complex } from "../number/complex.js";
import * as C from "../number/complex/value.js";
import { Real } from "../number/real.js";
import { type Matrix, applied, identity, product } from "./matrix.js";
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

/** The image of (x, y) under the unitary matrix whose first row is (u, v). */
const turned = (x: Complex, y: Complex, u: Complex, v: Complex): Complex[] => [
  C.add(C.mul(u, x), C.mul(v, y)),
  C.sub(C.mul(C.of(u.re, -u.im), y), C.mul(C.of(v.re, -v.im), x)),
];

/** A unitary q and a triangular t with a ≈ q·t·q*. Each block of the real form is turned to one of its eigenvectors. */
const complexSchurForm = (a: Matrix<number>): { q: Complex[][]; t: Complex[][] } | undefined => {
  const { Q, H } = hessenbergForm(a);
  const schur = schurForm(H);
  if (schur === undefined) return undefined;
  const T = schur.triangular;
  const [q, t] = [product(Real, Q, schur.orthogonal), T].map((rows) => rows.map((row) => row.map((x) => C.of(x))));
  for (let i = 1; i < a.length; i++) {
    if (T[i][i - 1] === 0) continue;
    const half = (T[i - 1][i - 1] - T[i][i]) / 2;
    const root = Complex.sqrt(C.of(half * half + T[i - 1][i] * T[i][i - 1]));
    const x = C.add(C.of(half), C.scale(root, half < 0 ? -1 : 1));
    const r = Math.hypot(C.modulus(x), T[i][i - 1]);
    const [c, s] = [C.scale(x, 1 / r), C.of(T[i][i - 1] / r)];
    for (let k = 0; k < a.length; k++) [t[i - 1][k], t[i][k]] = turned(t[i - 1][k], t[i][k], C.of(c.re, -c.im), s);
    for (const row of [...t, ...q]) [row[i - 1], row[i]] = turned(row[i - 1], row[i], c, s);
  }
  return { q, t };
};

/**
 * For each gap, a matrix whose columns are eigenvectors. Eigenvalues count as at least that far apart, which keeps the
 * columns independent. The list is empty if no Schur form was found.
 */
export const complexEigenvectors = (a: Matrix<number>, gaps: readonly number[]): Complex[][][] => {
  const schur = complexSchurForm(a);
  if (schur === undefined) return [];
  const { q, t } = schur;
  return gaps.map((gap) => {
    const columns = t.map((_, k) => {
      const v = t.map((_, i) => C.of(+(i === k)));
      for (let i = k - 1; i >= 0; i--) {
        const difference = C.sub(t[k][k], t[i][i]);
        v[i] = C.div(C.dot(t[i], v), C.modulus(difference) < gap ? C.of(gap) : difference);
      }
      return v.map((z) => C.scale(z, 1 / Math.hypot(...v.map(C.modulus))));
    });
    return q.map((row) => columns.map((column) => C.dot(row, column)));
  });
};
