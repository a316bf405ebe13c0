/**
 * Products of interval series by midpoint and radius. For x within g − |m| of m, and y within h − |n| of n, the product
 * xy is within gh − |mn| of mn.
 *
 * That overestimates wide intervals, and its rounding bound makes nothing exact. So the first coefficients, and any that
 * comes out wide or overflows, are summed from their ends instead, as the tree sums them.
 */
import { dot, mul } from "../interval/arithmetic.js";
import { U, addDown, addUp, sumError } from "../interval/rounding.js";
import { Interval } from "../interval/value.js";
import { CENTRE, HI, LO, MAGNITUDE, SIZE, complete, get, put } from "./interval-cells.js";
import type { Convolution, DenseProduct } from "./packing.js";
import type { Cells } from "./planes.js";

const { abs, max, min } = Math;

/** So many coefficients are always summed from their ends. In one variable, so is any sum of up to FEW terms. */
const FIRST = 24;
const FEW = 4;
/** Covers the underflows of up to 2²⁴ terms, which lose at most 2⁻¹⁰⁷⁵ in each of a few products. */
const UNDERFLOW = 1e-315;

/** Whether centre ± radius will do. What has all but underflowed is not worth a second sum. */
const isNarrow = (centre: number, radius: number): boolean =>
  (radius < 1e-6 * abs(centre) || radius < 1e-305) && abs(centre) < 1e307;

/** Σ aᵢbⱼ from the ends, over runs of pairs of ranks. */
const fromEnds = (a: Cells, b: Cells, runs: readonly number[], end: number): Interval => {
  const [g, h] = [a[MAGNITUDE], b[MAGNITUDE]];
  const x: Interval[] = [];
  const y: Interval[] = [];
  for (let r = 0; r < end; r += 3)
    for (let i = runs[r], j = runs[r + 1], stop = min(i + runs[r + 2], g.length); i < stop; i++, j--)
      if (j < h.length && g[i] !== 0 && h[j] !== 0) {
        x.push(get(a, i));
        y.push(get(b, j));
      }
  return x.length === 1 ? mul(x[0], y[0]) : dot(x, y);
};

/**
 * Degree d in one variable, in one pass over k terms. The errors of the sum of centres are found exactly and added back.
 * (1) Each product of centres errs by U of its size. Adding k errors of at most U·sizes each loses k²U²·sizes.
 * (2) gh − |mn| = |m|(h − |n|) + (g − |m|)h is a sum of terms from 0 up, with under k + 8 roundings on the way.
 */
const inOneVariable = (a: Cells, b: Cells, d: number): Interval => {
  const [m, n, g, h] = [a[CENTRE], b[CENTRE], a[MAGNITUDE], b[MAGNITUDE]];
  const first = max(d - n.length + 1, 0);
  const last = min(d, m.length - 1);
  let sum = 0,
    errors = 0,
    sizes = 0,
    spread = 0,
    k = 0;
  for (let i = first, j = d - first; d >= FIRST && i <= last; i++, j--) {
    if (g[i] === 0 || h[j] === 0) continue;
    const p = m[i] * n[j];
    const next = sum + p;
    errors += sumError(sum, p, next);
    sum = next;
    sizes += abs(p);
    spread += abs(m[i]) * (h[j] - abs(n[j])) + (g[i] - abs(m[i])) * h[j];
    k++;
  }
  const centre = sum + errors;
  const radius = (spread + U * (1 + k * k * U) * sizes + U * abs(centre)) * (1 + 2 * (k + 16) * U) + UNDERFLOW;
  if (k > FEW && isNarrow(centre, radius)) return new Interval(addDown(centre, -radius), addUp(centre, radius));
  return fromEnds(a, b, [first, d - first, last - first + 1], 3);
};

export const convolveInOneVariable = (out: Cells, a: Cells, b: Cells, from: number, to: number): boolean => {
  for (let d = from; d < to; d++) put(out, d, inOneVariable(a, b, d));
  return complete(out, from, to);
};

/** Whether the product of two magnitudes below a rank may round to 0. */
const mayUnderflow = (a: Cells, b: Cells, to: number): boolean => {
  const least = (g: Float64Array): number => {
    let found = 1;
    for (let i = min(to, g.length) - 1; i >= 0; i--) if (g[i] < found && g[i] !== 0) found = g[i];
    return found;
  };
  return least(a[MAGNITUDE]) * least(b[MAGNITUDE]) === 0;
};

/** Several variables, by three products of binary64 series and a rounding bound that is known beforehand. */
export class IntervalProducts {
  readonly #firstRuns: (readonly number[] | undefined)[] = [];

  constructor(private readonly dense: DenseProduct) {}

  #fromEnds(a: Cells, b: Cells, rank: number): Interval {
    const known = rank < FIRST ? this.#firstRuns[rank] : undefined;
    if (known !== undefined) return fromEnds(a, b, known, known.length);
    const { runs, end } = this.dense.termsOf(rank);
    if (rank < FIRST) this.#firstRuns[rank] = runs.slice(0, end);
    return fromEnds(a, b, runs, end);
  }

  /**
   * Let M, A and G be the computed sums of mn, |mn| and gh, over k terms. By the order of `packed/products/pairs.ts` a term passes at
   * most k/2 + 3 roundings, so each sum errs by at most γ times the true G, with γ = (k/2 + 3)·U·(1 + 2⁻²⁰). The radius
   * is then G − A + 3γG, and 7U·G more covers its own roundings and that of each end.
   */
  convolve(out: Cells, a: Cells, b: Cells, sums: Convolution, from: number, to: number): boolean {
    const terms = this.dense.counts(to);
    const [lo, hi, M, A, G] = [out[LO], out[HI], out[CENTRE], out[SIZE], out[MAGNITUDE]];
    if (to > FIRST) {
      for (const plane of [CENTRE, SIZE, MAGNITUDE]) sums.run(out[plane], a[plane], b[plane]);
    }
    let underflows = to - from === 1 ? true : undefined;
    for (let i = from; i < to; i++) {
      const radius = G[i] - A[i] + (1.51 * terms[i] + 16) * U * G[i] + UNDERFLOW;
      if (i >= FIRST && G[i] !== 0 && isNarrow(M[i], radius)) {
        lo[i] = M[i] - radius;
        hi[i] = M[i] + radius;
      } else if (i < FIRST || G[i] !== 0 || (underflows ??= mayUnderflow(a, b, to)))
        put(out, i, this.#fromEnds(a, b, i));
    }
    return complete(out, from, to);
  }
}
