/**
 * Newton's method with damping, on vectors of any kind. It proves nothing: `existence.ts` does that afterwards.
 *
 * A step x − λ·Δ, with Δ = F′(x)⁻¹·F(x), is taken if the next correction by the same F′(x) is shorter than Δ (Deuflhard's
 * natural monotonicity test). So only corrections are measured, and scaling an equation changes nothing.
 */
import type { Tick } from "../common/budget.js";

export interface NewtonProblem<V> {
  /** The map y ↦ F′(x)⁻¹·F(y), which is first given x itself. Undefined stands for a singular F′(x), or for no value of F. */
  readonly linearise: (x: V) => ((y: V) => V | undefined) | undefined;
  /** x − share·correction, for a share that is a power of 2. */
  readonly move: (x: V, correction: V, share: number) => V;
  /** Roughly log₂ of the norm of a correction to x. Logarithms reach past the range of binary64. */
  readonly log2Size: (correction: V, x: V) => number;
}

export interface NewtonOptions {
  /** The iteration has converged once `log2Size` of a correction is at most this. */
  readonly goal: number;
  /** It has also converged once corrections of at most this `log2Size` stop shrinking, since rounding explains that. */
  readonly noise?: number;
  /** The most linearisations. The default is 40. */
  readonly steps?: number;
  /** The most times that one step is halved. The default is 10. */
  readonly halvings?: number;
  readonly tick?: Tick;
}

export interface NewtonResult<V> {
  /** The last iterate. */
  readonly point: V;
  /**
   * `singular`: there is no correction at the point. `stalled`: no share of the correction gave a shorter one.
   * `exhausted`: the steps ran out.
   */
  readonly outcome: "converged" | "singular" | "stalled" | "exhausted";
  /** `log2Size` of the last correction. */
  readonly log2Correction: number;
  readonly steps: number;
}

export const dampedNewton = <V>(problem: NewtonProblem<V>, start: V, options: NewtonOptions): NewtonResult<V> => {
  const { linearise, move, log2Size } = problem;
  const { goal, noise = goal, steps: most = 40, halvings = 10, tick } = options;
  let [point, share, size, steps] = [start, 1, Infinity, 0];
  const end = (outcome: NewtonResult<V>["outcome"], at: V = point, log2Correction: number = size): NewtonResult<V> => ({
    point: at,
    outcome,
    log2Correction,
    steps,
  });
  while (steps < most) {
    tick?.();
    steps++;
    const correct = linearise(point);
    const correction = correct?.(point);
    size = correction === undefined ? Infinity : log2Size(correction, point);
    if (correct === undefined || correction === undefined || !(size < Infinity))
      return end("singular", point, Infinity);
    if (size <= goal) return end("converged", move(point, correction, 1));
    // A step that had to be short is seldom followed by a whole one.
    for (share = size <= noise ? 1 : Math.min(1, 4 * share); ; share /= 2) {
      if (share < 2 ** -halvings) return end("stalled");
      tick?.();
      const trial = move(point, correction, share);
      const next = correct(trial);
      const nextSize = next === undefined ? Infinity : log2Size(next, point);
      if (next !== undefined && nextSize <= goal) return end("converged", move(trial, next, 1), nextSize);
      if (nextSize <= size + Math.log2(1 - share / 4)) {
        point = trial;
        break;
      }
      if (size <= noise) return end("converged");
    }
  }
  return end(size <= noise ? "converged" : "exhausted");
};
