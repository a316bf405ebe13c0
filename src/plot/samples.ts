/** Values of functions and of stored polynomials on a grid, to the accuracy of a picture. No bound rests on them. */
import type { Tick } from "../common/budget.js";
import { hasCode } from "../common/error.js";
import type { GenericFunction } from "../number/algebra.js";
import { Ball } from "../number/ball.js";
import type { Constant } from "../number/constant.js";
import type { Domain } from "../number/domain.js";
import type { Enclosing } from "../number/enclosing.js";
import { Interval } from "../number/interval.js";
import { Real } from "../number/real.js";
import type { Coefficient } from "../polynomial/coefficient.js";
import { coordinateOf, sectionOf } from "../stored/basis.js";
import type { Stored, StoredNumber } from "../stored/format.js";
import { readNumber } from "../stored/numbers.js";
import { type Grid, overGrid } from "./sampling/window.js";

export const ROUGH = Ball(64);
const MOST_BITS = 8192;

export const ballsOf = (bits: number): Enclosing<Ball> => Ball(Math.min(Math.ceil(Math.max(bits, 64)), MOST_BITS));

/** log₁₀ of the size, also past the range of binary64. */
export const log10Of = (a: Ball): number => {
  const size = Math.abs(ROUGH.toNumber(a));
  return size > 1e-300 && size < 1e300 ? Math.log10(size) : ROUGH.log2Size(a) * Math.log10(2);
};

/** The value of f, where it has one. */
export const valueOf = <A>(K: Enclosing<A>, f: GenericFunction, point: readonly Constant[]): A | undefined => {
  try {
    const value = f(K, ...point.map((x) => K.constant(x)));
    return K.isFinite(value) ? value : undefined;
  } catch (error) {
    if (hasCode(error, "domain", "inexact", "limit")) return undefined;
    throw error;
  }
};

/** NaN where f has no value. A point at which binary64 cancels is taken again in balls. */
export const sampleFunction = (f: GenericFunction, grid: Grid, tick: Tick): number[] => {
  const K = Ball(256);
  return overGrid(grid, (point) => {
    tick();
    const quick = valueOf(Interval, f, point);
    if (quick !== undefined && quick.hi - quick.lo <= 1e-9 * Math.abs(quick.lo)) return Interval.toNumber(quick);
    const value = valueOf(K, f, point);
    return value === undefined ? NaN : K.toNumber(value);
  });
};

export interface RoughCoefficient extends Coefficient<Ball> {
  /** The stored coefficient, of which `value` has 64 bits. */
  readonly exact?: StoredNumber;
}

/** One function of a stored result, with the midpoints of its coefficients. */
export interface Sum {
  readonly stored: Stored;
  readonly terms: readonly RoughCoefficient[];
  /** Whether to take each offset from the centre by its size. */
  readonly isMajorant?: boolean;
}

export const midpointIn = (K: Enclosing<Ball>, x: StoredNumber = "0"): Ball => K.midpoint(readNumber(K, x));

export const sumOf = (stored: Stored, name: string): Sum => ({
  stored,
  terms: stored.functions[name].terms.map(({ index, value }) => ({
    index,
    value: midpointIn(ROUGH, value),
    exact: value,
  })),
});

/** The values in a domain, which `from` maps balls into. Coordinates are always taken in the balls `B`. */
const valuesIn = <A>(K: Domain<A>, B: Enclosing<Ball>, from: (a: Ball) => A, sum: Sum, grid: Grid, tick: Tick): A[] => {
  const { stored, isMajorant } = sum;
  const coordinates = stored.variables.map((_, k) => coordinateOf(B, stored, k));
  const coordinate = (x: Constant, k: number): A => {
    const u = B.midpoint(coordinates[k](B.constant(x)));
    return from(isMajorant ? B.abs(u) : u);
  };
  const terms = sum.terms.map(({ index, value }) => ({ index, value: from(value) }));
  const us = grid.xs.map((x) => coordinate(x, grid.axis));
  return grid.rows.flatMap((row) => {
    const section = sectionOf(K, stored, terms, grid.axis, row.map(coordinate));
    return us.map((u) => (tick(), section(u)));
  });
};

