/**
 * One polynomial for a function that is known piece by piece. The candidate interpolates the pieces, and needs no
 * proof. It is then expanded on each piece and compared with the model there, which gives the bound.
 */
import { type Span, halvesOf, radiusOf, relativeTo } from "../../box/span.js";
import type { Tick } from "../../common/budget.js";
import { type Enclosing, larger, log2Largest } from "../../number/enclosing.js";
import * as Q from "../../number/fraction.js";
import * as C from "../../polynomial/chebyshev.js";
import { fixedPoint, fractionToFixed, ofFixed, toFixed } from "../../polynomial/chebyshev/fixed-point.js";
import { restrict } from "../../polynomial/chebyshev/restriction.js";
import { interpolateFast } from "../../polynomial/chebyshev/transform.js";
import { type Uniform, degreeWithin, exactly, negated, normOf, sum } from "../../polynomial/remainder.js";
import type { Part } from "./piecewise.js";

/** The most coefficients of a candidate. The cost of comparing it with the pieces is quadratic in them. */
export const MOST_ASSEMBLED = 16384;

export const errorOf = <A>(K: Enclosing<A>, parts: readonly Part<A>[]): A =>
  parts.reduce((most, { model }) => larger(K, most, model.remainder), K.zero);

/** At least |f − q| on `ends`, which the parts of f tile by repeated halving. */
const distance = <A>(K: Enclosing<A>, q: Uniform<A>, parts: readonly Part<A>[], ends: Span, tick: Tick): A => {
  tick();
  if (parts.length === 1) return normOf(K, sum(K, q, negated(K, parts[0].model)));
  const halves = halvesOf(ends);
  const cut = parts.findIndex((part) => Q.compare(part.ends[0], halves[1][0]) === 0);
  const [left, right] = [parts.slice(0, cut), parts.slice(cut)].map((side, k) =>
    distance(K, restrict(K, q, relativeTo(ends, halves[k]), tick), side, halves[k], tick),
  );
  return larger(K, left, right);
};

/** Bits that the fixed point of a candidate carries past the working precision. */
const SPARE_BITS = 32;

/** size ↦ roughly the polynomial that agrees with the parts at that many nodes. */
const interpolants = <A>(
  K: Enclosing<A>,
  parts: readonly Part<A>[],
  domain: Span,
  tick: Tick,
): ((size: number) => A[]) => {
  const bits = K.bits + SPARE_BITS;
  const [fixed, one] = [fixedPoint(bits), 1n << BigInt(bits)];
  const top = Math.max(...parts.map(({ model }) => log2Largest(K, model.coefficients)));
  const unit = (top === -Infinity ? 0 : Math.ceil(top)) - bits;
  const frames = parts.map(({ ends, model }) => {
    const [lo, hi] = relativeTo(domain, ends);
    const c = model.coefficients.map((x) => toFixed(K, x, unit));
    return { lo: fractionToFixed(lo, -bits), radius: radiusOf([lo, hi]), c };
  });
  const valueAt = (t: bigint): bigint => {
    tick();
    const { lo, radius, c } = frames.findLast((frame) => frame.lo <= t) ?? frames[0];
    const tau = ((t - lo) * radius.denominator) / radius.numerator - one;
    return C.clenshaw(fixed, c, tau < one ? tau : one);
  };
  return (size) => interpolateFast(size, bits, valueAt).map((m) => K.midpoint(ofFixed(K, m, unit)));
};

/**
 * The function on the whole domain. The degree doubles, up to `most`, until the last coefficients fall below what
 * `allowed` asks of a candidate, or below the error of the parts.
 */
export const assemble = <A>(
  K: Enclosing<A>,
  parts: readonly Part<A>[],
  allowed: (candidate: readonly A[]) => A,
  most: number,
  tick: Tick,
): Uniform<A> => {
  if (parts.length === 1) return parts[0].model;
  const domain: Span = [parts[0].ends[0], parts[parts.length - 1].ends[1]];
  const error = errorOf(K, parts);
  const interpolant = interpolants(K, parts, domain, tick);
  for (let size = 32, before = Infinity; ; size *= 2) {
    const p = interpolant(size);
    const noise = K.scale2(K.one, Math.max(Math.ceil(log2Largest(K, p)), -1e9) - K.bits + Math.log2(size) - 2);
    const target = larger(K, larger(K, allowed(p), noise), K.scale2(error, -6));
    const tail = C.norm(K, p.slice(size - size / 8));
    const hasStalled = K.log2Size(tail) > before - 3 && K.isKnownAtMost(tail, K.scale2(error, 2));
    before = K.log2Size(tail);
    if (!K.isKnownAtMost(tail, target) && !hasStalled && size < Math.min(most, MOST_ASSEMBLED)) continue;
    const coefficients = p.slice(0, degreeWithin(K, p, target) + 1);
    return { coefficients, remainder: distance(K, exactly(K, coefficients), parts, domain, tick) };
  }
};
