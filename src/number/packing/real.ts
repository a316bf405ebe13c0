/** Binary64 coefficients: one plane. The loops are written out, since a shared one would call a function for each. */
import type { Packing } from "./packing.js";
import { type Cells, inPlanes } from "./planes.js";

export const REAL_PACKING: Packing<number, Cells> = {
  ...inPlanes(1),
  // Adding 0 turns −0 into 0, so that the sign of a zero does not tell how it was computed.
  get: (cells, rank) => cells[0][rank] + 0,
  set: (cells, rank, value) => void (cells[0][rank] = value),
  add: (out, a, b, from, to) => {
    let finite = true;
    for (let i = from, z = out[0], x = a[0], y = b[0]; i < to; i++)
      if (!Number.isFinite((z[i] = x[i] + y[i]))) finite = false;
    return finite;
  },
  subtract: (out, a, b, from, to) => {
    let finite = true;
    for (let i = from, z = out[0], x = a[0], y = b[0]; i < to; i++)
      if (!Number.isFinite((z[i] = x[i] - y[i]))) finite = false;
    return finite;
  },
  multiply: (out, a, b, from, to) => {
    let finite = true;
    for (let i = from, z = out[0], x = a[0], y = b[0]; i < to; i++)
      if (!Number.isFinite((z[i] = x[i] * y[i]))) finite = false;
    return finite;
  },
  scale: (out, a, c, from, to) => {
    let finite = true;
    for (let i = from, z = out[0], x = a[0]; i < to; i++) if (!Number.isFinite((z[i] = x[i] * c))) finite = false;
    return finite;
  },
  divide: (out, a, c, from, to) => {
    let finite = true;
    for (let i = from, z = out[0], x = a[0]; i < to; i++) if (!Number.isFinite((z[i] = x[i] / c))) finite = false;
    return finite;
  },
  convolve: (out, a, b, sums, from, to) => {
    sums.run(out[0], a[0], b[0]);
    for (let i = from, z = out[0]; i < to; i++) if (!Number.isFinite(z[i])) return false;
    return true;
  },
};
