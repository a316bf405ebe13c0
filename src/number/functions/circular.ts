/** The circular functions and their inverses. */
import type { Algebra } from "../algebra.js";
import { type KernelFormula, minus, plus } from "./kernel.js";
import {
  ANALYTIC_ON_THE_LINE,
  geometric,
  half,
  one,
  oneMinusSquare,
  partnerSlope,
  reciprocalSlope,
  signed,
  slope,
  square,
} from "./parts.js";
import type { FunctionRecord, Identity, RangeRule } from "./record.js";

/**
 * The slope of sin or cos changes sign every π. So over at most π, a turn inside shows as strictly opposite slopes at
 * the ends. Over at most 2π, strictly opposite slopes mean exactly one turn.
 */
const wave =
  (cosine: boolean): RangeRule =>
  (K, P, a) => {
    const { zero, one } = K;
    if (!K.isFinite(a)) return K.hull(K.neg(one), one);
    const [lo, hi] = P.ends(a);
    const width = K.sub(hi, lo);
    const short = K.isKnownAtMost(width, K.pi());
    if (!short && !K.isKnownAtMost(width, K.scale2(K.pi(), 1))) return K.hull(K.neg(one), one);
    const [s, c] = P.sinCos(lo);
    if (lo === hi) return cosine ? c : s;
    const [t, d] = P.sinCos(hi);
    const values = cosine ? K.hull(c, d) : K.hull(s, t);
    const [first, last] = cosine ? [K.neg(s), K.neg(t)] : [c, d];
    if (short) {
      const top = K.isKnownAtMost(first, zero) || K.isKnownAtMost(zero, last) ? values : K.hull(values, one);
      return K.isKnownAtMost(zero, first) || K.isKnownAtMost(last, zero) ? top : K.hull(top, K.neg(one));
    }
    if (K.isKnownLess(zero, first) && K.isKnownLess(last, zero)) return K.hull(values, one);
    return K.hull(K.isKnownLess(first, zero) && K.isKnownLess(zero, last) ? values : one, K.neg(one));
  };

export const sin: FunctionRecord = {
  value: { real: Math.sin, complex: (c, z) => c.turned(c.sinh, z), exact: [0, 0], rational: null },
  kernel: { at: (k, x) => k.sinCos(x)[0], passesRadius: true },
  domain: ANALYTIC_ON_THE_LINE,
  range: { shape: wave(false), bound: one, limits: [null, null], saturation: null },
  derivative: partnerSlope("cos", (_K, _x, _y, z) => z),
  growth: { majorant: (K) => geometric(K, K.one, K.one), likeIdentity: true, likeExp: null },
  form: null,
  identities: { far: (K, x) => K.wave(x, true) },
};

export const cos: FunctionRecord = {
  value: { real: Math.cos, complex: (c, z) => c.cosh(c.of(-z.im, z.re)), exact: [0, 1], rational: null },
  kernel: { at: (k, x) => k.sinCos(x)[1], passesRadius: true },
  domain: ANALYTIC_ON_THE_LINE,
  range: { shape: wave(true), bound: one, limits: [null, null], saturation: null },
  derivative: partnerSlope("sin", (K, _x, _y, z) => K.neg(z)),
  growth: { majorant: (K) => geometric(K, K.one, K.one), likeIdentity: false, likeExp: null },
  form: null,
  identities: { far: (K, x) => K.wave(x, false) },
};

export const tan: FunctionRecord = {
  value: { real: Math.tan, complex: (c, z) => c.turned(c.tanh, z), exact: [0, 0], rational: null },
  kernel: { at: (k, x) => k.div(...k.sinCos(x)), passesRadius: false },
  domain: { edges: null, singular: { kind: "poles", numerator: (K, x) => K.sin(x), denominator: (K, x) => K.cos(x) } },
  range: { shape: "increasing", bound: null, limits: [null, null], saturation: null },
  derivative: slope(
    (K, _x, y) => K.add(one(K), square(K, y)),
    (K, x) => K.powInteger(K.cos(x), -2),
  ),
  growth: { majorant: null, likeIdentity: true, likeExp: null },
  form: null,
  identities: null,
};

/** asin x = 2·atan(x/(1 + √(1 − x²))) */
const asinAt: KernelFormula = (k, x) =>
  k.scale2(k.atan(k.div(x, plus(k, 1, k.sqrt(k.mul(minus(k, 1, x), plus(k, 1, x)))))), 1);

/** acos x = π/2 − asin x = 2·atan √((1 − x)/(1 + x)) */
const acosAt: KernelFormula = (k, x) =>
  k.isNegative(x)
    ? k.sub(k.scale2(k.pi(), -1), asinAt(k, x))
    : k.scale2(k.atan(k.sqrt(k.div(minus(k, 1, x), plus(k, 1, x)))), 1);

const quarterTurn = <A>(K: Algebra<A>, sign: number): A => K.mul(K.constant(sign / 2), K.pi());

/** acos x = 2·asin √((1 − x)/2) = π − acos(−x) */
const acosNearEdge: Identity = (K, x, sign) => {
  const angle = K.mul(K.constant(2), K.asin(K.sqrt(half(K, K.sub(one(K), signed(K, sign, x))))));
  return sign > 0 ? angle : K.sub(K.pi(), angle);
};

export const asin: FunctionRecord = {
  value: { real: Math.asin, complex: (c, z) => c.asin(z), exact: [0, 0], rational: null },
  kernel: { at: asinAt, passesRadius: false },
  domain: { edges: { lo: -1, hi: 1, open: false, exactLo: null }, singular: null },
  range: { shape: "increasing", bound: null, limits: [null, null], saturation: null },
  derivative: reciprocalSlope((K, x) => K.sqrt(oneMinusSquare(K, x))),
  growth: { majorant: null, likeIdentity: true, likeExp: null },
  form: null,
  identities: { near: (K, x) => K.sub(quarterTurn(K, 1), K.acos(x)) },
};

export const acos: FunctionRecord = {
  value: { real: Math.acos, complex: (c, z) => c.acos(z), exact: [1, 0], rational: null },
  kernel: { at: acosAt, passesRadius: false },
  domain: { edges: { lo: -1, hi: 1, open: false, exactLo: null }, singular: null },
  range: { shape: "decreasing", bound: null, limits: [null, null], saturation: null },
  derivative: reciprocalSlope((K, x) => K.neg(K.sqrt(oneMinusSquare(K, x)))),
  growth: { majorant: null, likeIdentity: false, likeExp: null },
  form: null,
  identities: { near: acosNearEdge },
};

export const atan: FunctionRecord = {
  value: { real: Math.atan, complex: (c, z) => c.turned(c.atanh, z), exact: [0, 0], rational: null },
  kernel: { at: (k, x) => k.atan(x), passesRadius: true },
  domain: ANALYTIC_ON_THE_LINE,
  range: {
    shape: "increasing",
    bound: (K) => K.mul(K.pi(), K.constant(0.5)),
    limits: [-Math.PI / 2, Math.PI / 2],
    saturation: Number.MAX_VALUE,
  },
  derivative: reciprocalSlope((K, x) => K.add(one(K), square(K, x))),
  growth: { majorant: null, likeIdentity: true, likeExp: null },
  form: null,
  identities: { far: (K, x, sign) => K.sub(quarterTurn(K, sign), K.atan(K.powInteger(x, -1))) },
};
