/** The functions at binary64 points. */
import type { FunctionName } from "../algebra.js";
import * as B from "../ball/arithmetic.js";
import { log } from "../ball/kernel.js";
import { isKnownLess } from "../ball/order.js";
import { pointsAt } from "../ball/points.js";
import { ofNumber } from "../ball/value.js";
import type { Points } from "../ranges.js";
import { magnitude, mignitude, neg, square } from "./arithmetic.js";
import { sqrtDown, sqrtUp } from "./rounding.js";
import { Interval, ONE, ofBall } from "./value.js";

const { MAX_VALUE, MIN_VALUE } = Number;
const BITS = 72;
const BALLS = pointsAt(BITS);
const OVERFLOW = new Interval(MAX_VALUE, Infinity);
const UNDERFLOW = new Interval(0, MIN_VALUE);

/** Past ±2000 these lie between the same two binary64 numbers as there. */
const SATURATING: ReadonlySet<FunctionName> = new Set(["exp", "exp2", "expm1", "sinh", "cosh", "tanh", "erf"]);

const within = (x: number, size: number): number => Math.max(-size, Math.min(size, x));

const value = (name: FunctionName, x: number): Interval => {
  if (SATURATING.has(name)) return ofBall(BALLS.value(name, ofNumber(within(x, 2000))));
  // No binary64 lies between atan(MAX_VALUE) and π/2. The other functions grow without bound.
  if (!Number.isFinite(x) && name !== "atan") return x > 0 ? OVERFLOW : neg(OVERFLOW);
  return ofBall(BALLS.value(name, ofNumber(within(x, MAX_VALUE))));
};

const power = (a: number, b: number): Interval => {
  if (a === Infinity || !Number.isFinite(b)) return a > 1 === b > 0 ? OVERFLOW : UNDERFLOW;
  const size = B.mul(ofNumber(Math.abs(b)), log(ofNumber(a), BITS), BITS);
  if (isKnownLess(ofNumber(2000), size) || isKnownLess(size, ofNumber(-2000)))
    return a > 1 === b > 0 ? OVERFLOW : UNDERFLOW;
  return ofBall(BALLS.power(ofNumber(a), ofNumber(b)));
};

const wholePower = (x: number, n: number): Interval => {
  if (x === 0 || x === 1) return new Interval(x, x);
  if (x < 0) return n % 2 === 0 ? wholePower(-x, n) : neg(wholePower(-x, n));
  return x < Infinity && Math.abs(n) < 1e9 ? ofBall(B.powInteger(ofNumber(x), n, BITS)) : power(x, n);
};

/** For a base without 0 if n < 0. An odd power is monotone on it, and an even one is monotone in |x|. */
export const powInteger = (a: Interval, n: number): Interval => {
  if (n >= 0 && n <= 2) return n === 0 ? ONE : n === 1 ? a : square(a);
  const lo = n % 2 === 0 ? mignitude(a) : a.lo;
  const hi = n % 2 === 0 ? magnitude(a) : a.hi;
  const first = wholePower(lo, n);
  const last = lo === hi ? first : wholePower(hi, n);
  return n > 0 ? new Interval(first.lo, last.hi) : new Interval(last.lo, first.hi);
};

/** An infinite coordinate stands for every large one, so the angle runs on to that of its axis. */
const angle = (y: number, x: number): Interval => {
  const far = (z: number): ReturnType<typeof ofNumber> =>
    Number.isFinite(z) ? ofNumber(z) : B.powInteger(ofNumber(within(z, MAX_VALUE)), 5, BITS);
  return ofBall(BALLS.angle(far(y), far(x)));
};

export const POINTS: Points<Interval> = {
  ends: (a) => (a.lo === a.hi ? [a, a] : [new Interval(a.lo, a.lo), new Interval(a.hi, a.hi)]),
  value: (name, x): Interval => value(name, x.lo),
  sinCos: (x): readonly [Interval, Interval] => {
    const [s, c] = BALLS.sinCos(ofNumber(x.lo));
    return [ofBall(s), ofBall(c)];
  },
  angle: (y, x): Interval => angle(y.lo, x.lo),
  power: (a, b): Interval => power(a.lo, b.lo),
  whole: ({ lo, hi }) => (lo === hi && Number.isInteger(lo) ? { value: lo, odd: lo % 2 !== 0 } : undefined),
  shortcut: (name, a): Interval | undefined =>
    name === "sqrt" ? new Interval(sqrtDown(a.lo), sqrtUp(a.hi)) : undefined,
};
