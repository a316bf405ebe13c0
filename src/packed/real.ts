/** Binary64 coefficients: one plane. The loops are written out, since a shared one would call a function for each. */
import type { Packing } from "./packing.js";

/** x − x is 0 for a finite x, and NaN for any other. */
const areFinite = (x: Float64Array, from: number, to: number): boolean => {
  let finite = true;
  for (let i = from; i < to; i++) if (x[i] - x[i] !== 0) finite = false;
  return finite;
};

export const REAL_PACKING: Packing<number> = {
  planes: 1,
  // Adding 0 turns −0 into 0, so that the sign of a zero does not tell how it was computed.
  get: (cells, rank): number => cells[0][rank] + 0,
  set: (cells, rank, value): void => void (cells[0][rank] = value),
  add: (out, a, b, from, to): boolean => {
    const z = out[0];
    for (let i = from, x = a[0], y = b[0]; i < to; i++) z[i] = x[i] + y[i];
    return areFinite(z, from, to);
  },
  subtract: (out, a, b, from, to): boolean => {
    const z = out[0];
    for (let i = from, x = a[0], y = b[0]; i < to; i++) z[i] = x[i] - y[i];
    return areFinite(z, from, to);
  },
  multiply: (out, a, b, from, to): boolean => {
    const z = out[0];
    for (let i = from, x = a[0], y = b[0]; i < to; i++) z[i] = x[i] * y[i];
    return areFinite(z, from, to);
  },
  scale: (out, a, c, from, to): boolean => {
    const z = out[0];
    for (let i = from, x = a[0]; i < to; i++) z[i] = x[i] * c;
    return Math.abs(c) <= 1 || areFinite(z, from, to);
  },
  divide: (out, a, c, from, to): boolean => {
    const z = out[0];
    for (let i = from, x = a[0]; i < to; i++) z[i] = x[i] / c;
    return Math.abs(c) >= 1 || areFinite(z, from, to);
  },
  convolve: (out, a, b, sums, from, to): boolean => {
    sums.run(out[0], a[0], b[0]);
    return areFinite(out[0], from, to);
  },
};
