/**
 * Γ, log|Γ|, ψ and Hurwitz's ζ at a point or a narrow ball without a pole. Each moves its argument to the right by its
 * recurrence, and applies the formula of Euler and Maclaurin there. A negative argument is reflected first.
 */
import { factorial, shift } from "../../fraction/bigint.js";
import { add, div, mul, powInteger, sub, widen } from "../arithmetic.js";
import { pi, remembered } from "../constants.js";
import { exp, log, sinCos } from "../elementary.js";
import { floor, midpoint } from "../order.js";
import {
  Ball,
  ONE,
  WHOLE,
  ZERO,
  approximate,
  endsAt,
  isPoint,
  isZero,
  neg,
  ofNumber,
  point,
  rounded,
  scale2,
  top,
} from "../value.js";
import { correction, farEnough } from "./bernoulli.js";

const HALF = ofNumber(0.5);
const logOfRootOfTwoPi = remembered((p) => scale2(log(scale2(pi(p), 1), p), -1));
/** Up to here, Γ of a whole number is a product. */
const MOST_FACTORIAL = 1000;

const isNegative = (x: Ball): boolean => x.mantissa < 0n;

/** x − y, without rounding unless their sizes lie far apart. */
const difference = (x: Ball, y: Ball, w: number): Ball => sub(x, y, w + x.length + y.length);

/** sin πx and cos πx. The nearest whole number is taken off first, so that the sine keeps its digits near a pole. */
const sinCosPi = (x: Ball, w: number): readonly [Ball, Ball] => {
  const n = floor(midpoint(add(midpoint(x), HALF, w + x.length)));
  const [s, c] = sinCos(mul(pi(w), difference(x, n, w), w), w);
  return n.exponent === 0 && (n.mantissa & 1n) === 1n ? [neg(s), neg(c)] : [s, c];
};

/** An even n such that x + n is far enough. */
const stepsFrom = (x: Ball, w: number): number => 2 * Math.max(Math.ceil((farEnough(1, w) - approximate(x)) / 2), 0);

/**
 * The factors of x(x + 1)…(x + n − 1) pair up as (x + j)(x + n − 1 − j) = y + j(n − 1 − j), for y = x(x + n − 1).
 * This gives y, the lower ends of the pairs for j ≥ 1 in units of 2⁻ʷ, and a bound on their error. Each is at least 1.
 */
const pairsOf = (x: Ball, n: number, w: number): readonly [Ball, bigint[], bigint] => {
  const y = mul(x, add(x, ofNumber(n - 1), w + 32), w + 32);
  const [lo, hi] = endsAt(y, -w);
  const pairs: bigint[] = [];
  for (let j = 1, places = BigInt(w); j < n / 2; j++) pairs.push(lo + (BigInt(j * (n - 1 - j)) << places));
  return [y, pairs, hi - lo];
};

/** x(x + 1)…(x + n − 1) for x > 0. Each pair adds a relative error below (δ + 1)·2⁻ʷ, and (1 + ε)^(n/2) < 1 + nε. */
const rising = (x: Ball, n: number, w: number): Ball => {
  if (n === 0) return ONE;
  const [[y, pairs, delta], places] = [pairsOf(x, n, w), BigInt(w)];
  const product = pairs.reduce((p, pair) => (p * pair) >> places, 1n << places);
  return mul(y, new Ball(product, ((product * (delta + 1n) * BigInt(n)) >> places) + 1n, -w), w);
};

/** 1/x + … + 1/(x + n − 1) for x > 0, which is 2x + n − 1 times the sum of 1/pair. Each of those errs by δ + 1 units. */
const harmonic = (x: Ball, n: number, w: number): Ball => {
  if (n === 0) return ZERO;
  const [[y, pairs, delta], one] = [pairsOf(x, n, w), 1n << BigInt(2 * w)];
  const sum = new Ball(
    pairs.reduce((s, pair) => s + one / pair, 0n),
    (delta + 1n) * BigInt(n),
    -w,
  );
  return mul(add(scale2(x, 1), ofNumber(n - 1), w), add(sum, div(ONE, y, w), w), w);
};

