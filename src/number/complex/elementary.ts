/**
 * Principal branches, in forms that neither cancel nor overflow early. Every cut comes from that of `sqrt` or `log`, the
 * negative reals, which belong to the upper half-plane. The slopes in the records use the same roots, so a series
 * centred on a cut continues the value that is given here.
 */
import { CotensorError } from "../../common/error.js";
import { type Complex, ONE, add, div, isZero, modulus, mul, neg, of, scale, sub, times } from "./value.js";

const { abs, atan2, cos, sin } = Math;

type Fn = (z: Complex) => Complex;

/** −i·f(iz), which turns a hyperbolic function into its circular one, and back. */
const turned = (f: Fn, z: Complex): Complex => {
  const w = f(of(-z.im, z.re));
  return of(w.im, -w.re);
};

const polar = (r: number, angle: number): Complex => of(times(r, cos(angle)), times(r, sin(angle)));

const sqrt: Fn = (z) => {
  const size = Math.max(abs(z.re), abs(z.im));
  if (size === 0) return z;
  if (size > 1e300 && size < Infinity) return scale(sqrt(scale(z, 1 / 16)), 4);
  if (size < 1e-300) return scale(sqrt(scale(z, 2 ** 200)), 2 ** -100);
  const t = Math.sqrt((abs(z.re) + modulus(z)) / 2);
  return z.re >= 0 ? of(t, z.im / (2 * t)) : of(abs(z.im) / (2 * t), z.im < 0 ? -t : t);
};

const exp: Fn = (z) => polar(Math.exp(z.re), z.im);

/** eˣcos y − 1 = (eˣ − 1)cos y − 2sin²(y/2) */
const expm1: Fn = ({ re, im }) => of(Math.expm1(re) * cos(im) - 2 * sin(im / 2) ** 2, times(Math.exp(re), sin(im)));

const log: Fn = (z) => {
  if (isZero(z)) throw new CotensorError("domain", "the logarithm of 0 does not exist: this is a branch point.");
  const r = modulus(z);
  const [large, small] = [Math.max(abs(z.re), abs(z.im)), Math.min(abs(z.re), abs(z.im))];
  const re =
    r > 0.7 && r < 1.5
      ? Math.log1p((large - 1) * (large + 1) + small * small) / 2
      : Math.log(large) + Math.log1p((small / large) ** 2) / 2;
  return of(re, atan2(z.im, z.re));
};

const log1p: Fn = (z) =>
  modulus(z) < 0.5 ? of(Math.log1p(z.re * (2 + z.re) + z.im * z.im) / 2, atan2(z.im, 1 + z.re)) : log(add(ONE, z));

const sinh: Fn = ({ re, im }) => of(times(Math.sinh(re), cos(im)), times(Math.cosh(re), sin(im)));
const cosh: Fn = ({ re, im }) => of(times(Math.cosh(re), cos(im)), times(Math.sinh(re), sin(im)));

/** tanh z = (sinh x·cosh x + i·sin y·cos y)/(sinh²x + cos²y). Far out, sinh²x is e²ˣ/4 and the rest is lost. */
const tanh: Fn = ({ re, im }) => {
  if (abs(re) > 20) return of(Math.sign(re), 4 * sin(im) * cos(im) * Math.exp(-2 * abs(re)));
  const d = Math.sinh(re) ** 2 + cos(im) ** 2;
  return of((Math.sinh(re) * Math.cosh(re)) / d, (sin(im) * cos(im)) / d);
};

// The three inverses are Kahan's products of roots.
const asin: Fn = (z) => {
  const [s, t] = [sqrt(sub(ONE, z)), sqrt(add(ONE, z))];
  return of(atan2(z.re, s.re * t.re - s.im * t.im), Math.asinh(s.re * t.im - s.im * t.re));
};

const acos: Fn = (z) => {
  const [s, t] = [sqrt(sub(ONE, z)), sqrt(add(ONE, z))];
  return of(2 * atan2(s.re, t.re), Math.asinh(t.re * s.im - t.im * s.re));
};

const acosh: Fn = (z) => {
  const [s, t] = [sqrt(sub(z, ONE)), sqrt(add(z, ONE))];
  return of(Math.asinh(s.re * t.re + s.im * t.im), 2 * atan2(s.im, t.re));
};

/** (log(1 + z) − log(1 − z))/2, whose real part is ±log(1 + 4|x|/((1 − |x|)² + y²))/4. */
const atanh: Fn = (z) => {
  if (z.im === 0 && abs(z.re) === 1)
    throw new CotensorError("domain", "atan and atanh have no value at their branch points.");
  const near = Math.hypot(1 - abs(z.re), z.im);
  const re = near < 1e-100 ? (Math.LN2 - Math.log(near)) / 2 : Math.log1p(4 * (abs(z.re) / near / near)) / 4;
  return of(Math.sign(z.re) * re, (atan2(z.im, 1 + z.re) - atan2(0 - z.im, 1 - z.re)) / 2);
};

/** Maclaurin's series near the imaginary axis, where it cancels by e^(2x²) only. Laplace's continued fraction beyond. */
const erf: Fn = (z) => {
  if (z.re < 0) return neg(erf(neg(z)));
  const minusSquare = of((z.im - z.re) * (z.im + z.re), -2 * z.re * z.im);
  if (minusSquare.re < -750) return ONE;
  if (z.re < 1 && abs(z.im) < 7) {
    let [sum, term] = [z, z];
    for (let k = 1; modulus(term) > 1e-18 * modulus(sum) && k < 400; k++) {
      term = scale(mul(term, minusSquare), 1 / k);
      sum = add(sum, scale(term, 1 / (2 * k + 1)));
    }
    return scale(sum, 2 / Math.sqrt(Math.PI));
  }
  const rest = byFraction(z);
  return of(z.re === 0 ? 0 : 1 - rest.re, -rest.im);
};

/** 1 − erf z in the right half-plane, away from the origin. */
const byFraction: Fn = (z) => {
  let fraction = z;
  for (let k = modulus(z) < 7 ? 300 : 20; k > 0; k--) fraction = add(z, div(of(k / 2), fraction));
  return div(exp(of((z.im - z.re) * (z.im + z.re), -2 * z.re * z.im)), scale(fraction, Math.sqrt(Math.PI)));
};

const erfc: Fn = (z) => (z.re >= 1 ? byFraction(z) : sub(ONE, erf(z)));

const cbrt: Fn = (z) => polar(Math.cbrt(modulus(z)), atan2(z.im, z.re) / 3);

/** `erf` and `erfc` take no real argument. */
// prettier-ignore
export const ELEMENTARY = {
  of, isZero, modulus, polar, add, sub, mul, div, scale, turned,
  sqrt, cbrt, exp, expm1, log, log1p, sinh, cosh, tanh, asin, acos, acosh, atanh, erf, erfc,
};
