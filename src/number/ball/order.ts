/** Balls as sets: their ends, and exact comparisons of them. */
import { abs, shift } from "../fraction/bigint.js";
import {
  type Ball,
  SPAN,
  WHOLE,
  ZERO,
  between,
  endsAt,
  isPoint,
  isWhole,
  isZero,
  point,
  rounded,
  top,
} from "./value.js";

// The five points of a ball are exact. None is defined for the whole line.
export const lower = (a: Ball): Ball => (isPoint(a) ? a : point(a.mantissa - a.radius, a.exponent));
export const upper = (a: Ball): Ball => (isPoint(a) ? a : point(a.mantissa + a.radius, a.exponent));
export const midpoint = (a: Ball): Ball => (isPoint(a) ? a : point(a.mantissa, a.exponent));
export const radius = (a: Ball): Ball => point(a.radius, a.exponent);
export const magnitude = (a: Ball): Ball => point(abs(a.mantissa) + a.radius, a.exponent);

/** The greatest whole number at or below a point. */
export const floor = (a: Ball): Ball =>
  a.exponent >= 0 ? a : point(shift(a.mantissa, Math.max(a.exponent, -a.length - 2)), 0);

export const containsZero = (a: Ball): boolean => a.length <= a.noise + 1 && abs(a.mantissa) <= a.radius;

export const mignitude = (a: Ball): Ball => (containsZero(a) ? ZERO : point(abs(a.mantissa) - a.radius, a.exponent));

const signOf = (n: bigint): number => (n < 0n ? -1 : n > 0n ? 1 : 0);

/** The sign of a − b, for points. Far-apart sizes are told without a long shift. */
export const compare = (a: Ball, b: Ball): number => {
  const [s, t] = [signOf(a.mantissa), signOf(b.mantissa)];
  if (s !== t || s === 0) return Math.sign(s - t);
  const gap = top(a) - top(b);
  if (Math.abs(gap) > 3) return gap > 0 ? s : -s;
  const k = a.exponent - b.exponent;
  return signOf(k >= 0 ? (a.mantissa << BigInt(k)) - b.mantissa : a.mantissa - (b.mantissa << BigInt(-k)));
};

export const isKnownLess = (a: Ball, b: Ball): boolean => !isWhole(a) && !isWhole(b) && compare(upper(a), lower(b)) < 0;

export const isKnownAtMost = (a: Ball, b: Ball): boolean =>
  !isWhole(a) && !isWhole(b) && compare(upper(a), lower(b)) <= 0;

export const contains = (outer: Ball, inner: Ball): boolean =>
  isWhole(outer) ||
  (!isWhole(inner) && compare(lower(outer), lower(inner)) <= 0 && compare(upper(inner), upper(outer)) <= 0);

export const equals = (a: Ball, b: Ball): boolean => contains(a, b) && contains(b, a);

/** From the lower end of a to the upper end of b. It is exact unless that takes over p + 2·SPAN bits. */
export const span = (a: Ball, b: Ball, p: number): Ball => {
  if (isZero(a) && isZero(b)) return ZERO;
  const finest = Math.min(isZero(a) ? Infinity : a.exponent, isZero(b) ? Infinity : b.exponent);
  const e = Math.max(finest, Math.max(top(a), top(b)) - p - 2 * SPAN);
  return between(endsAt(a, e)[0], endsAt(b, e)[1], e);
};

export const hull = (a: Ball, b: Ball, p: number): Ball => {
  if (isWhole(a) || isWhole(b)) return WHOLE;
  const [aLo, bLo, aHi, bHi] = [lower(a), lower(b), upper(a), upper(b)];
  return span(compare(aLo, bLo) <= 0 ? aLo : bLo, compare(aHi, bHi) >= 0 ? aHi : bHi, p);
};

export const intersect = (a: Ball, b: Ball, p: number): Ball | undefined => {
  if (isWhole(a) || isWhole(b)) return isWhole(a) ? b : a;
  const [aLo, bLo, aHi, bHi] = [lower(a), lower(b), upper(a), upper(b)];
  const [lo, hi] = [compare(aLo, bLo) >= 0 ? aLo : bLo, compare(aHi, bHi) <= 0 ? aHi : bHi];
  return compare(lo, hi) > 0 ? undefined : span(lo, hi, p);
};

/** Contains max(x, y) for every x ∈ a and y ∈ b. */
export const greater = (a: Ball, b: Ball, p: number): Ball => {
  if (isWhole(a) || isWhole(b)) return WHOLE;
  const of = (x: Ball, y: Ball): Ball => (compare(x, y) >= 0 ? x : y);
  return span(of(lower(a), lower(b)), of(upper(a), upper(b)), p);
};

/** `hull`, rounded to p bits. */
export const roundedHull = (a: Ball, b: Ball, p: number): Ball => rounded(hull(a, b, p), p);