/** log Γ(z) = (z − ½)·log z − z + log √(2π) + E(0, z)/z */
const stirling = (z: Ball, w: number): Ball => {
  const main = sub(mul(sub(z, HALF, w), log(z, w), w), z, w);
  return add(main, add(logOfRootOfTwoPi(w), div(correction(0, z, w), z, w), w), w);
};

/** The logarithm l and the divisor d with Γ(x) = eˡ/d, for x > 0. The exponential needs the whole part of l as well. */
const parts = (x: Ball, w: number): readonly [Ball, Ball] => {
  const v = w + Math.min(Math.max(top(x), 6), 56);
  const n = stepsFrom(x, v);
  return [stirling(add(x, ofNumber(n), v), v), rising(x, n, w)];
};

const smallWhole = (x: Ball): number | undefined =>
  isPoint(x) && top(x) < 14 && approximate(x) <= MOST_FACTORIAL && isZero(difference(x, floor(x), 32))
    ? Number(shift(x.mantissa, x.exponent))
    : undefined;

/** Γ(x)·Γ(1 − x) = π/sin πx */
export const gamma = (x: Ball, w: number): Ball => {
  if (isNegative(x)) {
    const [l, d] = parts(difference(ONE, x, w), w);
    return div(mul(mul(pi(w), d, w), exp(neg(l), w), w), sinCosPi(x, w)[0], w);
  }
  const n = smallWhole(x);
  if (n !== undefined) return rounded(point(factorial(n - 1), 0), w);
  if (top(x) > 52) return WHOLE;
  const [l, d] = parts(x, w);
  return div(exp(l, w), d, w);
};

export const lgamma = (x: Ball, w: number): Ball => {
  if (isNegative(x)) {
    const [sine] = sinCosPi(x, w);
    return sub(log(div(pi(w), isNegative(sine) ? neg(sine) : sine, w), w), lgamma(difference(ONE, x, w), w), w);
  }
  if ((smallWhole(x) ?? 3) <= 2) return ZERO;
  const [l, d] = parts(x, w);
  return d === ONE ? l : sub(l, log(d, w), w);
};

/** ψ(z) = log z − 1/2z − E(1, z)/z², and ψ(1 − x) − ψ(x) = π·cot πx. */
export const digamma = (x: Ball, w: number): Ball => {
  if (isNegative(x)) {
    const [s, c] = sinCosPi(x, w);
    return sub(digamma(difference(ONE, x, w), w), div(mul(pi(w), c, w), s, w), w);
  }
  const n = stepsFrom(x, w);
  const z = add(x, ofNumber(n), w);
  const rest = div(add(HALF, div(correction(1, z, w), z, w), w), z, w);
  return sub(sub(log(z, w), rest, w), harmonic(x, n, w), w);
};

/**
 * ζ(s, z) = z⁻ˢ·(z/(s − 1) + ½ + s·E(s, z)/z). By comparison with the integral, the terms after z⁻ˢ sum to less than
 * z times it. For x < 0 with the fractional part f, the negative x + j are those from f − 1 down to x.
 */
export const zeta = (s: number, x: Ball, w: number): Ball => {
  if (isNegative(x)) {
    const n = floor(x);
    const [f, g] = [difference(x, n, w), difference(add(n, ONE, w + x.length), x, w)];
    const negative = sub(zeta(s, g, w), zeta(s, difference(ONE, x, w), w), w);
    return add(zeta(s, f, w), s % 2 === 0 ? negative : neg(negative), w);
  }
  const far = farEnough(s, w);
  for (let [z, sum] = [x, ZERO]; ; z = add(z, ONE, w)) {
    const term = powInteger(z, -s, w);
    if (approximate(z) >= far) {
      const ends = add(div(z, ofNumber(s - 1), w), HALF, w);
      return add(sum, mul(term, add(ends, div(mul(ofNumber(s), correction(s, z, w), w), z, w), w), w), w);
    }
    sum = add(sum, term, w);
    if (top(term) + Math.max(top(z), 0) < top(sum) - w) return widen(sum, mul(term, z, w), w);
  }
};
