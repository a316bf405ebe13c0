import { describe, expect, it } from "vitest";
import { FourierTransform } from "../../src/polynomial/fourier.js";
import { combine } from "../../src/radau/block.js";

const numbers = (length: number, seed: number) =>
  Float64Array.from({ length }, (_, k) => Math.sin(seed * (k + 1) ** 2));

describe("the SIMD kernels give the values of plain code", () => {
  // Plain arrays are never copied to a kernel.
  it.each([2, 6, 16, 24, 36, 64, 768])("in a Fourier transform of size %d", (size) => {
    const transform = new FourierTransform(size);
    for (const way of ["toValues", "toCoefficients"] as const) {
      const [typed, plain] = [numbers(size, 1), [...numbers(size, 1)]];
      transform[way](typed, typed);
      transform[way](plain, plain);
      expect(plain.filter((x, k) => x !== typed[k])).toEqual([]);
    }
  });

  it.each([3, 8, 61, 256])("in a combination of vectors of length %d", (n) => {
    const [count, width, top, left] = [11, 14, 2, 1];
    const [m, x, out] = [numbers(width * width, 2), numbers(width * n, 3), new Float64Array(count * n + 1).fill(7)];
    combine(out, m, x, n, count, width, top, left);
    const expected = Array.from({ length: count * n }, (_, at) => {
      let sum = 0;
      for (let j = left; j < width; j++) sum += m[(top + Math.floor(at / n)) * width + j] * x[j * n + (at % n)];
      return sum;
    });
    expect([...out]).toEqual([...expected, 7]);
  });
});
