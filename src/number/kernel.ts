/** Every elementary function at a point, from a few. No formula cancels, so each keeps its relative accuracy. */
import type { FunctionName } from "./algebra.js";

/** Arithmetic and the basic functions on narrow enclosures, under the inclusion contract. */
export interface Kernel<A> {
  readonly of: (x: number) => A;
  /** Chooses among identities. No bound rests on it. */
  readonly approximate: (a: A) => number;
  /** Exact for a point. */
  readonly isNegative: (a: A) => boolean;
  readonly neg: (a: A) => A;
  readonly scale2: (a: A, n: number) => A;
  readonly add: (a: A, b: A) => A;
  readonly sub: (a: A, b: A) => A;
  readonly mul: (a: A, b: A) => A;
  readonly div: (a: A, b: A) => A;
  readonly powInteger: (a: A, n: number) => A;
  readonly pi: () => A;
  readonly ln2: () => A;
  readonly ln10: () => A;
  readonly exp: (a: A) => A;
  readonly expm1: (a: A) => A;
  readonly log: (a: A) => A;
  readonly log1p: (a: A) => A;
  readonly sinCos: (a: A) => readonly [A, A];
  readonly atan: (a: A) => A;
  // These take no negative argument.
  readonly sqrt: (a: A) => A;
  readonly cbrt: (a: A) => A;
  readonly erf: (a: A) => A;
}

type Formula = <A>(k: Kernel<A>, x: A) => A;

const odd =
  (f: Formula): Formula =>
  (k, x) =>
    k.isNegative(x) ? k.neg(f(k, k.neg(x))) : f(k, x);

const plus = <A>(k: Kernel<A>, n: number, x: A): A => k.add(k.of(n), x);
const minus = <A>(k: Kernel<A>, n: number, x: A): A => k.sub(k.of(n), x);

/** asin x = 2·atan(x/(1 + √(1 − x²))) */
const asin: Formula = (k, x) => k.scale2(k.atan(k.div(x, plus(k, 1, k.sqrt(k.mul(minus(k, 1, x), plus(k, 1, x)))))), 1);

/** f(x) for a point x in the domain of f, other than the one where the table gives its exact value. */
export const AT_POINT: { readonly [Name in FunctionName]: Formula } = {
  sqrt: (k, x) => k.sqrt(x),
  cbrt: odd((k, x) => k.cbrt(x)),
  exp: (k, x) => k.exp(x),
  exp2: (k, x) => {
    const near = Math.round(k.approximate(x));
    const n = Number.isSafeInteger(near) ? near : 0;
    return k.scale2(k.exp(k.mul(plus(k, -n, x), k.ln2())), n);
  },
  expm1: (k, x) => k.expm1(x),
  log: (k, x) => k.log(x),
  log2: (k, x) => k.div(k.log(x), k.ln2()),
  log10: (k, x) => k.div(k.log(x), k.ln10()),
  log1p: (k, x) => k.log1p(x),
  sin: (k, x) => k.sinCos(x)[0],
  cos: (k, x) => k.sinCos(x)[1],
  tan: (k, x) => k.div(...k.sinCos(x)),
  asin,
  acos: (k, x) =>
    k.isNegative(x)
      ? k.sub(k.scale2(k.pi(), -1), asin(k, x))
      : k.scale2(k.atan(k.sqrt(k.div(minus(k, 1, x), plus(k, 1, x)))), 1),
  atan: (k, x) => k.atan(x),
  sinh: (k, x) => k.scale2(k.sub(k.expm1(x), k.expm1(k.neg(x))), -1),
  cosh: (k, x) => k.scale2(k.add(k.exp(x), k.exp(k.neg(x))), -1),
  tanh: odd((k, x) => {
    const u = k.expm1(k.neg(k.scale2(x, 1)));
    return k.div(k.neg(u), plus(k, 2, u));
  }),
  asinh: odd((k, x) => {
    const square = k.mul(x, x);
    return k.log1p(k.add(x, k.div(square, plus(k, 1, k.sqrt(plus(k, 1, square))))));
  }),
  acosh: (k, x) => {
    const t = plus(k, -1, x);
    return k.log1p(k.add(t, k.sqrt(k.mul(t, plus(k, 2, t)))));
  },
  atanh: odd((k, x) => k.scale2(k.log1p(k.div(k.scale2(x, 1), minus(k, 1, x))), -1)),
  erf: odd((k, x) => k.erf(x)),
  abs: (k, x) => (k.isNegative(x) ? k.neg(x) : x),
  sinc: (k, x) => k.div(k.sinCos(x)[0], x),
};

/** The angle of a point off both axes. */
export const angleAt = <A>(k: Kernel<A>, y: A, x: A): A => {
  const angle = k.atan(k.div(y, x));
  return k.isNegative(x) ? (k.isNegative(y) ? k.sub : k.add)(angle, k.pi()) : angle;
};

/** aᵇ at points, for a > 0. `exponent` is b where that is a binary64: sixteenths go through roots, and stay exact. */
export const powerAt = <A>(k: Kernel<A>, a: A, b: A, exponent: number | undefined): A => {
  if (exponent === undefined || !Number.isSafeInteger(exponent * 16) || Math.abs(exponent) > 1024)
    return k.exp(k.mul(b, k.log(a)));
  return Number.isInteger(exponent) ? k.powInteger(a, exponent) : powerAt(k, k.sqrt(a), b, 2 * exponent);
};
