/** The correction terms of the formula of Euler and Maclaurin. */
import { memoized } from "../../../common/once.js";
import { factorial } from "../../fraction/bigint.js";
import { div, mul } from "../arithmetic.js";
import { type Ball, ONE, approximate, scale2 } from "../value.js";
import { hypergeometric } from "./sums.js";

/** The last row of Seidel's triangle, and the ends of its odd rows, which are the tangent numbers 1, 2, 16, 272, …. */
let row = [1n];
const TANGENTS: bigint[] = [];

const tangent = (j: number): bigint => {
  while (TANGENTS.length <= j) {
    const next = [0n];
    for (let i = row.length - 1; i >= 0; i--) next.push(next[next.length - 1] + row[i]);
    // A stop may interrupt any step, so the row changes last, and an entry is written to its own place.
    if (next.length % 2 === 0) TANGENTS[next.length / 2 - 1] = next[next.length - 1];
    row = next;
  }
  return TANGENTS[j];
};

/** j ↦ 32ʲ·B₂ₖ/(2k)! for k = j + 1, in units of 2^−bits. It is ±32ʲ·Tₖ/((2k − 1)!·4ᵏ·(4ᵏ − 1)), and at most 1/12. */
const weightsAt = memoized((bits: number) => {
  const known: bigint[] = [];
  const weight = (j: number): bigint => {
    const size = (tangent(j) << BigInt(bits + 3 * j - 2)) / (factorial(2 * j + 1) * ((4n << BigInt(2 * j)) - 1n));
    return j % 2 === 0 ? size : -size;
  };
  return { bits: BigInt(bits), at: (j: number): bigint => (known[j] ??= weight(j)) };
});

/** From this z on, `correction` reaches w bits. A long sum before it is cheaper than thousands of Bernoulli numbers. */
export const farEnough = (s: number, w: number): number => (w > 2000 ? w : w / 4) + s / 3 + 2;

/**
 * E(s, z) = Σ B₂ₖ/(2k)!·(s + 1)₂ₖ₋₂/z²ᵏ⁻² over k ≥ 1, which stands for the rest of log Γ for s = 0, of ψ for s = 1, and of
 * ζ(s, z) beyond. The derivatives of the summands alternate in sign for z > 0, so the first term left out bounds the rest.
 * The terms shrink while s + 2k < 5z.
 */
export const correction = (s: number, z: Ball, w: number): Ball => {
  const step = 2 ** Math.max(Math.floor(Math.log2(w)) - 2, 6);
  const sum = hypergeometric(scale2(div(ONE, mul(z, z, w), w), -5), w, {
    a: (j) => (s + 2 * j - 1) * (s + 2 * j),
    b: () => 1,
    least: 1,
    most: (5 * approximate(z) - s) / 2 - 2,
    weights: weightsAt(step * Math.ceil(w / step)),
  });
  if (sum === undefined) throw new Error("the argument of an asymptotic series was too small");
  return sum;
};
