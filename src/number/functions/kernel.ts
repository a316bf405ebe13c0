/** What intervals and balls give a record, so that it encloses its function at a point by one formula for both. */
import type { Fraction } from "../fraction.js";

/** Ai or Bi, or the derivative of one. */
export interface AiryFunction {
  readonly isBi: boolean;
  readonly isSlope: boolean;
}

/** J of this order, or I if it is modified. */
export interface BesselFunction {
  readonly order: Fraction;
  readonly isModified: boolean;
}

/**
 * The special functions at points of their domains, or at what their records allow. A record only names its member, so that a program without enclosures
 * does not load the code.
 */
export interface SpecialKernel<A> {
  readonly erfc: (x: A) => A;
  readonly gamma: (x: A) => A;
  /** log|Γ(x)| */
  readonly lgamma: (x: A) => A;
  readonly digamma: (x: A) => A;
  /** Σ (x + j)⁻ˢ over j ≥ 0, for a whole s ≥ 2. */
  readonly zeta: (s: number, x: A) => A;
  readonly lambertw: (x: A) => A;
  readonly airy: (which: AiryFunction, x: A) => A;
  readonly bessel: (which: BesselFunction, x: A) => A;
}

/** Arithmetic and the basic functions on narrow enclosures, under the inclusion contract. */
export interface Kernel<A> {
  /** Roughly the working precision, which says where a series may stop. No bound rests on it. */
  readonly bits: number;
  readonly of: (x: number) => A;
  /** Chooses among identities. No bound rests on it. */
  readonly approximate: (a: A) => number;
  /** Exact for a point. */
  readonly isNegative: (a: A) => boolean;
  readonly neg: (a: A) => A;
  readonly scale2: (a: A, n: number) => A;
  /** Contains x + e for every x ∈ a and every e no larger than a member of `error`, such as the rest of a series. */
  readonly widen: (a: A, error: A) => A;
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
  /** Exact, and for a point only. */
  readonly floor: (a: A) => A;
  /** Balls have all the special functions. Another kernel may fail, and its caller then turns to balls. */
  readonly special: (f: (s: SpecialKernel<A>) => A) => A;
}

export type KernelFormula = <A>(k: Kernel<A>, x: A) => A;

/** The odd function that is f on the positive numbers. */
export const odd =
  (f: KernelFormula): KernelFormula =>
  (k, x) =>
    k.isNegative(x) ? k.neg(f(k, k.neg(x))) : f(k, x);

/** The even function that is f on the positive numbers. */
export const even =
  (f: KernelFormula): KernelFormula =>
  (k, x) =>
    f(k, k.isNegative(x) ? k.neg(x) : x);

export const plus = <A>(k: Kernel<A>, n: number, x: A): A => k.add(k.of(n), x);
export const minus = <A>(k: Kernel<A>, n: number, x: A): A => k.sub(k.of(n), x);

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
