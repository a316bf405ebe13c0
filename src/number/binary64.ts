/** Exact passage between binary64 and fractions. */
import { CotensorError } from "../common/error.js";
import { abs, bitLength } from "./bigint.js";
import { Fraction } from "./fraction.js";

export type Rounding = "nearest" | "down" | "up";

/** The fraction that `x` is, exactly. */
export const fromNumber = (x: number): Fraction => {
  if (!Number.isFinite(x)) throw new CotensorError("usage", `a constant must be a finite number, not ${x}.`);
  let [scaled, shift] = [x, 0n];
  // Doubling is exact, and the first integer that it reaches is odd.
  for (; !Number.isInteger(scaled); shift++) scaled *= 2;
  return Fraction.reduced(BigInt(scaled), 1n << shift);
};

/** m·2ᵉ, for a result that is a binary64 or overflows. Every step on the way is then exact too. */
const scale = (m: number, e: number): number => {
  let x = m;
  for (let left = Math.abs(e); left > 0; left -= 1000) {
    const factor = Number(1n << BigInt(Math.min(left, 1000)));
    x = e > 0 ? x * factor : x / factor;
  }
  return x;
};

/** `a` rounded to binary64 as IEEE 754 rounds: ties to even, gradual underflow, and overflow by direction. */
export const toNumber = (a: Fraction, rounding: Rounding = "nearest"): number => {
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
  const size = top > 1023 ? Infinity : scale(Number(roundsAway ? m + 1n : m), e);
  const clamped = size === Infinity && rounding !== "nearest" && !away ? Number.MAX_VALUE : size;
  return negative && clamped !== 0 ? -clamped : clamped;
};
