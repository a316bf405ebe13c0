/** The error function. */
import * as Q from "../fraction.js";
import { odd } from "./kernel.js";
import { ANALYTIC_ON_THE_LINE, one, signed, slope, square } from "./parts.js";
import type { AsymptoticAlgebra, FunctionRecord } from "./record.js";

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

export const erf: FunctionRecord = {
  value: { real, complex: (c, z) => (z.im === 0 ? c.of(real(z.re)) : c.erf(z)), exact: [0, 0], rational: null },
  kernel: { at: odd((k, x) => k.erf(x)), passesRadius: false },
  domain: ANALYTIC_ON_THE_LINE,
  range: { shape: "increasing", bound: one, limits: [-1, 1], saturation: 2000 },
  derivative: slope((K, x) => K.mul(K.div(K.constant(2), K.sqrt(K.pi())), K.exp(K.neg(square(K, x)))), null),
  growth: {
    // erf(v + h) = erf v + (2/√π)·∫₀ʰ exp(−(v + s)²) ds is majorised by 1 + 2h·exp(2|v|h + h²).
    majorant: (K, v) => ({ size: K.one, linear: K.constant(2), rate: K.scale2(K.abs(v), 1), square: K.one }),
    likeIdentity: true,
    likeExp: null,
  },
  form: null,
  identities: { far: (K, x, sign) => signed(K, sign, K.sub(one(K), erfcFarOut(K, signed(K, sign, x)))) },
};
