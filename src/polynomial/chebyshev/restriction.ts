/** A Chebyshev polynomial on a part of its interval, expanded in the Chebyshev basis of that part. */
import type { Tick } from "../../common/budget.js";
import { type Enclosing, log2Largest } from "../../number/enclosing.js";
import * as Q from "../../number/fraction.js";
import type { Fraction } from "../../number/fraction.js";
import { log2Of } from "../../number/fraction/binary64.js";
import { type Uniform, centred, chopped } from "../remainder.js";
import { ofFixed, toFixed } from "./fixed-point.js";
import { recurOnHalf } from "./halving.js";
import { Resampling, resampledFrom } from "./resampling.js";

const HALVES = [
  [Q.neg(Q.ONE), Q.ZERO],
  [Q.ZERO, Q.ONE],
];
const LONG = 256;

/**
 * τ ↦ f(u) for the affine u(τ) that takes [−1, 1] to [lo, hi] ⊆ [−1, 1], in O(n²) operations on integers. A very long
 * f is resampled instead.
 *
 * It is Clenshaw's recurrence bₖ = cₖ + 2u·bₖ₊₁ − bₖ₊₂ on polynomials in τ, with f(u) = c₀ + u·b₁ − b₂. Enclosures would
 * grow exponentially along it, so it runs in fixed point. An error δₖ(τ) made in bₖ acts as a change of cₖ, and so moves
 * the result by δₖ(τ)·Tₖ(u), which is at most ‖δₖ‖₁ since |u| ≤ 1. Each of the n steps moves cₖ by less than two
 * units, and at most n quotients by less than one. That bounds the uniform error only, not the ℓ¹ one.
 */
export const restrict = <A>(
  K: Enclosing<A>,
  f: Uniform<A>,
  [lo, hi]: readonly Fraction[],
  tick: Tick = () => undefined,
): Uniform<A> => {
  const n = f.coefficients.length;
  const top = log2Largest(K, f.coefficients);
  if (n < 2 || top === -Infinity || (Q.compare(lo, Q.neg(Q.ONE)) === 0 && Q.compare(hi, Q.ONE) === 0)) return f;
  // Halving is far quicker than the general case, and shortens the polynomial.
  const around = HALVES.find(([a, b]) => Q.compare(a, lo) <= 0 && Q.compare(hi, b) <= 0);
  if (n > resampledFrom(K.bits) * (around === undefined ? 1 : 4) && log2Of(Q.sub(hi, lo)) > -30)
    return new Resampling(K, f, tick).on([lo, hi]);
  if (n > LONG && around !== undefined && Q.compare(Q.sub(hi, lo), Q.ONE) < 0) {
    const inHalf = [lo, hi].map((x) => Q.sub(Q.add(x, x), Q.add(around[0], around[1])));
    return restrict(K, restrict(K, f, around, tick), inHalf, tick);
  }
  const unit = Math.floor(top - K.bits - 2 * Math.log2(n) - 8);
  const [middle, radii] = centred(K, f.coefficients);
  const c = middle.map((x) => toFixed(K, x, unit));
  // 2u = (2·slope·τ + offset)/common, and 2τ·Tⱼ = Tⱼ₊₁ + T|ⱼ₋₁|.
  const [half, sum] = [Q.div(Q.sub(hi, lo), Q.add(Q.ONE, Q.ONE)), Q.add(lo, hi)];
  const [slope, offset] = [half.numerator * sum.denominator, sum.numerator * half.denominator];
  const common = half.denominator * sum.denominator;
  const isHalf = slope === 1n && common === 2n && offset * offset === 4n;

  const zeros = (): bigint[] => new Array<bigint>(n + 1).fill(0n);
  let [next, later] = isHalf ? recurOnHalf(c, offset > 0n ? 1 : -1, tick) : [zeros(), zeros()];
  for (let k = isHalf ? 0 : n - 1; k >= 0; k--) {
    tick();
    const divisor = k === 0 ? 2n * common : common;
    for (let j = 0; j < n - k; j++) {
      const sides = j === 0 ? next[1] : j === 1 ? 2n * next[0] + next[2] : next[j - 1] + next[j + 1];
      later[j] = (slope * sides + offset * next[j]) / divisor - later[j];
    }
    later[0] += c[k];
    [next, later] = [later, next];
  }
  const scaled = (m: bigint): A => ofFixed(K, m, unit);
  const rounding = scaled(BigInt(n) * BigInt(n + 2));
  const remainder = K.add(K.add(f.remainder, radii), rounding);
  return chopped(K, { coefficients: next.slice(0, n).map(scaled), remainder }, top - K.bits - 4);
};
