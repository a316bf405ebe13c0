/** The proof along one run of the plain solver: each step is checked as it is taken. */
import { hasCode } from "../../common/error.js";
import { evaluateConstant } from "../../graph/evaluate.js";
import { type Expression, number } from "../../graph/expression.js";
import { combined, minus, times } from "../../graph/simplify.js";
import type { Ball } from "../../number/ball.js";
import { endsAt, ofNumber } from "../../number/ball/value.js";
import { log2Largest } from "../../number/enclosing.js";
import * as Q from "../../number/fraction.js";
import type { Fraction } from "../../number/fraction.js";
import { toNumber } from "../../number/fraction/binary64.js";
import type { Vector } from "../grid/arrays.js";
import type { TimeStep } from "../plain/precision.js";
import { Approximation } from "./approximation.js";
import type { ErrorBound, Estimator, Obstacle } from "./estimate.js";
import type { Geometry } from "./geometry.js";
import { largestError } from "./profile.js";
import { type Slab, slabOf } from "./slab/slab.js";

/** The solution exists up to the end of this step, and is within the bound of ū on it. */
export interface ProvedStep {
  readonly ū: Approximation;
  readonly bound: ErrorBound;
  readonly from: Expression;
  readonly to: Expression;
  /** The steps from the start, this one included. */
  readonly count: number;
  /** The largest bound on an unknown at the end. */
  readonly error: number;
}

export interface ChainOptions {
  readonly tolerance: number;
  readonly history: boolean;
  /** Whether to go on without a proof once that is lost, to find how accurate the next run has to be. */
  readonly forecast: boolean;
}

/** Derivatives amplify the rounding of ū's coefficients, so these keep more bits than other slabs. */
const EXTRA_BITS = 48;

const exactly = (x: number | Ball): Ball => (typeof x === "number" ? ofNumber(x) : x);

/** The polynomial of each component. Any rounding would do here, since ū is whatever results. */
const polynomialsOf = ({ R, equation, isCircle }: Geometry, rows: readonly Vector<number | Ball>[]): Slab[] => {
  const size = rows[0].length / equation.count;
  return equation.problem.components.map((_, i) => {
    const balls = rows.map((row) => Array.from({ length: size }, (_, k) => exactly(row[i * size + k])));
    const largest = Math.max(...balls.slice(0, 2).map((row) => log2Largest(R.K, row)));
    const unit = Math.max(Math.ceil(largest) - R.K.bits - EXTRA_BITS, -900);
    const whole = balls.map((row) => row.map((c) => endsAt(c, unit)[c.mantissa < 0n ? 1 : 0]));
    const every = (first: number): bigint[][] =>
      whole.map((row) => row.flatMap((c, k) => (k % 2 !== first ? [] : k === 1 ? [0n] : [c])));
    return slabOf(isCircle ? { cos: every(0), sin: every(1) } : { cos: whole, sin: [] }, unit);
  });
};

export class Chain {
  /** The first step, and with a history all that were proved. */
  readonly kept: ProvedStep[];
  /** The last step that was proved, and the last whose bound met the tolerance. */
  last?: ProvedStep;
  withinTolerance?: ProvedStep;
  /** What ended the proof. The message is that of a function that was singular. */
  obstacle?: { readonly kind: Obstacle; readonly message?: string };
  /** Roughly the bound at the end of the run if errors grew linearly. There is none if the run did not get there. */
  forecast?: number;
  /** Roughly the share of the run that was proved. */
  reached = 0;
  /** The bound that the next step starts from. After an obstacle it proves nothing. */
  #bound?: ErrorBound;
  #share: Fraction = Q.ZERO;
  readonly #start: Ball;
  readonly #span: Ball;

  /** The run goes from `from` to `to`. An `earlier` chain must have been proved up to `from`. */
  constructor(
    private readonly geometry: Geometry,
    private readonly estimator: Estimator,
    private readonly from: Expression,
    private readonly to: Expression,
    private readonly options: ChainOptions,
    earlier?: Chain,
  ) {
    [this.#start, this.#span] = [from, minus(to, from)].map((e) => evaluateConstant(geometry.R.K, e));
    this.kept = [...(earlier?.kept ?? [])];
    this.last = this.withinTolerance = earlier?.last;
    this.#bound = earlier?.last?.bound;
  }

  get isComplete(): boolean {
    return this.last?.to === this.to;
  }

  /** Checks the next step of the run, and returns whether to go on. */
  take(step: Pick<TimeStep<number | Ball>, "to" | "polynomial">): boolean {
    const { geometry, options } = this;
    const { K } = geometry.R;
    const [before, [share]] = [this.#share, K.bounds(exactly(step.to))];
    this.#share = share;
    const passed = (q: Fraction): Ball => K.mul(this.#span, K.constant(q));
    const span = { from: K.add(this.#start, passed(before)), length: passed(Q.sub(share, before)) };
    const remaining = Math.abs(K.toNumber(passed(Q.sub(Q.ONE, before))));
    try {
      const ū = new Approximation(geometry, polynomialsOf(geometry, step.polynomial()), span);
      let bound = this.estimator.step(ū, this.#bound, remaining, this.obstacle !== undefined);
      if (typeof bound === "string" && this.obstacle === undefined) {
        this.obstacle = { kind: bound };
        if (options.forecast) bound = this.estimator.step(ū, this.#bound, remaining, true);
      }
      if (typeof bound === "string") return false;
      this.#bound = bound;
      const error = largestError(geometry, bound.atEnd);
      if (Q.compare(share, Q.ONE) === 0) this.forecast = error;
      if (this.obstacle !== undefined) return true;
      const count = (this.last?.count ?? 0) + 1;
      this.last = { ū, bound, from: this.#timeAt(before), to: this.#timeAt(share), count, error };
      this.reached = toNumber(share);
      if (error <= options.tolerance) this.withinTolerance = this.last;
      if (options.history || this.kept.length === 0) this.kept.push(this.last);
      return options.forecast || error <= options.tolerance || this.withinTolerance === undefined;
    } catch (error) {
      if (!hasCode(error, "domain")) throw error;
      this.obstacle ??= { kind: "singular", message: error.message };
      return false;
    }
  }

  #timeAt(share: Fraction): Expression {
    if (Q.compare(share, Q.ONE) === 0) return this.to;
    return combined("add", this.from, times(minus(this.to, this.from), number(share)));
  }
}
