/** The principal branch of Lambert's W at a point above −1/e, other than 0. */
import { lambertw as inBinary64 } from "../../real/lambert.js";
import { add, div, mul, sqrt, sub, widen } from "../arithmetic.js";
import { exp } from "../elementary.js";
import { isKnownAtMost, isKnownLess, magnitude, midpoint } from "../order.js";
import { type Ball, ONE, WHOLE, ZERO, approximate, between, neg, ofNumber, scale2, top } from "../value.js";

/** A guess, which no bound rests on. Near the branch point W is −1 + √(2(1 + e·x)), and far out it is log x − log W. */
const guessAt = (x: Ball, w: number): Ball | undefined => {
  if (top(x) < -60) return x;
  if (top(x) > 1000) {
    const l = Math.log(approximate(x, -top(x))) + top(x) * Math.LN2;
    return ofNumber(l - Math.log(l - Math.log(l)));
  }
  if (approximate(x) > -0.3678794) return ofNumber(inBinary64(approximate(x)));
  const gap = add(ONE, mul(exp(ONE, w), x, w), w);
  return isKnownLess(ZERO, gap) ? midpoint(sub(sqrt(scale2(gap, 1), w), ONE, w)) : undefined;
};

const MOST_STEPS = 40;
/** Every value at a negative number, for when the bits do not tell it from the branch point. */
const NEAR_BRANCH = between(-1n, 0n, 0);

/**
 * With a guess g and u = x·e⁻ᵍ, W = g + d solves φ(d) = g + d − u·e⁻ᵈ = 0. Newton's method needs only the exponentials of
 * tiny numbers. Let v = u·e⁻ᵈ. Within ρ ≤ 1/2 of d, the slope φ′ lies in S = 1 + v ± 2ρ|v|. If S > 0 and |φ(d)/S| ≤ ρ, a
 * root lies in d − φ(d)/S. There 1 + W = φ′ > 0, so it is on the principal branch.
 */
export const lambertw = (x: Ball, w: number): Ball => {
  const g = guessAt(x, w);
  if (g === undefined) return NEAR_BRANCH;
  const u = mul(x, exp(neg(g), w), w);
  for (let [d, k] = [ZERO, 0]; k < MOST_STEPS; k++) {
    const [y, v] = [add(g, d, w), d === ZERO ? u : mul(u, exp(neg(d), w), w)];
    const [value, slope] = [sub(y, v, w), add(ONE, v, w)];
    if (!isKnownLess(ZERO, slope)) break;
    const step = div(value, slope, w);
    const isLast = step.noise + 2 >= step.length || 2 * top(step) + Math.max(-top(slope), 0) < top(y) - w;
    if (isLast) {
      const rho = scale2(magnitude(step), 1);
      const slopes = widen(slope, mul(scale2(rho, 1), v, w), w);
      if (top(rho) > -1 || !isKnownLess(ZERO, slopes)) break;
      const move = div(value, slopes, w);
      if (isKnownAtMost(magnitude(move), rho)) return sub(y, move, w);
    }
    d = midpoint(sub(d, step, w));
  }
  return x.mantissa < 0n ? NEAR_BRANCH : WHOLE;
};
