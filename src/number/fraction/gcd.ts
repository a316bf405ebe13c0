/** The greatest common divisor. Every step applies a matrix of determinant ±1, which keeps it, however it was found. */
import { abs, bitLength, roughLength, shift } from "./bigint.js";

const SMALL = 1n << 53n;
const LEADING_BITS = 50;
/** Above this many bits, halving by recursion beats Lehmer's quadratic method. */
const LONG = 40_000;

/** Two numbers a ≥ b ≥ 0, and the rows that give them from the pair that was started with. */
type Reduced = readonly [a: bigint, b: bigint, p: bigint, q: bigint, r: bigint, s: bigint];

const ordered = ([a, b, p, q, r, s]: Reduced): Reduced => {
  if (a < 0n) return ordered([-a, b, -p, -q, r, s]);
  if (b < 0n) return ordered([a, -b, p, q, -r, -s]);
  return a < b ? [b, a, r, s, p, q] : [a, b, p, q, r, s];
};

/** Euclid's steps until b has half the bits. The leading bits decide most of them, by two calls of half the size. */
const halve = (m: bigint, n: bigint): Reduced => {
  const half = roughLength(m) >> 1;
  let [a, b, p, q, r, s] = [m, n, 1n, 0n, 0n, 1n];
  while (roughLength(b) > half + 1) {
    const length = roughLength(a);
    const dropped = Math.max(2 * half + 2 - length, length - half);
    if (length - dropped > 200) {
      const [, , u, v, w, x] = halve(shift(a, -dropped), shift(b, -dropped));
      const next = ordered([u * a + v * b, w * a + x * b, u * p + v * r, u * q + v * s, w * p + x * r, w * q + x * s]);
      if (next[0] < a) [a, b, p, q, r, s] = next;
      if (roughLength(b) <= half + 1) break;
    }
    const k = a / b;
    [a, b, p, q, r, s] = [b, a - k * b, r, s, p - k * r, q - k * s];
  }
  return [a, b, p, q, r, s];
};

/**
 * Lehmer's algorithm (Knuth, TAOCP 4.5.2, L): Euclid's steps run on the leading 50 bits in binary64, where they are
 * exact, and are applied to the big numbers in batches.
 */
export const gcd = (m: bigint, n: bigint): bigint => {
  if (m === 1n || n === 1n) return 1n;
  let [a, b] = [abs(m), abs(n)];
  if (a < b) [a, b] = [b, a];
  if (b >= SMALL) [a, b] = [b, a % b];
  while (b >= SMALL && roughLength(b) > LONG) {
    [a, b] = halve(a, b);
    if (b !== 0n) [a, b] = [b, a % b];
  }
  let bits = b >= SMALL ? bitLength(a) : 0;
  while (b >= SMALL) {
    const low = BigInt(bits - LEADING_BITS);
    let [x, y, p, q, r, s] = [Number(a >> low), Number(b >> low), 1, 0, 0, 1];
    while (y + r !== 0 && y + s !== 0) {
      const k = Math.floor((x + p) / (y + r));
      if (k !== Math.floor((x + q) / (y + s))) break;
      [x, y, p, q, r, s] = [y, x - k * y, r, s, p - k * r, q - k * s];
    }
    [a, b] = q === 0 ? [b, a % b] : [BigInt(p) * a + BigInt(q) * b, BigInt(r) * a + BigInt(s) * b];
    const top = a >> low;
    bits = top === 0n ? bitLength(a) : Number(low) + bitLength(top);
  }
  if (b === 0n) return a;
  let [x, y] = [Number(b), Number(a % b)];
  while (y !== 0) [x, y] = [y, x % y];
  return BigInt(x);
};
