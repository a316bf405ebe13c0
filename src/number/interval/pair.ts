/**
 * Enclosures of about 100 bits in three binary64 numbers: all reals within `rad` of hi + lo, with |lo| ≤ U·|hi|.
 *
 * Each operation adds its own rounding to the radius. A radius is computed in under 16 operations on numbers from 0 up,
 * which the factor UP makes good, and ETA covers whatever underflows. An overflow or a failed condition gives NaN, which
 * spreads to the result. The caller then turns to balls.
 */
import { twoTo } from "../fraction/binary64.js";
import { U, productError, sumError } from "./rounding.js";

const { abs } = Math;
const UP = 1 + twoTo(-38);
const ETA = twoTo(-1020);
const NARROW = twoTo(-42);

export class Pair {
  declare readonly hi: number;
  declare readonly lo: number;
  declare readonly rad: number;

  constructor(hi: number, lo: number, rad: number) {
    this.hi = hi;
    this.lo = lo;
    this.rad = rad;
  }
}

export const FAILED = new Pair(NaN, NaN, NaN);

export const of = (x: number): Pair => new Pair(x, 0, 0);

/** x + y, within a radius that was computed to nearest. */
export const around = (x: number, y: number, rad: number): Pair => {
  const hi = x + y;
  return new Pair(hi, sumError(x, y, hi), rad * UP + ETA);
};

/** At or above the size of every member, up to the factor UP. */
export const size = (a: Pair): number => abs(a.hi) + a.rad;

export const neg = (a: Pair): Pair => new Pair(-a.hi, -a.lo, a.rad);

export const scale2 = (a: Pair, n: number): Pair => {
  const factor = abs(n) <= 1023 ? twoTo(n) : NaN;
  return around(a.hi * factor, a.lo * factor, a.rad * factor);
};

/** Only the two sums of low parts round. */
export const add = (a: Pair, b: Pair): Pair => {
  const s = a.hi + b.hi;
  const t = a.lo + b.lo;
  const low = sumError(a.hi, b.hi, s) + t;
  return around(s, low, a.rad + b.rad + U * (abs(t) + abs(low)));
};

export const sub = (a: Pair, b: Pair): Pair => add(a, neg(b));

/** a + x, of which only the sum of low parts rounds. */
export const plus = (a: Pair, x: number): Pair => {
  const s = a.hi + x;
  const low = sumError(a.hi, x, s) + a.lo;
  return around(s, low, a.rad + U * abs(low));
};

/** Each of the three low terms is at most U·|p|. Their four roundings and the dropped a.lo·b.lo stay under 16U²·|p|. */
export const mul = (a: Pair, b: Pair): Pair => {
  const p = a.hi * b.hi;
  const low = productError(a.hi, b.hi, p) + (a.hi * b.lo + a.lo * b.hi);
  return around(p, low, abs(a.hi) * b.rad + a.rad * size(b) + 16 * U * U * abs(p));
};

/** For any q and l, a/b = q + l + (R − l·b)/b with R = a − q·b. A narrow b is within UP of b.hi. */
export const div = (a: Pair, b: Pair): Pair => {
  if (!(b.rad < NARROW * abs(b.hi))) return FAILED;
  const q = a.hi / b.hi;
  const R = add(a, mul(of(-q), b));
  const l = R.hi / b.hi;
  return around(q, l, (R.rad + abs(R.lo) + abs(l) * (b.rad + abs(b.lo))) / abs(b.hi) + U * abs(l));
};

/** For any y > 0, √a = y + R/2y − d²/2y with R = a − y² and |d| = |√a − y| ≤ |R|/y. */
export const sqrt = (a: Pair): Pair => {
  if (!(a.rad < NARROW * a.hi)) return FAILED;
  const y = Math.sqrt(a.hi);
  const R = add(a, mul(of(-y), of(y)));
  const l = R.hi / (2 * y);
  const d = size(R) / y;
  return around(y, l, (R.rad + abs(R.lo)) / (2 * y) + d * (d / y) + U * abs(l));
};

/** For any y, ∛a = y·∛(1 + t) with t = a/y³ − 1, and ∛(1 + t) is within t² of 1 + t/3 for small t. */
export const cbrt = (a: Pair): Pair => {
  const y = of(Math.cbrt(a.hi));
  const t = plus(div(a, mul(mul(y, y), y)), -1);
  if (!(size(t) < NARROW)) return FAILED;
  return mul(y, around(1, t.hi / 3, t.rad + U * abs(t.hi) + size(t) * size(t)));
};

export const powInteger = (a: Pair, n: number): Pair => {
  if (n < 0) return div(of(1), powInteger(a, -n));
  if (n < 2) return n === 0 ? of(1) : a;
  const half = powInteger(a, Math.floor(n / 2));
  return n % 2 === 0 ? mul(half, half) : mul(mul(half, half), a);
};
