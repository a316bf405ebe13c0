/** The state from which a run starts at the initial time. */
import { CotensorError } from "../../common/error.js";
import { type Shape, type Spectrum, largestOf, resized, toBinary64, volumeOf } from "../grid/arrays.js";
import { type Goal, toleranceFor } from "./comparison.js";
import { interpolated, projected } from "./data.js";
import { roughly } from "./failures.js";
import type { Leg } from "./leg.js";
import { LEAST_SIZE, demandOf, isResolved, sizeFrom } from "./resolution.js";
import type { Departure, Effort } from "./run.js";
import { isFullyResolved, jumpsAtEnds, surveyData } from "./survey.js";

/** Data are kept to this share of their size where that is cheap, since a disturbance below the tolerance may grow. */
const KEPT_SHARE = 1e-13;
const CHEAP_VOLUME = 256;
/** Twice the digits of smooth data take twice the coefficients. Data are rough if they take this many times more. */
const SLOW_DECAY = 5;

export class InitialState<A> {
  /** What the user should know of the data. */
  readonly warnings: readonly string[];
  readonly size: number;
  private readonly fine: Spectrum<number>;
  /** Whether the fine grid resolves the data down to their rounding. */
  private readonly isSmooth: boolean;
  private readonly all: readonly number[];

  constructor(
    private readonly leg: Leg<A>,
    private readonly goal: Goal,
  ) {
    const { equations, setting } = leg;
    const { binary64 } = setting.precision;
    this.fine = surveyData(binary64, equations, setting.most);
    this.all = equations.components.map((_, c) => c);
    this.size = largestOf(this.fine.coefficients);
    if (!Number.isFinite(this.size))
      throw new CotensorError(
        "domain",
        "the initial data have no value somewhere in the box: a function leaves its domain there, or overflows.",
      );
    this.isSmooth = isFullyResolved(equations, this.fine);
    this.warnings = jumpsAtEnds(binary64, equations).flatMap((jump, axis) =>
      jump > Math.max(toleranceFor(goal, this.size), 1e-13 * this.size)
        ? [
            `the initial data are not periodic in ${equations.axes[axis].name}: they jump by ${roughly(jump)} between the ends. Check the ends in \`on\`.`,
          ]
        : [],
    );
  }

  /** A state at which the coefficients of the equations can be read. */
  sample(): Spectrum<number> {
    return resized(
      this.leg.setting.precision.binary64,
      this.fine,
      this.shapeFor(1e-10 * this.size, 1) ?? this.fine.shape,
    );
  }

  /** The data themselves, to the tolerance. */
  resolved(): Spectrum<A> {
    const tail = toleranceFor(this.goal, this.size) / 10;
    const shape = this.shapeFor(tail, 1);
    if (shape !== undefined) return this.smoothState(shape, tail, 1);
    throw new CotensorError(
      "limit",
      "the initial data have a kink or a jump, so no polynomial meets the tolerance at the start. Give a later time.",
    );
  }

  departure({ local, margin, layer }: Effort): Departure<A> {
    const { equations, setting, sampling } = this.leg;
    const { arrays } = setting.precision;
    const tail = local * Math.min(1, this.size) * (this.goal.isDefault ? Math.max(1, this.size) : 1);
    const whole = this.shapeFor(Math.min(tail, KEPT_SHARE * this.size), margin);
    const smooth =
      whole !== undefined && volumeOf(whole) <= CHEAP_VOLUME ** whole.length ? whole : this.shapeFor(tail, margin);
    const hasLayer = smooth === undefined || equations.rows.some(({ face }) => face !== undefined);
    const shape = sampling.least.map((n, axis) => Math.max(n, smooth?.[axis] ?? 0, hasLayer ? layer[axis] : 0));
    const common = { hasLayer, unit: this.goal.isDefault ? 1 : Math.max(1, this.size), peak: this.size };
    if (smooth !== undefined) return { ...common, state: this.smoothState(shape, tail, margin) };
    if (arrays.bits > 53)
      throw new CotensorError(
        "limit",
        "the initial data have a kink or a jump, or are not periodic. Such data are taken only in binary64: leave out `bits`, and ask for a `tolerance` of 1e-12 or more.",
      );
    const values = projected(setting.precision.binary64, equations, equations.initial, shape, this.size).coefficients;
    const coefficients = arrays.vector(values.length);
    for (let k = 0; k < values.length; k++) coefficients[k] = arrays.K.constant(values[k]);
    return { ...common, state: { shape, coefficients } };
  }

  /** The shape that leaves out at most `tail`, or undefined if the fine grid does not resolve the data that well. */
  private shapeFor(tail: number, margin: number): Shape | undefined {
    const { fine, leg, size } = this;
    const demands = demandOf(
      leg.equations,
      fine,
      this.all,
      { tail: Math.max(tail, 1e-14 * size), noise: 1e-15 * size },
      margin,
    );
    const half = demandOf(
      leg.equations,
      fine,
      this.all,
      { tail: Math.sqrt(Math.max(tail, 1e-14 * size) * size), noise: 0 },
      1,
    );
    const isSlow = (needed: number, axis: number): boolean => needed > SLOW_DECAY * half[axis].needed + 2 * LEAST_SIZE;
    if (
      demands.some(({ needed }, axis) => needed > 0.75 * fine.shape[axis] || (isSlow(needed, axis) && !this.isSmooth))
    )
      return undefined;
    return demands.map(({ wanted }, axis) => Math.min(sizeFrom(wanted), leg.setting.most[axis]));
  }

  /** In the run's precision, which may see more than the fine grid did. Rounding is cut off, since derivatives amplify it. */
  private smoothState(shape: Shape, tail: number, margin: number): Spectrum<A> {
    const { equations, setting } = this.leg;
    const { arrays, noise, floor } = setting.precision;
    const state = interpolated(arrays, equations, equations.initial, shape);
    const rounded = { shape, coefficients: toBinary64(arrays, state.coefficients) };
    const threshold = { tail: Math.max(tail, floor * this.size), noise: noise * this.size };
    const demands = demandOf(equations, rounded, this.all, threshold, margin);
    const finer = demands.map(({ wanted }, axis) =>
      Math.min(sizeFrom(Math.max(wanted, shape[axis])), setting.most[axis]),
    );
    if (arrays.bits > 53 && !isResolved(demands, shape) && volumeOf(finer) > volumeOf(shape))
      return this.smoothState(finer, tail, margin);
    const volume = volumeOf(shape);
    for (const c of this.all) {
      const part = rounded.coefficients.subarray(c * volume, (c + 1) * volume);
      const least = noise * largestOf(part);
      part.forEach((x, k) => Math.abs(x) < least && (state.coefficients[c * volume + k] = arrays.K.zero));
    }
    return state;
  }
}
