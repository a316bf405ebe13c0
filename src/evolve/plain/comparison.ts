/**
 * The global error, from runs of rising effort. A step controls only its own error, and errors may grow. So the answer is
 * that of the first run which agrees with the one before it. Their difference is about the error of the earlier run.
 */
import { type Shape, type Spectrum, type Vector, largestOf, mapped, resized, volumeOf } from "../grid/arrays.js";
import { type Failure, failureOf, roughly } from "./failures.js";
import type { Leg } from "./leg.js";
import { sizeFrom } from "./resolution.js";
import { CHECKPOINTS, type Effort, type Run } from "./run.js";

export interface Goal {
  readonly tolerance: number;
  /** Whether the tolerance is a share of the solution's size, where that is above 1. */
  readonly isRelative: boolean;
  /** Whether it holds at all times, and not only at the end. */
  readonly isThroughout: boolean;
}

export const toleranceFor = ({ tolerance, isRelative }: Goal, size: number): number =>
  isRelative ? tolerance * Math.max(1, size) : tolerance;

/** The largest difference of the user's unknowns at the nodes of the finer grid. */
const distance = <A>({ setting, equations, shown }: Leg<A>, a: Spectrum<A>, b: Spectrum<A>): number => {
  const { arrays, binary64 } = setting.precision;
  const shape = a.shape.map((n, axis) => Math.max(n, b.shape[axis]));
  const [p, q] = [a, b].map((state) => resized(arrays, state, shape).coefficients);
  const volume = volumeOf(shape);
  const sizes = shown.map((c) => {
    const difference = new Float64Array(volume).map((_, k) =>
      arrays.toNumber(arrays.K.sub(p[c * volume + k], q[c * volume + k])),
    );
    return largestOf(
      shape.reduce<Vector<number>>(
        (v, n, axis) => mapped(binary64, binary64.basis(equations.axes[axis].isPeriodic, n).toValues, shape, axis, v),
        difference,
      ),
    );
  });
  return Math.max(...sizes);
};

/** Two runs that reached the end. */
export class Comparison<A> {
  /** The estimate of the error. */
  readonly difference: number;
  /** The time from which states on the way are as good as the last. */
  readonly trustedFrom: number;

  constructor(
    readonly coarse: Run<A>,
    readonly fine: Run<A>,
    readonly goal: Goal,
  ) {
    const first = Math.floor(CHECKPOINTS * Math.max(fine.unresolvedAt, coarse.unresolvedAt));
    this.trustedFrom = first < 0 ? 0 : Math.min((first + 1) / CHECKPOINTS, 1);
    const compared = fine.checkpoints
      .map((_, k) => k)
      .slice(goal.isThroughout ? Math.min(Math.max(first, 0), CHECKPOINTS - 1) : -1);
    this.difference = Math.max(...compared.map((k) => this.differenceAt(k)));
  }

  get tolerance(): number {
    return toleranceFor(this.goal, this.goal.isThroughout ? this.fine.peak : this.fine.size);
  }

  get isMet(): boolean {
    return this.difference <= this.tolerance;
  }

  /** Whether no run could do better than these in their precision. */
  get isAtFloor(): boolean {
    return this.coarse.isAtFloor;
  }

  /** The sentence for a tolerance that rounding does not allow. */
  warning(): string {
    const { fine, difference, tolerance } = this;
    const lost = fine.checkpoints.findIndex(
      (_, k) => k + 1 >= CHECKPOINTS * this.trustedFrom && !(this.differenceAt(k) <= tolerance),
    );
    const until =
      lost > CHECKPOINTS * this.trustedFrom ? ` The tolerance is met up to ${fine.leg.when(lost / CHECKPOINTS)}.` : "";
    const verdict =
      difference > fine.size / 10
        ? "so no digit of this solution can be trusted"
        : `and the error is about ${roughly(difference)}`;
    return `the tolerance is not met: rounding errors grow too large, ${verdict}.${until} Raise \`bits\` to do better.`;
  }

  private differenceAt(k: number): number {
    return distance(this.fine.leg, this.coarse.checkpoints[k], this.fine.checkpoints[k]);
  }
}

