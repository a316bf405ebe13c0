/**
 * Γ, log|Γ| and ψ = Γ′/Γ. They solve no algebraic differential equation, so the Taylor coefficients of ψ come from Hurwitz's
 * ζ(s, x) = Σ (x + j)⁻ˢ, whose derivative is −s·ζ(s + 1, x).
 */
import type { Algebra } from "../algebra.js";
import type { Domain, TaylorRule } from "../domain.js";
import type { Enclosing } from "../enclosing.js";
import * as Q from "../fraction.js";
import { Fraction } from "../fraction.js";
import { factorial } from "../fraction/bigint.js";
import * as R from "../real/gamma.js";
import { applySpecial, unlisted } from "./apply.js";
import { stirling } from "./asymptotic.js";
import { NO_GROWTH, betweenEnds, half, one, partnerSlope } from "./parts.js";
import type { AtPoints, Formula, FunctionRecord, RangeRule, TaylorCoefficients, Unlisted } from "./record.js";

/** The factorial of this has half a million bits. */
const MOST_FACTORIAL = 40_000n;

const reflected = (reflection: Formula): FunctionRecord["domain"] => {
  return { edges: null, singular: { kind: "reflected", reflection } };
};
const mirror: Formula = (K, x) => K.sub(one(K), x);
const sinPi: Formula = (K, x) => K.sin(K.mul(K.pi(), x));

/**
 * For a convex function with this slope on a set without a pole: nothing if it is monotone there. Otherwise a point m
 * near its minimum, and a bound on how far it falls below its value at m. The tangent at m lies below the function, and
 * the minimum lies between l and h.
 */
const turnOf = <A>(
  K: Enclosing<A>,
  [lo, hi]: readonly [A, A],
  slope: (x: A) => A,
  steps: number,
): [A, A] | undefined => {
  if (lo === hi || K.isKnownAtMost(K.zero, slope(lo)) || K.isKnownAtMost(slope(hi), K.zero)) return undefined;
  for (let [l, h, k] = [lo, hi, 0]; ; k++) {
    const m = K.midpoint(K.hull(l, h));
    const s = slope(m);
    if (k === steps || K.containsZero(s)) return [m, K.mul(K.magnitude(s), K.sub(h, l))];
    [l, h] = K.isKnownLess(s, K.zero) ? [m, h] : [l, m];
  }
};

/** The positive zero of ψ lies between these. */
const TURN = [1.4616321449683, 1.4616321449684];

/** log|Γ| is convex between poles, since ψ rises. `lowered` turns a fall of the logarithm into one of the function. */
const byLogarithm =
  (lowered: <A>(K: Enclosing<A>, y: A, fall: A) => A): RangeRule =>
  <A>(K: Enclosing<A>, P: AtPoints<A>, a: A) => {
    const values = betweenEnds(K, P, a);
    const near = K.isKnownLess(K.zero, a) ? K.intersect(a, K.hull(K.constant(TURN[0]), K.constant(TURN[1]))) : a;
    const turn = near === undefined ? undefined : turnOf(K, P.ends(near), (x) => P.roughly(digamma, x), 8);
    // Where the set only reaches into that short interval, it is monotone there too, and so all over.
    return turn === undefined ? values : K.hull(values, lowered(K, P.value(turn[0]), turn[1]));
  };

export const gamma: FunctionRecord = {
  value: {
    real: R.gamma,
    complex: (c, z) => (z.im === 0 ? c.of(R.gamma(z.re)) : c.exp(c.lgamma(z))),
    exact: [1, 1],
    rational: (x) =>
      Q.isInteger(x) && x.numerator > 0n && x.numerator <= MOST_FACTORIAL
        ? Fraction.of(factorial(Number(x.numerator) - 1))
        : undefined,
  },
  kernel: { at: (k, x) => k.special((s) => s.gamma(x)), passesRadius: "positive" },
  domain: reflected((K, x) => K.div(K.div(K.pi(), applySpecial(K, "gamma", mirror(K, x))), sinPi(K, x))),
  range: {
    shape: byLogarithm((K, y, fall) => K.mul(y, K.exp(K.neg(fall)))),
    bound: null,
    limits: [null, Infinity],
    saturation: null,
  },
  derivative: partnerSlope("digamma", (K, _x, y, z) => K.mul(y, z)),
  growth: NO_GROWTH,
  form: null,
  identities: { far: (K, x) => K.exp(applySpecial(K, "lgamma", x)) },
};

/** log|Γ(x)| on the real line. In `Complex` it is the principal branch of log Γ, which has that real part. */
export const lgamma: FunctionRecord = {
  value: {
    real: R.lgamma,
    complex: (c, z) => (z.im === 0 ? c.of(R.lgamma(z.re), Math.PI * Math.min(Math.floor(z.re), 0)) : c.lgamma(z)),
    exact: [1, 0],
    rational: (x) => (Q.isInteger(x) && x.numerator === 2n ? Q.ZERO : undefined),
  },
  kernel: { at: (k, x) => k.special((s) => s.lgamma(x)), passesRadius: "positive" },
  domain: reflected((K, x) =>
    K.sub(K.sub(K.log(K.pi()), K.log(K.abs(sinPi(K, x)))), applySpecial(K, "lgamma", mirror(K, x))),
  ),
  range: {
    shape: byLogarithm((K, y, fall) => K.sub(y, fall)),
    bound: null,
    limits: [null, Infinity],
    saturation: null,
  },
  derivative: partnerSlope("digamma", (_K, _x, _y, z) => z),
  growth: NO_GROWTH,
  form: null,
  identities: {
    far: (K, x) => {
      const main = K.sub(K.mul(K.sub(x, K.constant(0.5)), K.log(x)), x);
      return K.add(K.add(main, half(K, K.log(K.add(K.pi(), K.pi())))), stirling(K, 0, x));
    },
  },
};

