/** Arithmetic on balls at p bits. Each operation encloses the exact result in integers, and then rounds outward. */
import { CotensorError } from "../../common/error.js";
import { abs, root, roughLength, shift } from "../fraction/bigint.js";
import type { Fraction } from "../fraction.js";
import { containsZero, lower, magnitude, mignitude, roundedHull, upper } from "./order.js";
import {
  Ball,
  ONE,
  SPAN,
  WHOLE,
  ZERO,
  coarsen,
  isPoint,
  isWhole,
  isWide,
  isZero,
  neg,
  point,
  round,
  rounded,
  shortPoint,
  top,
} from "./value.js";

export const add = (x: Ball, y: Ball, p: number): Ball => {
  if (isZero(x)) return y;
  if (isZero(y)) return x;
  if (isWhole(x) || isWhole(y)) return WHOLE;
  // A term far below the last place is coarsened first, which keeps the shift short. Terms that may cancel never are.
  const gap = top(x) - top(y);
  const far = p + 2 * SPAN;
  const a = gap < -far ? coarsen(x, top(y) - far) : x;
  const b = gap > far ? coarsen(y, top(x) - far) : y;
  if (a.exponent === b.exponent) return round(a.mantissa + b.mantissa, a.radius + b.radius, a.exponent, p);
  const coarse = a.exponent > b.exponent ? a : b;
  const fine = coarse === a ? b : a;
  const k = BigInt(coarse.exponent - fine.exponent);
  const r = isPoint(coarse) ? fine.radius : (coarse.radius << k) + fine.radius;
  return round((coarse.mantissa << k) + fine.mantissa, r, fine.exponent, p);
};

export const sub = (a: Ball, b: Ball, p: number): Ball => add(a, neg(b), p);

/** Contains x + e for every x ∈ a and |e| ≤ the magnitude of `error`. */
export const widen = (a: Ball, error: Ball, p: number): Ball =>
  add(a, new Ball(0n, abs(error.mantissa) + error.radius, error.exponent), p);

/** The midpoint and radius of the exact set of products, in units of 2^(a.exponent + b.exponent). */
const exactProduct = (a: Ball, b: Ball): [bigint, bigint] => {
  // With A = |a.mantissa| and B = |b.mantissa|, the ends are (A + r)(B + s) and the least of (A − r)(B − s),
  // (A − r)(B + s) and (A + r)(B − s). Half their sum is AB + c and half their difference is As + Br + rs − c, where c
  // is the least of rs, As and Br.
  const [A, B, r, s] = [abs(a.mantissa), abs(b.mantissa), a.radius, b.radius];
  const [rs, As, Br] = [r * s, A * s, B * r];
  const c = rs <= As && rs <= Br ? rs : As <= Br ? As : Br;
  return [a.mantissa < 0n === b.mantissa < 0n ? A * B + c : -(A * B + c), As + Br + rs - c];
};

/** |xy − mn| ≤ |m|s + r(|n| + s) for x ∈ m ± r and y ∈ n ± s. */
const spread = (a: Ball, b: Ball): bigint => {
  if (isPoint(a)) return isPoint(b) ? 0n : abs(a.mantissa) * b.radius;
  return isPoint(b) ? a.radius * abs(b.mantissa) : abs(a.mantissa) * b.radius + a.radius * (abs(b.mantissa) + b.radius);
};

export const mul = (a: Ball, b: Ball, p: number): Ball => {
  if (isZero(a) || isZero(b)) return ZERO;
  if (isWhole(a) || isWhole(b)) return WHOLE;
  const e = a.exponent + b.exponent;
  if (isWide(a) || isWide(b)) return round(...exactProduct(a, b), e, p);
  return round(a.mantissa * b.mantissa, spread(a, b), e, p);
};

/** |x/y − m/n| = |(x − m)n − m(y − n)|/|yn| ≤ (r + |m/n|s)/(|n| − s) for x ∈ m ± r and y ∈ n ± s. */
export const div = (a: Ball, b: Ball, p: number): Ball => {
  if (containsZero(b)) throw new CotensorError("domain", "division by a ball that may be zero.");
  if (isZero(a) || isWhole(a)) return a;
  if (isWide(b)) return mul(a, roundedHull(div(ONE, lower(b), p), div(ONE, upper(b), p), p), p);
  if (isWide(a)) return roundedHull(div(lower(a), b, p), div(upper(a), b, p), p);
  const k = Math.max(p - 1 + b.length - a.length, 0);
  const [m, n, e] = [shift(a.mantissa, k), b.mantissa, a.exponent - b.exponent - k];
  const q = m / n;
  if (isPoint(a) && isPoint(b)) return q * n === m ? rounded(shortPoint(q, e), p) : round(q, 1n, e, p);
  // One unit for each of the two truncated quotients.
  const r = isPoint(b)
    ? shift(a.radius, k) / abs(n)
    : (shift(a.radius, k) + (abs(q) + 1n) * b.radius) / (abs(n) - b.radius);
  return round(q, r + 2n, e, p);
};

/** A fraction is exact if it is a short enough dyadic number. */
export const ofFraction = ({ numerator, denominator }: Fraction, p: number): Ball => {
  const dyadic =
    (denominator & (denominator - 1n)) === 0n ? shortPoint(numerator, 1 - roughLength(denominator)) : undefined;
  return dyadic !== undefined && dyadic.length <= p + 2 * SPAN + 4
    ? dyadic
    : div(point(numerator, 0), point(denominator, 0), p);
};

/** The k-th root, for k = 2 or 3, of a ball without negative members. */
export const nthRoot = (a: Ball, k: number, p: number): Ball => {
  if (isZero(a) || isWhole(a)) return a;
  if (isWide(a)) return roundedHull(nthRoot(lower(a), k, p), nthRoot(upper(a), k, p), p);
  const e = Math.floor((a.exponent - Math.max(k * (p - 1) - a.length, 0)) / k);
  const m = shift(a.mantissa, a.exponent - k * e);
  const y = root(m, k);
  if (isPoint(a)) return y ** BigInt(k) === m ? rounded(shortPoint(y, e), p) : round(2n * y + 1n, 1n, e - 1, p);
  // The slope x^(1/k)/(kx) is at most (y + 1)/(k(m − r)) from m − r on, and the root of m is below y + 1.
  return round(y, ((y + 1n) * a.radius) / (BigInt(k) * (a.mantissa - a.radius)) + 2n, e, p);
};

export const sqrt = (a: Ball, p: number): Ball => nthRoot(a, 2, p);

/** aⁿ for a safe integer n. A wide ball is taken at its ends, between which |x|ⁿ and an odd power are monotone. */
export const powInteger = (a: Ball, n: number, p: number): Ball => {
  if (n === 0) return ONE;
  if (n === 1) return a;
  // Each squaring doubles the relative error.
  const w = n === 2 ? p : p + 4 + Math.ceil(Math.log2(Math.abs(n)));
  if (n < 0) return rounded(powInteger(div(ONE, a, w), -n, w), p);
  if (isWhole(a)) return a;
  if (isWide(a)) {
    const [lo, hi] = n % 2 === 0 ? [mignitude(a), magnitude(a)] : [lower(a), upper(a)];
    return roundedHull(powInteger(lo, n, p), powInteger(hi, n, p), p);
  }
  let result = ONE;
  for (let square = a, left = n; ; square = mul(square, square, w)) {
    if (left % 2 === 1) result = result === ONE ? square : mul(result, square, w);
    left = Math.floor(left / 2);
    if (left === 0) return rounded(result, p);
  }
};
