/**
 * The error of a component is a sum of orthonormal eigenfunctions φₖ with φₖ″ = −zₖφₖ. So ‖∂ᵖe‖² = Σ zₖᵖ|eₖ|², and a
 * weighted sum of such squares is Σ P(zₖ)|eₖ|² for a polynomial P, which is given by its coefficients.
 *
 * Sums of positive terms are computed in plain binary64 here. They have a few hundred roundings at most, and the
 * eigenvalues a few each, which `roundedUp` covers many times over.
 */
import { HUGE, TINY } from "../../../number/interval/rounding.js";
import { roundedUp } from "../slab/slab.js";

/** zₖ = (step·(k + offset))² for k from 0. The step is rounded, and lies between 10⁻¹² and 10¹². */
export interface Spectrum {
  readonly step: number;
  readonly offset: number;
}

/** Wave numbers, closely spaced at first. Polynomials are sampled there, and sums are bounded block by block. */
export const SAMPLES = /* @__PURE__ */ ((): readonly number[] => {
  const samples = [0];
  for (let k = 0; k < 1e10; samples.push(k)) k = Math.max(k + 1, Math.round(k * (k < 500 ? 1.25 : 2)));
  return samples;
})();

/** A test gives up after this many blocks of eigenvalues. */
const MOST_BLOCKS = 4000;

export const eigenvalue = ({ step, offset }: Spectrum, k: number): number => step * (k + offset) * step * (k + offset);

export const valueAt = (p: ArrayLike<number>, z: number): number => {
  let sum = 0;
  for (let n = p.length - 1; n >= 0; n--) sum = sum * z + p[n];
  return sum;
};

/**
 * True only if q(zₖ) ≤ 0 for every k. The positive and the negative part of q both rise with z, so one comparison covers
 * a block of eigenvalues. Once the negative terms of a higher degree than all positive ones outweigh those, they always do.
 */
export const isNonPositive = (q: readonly number[], spectrum: Spectrum): boolean => {
  if (!q.every(Number.isFinite)) return false;
  const last = q.findLastIndex((c) => c > 0);
  if (last < 0) return true;
  const [gain, loss] = [q.map((c) => Math.max(c, 0)), q.map((c) => Math.max(-c, 0))];
  const leading = loss.map((c, n) => (n > last ? c : 0));
  const outweighs = (p: readonly number[], from: number, to: number): boolean => {
    const [high, low] = [valueAt(gain, eigenvalue(spectrum, to)), valueAt(p, eigenvalue(spectrum, from))];
    return roundedUp(high + TINY) <= low && low < Infinity;
  };
  if (leading.every((c) => c === 0)) return false;
  for (let k = 0, width = 1, blocks = 0; blocks < MOST_BLOCKS && k < 1e15; blocks++) {
    if (k > 0 && outweighs(leading, k, k)) return true;
    if (outweighs(loss, k, k + width - 1)) [k, width] = [k + width, 2 * width];
    else if (width === 1) return false;
    else width = Math.ceil(width / 4);
  }
  return false;
};

/**
 * A C with sup|∂ᵖe|² ≤ C·Σ W(zₖ)|eₖ|², for a W with no negative coefficient and a degree above p. By Cauchy–Schwarz it is
 * Σ 2zₖᵖ/W(zₖ), as |φₖ|² ≤ 2, or on a circle there are two φₖ of size 1. The constant counts once. Past the last sample
 * the terms fall at least as 1/(k + offset)², so they add up to at most k + offset + 1 times the first.
 */
export const embedding = (W: ArrayLike<number>, p: number, spectrum: Spectrum): number => {
  const power = (z: number, n: number): number => (n === 0 ? 1 : z * power(z, n - 1));
  const over = (a: number, b: number): number => (b < TINY ? Infinity : a / Math.min(b, HUGE));
  let sum = 0;
  for (let i = 0; i + 1 < SAMPLES.length; i++) {
    const [from, to] = [SAMPLES[i], SAMPLES[i + 1]];
    const count = from + spectrum.offset === 0 ? 1 : 2 * (to - from);
    sum += over(count * power(eigenvalue(spectrum, to - 1), p), valueAt(W, eigenvalue(spectrum, from)));
  }
  const [k, degree] = [SAMPLES[SAMPLES.length - 1], W.length - 1];
  return roundedUp(sum + over(2 * (k + 2), W[degree] * power(eigenvalue(spectrum, k), degree - p)) + TINY);
};
