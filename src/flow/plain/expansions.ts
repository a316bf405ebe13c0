/**
 * The recurrences of a plain flow. The *regular* one serves nearly every step. The others are recorded when they are
 * first needed: a *frozen* one for a state at which the field has a value but no series, and those with more bits.
 */
import type { Tick } from "../../common/budget.js";
import { ifDefined } from "../../common/error.js";
import { once } from "../../common/once.js";
import { type Term, product, sum, tail } from "../../cotensor/term.js";
import { perform } from "../../graph/evaluate.js";
import type { Expression } from "../../graph/expression.js";
import type { Algebra } from "../../number/algebra.js";
import { Ball } from "../../number/ball.js";
import type { Enclosing } from "../../number/enclosing.js";
import { ofConstants } from "../../series/calculus/constant.js";
import type { Recurrence } from "../../series/recurrence/recurrence.js";
import type { Dynamics, Rule } from "../dynamics.js";
import { type Floats, type Widening, midpoints } from "./floats.js";
import { jumpsOf, singularPoints } from "../singular.js";
import { type Nonlinear, nonlinearIn } from "./nonlinear.js";

/** The series of the state, and after it those of the operands of `nonlinearIn`, up to one degree less. */
export type Expansion<A> = Pick<
  Recurrence<A>,
  "start" | "extend" | "coefficient" | "coefficients" | "increment" | "slope"
>;

/** One for the step, and one that evaluates the field for its defect. */
type Pair<A> = readonly [series: Expansion<A>, probe: Expansion<A>];

/**
 * An operation whose argument starts on a singular point keeps its value there, which is right for as long as the
 * argument stays. Its tail is that from a regular point, times 0. On its cut, atan2 takes the upper side.
 */
const freezing = <A>({ K, bits, round }: Floats<A>): Rule<Term<A, 1>> => {
  const withHead = (head: Term<A, 1>, rest: Term<A, 1>): Term<A, 1> => sum(head, tail(rest));
  return (C: Algebra<Term<A, 1>>, e: Expression, g: Term<A, 1>, b: Term<A, 1>) => {
    if (e.op === "atan2" && e.degree > 0) {
      const above = K.powInteger(K.constant(0.5), bits + 900);
      const side = ofConstants([g, b], (y, x) => (K.isKnownZero(round(y)) ? K.mul(above, K.abs(x)) : round(y)));
      return withHead(
        ofConstants([g, b], (y, x) => K.atan2(round(y), x)),
        C.atan2(withHead(side, g), b),
      );
    }
    if (jumpsOf(e) !== undefined) return ofConstants([g], (x) => perform(K, e, round(x), x));
    const points = singularPoints(e);
    if (points.length === 0) return undefined;
    const isSingular = (x: A): boolean => points.some((at) => K.isKnownZero(round(K.sub(x, K.constant(at)))));
    const regular = K.constant(points[0] + 0.5);
    const head = ofConstants([g], (x) => (isSingular(x) ? regular : round(x)));
    const moves = ofConstants([g], (x) => (isSingular(x) ? K.zero : K.one));
    const value = ofConstants(b === undefined ? [g] : [g, b], (x, y) => perform(K, e, round(x), y));
    return withHead(value, product(moves, perform(C, e, withHead(head, g), b)));
  };
};

/** A recurrence on balls, seen as one on A. Where the field cannot be told from 0, an equilibrium stays one. */
class Widened<A> implements Expansion<A> {
  private isAtRest = false;

  constructor(
    private readonly B: Enclosing<Ball>,
    private readonly series: Recurrence<Ball>,
    private readonly floats: Floats<A>,
    private readonly widening: Widening<A>,
    private readonly dynamics: Dynamics,
  ) {}

  start(inputs: readonly A[]): void {
    const { B, series, dynamics } = this;
    const balls = inputs.map((a) => this.widening.up(B, a));
    series.start(balls);
    const rates = dynamics.autonomous ? ifDefined(() => dynamics.field(B, B.zero, balls)) : undefined;
    this.isAtRest = rates?.every((f) => B.isFinite(f) && B.containsZero(f)) ?? false;
  }

  extend(order: number, tick?: Tick): void {
    this.series.extend(order, tick);
  }

  coefficient(output: number, n: number): A {
    const c = this.series.coefficient(output, n);
    return n === 0 ? this.widening.down(this.B, c) : this.down(c);
  }

  coefficients(output: number, order: number): A[] {
    return Array.from({ length: order + 1 }, (_, n) => this.coefficient(output, n));
  }

  increment(output: number, order: number, x: A): A {
    return this.down(this.series.increment(output, order, this.widening.up(this.B, x)));
  }

  slope(output: number, order: number, x: A): A {
    return this.down(this.series.slope(output, order, this.widening.up(this.B, x)));
  }

  private down(b: Ball): A {
    return this.isAtRest ? this.floats.K.zero : this.widening.down(this.B, b);
  }
}

export class Expansions<A> {
  readonly operations: readonly Nonlinear[];
  readonly regular: Recurrence<A>;
  readonly frozen: () => Pair<A>;
  readonly operands: readonly Expression[];
  private readonly widenedAt = new Map<number, Pair<A>>();

  constructor(
    private readonly floats: Floats<A>,
    private readonly dynamics: Dynamics,
  ) {
    ({ operations: this.operations, operands: this.operands } = nonlinearIn(dynamics));
    this.regular = dynamics.recurrence(floats.K, undefined, this.operands);
    this.frozen = once(() => {
      const series = this.frozenIn(floats);
      return [series, series.twin()];
    });
  }

  /** With at least so many bits, and no limit on exponents. */
  widened(least: number, widening: Widening<A>): Pair<A> {
    const bits = 64 * Math.ceil(least / 64);
    let pair = this.widenedAt.get(bits);
    if (pair === undefined) {
      const B = Ball(bits, { limits: { precision: Infinity } });
      const floats = midpoints(B);
      // Where each degree cancels, the radii would soon outgrow the terms, and take their digits with them.
      const K: Enclosing<Ball> = {
        ...B,
        mul: (a, b) => floats.round(B.mul(a, b)),
        dot: (a, b) => floats.round(B.dot(a, b)),
      };
      const series = this.frozenIn({ ...floats, K });
      const seen = (s: Recurrence<Ball>): Expansion<A> => new Widened(B, s, this.floats, widening, this.dynamics);
      pair = [seen(series), seen(series.twin())];
      this.widenedAt.set(bits, pair);
    }
    return pair;
  }

  private frozenIn<B>(floats: Floats<B>): Recurrence<B> {
    return this.dynamics.recurrence(floats.K, undefined, this.operands, freezing(floats));
  }
}
