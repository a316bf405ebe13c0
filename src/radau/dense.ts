/** A linearisation from full matrices, by elimination with partial pivoting. */
import type { Linearisation } from "./system.js";

/**
 * J and M lie row by row, and M is the identity by default. Zeros before and after the entries of a row cost next to
 * nothing, so a banded matrix is factored in about n² steps and solved in about n. A singular one gives NaN or ∞.
 */
export const denseLinearisation =
  (n: number, J: Float64Array, M?: Float64Array): Linearisation =>
  (shiftRe, shiftIm) => {
    // Each row holds the real and imaginary parts in turn, and is zero outside `first` to `last`.
    const all = new Float64Array(2 * n * n);
    const rows = Array.from({ length: n }, (_, i) => ({ at: 2 * n * i, source: i, first: i, last: i }));
    for (const row of rows)
      for (let i = row.source, j = 0; j < n; j++) {
        const m = M === undefined ? Number(i === j) : M[i * n + j];
        if (m === 0 && J[i * n + j] === 0) continue;
        all[row.at + 2 * j] = shiftRe * m - J[i * n + j];
        all[row.at + 2 * j + 1] = shiftIm * m;
        row.first = Math.min(row.first, j);
        row.last = Math.max(row.last, j);
      }
    for (let j = 0; j < n; j++) {
      let best = j;
      for (let i = j, largest = 0; i < n; i++) {
        if (rows[i].first > j) continue;
        const size = Math.abs(all[rows[i].at + 2 * j]) + Math.abs(all[rows[i].at + 2 * j + 1]);
        if (size > largest) {
          largest = size;
          best = i;
        }
      }
      const pivot = rows[best];
      rows[best] = rows[j];
      rows[j] = pivot;
      // The diagonal keeps the reciprocal of the pivot.
      const p = pivot.at + 2 * j;
      const size = Math.abs(all[p]) + Math.abs(all[p + 1]);
      const square = size * ((all[p] / size) ** 2 + (all[p + 1] / size) ** 2);
      all[p] = all[p] / size / square;
      all[p + 1] = -all[p + 1] / size / square;
      for (let i = j + 1; i < n; i++) {
        const row = rows[i];
        const q = row.at + 2 * j;
        if (row.first > j || (all[q] === 0 && all[q + 1] === 0)) continue;
        const re = all[q] * all[p] - all[q + 1] * all[p + 1];
        const im = all[q] * all[p + 1] + all[q + 1] * all[p];
        all[q] = re;
        all[q + 1] = im;
        for (let k = 2, end = 2 * (pivot.last - j); k <= end; k += 2) {
          const a = all[p + k];
          const b = all[p + k + 1];
          all[q + k] -= re * a - im * b;
          all[q + k + 1] -= re * b + im * a;
        }
        row.last = Math.max(row.last, pivot.last);
      }
    }
    const x = new Float64Array(2 * n);
    return (re, im) => {
      for (let i = 0; i < n; i++) {
        const { at, source, first } = rows[i];
        let a = re[source];
        let b = im[source];
        for (let k = 2 * first; k < 2 * i; k += 2) {
          a -= all[at + k] * x[k] - all[at + k + 1] * x[k + 1];
          b -= all[at + k] * x[k + 1] + all[at + k + 1] * x[k];
        }
        x[2 * i] = a;
        x[2 * i + 1] = b;
      }
      for (let i = n - 1; i >= 0; i--) {
        const { at, last } = rows[i];
        let a = x[2 * i];
        let b = x[2 * i + 1];
        for (let k = 2 * i + 2; k <= 2 * last; k += 2) {
          a -= all[at + k] * x[k] - all[at + k + 1] * x[k + 1];
          b -= all[at + k] * x[k + 1] + all[at + k + 1] * x[k];
        }
        re[i] = x[2 * i] = a * all[at + 2 * i] - b * all[at + 2 * i + 1];
        im[i] = x[2 * i + 1] = a * all[at + 2 * i + 1] + b * all[at + 2 * i];
      }
    };
  };
