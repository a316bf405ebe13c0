/**
 * Almost-banded linear systems in binary64, in time linear in their order (Olver and Townsend's method; Algorithms 2
 * to 5 of Bréhard, Brisebarre and Joldeș). A matrix is (h, d)-almost-banded if column k is zero outside the rows 0…h
 * and k − d…k + d. Everything here is approximate, and no bound rests on it.
 */

/** A vector that is `head` from index 0, `band` from index `start` ≥ head.length, and zero elsewhere. */
export interface Column {
  readonly head: Float64Array;
  readonly start: number;
  readonly band: Float64Array;
}

const EMPTY = new Float64Array(0);

export const denseColumn = (head: Float64Array): Column => ({ head, start: head.length, band: EMPTY });

/** Copies the entries 0…h and lo…hi out of `x`, and leaves zeros in their place. */
export const takeColumn = (x: Float64Array, h: number, lo: number, hi: number): Column => {
  const column =
    lo <= h + 1
      ? denseColumn(x.slice(0, Math.max(h, hi) + 1))
      : { head: x.slice(0, h + 1), start: lo, band: x.slice(lo, hi + 1) };
  x.fill(0, 0, column.head.length).fill(0, column.start, hi + 1);
  return column;
};

/** Visits the entries of a column that may be nonzero. */
export const forEachEntry = ({ head, start, band }: Column, visit: (index: number, value: number) => void): void => {
  for (let i = 0; i < head.length; i++) visit(i, head[i]);
  for (let i = 0; i < band.length; i++) visit(start + i, band[i]);
};

/**
 * Q·M = R by Givens rotations, in O(order·d²) operations. Row i of R is stored up to column i + 2d. Past that it is a
 * combination Σ λᵢₗ·(row l of M) of the h + 1 dense rows, so only the λ are kept.
 */
export class AlmostBandedQR {
  /** Entry (i, k) is at i·3d + k + d, for i − d ≤ k ≤ i + 2d. */
  private readonly r: Float64Array;
  private readonly lambda: Float64Array;
  /** The dense rows of M, column after column. */
  private readonly dense: Float64Array;
  /** The cosine and sine that clear entry (i + 1 + k, i) are at 2(i·d + k). */
  private readonly rotations: Float64Array;

  /** Needs h < d. Entries of a column past the order are ignored. */
  constructor(
    readonly order: number,
    private readonly h: number,
    private readonly d: number,
    columnOf: (k: number) => Column,
  ) {
    const [stride, rows] = [3 * d, h + 1];
    const r = (this.r = new Float64Array(order * (stride + 1)));
    const lambda = (this.lambda = new Float64Array(order * rows));
    const dense = (this.dense = new Float64Array(order * rows));
    this.rotations = new Float64Array(2 * order * d);
    for (let k = 0; k < order; k++)
      forEachEntry(columnOf(k), (i, value) => {
        if (i <= h && k >= 2 * d) dense[k * rows + i] = value;
        else if (i < order) r[i * stride + k + d] = value;
      });
    for (let l = 0; l <= h && l < order; l++) lambda[l * rows + l] = 1;

    for (let i = 0; i < order; i++) {
      const last = Math.min(i + 2 * d, order - 1);
      // Column i + 2d enters the stored part of the rows that earlier rotations have mixed with the dense ones.
      for (let j = i; last === i + 2 * d && j < i + d; j++)
        for (let l = 0; l <= h; l++) r[j * stride + last + d] += lambda[j * rows + l] * dense[last * rows + l];
      for (let j = i + 1; j <= i + d && j < order; j++) {
        const p = i * stride + d;
        const q = j * stride + d;
        const length = Math.sqrt(r[p + i] * r[p + i] + r[q + i] * r[q + i]);
        const c = length === 0 ? 1 : r[p + i] / length;
        const s = length === 0 ? 0 : -r[q + i] / length;
        this.rotations[2 * (i * d + j - i - 1)] = c;
        this.rotations[2 * (i * d + j - i - 1) + 1] = s;
        if (s === 0 && c === 1) continue;
        rotate(r, p + i, q + i, last - i + 1, c, s);
        rotate(lambda, i * rows, j * rows, rows, c, s);
      }
    }
  }

  /** M⁻¹y, in O(order·d) operations. Missing entries of y are zero. */
  solve(y: Float64Array): Float64Array {
    const x = new Float64Array(this.order);
    x.set(y.subarray(0, this.order));
    this.solveWithin(x, -1, 0, this.order - 1);
    return x;
  }

  /** An (h′, d′)-almost-banded matrix near M⁻¹, for d′ ≥ d. It is the dense inverse once d′ reaches the order. */
  inverse(hPrime: number, dPrime: number): Column[] {
    const x = new Float64Array(this.order);
    return Array.from({ length: this.order }, (_, i) => {
      const [lo, hi] = [Math.max(0, i - dPrime), Math.min(this.order - 1, Math.max(i + dPrime, hPrime))];
      x[i] = 1;
      this.solveWithin(x, hPrime, lo, hi);
      return takeColumn(x, hPrime, lo, hi);
    });
  }

  /** Overwrites y with x ≈ M⁻¹y, taking every entry of Qy and of x outside 0…top and lo…hi for zero. */
  private solveWithin(x: Float64Array, top: number, lo: number, hi: number): void {
    const { r, lambda, dense, rotations, order, h, d } = this;
    for (let i = lo; i <= hi; i++)
      for (let j = i + 1, at = 2 * i * d; j <= i + d && j < order; j++, at += 2) {
        const xi = x[i];
        x[i] = rotations[at] * xi - rotations[at + 1] * x[j];
        x[j] = rotations[at + 1] * xi + rotations[at] * x[j];
      }
    x.fill(0, hi + 1, hi + d + 1);

    const below = (i: number): number => (i === lo ? Math.min(top, lo - 1) : i - 1);
    // zₗ = Σ Mₗₖxₖ over the columns k > i + 2d.
    const z = new Float64Array(h + 1);
    for (let i = hi, k = hi; i >= 0; i = below(i)) {
      for (; k > i + 2 * d; k = below(k)) for (let l = 0; l <= h; l++) z[l] += dense[k * (h + 1) + l] * x[k];
      const row = i * 3 * d + d;
      let sum = x[i];
      for (let j = i + 1; j <= i + 2 * d && j <= hi; j++) sum -= r[row + j] * x[j];
      for (let l = 0; l <= h; l++) sum -= lambda[i * (h + 1) + l] * z[l];
      x[i] = sum / r[row + i];
    }
  }
}

const rotate = (a: Float64Array, p: number, q: number, count: number, c: number, s: number): void => {
  for (let k = 0; k < count; k++) {
    const x = a[p + k];
    a[p + k] = c * x - s * a[q + k];
    a[q + k] = s * x + c * a[q + k];
  }
};
