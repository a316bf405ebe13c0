/**
 * Values with poles, as quotients. A formula such as 1/x − 1/sin(x) has a value at 0 although its parts have none, so each
 * part is kept as a numerator over a denominator that may vanish, and the division is put off until a value is needed.
 *
 * Every rule is an identity of fractions. So wherever the formula is defined, it is its numerator over its denominator,
 * and that is not 0. What a denominator is, and when one counts as cancelled, is for each user of this algebra to say.
 */
import type { Algebra } from "../number/algebra.js";
import { type FunctionName, applyFunction, functionsFrom, recordOf } from "../number/functions/index.js";

export interface Quotient<N, D> {
  readonly numerator: N;
  readonly denominator: D;
}

/** The denominators D that numerators N may stand over. */
export interface Denominators<N, D> {
  readonly one: D;
  readonly mul: (d: D, e: D) => D;
  /** For n from 0 up. */
  readonly power: (d: D, n: number) => D;
  /** Factors p and q with d·p = e·q. */
  readonly cofactors: (d: D, e: D) => readonly [D, D];
  /** a·d */
  readonly scale: (a: N, d: D) => N;
  /** a/(b·d). The part of b that may vanish stays in the denominator. */
  readonly divide: (a: N, b: N, d: D) => Quotient<N, D>;
  /** Where this is given and true of the denominator of a function with poles, that function is taken for a quotient. */
  readonly vanishes?: (b: N) => boolean;
  /** The same quotient, with whatever is cancelled at once. */
  readonly reduce: (q: Quotient<N, D>) => Quotient<N, D>;
  /** The quotient as a numerator alone. It throws, now or when that is used, unless the denominator cancels. */
  readonly valueOf: (q: Quotient<N, D>) => N;
}

export const quotients = <N, D>(K: Algebra<N>, R: Denominators<N, D>): Algebra<Quotient<N, D>> => {
  type Q = Quotient<N, D>;
  const over = (numerator: N, denominator: D = R.one): Q => R.reduce({ numerator, denominator });
  const linear =
    (op: "add" | "sub") =>
    (a: Q, b: Q): Q => {
      const [p, q] = R.cofactors(a.denominator, b.denominator);
      return over(K[op](R.scale(a.numerator, p), R.scale(b.numerator, q)), R.mul(a.denominator, p));
    };
  const div = (a: Q, b: Q): Q => {
    const [p, q] = R.cofactors(a.denominator, b.denominator);
    return R.reduce(R.divide(R.scale(a.numerator, p), b.numerator, q));
  };
  const powInteger = (a: Q, n: number): Q =>
    n < 0 ? powInteger(div(over(K.constant(1)), a), -n) : over(K.powInteger(a.numerator, n), R.power(a.denominator, n));
  const apply = (name: FunctionName, a: Q): Q => {
    const [x, { singular }] = [R.valueOf(a), recordOf(name).domain];
    if (singular?.kind === "poles" && R.vanishes !== undefined) {
      const d = singular.denominator(K, x);
      if (R.vanishes(d)) return div(over(singular.numerator(K, x)), over(d));
    }
    return over(applyFunction(K, name, x));
  };
  return {
    ...functionsFrom(apply),
    constant: (c) => over(K.constant(c)),
    pi: () => over(K.pi()),
    add: linear("add"),
    sub: linear("sub"),
    mul: (a, b) => over(K.mul(a.numerator, b.numerator), R.mul(a.denominator, b.denominator)),
    div,
    neg: (a) => over(K.neg(a.numerator), a.denominator),
    powInteger,
    pow: (a, b) => over(K.pow(R.valueOf(a), R.valueOf(b))),
    atan2: (y, x) => over(K.atan2(R.valueOf(y), R.valueOf(x))),
  };
};
