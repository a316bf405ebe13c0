/** Several vectors of one length, one after the other in one array: a vector for each stage or degree. */
import { scratchFor } from "../linear/simd.js";

export interface Block {
  readonly all: Float64Array;
  readonly rows: readonly Float64Array[];
}

export const blockOf = (count: number, size: number): Block => {
  const all = new Float64Array(count * size);
  return { all, rows: Array.from({ length: count }, (_, i) => all.subarray(i * size, (i + 1) * size)) };
};

/** With fewer products than this, copying them to the SIMD kernel costs more than it saves. */
const LEAST_FOR_SIMD = 1000;

/**
 * outᵢ = Σⱼ m[top + i, j]·xⱼ for i < count and left ≤ j < width, on vectors of n numbers. Two rows by four entries are
 * summed at once, in registers. At an edge the last row or entry is repeated.
 */
export const combine = (
  out: Float64Array,
  m: Float64Array,
  x: Float64Array,
  n: number,
  count: number,
  width: number,
  top: number = 0,
  left: number = 0,
): void => {
  const terms = width - left;
  const [inputs, outputs] = [terms * n, count * n];
  const scratch = n < 8 || count * inputs < LEAST_FOR_SIMD ? undefined : scratchFor(inputs + outputs + count * width);
  if (scratch !== undefined) {
    const { kernels, numbers } = scratch;
    numbers.set(x.subarray(left * n, width * n));
    numbers.set(m.subarray(top * width + left, (top + count) * width), inputs + outputs);
    kernels.combine(8 * inputs, 8 * (inputs + outputs), 0, 8 * n, count, 8 * terms, 8 * width);
    return out.set(numbers.subarray(inputs, inputs + outputs));
  }
  for (let k0 = 0; k0 < n; k0 += 4) {
    const k1 = Math.min(k0 + 1, n - 1);
    const k2 = Math.min(k0 + 2, n - 1);
    const k3 = Math.min(k0 + 3, n - 1);
    for (let i = 0; i < count; i += 2) {
      const next = Math.min(i + 1, count - 1);
      const rowA = (top + i) * width;
      const rowB = (top + next) * width;
      // prettier-ignore
      let a0 = 0, a1 = 0, a2 = 0, a3 = 0, b0 = 0, b1 = 0, b2 = 0, b3 = 0;
      for (let j = left, at = left * n; j < width; j++, at += n) {
        const a = m[rowA + j];
        const b = m[rowB + j];
        const x0 = x[at + k0];
        const x1 = x[at + k1];
        const x2 = x[at + k2];
        const x3 = x[at + k3];
        a0 += a * x0;
        a1 += a * x1;
        a2 += a * x2;
        a3 += a * x3;
        b0 += b * x0;
        b1 += b * x1;
        b2 += b * x2;
        b3 += b * x3;
      }
      out[i * n + k0] = a0;
      out[i * n + k1] = a1;
      out[i * n + k2] = a2;
      out[i * n + k3] = a3;
      out[next * n + k0] = b0;
      out[next * n + k1] = b1;
      out[next * n + k2] = b2;
      out[next * n + k3] = b3;
    }
  }
};

/** y += a·x on the first `length` entries. */
export const addMultiple = (y: Float64Array, a: number, x: Float64Array, length: number = y.length): void => {
  for (let k = 0; k < length; k++) y[k] += a * x[k];
};
