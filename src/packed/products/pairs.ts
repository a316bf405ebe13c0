/**
 * The terms a_α·b_β of one coefficient of a product, and the order in which every kernel adds them.
 *
 * Those with α before β are added by rising α, and those with β before α by rising β. The two sums are added, and then
 * the term with α = β. Two SIMD lanes hold the two sums. A zero term changes no bit, so a kernel may skip or keep it.
 */
import { type MultiIndex, countMonomials } from "../../cotensor/monomial.js";
import { type Support, isEmpty } from "../../cotensor/support.js";
import type { Layout } from "../layout.js";

/** The multiply-adds of a dense product in n variables, from degree `first` to `last`. */
export const denseTerms = (n: number, first: number, last: number): number =>
  countMonomials(2 * n, last) - countMonomials(2 * n, first - 1);

/** Runs of pairs (i, j), (i + 1, j − 1), … of ranks, by rising i. It is reused from one coefficient to the next. */
export class Pairs {
  /** i, j and the length of each run. */
  runs: number[] = [];
  end = 0;
  /** Sums from variable k on: of γ, and of the least and the greatest α. */
  private readonly tails: Int32Array;

  constructor(private readonly layout: Layout) {
    this.tails = new Int32Array(3 * (layout.dimension + 1));
  }

  /** Lists the pairs of γ whose α lies in `alphas`, which must divide γ. The degree of γ must have been reached. */
  list(gamma: MultiIndex, alphas: Support): this {
    this.end = 0;
    if (isEmpty(alphas)) return this;
    const { tails } = this;
    for (let k = gamma.length - 1; k >= 0; k--) {
      tails[3 * k] = tails[3 * k + 3] + gamma[k];
      tails[3 * k + 1] = tails[3 * k + 4] + alphas.low[k];
      tails[3 * k + 2] = tails[3 * k + 5] + alphas.high[k];
    }
    this.#descend(alphas, 0, alphas.valuation, alphas.degree, 0, 0);
    return this;
  }

  /** The one run of degree d in one variable. */
  listRun(d: number, first: number, last: number): this {
    this.end = 0;
    if (first <= last) this.#push(first, d - first, last - first + 1);
    return this;
  }

  #push(i: number, j: number, length: number): void {
    this.runs[this.end++] = i;
    this.runs[this.end++] = j;
    this.runs[this.end++] = length;
  }

  /** Chooses sₖ of α between `first` and `last`. i and j are the ranks' sums so far. */
  #descend(alphas: Support, k: number, first: number, last: number, i: number, j: number): void {
    const { tails } = this;
    const { table, dimension: n } = this.layout;
    const g = tails[3 * k];
    if (k === n - 1 || g === 0) return this.#push(i + first, j + g - first, last - first + 1);
    for (let s = first; s <= last; s++) {
      const least = Math.max(s - alphas.high[k], tails[3 * k + 4]);
      const most = Math.min(s - alphas.low[k], tails[3 * k + 5]);
      this.#descend(alphas, k + 1, least, most, i + table[s * n + k], j + table[(g - s) * n + k]);
    }
  }

  /** The coefficient. Every listed rank must lie inside its plane. */
  sum(a: Float64Array, b: Float64Array): number {
    const { runs, end } = this;
    let rising = 0;
    let falling = 0;
    let middle = 0;
    for (let r = 0; r < end && runs[r] <= runs[r + 1]; r += 3) {
      let i = runs[r];
      let j = runs[r + 1];
      const stop = i + runs[r + 2];
      for (const before = Math.min(stop, (i + j + 1) >> 1); i < before;) rising += a[i++] * b[j--];
      if (i === j && i < stop) middle = a[i] * b[j];
    }
    for (let r = end - 3; r >= 0; r -= 3) {
      let i = runs[r] + runs[r + 2] - 1;
      let j = runs[r + 1] - runs[r + 2] + 1;
      if (i <= j) break;
      for (const after = Math.max(runs[r] - 1, (i + j) >> 1); i > after;) falling += a[i--] * b[j++];
    }
    return rising + falling + middle;
  }
}
