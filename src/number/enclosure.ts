/** A proved interval as results give it: exact ends, whatever precision found them. */
import { printRounded, sharedDigits, showBounds, printExact } from "./fraction/decimal.js";
import type { Enclosing } from "./enclosing.js";
import { Printed } from "../common/printing.js";
import { Fraction, add, compare, div } from "./fraction.js";
import { lowerBound, upperBound } from "./fraction/directed.js";
import { toNumber } from "./fraction/rounding.js";

/** The true value lies from `lo` to `hi`, and also from `Number(lo)` to `Number(hi)`. */
export class Enclosure extends Printed {
  readonly lo: Fraction;
  readonly hi: Fraction;

  /** @internal */
  constructor(lo: Fraction, hi: Fraction) {
    super();
    this.lo = lowerBound(lo);
    this.hi = upperBound(hi);
  }

  /** `Number` gives the number nearest to the middle. */
  [Symbol.toPrimitive](hint: string): number | string {
    return hint === "number" ? toNumber(div(add(this.lo, this.hi), Fraction.of(2n))) : this.toString();
  }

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
