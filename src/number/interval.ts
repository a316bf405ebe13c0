/** Intervals with binary64 ends, as a domain. `interval/` has the arithmetic. */
import { CotensorError } from "../common/error.js";
import { Ball, unbounded } from "./ball/value.js";
import { fromNumber, toNumber, twoTo } from "./fraction/binary64.js";
import { type Constant, readBounds } from "./constant.js";
import type { SpecialFunctions } from "./algebra.js";
import { specialMembers } from "./functions/members.js";
import { withNative } from "./domain.js";
import { type Enclosing, checkDivisor, checkWhole } from "./enclosing.js";
import type { Fraction } from "./fraction.js";
import { add, div, dot, magnitude, mignitude, mul, neg, sub } from "./interval/arithmetic.js";
import { POINTS, powInteger } from "./interval/points.js";
import { addDown, addUp, mulDown, mulUp, nextUp } from "./interval/rounding.js";
import { Interval as Value, ONE, ZERO, ofBall } from "./interval/value.js";
import { type Sets, withFunctions } from "./functions/ranges.js";
import { intervalPacking } from "./packing/interval.js";

export type Interval = Value;

export interface IntervalDomain extends Enclosing<Interval>, SpecialFunctions<Interval> {
  /** Everything from lo to hi, or just lo. A number is exact and may be infinite; other constants are rounded outward. */
  readonly of: (lo: Constant, hi?: Constant) => Interval;
}

const { max, min } = Math;
/** The standard makes `Math.PI` the binary64 nearest to π, which is below it. */
const PI = new Value(Math.PI, nextUp(Math.PI));

const fromBounds = (lo: Fraction, hi: Fraction): Interval => new Value(toNumber(lo, "down"), toNumber(hi, "up"));

const constant = (c: Constant): Interval =>
  typeof c === "number" && Number.isFinite(c) ? new Value(c, c) : fromBounds(...readBounds(c));

const of = (lo: Constant, hi: Constant = lo): Interval => {
  const a = typeof lo === "number" ? lo : constant(lo).lo;
  const b = typeof hi === "number" ? hi : constant(hi).hi;
  if (a <= b && a < Infinity && b > -Infinity) return new Value(a, b);
  throw new CotensorError("usage", `no real number lies from ${lo} to ${hi}. Give two numbers, the lower first.`);
};

const isFinite = (a: Interval): boolean => a.lo > -Infinity && a.hi < Infinity;

const point = (x: number): Interval => {
  if (!Number.isFinite(x)) throw unbounded();
  return new Value(x, x);
};

/** Halving first cannot overflow. It may underflow, so the result is kept between the ends. */
const middle = ({ lo, hi }: Interval): number => max(lo, min(hi, lo / 2 + hi / 2));

const scale = (a: Interval, n: number): Interval => {
  // Past 2200 every end has overflowed or underflowed.
  const step = max(-1000, min(1000, n));
  const b = new Value(mulDown(a.lo, twoTo(step)), mulUp(a.hi, twoTo(step)));
  return step === n ? b : scale(b, max(-1200, min(1200, n - step)));
};

const sets: Sets<Interval> = {
  name: "Interval",
  bits: 53,
  zero: ZERO,
  one: ONE,
  constant,
  pi: () => PI,
  add,
  sub,
  mul,
  div: (a, b) => div(a, b.lo > 0 || b.hi < 0 ? b : checkDivisor(sets, b)),
  neg,
  dot,
  powInteger: (a, n) => powInteger(checkWhole(n) < 0 ? checkDivisor(sets, a) : a, n),
  equals: (a, b) => a.lo === b.lo && a.hi === b.hi,
  isKnownZero: (a) => a.lo === 0 && a.hi === 0,
  isFinite,
  show: (a) => Value.prototype.toString.call(a),
  size: magnitude,
  hull: (a, b) => new Value(min(a.lo, b.lo), max(a.hi, b.hi)),
  intersect: (a, b) => (a.lo <= b.hi && b.lo <= a.hi ? new Value(max(a.lo, b.lo), min(a.hi, b.hi)) : undefined),
  widen: (a, error) => new Value(addDown(a.lo, -magnitude(error)), addUp(a.hi, magnitude(error))),
  scale2: (a, n) => scale(a, checkWhole(n)),
  lower: (a) => point(a.lo),
  upper: (a) => point(a.hi),
  midpoint: (a) => point(middle(a)),
  radius: (a) => point(max(addUp(a.hi, -middle(a)), addUp(middle(a), -a.lo))),
  magnitude: (a) => point(magnitude(a)),
  mignitude: (a) => point(mignitude(a)),
  contains: (outer, inner) => outer.lo <= inner.lo && inner.hi <= outer.hi,
  containsZero: (a) => a.lo <= 0 && a.hi >= 0,
  isKnownLess: (a, b) => a.hi < b.lo,
  isKnownAtMost: (a, b) => a.hi <= b.lo,
  bounds: (a) => {
    if (!isFinite(a)) throw unbounded();
    const lo = fromNumber(a.lo);
    return [lo, a.lo === a.hi ? lo : fromNumber(a.hi)];
  },
  fromBounds,
  adopt: (_from, a) => (a instanceof Value ? a : a instanceof Ball ? ofBall(a) : undefined),
  toNumber: (a) => middle(a) || 0,
  log2Size: (a) => Math.log2(magnitude(a)),
};

const members = withFunctions(sets, POINTS);
const byEnds =
  (f: typeof min) =>
  (a: Interval, b: Interval): Interval =>
    new Value(f(a.lo, b.lo), f(a.hi, b.hi));

/** Closed intervals with binary64 ends, rounded outward. */
export const Interval: IntervalDomain = withNative(
  { ...members, ...specialMembers(members, byEnds(min), byEnds(max)), of },
  { packing: intervalPacking },
);
