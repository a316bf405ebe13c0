/** The inverse of a complex matrix in binary64, in place and without allocation. No bound rests on it. */

const swap = (a: Float64Array, p: number, q: number, count: number, stride: number): void => {
  for (let k = 0; p !== q && k < count * stride; k += stride) {
    const x = a[p + k];
    a[p + k] = a[q + k];
    a[q + k] = x;
  }
};

/**
 * Gauss–Jordan elimination with partial pivoting on the matrix that lies row by row from `at` on. Its order is the length
 * of `pivots`, which is scratch space. A singular matrix gives entries that are not finite.
 */
export const invertComplex = (re: Float64Array, im: Float64Array, at: number, pivots: Int32Array): void => {
  const n = pivots.length;
  for (let j = 0; j < n; j++) {
    let size = 0;
    pivots[j] = j;
    for (let i = j; i < n; i++) {
      const candidate = Math.abs(re[at + i * n + j]) + Math.abs(im[at + i * n + j]);
      if (!(candidate > size)) continue;
      size = candidate;
      pivots[j] = i;
    }
    const row = at + j * n;
    swap(re, row, at + pivots[j] * n, n, 1);
    swap(im, row, at + pivots[j] * n, n, 1);
    const x = re[row + j] / size;
    const y = im[row + j] / size;
    const a = x / (size * (x * x + y * y));
    const b = -y / (size * (x * x + y * y));
    re[row + j] = 1;
    im[row + j] = 0;
    for (let k = row; k < row + n; k++) {
      const product = re[k] * a - im[k] * b;
      im[k] = re[k] * b + im[k] * a;
      re[k] = product;
    }
    for (let other = at; other < at + n * n; other += n) {
      if (other === row) continue;
      const p = re[other + j];
      const q = im[other + j];
      re[other + j] = im[other + j] = 0;
      for (let k = 0; k < n; k++) {
        re[other + k] -= p * re[row + k] - q * im[row + k];
        im[other + k] -= p * im[row + k] + q * re[row + k];
      }
    }
  }
  for (let j = n - 1; j >= 0; j--) {
    swap(re, at + j, at + pivots[j], n, n);
    swap(im, at + j, at + pivots[j], n, n);
  }
};
