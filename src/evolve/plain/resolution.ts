/** How many coefficients a solution needs, as read from those that it has. */
import { type Shape, type Spectrum, strideOf, volumeOf } from "../grid/arrays.js";
import type { Layout } from "../grid/program.js";

export const LEAST_SIZE = 16;

/** The first of 16, 24, 32, 48, 64 and so on that is at least n. */
export const sizeFrom = (n: number): number => {
  const power = 2 ** Math.ceil(Math.log2(Math.max(n, LEAST_SIZE)));
  return power > LEAST_SIZE && 0.75 * power >= n ? 0.75 * power : power;
};

/** The last of those sizes that is at most n. */
export const sizeUpTo = (n: number): number => {
  const power = 2 ** Math.floor(Math.log2(n));
  return 1.5 * power <= n ? 1.5 * power : power;
};

export interface Threshold {
  /** What the coefficients that are left out may add up to. */
  readonly tail: number;
  /** A coefficient below this may be mere rounding. */
  readonly noise: number;
}

export interface Demand {
  /** The number of coefficients that matter. */
  readonly needed: number;
  /** The same with room for what the next steps bring. */
  readonly wanted: number;
  /** The sum of the highest eighth. */
  readonly tail: number;
}

/** A mode is dominant if it has this share of the largest one, other than the mean. */
const DOMINANT_SHARE = 0.1;

/**
 * The demand along each axis, of the listed components. `margin` is the factor of room.
 *
 * Data such as cos 8x leave gaps in the spectrum, which are no sign of decay. So on a circle the room is at least what a
 * cubic term adds to a frequency.
 */
export const demandOf = (
  { axes }: Layout,
  { shape, coefficients }: Spectrum<number>,
  components: readonly number[],
  { tail, noise }: Threshold,
  margin: number,
): Demand[] =>
  shape.map((size, axis) => {
    const [sums, stride, volume] = [new Float64Array(size), strideOf(shape, axis), volumeOf(shape)];
    for (const c of components)
      for (let at = c * volume; at < (c + 1) * volume;)
        for (let k = 0; k < size; k++)
          for (let j = 0; j < stride; j++, at++)
            if (!(Math.abs(coefficients[at]) <= noise)) sums[k] += Math.abs(coefficients[at]);
    let needed = size;
    for (let sum = sums[size - 1]; needed > 0 && sum <= tail; sum += sums[needed - 1]) needed--;
    const largest = sums.subarray(2, needed).reduce((a, b) => Math.max(a, b), 0);
    const dominant = sums.subarray(0, needed).findLastIndex((sum) => sum >= DOMINANT_SHARE * largest);
    const gap = axes[axis].isPeriodic && largest > 0 ? 2 * dominant : 0;
    return {
      needed,
      wanted: Math.max(margin * needed, needed + gap) + 4,
      tail: sums.subarray(size - size / 8).reduce((a, b) => a + b),
    };
  });

/** Whether the highest coefficients are negligible. */
export const isResolved = (demands: readonly Demand[], shape: Shape): boolean =>
  demands.every(({ needed }, axis) => needed <= shape[axis] - shape[axis] / 8);
