/** Complex numbers in binary64. Zero has no sign, so a point on a cut has one value however it was computed. */
import { CotensorError } from "../../common/error.js";

export class Complex {
  declare readonly re: number;
  declare readonly im: number;

  /** @internal */
  constructor(re: number, im: number) {
    this.re = re + 0;
    this.im = im + 0;
  }

  /** Text that reads back as a formula, such as `1 - 2i`. */
  toString(): string {
    return showComplex(String(this.re), String(this.im));
  }
}

export const showComplex = (re: string, im: string): string => {
  const term = `${im.replace(/^(-?)1$/, "$1")}i`;
  return im === "0" ? re : re === "0" ? term : `${re} ${term.startsWith("-") ? `- ${term.slice(1)}` : `+ ${term}`}`;
};

export const of = (re: number, im: number = 0): Complex => new Complex(re, im);

export const ONE = of(1);

export const isZero = (a: Complex): boolean => a.re === 0 && a.im === 0;
export const isFinite = (a: Complex): boolean => Number.isFinite(a.re) && Number.isFinite(a.im);
export const modulus = (a: Complex): number => Math.hypot(a.re, a.im);

/** xy, where zero wins over an overflow. */
export const times = (x: number, y: number): number => (x === 0 || y === 0 ? 0 : x * y);

export const add = (a: Complex, b: Complex): Complex => of(a.re + b.re, a.im + b.im);
export const sub = (a: Complex, b: Complex): Complex => of(a.re - b.re, a.im - b.im);
export const neg = (a: Complex): Complex => of(-a.re, -a.im);
export const mul = (a: Complex, b: Complex): Complex => of(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
export const scale = (a: Complex, x: number): Complex => of(times(a.re, x), times(a.im, x));

/** Smith's method divides by the larger part first, so that no square overflows. */
export const div = (a: Complex, b: Complex): Complex => {
  if (isZero(b)) throw new CotensorError("domain", "division by zero.");
  if (b.im === 0) return of(a.re / b.re, a.im / b.re);
  if (modulus(b) === Infinity && isFinite(a)) return isFinite(b) ? div(scale(a, 0.25), scale(b, 0.25)) : of(0);
  if (Math.abs(b.re) < Math.abs(b.im)) return div(of(a.im, -a.re), of(b.im, -b.re));
  const ratio = b.im / b.re;
  const d = b.re + b.im * ratio;
  if (Math.abs(d) === Infinity && isFinite(b)) return div(scale(a, 0.25), scale(b, 0.25));
  return of((a.re + a.im * ratio) / d, (a.im - a.re * ratio) / d);
};

export const dot = (a: readonly Complex[], b: readonly Complex[]): Complex => {
  let re = 0,
    im = 0;
  for (let i = 0; i < a.length; i++) {
    re += a[i].re * b[i].re - a[i].im * b[i].im;
    im += a[i].re * b[i].im + a[i].im * b[i].re;
  }
  return of(re, im);
};
