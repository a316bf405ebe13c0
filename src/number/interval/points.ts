/** The functions at binary64 points: on pairs where those give a narrow answer, and else on balls. */
import { once } from "../../common/once.js";
import { powerBySquaring } from "../algebra.js";
import * as B from "../ball/arithmetic.js";
import { log } from "../ball/elementary.js";
import { isKnownLess } from "../ball/order.js";
import { pointsAt } from "../ball/points.js";
import { type Ball, ofNumber } from "../ball/value.js";
import { twoTo } from "../fraction/binary64.js";
import { isSquareRoot } from "../functions/facts.js";
import type { FunctionRecord } from "../functions/record.js";
import { angleAt, powerAt } from "../functions/kernel.js";
import type { Points } from "../functions/ranges.js";
import type { ClosedForm } from "../functions/record.js";
import { div, magnitude, mignitude, mul, neg, square } from "./arithmetic.js";
import { PAIRS } from "./kernel.js";
import { type Pair, of } from "./pair.js";
import { addDown, addUp, nextDown, nextUp, sqrtDown, sqrtUp } from "./rounding.js";
import { Interval, ONE, ZERO, ofBall } from "./value.js";

const { MAX_VALUE, MIN_VALUE } = Number;
const BITS = 72;
const BALLS = pointsAt(BITS);
const OVERFLOW = new Interval(MAX_VALUE, Infinity);
const UNDERFLOW = new Interval(0, MIN_VALUE);

const within = (x: number, size: number): number => Math.max(-size, Math.min(size, x));

const NARROW = twoTo(-54);

/** The pair rounded outward, unless it has failed or its radius reaches half a last place. */
const ofPair = ({ hi, lo, rad }: Pair): Interval | undefined =>
  rad < NARROW * Math.abs(hi) && Math.abs(hi) + Math.abs(lo) < Infinity
    ? new Interval(addDown(hi, addDown(lo, -rad)), addUp(hi, addUp(lo, rad)))
    : undefined;

/** Whether the value may be the binary64 `hi` itself, which a pair cannot prove. */
const mayBeExact = (y: Pair): boolean => Math.abs(y.lo) <= y.rad;

/** Whether a function of this form may have a binary64 value at x, given that the value is near y. */
const mayBeRational = (form: ClosedForm | null, x: number, y: number): boolean =>
  form !== null && (form.kind === "root" || (form.base !== "e" && Number.isInteger(form.kind === "logarithm" ? y : x)));

const ofLimit = (limit: number | null): Interval => {
  if (limit === null) return new Interval(-Infinity, Infinity);
  if (Number.isFinite(limit)) return new Interval(nextDown(limit), nextUp(limit));
  return limit > 0 ? OVERFLOW : neg(OVERFLOW);
};

const valuesOf = (f: FunctionRecord): ((point: Interval) => Interval) => {
  const { value, kernel, range, form } = f;
  const { limits, saturation } = range;
  const onBalls = BALLS.valuesOf(f);
  const byBalls = (x: number): Interval => ofBall(onBalls(ofNumber(x)));
  const far = [-1, 1].map((sign, i) =>
    once(() => (saturation === null ? ofLimit(limits[i]) : byBalls(sign * saturation))),
  );
  return ({ lo: x }) => {
    if (value.exact !== null && x === value.exact[0]) return new Interval(value.exact[1], value.exact[1]);
    if (Math.abs(x) >= (saturation ?? Infinity)) return far[x > 0 ? 1 : 0]();
    const y = kernel.at(PAIRS, of(x));
    if (y.rad === 0 && y.lo === 0) return new Interval(y.hi, y.hi);
    return (mayBeRational(form, x, y.hi) && mayBeExact(y) ? undefined : ofPair(y)) ?? byBalls(x);
  };
};

const power = (a: number, b: number): Interval => {
  if (a === Infinity || !Number.isFinite(b)) return a > 1 === b > 0 ? OVERFLOW : UNDERFLOW;
  const y = powerAt(PAIRS, of(a), of(b), b);
  const quick = Number.isInteger(16 * b) && mayBeExact(y) ? undefined : ofPair(y);
  if (quick !== undefined) return quick;
  const size = B.mul(ofNumber(Math.abs(b)), log(ofNumber(a), BITS), BITS);
  if (isKnownLess(ofNumber(2000), size) || isKnownLess(size, ofNumber(-2000)))
    return a > 1 === b > 0 ? OVERFLOW : UNDERFLOW;
  return ofBall(BALLS.power(ofNumber(a), ofNumber(b)));
};

const PRODUCTS = { constant: (): Interval => ONE, mul, div };

const wholePower = (x: number, n: number): Interval => {
  if (x === 0 || x === 1) return new Interval(x, x);
  if (x < 0) return n % 2 === 0 ? wholePower(-x, n) : neg(wholePower(-x, n));
  const y = PAIRS.powInteger(of(x), n);
  const quick = ofPair(y);
  if (quick !== undefined) {
    // Every product on the way to an exact power is exact.
    const direct = mayBeExact(y) ? powerBySquaring(PRODUCTS, new Interval(x, x), n) : quick;
    return direct.lo === direct.hi ? direct : quick;
  }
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
  const far = (z: number): Ball =>
    Number.isFinite(z) ? ofNumber(z) : B.powInteger(ofNumber(within(z, MAX_VALUE)), 5, BITS);
  return ofPair(angleAt(PAIRS, of(y), of(x))) ?? ofBall(BALLS.angle(far(y), far(x)));
};

export const POINTS: Points<Interval> = {
  ends: (a) => (a.lo === a.hi ? [a, a] : [new Interval(a.lo, a.lo), new Interval(a.hi, a.hi)]),
  valuesOf,
  roughly: (f, x) => ofPair(f.kernel.at(PAIRS, of(x.lo))) ?? ofBall(BALLS.roughly(f, ofNumber(x.lo))),
  sinCos: (x) => {
    if (x.lo === 0) return [ZERO, ONE];
    const pairs = PAIRS.sinCos(of(x.lo));
    const sin = ofPair(pairs[0]);
    const cos = ofPair(pairs[1]);
    if (sin !== undefined && cos !== undefined) return [sin, cos];
    const [s, c] = BALLS.sinCos(ofNumber(x.lo));
    return [ofBall(s), ofBall(c)];
  },
  angle: (y, x) => angle(y.lo, x.lo),
  power: (a, b) => power(a.lo, b.lo),
  whole: ({ lo, hi }) => (lo === hi && Number.isInteger(lo) ? { value: lo, odd: lo % 2 !== 0 } : undefined),
  shortened: ({ form }, range) => (isSquareRoot(form) ? (a) => new Interval(sqrtDown(a.lo), sqrtUp(a.hi)) : range),
};
