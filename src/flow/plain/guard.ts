/**
 * What the series of the state cannot show: a kink ahead, and a pulse or a barrier that is still too small to see.
 *
 * A step ends just past the first zero of the argument of a kink, so the next starts on the other side. A jump counts
 * as a kink. An argument
 * that only touches 0, or slides along it, stays within its rounding error and ends no step.
 *
 * The last terms of a series estimate its error only if no operation of the field becomes far steeper than it is at the
 * start. One that may do so counts as wrong by its whole variation over the step. An enclosure of the field then shows
 * whether that could move the state by more than the tolerance.
 */
import type { Expression } from "../../graph/expression.js";
import { Interval } from "../../number/interval.js";
import { WHOLE } from "../../number/interval/value.js";
import { Real } from "../../number/real.js";
import { hornerList } from "../../polynomial/horner.js";
import type { Dynamics } from "../dynamics.js";
import { jumpsOf } from "../singular.js";
import { ownReach, scalesOf } from "../step-size.js";
import { type Estimate, between, effectOf, exactly, rangeOf, sizeOf, widthOf } from "./enclosure.js";
import { firstZero, majorantAt } from "./first-zero.js";
import type { Floats } from "./floats.js";
import { type Nonlinear, isSaturated, isSteady } from "./nonlinear.js";
import type { Expansion } from "./expansions.js";
import type { LocalSeries } from "./local.js";

/** How much steeper than at the start an operation may become. */
const STEEPER = 64;
/** A step overshoots a kink by at least this, in the argument. */
const LEAST_BAND = 1e-290;

const TINY = 1e-290;
const ONLY_ZERO = [0];

const derivative = (p: readonly number[]): number[] => p.slice(1).map((c, k) => (k + 1) * c);

/** The series of the state and of the operands on a step. */
export interface Guarded<A> extends Pick<
  LocalSeries<A>,
  "t" | "x" | "order" | "unit" | "bits" | "accuracy" | "rounding"
> {
  readonly series: Pick<Expansion<A>, "coefficient" | "coefficients">;
  readonly expansions: { readonly operations: readonly Nonlinear[] };
}

export class Guard<A> {
  /** The kink at which the step last given by `beforeKink` ends. */
  kink: Nonlinear | undefined;
  private readonly operations: readonly Nonlinear[];
  private readonly switching: readonly Nonlinear[];
  private readonly byNode: ReadonlyMap<Expression, Nonlinear>;

  constructor(
    private readonly floats: Floats<A>,
    private readonly dynamics: Dynamics,
    private readonly local: Guarded<A>,
  ) {
    const operations = (this.operations = local.expansions.operations);
    this.switching = operations.filter(({ switches }) => switches);
    this.byNode = new Map(operations.map((operation) => [operation.node, operation]));
  }

  /** The length h, or a shorter one that ends at a kink or where the series of a kink's argument loses its accuracy. */
  beforeKink(h: number): number {
    this.kink = undefined;
    if (this.switching.length === 0) return h;
    const { series, order } = this.local;
    const { log2Size } = this.floats;
    const unit = Math.abs(this.local.unit);
    let tau = h / unit;
    for (const { argument } of this.switching)
      tau = Math.min(
        tau,
        ownReach((k) => log2Size(series.coefficient(argument, k)), order - 1, this.local.accuracy, -Infinity),
      );
    for (const operation of this.switching) {
      for (const level of this.levelsOf(operation)) {
        const zero = this.crossing(operation, level, tau);
        if (zero !== undefined) [tau, this.kink] = [zero, operation];
      }
    }
    return Math.min(h, tau * unit);
  }

  /** The first τ up to 1 at which a kink is passed, on a step whose error may be `slack` times its rounding. */
  firstKink(slack: number): number | undefined {
    let first: number | undefined;
    for (const operation of this.switching)
      for (const level of this.levelsOf(operation)) first = this.crossing(operation, level, first ?? 1, slack) ?? first;
    return first;
  }

  /**
   * Where the values are series in the initial state, so is the length up to a kink. Newton's method finds the one at
   * which only a constant is left of the kink's argument, and doubles the number of right orders in each round.
   */
  lengthTo({ argument }: Nonlinear, series: Expansion<A>, length: A): A {
    const { K, round, toNumber, widening } = this.floats;
    if (widening !== undefined) return length;
    const { order } = this.local;
    const unit = K.constant(Math.abs(this.local.unit));
    let tau = K.div(length, unit);
    for (let n = 0; n < 6; n++) {
      const g = K.add(series.coefficient(argument, 0), series.increment(argument, order - 1, tau));
      const slope = series.slope(argument, order - 1, tau);
      if (toNumber(slope) === 0) break;
      tau = round(K.sub(tau, K.div(K.sub(g, K.constant(toNumber(g))), slope)));
    }
    return round(K.mul(tau, unit));
  }

