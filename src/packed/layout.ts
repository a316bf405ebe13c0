/**
 * Where each monomial lies in an array: at its rank in the graded order, which does not change as the order rises.
 *
 * With sₖ = αₖ + … + αₙ₋₁, that order is the lexicographic one on (s₀, s₁, …), and rank α = Σ before(k, sₖ), where
 * before(k, s) counts the monomials of degree below s in the variables from k on. The sₖ of a product are sums, so
 * α ↦ γ − α reverses the order. Monomials that differ only in the last two variables lie next to each other.
 */
import type { MultiIndex } from "../cotensor/monomial.js";

/** The most monomials that an array holds. */
const CAPACITY = 1 << 24;

/** Thrown for a degree whose monomials no array holds. The engine then turns to the tree. */
export class BeyondCapacity extends Error {}

export class Layout {
  /** before(k, s) is at s·dimension + k. */
  table: Int32Array;
  /** The degrees below this can be ranked. */
  #degrees = 1;

  constructor(readonly dimension: number) {
    this.table = new Int32Array(8 * dimension).fill(1, dimension, 2 * dimension);
  }

  /** Makes every degree up to this one rankable. */
  reach(degree: number): void {
    const n = this.dimension;
    for (; this.#degrees <= degree; this.#degrees++) {
      const row = (this.#degrees + 1) * n;
      if (row + n > this.table.length) {
        const old = this.table;
        (this.table = new Int32Array(2 * old.length)).set(old);
      }
      for (let k = n - 1, next = 1; k >= 0; k--) {
        next += this.table[row - n + k];
        if (next > CAPACITY) throw new BeyondCapacity();
        this.table[row + k] = next;
      }
    }
  }

  /** The rank of the first monomial of a degree, which is the number of those below it. */
  start(degree: number): number {
    if (degree > this.#degrees) this.reach(degree - 1);
    return this.table[degree * this.dimension];
  }

  /** The number of monomials of one degree. */
  count(degree: number): number {
    return this.start(degree + 1) - this.start(degree);
  }

  /** The index's degree must have been reached. */
  rank(index: MultiIndex): number {
    let rank = 0;
    for (let k = index.length - 1, s = 0; k >= 0; k--) rank += this.table[(s += index[k]) * index.length + k];
    return rank;
  }

  /** How far the rank moves when exponent k of an index changes by `step`. The new degree must have been reached. */
  stride(index: MultiIndex, degree: number, k: number, step: 1 | -1): number {
    const { table, dimension: n } = this;
    let stride = 0;
    for (let i = 0, s = degree; i <= k; s -= index[i++]) stride += table[(s + step) * n + i] - table[s * n + i];
    return stride;
  }

  /** Cuts the monomials of one degree into ranges of ranks on which variable k has one exponent, in order. */
  forEachRange(degree: number, k: number, visit: (from: number, to: number, exponent: number) => void): void {
    this.reach(degree);
    const { table, dimension: n } = this;
    const descend = (level: number, s: number, from: number): void => {
      if (level === n - 1) return visit(from, from + 1, s);
      for (let t = 0; t <= s; t++) {
        const first = from + table[t * n + level + 1];
        if (level < k) descend(level + 1, t, first);
        else visit(first, from + table[(t + 1) * n + level + 1], s - t);
      }
    };
    descend(0, degree, this.start(degree));
  }
}
