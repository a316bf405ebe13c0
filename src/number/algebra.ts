/** The one interface that numbers, series and models share, so that a function is written once and runs on them all. */
import type { Constant } from "./constant.js";

/** The functions that every algebra has. The list is closed, so that a user's own algebra compiles when others are added. */
// prettier-ignore
export type CoreFunctionName =
  | "sqrt" | "cbrt" | "exp" | "exp2" | "expm1" | "log" | "log2" | "log10" | "log1p" | "sin" | "cos" | "tan"
  | "asin" | "acos" | "atan" | "sinh" | "cosh" | "tanh" | "asinh" | "acosh" | "atanh" | "erf" | "abs" | "sinc";

export type CoreFunctions<A> = { readonly [Name in CoreFunctionName]: (x: A) => A };

/** The further functions of one argument. The library's algebras have them, and a user's own need not. */
// prettier-ignore
export type SpecialFunctionName =
  | "cot" | "sec" | "csc" | "coth" | "sech" | "csch" | "erfc" | "gamma" | "lgamma" | "digamma" | "lambertw"
  | "airyai" | "airybi" | "sign" | "floor";

/** The further functions, as the library's domains offer them. */
export type SpecialFunctions<A> = { readonly [Name in SpecialFunctionName]: (x: A) => A } & {
  readonly besselj: (order: Constant, x: A) => A;
  readonly besseli: (order: Constant, x: A) => A;
  readonly min: (a: A, b: A) => A;
  readonly max: (a: A, b: A) => A;
};

/**
 * Arithmetic and the elementary functions on values of type `A`. An operation outside its domain throws a `domain`
 * error, and one whose value `A` cannot hold throws `inexact`. No member uses `this`.
 */
export interface Algebra<A> extends CoreFunctions<A> {
  readonly constant: (c: Constant) => A;
  readonly pi: () => A;
  readonly add: (a: A, b: A) => A;
  readonly sub: (a: A, b: A) => A;
  readonly mul: (a: A, b: A) => A;
  readonly div: (a: A, b: A) => A;
  readonly neg: (a: A) => A;
  /** aⁿ for a whole n of either sign, with 0⁰ = 1. It divides only when n is negative. */
  readonly powInteger: (a: A, n: number) => A;
  /** aᵇ. Unless b is known to be whole, a real base must be positive, or zero with b > 0. */
  readonly pow: (a: A, b: A) => A;
  /** The angle of the point (x, y), in (−π, π]. */
  readonly atan2: (y: A, x: A) => A;
  /** The complex conjugate. The library's real domains need none. */
  readonly conj?: (a: A) => A;
}

/** A function written once for every algebra, such as `(K, x) => K.exp(K.sin(x))`. */
export type GenericFunction = <A>(K: Algebra<A>, ...variables: A[]) => A;

/** aⁿ by repeated squaring, in at most 2·log₂|n| products and, for negative n, one division. */
export const powerBySquaring = <A>(K: Pick<Algebra<A>, "constant" | "mul" | "div">, a: A, n: number): A => {
  if (n < 0) return powerBySquaring(K, K.div(K.constant(1), a), -n);
  if (n < 2) return n === 0 ? K.constant(1) : a;
  const half = powerBySquaring(K, a, Math.floor(n / 2));
  const square = K.mul(half, half);
  return n % 2 === 0 ? square : K.mul(square, a);
};
