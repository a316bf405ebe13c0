/**
 * Enclosures of slabs on the cells of a grid. With τ = cos φ a slab is a trigonometric polynomial in θ and φ, so on a cell
 * it is within Σ|c|·(k·Δθ + m·Δφ) of its value at the centre, where Δ is half the width of the cell.
 */
import { memoized } from "../../../common/once.js";
import { twoTo } from "../../../number/fraction/binary64.js";
import { Interval } from "../../../number/interval.js";
import { addDown, addUp } from "../../../number/interval/rounding.js";
import { type Slab, roundedUp } from "./slab.js";

/** Cell j of θ has the centre (2j + 1)π/`angles`, and cell i of φ has (2i + 1)π/(2·`times`). */
export interface Grid {
  /** The cells of a whole turn: a power of two, from 4 up. */
  readonly angles: number;
  /** A power of two, up to half of `angles`. */
  readonly times: number;
  /** Whether only θ up to π is covered, which is enough without sines. */
  readonly isHalf: boolean;
}

/** Coefficients whose sizes add up to this share of the variation on a cell are only bounded. */
const NEGLECTED = 1 / 8;
/** A grid has at most this many cells, divided by the share that is asked for. */
const CELLS_FOR_SHARE = 256;
const MOST_CELLS = 16384;
/** Above π. */
const HALF_TURN = 3.1416;

const sizesOf = (f: Slab, m: number): number[] =>
  Array.from(
    { length: Math.max(f.cos[m]?.length ?? 0, f.sin[m]?.length ?? 0) },
    (_, k) => Math.abs(Number(f.cos[m]?.[k] ?? 0n)) + Math.abs(Number(f.sin[m]?.[k] ?? 0n)),
  );

/** Σ|c|·k and Σ|c|·m, in units. */
const slopesOf = (f: Slab): [number, number] => [
  f.rowSizes.reduce((sum, _, m) => sizesOf(f, m).reduce((s, c, k) => s + c * k, sum), 0),
  f.rowSizes.reduce((sum, size, m) => sum + (size * m) / twoTo(f.unit), 0),
];

/** A grid on whose cells each slab varies by about `share` of its size, unless that would take too many. */
export const gridFor = (
  slabs: readonly Slab[],
  share: number,
  isHalf: boolean,
  { leastAngles = 0, leastTimes = 0 } = {},
): Grid => {
  const needs = slabs.map((f) => slopesOf(f).map((slope) => (slope * twoTo(f.unit)) / (share * f.size) || 0));
  const count = (axis: number, turn: number, least: number, most: number): number => {
    const wanted = turn * Math.max(0, ...needs.map((need) => need[axis]));
    return twoTo(Math.ceil(Math.log2(Math.min(Math.max(wanted, least), most)) - 1e-9));
  };
  const most = Math.min(CELLS_FOR_SHARE / share, MOST_CELLS);
  const angles = count(0, 2 * Math.PI, Math.max(leastAngles, 64), most / 4);
  return { angles, times: count(1, Math.PI, Math.max(leastTimes, 1), Math.min(most / angles, 32)), isHalf };
};

export class Cells {
  /** cos(jπ/n) for j below 2n, each within 2⁻⁴⁰. */
  readonly #cosines = memoized((n: number): Float64Array => {
    const step = Interval.div(Interval.pi(), Interval.constant(n));
    const table = new Float64Array(2 * n);
    for (let j = 0; j <= n / 2; j++) {
      const { lo, hi } = Interval.cos(Interval.mul(step, Interval.constant(j)));
      table[j] = table[(2 * n - j) % (2 * n)] = hi - lo < twoTo(-41) ? lo : NaN;
      table[n - j] = table[n + j] = -table[j];
    }
    return table;
  });

  /**
   * The values on each cell, by time and then by angle. A value at a centre is a sum of fewer than 2²⁶ products with two
   * cosines, so the table and the rounding change it by less than 2⁻²⁶ of the size.
   */
  enclose(f: Slab, { angles, times, isHalf }: Grid): Interval[] {
    const [table, mask, count] = [this.#cosines(angles), 2 * angles - 1, isHalf ? angles / 2 : angles];
    const [inAngle, inTime] = slopesOf(f);
    let spread = HALF_TURN * (inAngle / angles + inTime / (2 * times));
    const allowed = (NEGLECTED * spread) / f.rowSizes.length;
    const values = new Float64Array(times * count);
    const row = new Float64Array(count);
    f.rowSizes.forEach((_, m) => {
      const sizes = sizesOf(f, m);
      let neglected = 0;
      while (sizes.length > 0 && neglected + sizes[sizes.length - 1] <= allowed) neglected += sizes.pop() as number;
      spread += neglected;
      if (sizes.length === 0) return;
      row.fill(0);
      for (let k = 0; k < sizes.length; k++) {
        const [a, b] = [Number(f.cos[m]?.[k] ?? 0n), Number(f.sin[m]?.[k] ?? 0n)];
        for (let j = 0, at = k; j < count; j++, at += 2 * k)
          row[j] += a * table[at & mask] + b * table[(at - angles / 2) & mask];
      }
      for (let i = 0; i < times; i++) {
        const weight = table[((m * (2 * i + 1) * angles) / (2 * times)) & mask];
        for (let j = 0; j < count; j++) values[i * count + j] += weight * row[j];
      }
    });
    const unit = twoTo(f.unit);
    const radius = addUp(roundedUp(spread * unit + f.size * twoTo(-25) + twoTo(-1020)), f.remainder);
    return Array.from(values, (value) => Interval.of(addDown(value * unit, -radius), addUp(value * unit, radius)));
  }

  /** Contains every value. */
  range(f: Slab, share: number): Interval {
    return this.enclose(f, gridFor([f], share, f.sin.length === 0)).reduce((a, b) => Interval.hull(a, b));
  }
}
