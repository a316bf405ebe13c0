/** sinc x = sin(x)/x, and 1 at 0. */
import type { Domain } from "../domain.js";
import { isEnclosing } from "../enclosing.js";
import { ANALYTIC_ON_THE_LINE, absolute, betweenEnds, geometric, one } from "./parts.js";
import type { FunctionRecord, RangeRule } from "./record.js";

/**
 * The Taylor coefficients of sinc at any point, 0 included. They have no finite differential equation there.
 *
 * x·sinc x = sin x gives c·sₖ + sₖ₋₁ = tₖ for the coefficients sₖ of sinc and tₖ of sin at c. Upward this divides by c
 * and is stable while k ≤ |c|; downward it multiplies by c and is stable above.
 */
const coefficients = <A>(K: Domain<A>, c: A): ((k: number) => A) => {
  const [sin, cos] = [K.sin(c), K.cos(c)];
  const cycle = [sin, cos, K.neg(sin), K.neg(cos)];
  const inverseFactorials = [K.one];
  const inverseFactorial = (k: number): A => {
    for (let j = inverseFactorials.length; j <= k; j++)
      inverseFactorials.push(K.div(inverseFactorials[j - 1], K.constant(j)));
    return inverseFactorials[k];
  };
  const t = (k: number): A => K.mul(cycle[k % 4], inverseFactorial(k));
  const size = K.size?.(c) ?? 0;
  const nearZero = isEnclosing(K) ? K.containsZero(c) : size < 1;
  const upward = [K.sinc(c)];

  /** sinc⁽ᵐ⁾(x) = ∫₀¹ uᵐ cos(xu + mπ/2) du, so |sₘ| ≤ 1/(m + 1)! on the reals. Other domains start from 0. */
  const start = (m: number): A => (isEnclosing(K) ? K.widen(K.zero, inverseFactorial(m + 1)) : K.zero);

  return (k) => {
    if (k === 0) return upward[0];
    if (k <= size && !nearZero) {
      for (let j = upward.length; j <= k; j++) upward.push(K.div(K.sub(t(j), upward[j - 1]), c));
      return upward[k];
    }
    // On a wide enclosure of 0 no recurrence does better than the bound itself.
    if (k < size) return start(k);
    // Each step down shrinks the error of the start by |c|/m. This only chooses m; any m is sound.
    let m = k + 1;
    for (let gained = 0; size > 0 && gained < (K.bits ?? 0) + 8; m++) gained += Math.log2((m + 1) / size);
    let s = start(m);
    for (; m > k; m--) s = K.sub(t(m), K.mul(c, s));
    return s;
  };
};

/**
 * sinc is even. On x > 0 it turns at the xₖ = kπ + atan xₖ ∈ (kπ, kπ + π/2) for k ≥ 1, where it is
 * (−1)ᵏ/√(1 + xₖ²). These shrink, so only the first two in the set count. With lo/π known to 1/4, five k cover them.
 */
const sincOver: RangeRule = (K, P, a) => {
  const x = absolute(K, P, a);
  const [lo, hi] = P.ends(x);
  if (lo === hi && K.isFinite(x)) return P.value(lo);
  if (K.isKnownLess(x, K.constant(4))) return betweenEnds(K, P, x);
  if (!K.isFinite(lo)) return K.widen(K.zero, K.one);
  const periods = K.div(lo, K.pi());
  if (!K.isKnownLess(K.radius(periods), K.constant(0.125)) || !K.isKnownLess(periods, K.constant(1e14)))
    return K.div(K.sin(x), K.isFinite(x) ? x : lo);
  let range = K.hull(P.value(lo), K.isFinite(hi) ? P.value(hi) : K.zero);
  const first = Math.max(Math.floor(K.toNumber(periods)) - 1, 1);
  for (let k = first; k < first + 5; k++) {
    const base = K.mul(K.constant(k), K.pi());
    let turn = K.hull(base, K.add(base, K.constant(2)));
    // Each step keeps xₖ and gains over four bits.
    for (let step = 0; step < Math.min(K.bits / 4, 40) && K.intersect(turn, x) !== undefined; step++)
      turn = K.add(base, K.atan(turn));
    if (K.intersect(turn, x) === undefined) continue;
    // The slope vanishes at xₖ and |sinc″| ≤ 1/3, so the value there is within r² of that at the midpoint.
    const near = K.widen(P.value(K.midpoint(turn)), K.powInteger(K.radius(turn), 2));
    const closed = K.div(K.constant(k % 2 === 0 ? 1 : -1), K.sqrt(K.add(K.one, K.powInteger(turn, 2))));
    range = K.hull(range, K.intersect(near, closed) ?? near);
  }
  return range;
};

export const sinc: FunctionRecord = {
  value: {
    real: (x) => (x === 0 ? 1 : Math.sin(x) / x),
    complex: (c, z) => (c.isZero(z) ? c.of(1) : c.div(c.turned(c.sinh, z), z)),
    exact: [0, 1],
    rational: null,
  },
  kernel: { at: (k, x) => k.div(k.sinCos(x)[0], x), passesRadius: false },
  domain: ANALYTIC_ON_THE_LINE,
  range: { shape: sincOver, bound: one, limits: [0, 0], saturation: null },
  // sinc x = ∫₀¹ cos(ux) du, so its n-th derivative is at most 1/(n + 1) in size.
  derivative: {
    kind: "taylor",
    coefficients,
    slope: (K, x, y) => K.div(K.sub(K.cos(x), y), x),
    integrand: (K, u, x) => K.cos(K.mul(u, x)),
    steepest: 0.5,
  },
  growth: { majorant: (K) => geometric(K, K.one, K.one), likeIdentity: false, likeExp: null },
  form: null,
  identities: { far: (K, x) => K.div(K.sin(x), x) },
};
