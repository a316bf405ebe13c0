/** The functions of Bessel and Airy in binary64. Where they oscillate, the error is relative to the amplitude. */
import { root } from "../fraction/bigint.js";
import type { AiryFunction } from "../functions/kernel.js";
import { gamma, sinPi } from "./gamma.js";

const { PI, abs, cos, floor, max, sin, sqrt } = Math;

/** first·₀F₁(; ν + 1; z) */
const series = (nu: number, z: number, first: number = 1): number => {
  let sum = first;
  for (let k = 1, term = first; k < 1 - nu || abs(term) > 1e-18 * abs(sum); k++) sum += term *= z / (k * (k + nu));
  return sum;
};

/** (x/2)^ν/Γ(ν + 1), one factor at a time so that neither part overflows alone. */
const leading = (nu: number, x: number): number => {
  const mu = nu - Math.trunc(nu);
  let y = (x / 2) ** mu / gamma(mu + 1);
  for (let j = 1; j <= abs(nu); j++) y *= nu > 0 ? x / 2 / (mu + j) : (mu - j + 1) / (x / 2);
  return y;
};

/** The terms aₖ/xᵏ of Hankel's expansion, summed by k mod 4. */
const hankel = (nu: number, x: number): number[] => {
  const sums = [1, 0, 0, 0];
  for (let k = 1, term = 1; abs(term) > 1e-18; k++)
    sums[k % 4] += term *= (4 * nu * nu - (2 * k - 1) ** 2) / (8 * k * x);
  return sums;
};

const isFar = (nu: number, x: number): boolean => x > max(25, (nu * nu) / 2);

/** Miller's recurrence downward, scaled by (x/2)^μ/Γ(μ + 1) = J_μ + Σ (μ + 2k)·(μ + 1)ₖ₋₁/k!·J_(μ+2k). */
const miller = (nu: number, x: number): number => {
  const [n, mu] = [floor(nu), nu - floor(nu)];
  let [above, y, sum, found] = [0, 1, 0, 0];
  for (let j = Math.ceil(max(x, n) + 20 + 12 * Math.cbrt(x)); j >= Math.min(n, 0); j--) {
    const k = j / 2;
    if (j === n) found = y;
    if (j === 0) sum += y;
    else if (j > 0 && j % 2 === 0) sum = (mu + j) * y + (sum * (mu + k)) / (k + 1);
    [above, y] = [y, ((2 * (mu + j)) / x) * y - above];
    if (abs(y) > 2 ** 400) [above, y, sum, found] = [above, y, sum, found].map((a) => a * 2 ** -400);
  }
  return (found / sum) * leading(mu, x);
};

/** J_ν(x), or I_ν(x) if it is modified. It is NaN where it is not real. Far out, `rest` is added to x without rounding. */
export const bessel = (isModified: boolean, nu: number, x: number, rest: number = 0): number => {
  const isWhole = Number.isInteger(nu);
  if (isWhole && nu < 0) return (isModified ? 1 : (-1) ** nu) * bessel(isModified, -nu, x);
  if (x < 0) return isWhole ? (-1) ** nu * bessel(isModified, nu, -x) : NaN;
  if (x === 0) return nu === 0 ? 1 : nu > 0 ? 0 : NaN;
  if (!(x < Infinity)) return isModified ? x : 0 * Math.sign(x);
  if (isFar(nu, x)) {
    const [a, b, c, d] = hankel(nu, x);
    if (isModified)
      return Math.exp(rest) * Math.exp(x / 2) * ((a - b + c - d) / sqrt(2 * PI) / sqrt(x)) * Math.exp(x / 2);
    const [s, t] = [0.25, 0.75].map((turn) => sinPi(nu / 2 + turn - rest / PI));
    return (sqrt(2 / PI) / sqrt(x)) * ((a - c) * (cos(x) * t + sin(x) * s) - (b - d) * (sin(x) * t - cos(x) * s));
  }
  if (isModified || x * x < max(4, 2 * abs(nu))) return series(nu, ((isModified ? x : -x) * x) / 4, leading(nu, x));
  return miller(nu, x);
};

/** K_ν(x) = ∫₀^∞ exp(−x·cosh t)·cosh νt dt for x > 1/2, where the trapezoid rule converges geometrically. */
const besselK = (nu: number, x: number): number => {
  const h = Math.min(0.125, 0.5 / sqrt(x));
  let sum = 0.5;
  for (let t = h, term = 1; term > 1e-18; t += h)
    sum += term = Math.exp(-2 * x * Math.sinh(t / 2) ** 2) * Math.cosh(nu * t);
  return h * sum * Math.exp(-x);
};

/** Ai(0) and −Ai′(0). */
const [VALUE, SLOPE] = [0.3550280538878172, 0.2588194037928068];

/** Maclaurin's series near 0, and else the Bessel functions of order ±1/3 or ±2/3 at ⅔·|x|^(3/2). */
export const airy = ({ isBi, isSlope }: AiryFunction, x: number): number => {
  if (abs(x) <= 1) {
    const z = x ** 3 / 9;
    const f = VALUE * (isSlope ? series(2 / 3, z, (x * x) / 2) : series(-1 / 3, z));
    const g = SLOPE * (isSlope ? series(-2 / 3, z) : series(1 / 3, z, x));
    return isBi ? sqrt(3) * (f + g) : f - g;
  }
  if (x > 200) return isBi ? Infinity : 0;
  const t = abs(x);
  const [nu, zeta, factor] = [isSlope ? 2 / 3 : 1 / 3, (2 * t * sqrt(t)) / 3, (isSlope ? t : sqrt(t)) / sqrt(3)];
  // Past this, the last place of the phase is a whole turn.
  if (!(zeta < 2 ** 52)) return NaN;
  // What rounding took from ζ, by an exact root in units of 2⁻⁶⁴.
  const rest = Number(root((4n * BigInt(t * 2 ** 64) ** 3n) / (9n << 64n), 2) - BigInt(zeta * 2 ** 64)) / 2 ** 64;
  if (x > 0 && !isBi) return ((isSlope ? -factor : factor) / PI) * Math.exp(-rest) * besselK(nu, zeta);
  const [up, down] = [bessel(x > 0, nu, zeta, rest), bessel(x > 0, -nu, zeta, rest)];
  if (isBi) return factor * (x > 0 || isSlope ? down + up : down - up);
  return (factor / sqrt(3)) * (isSlope ? up - down : up + down);
};