  /** Whether nothing that the series miss can matter over the length h. */
  hidesNothing(h: number): boolean {
    const { operations, dynamics, floats, local } = this;
    const tau = h / Math.abs(local.unit);
    let k = 0;
    // Quotients often share their divisor.
    for (let r = 0; k < operations.length; k++) {
      const { argument } = operations[k];
      if (k === 0 || argument !== operations[k - 1].argument) r = this.movement(argument, tau);
      if (!this.isPlainlyResolved(operations[k], tau, r)) break;
    }
    if (k === operations.length) return true;

    const t = floats.toNumber(local.t);
    const end = t + tau * local.unit;
    const x = local.x.map((_, i) => ({ range: this.rangeOf(i, tau), error: 0 }));
    const time = { range: between(Math.min(t, end), Math.max(t, end)), error: 0 };
    const at = this.local.rounding.field.at(time, x, (e, a, b) => this.estimate(e, a, b, tau));
    const scales = scalesOf(
      x.map(({ range }) => Math.log2(sizeOf(range))),
      floats.bits,
    );
    const errors = dynamics.rates.map((rate) => Math.log2(at(rate).error));
    const isSmall = (error: number, i: number): boolean =>
      error < -1000 || (error < Infinity && error + Math.log2(h) <= scales[i] - this.local.accuracy);
    if (errors.every(isSmall)) return true;
    const noise = this.local.rounding.noise(local.t, local.x, local.bits);
    return errors.every((error, i) => isSmall(error, i) || error <= noise[i] + 2);
  }

  /** Whether the field is bounded between the start of the step and a point nearby. */
  isBoundedUpTo(t: A, x: readonly A[]): boolean {
    const { local, floats } = this;
    const hull = (a: A, b: A): Estimate => ({
      range: Interval.hull(exactly(floats.toNumber(a)).range, exactly(floats.toNumber(b)).range),
      error: 0,
    });
    const at = this.local.rounding.field.at(
      hull(local.t, t),
      x.map((a, i) => hull(local.x[i], a)),
    );
    return this.dynamics.rates.every((rate) => sizeOf(at(rate).range) < Infinity);
  }

  /** The values of the argument at which the formula changes next, in either direction. */
  private levelsOf({ node, argument }: Nonlinear): readonly number[] {
    if (jumpsOf(node) !== "integers") return ONLY_ZERO;
    const nearest = Math.round(this.head(argument));
    return [nearest - 1, nearest, nearest + 1];
  }

  /** The first τ up to `most` at which the argument of a kink is past a level by more than its rounding error. */
  private crossing(operation: Nonlinear, level: number, most: number, slack: number = 1): number | undefined {
    const { node, argument, other } = operation;
    const { floats, local } = this;
    const start =
      level === 0
        ? this.head(argument)
        : floats.toNumber(floats.K.sub(local.series.coefficient(argument, 0), floats.K.constant(level)));
    if (this.movement(argument, most) <= Math.abs(start)) return undefined;
    const isCut = node.op === "atan2";
    if (isCut && this.movement(other, most) < this.head(other)) return undefined;
    const g = this.polynomial(argument).with(0, start);
    // A kink that the argument starts on is frozen, and so it is left on either side.
    const sides = start !== 0 ? [Math.sign(start)] : isCut ? [1] : [1, -1];
    const past = (band: number): number => {
      const zeros = sides.map((side) =>
        firstZero(
          g.map((c, k) => side * c + (k === 0 ? band + LEAST_BAND : 0)),
          most,
        ),
      );
      return Math.min(...zeros.map((zero) => zero ?? Infinity));
    };
    const least = 2 ** (3 - floats.bits) * Math.max(Math.abs(start), Math.abs(level));
    // The true rounding error takes an enclosure. In binary64 it matters only where the argument starts within it.
    const isQuick = floats.bits === 53 && floats.widening !== undefined && slack === 1;
    let tau = past(least);
    if (tau === Infinity || (isQuick && tau > 2 ** -20 * most)) return tau < Infinity ? tau : undefined;
    const band = least + 2 * slack * local.rounding.uncertainty(local.t, local.x, node.operands[0]);
    if ((tau = past(band)) === Infinity) return undefined;
    // Binary64 is too coarse for more bits. The step then ends short of the kink, and the next finds it more closely.
    const coarseness = 2 ** -46 * majorantAt(g, tau);
    if (floats.bits === 53 || coarseness <= band + LEAST_BAND) return tau;
    return Math.max(tau / 2, tau - coarseness / Math.abs(hornerList(Real, derivative(g), tau)));
  }

  /** Whether a quick test shows that the series follows an operation whose argument moves by r. */
  private isPlainlyResolved(operation: Nonlinear, tau: number, r: number): boolean {
    const { argument, other, exponent } = operation;
    const { order, bits } = this.local;
    const x = this.head(argument);
    const hasOther = other >= 0 && exponent === undefined;
    const y = hasOther ? this.head(other) : 0;
    const s = hasOther ? this.movement(other, tau) : 0;
    const scales = Math.max(2, order / 6);
    if (isSteady(operation, x, r, y, s, scales)) return true;
    if (this.floats.bits > 53 && !(Math.abs(x) > TINY && Math.abs(x) < 1 / TINY))
      return isSteady(operation, ...this.rescaled(argument, tau), y, s, scales);
    if (bits > 53) return false;
    const { lo, hi } = this.rangeOf(argument, tau);
    return isSaturated(operation, lo, hi);
  }

