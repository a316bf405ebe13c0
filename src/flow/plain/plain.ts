/** Flows without proof, in binary64 or at any precision. */
import { printedBy } from "../../common/printing.js";
import { describeFlow, describePlace, wordingOf } from "../text.js";
import { centerOf } from "../../box/span.js";
import { CotensorError, type Result, attempt } from "../../common/error.js";
import { once } from "../../common/once.js";
import { type Warned, warningsKey } from "../../common/warnings.js";
import { evaluateConstant } from "../../graph/evaluate.js";
import { Ball } from "../../number/ball.js";
import { log2Of, toNumber } from "../../number/fraction/binary64.js";
import type { Constant } from "../../number/constant.js";
import { overflow } from "../../number/domain.js";
import * as Q from "../../number/fraction.js";
import { bitsFor } from "../../number/precision.js";
import { hornerList } from "../../polynomial/horner.js";
import type { Dynamics } from "../dynamics.js";
import {
  type Segment,
  type Times,
  boundsOf,
  lastBefore,
  segmentTo,
  readSegment,
  readTime,
  toleranceOf,
} from "../segment.js";
import { type FlowContinuation, FlowError, type FlowOptions } from "../options.js";
import { DOUBLES, type Numbers, midpoints } from "./floats.js";
import { PlainStepper } from "./steps.js";
import type { MeshPoint, PlainStep } from "./taken.js";
import { type Arc, EventLocator, type Bracket } from "../events.js";

export interface FlowPoint<Name extends string = string> {
  readonly time: number;
  /** Each unknown and its lower derivatives, such as `y` and `y'`, and each parameter. */
  readonly state: Readonly<Record<Name, number>>;
  /** The time and the state to the full precision, as decimals. */
  toJSON(): { time: string; state: Record<string, string> };
}

export interface FlowCrossing<Name extends string = string> extends FlowPoint<Name> {
  readonly event: string;
  /** Whether the formula grows with time there. */
  readonly rising: boolean;
}

/** A solution from its start to `time`. Nothing in it is proved. */
export interface Flow<Name extends string = string> extends FlowPoint<Name>, Warned {
  /** The name of the time. */
  readonly variable: string;
  readonly steps: number;
  /** Whether `until` ended it. */
  readonly stopped: boolean;
  /** In the order of travel. */
  readonly crossings: readonly FlowCrossing<Name>[];
  /** Points close enough to draw, if `trajectory` was asked for. */
  readonly trajectory?: readonly FlowPoint<Name>[];
  /** The state at a time on the way. It takes one step if the trajectory was kept, and else starts over. */
  at(time: Constant): Result<FlowPoint<Name>>;
  /** The flow onward from here. */
  continue(options: FlowContinuation<Name>): Result<Flow<Name>>;
}

const POINTS_PER_STEP = 8;

/** Without proof, any change of sign is a crossing, unless it comes with a pole or a jump. */
const changesSign = <E>({ before, after, isContinuous }: Bracket<E>): boolean => isContinuous && before * after < 0;

/** Whether the formula comes within its rounding error of 0 and turns back, so that it may have crossed twice. */
const touches = <E>({ before, after, isContinuous }: Bracket<E>): boolean => isContinuous && before * after > 0;

const touchWarning = (event: string, when: string): string =>
  `${event} is 0 within rounding near ${when}, and may touch 0 there or cross it twice. No crossing is listed. More \`bits\` may tell.`;

export const cancellationWarning = (from: string): string =>
  `the field loses digits to cancellation from ${from} on, so small values may be mere rounding. Write it with expm1 or log1p, or give a flow more \`bits\`.`;

