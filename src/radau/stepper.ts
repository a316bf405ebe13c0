/** Radau IIA steps for M·y′ = f(t, y), which adapt their length and their number of stages. Nothing here is proved. */
import type { Tick } from "../common/budget.js";
import { addMultiple, combine } from "./block.js";
import { Collocation } from "./collocation.js";
import { MOST_FAILURES, lengthTowards, propose, shrinkAfter } from "./control.js";
import { type CollocationStep, chebyshevValues } from "./step.js";
import type { StiffSystem } from "./system.js";
import { type Tableau, tableauOf } from "./tableau.js";

export const MOST_STAGES = 24;

export interface StepperOptions {
  /** The length of the first step to try, without a sign. By default a thousandth of the way. */
  readonly length?: number;
  readonly stages?: number;
  /** Memory is about five vectors for each. */
  readonly mostStages?: number;
  /** Called before each try of a step. */
  readonly tick?: Tick;
  /** The tableaux by their stages, which steppers may share, as when the size of a system changes. */
  readonly tableaux?: Map<number, Tableau>;
}

export class RadauStepper {
  /** The state at `time`. It changes in place. */
  readonly state: Float64Array;
  /** The length, without a sign, and the stages of the next step to try. */
  length: number;
  stages: number;
  readonly tableaux: Map<number, Tableau>;
  readonly counts = { steps: 0, rejections: 0, evaluations: 0, factorisations: 0 };
  private readonly mostStages: number;
  /** It is replaced by a larger one when the stages outgrow it. */
  private collocation: Collocation;
  private readonly middle: Float64Array;
  /** The last step and the sizes of its coefficients, from which the next is guessed. */
  private last?: { readonly step: CollocationStep; readonly sizes: readonly number[] };
  /** The iterations that the factors needed when they were new, or 0 if they must be renewed. */
  private freshIterations = 0;

  constructor(
    private readonly system: StiffSystem,
    public time: number,
    state: ArrayLike<number>,
    private readonly options: StepperOptions = {},
  ) {
    this.state = Float64Array.from(state);
    this.mostStages = options.mostStages ?? MOST_STAGES;
    this.length = options.length ?? NaN;
    this.stages = Math.min(options.stages ?? 6, this.mostStages);
    this.tableaux = options.tableaux ?? new Map();
    this.collocation = new Collocation(system, Math.min(this.stages + 2, this.mostStages));
    this.middle = new Float64Array(system.size);
  }

  /** Goes on from another time and state. */
  restart(time: number, state: ArrayLike<number>): void {
    this.time = time;
    this.state.set(state);
    this.last = undefined;
    this.freshIterations = 0;
  }

  /**
   * Takes one step towards `end`, in either direction, and lands on it exactly when it is near. Returns undefined, and
   * stays where it is, if no step meets the tolerance: at a singularity, with a tolerance below the rounding of f, or
   * from a state that breaks an algebraic row. One short step of `force` mends such a state. It also gives up
   * once the steps would have to be shorter than `least`.
   */
  advance(end: number, least: number = 0): CollocationStep | undefined {
    const { time } = this;
    const way = end - time;
    this.length ||= Math.abs(way) / 1000;
    for (let failures = 0; failures < MOST_FAILURES; failures++) {
      const move = lengthTowards(way, this.length);
      const to = move === way ? end : time + move;
      const h = Math.abs(to - time);
      if (to === time || (to !== end && this.length < Math.max(least, 4 * Number.EPSILON * Math.abs(time))))
        return undefined;
      const error = this.attempt(to, this.stages, failures === 0);
      if (error <= 1) {
        const step = this.accept(to, error);
        const { iterations } = this.collocation;
        const next = propose({ stages: step.degree, error, iterations, sizes: this.last!.sizes }, this.mostStages);
        const growth = failures > 0 ? Math.min(next.growth, 1) : next.growth;
        // The same step again saves its factors, which is worth a share of its length.
        const saving = Math.min((this.system.factorCost ?? 1) / (2 * iterations), 2);
        const isHeld = growth >= 0.97 && growth <= 1 + saving;
        if (Math.abs(move) < this.length && growth >= 1 && growth * h < this.length) return step;
        this.length = isHeld ? h : growth * h;
        if (!isHeld) this.stages = next.stages;
        return step;
      }
      this.counts.rejections++;
      this.freshIterations = 0;
      this.length = h * shrinkAfter(error, this.stages, failures);
    }
    return undefined;
  }

