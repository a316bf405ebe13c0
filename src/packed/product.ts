/** Chooses how a product is summed. Every choice gives the same bits (see `pairs.ts`), so only speed is at stake. */
import type { MultiIndex } from "../cotensor/monomial.js";
import { type Support, factorsOf, monomialsOf, times } from "../cotensor/support.js";
import type { Layout } from "./layout.js";
import type { Convolution } from "./packing.js";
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

export class Products {
  private readonly pairs: Pairs;
  private simd: Simd | undefined;
  private untilSimd = COEFFICIENTS_BEFORE_SIMD;

  constructor(private readonly layout: Layout) {
    this.pairs = new Pairs(layout);
  }

  /** Coefficient γ of a product of series with supports s and t. */
  one(gamma: MultiIndex, rank: number, s: Support, t: Support): Convolution {
    const pairs = this.pairs.list(gamma, factorsOf(gamma, s, t));
    return { run: (out, a, b): void => void (out[rank] = pairs.sum(a, b)) };
  }

  /** Its degrees from `first` to `last`. */
  degrees(first: number, last: number, s: Support, t: Support): Convolution {
    return { run: (out, a, b): void => this.run(out, a, b, first, last, s, t) };
  }

  private run(
    out: Float64Array,
    a: Float64Array,
    b: Float64Array,
    first: number,
    last: number,
    s: Support,
    t: Support,
  ): void {
    const { layout, pairs } = this;
    const n = layout.dimension;
    if (n === 1) {
      // Each sum is one chain of additions, which SIMD would not shorten.
      for (let d = first; d <= last; d++)
        out[d] = pairs.listRun(d, Math.max(s.valuation, d - t.degree), Math.min(s.degree, d - t.valuation)).sum(a, b);
      return;
    }
    const variables = countVariables(s, t);
    const isDense = variables === n || GAIN * GAIN * denseTerms(variables, first, last) > denseTerms(n, first, last);
    if (isDense && this.untilSimd > 0 && (this.untilSimd -= layout.start(last + 1) - layout.start(first)) <= 0)
      this.simd = Simd.create(layout);
    if (isDense && this.simd !== undefined) return this.runSimd(this.simd, out, a, b, first, last, s, t);
    const support = times(s, t);
    for (let d = first; d <= last; d++)
      for (const gamma of monomialsOf(support, d))
        out[layout.rank(gamma)] = pairs.list(gamma, factorsOf(gamma, s, t)).sum(a, b);
  }

  private runSimd(
    simd: Simd,
    out: Float64Array,
    a: Float64Array,
    b: Float64Array,
    first: number,
    last: number,
    s: Support,
    t: Support,
  ): void {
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
