/** The linearised collocation equations of a step of length h: M·(D·Δ)ᵢ/h − J·Δᵢ = rᵢ at each node. */
import { type Block, addMultiple, blockOf, combine } from "./block.js";
import type { Linearisation, ShiftedSolve, StiffSystem } from "./system.js";
import type { Tableau } from "./tableau.js";

/** In the Schur basis the equations are triangular, and cost one complex solve for each pair of stages. */
export class LinearisedCollocation {
  private readonly transformed: Block;
  private readonly weighted: Block;
  private readonly pair: Block;
  private solves: readonly ShiftedSolve[] = [];
  /** What the factors were last made for. */
  tableau?: Tableau;
  length = NaN;

  constructor(
    private readonly system: Pick<StiffSystem, "size" | "mass">,
    mostStages: number,
  ) {
    this.transformed = blockOf(mostStages, system.size);
    this.weighted = system.mass === undefined ? this.transformed : blockOf(mostStages, system.size);
    this.pair = blockOf(2, system.size);
  }

  factor(linearisation: Linearisation, tableau: Tableau, h: number): void {
    this.solves = tableau.shifts.map(({ re, im }, slot) => linearisation(re / h, im / h, slot));
    this.tableau = tableau;
    this.length = h;
  }

  /** Replaces the residuals rᵢ = f(tᵢ, y₀ + Zᵢ) − M·(D·Z)ᵢ/h, which lie node by node, by the corrections Δᵢ to Z. */
  solve(residual: Float64Array): void {
    const { stages, shifts, toSchur, triangular, fromSchur } = this.tableau!;
    const { transformed, weighted, pair } = this;
    const { size, mass } = this.system;
    combine(transformed.all, toSchur, residual, size, stages, stages);
    for (let slot = shifts.length - 1; slot >= 0; slot--) {
      const { row, rows } = shifts[slot];
      if (row + rows < stages) {
        combine(pair.all, triangular, weighted.all, size, rows, stages, row, row + rows);
        for (let i = 0; i < rows; i++) addMultiple(transformed.rows[row + i], -1 / this.length, pair.rows[i]);
      }
      this.solves[slot](transformed.rows[row], rows === 2 ? transformed.rows[row + 1] : pair.rows[1].fill(0));
      if (row > 0) for (let i = row; i < row + rows; i++) mass?.(transformed.rows[i], weighted.rows[i]);
    }
    combine(residual, fromSchur, transformed.all, size, stages, stages);
  }

  /** Solves with σM − J for the shift σ nearest to the real axis, where |σh| is between s and 1.5s. */
  filter(re: Float64Array, im: Float64Array): void {
    const { shifts } = this.tableau!;
    this.solves[shifts.reduce((best, { im }, slot) => (im < shifts[best].im ? slot : best), 0)](re, im);
  }
}
