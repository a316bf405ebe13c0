/** Numbers as whole multiples of a unit 2ᵘ, for long recurrences along which enclosures would be slow or would grow. */
import type { Enclosing } from "../../number/enclosing.js";
import type { Fraction } from "../../number/fraction.js";
import { shift } from "../../number/fraction/bigint.js";
import type { Ring } from "../chebyshev.js";

/** Less than two units from q. */
export const fractionToFixed = ({ numerator, denominator }: Fraction, unit: number): bigint =>
  shift(numerator, -unit) / denominator;

/** Less than two units from the point x. */
export const toFixed = <A>(K: Enclosing<A>, x: A, unit: number): bigint => fractionToFixed(K.bounds(x)[0], unit);

/** Contains m units. */
export const ofFixed = <A>(K: Enclosing<A>, m: bigint, unit: number): A => K.scale2(K.constant(m), unit);

/** Integers in any one unit. The first factor of a product has `bits` bits after the point, and it is rounded down. */
export const fixedPoint = (bits: number): Ring<bigint> => {
  const point = BigInt(bits);
  return { zero: 0n, add: (a, b) => a + b, sub: (a, b) => a - b, mul: (a, b) => (a * b) >> point };
};
