/** A problem between two times, with all that its runs share. */
import { memoized } from "../../common/once.js";
import { evaluateConstant } from "../../graph/evaluate.js";
import type { Expression } from "../../graph/expression.js";
import { minus } from "../../graph/simplify.js";
import { Real } from "../../number/real.js";
import { type Shape, type Spectrum, volumeOf } from "../grid/arrays.js";
import { Discretisation } from "../grid/discretisation.js";
import { type Equations, equationsOf } from "../grid/equations.js";
import { type EvolutionProblem, shownIn } from "../problem/problem.js";
import { posednessOf } from "./posedness.js";
import type { Precision } from "./precision.js";
import { type Sampling, type Schedule, samplingOf, scheduleOf } from "./survey.js";

/** What stays the same when a solution is continued. */
export interface Setting<A> {
  readonly problem: EvolutionProblem;
  readonly precision: Precision<A>;
  /** The most coefficients along each axis. */
  readonly most: Shape;
}

/** Grids up to this many coefficients are kept for later runs. */
const KEPT_VOLUME = 4096;

/** Its own time runs from 0 to 1. */
export class Leg<A> {
  readonly equations: Equations;
  readonly schedule: Schedule;
  readonly sampling: Sampling;
  readonly shown: readonly number[];
  /** The length in the user's time, with its sign. */
  readonly span: number;
  /** What is wrong with the problem at a time and a state, if anything is. */
  readonly fault: (time: number, state: Spectrum<number>) => string | undefined;
  readonly #kept = memoized((key: string) => this.#newGrid(JSON.parse(key)));

  constructor(
    readonly setting: Setting<A>,
    readonly from: Expression,
    readonly to: Expression,
  ) {
    const { problem, precision, most } = setting;
    this.equations = equationsOf(problem, from, to);
    this.span = evaluateConstant(Real, minus(to, from));
    this.schedule = scheduleOf(precision.binary64, this.equations);
    this.sampling = samplingOf(precision.binary64, this.equations, most, this.schedule.stops);
    this.shown = shownIn(problem);
    this.fault = posednessOf(precision.binary64, problem, this.equations);
  }

  grid(shape: Shape): Discretisation {
    return volumeOf(shape) <= KEPT_VOLUME ? this.#kept(JSON.stringify(shape)) : this.#newGrid(shape);
  }

  /** The user's time, as in "t = 0.25". */
  when(time: number): string {
    return `${this.setting.problem.time} = ${Number(this.timeAt(time).toPrecision(6))}`;
  }

  timeAt(time: number): number {
    return evaluateConstant(Real, this.from) + this.span * time;
  }

  #newGrid(shape: Shape): Discretisation {
    return new Discretisation(this.setting.precision.binary64, this.equations, shape);
  }
}
