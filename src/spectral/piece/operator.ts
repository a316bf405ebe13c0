/**
 * The matrix of I + K in the Chebyshev basis, for (Kφ)(t) = Σⱼ bⱼ(t)·∫₋₁ᵗ Tⱼφ with binary64 polynomials b₀…b_{r−1}.
 * It is (h, d)-almost-banded, with h = max deg bⱼ and d = max (deg bⱼ + j + 1).
 */
import { AlmostBandedQR, type Column, takeColumn } from "../../linear/almost-banded.js";

/** ∫Tₘ up to a constant, as pairs of an index and a coefficient. The coefficients' sizes sum to at most 1. */
const antiderivative = (m: number): [number, number][] =>
  m < 2
    ? [[m + 1, m === 0 ? 1 : 0.25]]
    : [
        [m + 1, 1 / (2 * (m + 1))],
        [m - 1, -1 / (2 * (m - 1))],
      ];

export class IntegralOperator {
  readonly h: number;
  readonly d: number;
  private scratch = new Float64Array(0);
  private factored: AlmostBandedQR | undefined;

  /** No polynomial of the kernel is empty. */
  constructor(readonly kernel: readonly Float64Array[]) {
    this.h = Math.max(...kernel.map((b) => b.length - 1));
    this.d = Math.max(...kernel.map((b, j) => b.length + j));
  }

  /**
   * (I + K)Tᵢ, rounded. Each entry is a sum of at most 16r + 1 terms, each with at most three roundings, and the sizes
   * of all the terms of the column add up to at most 1 + 2Σ‖bⱼ‖₁.
   */
  column(i: number): Column {
    const { h, d } = this;
    if (this.scratch.length <= i + d) this.scratch = new Float64Array(2 * (i + d + 1));
    const x = this.scratch;
    x[i] = 1;
    this.kernel.forEach((b, j) => {
      // TⱼTᵢ = (T_{i+j} + T_{|i−j|})/2, and w·Tₘ enters the integral from −1 as w·(Tₘ − (−1)ᵐ).
      for (const [m, w] of [...antiderivative(i + j), ...antiderivative(Math.abs(i - j))])
        for (let k = 0; k < b.length; k++) {
          const quarter = (w * b[k]) / 4;
          x[m + k] += quarter;
          x[Math.abs(m - k)] += quarter;
          x[k] += m % 2 === 0 ? -2 * quarter : 2 * quarter;
        }
    });
    return takeColumn(x, h, Math.max(0, i - d), i + d);
  }

  /** The QR decomposition of the leading block of this order. The last one is kept. */
  truncation(order: number): AlmostBandedQR {
    if (this.factored?.order !== order)
      this.factored = new AlmostBandedQR(order, this.h, this.d, (i) => this.column(i));
    return this.factored;
  }

  /** About (I + K)⁻¹y for |yₖ| ≤ 1, at an order where its coefficients have fallen below `floor`, if that comes soon. */
  solve(y: Float64Array, floor: number): Float64Array {
    const margin = this.d + 8;
    const least = y.length + 2 * margin;
    const kept = this.factored?.order ?? 0;
    for (let order = kept >= least && kept < 4 * least ? kept : least + (least >> 2); ; order *= 2) {
      const x = this.truncation(order).solve(y);
      if (order > 4 * least + 4096 || x.subarray(order - margin).every((c) => Math.abs(c) <= floor)) return x;
    }
  }
}
