/** Numbers as decimal text. */
import { abs, bitLength } from "./bigint.js";
import type { Fraction } from "./fraction.js";

/** Exactly `a`: a decimal where one ends, and else a fraction. */
export const printExact = (a: Fraction): string => {
  // A denominator 2ⁱ5ʲ divides 10 to the power of its bit length.
  const places = bitLength(a.denominator);
  const scale = 10n ** BigInt(places);
  if (a.denominator === 1n || scale % a.denominator !== 0n) return String(a);
  const digits = String(abs(a.numerator) * (scale / a.denominator)).padStart(places + 1, "0");
  return `${a.numerator < 0n ? "-" : ""}${digits.slice(0, -places)}.${digits.slice(-places).replace(/0+$/, "")}`;
};
