/** Enclosures of the eigenvalues of a real matrix, by Gershgorin's discs in a basis of approximate eigenvectors. */
import { Complex } from "../number/complex.js";
import * as C from "../number/complex/value.js";
import { Interval } from "../number/interval.js";
import { solveLinear } from "./elimination.js";
import { approximateInverse } from "./existence.js";
import { type Matrix, identity, product } from "./matrix.js";

export interface Rectangle {
  readonly re: Interval;
  readonly im: Interval;
}

const I = Interval;
const MOST_SWEEPS = 60;

const conjugate = (z: Complex): Complex => C.of(z.re, -z.im);

/** A unitary q and a triangular t with a ≈ q·t·q*, by the QR algorithm with Wilkinson's shifts. */
const schur = (a: Matrix<number>): { q: Complex[][]; t: Complex[][] } => {
  const [q, t] = [identity(Complex, a.length), a.map((row) => row.map((x) => C.of(x)))];
  /** The rotation that clears entry (i, j) against entry (j, j). It turns the rows now, and returns the turn of the columns. */
  const rotate = (i: number, j: number): (() => void) => {
    const size = Math.hypot(C.modulus(t[j][j]), C.modulus(t[i][j]));
    const [c, s] = size === 0 ? [C.ONE, C.of(0)] : [t[j][j], t[i][j]].map((z) => C.of(z.re / size, z.im / size));
    const turned = (x: Complex, y: Complex, u: Complex, v: Complex): Complex[] => [
      C.add(C.mul(u, x), C.mul(v, y)),
      C.sub(C.mul(conjugate(u), y), C.mul(conjugate(v), x)),
    ];
    t.forEach((_, k) => void ([t[j][k], t[i][k]] = turned(t[j][k], t[i][k], conjugate(c), conjugate(s))));
    return () => [...t, ...q].forEach((row) => void ([row[j], row[i]] = turned(row[j], row[i], c, s)));
  };
  for (let last = a.length - 1; last > 0; last--)
    for (let sweep = 1; sweep <= MOST_SWEEPS && t[last].slice(0, last).some((z) => C.modulus(z) > 1e-17); sweep++) {
      const [d, bc] = [t[last][last], C.mul(t[last][last - 1], t[last - 1][last])];
      const half = C.scale(C.sub(t[last - 1][last - 1], d), 0.5);
      const root = Complex.sqrt(C.add(C.mul(half, half), bc));
      const [near] = [C.add(half, root), C.sub(half, root)].sort((x, y) => C.modulus(x) - C.modulus(y));
      // An odd shift now and then breaks a symmetry that would stall the iteration.
      const shift = C.add(d, sweep % 15 === 0 ? C.of(0.3, 0.2) : near);
      t.forEach((row, k) => void (row[k] = C.sub(row[k], shift)));
      const turns: (() => void)[] = [];
      for (let j = 0; j < last; j++) for (let i = j + 1; i <= last; i++) turns.push(rotate(i, j));
      for (const turn of turns) turn();
      t.forEach((row, k) => void (row[k] = C.add(row[k], shift)));
    }
  return { q, t };
};

/** Approximate eigenvectors, as columns. Eigenvalues count as at least `gap` apart, which keeps the columns independent. */
const eigenvectors = (a: Matrix<number>, gap: number): Complex[][] => {
  const { q, t } = schur(a);
  const columns = t.map((_, k) => {
    const v = t.map((_, i) => C.of(+(i === k)));
    for (let i = k - 1; i >= 0; i--) {
      const difference = C.sub(t[k][k], t[i][i]);
      v[i] = C.div(C.dot(t[i], v), C.modulus(difference) < gap ? C.of(gap) : difference);
    }
    return v.map((z) => C.scale(z, 1 / Math.hypot(...v.map(C.modulus))));
  });
  return q.map((row) => columns.map((column) => C.dot(row, column)));
};

/** A complex matrix as the real one of twice its order that acts on real and imaginary parts. */
const realForm = (re: Matrix<Interval>, im: Matrix<Interval>): Interval[][] => [
  ...re.map((row, i) => [...row, ...im[i].map(I.neg)]),
  ...im.map((row, i) => [...row, ...re[i]]),
];

/** Squares that hold the discs of v⁻¹·a·v, which has the eigenvalues of a. */
const discsIn = (a: Matrix<Interval>, v: Matrix<Complex>): Rectangle[] | undefined => {
  const n = a.length;
  if (!v.every((row) => row.every(C.isFinite))) return undefined;
  const part = (key: "re" | "im"): Interval[][] => v.map((row) => row.map((z) => I.constant(z[key])));
  const basis = realForm(part("re"), part("im"));
  const inverse = approximateInverse(I, basis);
  const image = [...product(I, a, part("re")), ...product(I, a, part("im"))];
  const similar = inverse && solveLinear(I, product(I, inverse, basis), product(I, inverse, image));
  return similar?.slice(0, n).map((re, i) => {
    const im = similar[n + i];
    const radius = re.reduce((sum, x, j) => (i === j ? sum : I.add(sum, I.add(I.abs(x), I.abs(im[j])))), I.zero);
    return { re: I.widen(re[i], radius), im: I.widen(im[i], radius) };
  });
};

/**
 * One rectangle for each eigenvalue. For every member of `a`, any k of them that are apart from all others together hold
 * exactly k eigenvalues (Gershgorin). That stays true if they are enlarged.
 */
export const gershgorinRectangles = (a: Matrix<Interval>): Rectangle[] => {
  const entries = a.flat();
  const size = Math.max(...entries.map(I.size), 1e-300);
  const error = Math.max(...entries.map(({ lo, hi }) => (hi - lo) / size), 1e-16);
  const middle = a.map((row) => row.map((x) => I.toNumber(x) / size));
  // Errors move a multiple eigenvalue by about one of their roots. Unit vectors always serve.
  const bases = [...[1, 2, 3, 4].map((k) => eigenvectors(middle, error ** (1 / k))), identity(Complex, a.length)];
  const width = (found: readonly Rectangle[]): number => found.reduce((sum, { re }) => sum + re.hi - re.lo, 0);
  return bases
    .map((v) => discsIn(a, v))
    .filter((found) => found !== undefined)
    .reduce((p, q) => (width(q) < width(p) ? q : p));
};
