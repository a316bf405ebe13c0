/** A linearisation from banded or full matrices, by elimination with partial pivoting. */
import type { Linearisation } from "./system.js";

/** Calls `put` with entries of J and M. Those that it leaves out are 0, and repeated ones add up. */
export type Entries = (put: (row: number, column: number, J: number, M: number) => void) => void;

/**
 * For matrices of n rows whose entries lie at most `band` from the diagonal. A factorisation takes about n·band² steps,
 * and a solve n·band. A singular matrix gives NaN or ∞. The factors of each slot are kept in `storage`, for reuse.
 */
export const bandedLinearisation =
  (n: number, band: number, entries: Entries, storage: Float64Array[] = []): Linearisation =>
  (shiftRe, shiftIm, slot) => {
    // The real part of entry (i, j) is at i·stride + 2j, and then its imaginary part. Pivoting widens a row by `band`.
    const stride = 2 * Math.min(3 * band, n);
    const a = (storage[slot] = storage[slot]?.fill(0) ?? new Float64Array(n * (stride + 2)));
    // For each row its last entry, and for each column its pivot and its last multiplier.
    const last = new Array<number>(n).fill(0);
    const pivots = last.slice();
    const bottom = last.slice();
    entries((i, j, J, M) => {
      a[i * stride + 2 * j] += shiftRe * M - J;
      a[i * stride + 2 * j + 1] += shiftIm * M;
      if (j > last[i]) last[i] = j;
    });
    for (let j = 0; j < n; j++) {
      const p = j * stride + 2 * j;
      let best = j;
      let size = 0;
      for (let i = j, q = p; i < n && i <= j + band; i++, q += stride) {
        const candidate = Math.abs(a[q]) + Math.abs(a[q + 1]);
        if (candidate > 0) bottom[j] = i;
        if (candidate <= size) continue;
        size = candidate;
        best = i;
      }
      pivots[j] = best;
      if (best !== j) {
        for (let k = 0, q = p + (best - j) * stride, end = 2 * (Math.max(last[j], last[best]) - j + 1); k < end; k++) {
          const upper = a[p + k];
          a[p + k] = a[q + k];
          a[q + k] = upper;
        }
        [last[j], last[best]] = [last[best], last[j]];
      }
      // The diagonal keeps the reciprocal of the pivot.
      const square = size * ((a[p] / size) ** 2 + (a[p + 1] / size) ** 2);
      a[p] = a[p] / size / square;
      a[p + 1] = -a[p + 1] / size / square;
      for (let i = j + 1, q = p + stride; i <= bottom[j]; i++, q += stride) {
        if (a[q] === 0 && a[q + 1] === 0) continue;
        const re = a[q] * a[p] - a[q + 1] * a[p + 1];
        const im = a[q] * a[p + 1] + a[q + 1] * a[p];
        a[q] = re;
        a[q + 1] = im;
        for (let k = 2, end = 2 * (last[j] - j); k <= end; k += 2) {
          const x = a[p + k];
          const y = a[p + k + 1];
          a[q + k] -= re * x - im * y;
          a[q + k + 1] -= re * y + im * x;
        }
        last[i] = Math.max(last[i], last[j]);
      }
    }
    return (re, im) => {
      for (let j = 0; j < n; j++) {
        const x = re[pivots[j]];
        const y = im[pivots[j]];
        re[pivots[j]] = re[j];
        im[pivots[j]] = im[j];
        re[j] = x;
        im[j] = y;
        for (let i = j + 1, q = i * stride + 2 * j; i <= bottom[j]; i++, q += stride) {
          re[i] -= a[q] * x - a[q + 1] * y;
          im[i] -= a[q] * y + a[q + 1] * x;
        }
      }
      for (let i = n - 1; i >= 0; i--) {
        const p = i * stride + 2 * i;
        let x = re[i];
        let y = im[i];
        for (let j = i + 1, q = p + 2; j <= last[i]; j++, q += 2) {
          x -= a[q] * re[j] - a[q + 1] * im[j];
          y -= a[q] * im[j] + a[q + 1] * re[j];
        }
        re[i] = x * a[p] - y * a[p + 1];
        im[i] = x * a[p + 1] + y * a[p];
      }
    };
  };
