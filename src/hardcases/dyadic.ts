/** Fractions and powers of two. */
import { abs, bitLength, floorQuotient } from "../number/fraction/bigint.js";
import { Fraction } from "../number/fraction.js";

/** ⌊a·2ᵉ⌋. */
export const floorScaled = ({ numerator, denominator }: Fraction, e: number): bigint =>
  e >= 0 ? floorQuotient(numerator << BigInt(e), denominator) : floorQuotient(numerator, denominator << BigInt(-e));

/** ⌈a·2ᵉ⌉. */
export const ceilScaled = (a: Fraction, e: number): bigint =>
  -floorScaled(Fraction.reduced(-a.numerator, a.denominator), e);

/** The e with 2ᵉ ≤ |a| < 2ᵉ⁺¹, for a ≠ 0. */
export const exponentOf = ({ numerator, denominator }: Fraction): number => {
  const e = bitLength(numerator) - bitLength(denominator);
  return floorScaled(Fraction.reduced(abs(numerator), denominator), -e) === 0n ? e - 1 : e;
};
