/**
 * Intervals in five planes: the two ends, and for products a centre m, its size |m| and the magnitude g. The centre lies
 * between 0 and the midpoint, so every member is within g − |m| of it.
 */
import { U, sumError } from "../interval/rounding.js";
import { Interval } from "../interval/value.js";
import type { Cells } from "./planes.js";

export const [LO, HI, CENTRE, SIZE, MAGNITUDE, PLANES] = [0, 1, 2, 3, 4, 5];

export const get = (cells: Cells, rank: number): Interval => new Interval(cells[LO][rank], cells[HI][rank]);

/** Sets the ends only. */
export const put = (cells: Cells, rank: number, value: Interval): void => {
  cells[LO][rank] = value.lo;
  cells[HI][rank] = value.hi;
};

/** Sets the other planes from the ends. Returns false if an end is not finite. */
export const complete = (cells: Cells, from: number, to: number): boolean => {
  const lo = cells[LO],
    hi = cells[HI],
    m = cells[CENTRE],
    size = cells[SIZE],
    g = cells[MAGNITUDE];
  let finite = true;
  for (let i = from; i < to; i++) {
    const s = lo[i] + hi[i];
    // A sum that was rounded is shrunk by more than that. Near underflow and overflow the centre is 0.
    const half = 0.5 - 2 * U * +(sumError(lo[i], hi[i], s) !== 0);
    size[i] = Math.abs((m[i] = Math.abs(s) > 1e-307 && Math.abs(s) < Infinity ? s * half : 0));
    if (!((g[i] = Math.max(hi[i], -lo[i])) < Infinity)) finite = false;
  }
  return finite;
};