const arcOf = <A, E>({ E, enclose, exact }: Numbers<A, E>, { span }: Segment, step: PlainStep<A>): Arc<E> => {
  const polynomials = step.x.map((_, i) => step.coefficients(i).map(enclose));
  const sigma = E.constant(span.direction * step.unit);
  const derivatives = once(() =>
    polynomials.map((p) => p.slice(1).map((c, k) => E.div(E.mul(E.constant(k + 1), c), sigma))),
  );
  const values = (ps: readonly E[][], u: E): E[] => {
    const tau = E.div(u, E.constant(step.unit));
    return ps.map((p) => hornerList(E, p, tau));
  };
  const [from, length] = [exact(step.s), E.upper(enclose(step.length))];
  return {
    from,
    length,
    time: span.clock(E, from),
    state: (u) => values(polynomials, u),
    velocity: (u) => values(derivatives(), u),
    tube: values(polynomials, E.hull(E.zero, length)),
  };
};

const run = <A, E>(N: Numbers<A, E>, stepper: PlainStepper<A>, segment: Segment, x: readonly A[]): Flow => {
  const { K, E, bits } = N;
  const { dynamics } = stepper;
  const { span } = segment;
  if (!x.every(K.isFinite)) throw overflow(K, "the initial state");
  const wording = wordingOf(dynamics, segment, false);
  const printed = printedBy<FlowPoint>((point) => describePlace(wording, point.toJSON()));
  const pointAt = (times: Times, state: readonly A[]): FlowPoint => {
    const t = (): A => K.constant(centerOf(times));
    return printed({
      time: toNumber(centerOf(times)),
      state: dynamics.record(K, t, state, N.toNumber),
      toJSON: () => ({ time: N.print(t()), state: dynamics.record(K, t, state, N.print) }),
    });
  };
  const locators = segment.events.map(
    (g) => new EventLocator(E, dynamics, g, span.direction, segment.tick, changesSign),
  );
  const mesh: MeshPoint<A>[] = [{ s: K.zero, x }];
  const path: FlowPoint[] = [];
  const onStep = (step: PlainStep<A>): boolean => {
    const arc = arcOf(N, segment, step);
    for (const locator of locators) locator.scan(arc);
    const stop = locators.at(-1)?.stop;
    if (segment.keep) mesh.push({ s: step.s, x: step.x });
    // A polynomial solution takes one step, however long.
    const points = !segment.keep ? 0 : path.length === 0 ? 8 * POINTS_PER_STEP : POINTS_PER_STEP;
    const length = stop === undefined ? arc.length : E.constant(Q.sub(stop.near, arc.from));
    for (let k = 0; k < points; k++) {
      const u = E.midpoint(E.mul(length, E.constant(k / points)));
      path.push(pointAt(span.timesAt(Q.add(arc.from, E.bounds(u)[0])), arc.state(u).map(N.middle)));
    }
    return stop !== undefined;
  };
  const marched = stepper.march(segment, mesh[0], segment.keep || locators.length > 0 ? onStep : undefined);

  const stop = locators.at(-1)?.stop;
  const timeOf = ({ near, far }: Bracket<E>): Times => span.timesAt(centerOf([near, far]));
  const end = stop ? timeOf(stop) : marched.failure ? span.timesAt(N.exact(marched.s)) : span.end;
  const state = stop?.state.map(N.middle) ?? marched.x;
  const isReached = ({ near }: Bracket<E>): boolean => stop === undefined || Q.compare(near, stop.far) <= 0;
  const crossings = locators
    .flatMap(({ brackets, event }) => brackets.filter(changesSign).map((bracket) => ({ bracket, event: event.text })))
    .filter(({ bracket }) => isReached(bracket))
    .sort((a, b) => Q.compare(a.bracket.near, b.bracket.near))
    .map(({ bracket, event }) => {
      const [point, rising] = [pointAt(timeOf(bracket), bracket.state.map(N.middle)), bracket.after === span.direction];
      return printed({ ...point, event, rising, toJSON: () => ({ event, rising, ...point.toJSON() }) });
    });
  const last = pointAt(end, state);
  const warnings = [...dynamics.warnings];
  const when = (times: Times): string => `${dynamics.time} = ${Number(toNumber(centerOf(times)).toPrecision(9))}`;
  for (const { brackets, event } of locators) {
    const touch = brackets.filter(isReached).find(touches);
    if (touch !== undefined) warnings.push(touchWarning(event.text, when(timeOf(touch))));
  }
  if (marched.noisyFrom !== undefined)
    warnings.push(cancellationWarning(when(span.timesAt(N.exact(marched.noisyFrom)))));
  const flow: Flow = printedBy<Flow>(() => describeFlow(wording, crossings, stop ? undefined : last))({
    ...last,
    variable: dynamics.time,
    steps: marched.steps,
    stopped: stop !== undefined,
    crossings,
    warnings,
    trajectory: segment.keep ? [...path, last] : undefined,
    toJSON: () => ({
      ...last.toJSON(),
      steps: marched.steps,
      ...(locators.length > 0 && { stopped: flow.stopped, crossings: crossings.map((c) => c.toJSON()) }),
      ...warningsKey(warnings),
    }),
    at: (time) =>
      attempt(() => {
        const times = readTime(time, bits);
        if (toNumber(centerOf(times)) === last.time && bits === 53) return last;
        const part = span.endingAt(end).cutAt(times);
        const distance = centerOf(part.length);
        const from = mesh[lastBefore(mesh, ({ s }) => Q.compare(N.exact(s), distance) <= 0)];
        const { x: there, failure } = stepper.march(segmentTo(segment, part), from);
        if (failure !== undefined) throw new CotensorError(failure.code, `the flow stops early: ${failure.why}.`);
        return pointAt(times, there);
      }),
    continue: (options) =>
      attempt(() => {
        const next = readSegment(dynamics, end, options, bits);
        const value = dynamics.valuesAt(K, K.constant(centerOf(end)), state);
        const changed = dynamics.readChanges(options.set ?? {}).map((e, i) => (e ? N.round(value(e)) : state[i]));
        return run(N, stepper, next, changed);
      }),
  });
  if (marched.failure === undefined) return flow;
  const values = dynamics.names.map((name) => `${name} = ${Number(last.state[name].toPrecision(6))}`);
  const where = `${dynamics.time} = ${last.time}, where ${values.slice(0, 8).join(", ")}`;
  throw new FlowError(marched.failure.code, `the flow stops at ${where}: ${marched.failure.why}.`, flow);
};

