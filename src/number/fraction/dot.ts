/** Σ aᵢbᵢ on fractions, over a running common denominator that is reduced once at the end. */
import { Fraction } from "../fraction.js";
import { gcd } from "./gcd.js";

/** Up to here a division by a term's denominator is quicker than a look at its neighbour. */
const SHORT = 1n << 192n;

/**
 * With dᵢ the denominator of term i, the term counts `multiplier` = common/dᵢ times. Coefficients of a series have
 * denominators that differ by small factors, so each multiplier follows from the last without a long division.
 */
export const dot = (a: readonly Fraction[], b: readonly Fraction[]): Fraction => {
  let sum = 0n,
    common = 1n,
    multiplier = 1n,
    lastA = 1n,
    lastB = 1n;
  for (let i = 0; i < a.length; i++) {
    const x = a[i],
      y = b[i];
    if (x.numerator === 0n || y.numerator === 0n) continue;
    if (x.denominator !== lastA || y.denominator !== lastB) {
      // The new multiplier is top/bottom.
      let top = common;
      let bottom: bigint;
      if (sum === 0n) {
        top = bottom = common = x.denominator * y.denominator;
      } else if (common < SHORT) {
        bottom = x.denominator * y.denominator;
      } else {
        const s = x.denominatorOver(lastA, 0),
          t = y.denominatorOver(lastB, 1);
        top = multiplier * (s.down * t.down);
        bottom = s.up * t.up;
      }
      multiplier = top / bottom;
      if (multiplier * bottom !== top) {
        const g = gcd(top, bottom);
        const missing = bottom / g;
        multiplier = top / g;
        sum *= missing;
        common *= missing;
      }
      lastA = x.denominator;
      lastB = y.denominator;
    }
    sum += multiplier === 1n ? x.numerator * y.numerator : x.numerator * multiplier * y.numerator;
  }
  return Fraction.of(sum, common);
};
