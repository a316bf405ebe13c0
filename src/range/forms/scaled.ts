/** Enclosures with an exponent of their own, so that binary64 intervals can carry the 300th derivative of anything. */
import type { Enclosing } from "../../number/enclosing.js";
import type { Fraction } from "../../number/fraction.js";
import { roughLength, shift } from "../../number/fraction/bigint.js";
import { convert } from "../../number/precision.js";

/** The set `value`·2^`exponent`, with `value` of a size near 1, or zero, or unbounded. */
export interface Scaled<A> {
  readonly value: A;
  readonly exponent: number;
}

/** Contains a·2ᵉ, in the domain F. */
export const scaled = <A, B>(K: Enclosing<A>, F: Enclosing<B>, a: A, e: number = 0): Scaled<B> => {
  const size = Math.round(K.log2Size(a));
  const n = Number.isFinite(size) ? size : 0;
  return { value: convert(K, F, K.scale2(a, -n)), exponent: e + n };
};

export const unscaled = <A>(K: Enclosing<A>, a: Scaled<A>): A => K.scale2(a.value, a.exponent);

/** Contains n·2ᵉ. The shift rounds down, so n lies from `top` to `top` + 1 in its unit. */
export const scaledInteger = <A>(K: Enclosing<A>, n: bigint, e: number = 0): Scaled<A> => {
  const length = roughLength(n);
  const dropped = Math.max(length - K.bits + 1, 0);
  const top = shift(n, -dropped);
  const whole = (m: bigint): A => K.constant(K.bits <= 53 ? Number(m) : m);
  const value = dropped === 0 ? whole(top) : K.hull(whole(top), whole(top + 1n));
  return { value: K.scale2(value, dropped - length), exponent: e + length };
};

export const scaledProduct = <A>(K: Enclosing<A>, a: Scaled<A>, b: Scaled<A>): Scaled<A> => ({
  value: K.mul(a.value, b.value),
  exponent: a.exponent + b.exponent,
});

export const scaledQuotient = <A>(K: Enclosing<A>, a: Scaled<A>, b: Scaled<A>): Scaled<A> => ({
  value: K.div(a.value, b.value),
  exponent: a.exponent - b.exponent,
});

export const scaledFraction = <A>(K: Enclosing<A>, q: Fraction): Scaled<A> =>
  scaledQuotient(K, scaledInteger(K, q.numerator), scaledInteger(K, q.denominator));
