/**
 * The derivative of a flow by its initial state, one step at a time.
 *
 * Let V(τ) be that derivative at a point x of the set, P(τ) that of the Taylor polynomial, and Y the tube. Derivative p of V
 * by τ is p!·Dcₚ(x(τ))·V(τ). Give the components weights w, and let |Vₖⱼ| ≤ wₖ·νⱼ on the step, with νⱼ the least such number.
 * By Lagrange's form, |Vᵢⱼ − Pᵢⱼ| ≤ ρᵢ·νⱼ for ρ = |Dcₚ(Y)|·w·τᵖ. With ε = max ρᵢ/wᵢ that gives νⱼ ≤ max |Pₖⱼ|/wₖ + ε·νⱼ,
 * which bounds νⱼ if ε < 1.
 *
 * A step across a kink has p = 1. It counts only if the kink is crossed at a speed other than 0. Then V is continuous, and
 * V′ = Df·V but at single instants, with one of the slopes on the two sides. Integrating that gives the same bound.
 */
import { ifDefined } from "../../common/error.js";
import { type Matrix, transposed } from "../../linear/matrix.js";
import { recordOf, applyFunction } from "../../number/functions/index.js";
import { Interval } from "../../number/interval.js";
import type { Recurrence } from "../../series/recurrence/recurrence.js";
import type { Rule } from "../dynamics.js";
import { type Dual, fixed, independent } from "./dual.js";
import { quickDualTape } from "./interval-tape.js";
import type { StateSet, StateSets } from "./state-set.js";
import type { CertifiedStepper, Step, StepHistory, StepRequest } from "./steps.js";
import { shortened } from "./tube.js";

const I = Interval;
/** A step is shortened until ε is below this. The state alone would allow a long one where it rests in a fast direction. */
const LARGEST_REMAINDER = 2 ** -44;

/** Steps of an autonomous flow, forward in time, that are short enough for the derivative too. */
export class VariationStepper<M> {
  readonly sets: StateSets<Interval, Interval, M>;
  readonly #series: Recurrence<Dual<Interval>>;
  /** |Dcₚ(Y)|·w for the last step, unless the field may have no derivative there. */
  #sums: Interval[] | undefined;

  /** The `weights` are positive, and should be about the scales of the components. */
  constructor(
    private readonly stepper: CertifiedStepper<Interval, Interval, M>,
    private readonly weights: readonly Interval[],
  ) {
    const { dynamics, D } = (this.sets = stepper.sets);
    this.#series = dynamics.recurrence(D, quickDualTape(I, dynamics.dimension));
  }

  step(
    set: StateSet<Interval, Interval>,
    request: StepRequest,
    history: StepHistory,
  ): Step<Interval, Interval> | undefined {
    const step = this.stepper.step(set, request, history);
    if (step === undefined) return undefined;
    const top = ifDefined(() => (step.order > 1 ? this.#topOf(step) : this.#ratesOf(step)));
    const sums = top?.map((c) => I.dot(this.sets.gradient(c).map(I.abs), this.weights));
    this.#sums = sums?.every(I.isFinite) ? sums : undefined;
    if (this.#sums === undefined) return step;
    const allowed = step.order > 1 ? LARGEST_REMAINDER : 2 ** -20;
    const reach = Math.abs(step.unit) * (allowed / I.size(this.#normOf(this.#sums))) ** (1 / step.order);
    return reach >= step.length ? step : { ...step, length: shortened(reach) };
  }

  /** Contains V at each distance in u, for the last step. Undefined if that is not proved to exist. */
  derivative({ order, unit, jacobianAt }: Step<Interval, Interval>, u: Interval): Matrix<Interval> | undefined {
    const tau = I.div(u, I.constant(unit));
    const remainders = this.#sums?.map((sum) => I.mul(sum, I.powInteger(tau, order)));
    const gap = remainders && I.sub(I.one, this.#normOf(remainders));
    if (remainders === undefined || gap === undefined || !(gap.lo > 0)) return undefined;
    const nu = transposed(jacobianAt(I.hull(I.zero, tau))).map((column) => I.div(this.#normOf(column), gap));
    return jacobianAt(tau).map((row, i) => row.map((entry, j) => I.widen(entry, I.mul(remainders[i], nu[j]))));
  }

  /** Its upper end is at least max |xᵢ|/wᵢ. */
  #normOf(x: readonly Interval[]): Interval {
    return x.map((entry, i) => I.div(I.abs(entry), this.weights[i])).reduce(I.hull);
  }

  #topOf({ tube, order, unit }: Step<Interval, Interval>): Dual<Interval>[] {
    const { D, tick } = this.sets;
    this.#series.start([...independent(I, tube), D.zero, D.constant(unit)]);
    this.#series.extend(order, tick);
    return tube.map((_, i) => this.#series.coefficient(i, order));
  }

  /** c₁, with the slopes of both sides at a kink. */
  #ratesOf({ tube, unit }: Step<Interval, Interval>): Dual<Interval>[] {
    const { D, dynamics } = this.sets;
    const velocity = dynamics.field(I, I.zero, tube);
    const atKink: Rule<Dual<Interval>> = (_, e, a) => {
      const derivative = e.op === "apply" ? recordOf(e.name).derivative : undefined;
      if (e.op !== "apply" || derivative?.kind !== "kink" || !I.containsZero(a.value)) return undefined;
      if (I.containsZero(I.dot(this.sets.gradient(a), velocity))) return undefined;
      const sides = I.hull(I.constant(derivative.left), I.constant(derivative.right));
      return { value: applyFunction(I, e.name, a.value), slopes: a.slopes.map((slope) => I.mul(sides, slope)) };
    };
    const value = dynamics.valuesAt(D, D.zero, independent(I, tube), atKink);
    return dynamics.rates.map((rate) => D.mul(fixed(I.constant(unit)), value(rate)));
  }
}