/** The first run's layer has this many coefficients along each axis, in one and in two variables. */
const FIRST_LAYER = [32, 16];
/** Each run is at least this much more accurate than the one before. */
const TIGHTENING = 30;
const MOST_RUNS = 12;
/** Past this many steps times coefficients, a finer layer is tried only if the runs so far converge fast enough. */
const CHEAP_WORK = 50_000;
/** Two runs confirm a singularity if they stop within this share of the time. */
const SAME_TIME = 0.01;

const nextEffort = <A>(run: Run<A>, factor: number): Effort => {
  const { local, margin, layer, limit } = run.effort;
  const { most } = run.leg.setting;
  const finer = (n: number, axis: number): number =>
    Math.min(sizeFrom(Math.max(2 * n, run.afterLayer[axis])), most[axis]);
  return {
    local: local * factor,
    margin: Math.min(margin + 0.1, 1.6),
    layer: run.unresolvedAt < 0 ? layer : layer.map(finer),
    limit,
  };
};

/** Whether a finer layer is out of reach, or would not be enough at the rate at which the differences have fallen. */
const isStuck = <A>({ fine, difference, tolerance }: Comparison<A>, earlier: number): boolean => {
  const doublings = Math.min(...fine.effort.layer.map((n, axis) => Math.log2(fine.leg.setting.most[axis] / n)));
  const isCheap = fine.steps * volumeOf(fine.largest) < CHEAP_WORK;
  return doublings < 0.5 || (!isCheap && difference * (difference / earlier) ** doublings > tolerance);
};

const unresolved = <A>({ coarse, fine, difference }: Comparison<A>): Failure => {
  const [a, b] = [coarse, fine].map(({ effort }) => effort.layer.join("×"));
  return {
    code: "limit",
    message: `the solution is not resolved: at ${fine.leg.when(1)} runs with ${a} and ${b} coefficients still differ by ${roughly(difference)}. The data or the forcing have a kink or a jump, or do not fit the boundary, and the equation does not smooth that in time. Give smooth data that fit, or a \`tolerance\` above that difference.`,
  };
};

export interface Stop<A> extends Failure {
  readonly run: Run<A>;
}

/** `runWith` makes one run from the start. A comparison that comes back has met its goal, or is at the floor. */
export const converge = <A>(
  most: Shape,
  goal: Goal,
  runWith: (effort: Effort, count: number) => Run<A>,
): Comparison<A> | Stop<A> => {
  const layer = most.map((n) => Math.min(n, FIRST_LAYER[most.length - 1]));
  let effort: Effort = { local: Math.min(goal.tolerance, 1e-4), margin: 1.2, layer, limit: goal.tolerance };
  let previous: Run<A> | undefined;
  for (let count = 1, earlier = Infinity; ; count++) {
    const run = runWith(effort, count);
    const { halt } = run;
    let factor = 1 / TIGHTENING;
    if (halt !== undefined) {
      // A singularity may be an error that grew, and any failure may come from a layer that was too coarse.
      const isDoubtful = halt.kind === "step" || (run.unresolvedAt >= 0 && run.unresolvedAt < run.time / 2);
      const isConfirmed = previous?.halt !== undefined && Math.abs(previous.time - run.time) <= SAME_TIME * run.time;
      if (!isDoubtful || isConfirmed || halt.kind === "budget" || count >= 4) return { ...failureOf(run, halt), run };
    } else if (previous !== undefined && previous.halt === undefined) {
      const comparison = new Comparison(previous, run, goal);
      const { difference, tolerance } = comparison;
      const isRough = run.unresolvedAt >= 0;
      if (comparison.isMet) return comparison;
      // Rounding shows as a difference that no longer falls.
      if (comparison.isAtFloor && (!isRough || (run.unresolvedAt < 0.5 && difference > earlier / 2))) return comparison;
      if (count >= MOST_RUNS || (isRough && isStuck(comparison, earlier))) return { ...unresolved(comparison), run };
      const error = (difference * effort.local) / previous.effort.local;
      if (!isRough) factor = Math.min(factor, tolerance / (10 * error));
      earlier = difference;
    }
    effort = nextEffort(run, factor);
    previous = run;
  }
};
