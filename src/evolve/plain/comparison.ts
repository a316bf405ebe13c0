/** The difference of two runs, as an estimate of the global error. */
import { memoized } from "../../common/once.js";
import { type Spectrum, type Vector, largestOf, mapped, resized, volumeOf } from "../grid/arrays.js";
import { roughly } from "./failures.js";
import type { Leg } from "./leg.js";
import { CHECKPOINTS, type Run } from "./run.js";

export interface Goal {
  readonly tolerance: number;
  /** Whether the user left it open. It is then a share of the solution's size, where that is above 1. */
  readonly isDefault: boolean;
  /** Whether it holds at all times, and not only at the end. */
  readonly isThroughout: boolean;
}

export const toleranceFor = ({ tolerance, isDefault }: Goal, size: number): number =>
  isDefault ? tolerance * Math.max(1, size) : tolerance;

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

/** Runs that differ by this share of the solution have no digit in common. */
const ALL_DIGITS = 0.1;
/** Aliasing depends on where a kink lies between the nodes, so two runs may be nearer to each other than to the truth. */
const ALIASING_CAUTION = 3;

export class Comparison<A> {
  /** About the error of the coarser run, and so a cautious estimate for the finer. */
  readonly difference: number;
  /** The time from which states on the way are as good as the last. */
  readonly trustedFrom: number;
  /** The difference at the end of each of the intervals between checkpoints. */
  private readonly differenceAt = memoized((k: number): number =>
    distance(this.fine.leg, this.coarse.checkpoints[k], this.fine.checkpoints[k]),
  );

  /** Both runs reached the end. */
  constructor(
    readonly coarse: Run<A>,
    readonly fine: Run<A>,
    readonly goal: Goal,
  ) {
    const layer = Math.floor(CHECKPOINTS * Math.max(fine.unresolvedAt, coarse.unresolvedAt));
    const first = Math.min(Math.max(layer, 0), CHECKPOINTS - 1);
    this.trustedFrom = layer < 0 ? 0 : (first + 1) / CHECKPOINTS;
    const compared = fine.checkpoints.map((_, k) => k).slice(goal.isThroughout ? first : -1);
    // Two runs that both have the largest resolution would not show what it leaves out.
    const isBlind = coarse.departure.state.shape.some((n, axis) => n >= fine.leg.setting.most[axis]);
    const caution = fine.leg.sampling.mayAlias ? ALIASING_CAUTION : 1;
    this.difference = caution * Math.max(...compared.map(this.differenceAt), isBlind ? fine.worstTail : 0);
  }

  get tolerance(): number {
    const { size, peak } = this.fine.gauge;
    return toleranceFor(this.goal, this.goal.isThroughout ? peak : size);
  }

  get isMet(): boolean {
    return this.difference <= this.tolerance;
  }

  /** Whether no run could do better than these in their precision. */
  get isAtFloor(): boolean {
    return this.coarse.gauge.isAtFloor;
  }

  /** Whether errors grow so fast that rounding alone would leave no digit, well before the end. */
  get isChaotic(): boolean {
    const { coarse, fine } = this;
    const lost = this.firstAbove(ALL_DIGITS * fine.gauge.size);
    if (lost < 0 || this.trustedFrom > 1 / 2 || this.difference < ALL_DIGITS * fine.gauge.size) return false;
    const growth = Math.log(fine.gauge.size / coarse.effort.local) / (lost + 1);
    return -Math.log(fine.leg.setting.precision.floor) / growth < 0.75 * CHECKPOINTS;
  }

  /** Whether it is the layer, and not rounding, that keeps the runs apart. */
  get isUnresolved(): boolean {
    return this.fine.isRough && !this.isChaotic && (this.fine.unresolvedAt > 1 / 2 || !this.isAtFloor);
  }

  /** Why the tolerance is not met. */
  shortfall(): string {
    const { coarse, fine, difference, tolerance } = this;
    if (this.isUnresolved) {
      const [a, b] = [coarse, fine].map(({ largest }) => largest.join(" × "));
      return `the solution is not resolved: at ${fine.leg.when(1)}, runs with ${a} and ${b} coefficients differ by ${roughly(difference)}. It keeps a kink or a jump from the data, the forcing or a corner of the box. Give smooth data that fit the boundary conditions, or a \`tolerance\` above that difference.`;
    }
    const lost = this.firstAbove(tolerance);
    const until =
      lost > 0 && lost >= CHECKPOINTS * this.trustedFrom
        ? ` It is met up to ${fine.leg.when(lost / CHECKPOINTS)}.`
        : "";
    const verdict =
      difference > ALL_DIGITS * fine.gauge.size
        ? "errors grow so fast that no digit at the end can be trusted, as in chaos"
        : `rounding errors grow to about ${roughly(difference)}`;
    return `the tolerance is not met: ${verdict}.${until} Raise \`bits\` to do better.`;
  }

  /** The first interval after the layer at whose end the runs differ by more than this, or −1. */
  private firstAbove(limit: number): number {
    return this.fine.checkpoints.findIndex(
      (_, k) => k + 1 >= CHECKPOINTS * this.trustedFrom && !(this.differenceAt(k) <= limit),
    );
  }
}
