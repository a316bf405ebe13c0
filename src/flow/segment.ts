/** One segment of a flow, as `flow` or `continue` is asked for it: its times, its events and its budgets. */
import { optionOf } from "../common/aliases.js";
import { centerOf } from "../box/span.js";
import { type Tick, startBudget } from "../common/budget.js";
import { CotensorError } from "../common/error.js";
import { type Limits, checkNatural, withDefaults } from "../common/limits.js";
import { readConstant } from "../formula/box.js";
import { evaluateConstant } from "../graph/evaluate.js";
import { type Expression, exactValue } from "../graph/expression.js";
import { readTolerance } from "../formula/tolerance.js";
import { Ball } from "../number/ball.js";
import { toNumber } from "../number/fraction/binary64.js";
import type { Constant } from "../number/constant.js";
import type { Enclosing } from "../number/enclosing.js";
import * as Q from "../number/fraction.js";
import { Fraction } from "../number/fraction.js";
import type { Dynamics } from "./dynamics.js";
import type { FlowLegOptions, FlowOptions } from "./options.js";

/** Exact bounds on a time, which are one object if it is known exactly. */
export type Times = readonly [lo: Fraction, hi: Fraction];

const timesOf = (lo: Fraction, hi: Fraction): Times => (Q.compare(lo, hi) === 0 ? [lo, lo] : [lo, hi]);

/** An irrational time is bounded so closely that it adds nothing to errors at this precision. */
export const boundsOf = (e: Expression, bits: number): Times => {
  const exact = exactValue(e);
  if (exact !== undefined) return [exact, exact];
  const K = Ball(bits + 64, { limits: { precision: Infinity } });
  return K.bounds(evaluateConstant(K, e));
};

export const readTime = (time: Constant, bits: number, limits?: Partial<Limits>): Times => {
  const times = boundsOf(readConstant(time, "a time", { limits }), bits);
  if (times.every((end) => Math.abs(toNumber(end)) < 1e300)) return times;
  throw new CotensorError("limit", "a time must be below 1e300 in size. Rescale the time.");
};

export const toleranceOf = ({ tolerance, limits }: FlowOptions): Fraction | undefined =>
  tolerance === undefined ? undefined : readTolerance(tolerance, limits);

/** A flow is followed by the distance s ≥ 0 from its start, at the time start + direction·s. */
export class TimeSpan {
  readonly direction: 1 | -1;
  /** Its lower bound is negative only if the order of start and end is not known. */
  readonly length: Times;

  constructor(
    readonly start: Times,
    readonly end: Times,
  ) {
    this.direction = Q.compare(centerOf(end), centerOf(start)) < 0 ? -1 : 1;
    this.length = this.distanceTo(end);
  }

  distanceTo(time: Times): Times {
    const [a, b] = this.direction > 0 ? [this.start, time] : [time, this.start];
    return timesOf(Q.sub(b[0], a[1]), Q.sub(b[1], a[0]));
  }

  /** The times at the distances from `near` to `far`. */
  timesAt(near: Fraction, far: Fraction = near): Times {
    const [lo, hi] = this.start;
    return this.direction > 0 ? timesOf(Q.add(lo, near), Q.add(hi, far)) : timesOf(Q.sub(lo, far), Q.sub(hi, near));
  }

  /** The time at the distance u past `s`, as a function of u. */
  clock<A>(K: Enclosing<A>, s: Fraction): (u: A) => A {
    const t = K.fromBounds(...this.timesAt(s));
    return (u) => (this.direction > 0 ? K.add(t, u) : K.sub(t, u));
  }

  /** The same start and direction with another end. */
  endingAt(time: Times, length: Times = this.distanceTo(time)): TimeSpan {
    return Object.assign(new TimeSpan(this.start, time), { direction: this.direction, length });
  }

  /** The same, for an end that may lie in this span. */
  cutAt(time: Times): TimeSpan {
    const length = this.distanceTo(time);
    if (Q.sign(length[1]) >= 0 && Q.compare(length[0], this.length[1]) <= 0) return this.endingAt(time);
    const [t, from, to] = [time, this.start, this.end].map((times) => toNumber(centerOf(times)));
    throw new CotensorError("usage", `the time ${t} is outside the flow, which runs from ${from} to ${to}.`);
  }
}

export interface EventFunction {
  readonly text: string;
  readonly expression: Expression;
  readonly stops: boolean;
}

export interface Segment {
  readonly span: TimeSpan;
  readonly events: readonly EventFunction[];
  readonly keep: boolean;
  readonly steps?: number;
  readonly splits?: number;
  /** Infinite if there is no limit. */
  readonly maxStep: number;
  readonly limits: Limits;
  readonly tick: Tick;
}

export const checkOptions = (options: FlowLegOptions): void => {
  if (options?.to === undefined) throw new CotensorError("usage", "a flow needs an end time, as in { to: 10 }.");
};

const readMaxStep = ({ maxStep, limits }: FlowLegOptions): number => {
  if (maxStep === undefined || maxStep === Infinity) return Infinity;
  const length = toNumber(boundsOf(readConstant(maxStep, "the largest step", { limits }), 53)[0], "down");
  if (length > 0) return length;
  throw new CotensorError("usage", `the largest step must be a positive length, not ${String(maxStep)}.`);
};

export const readSegment = (
  dynamics: Dynamics,
  start: Times,
  options: FlowLegOptions,
  bits: number,
  tick: Tick = startBudget(options, "the flow"),
): Segment => {
  checkOptions(options);
  const { events = [], until, splits, trajectory = false } = options;
  const steps = optionOf(options, "budget");
  if (!Array.isArray(events)) throw new CotensorError("usage", 'events is a list of formulas, such as ["x - 1"].');
  if (steps !== undefined) checkNatural(steps, "the number of steps");
  if (splits !== undefined) checkNatural(splits, "the number of splits");
  const functions = [...events, ...(until === undefined ? [] : [until])].map((text, k) => ({
    text,
    expression: dynamics.read(text, "an event"),
    stops: k === events.length,
  }));
  const span = new TimeSpan(start, readTime(options.to, bits, options.limits));
  return {
    span,
    events: functions,
    keep: trajectory,
    steps,
    splits,
    maxStep: readMaxStep(options),
    limits: withDefaults(options.limits),
    tick,
  };
};

/** The same flow to a time on the way, without events, and with nothing kept. */
export const segmentTo = ({ steps, maxStep, limits }: Segment, span: TimeSpan): Segment => ({
  span,
  events: [],
  keep: false,
  steps,
  maxStep,
  limits,
  tick: () => undefined,
});

/** The position of the last entry that `isBefore` holds for, or 0. It holds for a first part of the list. */
export const lastBefore = <T>(list: readonly T[], isBefore: (entry: T) => boolean): number => {
  let [lo, hi] = [0, list.length];
  while (hi - lo > 1) [lo, hi] = isBefore(list[(lo + hi) >> 1]) ? [(lo + hi) >> 1, hi] : [lo, (lo + hi) >> 1];
  return lo;
};
