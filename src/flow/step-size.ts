/** Choosing orders and steps. All of this only steers: no bound rests on it. Sizes are logarithms to base 2. */

import { exponentOf } from "../number/fraction/bigint.js";
import { toNumber, twoTo } from "../number/fraction/binary64.js";
import type { Segment } from "./segment.js";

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

/** Below this size errors are absolute. */
export const floorOf = (bits: number): number => Math.min(bits - 800, -160);

/**
 * What the error of each component is measured against: its own size, or that of the whole state up to 1. So a
 * component that passes through zero does not stall the flow, and a state that decays keeps its relative accuracy.
 */
export const scalesOf = (sizes: readonly number[], bits: number, scales: number[] = []): number[] => {
  const norm = Math.max(floorOf(bits), Math.min(0, largest(sizes)));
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

/** Whether a component is so far below its scale that it would lose many of its own digits. */
export const isTiny = (size: number, scale: number): boolean => size < scale - 10;

/**
 * The τ at which the last two terms of one series reach 2^−`accuracy` of the largest in its first half, or of `floor`.
 * Infinite if either those or all of the first half vanish.
 */
export const ownReach = (
  sizeOf: (degree: number) => number,
  order: number,
  accuracy: number,
  floor: number,
): number => {
  const [before, last] = [sizeOf(order - 1), sizeOf(order)];
  if (before === -Infinity && last === -Infinity) return Infinity;
  const reach = (size: number, k: number): number =>
    Math.min((size - accuracy - before) / (order - 1 - k), (size - accuracy - last) / (order - k));
  let most = -Infinity;
  for (let k = 0; 2 * k <= order && k < order - 1; k++)
    if (sizeOf(k) > -Infinity) most = Math.max(most, reach(sizeOf(k), k));
  return most === -Infinity ? Infinity : 2 ** (floor > -Infinity ? Math.max(most, reach(floor, 0)) : most);
};

const OVERRUN = 4;

/** Counts steps against their budget, and sees early when a steady pace will overrun it by far. */
export class StepCount {
  taken = 0;
  private nextLook = 2048;
  private lastShare = 0;

  private readonly fewest: number;

  constructor(
    private readonly most: number,
    { span, maxStep }: Segment,
  ) {
    this.fewest = toNumber(span.length[1]) / maxStep;
  }

  /** Counts a step that starts with `share` of the way done, or says why it is one too many. */
  refusal(share: number): string | undefined {
    const { taken, most, lastShare } = this;
    if (this.fewest > most + 1)
      return `\`maxStep\` asks for ${this.fewest.toPrecision(2)} steps, and ${most} are allowed. Raise it, or \`budget\``;
    const advice = "The time is long beside the fastest scale of the equation. Raise `budget`";
    if (taken >= most) return `it needs more than ${most} steps. ${advice}`;
    if (this.taken++ < this.nextLook) return undefined;
    [this.nextLook, this.lastShare] = [2 * taken, share];
    const expected = taken / share;
    return share < 2.5 * lastShare && expected > OVERRUN * most
      ? `at this pace it needs ${expected.toPrecision(1)} steps, and ${most} are allowed. ${advice}`
      : undefined;
  }
}
