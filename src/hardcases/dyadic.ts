/** Fractions and powers of two. */
import { abs, bitLength } from "../number/bigint.js";
import { Fraction } from "../number/fraction.js";

/** n·2ᵉ. */
export const dyadic = (n: bigint, e: number): Fraction =>
  e >= 0 ? Fraction.of(n << BigInt(e)) : Fraction.of(n, 1n << BigInt(-e));

/** ⌊a·2ᵉ⌋. */
export const floorScaled = ({ numerator, denominator }: Fraction, e: number): bigint => {
  const [n, d] = e >= 0 ? [numerator << BigInt(e), denominator] : [numerator, denominator << BigInt(-e)];
  return n >= 0n ? n / d : -((d - 1n - n) / d);
};

/** ⌈a·2ᵉ⌉. */
export const ceilScaled = (a: Fraction, e: number): bigint =>
  -floorScaled(Fraction.reduced(-a.numerator, a.denominator), e);

/** The e with 2ᵉ ≤ |a| < 2ᵉ⁺¹, for a ≠ 0. */
export const exponentOf = ({ numerator, denominator }: Fraction): number => {
  const e = bitLength(numerator) - bitLength(denominator);
  return floorScaled(Fraction.reduced(abs(numerator), denominator), -e) === 0n ? e - 1 : e;
};
