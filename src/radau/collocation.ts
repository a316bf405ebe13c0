/** The collocation equations of one step, M·(D·Z)ᵢ/h = f(t + cᵢh, y + Zᵢ): their solution, and its error. */
import { Anderson } from "./anderson.js";
import { type Block, addMultiple, blockOf, combine } from "./block.js";
import { LinearisedCollocation } from "./linearised.js";
import type { StiffSystem } from "./system.js";

/** The share of the tolerance that is left to the iteration. Its errors add up over the steps, so it is small. */
const ITERATION_SHARE = 0.01;
/** An iteration that rounding keeps from improving is accepted below this share of the tolerance. */
const STALLED_SHARE = 0.3;
/**
 * Acceleration starts once a correction is more than this share of the one before. What the linearisation leaves out is
 * iterated as by Picard, which starts slowly and then speeds up by itself. So the first few may fall by less.
 */
const SLOW_RATE = 0.4;
const FIRST_SLOW_RATE = 0.8;
const FIRST_ITERATIONS = 4;
/** The iteration is given up after this many corrections in a row that are no smaller than the least so far. */
const MOST_STALLS = 3;
const MOST_ITERATIONS = 50;

export class Collocation {
  /** Z, which holds the first guess before `solve` and the solution after it. */
  readonly increments: Block;
  readonly linearised: LinearisedCollocation;
  /** The corrections that the last `solve` made. */
  iterations = 0;
  private readonly residual: Block;
  private readonly slopes: Block;
  private readonly state: Float64Array;
  private readonly anderson = new Anderson();

  constructor(
    private readonly system: StiffSystem,
    readonly mostStages: number,
  ) {
    this.increments = blockOf(mostStages, system.size);
    this.residual = blockOf(Math.max(mostStages, 2), system.size);
    this.slopes = blockOf(Math.max(mostStages, 4), system.size);
    this.state = new Float64Array(system.size);
    this.linearised = new LinearisedCollocation(system, mostStages);
  }

  /** The simplified Newton method, with the factors that `linearised` holds. Returns whether it converged. */
  solve(t: number, h: number, y: Float64Array): boolean {
    const { system, increments, residual, slopes, linearised, anderson } = this;
    const { stages, nodes, derivative } = linearised.tableau!;
    const length = stages * system.size;
    const rounding = Number.EPSILON * system.norm(y, y, t + h);
    const goal = Math.max(ITERATION_SHARE, rounding);
    let previous = Infinity;
    let least = Infinity;
    let lastRate = 0;
    let stalls = 0;
    let isAccelerated = false;
    anderson.reset();
    for (this.iterations = 1; this.iterations <= MOST_ITERATIONS; this.iterations++) {
      combine(slopes.all, derivative, increments.all, system.size, stages, stages);
      for (let i = 0; i < stages; i++)
        this.defect(t + nodes[i] * h, h, y, increments.rows[i], slopes.rows[i], residual.rows[i]);
      linearised.solve(residual.all);
      let size = 0;
      for (let i = 0; i < stages; i++) size = Math.max(size, system.norm(residual.rows[i], y, t + h));
      if (!Number.isFinite(size)) return false;
      const rate = size / previous;
      stalls = size < least ? 0 : stalls + 1;
      // Corrections that fall by θ leave θ/(1 − θ) of the last. The first ratio alone is often too hopeful.
      const θ = Math.min(Math.max(rate, this.iterations === 2 ? 0.2 : lastRate, isAccelerated ? 0.7 : 0), 0.9);
      const isSolved =
        size <= rounding ||
        (this.iterations > 1 && (size * θ) / (1 - θ) <= goal) ||
        (stalls > 0 && size <= Math.max(STALLED_SHARE, 4 * rounding));
      isAccelerated ||= rate > (this.iterations > FIRST_ITERATIONS ? SLOW_RATE : FIRST_SLOW_RATE);
      if (isAccelerated && !isSolved) anderson.update(increments.all, residual.all, length);
      else addMultiple(increments.all, 1, residual.all, length);
      if (isSolved) return true;
      if (stalls >= MOST_STALLS) return false;
      previous = size;
      least = Math.min(least, size);
      lastRate = rate;
    }
    return false;
  }

  /**
   * The error e of the polynomial obeys M·e′ − J·e = −d, where the defect d changes sign at each node. So it swings at
   * a frequency near 2s/h, and e is about (σM − J)⁻¹d for a σ of that size, in stiff and other components alike. The
   * usual estimate from the defect at the start would miss the error between the nodes in the stiff ones.
   */
  error(t: number, h: number, y: Float64Array): number {
    const { system, slopes, linearised } = this;
    const { stages, probes, atProbes } = linearised.tableau!;
    const [re, im] = this.residual.rows;
    combine(slopes.all, atProbes, this.increments.all, system.size, 2 * probes.length, stages);
    return probes.reduce((worst, probe, i) => {
      this.defect(t + probe * h, h, y, slopes.rows[i], slopes.rows[probes.length + i], re);
      linearised.filter(re, im.fill(0));
      return Math.max(worst, Math.hypot(system.norm(re, y, t + h), system.norm(im, y, t + h)));
    }, 0);
  }

  /** out = f(t, y + z) − M·slope/h */
  private defect(t: number, h: number, y: Float64Array, z: Float64Array, slope: Float64Array, out: Float64Array): void {
    const { system, state } = this;
    for (let k = 0, n = state.length; k < n; k++) state[k] = y[k] + z[k];
    system.slope(t, state, out);
    system.mass?.(slope, state);
    addMultiple(out, -1 / h, system.mass === undefined ? slope : state);
  }
}
