/**
 * Clenshaw's recurrence on polynomials in τ for u = (τ ± 1)/2, where it only adds and halves. It is most of the work of
 * comparing a polynomial with its pieces, so it runs on limbs in typed arrays, which allocate nothing.
 *
 * An integer is Σ xₗ·2^(28l), where 0 ≤ xₗ < 2²⁸ but for the last limb, which has the sign and is at most 2²⁸ in size. So no
 * sum below reaches 2³¹, and all of it is exact.
 */
import type { Tick } from "../../common/budget.js";
import { bitLength } from "../../number/fraction/bigint.js";

const WIDTH = 28;
const MASK = (1 << WIDTH) - 1;
const BIG_WIDTH = BigInt(WIDTH);

const read = (x: Int32Array, j: number, limbs: number): bigint =>
  x.subarray(j * limbs, (j + 1) * limbs).reduceRight((sum, limb) => (sum << BIG_WIDTH) + BigInt(limb), 0n);

const write = (x: Int32Array, j: number, limbs: number, value: bigint): void => {
  for (let l = 0; l < limbs; l++, value >>= BIG_WIDTH)
    x[j * limbs + l] = Number(l < limbs - 1 ? BigInt.asUintN(WIDTH, value) : value);
};

/** laterⱼ ← ⌊(nextⱼ₋₁ + nextⱼ₊₁)/2⌋ + sign·nextⱼ − laterⱼ, for 2 ≤ j < count. An odd limb hands 2²⁷ to the one below. */
const sweep = (next: Int32Array, later: Int32Array, count: number, limbs: number, sign: number): void => {
  for (let at = 2 * limbs; at < count * limbs; at++) {
    let carry = 0;
    let sides = (next[at - limbs] + next[at + limbs]) | 0;
    for (const last = at + limbs - 1; at < last; at++) {
      const above = (next[at + 1 - limbs] + next[at + 1 + limbs]) | 0;
      const sum = ((sides >> 1) + ((above & 1) << (WIDTH - 1)) + Math.imul(sign, next[at]) - later[at] + carry) | 0;
      later[at] = sum & MASK;
      carry = sum >> WIDTH;
      sides = above;
    }
    later[at] = (sides >> 1) + Math.imul(sign, next[at]) - later[at] + carry;
  }
};

/**
 * b₁ and b₂ of bₖ = cₖ + (τ + sign)·bₖ₊₁ − bₖ₊₂, with every Chebyshev coefficient rounded down at every step.
 *
 * bₖ = Σ (cᵢ + δᵢ(τ))·Uᵢ₋ₖ(u), where the roundings give |δᵢ| ≤ n, and |Uₘ| ≤ m + 1. A Chebyshev coefficient is at most twice
 * the uniform norm, so every integer is at most 2n²(max |cᵢ| + n) in size, which fixes the number of limbs.
 */
export const recurOnHalf = (c: readonly bigint[], sign: 1 | -1, tick: Tick): [bigint[], bigint[]] => {
  const [n, bigSign] = [c.length, BigInt(sign)];
  const largest = c.reduce((most, x) => (x > most ? x : -x > most ? -x : most), 0n);
  const limbs = Math.ceil(bitLength(2n * BigInt(n * n) * (largest + BigInt(n))) / WIDTH);
  let [next, later] = [new Int32Array((n + 1) * limbs), new Int32Array((n + 1) * limbs)];
  for (let k = n - 1; k > 0; k--) {
    tick();
    // τ·T₀ = T₁ has no half, so the first two coefficients follow a rule of their own.
    const [x0, x1, x2] = [read(next, 0, limbs), read(next, 1, limbs), read(next, 2, limbs)];
    write(later, 0, limbs, (x1 >> 1n) + bigSign * x0 - read(later, 0, limbs) + c[k]);
    write(later, 1, limbs, x0 + (x2 >> 1n) + bigSign * x1 - read(later, 1, limbs));
    sweep(next, later, n - k, limbs, sign);
    [next, later] = [later, next];
  }
  const all = (x: Int32Array): bigint[] => Array.from({ length: n + 1 }, (_, j) => read(x, j, limbs));
  return [all(next), all(later)];
};
