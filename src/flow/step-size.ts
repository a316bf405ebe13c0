/** Choosing orders and steps. All of this only steers: no bound rests on it. Sizes are logarithms to base 2. */

import { exponentOf } from "../number/fraction/bigint.js";
import { twoTo } from "../number/fraction/binary64.js";

export const largest = (sizes: readonly number[]): number => {
  let most = -Infinity;
  for (let i = 0; i < sizes.length; i++) most = Math.max(most, sizes[i]);
  return most;
};

/** log₂|a|, up to 0.09 too low, in a fraction of the time of `Math.log2`. */
export const roughLog2 = (a: number): number => {
  const size = Math.abs(a);
  if (!(size > 1e-300 && size < 1e300)) return Math.log2(size);
  const e = exponentOf(size);
  return e + size * twoTo(-e) - 1;
};

/** The order that costs least for each unit of time: steps are then about 1/e² of the radius of convergence. */
export const orderFor = (bits: number): number => Math.max(6, Math.ceil(bits * 0.35) + 1);

/**
 * What the error of each component is measured against: its own size, or that of the whole state up to 1. So a
 * component that passes through zero does not stall the flow, and a state that decays keeps its relative accuracy.
 */
export const scalesOf = (sizes: readonly number[], bits: number, scales: number[] = []): number[] => {
  const norm = Math.max(Math.min(bits - 800, -160), Math.min(0, largest(sizes)));
  for (let i = 0; i < sizes.length; i++) scales[i] = Math.max(sizes[i], norm);
  return scales;
};

/** The τ at which a term of a degree from `first` to `last` reaches its tolerance. Infinite if they all vanish. */
export const reachOf = (
  sizeOf: (component: number, degree: number) => number,
  tolerances: readonly number[],
  first: number,
  last: number,
): number => {
  let least = Infinity;
  for (let i = 0; i < tolerances.length; i++)
    for (let k = first; k <= last; k++) least = Math.min(least, (tolerances[i] - sizeOf(i, k)) / k);
  return Math.exp(least * Math.LN2);
};

const OVERRUN = 4;

/** Counts steps against their budget, and sees early when a steady pace will overrun it by far. */
export class StepCount {
  taken = 0;
  private nextLook = 2048;
  private lastShare = 0;

  constructor(private readonly most: number) {}

  /** Counts a step that starts with `share` of the way done, or says why it is one too many. */
  refusal(share: number): string | undefined {
    const { taken, most, lastShare } = this;
    const advice = "The equation may be stiff, or the time too long. Raise --steps";
    if (taken >= most) return `it needs more than ${most} steps. ${advice}`;
    if (this.taken++ < this.nextLook) return undefined;
    [this.nextLook, this.lastShare] = [2 * taken, share];
    const expected = taken / share;
    return share < 2.5 * lastShare && expected > OVERRUN * most
      ? `at this pace it needs ${expected.toPrecision(1)} steps, and ${most} are allowed. ${advice}`
      : undefined;
  }
}
