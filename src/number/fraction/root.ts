/** Roots and logarithms of fractions, where they are rational. */
import { Fraction, compare, power, sign } from "../fraction.js";
import { abs, bitLength, root } from "./bigint.js";

/** The k-th root of a, of a's sign, if it is rational. */
export const exactRoot = (a: Fraction, k: bigint): Fraction | undefined => {
  const [n, d] = [abs(a.numerator), a.denominator];
  const [p, q] = [root(n, Number(k)), root(d, Number(k))];
  const isRoot = (r: bigint, m: bigint): boolean => (r < 2n ? r === m : r ** k === m);
  return isRoot(p, n) && isRoot(q, d) ? Fraction.reduced(BigInt(sign(a)) * p, q) : undefined;
};

/** The whole n with baseⁿ = a > 0, if there is one. The guess is checked exactly. */
export const exactLog = (a: Fraction, base: number): Fraction | undefined => {
  const n = BigInt(Math.round((bitLength(a.numerator) - bitLength(a.denominator)) / Math.log2(base)));
  return compare(power(Fraction.of(BigInt(base)), n), a) === 0 ? Fraction.of(n) : undefined;
};
