/** Sampling, which only steers: how large an error is, and what precision sees it. No bound rests on this file. */
import type { BoxFunction } from "../box/function.js";
import { type Span, fromUnit } from "../box/span.js";
import { type ErrorCode, ifDefined, unless } from "../common/error.js";
import { Ball } from "../number/ball.js";
import { type Enclosing, log2Largest } from "../number/enclosing.js";
import type { Fraction } from "../number/fraction.js";
import { fromNumber } from "../number/fraction/binary64.js";
import { needsPrecision, withRisingPrecision } from "../number/precision.js";
import { valueAt, valuesOn } from "./expansion.js";

/** Roughly log₂ of an error, and of the values that cancel to leave it. */
export interface Sizes {
  readonly size: number;
  readonly scale: number;
}

/** `noise` is roughly log₂ of the rounding errors in the samples. */
export interface Sampled extends Sizes {
  readonly noise: number;
}

export const pointOf = (side: Span, t: number): Fraction => fromUnit(side, fromNumber(t));

/** The `count` + 1 extrema of a Chebyshev polynomial, rising. They are symmetric, and −1, 0 and 1 are exact. */
export const extrema = (count: number): number[] =>
  Array.from({ length: count + 1 }, (_, j) => Math.sin((Math.PI * (2 * j - count)) / (2 * count)));

export const sampled = <A>(K: Enclosing<A>, values: readonly A[], errors: readonly A[]): Sampled => {
  const scale = log2Largest(K, values);
  const noise = Math.max(log2Largest(K, errors.map(K.radius)), scale - K.bits + Math.log2(values.length));
  return { size: log2Largest(K, errors.map(K.midpoint)), scale, noise };
};

/** Points that spread over the box, in t: in one variable a grid, and in several the corners and a scatter. */
export const scatter = (dimension: number): number[][] =>
  dimension === 1
    ? extrema(23).map((t) => [t])
    : Array.from({ length: 64 }, (_, j) =>
        Array.from({ length: dimension }, (_, k) =>
          j < Math.min(2 ** dimension, 32) ? 2 * ((j >> (k % 5)) & 1) - 1 : Math.cos(j * (k + 1) * (k + Math.SQRT2)),
        ),
      );

export const valueAtT = <A>(K: Enclosing<A>, subject: BoxFunction, t: readonly number[]): A => {
  const point = subject.box.map((side, k) => pointOf(side, t[k]));
  return valueAt(K, subject, point);
};

/** The scale of the samples, raised towards 1 where they may have missed a spike. */
export const likelyScale = (subject: BoxFunction, scale: number): number => {
  const K = Ball(64);
  const range = ifDefined(() => valuesOn(K, subject, subject.box));
  return Math.max(scale, Math.min(0, range === undefined ? 0 : K.log2Size(range)));
};

/** The bits between 1 and 2^`exponent` below it, or 0 if there is no such aim. */
export const bitsDownTo = (exponent: number): number => (exponent > -Infinity ? Math.ceil(Math.max(-exponent, 0)) : 0);

/** An error is seen when it stands this many bits above the rounding. */
const CLEAR = 24;
/** An error that no precision sees is taken for 0, and is bounded this many bits below the values. */
const AS_ZERO = 100;
/** Samples below 2^this, as on the flanks of a spike, give no scale. */
const VANISHING = -100_000;

/**
 * Raises the precision until the error is seen, or until rounding is far below 2^`enough`. It stops too when more bits
 * do not help, as with an uncertain constant.
 */
export const atResolvingPrecision = <T extends Sampled>(
  subject: BoxFunction,
  { most, enough = -Infinity }: { readonly most: number; readonly enough?: number },
  sample: <A>(K: Enclosing<A>) => T,
): T => {
  const last = Math.min(most + bitsDownTo(enough), subject.limits.precision);
  let before = Infinity;
  return withRisingPrecision({ ...subject, most: last }, (K) => {
    const curable: ErrorCode[] = K.hasWideExponents ? ["domain", "inexact"] : ["domain", "inexact", "limit"];
    const found = unless(K.bits >= last ? [] : curable, () => sample(K));
    if (found === undefined) return needsPrecision("the function cannot be evaluated");
    const { size, noise } = found;
    if (found.scale < VANISHING) return { ...found, size: enough > -Infinity ? enough - CLEAR : -AS_ZERO, scale: 0 };
    const isUncertain = noise > before - 16;
    const scale = isUncertain ? found.scale : Math.max(found.scale, noise + K.bits - 8);
    if (isUncertain || noise < Math.max(size, enough) - CLEAR || subject.bits !== undefined)
      return { ...found, size: Math.max(size, noise), scale };
    if (K.bits >= last) return { ...found, size: Math.max(size, scale - AS_ZERO), scale };
    before = noise;
    return needsPrecision("rounding hides the error");
  });
};
