/**
 * What the discretisation asks of a precision. It is written once on these, and runs in binary64 or on midpoints of balls.
 *
 * Each variable of space is mapped to ξ in [−1, 1]. A periodic one has the basis 1, 0, cos θ, sin θ, cos 2θ, sin 2θ and
 * so on, with θ = π(ξ + 1). Any other has the Chebyshev polynomials. A function of two variables lies row by row.
 */
import type { Expression } from "../../graph/expression.js";
import type { Domain } from "../../number/domain.js";

export interface Vector<A> {
  [k: number]: A;
  readonly length: number;
}

/** A linear map of functions of one variable. It leaves `from` as it is. */
export type LineMap<A> = (from: Vector<A>, to: Vector<A>) => void;

export interface LineBasis<A> {
  /** None is an end or the middle, where formulas such as sin(x)/x tend to have no value. */
  readonly nodes: Vector<A>;
  readonly toValues: LineMap<A>;
  readonly toCoefficients: LineMap<A>;
  readonly derivative: LineMap<A>;
}

export interface Arrays<A> {
  readonly K: Domain<A>;
  readonly bits: number;
  readonly toNumber: (a: A) => number;
  /** The value without what the domain tracks beyond it. */
  readonly round: (a: A) => A;
  readonly print: (a: A, digits: number) => string;
  /** Zeros. */
  readonly vector: (length: number) => Vector<A>;
  /** The work that does one operation at each entry. An operand of length 1 is the same at all of them. */
  readonly pointwise: (e: Expression, a: Vector<A>, b: Vector<A>, out: Vector<A>) => () => void;
  readonly basis: (isPeriodic: boolean, size: number) => LineBasis<A>;
  /** The value of a Chebyshev polynomial at −1 (end 0) or at 1 (end 1). */
  readonly atEnd: (end: number) => LineMap<A>;
  /** Takes from a Chebyshev polynomial the `count` highest terms of its expansion in Legendre polynomials. */
  readonly projection: (size: number, count: number) => LineMap<A>;
  /** The values of a trigonometric polynomial at any points ξ. */
  readonly trigonometricAt: (points: Vector<A>) => LineMap<A>;
}

/** The number of coefficients along each variable. */
export type Shape = readonly number[];

export const volumeOf = (shape: Shape): number => shape.reduce((a, b) => a * b, 1);

/** The distance between neighbours along an axis. */
export const strideOf = (shape: Shape, axis: number): number => volumeOf(shape.slice(axis + 1));

/** The work that applies a map along one axis of `from`, which has this shape. The size of `to` tells the new length. */
export const along = <A>(
  { vector }: Arrays<A>,
  map: LineMap<A>,
  shape: Shape,
  axis: number,
  from: Vector<A>,
  to: Vector<A>,
): (() => void) => {
  const [n, stride] = [shape[axis], strideOf(shape, axis)];
  if (from.length === n && from !== to) return () => map(from, to);
  const m = (n * to.length) / from.length;
  const [line, image] = [vector(n), vector(m)];
  return () => {
    for (let block = 0; block * n < from.length; block += stride)
      for (let j = 0; j < stride; j++) {
        for (let k = 0, at = block * n + j; k < n; k++, at += stride) line[k] = from[at];
        map(line, image);
        for (let k = 0, at = block * m + j; k < m; k++, at += stride) to[at] = image[k];
      }
  };
};

/** The image of a vector under a map along one axis, where it has the given new length. */
export const mapped = <A>(
  arrays: Arrays<A>,
  map: LineMap<A>,
  shape: Shape,
  axis: number,
  from: Vector<A>,
  length: number = shape[axis],
): Vector<A> => {
  const to = arrays.vector((from.length / shape[axis]) * length);
  along(arrays, map, shape, axis, from, to)();
  return to;
};

/** The coefficients of all components, one after the other. */
export interface Spectrum<A> {
  readonly shape: Shape;
  readonly coefficients: Vector<A>;
}

/** Cut, or filled up with zeros. */
export const resized = <A>(arrays: Arrays<A>, spectrum: Spectrum<A>, shape: Shape): Spectrum<A> => {
  const cut: LineMap<A> = (from, to) => {
    for (let k = Math.min(from.length, to.length) - 1; k >= 0; k--) to[k] = from[k];
  };
  return shape.reduce<Spectrum<A>>(
    (s, size, axis) => ({
      shape: s.shape.with(axis, size),
      coefficients: mapped(arrays, cut, s.shape, axis, s.coefficients, size),
    }),
    spectrum,
  );
};

export const toBinary64 = <A>({ toNumber }: Arrays<A>, vector: Vector<A>): Float64Array =>
  vector instanceof Float64Array ? vector : Float64Array.from(vector, toNumber);

export const sliceOf = <A>({ vector }: Arrays<A>, whole: Vector<A>, from: number, length: number): Vector<A> => {
  const part = vector(length);
  for (let k = 0; k < length; k++) part[k] = whole[from + k];
  return part;
};

export const largestOf = (vector: Vector<number>): number => {
  let largest = 0;
  for (let k = 0; k < vector.length; k++) largest = Math.max(largest, Math.abs(vector[k]));
  return largest;
};