/** log₂ of the size of each Taylor term at the far corner of a grid. */
const sizesOn = ({ stored, terms }: Sum, { axis, xs, rows }: Grid): number[] => {
  const corners = [rows[0].with(axis, xs[0]), rows[rows.length - 1].with(axis, xs[xs.length - 1])];
  const centre = stored.variables.map((_, k) => midpointIn(ROUGH, stored.center?.[k]));
  const reach = centre.map((c, k) =>
    Math.max(...corners.map((corner) => ROUGH.log2Size(ROUGH.sub(ROUGH.constant(corner[k]), c)))),
  );
  return terms.map(({ index, value }) =>
    index.reduce((size, n, k) => size + (n === 0 ? 0 : n * reach[k]), ROUGH.log2Size(value)),
  );
};

const most = (values: readonly number[]): number => values.reduce((a, b) => Math.max(a, b), -Infinity);

/** log₂ of the lowest term, which is taken for the size of the values. */
const scaleOf = (sizes: readonly number[]): number => sizes.find(Number.isFinite) ?? 0;

/** An error without a bound is followed down to about 2 to this power. */
export const finestFor = (sum: Sum, grid: Grid): number =>
  Math.min(scaleOf(sizesOn({ ...sum, terms: sum.terms.slice(0, 2) }, grid)), 0) - 110;

/** Without a bound to compare with, this relative accuracy is enough, and spares a series that diverges many bits. */
const ENOUGH_BITS = 160;

/** The values to an absolute error of about 2^`accuracy`. */
export const sampleFinely = (sum: Sum, grid: Grid, accuracy: number, tick: Tick): Ball[] => {
  const isTaylor = sum.stored.basis === "taylor";
  const sizes = isTaylor ? sizesOn(sum, grid) : sum.terms.map(({ value }) => ROUGH.log2Size(value));
  const terms = isTaylor ? sum.terms.filter((_, k) => sizes[k] > accuracy - 20) : sum.terms;
  const at = (bits: number): Ball[] => {
    const K = ballsOf(bits);
    const sharp = terms.map((term) => (term.exact ? { ...term, value: midpointIn(K, term.exact) } : term));
    return valuesIn(K, K, (a) => a, { ...sum, terms: sharp }, grid, tick);
  };
  const isSharp = (y: Ball): boolean =>
    ROUGH.log2Size(ROUGH.radius(y)) <= Math.max(accuracy, ROUGH.log2Size(y) - ENOUGH_BITS);
  const bits = Math.max(most(sizes) - accuracy, 0) + 32 + (isTaylor ? 0 : 3 * terms.length);
  const first = sum.stored.box === undefined && bits > 4 * ENOUGH_BITS ? at(ENOUGH_BITS + 64) : undefined;
  return (first?.every(isSharp) ? first : at(bits)).map(ballsOf(bits).midpoint);
};

/** In binary64, unless the terms leave its range or cancel: the lowest terms are taken for the size of the result. */
export const sampleSum = (sum: Sum, grid: Grid, tick: Tick): number[] => {
  const { stored, terms, isMajorant } = sum;
  const quickly = (kept: Sum): number[] => valuesIn(Real, Ball(128), ROUGH.toNumber, kept, grid, tick);
  if (stored.basis === "chebyshev") return quickly(sum);
  const sizes = sizesOn(sum, grid);
  const scale = scaleOf(sizes);
  const kept = stored.basis === "taylor" ? terms.filter((_, k) => sizes[k] > scale - 70) : terms;
  const fits = kept.every(({ value }) => Math.abs(ROUGH.log2Size(value)) < 1000);
  if (stored.basis === "taylor" && fits && (isMajorant || most(sizes) - scale < 30))
    return quickly({ ...sum, terms: kept });
  return sampleFinely(sum, grid, scale - 40, tick).map(ROUGH.toNumber);
};

/** f less the polynomial, to about 2^`accuracy`. */
export const sampleError = (
  f: GenericFunction,
  sum: Sum,
  grid: Grid,
  accuracy: number,
  tick: Tick,
): (Ball | undefined)[] => {
  const values = sampleFinely(sum, grid, accuracy, tick);
  const bits = Math.max(most(values.map(ROUGH.log2Size)) - accuracy, 0);
  const K = ballsOf(64 + (sum.stored.box === undefined ? Math.min(bits, 2 * ENOUGH_BITS) : bits));
  return overGrid(grid, (point) => (tick(), valueOf(K, f, point))).map(
    (value, k) => value && K.midpoint(K.sub(value, values[k])),
  );
};
