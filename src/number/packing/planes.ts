/** Cells as planes of binary64 numbers. */
import type { Storage } from "./packing.js";

/** Coefficients by rank, in one or more planes of equal length. Planes of zeros stand for zero. */
export type Cells = readonly Float64Array[];

/** Shorter ranges are copied by a loop, which needs no view. */
const SHORT = 96;

export const copyRange = (out: Float64Array, at: number, a: Float64Array, from: number, to: number): void => {
  if (to - from > SHORT) out.set(a.subarray(from, to), at);
  else for (let i = from, j = at; i < to;) out[j++] = a[i++];
};

export const inPlanes = (planes: number): Storage<Cells> => ({
  grow: (old, length) => {
    const cells: Float64Array[] = [];
    for (let p = 0; p < planes; p++) {
      cells.push(new Float64Array(length));
      if (old !== undefined) cells[p].set(old[p]);
    }
    return cells;
  },
  copy: (out, at, a, from, to) => {
    for (let p = 0; p < planes; p++) copyRange(out[p], at, a[p], from, to);
  },
  // A kernel may multiply an unknown coefficient by zero, so it must be finite.
  discardOverflows: (cells) => {
    for (const plane of cells) plane.forEach((x, i) => void (Number.isFinite(x) || (plane[i] = 0)));
  },
});
