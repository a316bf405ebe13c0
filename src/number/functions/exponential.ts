/** The exponentials and the logarithms. */
import type { Algebra } from "../algebra.js";
import * as Q from "../fraction.js";
import { exactLog } from "../fraction/root.js";
import { type KernelFormula, plus } from "./kernel.js";
import { ANALYTIC_ON_THE_LINE, everywhere, geometric, one, reciprocalSlope, slope } from "./parts.js";
import type { FunctionRecord } from "./record.js";

const logOf = <A>(K: Algebra<A>, base: number): A => K.log(K.constant(base));

export const exp: FunctionRecord = {
  value: { real: Math.exp, complex: (c, z) => c.exp(z), exact: [0, 1], rational: null },
  kernel: { at: (k, x) => k.exp(x), passesRadius: true },
  domain: ANALYTIC_ON_THE_LINE,
  range: { shape: "increasing", bound: null, limits: [0, Infinity], saturation: 746 },
  derivative: slope((_K, _x, y) => y, null),
  growth: { majorant: (K, v) => geometric(K, K.exp(v), K.one), likeIdentity: false, likeExp: "right" },
  form: { kind: "exponential", base: "e" },
  identities: null,
};

/** 2ˣ = 2ⁿ·exp((x − n)·log 2) for any whole n. */
const exp2At: KernelFormula = (k, x) => {
  const near = Math.round(k.approximate(x));
  const n = Number.isSafeInteger(near) ? near : 0;
  return k.scale2(k.exp(k.mul(plus(k, -n, x), k.ln2())), n);
};

export const exp2: FunctionRecord = {
  value: {
    real: (x) => 2 ** x,
    complex: (c, z) => c.polar(2 ** z.re, z.im * Math.LN2),
    exact: [0, 1],
    rational: (x) => (Q.isInteger(x) ? Q.power(Q.Fraction.of(2n), x.numerator) : undefined),
  },
  kernel: { at: exp2At, passesRadius: false },
  domain: ANALYTIC_ON_THE_LINE,
  range: { shape: "increasing", bound: null, limits: [0, Infinity], saturation: 2000 },
  derivative: slope((K, _x, y) => K.mul(logOf(K, 2), y), null),
  growth: { majorant: (K, v) => geometric(K, K.exp2(v), logOf(K, 2)), likeIdentity: false, likeExp: null },
  form: { kind: "exponential", base: 2 },
  identities: null,
};

export const expm1: FunctionRecord = {
  value: { real: Math.expm1, complex: (c, z) => c.expm1(z), exact: [0, 0], rational: null },
  kernel: { at: (k, x) => k.expm1(x), passesRadius: false },
  domain: ANALYTIC_ON_THE_LINE,
  range: { shape: "increasing", bound: null, limits: [-1, Infinity], saturation: 2000 },
  derivative: slope(
    (K, _x, y) => K.add(y, one(K)),
    (K, x) => K.exp(x),
  ),
  growth: { majorant: (K, v) => geometric(K, K.add(K.exp(v), K.one), K.one), likeIdentity: true, likeExp: "right" },
  form: null,
  identities: { far: (K, x) => K.sub(K.exp(x), one(K)) },
};

export const log: FunctionRecord = {
  value: { real: Math.log, complex: (c, z) => c.log(z), exact: [1, 0], rational: null },
  kernel: { at: (k, x) => k.log(x), passesRadius: true },
  domain: { edges: { lo: 0, hi: Infinity, open: true, exactLo: null }, singular: null },
  range: { shape: "increasing", bound: null, limits: [null, Infinity], saturation: null },
  derivative: reciprocalSlope((_K, x) => x),
  growth: { majorant: null, likeIdentity: false, likeExp: null },
  form: { kind: "logarithm", base: "e" },
  identities: null,
};

/** log x/log base has the domain, the shape and the growth of log. `factor` is 1/log base. */
const logarithm = (base: 2 | 10, real: (x: number) => number, factor: number, at: KernelFormula): FunctionRecord => ({
  ...log,
  value: {
    real,
    complex: (c, z) => (z.im === 0 && z.re > 0 ? c.of(real(z.re)) : c.scale(c.log(z), factor)),
    exact: [1, 0],
    rational: (x) => exactLog(x, base),
  },
  kernel: { at, passesRadius: true },
  derivative: reciprocalSlope((K, x) => K.mul(logOf(K, base), x)),
  form: { kind: "logarithm", base },
});

export const log2: FunctionRecord = logarithm(2, Math.log2, Math.LOG2E, (k, x) => k.div(k.log(x), k.ln2()));
export const log10: FunctionRecord = logarithm(10, Math.log10, Math.LOG10E, (k, x) => k.div(k.log(x), k.ln10()));

export const log1p: FunctionRecord = {
  value: { real: Math.log1p, complex: (c, z) => c.log1p(z), exact: [0, 0], rational: null },
  kernel: { at: (k, x) => k.log1p(x), passesRadius: false },
  domain: { edges: { lo: -1, hi: Infinity, open: true, exactLo: null }, singular: null },
  range: { shape: "increasing", bound: null, limits: [null, Infinity], saturation: null },
  derivative: reciprocalSlope((K, x) => K.add(one(K), x)),
  // The extremes of log1p(x)/x come from log1p(1/2) > 0.4 and log1p(−1/2) > −0.7.
  growth: { majorant: null, likeIdentity: true, likeExp: null },
  form: null,
  identities: everywhere((K, x) => K.log(K.add(one(K), x))),
};