export const checkCertain = (dynamics: Dynamics): void => {
  if (dynamics.uncertain.length > 0)
    throw new CotensorError(
      "inexact",
      "an uncertain constant has no one solution. Use `certify: true` to enclose them all.",
    );
};

/** Errors add up and grow from step to step, so a step aims this many bits below the tolerance. */
const MARGIN = 10;

export const plainFlow = (dynamics: Dynamics, options: FlowOptions): Flow => {
  checkCertain(dynamics);
  const tolerance = toleranceOf(options);
  const wanted = tolerance === undefined ? undefined : -log2Of(tolerance);
  const bits =
    options.bits ?? (tolerance === undefined || (wanted as number) < 48 ? 53 : bitsFor(tolerance) + 2 * MARGIN);
  if (wanted !== undefined && wanted > Math.max(bits, 53))
    throw new CotensorError("usage", `the tolerance is out of reach at ${bits} bits. Raise \`bits\`, or leave it out.`);
  const start = <A, E>(N: Numbers<A, E>): Flow => {
    const accuracy = wanted === undefined || N.bits > 53 ? N.bits : Math.min(53, Math.max(wanted, 4) + MARGIN);
    const segment = readSegment(dynamics, boundsOf(dynamics.start, N.bits), options, N.bits);
    const x = dynamics.initial.map((e) => N.round(evaluateConstant(N.K, e)));
    return run(N, new PlainStepper(N, dynamics, accuracy), segment, x);
  };
  return Number.isInteger(bits) && bits >= 2 && bits <= 53 ? start(DOUBLES) : start(midpoints(Ball(bits, options)));
};
