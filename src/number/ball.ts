/** Balls of any precision, as a domain. `ball/` has the arithmetic. */
import { CotensorError } from "../common/error.js";
import { type Limits, checkLimit, withDefaults } from "../common/limits.js";
import * as A from "./ball/arithmetic.js";
import { ln2, pi } from "./ball/constants.js";
import { dot } from "./ball/dot.js";
import * as O from "./ball/order.js";
import { pointsAt } from "./ball/points.js";
import * as V from "./ball/value.js";
import type { SpecialFunctions } from "./algebra.js";
import { specialMembers } from "./functions/members.js";
import { readBounds } from "./constant.js";
import { showEnclosed } from "./fraction/decimal.js";
import { type Enclosing, checkDivisor, checkWhole } from "./enclosing.js";
import type { Fraction } from "./fraction.js";
import { type Sets, withFunctions } from "./functions/ranges.js";

export type Ball = V.Ball;

export interface BallDomain extends Enclosing<Ball>, SpecialFunctions<Ball> {
  readonly e: () => Ball;
  readonly ln2: () => Ball;
}

/** Bits kept beyond those asked for, so that a radius is measured finely against the last place. */
const GUARD = 8;

const bounded =
  (f: (a: Ball) => Ball) =>
  (a: Ball): Ball => {
    if (V.isWhole(a)) throw V.unbounded();
    return f(a);
  };

const log2Size = (a: Ball): number =>
  V.isZero(a) || V.isWhole(a) ? V.top(a) : V.top(a) + Math.log2(V.approximate(O.magnitude(a), -V.top(a)));

/** Midpoints and radii on big integers, with at least `bits` bits and exponents up to ±2⁵⁰. */
export const Ball = (bits: number, options: { readonly limits?: Partial<Limits> } = {}): BallDomain => {
  const limits = withDefaults(options.limits);
  if (!Number.isInteger(bits) || bits < 2)
    throw new CotensorError("usage", `the precision must be a whole number of bits from 2 up, not ${String(bits)}.`);
  checkLimit(limits, "precision", bits, "the precision in bits");
  const p = Math.max(bits + GUARD, 32);
  const fromBounds = (lo: Fraction, hi: Fraction): Ball =>
    lo === hi ? A.ofFraction(lo, p) : O.hull(A.ofFraction(lo, p), A.ofFraction(hi, p), p);
  const sets: Sets<Ball> = {
    name: `Ball(${bits})`,
    bits,
    hasWideExponents: true,
    zero: V.ZERO,
    one: V.ONE,
    constant: (c) => (typeof c === "number" ? V.ofNumber(c) : fromBounds(...readBounds(c, limits))),
    pi: () => pi(p),
    add: (a, b) => A.add(a, b, p),
    sub: (a, b) => A.sub(a, b, p),
    mul: (a, b) => A.mul(a, b, p),
    div: (a, b) => A.div(a, checkDivisor(sets, b), p),
    neg: V.neg,
    dot: (a, b) => dot(a, b, p),
    powInteger: (a, n) => A.powInteger(checkWhole(n) < 0 ? checkDivisor(sets, a) : a, n, p),
    equals: O.equals,
    isKnownZero: V.isZero,
    isFinite: (a) => !V.isWhole(a),
    show: (a) => (V.isWhole(a) ? String(a) : showEnclosed(sets, a)),
    size: (a) => (V.isWhole(a) ? Infinity : V.approximate(O.magnitude(a))),
    hull: (a, b) => O.hull(a, b, p),
    intersect: (a, b) => O.intersect(a, b, p),
    widen: (a, error) => A.widen(a, error, p),
    scale2: (a, n) => V.scale2(a, checkWhole(n)),
    lower: bounded(O.lower),
    upper: bounded(O.upper),
    midpoint: bounded(O.midpoint),
    radius: bounded(O.radius),
    magnitude: bounded(O.magnitude),
    mignitude: O.mignitude,
    contains: O.contains,
    containsZero: O.containsZero,
    isKnownLess: O.isKnownLess,
    isKnownAtMost: O.isKnownAtMost,
    bounds: V.bounds,
    fromBounds,
    // Balls of any precision share their values.
    adopt: (from, a) => (a instanceof V.Ball ? a : from.isFinite(a) ? undefined : V.WHOLE),
    toNumber: (a) => V.approximate(a),
    log2Size,
  };
  const K = withFunctions(sets, pointsAt(p));
  const special = specialMembers(
    K,
    (a, b) => V.neg(O.greater(V.neg(a), V.neg(b), p)),
    (a, b) => O.greater(a, b, p),
  );
  return Object.freeze(Object.assign(K, special, { e: () => K.exp(K.one), ln2: () => ln2(p) }));
};
