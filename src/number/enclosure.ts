/** A proved interval as results give it: exact ends, whatever precision found them. */
import { printRounded, sharedDigits, showBounds, printExact } from "./fraction/decimal.js";
import type { Enclosing } from "./enclosing.js";
import { type Fraction, compare } from "./fraction.js";

/** The true value lies from `lo` to `hi`. */
export class Enclosure {
  /** @internal */
  constructor(
    readonly lo: Fraction,
    readonly hi: Fraction,
  ) {}

  /** `[lo, hi]` rounded outward to the digits that mean something, or the one exact value. */
  toString(): string {
    return compare(this.lo, this.hi) === 0 ? printExact(this.lo) : showBounds(this.lo, this.hi, Infinity);
  }

  /** Decimals rounded outward, which adds less than a millionth to the width. A single value is exact. */
  toJSON(): [string, string] {
    const { lo, hi } = this;
    if (compare(lo, hi) === 0) return [printExact(lo), printExact(lo)];
    const digits = Math.max(sharedDigits(lo, hi) + 10, 17);
    return [printRounded(lo, digits, "down"), printRounded(hi, digits, "up")];
  }
}

export const enclosureOf = <A>(K: Enclosing<A>, a: A): Enclosure => new Enclosure(...K.bounds(a));
