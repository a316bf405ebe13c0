/** The principal branches of log Γ, its derivatives and Lambert's W, off the real line. */
import { BERNOULLI, FAR } from "../real/gamma.js";
import { BRANCH_SERIES, aboveBranch } from "../real/lambert.js";
import { ELEMENTARY } from "./elementary.js";
import { type Complex, ONE, add, div, modulus, mul, neg, of, scale, sub } from "./value.js";

const { exp, expm1, log, log1p, sqrt, tanh, turned } = ELEMENTARY;
const { PI } = Math;

const plus = (z: Complex, x: number): Complex => of(z.re + x, z.im);
const conjugate = (z: Complex): Complex => of(z.re, -z.im);
const power = (z: Complex, n: number): Complex => exp(scale(log(z), n));

/** Σ B₂ₖ/(2k)!·(s + 1)₂ₖ₋₂/z²ᵏ⁻² over k ≥ 1. */
const correction = (s: number, z: Complex): Complex => {
  const step = div(div(ONE, z), z);
  const horner = (sum: Complex, b: number, k: number): Complex =>
    plus(scale(mul(sum, step), (s + 2 * k + 1) * (s + 2 * k + 2)), b);
  return BERNOULLI.reduceRight(horner, of(0));
};

/** The first z + n of size `far` or more, and the sum of f over the z + j before it. z lies in the right half-plane. */
const shifted = (z: Complex, far: number, f: (w: Complex) => Complex): readonly [Complex, Complex] => {
  let [n, sum] = [0, of(0)];
  for (; modulus(plus(z, n)) < far; n++) sum = add(sum, f(plus(z, n)));
  return [plus(z, n), sum];
};

/** Left of the imaginary axis and above the real one, log sin πz = log(i/2) − iπz + log(1 − e^(2πiz)) is continuous. */
export const lgamma = (z: Complex): Complex => {
  if (z.im < 0) return conjugate(lgamma(conjugate(z)));
  if (z.re < 0) {
    const rest = log(neg(expm1(of(-2 * PI * z.im, 2 * PI * (z.re - Math.round(z.re))))));
    return sub(sub(of(Math.log(2 * PI) - PI * z.im, PI * (z.re - 0.5)), rest), lgamma(sub(ONE, z)));
  }
  const [w, sum] = shifted(z, FAR, log);
  const main = plus(sub(mul(plus(w, -0.5), log(w)), w), Math.log(2 * PI) / 2);
  return sub(add(main, div(correction(0, w), w)), sum);
};

export const digamma = (z: Complex): Complex => {
  if (z.re < 0) return sub(digamma(sub(ONE, z)), div(of(PI), turned(tanh, scale(plus(z, -Math.round(z.re)), PI))));
  const [w, sum] = shifted(z, FAR, (v) => div(ONE, v));
  return sub(sub(log(w), div(plus(div(correction(1, w), w), 0.5), w)), sum);
};

/** Σ (z + j)⁻ˢ over j ≥ 0, for a whole s ≥ 2. */
export const zeta = (s: number, z: Complex): Complex => {
  if (z.re < 0) {
    const f = plus(z, -Math.floor(z.re));
    return add(zeta(s, f), scale(sub(zeta(s, sub(ONE, f)), zeta(s, sub(ONE, z))), (-1) ** s));
  }
  const [w, sum] = shifted(z, FAR + 2 * s, (v) => power(v, -s));
  return add(sum, mul(power(w, -s), plus(add(scale(w, 1 / (s - 1)), scale(div(correction(s, w), w), s)), 0.5)));
};

/** Halley's method on w − z·e⁻ʷ, from the series at the branch point, at 0 or at infinity. */
export const lambertw = (z: Complex): Complex => {
  const q = sqrt(of(2 * aboveBranch(z.re), 2 * Math.E * z.im));
  const series = (terms: readonly number[]): Complex => terms.reduceRight((sum, c) => plus(mul(sum, q), c), of(0));
  if (modulus(q) < 0.03) return series(BRANCH_SERIES);
  const isSmall = z.re > -0.2 - 0.4 * Math.abs(z.im) && modulus(z) < 3;
  let w = modulus(q) < 1.3 ? series(BRANCH_SERIES.slice(0, 4)) : isSmall ? log1p(z) : sub(log(z), log(log(z)));
  for (let k = 0; k < 12; k++) {
    const v = mul(z, exp(neg(w)));
    const [f, slope] = [sub(w, v), plus(v, 1)];
    w = sub(w, div(f, add(slope, scale(div(mul(f, v), slope), 0.5))));
  }
  return w;
};
