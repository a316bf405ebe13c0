/**
 * Binary64 arithmetic rounded down and up, from rounding to nearest. Each operation finds the sign of its own error
 * exactly, and steps to the neighbour only if it must. An infinite operand stands for a large finite one.
 */
import { twoTo } from "../fraction/binary64.js";

const { abs } = Math;
const { MAX_VALUE, MIN_VALUE } = Number;

/** Rounding to nearest errs by at most this share of the result, unless that is subnormal. */
export const U = twoTo(-53);
const STEP = U + twoTo(-105);
/** `productError` is exact for a product between these, of factors below HUGE. */
export const TINY = twoTo(-900);
export const HUGE = twoTo(990);
const SCALE = twoTo(300);
const EVENLY_SPACED = twoTo(-1021);

const nextUpAtExtremes = (x: number): number => {
  if (abs(x) < EVENLY_SPACED) return x + MIN_VALUE;
  return abs(x) <= TINY ? nextUp(x * SCALE) / SCALE : x === -Infinity ? -MAX_VALUE : x;
};

/** The next binary64. STEP·|x| is over half the gap to it, and under one and a half times that gap. */
export const nextUp = (x: number): number => {
  const size = abs(x);
  return size > TINY && size <= MAX_VALUE ? x + STEP * size : nextUpAtExtremes(x);
};

export const nextDown = (x: number): number => -nextUp(-x);

/**
 * s less the larger operand is exact (Dekker), so one test is true if s < a + b. Rounding is monotone, so neither is
 * otherwise. Both hold through overflow.
 */
export const addUp = (a: number, b: number): number => {
  const s = a + b;
  const size = abs(s);
  const below = +(s - a < b) | +(s - b < a);
  // `nextUp` without a branch, which would be guessed wrong half the time.
  if (size > TINY && size < HUGE) return s + below * STEP * size;
  return below === 0 ? s : nextUp(s);
};

export const addDown = (a: number, b: number): number => -addUp(-a, -b);

/** Exactly a + b − s for s the rounded sum (Knuth), or not finite near overflow. */
export const sumError = (a: number, b: number, s: number): number => {
  const v = s - a;
  return a - (s - v) + (b - v);
};

/** Exactly ab − p for p the rounded product, between TINY and HUGE. Halves of 26 bits multiply exactly (Dekker). */
export const productError = (a: number, b: number, p: number): number => {
  const s = 134217729 * a;
  const t = 134217729 * b;
  const aHigh = s - (s - a);
  const bHigh = t - (t - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - p + aHigh * bLow + aLow * bHigh + aLow * bLow;
};

/** Scales one factor, exactly, into the range of `productError`. */
const excessAtExtremes = (a: number, b: number, p: number): number => {
  if (a === 0 || b === 0 || !Number.isFinite(a) || !Number.isFinite(b)) return 0;
  if (p === 0) return Math.sign(a) * Math.sign(b);
  if (!Number.isFinite(p)) return -p;
  const [small, large] = abs(a) < abs(b) ? [a, b] : [b, a];
  return abs(p) <= TINY
    ? compareProduct(small * SCALE, large, p * SCALE)
    : compareProduct(small, large / SCALE, p / SCALE);
};

/** Has the sign of ab − p, for p the rounded product. */
const excess = (a: number, b: number, p: number): number =>
  abs(p) > TINY && abs(p) + abs(a) + abs(b) < HUGE ? productError(a, b, p) : excessAtExtremes(a, b, p);

/** Has the sign of ab − c. Rounding is monotone, so the rounded product decides unless it equals c. */
const compareProduct = (a: number, b: number, c: number): number => {
  const p = a * b;
  return p === c ? excess(a, b, p) : p - c;
};

const mulUpAtExtremes = (a: number, b: number, p: number): number => (excessAtExtremes(a, b, p) > 0 ? nextUp(p) : p);

export const mulUp = (a: number, b: number): number => {
  const p = a * b;
  const size = abs(p);
  if (size > TINY && size + abs(a) + abs(b) < HUGE) return p + +(productError(a, b, p) > 0) * STEP * size;
  return a === 0 || b === 0 ? 0 : mulUpAtExtremes(a, b, p);
};

export const mulDown = (a: number, b: number): number => -mulUp(-a, b);

const divUpAtExtremes = (a: number, b: number, q: number): number =>
  b < Infinity && abs(a) < Infinity && compareProduct(q, b, a) < 0 ? nextUp(q) : q;

/** For b > 0, and not both infinite. The rounded qb is within a factor 2 of a, so their difference is exact. */
export const divUp = (a: number, b: number): number => {
  const q = a / b;
  const size = abs(q);
  const p = q * b;
  if (size > TINY && abs(p) > TINY && size + abs(p) + b < HUGE)
    return q + +(productError(q, b, p) < a - p) * STEP * size;
  return a === 0 ? 0 : divUpAtExtremes(a, b, q);
};

export const divDown = (a: number, b: number): number => -divUp(-a, b);

/** `Math.sqrt` gives a guess, which is moved until its square proves it. */
export const sqrtUp = (a: number): number => {
  let y = Math.sqrt(a);
  while (compareProduct(y, y, a) < 0) y = nextUp(y);
  return y;
};

export const sqrtDown = (a: number): number => {
  let y = Math.sqrt(a);
  while (compareProduct(y, y, a) > 0) y = nextDown(y);
  return y;
};
