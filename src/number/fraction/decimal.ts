/** Numbers as decimal text. */
import { abs, bitLength, floorQuotient } from "./bigint.js";
import type { Rounding } from "./binary64.js";
import type { Enclosing } from "../enclosing.js";
import * as Q from "../fraction.js";
import { Fraction } from "../fraction.js";

const DIGITS_PER_BIT = Math.LN2 / Math.LN10;

/** A loop, since a pattern would take quadratic time on a long run of zeros. */
const withoutLastZeros = (digits: string): string => {
  let length = digits.length;
  while (digits[length - 1] === "0") length--;
  return digits.slice(0, length);
};

/** Exactly `a`: a decimal where one ends, and else a fraction. */
export const printExact = (a: Fraction): string => {
  // A denominator 2ⁱ5ʲ divides 10 to the power of its bit length.
  const places = bitLength(a.denominator);
  const scale = 10n ** BigInt(places);
  if (a.denominator === 1n || scale % a.denominator !== 0n) return String(a);
  const digits = String(abs(a.numerator) * (scale / a.denominator)).padStart(places + 1, "0");
  return `${a.numerator < 0n ? "-" : ""}${digits.slice(0, -places)}.${withoutLastZeros(digits.slice(-places))}`;
};

/** Within 0.31 of log₁₀|a|, and −∞ for 0. It only chooses how many digits to print. */
const log10Size = (a: Fraction): number =>
  a.numerator === 0n ? -Infinity : (bitLength(a.numerator) - bitLength(a.denominator)) * DIGITS_PER_BIT;

/** a/10ᵉ, rounded to a whole number. */
const inUnits = (a: Fraction, e: number, rounding: Rounding): bigint => {
  const scale = 10n ** BigInt(Math.abs(e));
  const [n, d] = e >= 0 ? [a.numerator, a.denominator * scale] : [a.numerator * scale, a.denominator];
  if (rounding === "nearest") return floorQuotient(2n * n + d, 2n * d);
  return rounding === "down" ? floorQuotient(n, d) : -floorQuotient(-n, d);
};

/** Exactly n·10ᵉ, with an exponent where JavaScript would write one. */
const printDecimal = (n: bigint, e: number): string => {
  if (n === 0n) return "0";
  const all = String(abs(n));
  const [sign, digits, point] = [n < 0n ? "-" : "", withoutLastZeros(all), all.length + e];
  const { length } = digits;
  if (point > 21 || point < -5) return `${sign}${digits[0]}${length > 1 ? "." : ""}${digits.slice(1)}e${point - 1}`;
  if (point <= 0) return `${sign}0.${"0".repeat(-point)}${digits}`;
  return sign + (point >= length ? digits.padEnd(point, "0") : `${digits.slice(0, point)}.${digits.slice(point)}`);
};

/** a·10^`shift` to at most `digits` significant digits. */
export const printRounded = (a: Fraction, digits: number, rounding: Rounding, shift: number = 0): string => {
  if (a.numerator === 0n) return "0";
  const below = Math.floor(log10Size(a)) - 2;
  const e = below + String(abs(inUnits(a, below, a.numerator < 0n ? "up" : "down"))).length - digits;
  return printDecimal(inUnits(a, e, rounding), e + shift);
};

/** The decimal digits that tell apart all numbers of so many bits. */
export const digitsOf = (bits: number): number => Math.ceil(bits * DIGITS_PER_BIT) + 1;

/** About how many leading digits two different ends share. */
export const sharedDigits = (lo: Fraction, hi: Fraction): number =>
  Math.max(Math.floor(Math.max(log10Size(lo), log10Size(hi)) - log10Size(Q.sub(hi, lo))), 0);

/** Both ends, rounded outward to the digits they share and a few more, but no more than `bits` can mean. */
const printBounds = (lo: Fraction, hi: Fraction, bits: number, shift: number = 0): [string, string] => {
  const most = digitsOf(bits);
  const digits = Q.compare(lo, hi) === 0 ? most : Math.min(Math.max(sharedDigits(lo, hi) + 4, 6), most);
  return [printRounded(lo, digits, "down", shift), printRounded(hi, digits, "up", shift)];
};

const bracketed = ([lo, hi]: readonly [string, string]): string => (lo === hi ? lo : `[${lo}, ${hi}]`);

/** `[lo, hi]`, or the one number. It reads back as a constant that contains both ends. */
export const showBounds = (lo: Fraction, hi: Fraction, bits: number): string => bracketed(printBounds(lo, hi, bits));

type Printable<A> = Pick<
  Enclosing<A>,
  "bits" | "bounds" | "constant" | "log2Size" | "magnitude" | "mul" | "powInteger"
>;

/** lo, hi and n with a ⊆ [lo, hi]·10ⁿ. A far exponent is taken out first, as it would not fit in a fraction. */
const scaledBounds = <A>(K: Printable<A>, a: A): readonly [Fraction, Fraction, number] => {
  const size = K.log2Size(a);
  if (!Number.isFinite(size) || Math.abs(size) < 20_000 + 4 * K.bits) return [...K.bounds(a), 0];
  const n = Math.round(size * DIGITS_PER_BIT);
  return [...K.bounds(K.mul(a, K.powInteger(K.constant(10), -n))), n];
};

/** The ends of an enclosure, as `printBounds` gives them. */
export const printEnclosed = <A>(K: Printable<A>, a: A): [string, string] => {
  const [lo, hi, n] = scaledBounds(K, a);
  return printBounds(lo, hi, K.bits, n);
};

export const showEnclosed = <A>(K: Printable<A>, a: A): string => bracketed(printEnclosed(K, a));

/** A short decimal at or above |x| for every member x. */
export const printBound = <A>(K: Printable<A>, a: A): string => {
  const [, hi, n] = scaledBounds(K, K.magnitude(a));
  return printRounded(hi, 4, "up", n);
};

/**
 * A short decimal near the middle of `a`, and a point at or above its distance to every member. Printing adds at most
 * `tolerance`, or a hundredth of the radius if that is more. The distance is taken exactly, from the printed value.
 */
export const printNear = <A>(K: Enclosing<A>, a: A, tolerance: A): { readonly text: string; readonly error: A } => {
  const [lo, hi] = K.bounds(a);
  const middle = Q.mul(Q.add(lo, hi), Fraction.of(1n, 2n));
  // Past this place the decimals of a midpoint have ended.
  const finest = -bitLength(middle.denominator);
  const allowed = Math.max(K.log2Size(tolerance) * DIGITS_PER_BIT, log10Size(Q.sub(hi, lo)) - 2.7);
  if (allowed === -Infinity) return { text: printExact(middle), error: K.zero };
  const e = Math.floor(Math.min(Math.max(allowed, finest), Math.max(log10Size(middle) + 2, -1e6)));
  const n = middle.numerator === 0n ? 0n : inUnits(middle, e, "nearest");
  const printed = n === 0n ? Q.ZERO : e >= 0 ? Fraction.of(n * 10n ** BigInt(e)) : Fraction.of(n, 10n ** BigInt(-e));
  return { text: printDecimal(n, e), error: K.magnitude(K.fromBounds(Q.sub(lo, printed), Q.sub(hi, printed))) };
};
