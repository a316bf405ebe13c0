/** Numbers as whole multiples of a unit 2ᵘ, for long recurrences along which enclosures would be slow or would grow. */
import { shift } from "../number/fraction/bigint.js";
import type { Enclosing } from "../number/enclosing.js";
import type { Fraction } from "../number/fraction.js";

/** Less than two units from q. */
export const fractionToFixed = ({ numerator, denominator }: Fraction, unit: number): bigint =>
  shift(numerator, -unit) / denominator;

/** Less than two units from the point x. */
export const toFixed = <A>(K: Enclosing<A>, x: A, unit: number): bigint => fractionToFixed(K.bounds(x)[0], unit);

/** Contains m units. */
export const ofFixed = <A>(K: Enclosing<A>, m: bigint, unit: number): A => K.scale2(K.constant(m), unit);
