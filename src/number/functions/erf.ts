/** The error function and its complement. */
import * as Q from "../fraction.js";
import { odd } from "./kernel.js";
import { ANALYTIC_ON_THE_LINE, one, signed, slope, square } from "./parts.js";
import type { AsymptoticAlgebra, Formula, FunctionRecord } from "./record.js";

/** erf x = 2x/√π · e^(−x²) · Σ (2x²)ᵏ/(2k + 1)!!, whose terms are positive. Past 6 it rounds to ±1. */
const real = (x: number): number => {
  if (Math.abs(x) > 6) return Math.sign(x);
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-17 * sum; k++) sum += term *= (2 * x * x) / (2 * k + 1);
  return Math.max(-1, Math.min(1, ((2 * x) / Math.sqrt(Math.PI)) * Math.exp(-x * x) * sum));
};

/** erfc x = e^(−x²)/(x√π) · Σ (−1)ᵏ(2k − 1)!!/(2x²)ᵏ, which is enveloping for x > 0 (DLMF 7.12.1). */
export const erfcFarOut = <A>(K: AsymptoticAlgebra<A>, x: A): A => {
  const sum = K.series(
    (k, before) => Q.mul(before[k - 1] ?? Q.ONE, Q.Fraction.of(BigInt(k ? 1 - 2 * k : 2), 2n)),
    K.powInteger(x, -2),
    0,
  );
  return K.div(K.mul(K.exp(K.neg(square(K, x))), sum), K.mul(x, K.sqrt(K.pi())));
};

const slopeOfErf: Formula = (K, x) => K.mul(K.div(K.constant(2), K.sqrt(K.pi())), K.exp(K.neg(square(K, x))));

export const erf: FunctionRecord = {
  value: { real, complex: (c, z) => (z.im === 0 ? c.of(real(z.re)) : c.erf(z)), exact: [0, 0], rational: null },
  kernel: { at: odd((k, x) => k.erf(x)), passesRadius: false },
  domain: ANALYTIC_ON_THE_LINE,
  range: { shape: "increasing", bound: one, limits: [-1, 1], saturation: 2000 },
  derivative: slope(slopeOfErf, null),
  growth: {
    // erf(v + h) = erf v + (2/√π)·∫₀ʰ exp(−(v + s)²) ds is majorised by 1 + 2h·exp(2|v|h + h²).
    majorant: (K, v) => ({ size: K.one, linear: K.constant(2), rate: K.scale2(K.abs(v), 1), square: K.one }),
    likeIdentity: true,
    likeExp: null,
  },
  form: null,
  identities: { far: (K, x, sign) => signed(K, sign, K.sub(one(K), erfcFarOut(K, signed(K, sign, x)))) },
};

/** Laplace's continued fraction from 1 on. The square of the leading bits of x is exact, which the exponential needs. */
const complement = (x: number): number => {
  if (!(x >= 1)) return 1 - real(x);
  if (x > 28) return 0;
  let fraction = x;
  for (let k = Math.ceil(16 + 220 / (x * x)); k > 0; k--) fraction = x + k / 2 / fraction;
  const lead = Math.fround(x);
  return (Math.exp((lead - x) * (lead + x)) / (fraction * Math.sqrt(Math.PI))) * Math.exp(-lead * lead);
};

export const erfc: FunctionRecord = {
  value: {
    real: complement,
    complex: (c, z) => (z.im === 0 ? c.of(complement(z.re)) : c.erfc(z)),
    exact: [0, 1],
    rational: null,
  },
  kernel: { at: (k, x) => k.special((s) => s.erfc(x)), passesRadius: "positive" },
  domain: ANALYTIC_ON_THE_LINE,
  range: { shape: "decreasing", bound: (K) => K.constant(2), limits: [2, 0], saturation: 30 },
  derivative: slope((K, x) => K.neg(slopeOfErf(K, x)), null),
  growth: {
    // As for erf, with a value below 2.
    majorant: (K, v) => ({ size: K.constant(2), linear: K.constant(2), rate: K.scale2(K.abs(v), 1), square: K.one }),
    likeIdentity: false,
    likeExp: null,
  },
  form: null,
  identities: { far: (K, x, sign) => (sign > 0 ? erfcFarOut(K, x) : K.sub(K.constant(2), erfcFarOut(K, K.neg(x)))) },
};
