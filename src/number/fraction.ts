import { CotensorError } from "../common/error.js";
import { DEFAULT_LIMITS, type Limits, checkLimit } from "../common/limits.js";
import { INSPECT } from "../common/printing.js";
import { type Rounding, toNumber } from "./fraction/rounding.js";
import { abs, bitLength } from "./fraction/bigint.js";
import { gcd } from "./fraction/gcd.js";

/** @internal The factor up/down, in lowest terms, that leads from one denominator to another. */
export interface DenominatorRatio {
  readonly from: bigint;
  readonly up: bigint;
  readonly down: bigint;
}

/** An exact rational number. Invariant: the denominator is positive and coprime to the numerator. */
export class Fraction {
  #ratios: (DenominatorRatio | undefined)[] | undefined;

  protected constructor(
    readonly numerator: bigint,
    readonly denominator: bigint,
  ) {}

  /** @internal */
  static of(numerator: bigint, denominator: bigint = 1n): Fraction {
    if (denominator === 1n) return new Fraction(numerator, 1n);
    if (denominator === 0n) throw new CotensorError("domain", "division by zero.");
    const g = denominator < 0n ? -gcd(numerator, denominator) : gcd(numerator, denominator);
    return new Fraction(numerator / g, denominator / g);
  }

  /** @internal For callers that know the invariant to hold. */
  static reduced(numerator: bigint, denominator: bigint): Fraction {
    return new Fraction(numerator, denominator);
  }

  /**
   * @internal This denominator over another. The last answer for each of two uses is kept, since a product of series
   * meets each coefficient after the same neighbour again and again.
   */
  denominatorOver(from: bigint, use: 0 | 1): DenominatorRatio {
    const known = (this.#ratios ??= [undefined, undefined])[use];
    if (known?.from === from) return known;
    const g = gcd(this.denominator, from);
    return (this.#ratios[use] = { from, up: this.denominator / g, down: from / g });
  }

  toString(): string {
    return this.denominator === 1n ? `${this.numerator}` : `${this.numerator}/${this.denominator}`;
  }

  toJSON(): string {
    return this.toString();
  }

  /** `Number` gives the nearest binary64. A bound, and an end of an enclosure, is rounded outward instead. */
  [Symbol.toPrimitive](hint: string): number | string {
    return hint === "number" ? toNumber(this, this.rounding) : this.toString();
  }

  /** @internal */
  protected get rounding(): Rounding {
    return "nearest";
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }
}

export const ZERO = Fraction.of(0n);
export const ONE = Fraction.of(1n);

export const isInteger = (a: Fraction): boolean => a.denominator === 1n;

export const sign = (a: Fraction): number => (a.numerator < 0n ? -1 : a.numerator > 0n ? 1 : 0);

export const neg = (a: Fraction): Fraction => Fraction.reduced(-a.numerator, a.denominator);

/** Negative, zero or positive as a is below, at or above b. */
export const compare = (a: Fraction, b: Fraction): number => {
  const difference = a.numerator * b.denominator - b.numerator * a.denominator;
  return difference < 0n ? -1 : difference > 0n ? 1 : 0;
};

export const min = (a: Fraction, b: Fraction): Fraction => (compare(a, b) < 0 ? a : b);

export const max = (a: Fraction, b: Fraction): Fraction => (compare(a, b) < 0 ? b : a);

/** Only a factor of g = gcd of the denominators can cancel, so both gcds stay small (Knuth, TAOCP 4.5.1). */
export const add = (a: Fraction, b: Fraction): Fraction => {
  if (a.numerator === 0n) return b;
  if (b.numerator === 0n) return a;
  if (a.denominator === b.denominator) return Fraction.of(a.numerator + b.numerator, a.denominator);
  const g = gcd(a.denominator, b.denominator);
  const t = a.numerator * (b.denominator / g) + b.numerator * (a.denominator / g);
  const h = gcd(t, g);
  return Fraction.reduced(t / h, (a.denominator / g) * (b.denominator / h));
};

export const sub = (a: Fraction, b: Fraction): Fraction => add(a, neg(b));

/** Cancels across before multiplying. */
export const mul = (a: Fraction, b: Fraction): Fraction => {
  if (a.denominator === 1n && b.denominator === 1n) return Fraction.reduced(a.numerator * b.numerator, 1n);
  const [g, h] = [gcd(a.numerator, b.denominator), gcd(b.numerator, a.denominator)];
  return Fraction.reduced((a.numerator / g) * (b.numerator / h), (a.denominator / h) * (b.denominator / g));
};

export const inverse = (a: Fraction): Fraction => {
  if (a.numerator === 0n) throw new CotensorError("domain", "division by zero.");
  return Fraction.reduced(BigInt(sign(a)) * a.denominator, abs(a.numerator));
};

export const div = (a: Fraction, b: Fraction): Fraction => mul(a, inverse(b));

/** aⁿ, refused before it is computed if it would pass the limit on exact numbers. */
export const power = (a: Fraction, n: bigint, limits: Limits = DEFAULT_LIMITS): Fraction => {
  if (n < 0n) return power(inverse(a), -n, limits);
  const bits = Math.max(bitLength(a.numerator), bitLength(a.denominator)) - 1;
  if (bits === 0) return n === 0n ? ONE : n % 2n === 1n ? a : mul(a, a);
  checkLimit(limits, "exactBits", bits * Number(n), "the number of bits of an exact power");
  return Fraction.reduced(a.numerator ** n, a.denominator ** n);
};
