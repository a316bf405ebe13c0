/** What `orbit` is asked for: an autonomous field, a rough start and period, and the quantities that the field conserves. */
import { type Control, type Tick, startBudget } from "../common/budget.js";
import { CotensorError, ifDefined } from "../common/error.js";
import { type Limits, checkNatural, withDefaults } from "../common/limits.js";
import { duals, independent } from "../flow/certified/dual.js";
import { Dynamics } from "../flow/dynamics.js";
import { type Segment, TimeSpan, type Times } from "../flow/segment.js";
import { readConstant } from "../formula/box.js";
import type { EquationsInput } from "../formula/equations/input.js";
import { evaluateConstant } from "../graph/evaluate.js";
import type { Expression } from "../graph/expression.js";
import type { Constant } from "../number/constant.js";
import type { Enclosing } from "../number/enclosing.js";
import * as Q from "../number/fraction.js";
import { readConserved } from "./conserved.js";
import { Interval } from "../number/interval.js";

export interface OrbitOptions extends Control {
  /** A guess of the period. The initial values are a guess of a point of the orbit. */
  readonly period: Constant;
  /** The greatest width of the period and of the point. By default they are narrowed to 1e-11 where that is quick. */
  readonly tolerance?: Constant;
  /** Formulas in the state that the field conserves. The orbit is the one on which they have their values at the start. */
  readonly conserved?: readonly string[];
  /** The most steps of one integration. */
  readonly budget?: number;
  /** A fixed precision for the period and the point. */
  readonly bits?: number;
  /** The name of the time, where the equations leave it open. */
  readonly variables?: readonly string[];
  /** Names that are constant, with their values. */
  readonly parameters?: Readonly<Record<string, Constant>>;
}

const START: Times = [Q.ZERO, Q.ZERO];

export class OrbitProblem {
  readonly dynamics: Dynamics;
  /** The number of components that move. A *point* has these, and a state of the flow has its constants after them. */
  readonly n: number;
  readonly start: readonly number[];
  readonly period: number;
  readonly conserved: readonly Expression[];
  readonly budget: number | undefined;
  readonly limits: Limits;
  readonly tick: Tick;

  constructor(equations: EquationsInput, options: OrbitOptions) {
    if (options?.period === undefined)
      throw new CotensorError("usage", "an orbit needs a guess of its period, as in { period: 6.5 }.");
    const { conserved = [], variables, parameters, budget } = options;
    if (!Array.isArray(conserved))
      throw new CotensorError("usage", '`conserved` is a list of formulas, such as ["x^2 + y^2"].');
    if (budget !== undefined) checkNatural(budget, "the budget");
    const limits = (this.limits = withDefaults(options.limits));
    [this.tick, this.budget] = [startBudget(options, "the orbit"), budget];
    const dynamics = (this.dynamics = new Dynamics(equations, { to: 0, variables, parameters, limits }));
    const { time, moving } = dynamics;
    if (!dynamics.autonomous)
      throw new CotensorError("usage", `an orbit needs an autonomous field, and this one has ${time} in it.`);
    if (moving < 2)
      throw new CotensorError(
        "usage",
        "one equation of the first order has no periodic orbit. Give a system, or a higher order.",
      );
    const roughly = (e: Expression): number => Interval.toNumber(evaluateConstant(Interval, e));
    this.n = moving;
    this.start = dynamics.initial.slice(0, moving).map(roughly);
    this.period = roughly(readConstant(options.period, "the period", { limits }));
    if (!(this.period > 1e-200 && this.period < 1e200))
      throw new CotensorError("usage", `the period must be from 1e-200 to 1e200, not ${String(options.period)}.`);
    dynamics.fieldAtStart(Interval, Interval.zero, this.stateOf(Interval, this.start.map(Interval.constant)));
    if (conserved.length >= moving)
      throw new CotensorError(
        "usage",
        `${conserved.length} conserved quantities leave no motion to ${moving} components. Leave one out.`,
      );
    this.conserved = conserved.map((text) => readConserved(dynamics, text, limits));
  }

  stateOf<A>(K: Enclosing<A>, point: readonly A[]): A[] {
    return [...point, ...this.dynamics.initial.slice(this.n).map((e) => evaluateConstant(K, e))];
  }

  /** The field on a box of points. */
  velocity<A>(K: Enclosing<A>, point: readonly A[]): A[] {
    return this.dynamics.field(K, K.zero, this.stateOf(K, point)).slice(0, this.n);
  }

  /** How far each conserved quantity is from its value at the start. */
  levels<A>(K: Enclosing<A>, point: readonly A[]): A[] {
    if (this.conserved.length === 0) return [];
    const { dynamics } = this;
    const start = dynamics.initial.map((e) => evaluateConstant(K, e));
    const [here, there] = [this.stateOf(K, point), start].map((x) => dynamics.valuesAt(K, K.zero, x));
    return this.conserved.map((e) => K.sub(here(e), there(e)));
  }

  /** Their gradients on a box of points, unless one may not be differentiable there. */
  gradients(point: readonly Interval[]): Interval[][] | undefined {
    if (this.conserved.length === 0) return [];
    const D = duals(Interval);
    const value = this.dynamics.valuesAt(D, D.zero, independent(Interval, this.stateOf(Interval, point)));
    const found = ifDefined(() => this.conserved.map(value));
    return found?.every(D.isFinite)
      ? found.map(({ slopes }) => point.map((_, j) => slopes[j] ?? Interval.zero))
      : undefined;
  }

  /** The segment from the time 0 to some time in `end`. */
  segment(end: Times, steps: number | undefined = this.budget): Segment {
    const { limits, tick } = this;
    return {
      span: new TimeSpan(START, end),
      events: [],
      keep: false,
      steps,
      maxStep: Infinity,
      limits,
      tick: () => tick(),
    };
  }

  /** The end of a message, unless conserved quantities are given. */
  get adviceOnFamilies(): string {
    return this.conserved.length > 0
      ? ""
      : ". If the field conserves a quantity, its orbits come in families: give it in `conserved`";
  }

  /** Whether a constant of the field, or a conserved value, is uncertain. */
  get isUncertain(): boolean {
    return this.dynamics.initial.slice(this.conserved.length > 0 ? 0 : this.n).some((e) => e.isUncertain);
  }

  proofFailed(why: string): CotensorError {
    const advice = this.isUncertain ? " Narrower uncertain constants may help." : "";
    return new CotensorError(
      "uncertified",
      `Newton's method found a closed path, but the proof failed: ${why}.${advice}`,
    );
  }
}
