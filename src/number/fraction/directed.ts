/** Fractions that bound something, and still do as numbers. */
import { INSPECT } from "../../common/printing.js";
import { Fraction } from "../fraction.js";
import { printExact } from "./decimal.js";
import type { Rounding } from "./rounding.js";

class UpperBound extends Fraction {
  constructor({ numerator, denominator }: Fraction) {
    super(numerator, denominator);
  }

  protected override get rounding(): Rounding {
    return "up";
  }

  override [INSPECT](): string {
    return printExact(this);
  }
}

class LowerBound extends UpperBound {
  protected override get rounding(): Rounding {
    return "down";
  }
}

/** The same fraction, which `Number` rounds up. */
export const upperBound = (q: Fraction): Fraction => new UpperBound(q);

/** The same fraction, which `Number` rounds down. */
export const lowerBound = (q: Fraction): Fraction => new LowerBound(q);
