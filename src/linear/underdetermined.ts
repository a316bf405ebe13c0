/** A linear system in binary64 with more unknowns than equations. It is approximate, and no bound rests on it. */

/**
 * Elimination by rows, where the pivot is the largest entry of its row. The columns that hold no pivot are the free
 * unknowns. Chosen so, they give a basis of the null space of moderate size, where a fixed choice may have no basis at
 * all. A matrix without full rank gives numbers that are not finite.
 */
export class Underdetermined {
  /** Column k of the factors is column `order[k]` of the matrix. */
  private readonly order: Int32Array;

  /** The matrix lies row by row, and is overwritten by its factors. */
  constructor(
    private readonly a: Float64Array,
    private readonly rows: number,
    private readonly columns: number,
  ) {
    const order = (this.order = Int32Array.from({ length: columns }, (_, k) => k));
    for (let i = 0; i < rows; i++) {
      const p = i * columns;
      let best = i;
      for (let k = i + 1; k < columns; k++) if (Math.abs(a[p + k]) > Math.abs(a[p + best])) best = k;
      [order[i], order[best]] = [order[best], order[i]];
      for (let q = 0; q < a.length; q += columns) {
        const entry = a[q + i];
        a[q + i] = a[q + best];
        a[q + best] = entry;
      }
      for (let q = p + columns; q < a.length; q += columns) {
        if (a[q + i] === 0) continue;
        const factor = (a[q + i] /= a[p + i]);
        for (let k = i + 1; k < columns; k++) a[q + k] -= factor * a[p + k];
      }
    }
  }

  /** The solution for the right side y in which the free unknowns have these values. Missing entries are zero. */
  solve(y: readonly number[], free: readonly number[]): Float64Array {
    const { a, rows, columns, order } = this;
    const x = new Float64Array(columns);
    x.set(free, rows);
    for (let i = 0; i < y.length; i++) {
      let sum = y[i];
      for (let k = 0, p = i * columns; k < i; k++) sum -= a[p + k] * x[k];
      x[i] = sum;
    }
    for (let i = rows - 1; i >= 0; i--) {
      let sum = x[i];
      for (let k = i + 1, p = i * columns; k < columns; k++) sum -= a[p + k] * x[k];
      x[i] = sum / a[i * columns + i];
    }
    const solution = new Float64Array(columns);
    for (let k = 0; k < columns; k++) solution[order[k]] = x[k];
    return solution;
  }
}