/** The Taylor coefficients (−1)ᵏ·C(s + k − 1, k)·ζ(s + k, c) of ζ(s, ·). With s = 1 they are those of −ψ. */
const tower = (s: number): TaylorCoefficients => {
  const coefficients: TaylorRule =
    <A>(K: Domain<A>, c: A) =>
    (k: number): A => {
      if (s + k === 1) return applySpecial(K, "digamma", c);
      const multiple = factorial(s + k - 1, k + 1) / factorial(s - 1);
      return K.mul(K.constant((k % 2 === 0) === s > 1 ? multiple : -multiple), applySpecial(K, zeta(s + k), c));
    };
  const slope: Formula = (K, x) => K.mul(K.constant(s === 1 ? 1 : -s), applySpecial(K, zeta(s + 1), x));
  return {
    kind: "taylor",
    coefficients: Object.assign(coefficients, { isFinite: true }),
    slope,
    integrand: null,
    steepest: null,
  };
};

export const digamma: FunctionRecord = {
  value: {
    real: R.digamma,
    complex: (c, z) => (z.im === 0 ? c.of(R.digamma(z.re)) : c.digamma(z)),
    exact: null,
    rational: null,
  },
  kernel: { at: (k, x) => k.special((s) => s.digamma(x)), passesRadius: "positive" },
  domain: reflected((K, x) =>
    K.sub(applySpecial(K, "digamma", mirror(K, x)), K.div(K.mul(K.pi(), K.cos(K.mul(K.pi(), x))), sinPi(K, x))),
  ),
  range: { shape: "increasing", bound: null, limits: [null, Infinity], saturation: null },
  derivative: tower(1),
  growth: NO_GROWTH,
  form: null,
  identities: { far: (K, x) => K.sub(K.sub(K.log(x), K.div(K.constant(0.5), x)), stirling(K, 1, x)) },
};

/**
 * Σ (x + j)⁻ˢ over all whole j, which is π·cot πx for s = 1. With c = cot πx it is πˢ·Pₛ(c), where P₁ = c and
 * Pₛ₊₁ = (1 + c²)·Pₛ′/s.
 */
const overAllPoles = <A>(K: Algebra<A>, s: number, x: A): A => {
  let p = [0n, 1n];
  for (let n = 1; n < s; n++) {
    const slope = (i: number): bigint => BigInt(i + 1) * (p[i + 1] ?? 0n);
    p = Array.from({ length: p.length + 1 }, (_, i) => slope(i) + slope(i - 2));
  }
  const c = K.div(K.cos(K.mul(K.pi(), x)), sinPi(K, x));
  const coefficients = p.map((n) => K.constant(Fraction.of(n, factorial(s - 1))));
  return K.mul(
    K.powInteger(K.pi(), s),
    coefficients.reduceRight((sum, a) => K.add(K.mul(sum, c), a)),
  );
};

/** ζ(s, ·) falls for x > 0, and between all poles if s is odd. If s is even, it is convex and positive. */
const zetaOver =
  (s: number): RangeRule =>
  (K, P, a) => {
    const values = betweenEnds(K, P, a);
    if (s % 2 === 1 || K.isKnownLess(K.zero, a)) return values;
    const next = zeta(s + 1).record();
    const turn = turnOf(K, P.ends(a), (x) => K.mul(K.constant(-s), P.roughly(next, x)), 2);
    if (turn === undefined) return values;
    const least = K.sub(P.value(turn[0]), turn[1]);
    return K.hull(values, K.isKnownLess(K.zero, least) ? least : K.zero);
  };

/** Hurwitz's ζ(s, x) for a whole s ≥ 2. The derivative n of ψ is (−1)ⁿ⁺¹·n!·ζ(n + 1, x). */
export const zeta = (s: number): Unlisted =>
  unlisted(
    `derivative ${s - 1} of digamma`,
    (x) => `zeta(${s}, ${x})`,
    () => ({
      value: {
        real: (x) => R.zeta(s, x),
        complex: (c, z) => (z.im === 0 ? c.of(R.zeta(s, z.re)) : c.zeta(s, z)),
        exact: null,
        rational: null,
      },
      kernel: { at: (k, x) => k.special((special) => special.zeta(s, x)), passesRadius: false },
      domain: reflected((K, x) =>
        K[s % 2 === 0 ? "sub" : "add"](overAllPoles(K, s, x), applySpecial(K, zeta(s), mirror(K, x))),
      ),
      range: { shape: zetaOver(s), bound: null, limits: [null, 0], saturation: null },
      derivative: tower(s),
      growth: NO_GROWTH,
      form: null,
      identities: {
        far: (K, x) => {
          const main = K.div(K.add(K.div(x, K.constant(s - 1)), K.constant(0.5)), K.powInteger(x, s));
          return K.add(main, K.div(stirling(K, s, x), K.constant(factorial(s - 1))));
        },
      },
    }),
  );
