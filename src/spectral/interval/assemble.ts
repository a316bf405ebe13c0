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
import { Resampling, resampledFrom } from "../../polynomial/chebyshev/resampling.js";
import { restrict } from "../../polynomial/chebyshev/restriction.js";
import { interpolateFast } from "../../polynomial/chebyshev/transform.js";
import { type Uniform, degreeWithin, exactly, negated, normOf, sum } from "../../polynomial/remainder.js";
import type { Part } from "./piecewise.js";

/** The most coefficients of a candidate, and the most of one that shows no sign of converging soon. */
export const MOST_ASSEMBLED = 65536;
const MOST_UNPROMISING = 16384;

export const errorOf = <A>(K: Enclosing<A>, parts: readonly Part<A>[]): A =>
  parts.reduce((most, { model }) => larger(K, most, model.remainder), K.zero);

/** The larger of the distances on the two halves of `ends`. */
const overHalves = <A>(
  K: Enclosing<A>,
  parts: readonly Part<A>[],
  ends: Span,
  distanceOn: (parts: readonly Part<A>[], half: Span) => A,
): A => {
  const halves = halvesOf(ends);
  const cut = parts.findIndex((part) => Q.compare(part.ends[0], halves[1][0]) === 0);
  return larger(K, distanceOn(parts.slice(0, cut), halves[0]), distanceOn(parts.slice(cut), halves[1]));
};

/** At least |f − q| on `ends`, which the parts of f tile by repeated halving. It costs the square of the degree of q. */
const distance = <A>(K: Enclosing<A>, q: Uniform<A>, parts: readonly Part<A>[], ends: Span, tick: Tick): A => {
  tick();
  if (parts.length === 1) return normOf(K, sum(K, q, negated(K, parts[0].model)));
  return overHalves(K, parts, ends, (side, half) =>
    distance(K, restrict(K, q, relativeTo(ends, half), tick), side, half, tick),
  );
};

/** A long candidate is first resampled on intervals where it takes at most this many nodes, or eight for each bit. */
const MOST_NODES = 1024;

/** The same in time about linear in the degree. */
const distanceOfLong = <A>(K: Enclosing<A>, q: Uniform<A>, parts: readonly Part<A>[], domain: Span, tick: Tick): A => {
  const resampling = new Resampling(K, q, tick);
  const distanceOn = (side: readonly Part<A>[], ends: Span): A => {
    const part = relativeTo(domain, ends);
    const isShort = resampling.nodesOn(part).count <= Math.max(MOST_NODES, 8 * K.bits);
    return isShort || side.length === 1
      ? distance(K, resampling.on(part), side, ends, tick)
      : overHalves(K, side, ends, distanceOn);
  };
  return overHalves(K, parts, domain, distanceOn);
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
    let [first, last] = [0, frames.length - 1];
    while (first < last) {
      const k = (first + last + 1) >> 1;
      [first, last] = frames[k].lo <= t ? [k, last] : [first, k - 1];
    }
    const { lo, radius, c } = frames[first];
    const tau = ((t - lo) * radius.denominator) / radius.numerator - one;
    return C.clenshaw(fixed, c, tau < one ? tau : one);
  };
  return (size) => interpolateFast(size, bits, valueAt).map((m) => K.midpoint(ofFixed(K, m, unit)));
};

/**
 * The norm that the last eighth of a candidate's coefficients may have. No longer candidate follows one that `isLast`.
 */
export type Allowance<A> = (candidate: readonly A[], isLast: boolean) => A;

/**
 * The function on the whole domain. The degree doubles, up to `most`, until the last coefficients fall below what
 * `allowed` asks of a candidate, or below the error of the parts.
 */
export const assemble = <A>(
  K: Enclosing<A>,
  parts: readonly Part<A>[],
  allowed: Allowance<A>,
  most: number,
  tick: Tick,
): Uniform<A> => {
  if (parts.length === 1) return parts[0].model;
  const domain: Span = [parts[0].ends[0], parts[parts.length - 1].ends[1]];
  const error = errorOf(K, parts);
  const interpolant = interpolants(K, parts, domain, tick);
  const ofParts = parts.reduce((count, { model }) => count + model.coefficients.length, 0);
  for (let size = 32, before = Infinity; ; size *= 2) {
    const p = interpolant(size);
    const noise = K.scale2(K.one, Math.max(Math.ceil(log2Largest(K, p)), -1e9) - K.bits + Math.log2(size) - 2);
    const tail = C.norm(K, p.slice(size - size / 8));
    // The coefficients of an oscillation fall only past its frequency, which the parts show. Those of a kink fall slowly for ever.
    const isPromising = size < ofParts || K.log2Size(tail) < before - 8;
    const isLast = size >= Math.min(most, isPromising ? MOST_ASSEMBLED : MOST_UNPROMISING);
    const target = larger(K, larger(K, allowed(p, isLast), noise), K.scale2(error, -6));
    const hasStalled = K.log2Size(tail) > before - 3 && K.isKnownAtMost(tail, K.scale2(error, 2));
    before = K.log2Size(tail);
    if (!K.isKnownAtMost(tail, target) && !hasStalled && !isLast) continue;
    const coefficients = p.slice(0, degreeWithin(K, p, target) + 1);
    const compare = coefficients.length > resampledFrom(K.bits) ? distanceOfLong : distance;
    return { coefficients, remainder: compare(K, exactly(K, coefficients), parts, domain, tick) };
  }
};
