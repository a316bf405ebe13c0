/** Whether a run does better with exact solves than with frozen coefficients. Where the iteration is slow, it tries them. */
import type { CollocationStep } from "../../radau/step.js";

/** The iteration limits the steps if it takes this many evaluations for each stage, and their errors stay this small. */
const SLOW = 13;
const SMALL_ERROR = 0.002;
/** The steps before the first trial. Each trial that fails makes the wait four times as long. */
const FIRST_WAIT = 16;
/** The steps of a trial, and the last of those, by which it is judged once its length has settled. */
const TRIAL_STEPS = 5;
const JUDGED_STEPS = 3;
/** The cost of one iteration of GMRES, in evaluations. */
const PRODUCT_COST = 2;
/** Exact solves must be this much faster, since they are kept for good. */
const LEAST_GAIN = 2;

export class SolverChoice {
  isExact = false;
  private wait = FIRST_WAIT;
  private steps = 0;
  private recent: { readonly length: number; readonly work: number; readonly iterations: number }[] = [];
  /** The time gained for a unit of work before the trial. */
  private speed = 0;

  /** Next to a boundary frozen coefficients also spoil the estimate of the error, so there that tells nothing. */
  constructor(private readonly hasBoundary: boolean) {}

  observe({ from, to, degree, error }: CollocationStep, evaluations: number, products: number): void {
    const entry = {
      length: to - from,
      work: evaluations + PRODUCT_COST * products,
      iterations: error < SMALL_ERROR || this.hasBoundary ? evaluations / degree : 0,
    };
    this.recent = [...this.recent, entry].slice(-JUDGED_STEPS);
    const total = (key: keyof typeof entry): number => this.recent.reduce((sum, step) => sum + step[key], 0);
    const speed = total("length") / total("work");
    this.steps++;
    if (!this.isExact && this.steps >= this.wait && total("iterations") >= SLOW * JUDGED_STEPS)
      [this.isExact, this.speed, this.steps] = [true, speed, 0];
    else if (this.isExact && this.steps === TRIAL_STEPS && speed < LEAST_GAIN * this.speed)
      [this.isExact, this.wait] = [false, 4 * this.wait];
  }
}
