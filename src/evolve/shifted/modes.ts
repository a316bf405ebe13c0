/** Bases along one axis in which derivatives are diagonal, or nearly so. They split a shifted solve into small ones. */
import { memoized } from "../../common/once.js";
import { invertComplex } from "../../linear/complex-inverse.js";
import { realEigenvectors } from "../../linear/eigenvectors.js";
import { type Matrix, applied, identity, timesTransposed, transposed } from "../../linear/matrix.js";
import { Real } from "../../number/real.js";
import { legendreBelow } from "../../polynomial/legendre.js";
import { combine } from "../../radau/block.js";
import type { Arrays, LineMap } from "../grid/arrays.js";
import { chebyshevAtEnd } from "./tau-line.js";

/** The factor by which a derivative multiplies each mode. */
export interface Multiplier {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

export const fourierMultiplier = (size: number, order: number): Multiplier => {
  const magnitudes = new Float64Array(size).map((_, j) => ((j % 2 === 0 ? Math.PI : -Math.PI) * (j >> 1)) ** order);
  const [signed, zeros] = [magnitudes.map((x) => (order % 4 < 2 ? x : -x)), new Float64Array(size)];
  return order % 2 === 0 ? { re: signed, im: zeros } : { re: zeros, im: signed };
};

/**
 * In place, from the complex factors a and b of cos kθ and sin kθ to a − ib and a + ib, which are twice those of exp(ikθ)
 * and exp(−ikθ). Neighbours along the axis are `stride` apart.
 */
export const toExponentials = (re: Float64Array, im: Float64Array, stride: number): void => {
  for (let block = 0; block < re.length; block += 2 * stride)
    for (let a = block, b = block + stride; a < block + stride; a++, b++) {
      const x = re[b];
      const y = im[b];
      re[b] = re[a] - y;
      im[b] = im[a] + x;
      re[a] += y;
      im[a] -= x;
    }
};

export const fromExponentials = (re: Float64Array, im: Float64Array, stride: number): void => {
  for (let block = 0; block < re.length; block += 2 * stride)
    for (let a = block, b = block + stride; a < block + stride; a++, b++) {
      const x = (im[b] - im[a]) / 2;
      const y = (re[a] - re[b]) / 2;
      re[a] -= y;
      im[a] += x;
      re[b] = x;
      im[b] = y;
    }
};

/** Σ value·(derivative of this order) at one end. */
export interface EndCondition {
  readonly end: number;
  readonly terms: readonly { readonly order: number; readonly value: number }[];
}

const inverse = (a: Matrix<number>): number[][] => {
  const n = a.length;
  const entries = Float64Array.from(a.flat());
  invertComplex(entries, new Float64Array(n * n), 0, new Int32Array(n));
  return a.map((_, i) => [...entries.subarray(i * n, (i + 1) * n)]);
};

/**
 * Chebyshev polynomials under m boundary conditions, in the eigenvectors of the derivative of order m. Where those are
 * not real, as for an odd m, the basis stays as it is and derivatives count as zero.
 *
 * The last m coordinates are the values of the conditions, from the last down. Their basis functions are combinations of
 * the highest Legendre polynomials, which the projection of the equations removes.
 */
export class BoundaryModes {
  readonly count: number;
  /** The basis functions, each by its Chebyshev coefficients. */
  readonly functions: readonly (readonly number[])[];
  /** Row by row, the matrices that take a row of the right side to the coordinates, and those to coefficients. */
  private readonly forward: Float64Array;
  private readonly backward: Float64Array;
  private readonly toModes: Matrix<number>;
  private readonly isDiagonal: boolean;
  private readonly project: LineMap<number>;

  readonly multiplier = memoized((order: number): Multiplier => {
    const entry = (k: number): number =>
      k >= this.count || !this.isDiagonal ? 0 : Real.dot(this.toModes[k], this.image(this.functions[k], order));
    const re = new Float64Array(this.size).map((_, k) => (order === 0 ? 1 : order % 2 === 0 ? entry(k) : 0));
    return { re, im: new Float64Array(this.size) };
  });

  constructor(
    private readonly arrays: Arrays<number>,
    private readonly size: number,
    conditions: readonly EndCondition[],
  ) {
    const m = conditions.length;
    const count = (this.count = size - m);
    this.project = arrays.projection(size, m);
    const units = identity(Real, size);
    const B = conditions.map(({ end, terms }) =>
      units.map((_, k) => terms.reduce((sum, { order, value }) => sum + value * chebyshevAtEnd(k, order, end), 0)),
    );
    const legendre = legendreBelow(Real, size);
    const P = conditions.map((_, j) => [...legendre(size - 1 - j), ...new Array<number>(j).fill(0)]);
    const lifts = m === 0 ? [] : timesTransposed(Real, inverse(timesTransposed(Real, P, B)), transposed(P));
    const extended = (w: readonly number[]): number[] => {
      const values = B.map((row) => Real.dot(w, row));
      return units.map((_, k) => values.reduce((sum, value, j) => sum - value * lifts[j][k], w[k] ?? 0));
    };
    const low = identity(Real, count);
    const operator = (): number[][] => transposed(low.map((w) => this.image(extended(w), m)));
    const vectors =
      m > 0 && m % 2 === 0 && lifts.flat().every(Number.isFinite) ? realEigenvectors(operator()) : undefined;
    this.isDiagonal = vectors !== undefined;
    this.toModes = inverse(transposed(vectors ?? low));
    this.functions = [...(vectors ?? low).map(extended), ...lifts.toReversed()];
    const columns = units.map((unit, k) => (k < count ? unit.map((_, j) => this.toModes[j]?.[k] ?? 0) : unit));
    this.forward = Float64Array.from(columns.flat());
    this.backward = Float64Array.from(this.functions.flat());
  }

  /** The projected derivative of a polynomial, without the zeros at its end. */
  image(p: readonly number[], order: number): number[] {
    const { arrays, size } = this;
    let [from, to] = [Float64Array.from(p), new Float64Array(size)];
    for (let q = 0; q < order; q++, [from, to] = [to, from]) arrays.basis(false, size).derivative(from, to);
    this.project(from, to);
    return [...to.subarray(0, this.count)];
  }

  /** The coordinates of a projected polynomial. */
  coordinates(w: readonly number[]): number[] {
    return applied(Real, this.toModes, w);
  }

  /** Changes each row of `rows`, whose length is the size. */
  change(way: "forward" | "backward", rows: Float64Array, scratch: Float64Array): void {
    combine(scratch, rows, this[way], this.size, rows.length / this.size, this.size);
    rows.set(scratch);
  }
}
