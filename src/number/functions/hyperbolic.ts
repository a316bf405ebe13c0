/** The hyperbolic functions and their inverses. */
import type { Algebra } from "../algebra.js";
import { isEnclosing } from "../enclosing.js";
import { type KernelFormula, minus, odd, plus } from "./kernel.js";
import {
  ANALYTIC_ON_THE_LINE,
  absolute,
  betweenEnds,
  everywhere,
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
import type { Formula, FunctionRecord, RangeRule } from "./record.js";

export const sinh: FunctionRecord = {
  value: { real: Math.sinh, complex: (c, z) => c.sinh(z), exact: [0, 0], rational: null },
  kernel: { at: (k, x) => k.scale2(k.sub(k.expm1(x), k.expm1(k.neg(x))), -1), passesRadius: false },
  domain: ANALYTIC_ON_THE_LINE,
  range: { shape: "increasing", bound: null, limits: [-Infinity, Infinity], saturation: 2000 },
  derivative: partnerSlope("cosh", (_K, _x, _y, z) => z),
  growth: { majorant: (K, v) => geometric(K, K.cosh(v), K.one), likeIdentity: true, likeExp: "both" },
  form: null,
  identities: { far: (K, x) => half(K, K.sub(K.exp(x), K.exp(K.neg(x)))) },
};

/** cosh is even, and rises from 1. */
const coshOver: RangeRule = (K, P, a) => {
  const y = betweenEnds(K, P, absolute(K, P, a));
  return K.isFinite(y) ? (K.intersect(y, K.hull(K.one, K.upper(y))) ?? y) : y;
};

export const cosh: FunctionRecord = {
  value: { real: Math.cosh, complex: (c, z) => c.cosh(z), exact: [0, 1], rational: null },
  kernel: { at: (k, x) => k.scale2(k.add(k.exp(x), k.exp(k.neg(x))), -1), passesRadius: false },
  domain: ANALYTIC_ON_THE_LINE,
  range: { shape: coshOver, bound: null, limits: [Infinity, Infinity], saturation: 2000 },
  derivative: partnerSlope("sinh", (_K, _x, _y, z) => z),
  growth: { majorant: (K, v) => geometric(K, K.cosh(v), K.one), likeIdentity: false, likeExp: "both" },
  form: null,
  identities: { far: (K, x) => half(K, K.add(K.exp(x), K.exp(K.neg(x)))) },
};

/** tanh x = −u/(2 + u) for u = e⁻²ˣ − 1. */
const tanhAt: KernelFormula = (k, x) => {
  const u = k.expm1(k.neg(k.scale2(x, 1)));
  return k.div(k.neg(u), plus(k, 2, u));
};

/**
 * tanh′ = 1/cosh². A ball for cosh holds 0 if it has overflowed or is very wide. The slope is then positive and falls
 * with |x|, so it is at most its value at the least |x|, which is 4u/(1 + u)² for u = exp(−2|x|).
 */
const slopeOfTanh: Formula = (K, x) => {
  const cosh = K.cosh(x);
  if (!isEnclosing(K) || !K.containsZero(cosh)) return K.powInteger(cosh, -2);
  const u = K.exp(K.scale2(K.neg(K.mignitude(x)), 1));
  return K.hull(K.zero, K.div(K.scale2(u, 2), square(K, K.add(K.one, u))));
};

export const tanh: FunctionRecord = {
  value: { real: Math.tanh, complex: (c, z) => c.tanh(z), exact: [0, 0], rational: null },
  kernel: { at: odd(tanhAt), passesRadius: false },
  domain: ANALYTIC_ON_THE_LINE,
  range: { shape: "increasing", bound: one, limits: [-1, 1], saturation: 2000 },
  derivative: slope((K, _x, y) => K.sub(one(K), square(K, y)), slopeOfTanh),
  growth: { majorant: null, likeIdentity: true, likeExp: null },
  form: null,
  identities: everywhere((K, x) => K.div(K.sinh(x), K.cosh(x))),
};

/** asinh x = log1p(x + x²/(1 + √(1 + x²))) */
const asinhAt: KernelFormula = (k, x) => {
  const square = k.mul(x, x);
  return k.log1p(k.add(x, k.div(square, plus(k, 1, k.sqrt(plus(k, 1, square))))));
};

/** log(x + √(x² ± 1)) = log x + log(1 + √(1 ± 1/x²)) */
const inverseFarOut = <A>(K: Algebra<A>, x: A, op: "add" | "sub"): A =>
  K.add(K.log(x), K.log1p(K.sqrt(K[op](one(K), K.powInteger(x, -2)))));

export const asinh: FunctionRecord = {
  value: { real: Math.asinh, complex: (c, z) => c.turned(c.asin, z), exact: [0, 0], rational: null },
  kernel: { at: odd(asinhAt), passesRadius: false },
  domain: ANALYTIC_ON_THE_LINE,
  range: { shape: "increasing", bound: null, limits: [-Infinity, Infinity], saturation: null },
  derivative: reciprocalSlope((K, x) => K.sqrt(K.add(one(K), square(K, x)))),
  growth: { majorant: null, likeIdentity: true, likeExp: null },
  form: null,
  identities: { far: (K, x, sign) => signed(K, sign, inverseFarOut(K, signed(K, sign, x), "add")) },
};

/** acosh(1 + t) = log1p(t + √(t(2 + t))) */
const acoshAt: KernelFormula = (k, x) => {
  const t = plus(k, -1, x);
  return k.log1p(k.add(t, k.sqrt(k.mul(t, plus(k, 2, t)))));
};

export const acosh: FunctionRecord = {
  value: { real: Math.acosh, complex: (c, z) => c.acosh(z), exact: [1, 0], rational: null },
  kernel: { at: acoshAt, passesRadius: false },
  domain: { edges: { lo: 1, hi: Infinity, open: false, exactLo: null }, singular: null },
  range: { shape: "increasing", bound: null, limits: [null, Infinity], saturation: null },
  // Two roots rather than √(x² − 1), which is on the wrong branch for complex x in the left half-plane.
  derivative: reciprocalSlope((K, x) => K.mul(K.sqrt(K.sub(x, one(K))), K.sqrt(K.add(x, one(K))))),
  growth: { majorant: null, likeIdentity: false, likeExp: null },
  form: null,
  identities: {
    near: (K, x) => K.mul(K.constant(2), K.asinh(K.sqrt(half(K, K.sub(x, one(K)))))),
    far: (K, x) => inverseFarOut(K, x, "sub"),
  },
};

export const atanh: FunctionRecord = {
  value: { real: Math.atanh, complex: (c, z) => c.atanh(z), exact: [0, 0], rational: null },
  kernel: { at: odd((k, x) => k.scale2(k.log1p(k.div(k.scale2(x, 1), minus(k, 1, x))), -1)), passesRadius: false },
  domain: { edges: { lo: -1, hi: 1, open: true, exactLo: null }, singular: null },
  range: { shape: "increasing", bound: null, limits: [null, null], saturation: null },
  derivative: reciprocalSlope(oneMinusSquare),
  growth: { majorant: null, likeIdentity: true, likeExp: null },
  form: null,
  identities: { near: (K, x) => half(K, K.sub(K.log1p(x), K.log1p(K.neg(x)))) },
};
