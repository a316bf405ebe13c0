/** The principal branch of Lambert's W, which solves W·e^W = x from −1/e on. */
import { BRANCH_POINT, lambertw as real } from "../real/lambert.js";
import { NO_GROWTH, one, reciprocalSlope } from "./parts.js";
import * as Q from "../fraction.js";
import { Fraction } from "../fraction.js";
import type { FunctionRecord, Sequence } from "./record.js";

/**
 * W = Σ μₖpᵏ with p = √(2(ex + 1)). So v = W + 1 solves (p²/2 − 1)·v·v′ = p·(v − 1), whose term in pᵏ gives that of v² in
 * pᵏ⁺¹, and with it μₖ.
 */
const atBranchPoint: Sequence = (k, mu) => {
  if (k < 2) return Fraction.of(k === 0 ? -1n : 1n);
  const products = (n: number, from: number): Fraction =>
    mu.reduce((sum, c, j) => (j >= from && n - j >= from ? Q.add(sum, Q.mul(c, mu[n - j])) : sum), Q.ZERO);
  const earlier = Q.mul(Fraction.of(BigInt(k - 1), 4n), products(k - 1, 1));
  const own = Q.div(Q.sub(earlier, mu[k - 1]), Fraction.of(BigInt(k + 1)));
  return Q.sub(own, Q.div(products(k + 1, 2), Fraction.of(2n)));
};

export const lambertw: FunctionRecord = {
  value: {
    real,
    complex: (c, z) => (z.im === 0 && z.re >= BRANCH_POINT ? c.of(real(z.re)) : c.lambertw(z)),
    exact: [0, 0],
    rational: null,
  },
  kernel: { at: (k, x) => k.special((s) => s.lambertw(x)), passesRadius: "positive" },
  domain: {
    edges: { lo: BRANCH_POINT, hi: Infinity, open: false, exactLo: (K) => K.neg(K.exp(K.constant(-1))) },
    singular: null,
  },
  range: { shape: "increasing", bound: null, limits: [null, Infinity], saturation: null },
  derivative: reciprocalSlope((K, _x, y) => K.mul(K.exp(y), K.add(one(K), y))),
  growth: NO_GROWTH,
  form: null,
  identities: {
    near: (K, x) =>
      K.series(atBranchPoint, K.sqrt(K.mul(K.constant(2), K.add(K.mul(K.exp(one(K)), x), one(K)))), Infinity),
  },
};
