/** Arcs in binary64 and without proof, from which an orbit is found and drawn. */
import { ifDefined } from "../common/error.js";
import { DOUBLES } from "../flow/plain/floats.js";
import { PlainStepper } from "../flow/plain/steps.js";
import type { PlainStep } from "../flow/plain/taken.js";
import { transposed } from "../linear/matrix.js";
import { fromNumber } from "../number/fraction/binary64.js";
import { Interval } from "../number/interval.js";
import { Real } from "../number/real.js";
import { hornerList } from "../polynomial/horner.js";
import type { OrbitProblem } from "./problem.js";

export interface Sample {
  readonly time: number;
  readonly point: readonly number[];
}

const SAMPLES_PER_STEP = 8;
/** Central differences over this share of a scale lose about as much to rounding as to truncation. */
const DIFFERENCE = 2 ** -19;
const DEFAULT_BUDGET = 100_000;

export class Paths {
  /** The most steps of one arc. */
  budget: number;
  /** Why the last arc that failed did so. */
  failure = "";
  readonly #stepper: PlainStepper<number>;
  readonly #constants: readonly number[];

  constructor(readonly problem: OrbitProblem) {
    this.budget = problem.budget ?? DEFAULT_BUDGET;
    this.#stepper = new PlainStepper(DOUBLES, problem.dynamics, 53);
    this.#constants = problem.stateOf(Interval, []).map(Interval.toNumber);
  }

  velocity(point: readonly number[]): number[] | undefined {
    const { dynamics, n } = this.problem;
    return ifDefined(() => dynamics.field(Real, 0, [...point, ...this.#constants]).slice(0, n));
  }

  /** Where a point is after a time of either sign, unless the flow fails on the way. */
  end(point: readonly number[], time: number, onStep?: (step: PlainStep<number>) => boolean): number[] | undefined {
    if (!(Math.abs(time) < 1e250 && point.every(Number.isFinite))) return undefined;
    const end = fromNumber(time);
    const [segment, x] = [this.problem.segment([end, end], this.budget), [...point, ...this.#constants]];
    const marched = ifDefined(() => this.#stepper.march(segment, { s: 0, x }, onStep));
    if (marched?.failure !== undefined) this.failure = marched.failure.why;
    return marched && marched.failure === undefined ? marched.x.slice(0, point.length) : undefined;
  }

  /** Points close enough to draw, up to where the flow fails if it does. Their times count from 0 up. */
  samples(point: readonly number[], time: number): Sample[] {
    const found: Sample[] = [{ time: 0, point }];
    this.end(point, time, ({ s, length, unit, coefficients }) => {
      const polynomials = point.map((_, i) => coefficients(i));
      for (let k = 1; k <= SAMPLES_PER_STEP; k++) {
        const u = (length * k) / SAMPLES_PER_STEP;
        found.push({ time: s + u, point: polynomials.map((p) => hornerList(Real, p, u / unit)) });
      }
      return false;
    });
    return found;
  }

  /** The derivative of `end` by the point. Each coordinate varies by a share of its scale. */
  jacobian(point: readonly number[], time: number, scales: readonly number[]): number[][] | undefined {
    const columns: number[][] = [];
    for (const [j, x] of point.entries()) {
      const [lo, hi] = [x - DIFFERENCE * scales[j], x + DIFFERENCE * scales[j]];
      const below = this.end(point.with(j, lo), time);
      const above = below && this.end(point.with(j, hi), time);
      if (below === undefined || above === undefined) return undefined;
      columns.push(above.map((y, i) => (y - below[i]) / (hi - lo)));
    }
    return transposed(columns);
  }
}
