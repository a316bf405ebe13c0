/**
 * Consecutive values of a polynomial Σ qᵢ·C(k, i) of degree δ, modulo 1, by additions alone: qᵢ ← qᵢ + qᵢ₊₁.
 *
 * Entry i has nᵢ words after the point, with n₀ ≤ … ≤ n_{δ−1} = n_δ, and so a last place uᵢ. It starts truncated,
 * within uᵢ, and each addition drops the words of qᵢ₊₁ past nᵢ, less than uᵢ. So εᵢ(k) ≤ εᵢ(k − 1) + εᵢ₊₁(k − 1) + uᵢ.
 * The addition of q_δ drops nothing, and its own error stands in for the last term. By induction and Pascal's rule,
 * ε₀(k) ≤ Σ_{i<δ} uᵢ·C(k + 1, i + 1).
 *
 * A word is a whole binary64 below 2⁵², so the sum of two words and a carry is exact.
 */
import { fromDyadic } from "../../number/fraction/binary64.js";
import * as Q from "../../number/fraction.js";
import { Fraction } from "../../number/fraction.js";
import { binomial } from "./binomial-basis.js";

export const WORD_BITS = 52;
/** 2⁵²: the number 1, in units of the first word. */
export const WORD = 0x10000000000000;
export const PER_WORD = 1 / WORD;

/** What entry i adds to the error of the first `length` values. A constant is only truncated, once. */
const errorOfEntry = (i: number, words: number, degree: number, length: number): Fraction =>
  fromDyadic(degree === 0 ? 1n : i < degree ? binomial(length, i + 1) : 0n, -WORD_BITS * words);

/** The words of each entry, and the bound that they give on the error of each value. */
export interface TableLayout {
  readonly words: readonly number[];
  readonly error: Fraction;
}

/** Gives each entry in turn the fewest words that keep it within an equal share of what remains of `budget` > 0. */
export const layoutFor = (degree: number, length: number, budget: Fraction): TableLayout => {
  const words: number[] = [];
  let error = Q.ZERO;
  for (let i = 0, n = 1; i <= degree; i++) {
    const share = Q.div(Q.sub(budget, error), Fraction.of(BigInt(Math.max(degree - i, 1))));
    while (Q.compare(errorOfEntry(i, n, degree, length), share) > 0) n++;
    words.push(n);
    error = Q.add(error, errorOfEntry(i, n, degree, length));
  }
  return { words, error };
};

export class DifferenceTable {
  /** Word w of entry i is at i·stride + w, the most significant first. Words past an entry's own stay 0. */
  readonly cells: Float64Array;
  /** Bits after the point in `value()`. */
  readonly bits: number;
  private readonly words: Int32Array;
  private readonly stride: number;

  /** qᵢ is `coefficients[i]`·2^−`bits`. */
  constructor(coefficients: readonly bigint[], bits: number, { words }: TableLayout) {
    this.words = Int32Array.from(words);
    this.stride = Math.max(...words, 2);
    this.bits = WORD_BITS * words[0];
    this.cells = new Float64Array(words.length * this.stride);
    coefficients.forEach((q, i) => {
      for (let w = 0; w < words[i]; w++)
        this.cells[i * this.stride + w] = Number(BigInt.asUintN(WORD_BITS, q << BigInt(WORD_BITS * (w + 1) - bits)));
    });
  }

  /** Moves on to the next value. */
  advance(): void {
    const { cells, words, stride } = this;
    for (let i = 0, at = 0; i < words.length - 1; i++, at += stride) {
      let carry = 0;
      for (let w = at + words[i] - 1; w >= at; w--) {
        const sum = cells[w] + cells[w + stride] + carry;
        carry = Math.floor(sum * PER_WORD);
        cells[w] = sum - carry * WORD;
      }
    }
  }

  /** The current value, in [0, 1), times 2^`bits`. `cells[0]` is its first word. */
  value(): bigint {
    return this.cells.subarray(0, this.words[0]).reduce((sum, w) => (sum << BigInt(WORD_BITS)) + BigInt(w), 0n);
  }
}
