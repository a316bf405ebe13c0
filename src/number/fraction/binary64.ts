/** Exact passage between binary64 and fractions. */
import { type Rounding, toNumber, twoTo } from "./rounding.js";
import { CotensorError } from "../../common/error.js";
import { abs, bitLength, exponentOf, shift, trailingZeros } from "./bigint.js";
import { Fraction } from "../fraction.js";

export { type Rounding, toNumber, twoTo };

/** The whole m and e with x = m·2ᵉ. m is x itself for a safe integer. */
export const decompose = (x: number): readonly [m: number, e: number] => {
  if (Number.isSafeInteger(x)) return [x, 0];
  if (!Number.isFinite(x)) throw new CotensorError("usage", `a constant must be a finite number, not ${x}.`);
  const e = Math.max(exponentOf(x) - 52, -1074);
  return [x / twoTo(e), e];
};

/** The fraction m·2ᵉ. */
export const fromDyadic = (m: bigint, e: number): Fraction => {
  if (e >= 0 || m === 0n) return Fraction.reduced(m === 0n ? m : shift(m, e), 1n);
  const common = Math.min(trailingZeros(m), -e);
  return Fraction.reduced(shift(m, -common), shift(1n, -e - common));
};

/** The fraction that `x` is, exactly. */
export const fromNumber = (x: number): Fraction => {
  const [m, e] = decompose(x);
  return fromDyadic(BigInt(m), e);
};

const roughLog2Whole = (n: bigint): number => {
  const excess = Math.max(0, bitLength(n) - 64);
  return Math.log2(Number(abs(n) >> BigInt(excess))) + excess;
};

/** Roughly log₂|q|, also past the range of binary64. No bound rests on it. */
export const log2Of = ({ numerator, denominator }: Fraction): number =>
  roughLog2Whole(numerator) - roughLog2Whole(denominator);
