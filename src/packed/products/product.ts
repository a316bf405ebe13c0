/** Chooses how a product is summed. Every choice gives the same bits (see `pairs.ts`), so only speed is at stake. */
import type { MultiIndex } from "../../cotensor/monomial.js";
import { type Support, factorsOf, forEachMonomialOf, times } from "../../cotensor/support.js";
import type { Layout } from "../layout.js";
import type { Convolution } from "../../number/packing/packing.js";
import { Pairs, denseTerms } from "./pairs.js";
import { Simd } from "./simd.js";

/** Starting WebAssembly costs about as much as this many coefficients in plain code. */
const COEFFICIENTS_BEFORE_SIMD = 400;
/** How many times faster a multiply-add is by table than by rows, and by rows than in plain code, roughly. */
const GAIN = 4;

const countVariables = (s: Support, t: Support): number => {
  let count = 0;
  for (let k = 0; k < s.high.length; k++) if (s.high[k] > 0 || t.high[k] > 0) count++;
  return count;
};

/** Whole degrees of a product of series with supports s and t. */
interface Block {
  readonly first: number;
  readonly last: number;
  readonly s: Support;
  readonly t: Support;
}

export class Products {
  private readonly pairs: Pairs;
  #simd: Simd | undefined;
  #untilSimd = COEFFICIENTS_BEFORE_SIMD;

  constructor(private readonly layout: Layout) {
    this.pairs = new Pairs(layout);
  }

  /** Coefficient γ of a product of series with supports s and t. */
  one(gamma: MultiIndex, rank: number, s: Support, t: Support): Convolution {
    const pairs = this.pairs.list(gamma, factorsOf(gamma, s, t));
    return {
      run: (out, a, b) => void (out[rank] = pairs.sum(a, b)),
      forEach: (visit) => visit(rank, pairs),
    };
  }

  /** Its degrees from `first` to `last`. */
  degrees(first: number, last: number, s: Support, t: Support): Convolution {
    const block = { first, last, s, t };
    return {
      run: (out, a, b) => {
        const simd = this.#kernelsFor(block);
        if (simd !== undefined) this.#runSimd(simd, block, out, a, b);
        else this.#forEach(block, (rank, pairs) => void (out[rank] = pairs.sum(a, b)));
      },
      forEach: (visit) => this.#forEach(block, visit),
    };
  }

  #forEach({ first, last, s, t }: Block, visit: (rank: number, pairs: Pairs) => void): void {
    const { layout, pairs } = this;
    for (let d = first; d <= last; d++) {
      if (layout.dimension === 1)
        visit(d, pairs.listRun(d, Math.max(s.valuation, d - t.degree), Math.min(s.degree, d - t.valuation)));
      else
        forEachMonomialOf(times(s, t), d, (gamma) =>
          visit(layout.rank(gamma), pairs.list(gamma, factorsOf(gamma, s, t))),
        );
    }
  }

  /** The SIMD kernels, where they pay. In one variable each sum is one chain of additions, which they would not shorten. */
  #kernelsFor({ first, last, s, t }: Block): Simd | undefined {
    const { layout } = this;
    const n = layout.dimension;
    const used = countVariables(s, t);
    if (n === 1 || (used < n && GAIN * GAIN * denseTerms(used, first, last) <= denseTerms(n, first, last)))
      return undefined;
    if (this.#untilSimd > 0 && (this.#untilSimd -= layout.start(last + 1) - layout.start(first)) <= 0)
      this.#simd = Simd.create(layout);
    return this.#simd;
  }

  #runSimd(simd: Simd, { first, last, s, t }: Block, out: Float64Array, a: Float64Array, b: Float64Array): void {
    const { layout } = this;
    // The lower degree of the two factors of a term of degree d.
    const least = (d: number): number => Math.max(Math.min(s.valuation, t.valuation), d - Math.max(s.degree, t.degree));
    const most = (d: number): number => Math.min(d >> 1, s.degree, t.degree, d - Math.max(s.valuation, t.valuation));
    const suitsTable = (d: number): boolean => {
      if (least(d) <= 1 && most(d) === d >> 1) return true;
      let terms = 0;
      for (let low = least(d); low <= most(d); low++) terms += 2 * layout.count(low) * layout.count(d - low);
      return GAIN * terms > denseTerms(layout.dimension, d, d);
    };
    for (let d = first; d <= last; d++) if (suitsTable(d)) simd.wantTable(d);
    simd.load(a, b, last);
    for (let d = first; d <= last; d++) if (!suitsTable(d) || !simd.byTable(d)) simd.byRows(d, least(d), most(d));
    simd.unload(out, layout.start(first), layout.start(last + 1));
  }
}
