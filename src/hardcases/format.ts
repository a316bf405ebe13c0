/**
 * Binary floating-point formats, as IEEE 754 lays them out. A float's *ordinal* is its signed rank: 0 for zero, 1 for
 * the least subnormal, −1 for its opposite. Ordinals from one multiple of 2^(precision − 1) up to the next are evenly
 * spaced floats.
 */
import { CotensorError } from "../common/error.js";
import { checkInteger } from "../common/limits.js";
import { abs, bitLength } from "../number/fraction/bigint.js";
import { fromDyadic, fromNumber } from "../number/fraction/binary64.js";
import * as Q from "../number/fraction.js";
import type { Fraction } from "../number/fraction.js";
import { ceilScaled, exponentOf, floorScaled } from "./dyadic.js";
import type { Grid } from "./scheme/level-one.js";

/** Floats have `precision` bits, the leading one included. Normal ones lie in [2^(1 − maxExponent), 2^(maxExponent + 1)). */
export interface FloatLayout {
  readonly precision: number;
  readonly maxExponent: number;
}

const NAMED = {
  binary64: { precision: 53, maxExponent: 1023 },
  binary32: { precision: 24, maxExponent: 127 },
  binary16: { precision: 11, maxExponent: 15 },
  bfloat16: { precision: 8, maxExponent: 127 },
} as const;

export const FORMAT_NAMES = ["binary64", "binary32", "binary16", "bfloat16"] as const;

/** A format whose floats are all binary64 numbers. */
export type FloatFormat = "binary64" | "binary32" | "binary16" | "bfloat16" | FloatLayout;

export const readFormat = (format: FloatFormat): FloatLayout => {
  if (typeof format !== "object" || format === null) {
    if (Object.hasOwn(NAMED, format)) return NAMED[format];
    throw new CotensorError("usage", `the format is one of ${FORMAT_NAMES.join(", ")}, not ${String(format)}.`);
  }
  const { precision, maxExponent } = format;
  checkInteger(precision, "the precision of the format", 2, 53);
  checkInteger(maxExponent, "the largest exponent of the format", 1, 1023);
  return { precision, maxExponent };
};

/** The format's name, if it has one. */
export const nameOf = (format: FloatLayout): FloatFormat =>
  FORMAT_NAMES.find((n) => NAMED[n].precision === format.precision && NAMED[n].maxExponent === format.maxExponent) ??
  format;

const minExponent = (format: FloatLayout): number => 1 - format.maxExponent;

/** The exponent of the last place of a number with exponent e. */
export const lastPlace = (format: FloatLayout, e: number): number =>
  Math.max(e, minExponent(format)) - format.precision + 1;

/** Images of size below 2 to this power, a quarter of the least subnormal, are nearer to 0 than to any midpoint. */
export const underflowExponent = (format: FloatLayout): number => lastPlace(format, -Infinity) - 2;

/** The ordinals from `start` up to, and without, `end`. */
export interface Ordinals {
  readonly start: bigint;
  readonly end: bigint;
}

/** The ordinal that infinity would have. */
export const infiniteOrdinal = ({ precision, maxExponent }: FloatLayout): bigint =>
  BigInt(2 * maxExponent + 1) << BigInt(precision - 1);

export const floatAt = (format: FloatLayout, ordinal: bigint): Fraction => {
  const shift = BigInt(format.precision - 1);
  const above = Math.max(Number(abs(ordinal) >> shift) - 1, 0);
  const significand = abs(ordinal) - (BigInt(above) << shift);
  return fromDyadic(ordinal < 0n ? -significand : significand, lastPlace(format, -Infinity) + above);
};

/** The ordinal of the least finite float at or above x, or that of infinity. */
export const ordinalFrom = (format: FloatLayout, x: Fraction): bigint => {
  if (Q.sign(x) === 0) return 0n;
  const place = lastPlace(format, exponentOf(x));
  const below = BigInt(place - lastPlace(format, -Infinity)) << BigInt(format.precision - 1);
  const ordinal = Q.sign(x) > 0 ? below + ceilScaled(x, -place) : -below - floorScaled(Q.neg(x), -place);
  const infinite = infiniteOrdinal(format);
  return ordinal > infinite ? infinite : ordinal <= -infinite ? 1n - infinite : ordinal;
};

/** The span, cut wherever the spacing of the floats may change. */
export function* binadesOf({ precision }: FloatLayout, { start, end }: Ordinals): Generator<Ordinals> {
  const shift = BigInt(precision - 1);
  for (let at = start, next; at < end; at = next) {
    next = ((at >> shift) + 1n) << shift;
    yield { start: at, end: next < end ? next : end };
  }
}

/** The floats of a span that lies within one of those of `binadesOf`. */
export const gridOf = (format: FloatLayout, span: Ordinals): Grid => {
  const start = floatAt(format, span.start);
  return { start, step: Q.sub(floatAt(format, span.start + 1n), start), count: Number(span.end - span.start) };
};

/** A finite number as C prints it with %a, subnormals normalised: `0x1.8p-1`. */
export const hexFloat = (x: number): string => {
  if (x === 0) return "0x0p+0";
  const exact = fromNumber(x);
  const [n, e] = [abs(exact.numerator), exponentOf(exact)];
  const digits = (n << BigInt(3 - ((bitLength(n) + 2) % 4))).toString(16).slice(1).replace(/0+$/, "");
  return `${x < 0 ? "-" : ""}0x1${digits && "."}${digits}p${e < 0 ? "" : "+"}${e}`;
};
