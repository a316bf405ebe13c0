/** Interval coefficients. Sums and scalings are the domain's own. `interval-product.ts` multiplies series. */
import { div, mul } from "../interval/arithmetic.js";
import { addDown, addUp, divDown, divUp, mulDown, mulUp } from "../interval/rounding.js";
import type { Interval } from "../interval/value.js";
import { HI, LO, PLANES, complete, get, put } from "./interval-cells.js";
import { IntervalProducts, convolveInOneVariable } from "./interval-product.js";
import type { DenseProduct, Packing } from "./packing.js";
import { type Cells, inPlanes } from "./planes.js";

/** The slow way, for any operation. `f` gives the value at a rank. */
const byValues = (out: Cells, from: number, to: number, f: (rank: number) => Interval): boolean => {
  for (let i = from; i < to; i++) put(out, i, f(i));
  return complete(out, from, to);
};

/** a + b, or with `sign` −1, a − b. */
const sum = (out: Cells, a: Cells, b: Cells, sign: 1 | -1, from: number, to: number): boolean => {
  for (let i = from, z = out[LO], x = a[LO], y = b[sign > 0 ? LO : HI]; i < to; i++) z[i] = addDown(x[i], sign * y[i]);
  for (let i = from, z = out[HI], x = a[HI], y = b[sign > 0 ? HI : LO]; i < to; i++) z[i] = addUp(x[i], sign * y[i]);
  return complete(out, from, to);
};

/** Most factors are degrees, and so positive points, which keep the ends apart. */
const isPositivePoint = (c: Interval): boolean => c.lo === c.hi && c.lo > 0;

const ELEMENTWISE: Omit<Packing<Interval, Cells>, "convolve"> = {
  ...inPlanes(PLANES),
  get,
  set: (cells, rank, value) => {
    put(cells, rank, value);
    complete(cells, rank, rank + 1);
  },
  add: (out, a, b, from, to) => sum(out, a, b, 1, from, to),
  subtract: (out, a, b, from, to) => sum(out, a, b, -1, from, to),
  multiply: (out, a, b, from, to) => byValues(out, from, to, (i) => mul(get(a, i), get(b, i))),
  scale: (out, a, c, from, to) => {
    if (!isPositivePoint(c)) return byValues(out, from, to, (i) => mul(get(a, i), c));
    for (let i = from, z = out[LO], x = a[LO]; i < to; i++) z[i] = mulDown(x[i], c.lo);
    for (let i = from, z = out[HI], x = a[HI]; i < to; i++) z[i] = mulUp(x[i], c.lo);
    return complete(out, from, to);
  },
  divide: (out, a, c, from, to) => {
    if (!isPositivePoint(c)) return byValues(out, from, to, (i) => div(get(a, i), c));
    for (let i = from, z = out[LO], x = a[LO]; i < to; i++) z[i] = divDown(x[i], c.lo);
    for (let i = from, z = out[HI], x = a[HI]; i < to; i++) z[i] = divUp(x[i], c.lo);
    return complete(out, from, to);
  },
};

export const intervalPacking = (dimension: number, dense: () => DenseProduct): Packing<Interval, Cells> => {
  let products: IntervalProducts | undefined;
  return {
    ...ELEMENTWISE,
    convolve: (out, a, b, sums, from, to) =>
      dimension === 1
        ? convolveInOneVariable(out, a, b, from, to)
        : (products ??= new IntervalProducts(dense())).convolve(out, a, b, sums, from, to),
  };
};
