/** Γ, log|Γ|, ψ and Hurwitz's ζ in binary64, by the formula of Euler and Maclaurin. At a pole none is finite. */

const { PI, abs, exp, expm1, floor, log, log1p, round } = Math;

/** B₂ₖ/(2k)! from k = 1 on. */
// prettier-ignore
export const BERNOULLI = [
  1 / 12, -1 / 720, 1 / 30240, -1 / 1209600, 1 / 47900160, -691 / 1307674368000, 1 / 74724249600, -3617 / 1.067062284288e16,
];

/** From here on those terms reach the last place. */
export const FAR = 12;

/** Σ B₂ₖ/(2k)!·(s + 1)₂ₖ₋₂/z²ᵏ⁻²·weight(k) over k ≥ 1. */
const correction = (s: number, z: number, weight: (k: number) => number = () => 1): number =>
  BERNOULLI.reduceRight((sum, b, k) => b * weight(k + 1) + (sum * (s + 2 * k + 1) * (s + 2 * k + 2)) / z / z, 0);

/** sin πx, which is exactly 0 at a whole x. */
export const sinPi = (x: number): number => (round(x) % 2 === 0 ? 1 : -1) * Math.sin(PI * (x - round(x)));

/** Γ(x) for x ≥ FAR, as two factors that overflow later than it does. */
const factors = (x: number): readonly [number, number] => {
  const root = x ** ((x - 0.5) / 2);
  return [root, root * exp(-x) * Math.sqrt(2 * PI) * exp(correction(0, x) / x)];
};

export const gamma = (x: number): number => {
  if (x <= 0 && x === floor(x)) return NaN;
  if (x > 172) return Infinity;
  if (x < -200) return 0;
  if (x < -FAR) return factors(-x).reduce((y, factor) => y / factor, -PI / (x * sinPi(x)));
  let product = 1;
  if (x === floor(x) && x < 24) {
    for (let j = 2; j < x; j++) product *= j;
    return product;
  }
  let n = 0;
  for (; x + n < FAR; n++) product *= x + n;
  const z = x + n;
  const [a, b] = factors(z);
  // The last factor makes good the rounding of x + n.
  return ((a * b) / product) * (1 + (x - (z - n)) * log(z));
};

/** log Γ(n + e) for n = 1 or 2, where it vanishes. Every term of log Γ(FAR + e) − log Γ(FAR) has the factor e. */
const nearZero = (n: number, e: number): number => {
  const ratio = log1p(e / FAR);
  let sum = (FAR - 0.5) * ratio + e * (log(FAR + e) - 1) + correction(0, FAR, (k) => expm1((1 - 2 * k) * ratio)) / FAR;
  for (let j = n; j < FAR; j++) sum -= log1p(e / j);
  return sum;
};

export const lgamma = (x: number): number => {
  if (x < -FAR) return log(PI / abs(x * sinPi(x))) - lgamma(-x);
  if (x >= FAR) return (x - 0.5) * (log(x) - 1) + (log(2 * PI) - 1) / 2 + correction(0, x) / x;
  if (abs(x) < 0.5) return nearZero(1, x) - log(abs(x));
  return x > 0 && x < 2.5 ? nearZero(round(x), x - round(x)) : log(abs(gamma(x)));
};

export const digamma = (x: number): number => {
  if (x < 0) return digamma(1 - x) - PI / Math.tan(PI * (x - round(x)));
  let [n, sum] = [0, 0];
  for (; x + n < FAR; n++) sum += 1 / (x + n);
  const z = x + n;
  return log(z) - (0.5 + correction(1, z) / z) / z - sum;
};

/** Σ (x + j)⁻ˢ over j ≥ 0, for a whole s ≥ 2. */
export const zeta = (s: number, x: number): number => {
  if (x === floor(x) && x <= 0) return NaN;
  if (x < 0) return zeta(s, x - floor(x)) + (-1) ** s * (zeta(s, Math.ceil(x) - x) - zeta(s, 1 - x));
  let [n, sum] = [0, 0];
  for (; x + n < FAR + 2 * s; n++) {
    const term = (x + n) ** -s;
    if (term <= 1e-18 * sum) return sum;
    sum += term;
  }
  const z = x + n;
  return sum + z ** (1 - s) * (1 / (s - 1) + (0.5 + (s * correction(s, z)) / z) / z);
};