  /** The head and the movement of an argument past the range of binary64, scaled to the edge of that range. */
  private rescaled(output: number, tau: number): [head: number, movement: number] {
    const { K, round, log2Size, toNumber } = this.floats;
    const [head, ...rest] = this.local.series.coefficients(output, this.local.order - 1).map(round);
    if (K.isKnownZero(head)) return [0, Infinity];
    const size = log2Size(head) < 0 ? TINY : 1 / TINY;
    const shares = rest.map((c) => toNumber(K.div(c, head)));
    return [size * toNumber(K.div(head, K.abs(head))), size * tau * majorantAt(shares, tau)];
  }

  /** The range of an operation over the step, and how far it may be from its series. */
  private estimate(e: Expression, first: Estimate, second: Estimate, tau: number): Estimate | undefined {
    const operation = this.byNode.get(e);
    if (operation === undefined) return undefined;
    const { argument, other } = operation;
    const outputs = e.op === "div" ? [-1, argument] : [argument, other];
    const [a, b] = [first, second].map((given, k) => (outputs[k] < 0 ? given : this.narrowed(given, outputs[k], tau)));
    const range = rangeOf(e, a.range, b.range);
    const passedOn = { range, error: Math.min(effectOf(e, a, b), widthOf(range)) };
    if (this.isPlainlyResolved(operation, tau, this.movement(argument, tau)) || this.isRemovable(operation, tau))
      return passedOn;
    // The width of each operand times the slope in it, at the start and at its steepest.
    const variation = (isAtStart: boolean): number => {
      const [p, q] = [a, b].map(({ range }, k) =>
        outputs[k] < 0
          ? { range, error: 0 }
          : { range: isAtStart ? exactly(this.head(outputs[k])).range : range, error: widthOf(range) },
      );
      return effectOf(e, p, q);
    };
    const most = variation(false);
    return most < Infinity && most <= STEEPER * variation(true)
      ? passedOn
      : { range, error: Math.min(most, widthOf(range)) };
  }

  /**
   * Whether a divisor comes to 0, on the step or soon after, only together with its numerator, as in sin(t)/t. The series
   * of the quotient runs past that point. The divisor must be monotone or convex, so that it nears 0 nowhere else.
   */
  private isRemovable({ node, argument, other }: Nonlinear, tau: number): boolean {
    if (node.op !== "div" || !this.converges(argument, tau)) return false;
    const zeroOf = (p: readonly number[], most: number): number | undefined =>
      firstZero(
        p.map((c) => c * Math.sign(p[0])),
        most,
      );
    const [divisor, numerator] = [this.polynomial(argument), this.polynomial(other)];
    const zero = zeroOf(divisor, 2 * tau);
    if (zero === undefined) return false;
    const there = hornerList(Real, numerator, zero);
    const slope = derivative(divisor);
    const isSimple = zeroOf(slope, tau) === undefined || zeroOf(derivative(slope), tau) === undefined;
    return isSimple && Math.abs(there) <= 2 ** -40 * majorantAt(numerator, zero);
  }

  /** An operand's series knows that its parts move together, which its enclosure forgets. */
  private narrowed({ range, error }: Estimate, output: number, tau: number): Estimate {
    if (!this.converges(output, tau)) return { range, error };
    const { lo, hi } = this.rangeOf(output, tau);
    const bySeries = between(lo - error, hi + error);
    return { range: Interval.intersect(range, bySeries) ?? bySeries, error };
  }

  /** Whether the last two terms of a series are a small part of its movement. */
  private converges(output: number, tau: number): boolean {
    const p = this.polynomial(output);
    const last = majorantAt(p.slice(-2), tau);
    const movement = this.movement(output, tau);
    return (
      movement < Infinity &&
      (last === 0 || Math.log2(last) + (p.length - 2) * Math.log2(tau) <= Math.log2(movement) - 8)
    );
  }

  private head(output: number): number {
    return this.floats.toNumber(this.local.series.coefficient(output, 0));
  }

  private polynomial(output: number): number[] {
    return this.local.series.coefficients(output, this.local.order - 1).map(this.floats.toNumber);
  }

  /** Σ |gₖ|·τᵏ over k ≥ 1 */
  private movement(output: number, tau: number): number {
    const { series, order } = this.local;
    const { toNumber } = this.floats;
    let sum = 0;
    for (let k = order - 1; k > 0; k--) sum = (sum + Math.abs(toNumber(series.coefficient(output, k)))) * tau;
    return sum;
  }

  /** Horner's rule on the interval from 0 to τ. */
  private rangeOf(output: number, tau: number): Interval {
    const { series, order } = this.local;
    let [lo, hi] = [0, 0];
    for (let k = order - 1; k >= 0; k--) {
      const c = this.floats.toNumber(series.coefficient(output, k));
      lo = Math.min(0, lo * tau) + c;
      hi = Math.max(0, hi * tau) + c;
    }
    return Number.isNaN(lo + hi) ? WHOLE : between(lo, hi);
  }
}
