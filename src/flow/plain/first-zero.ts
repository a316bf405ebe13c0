/** Where a polynomial that starts above 0 first comes down to it, in binary64. */
import { Real } from "../../number/real.js";
import type { Coefficient } from "../../polynomial/coefficient.js";
import { taylorShift } from "../../polynomial/monomial.js";

const MOST_ADVANCES = 100;

/** Σ |pₖ|·xᵏ */
export const majorantAt = (p: readonly number[], x: number): number =>
  p.reduceRight((sum, c) => sum * x + Math.abs(c), 0);

/** The d up to `most` at which the negative terms of p use up p₀. They are convex, so Newton's method descends to it. */
const safeAdvance = (p: readonly number[], most: number): number => {
  let d = p.reduce((least, c, k) => (c < 0 ? Math.min(least, p[0] ** (1 / k) / (-c) ** (1 / k)) : least), most);
  for (let round = 0; round < 50; round++) {
    let [loss, slope] = [0, 0];
    for (let k = p.length - 1; k > 0; k--) {
      slope = slope * d + k * Math.max(0, -p[k]);
      loss = (loss + Math.max(0, -p[k])) * d;
    }
    const next = d - (loss - p[0]) / slope;
    if (!(next < d)) break;
    d = next;
  }
  return d;
};

/**
 * The first x up to `most` at which p is 0 within its rounding, or undefined. Each advance is one over which p stays
 * positive even without its positive terms, so no pair of zeros is passed over. Near a simple zero it is Newton's method.
 */
export const firstZero = (p: readonly number[], most: number): number | undefined => {
  let terms: readonly Coefficient<number>[] = p.map((value, k) => ({ index: [k], value }));
  let x = 0;
  for (let round = 0; round < MOST_ADVANCES; round++) {
    const here = terms.map(({ value }) => value);
    if (!(here[0] > 2 ** -50 * majorantAt(p, x))) break;
    const d = safeAdvance(here, most - x);
    if (d >= most - x) return undefined;
    terms = taylorShift(Real, terms, 0, d);
    x += d;
  }
  return x;
};
