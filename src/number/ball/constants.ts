/** π and log 2 to any precision. */
import { shift } from "../fraction/bigint.js";
import { add, mul, sub } from "./arithmetic.js";
import { Ball, ofNumber, rounded } from "./value.js";

/**
 * A constant that is computed at the next power of two of bits, and kept. What it returns depends on p alone, and
 * never on earlier calls.
 */
export const remembered = (compute: (p: number) => Ball): ((p: number) => Ball) => {
  const known: Ball[] = [];
  return (p) => {
    const level = Math.max(32 - Math.clz32(p + 16), 7);
    return rounded((known[level] ??= compute(1 << level)), p);
  };
};

/**
 * Σ sᵏ/((2k + 1)·n²ᵏ⁺¹), which is atanh(1/n) for s = 1 and atan(1/n) for s = −1, by binary splitting. The terms left
 * out sum to less than one unit 2⁻ᵖ, and the division loses less than another.
 */
const arctangent = (n: number, s: 1 | -1, p: number): Ball => {
  const step = BigInt(s * n * n);
  /** [t, b, q] with Σ 1/((2k + 1)·step^(k − from + 1)) = t/(bq) over from ≤ k < to, and q = step^(to − from). */
  const split = (from: number, to: number): [bigint, bigint, bigint] => {
    if (to - from === 1) return [1n, BigInt(2 * from + 1), step];
    const middle = (from + to) >> 1;
    const [[t, b, q], [u, c, r]] = [split(from, middle), split(middle, to)];
    return [t * c * r + u * b, b * c, q * r];
  };
  const bitsPerTerm = 31 - Math.clz32(n * n);
  const [t, b, q] = split(0, Math.ceil(p / bitsPerTerm) + 1);
  return new Ball(shift(t * BigInt(s * n), p) / (b * q), 2n, -p);
};

const times = (n: number, a: Ball, p: number): Ball => mul(ofNumber(n), a, p);

/** Machin's formula. */
export const pi = remembered((p) => sub(times(16, arctangent(5, -1, p), p), times(4, arctangent(239, -1, p), p), p));

/** 2 = (4/3)²·(9/8), and log((n + 1)/(n − 1)) = 2·atanh(1/n). */
export const ln2 = remembered((p) => add(times(4, arctangent(7, 1, p), p), times(2, arctangent(17, 1, p), p), p));