  /** Takes exactly this step, whatever its error. Returns undefined if its equations could not be solved. */
  force(to: number, stages: number): CollocationStep | undefined {
    for (const isGuessed of this.last === undefined ? [false] : [true, false]) {
      const error = this.attempt(to, stages, isGuessed);
      if (Number.isFinite(error)) return this.accept(to, error);
      this.freshIterations = 0;
    }
    return undefined;
  }

  /** Solves a step and returns its error, which is not finite on failure. */
  private attempt(to: number, stages: number, isGuessed: boolean): number {
    if (stages > this.collocation.mostStages)
      this.collocation = new Collocation(this.system, Math.max(stages, Math.min(stages + 4, this.mostStages)));
    const { system, time, state, collocation, middle, counts } = this;
    const { linearised, increments } = collocation;
    this.options.tick?.();
    const h = to - time;
    if (!this.tableaux.has(stages)) this.tableaux.set(stages, tableauOf(stages));
    const tableau = this.tableaux.get(stages)!;
    if (isGuessed && this.last !== undefined) this.extrapolate(this.last.step, this.last.sizes, tableau, h);
    else increments.all.fill(0, 0, stages * system.size);
    const isKept =
      this.freshIterations > 0 && linearised.tableau === tableau && Math.abs(linearised.length / h - 1) < 1e-6;
    if (!isKept) {
      const node = (stages - 1) >> 1;
      middle.set(state);
      addMultiple(middle, 1, increments.rows[node]);
      linearised.factor(system.linearise(time + tableau.nodes[node] * h, middle), tableau, h);
      counts.factorisations += tableau.shifts.length;
    }
    const isSolved = collocation.solve(time, h, state);
    const { iterations } = collocation;
    counts.evaluations += stages * iterations + tableau.probes.length;
    if (!isKept) this.freshIterations = iterations;
    else if (iterations > this.freshIterations + Math.min((system.factorCost ?? 1) / 4, 4)) this.freshIterations = 0;
    return isSolved ? collocation.error(time, h, state) : Infinity;
  }

  /** Guesses Z from the last polynomial. Beyond its step the terms of that fall and then grow, so it is cut at the least. */
  private extrapolate(step: CollocationStep, sizes: readonly number[], { stages, nodes }: Tableau, h: number): void {
    const ratio = (2 * h) / (step.to - step.from);
    const atEnd = chebyshevValues(step.degree, 1 + ratio);
    const omitted = (k: number): number => Math.abs(sizes[k] * atEnd[k]) + Math.abs(sizes[k + 1] * atEnd[k + 1] || 0);
    let width = 1;
    for (let k = 2; k <= step.degree; k++) if (omitted(k) < omitted(width)) width = k;
    const weights = new Float64Array(stages * width);
    nodes.forEach((c, i) => {
      const T = chebyshevValues(width, 1 + c * ratio);
      for (let k = 1; k < width; k++) weights[i * width + k] = T[k] - 1;
    });
    combine(this.collocation.increments.all, weights, step.coefficients, this.system.size, stages, width);
  }

  private accept(to: number, error: number): CollocationStep {
    const { system, state } = this;
    const { increments, linearised } = this.collocation;
    const { stages, chebyshev } = linearised.tableau!;
    const n = system.size;
    const coefficients = new Float64Array((stages + 1) * n);
    combine(coefficients, chebyshev, increments.all, n, stages + 1, stages);
    addMultiple(coefficients, 1, state, n);
    addMultiple(state, 1, increments.rows[stages - 1]);
    const sizes: number[] = [];
    for (let k = 0; k <= stages; k++) sizes.push(system.norm(coefficients.subarray(k * n, (k + 1) * n), state, to));
    const step = { from: this.time, to, degree: stages, coefficients, error };
    this.last = { step, sizes };
    this.time = to;
    this.counts.steps++;
    return step;
  }
}
