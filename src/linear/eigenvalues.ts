/** Enclosures of the eigenvalues of a real matrix, by Gershgorin's discs in a basis of approximate eigenvectors. */
import { Complex } from "../number/complex.js";
import * as C from "../number/complex/value.js";
import { Interval } from "../number/interval.js";
import { complexEigenvectors } from "./eigenvectors.js";
import { solveLinear } from "./elimination.js";
import { approximateInverse } from "./existence.js";
import { type Matrix, identity, product } from "./matrix.js";

export interface Rectangle {
  readonly re: Interval;
  readonly im: Interval;
}

const I = Interval;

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
  const gaps = [1, 2, 3, 4].map((k) => error ** (1 / k));
  const bases = [...complexEigenvectors(middle, gaps), identity(Complex, a.length)];
  const width = (found: readonly Rectangle[]): number => found.reduce((sum, { re }) => sum + re.hi - re.lo, 0);
  return bases
    .map((v) => discsIn(a, v))
    .filter((found) => found !== undefined)
    .reduce((p, q) => (width(q) < width(p) ? q : p));
};
