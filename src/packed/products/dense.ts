/** The terms of a dense product, for a packing that bounds its rounding by their number or sums some of them itself. */
import type { MultiIndex } from "../../cotensor/monomial.js";
import { type Support, degrees, factorsOf, monomialsOf } from "../../cotensor/support.js";
import type { DenseProduct, Runs } from "../../number/packing/packing.js";
import { Layout } from "../layout.js";
import { Pairs } from "./pairs.js";

export class DenseTerms implements DenseProduct {
  readonly #layout: Layout;
  readonly #pairs: Pairs;
  readonly #all: Support;
  /** For each rank of the degrees so far, Π (γₖ + 1). */
  readonly #counts: number[] = [];
  #degree = 0;

  constructor(dimension: number) {
    this.#layout = new Layout(dimension);
    this.#pairs = new Pairs(this.#layout);
    this.#all = degrees(dimension);
  }

  counts(to: number): readonly number[] {
    for (; this.#counts.length < to; this.#degree++) {
      const d = this.#degree;
      this.#layout.reach(d);
      for (const gamma of monomialsOf(degrees(this.#layout.dimension, d, d), d))
        this.#counts.push(gamma.reduce((count, e) => count * (e + 1), 1));
    }
    return this.#counts;
  }

  termsOf(rank: number): Runs {
    const gamma = this.#indexOf(rank);
    return this.#pairs.list(gamma, factorsOf(gamma, this.#all, this.#all));
  }

  /** Undoes `Layout.rank`, one tail sum at a time. */
  #indexOf(rank: number): MultiIndex {
    const { table, dimension: n } = this.#layout;
    const index: number[] = [];
    for (let k = 0, left = rank, s = this.#degree - 1; k < n; k++) {
      while (table[s * n + k] > left) s--;
      left -= table[s * n + k];
      if (k > 0) index[k - 1] -= s;
      index.push(s);
    }
    return index;
  }
}
