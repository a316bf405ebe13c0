/**
 * The global error, from runs of rising effort. A step controls only its own error, and errors may grow. So the answer is
 * that of the first run which agrees with the one before it.
 */
import { type Shape, volumeOf } from "../grid/arrays.js";
import { Comparison, type Goal } from "./comparison.js";
import { type Failure, failureOf } from "./failures.js";
import { sizeFrom } from "./resolution.js";
import type { Effort, Run } from "./run.js";

/** The first run's layer has this many coefficients along each axis, in one and in two variables. */
const FIRST_LAYER = [32, 16];
/** The loosest local tolerance. A looser one would save little, and the estimates of steps would mean less. */
const LOOSEST = 1e-4;
/** A run is usually this much more accurate than the one before. */
const TIGHTENING = 30;
const MOST_RUNS = 12;
/** A failure that may be an error of the run itself is tried again, in up to so many runs. */
const MOST_FAILURES = 4;
/** Two runs confirm a singularity if they stop within this share of the time. */
const SAME_TIME = 0.01;
/** Past this many steps times coefficients, a finer layer is tried only if the runs so far converge fast enough. */
const CHEAP_WORK = 10_000;

const nextEffort = <A>(
  { effort, leg, departure, largest, isRough, unresolvedAt, isInLayer }: Run<A>,
  local: number,
): Effort => {
  const finer = (n: number, axis: number): number => {
    const used = Math.max(n, leg.sampling.mayAlias ? largest[axis] : departure.state.shape[axis]);
    return Math.min(sizeFrom(Math.max(2 * used, Math.min(largest[axis], 8 * used))), leg.setting.most[axis]);
  };
  const layer = isRough ? effort.layer.map(finer) : effort.layer;
  return {
    ...effort,
    local,
    margin: Math.min(effort.margin + 0.1, 1.6),
    layer,
    persists: isInLayer && unresolvedAt === 1,
  };
};

/**
 * Whether a finer layer is out of reach, or would not be enough at the rate at which the differences fall. A rate that
 * still rises is that of a layer which is about to be resolved.
 */
const isStuck = <A>({ fine, tolerance, goal }: Comparison<A>, differences: readonly number[]): boolean => {
  const doublings = Math.min(...fine.effort.layer.map((n, axis) => Math.log2(fine.leg.setting.most[axis] / n)));
  const [last, before = Infinity, earlier = Infinity] = differences.toReversed();
  const work = fine.steps * volumeOf(fine.largest);
  if (doublings < 0.5 || (goal.isDefault && fine.unresolvedAt === 1 && work > CHEAP_WORK)) return true;
  if (work < CHEAP_WORK || before / last > 2 * (earlier / before)) return false;
  return last * (last / before) ** doublings > tolerance;
};

/** The local tolerance of the next run. Where a layer limits the accuracy, more accurate steps would be wasted. */
const nextLocal = <A>(comparison: Comparison<A>, differences: readonly number[]): number => {
  const { coarse, fine, difference, tolerance, goal } = comparison;
  const { local } = fine.effort;
  const [last, before = Infinity] = differences.toReversed();
  if (fine.unresolvedAt === 1) return Math.max(goal.tolerance / TIGHTENING, Math.min(1e-3 * difference, LOOSEST));
  if (fine.isRough) return last > before / 8 ? local / TIGHTENING : local / 3;
  const error = (difference * local) / coarse.effort.local;
  return local * Math.min(1 / TIGHTENING, tolerance / (10 * error));
};

export interface Stop<A> extends Failure {
  readonly run: Run<A>;
}

/** `runWith` makes one run from the start. A comparison that comes back has met its goal, or no run could. */
export const converge = <A>(
  most: Shape,
  goal: Goal,
  runWith: (effort: Effort, count: number) => Run<A>,
): Comparison<A> | Stop<A> => {
  const layer = most.map((n) => Math.min(n, FIRST_LAYER[most.length - 1]));
  let effort: Effort = { local: Math.min(goal.tolerance, LOOSEST), margin: 1.2, layer, limit: goal.tolerance / 4 };
  let previous: Run<A> | undefined;
  const differences: number[] = [];
  for (let count = 1; ; count++) {
    const run = runWith(effort, count);
    const { halt, unresolvedAt, time } = run;
    let local = effort.local / TIGHTENING;
    if (halt !== undefined) {
      // A singularity may be an error that grew, and any failure may come from a layer that was too coarse.
      const isDoubtful =
        halt.kind === "step" || (halt.kind !== "budget" && unresolvedAt >= 0 && run.worstTail > effort.limit);
      const isConfirmed = previous?.halt !== undefined && Math.abs(previous.time - time) <= SAME_TIME * time;
      if (!isDoubtful || isConfirmed || count >= MOST_FAILURES) return { ...failureOf(run, halt), run };
    } else if (previous !== undefined && previous.halt === undefined) {
      const comparison = new Comparison(previous, run, goal);
      if (comparison.isMet) return comparison;
      differences.push(comparison.difference);
      const isFalling = comparison.difference < (differences.at(-2) ?? Infinity) / 2;
      const isRough = run.isRough && (isFalling || unresolvedAt > 1 / 2 || !comparison.isAtFloor);
      if (count >= MOST_RUNS || comparison.isChaotic) return comparison;
      if (isRough ? isStuck(comparison, differences) : comparison.isAtFloor) return comparison;
      local = nextLocal(comparison, differences);
    }
    effort = nextEffort(run, local);
    previous = run;
  }
};
