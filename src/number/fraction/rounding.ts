/** A quotient of whole numbers, rounded to binary64. */
import { abs, bitLength } from "./bigint.js";

export type Rounding = "nearest" | "down" | "up";

const POWERS_OF_TWO = new Float64Array(2098);
for (let k = 0, x = Number.MIN_VALUE; k < POWERS_OF_TWO.length; k++, x *= 2) POWERS_OF_TWO[k] = x;

/** Exactly 2ⁿ, for a whole n from −1074 to 1023. The standard does not promise that of `2 ** n`. */
export const twoTo = (n: number): number => POWERS_OF_TWO[n + 1074];

/** `a` rounded to binary64 as IEEE 754 rounds: ties to even, gradual underflow, and overflow by direction. */
export const toNumber = (
  a: { readonly numerator: bigint; readonly denominator: bigint },
  rounding: Rounding = "nearest",
): number => {
  const [n, d, negative] = [abs(a.numerator), a.denominator, a.numerator < 0n];
  if (n === 0n) return 0;
  const away = rounding === (negative ? "down" : "up");
  // 2^top ≤ n/d < 2^(top + 1), and the last place of the result is 2^e.
  let top = bitLength(n) - bitLength(d);
  if (top >= 0 ? n < d << BigInt(top) : n << BigInt(-top) < d) top--;
  const e = Math.max(top - 52, -1074);
  const [p, q] = e >= 0 ? [n, d << BigInt(e)] : [n << BigInt(-e), d];
  const [m, r] = [p / q, p % q];
  const roundsAway = rounding === "nearest" ? 2n * r > q || (2n * r === q && m % 2n === 1n) : away && r > 0n;
  const size = top > 1023 ? Infinity : Number(roundsAway ? m + 1n : m) * twoTo(e);
  const clamped = size === Infinity && rounding !== "nearest" && !away ? Number.MAX_VALUE : size;
  return negative && clamped !== 0 ? -clamped : clamped;
};
