/** From the flowpipes that cover a set to what is said of all its solutions. */
import { printedBy } from "../../common/printing.js";
import { describeFlow, describePlace, wordingOf } from "../text.js";
import { CotensorError, type Result, attempt } from "../../common/error.js";
import { type Warned, warningsKey } from "../../common/warnings.js";
import { type Constant, readExact } from "../../number/constant.js";
import { Enclosure, enclosureOf } from "../../number/enclosure.js";
import type { Enclosing } from "../../number/enclosing.js";
import * as Q from "../../number/fraction.js";
import type { Fraction } from "../../number/fraction.js";
import { printRounded } from "../../number/fraction/decimal.js";
import { type Times, lastBefore, segmentTo, readSegment, readTime } from "../segment.js";
import { type FlowContinuation, FlowError } from "../options.js";
import { hullOf } from "../events.js";
import { toNumber } from "../../number/fraction/binary64.js";
import { stiffnessAt } from "../plain/stiff/spectrum.js";
import { type Covering, type Zero, failureOf, stopOf, zerosOf } from "./covering.js";
import { type Section, propagate } from "./flowpipe.js";

/** Contains every solution at a time. */
export interface FlowEnclosure<Name extends string = string> {
  readonly time: Enclosure;
  /** Each unknown and its lower derivatives, such as `y` and `y'`, and each parameter. */
  readonly state: Readonly<Record<Name, Enclosure>>;
}

/** A span of time in which the formula `event` may be zero, and the state at any such zero. */
export interface FlowWindow<Name extends string = string> extends FlowEnclosure<Name> {
  readonly event: string;
}

/**
 * Every solution takes the formula through zero in this span, and has one zero for each crossing. An uncertain start or
 * rounding can make spans overlap. One that meets no other span of its formula holds no further zero after the start.
 */
export interface CertifiedCrossing<Name extends string = string> extends FlowWindow<Name> {
  /** Whether the formula grows with time there. */
  readonly rising: boolean;
}

/** Every solution exists from the start to `time`, and is then in `state`. */
export interface CertifiedFlow<Name extends string = string> extends FlowEnclosure<Name>, Warned {
  /** The name of the time. */
  readonly variable: string;
  readonly steps: number;
  readonly bits: number;
  /** Into how many parts the box of uncertain constants was split. */
  readonly pieces: number;
  /** Whether `until` ended it. Each solution then ends at its own crossing. */
  readonly stopped: boolean;
  /** Contains the state at all times, on this segment and on those that it continues. */
  readonly bounds: Readonly<Record<Name, Enclosure>>;
  /** In the order of travel. */
  readonly crossings: readonly CertifiedCrossing<Name>[];
  /** Every other zero after the start lies in one of these. */
  readonly undecided: readonly FlowWindow<Name>[];
  /** The flow pipe, if `trajectory` was asked for: boxes whose union holds every point (time, state) on the way. */
  readonly trajectory?: readonly FlowEnclosure<Name>[];
  /** An enclosure at a time on the way. It takes one step if the trajectory was kept, and else starts over. */
  at(time: Constant): Result<FlowEnclosure<Name>>;
  /** The flow onward from here, at the same precision. */
  continue(options: FlowContinuation<Name>): Result<CertifiedFlow<Name>>;
  /** Each enclosure is two decimals, rounded outward. */
  toJSON(): { readonly time: Ends; readonly state: Readonly<Record<Name, Ends>> };
}

type Ends = [lo: string, hi: string];

const endsOf = (state: FlowEnclosure["state"]): Record<string, Ends> =>
  Object.fromEntries(Object.entries(state).map(([name, x]) => [name, x.toJSON()]));

const placeJson = (place: FlowEnclosure): { time: Ends; state: Record<string, Ends> } => ({
  ...place,
  time: place.time.toJSON(),
  state: endsOf(place.state),
});

/** For a covering without a failure. */
export const resultOf = <A, C>(covering: Covering<A, C>): CertifiedFlow => {
  const { prover, segment, pipes, earlier } = covering;
  const { K, L, dynamics } = prover;
  const { span } = segment;
  const stop = stopOf(covering);
  const recordOf = <B>(E: Enclosing<B>, x: readonly B[], times?: Times): Record<string, Enclosure> =>
    dynamics.record(E, times && (() => E.fromBounds(...times)), x, (a) => enclosureOf(E, a));
  const timeOf = ([lo, hi]: Times): Enclosure =>
    lo === hi ? new Enclosure(lo, hi) : enclosureOf(K, K.fromBounds(lo, hi));
  const wording = wordingOf(dynamics, segment, true);
  const printed = printedBy<FlowEnclosure>((place) => describePlace(wording, place));
  const enclosed = (times: Times, x: readonly A[]): FlowEnclosure =>
    printed({
      time: timeOf(times),
      state: recordOf(K, x, times),
    });
  const windowOf = ({ event, near, far, state }: Zero<A>): FlowWindow =>
    printed({
      event,
      ...enclosed(span.timesAt(near, far), state),
    });
  const zeros = zerosOf(covering, stop);
  const crossings = zeros
    .filter(({ proved }) => proved)
    .map((zero) => printed({ ...windowOf(zero), rising: zero.after === span.direction }));
  const undecided = zeros.filter(({ proved }) => !proved).map(windowOf);
  const end = stop ? span.timesAt(stop.near, stop.far) : span.end;
  const boxes = stop ? [stop.state] : pipes.map(({ end }) => prover.enclosure(end));
  const last = enclosed(end, hullOf(K, boxes));
  const sectionOf = ({ near, far, box }: Section<C>): FlowEnclosure =>
    printed({
      time: new Enclosure(...span.timesAt(near, far)),
      state: recordOf(L, box, span.timesAt(near, far)),
    });
  const bounds = hullOf(L, [...pipes.map(({ bounds }) => bounds), ...(earlier ? [earlier] : [])]);
  const text = (): string => describeFlow(wording, [...undecided, ...crossings], stop ? undefined : last);
  const flow: CertifiedFlow = printedBy<CertifiedFlow>(text)({
    ...last,
    variable: dynamics.time,
    steps: pipes.reduce((sum, { steps }) => sum + steps, 0),
    bits: K.bits,
    pieces: pipes.length,
    stopped: stop !== undefined,
    bounds: recordOf(L, bounds),
    crossings,
    undecided,
    warnings: dynamics.warnings,
    trajectory: segment.keep ? pipes.flatMap(({ sections }) => sections.map(sectionOf)) : undefined,
    toJSON: () => ({
      ...placeJson(last),
      bounds: endsOf(flow.bounds),
      steps: flow.steps,
      bits: flow.bits,
      pieces: flow.pieces,
      ...(segment.events.length > 0 && {
        stopped: flow.stopped,
        crossings: crossings.map(placeJson),
        undecided: undecided.map(placeJson),
      }),
      ...warningsKey(flow.warnings),
    }),
    at: (time) =>
      attempt(() => {
        const times = readTime(time, K.bits);
        const part = segmentTo(segment, span.endingAt(end).cutAt(times));
        prover.tick = part.tick;
        const boxes = pipes.map(({ mesh }) => {
          const from = mesh[lastBefore(mesh, ({ s }) => Q.compare(s, part.span.length[0]) <= 0)];
          const { end, failure } = propagate(prover.stepper(from.set.shape), part, from, false);
          if (failure !== undefined)
            throw new CotensorError("uncertified", `no enclosure at that time: ${failure.why}.`);
          return prover.enclosure(end);
        });
        return enclosed(times, hullOf(K, boxes));
      }),
    continue: (options) =>
      attempt(() => {
        const next = readSegment(dynamics, end, options, K.bits);
        prover.tick = next.tick;
        const changes = dynamics.readChanges(options.set ?? {});
        const sets = pipes.map(({ end: set, stop }) => {
          const there = stop ? prover.ofBox(stop.state, set.shape.variables > 0) : set;
          return changes.some((e) => e !== undefined) ? prover.setsLike(there).changed(there, end, changes) : there;
        });
        return concluded({ prover, segment: next, pipes: prover.cover(next, sets), earlier: bounds });
      }),
  });
  return flow;
};

/** The flow up to a round distance before a failure, proved afresh for all the parts. */
const provedPart = <A, C>(covering: Covering<A, C>, distance: Fraction): CertifiedFlow => {
  const { prover, segment, pipes } = covering;
  const s = readExact(printRounded(distance, 6, "down"));
  const span = segment.span.endingAt(segment.span.timesAt(s), [s, s]);
  const shorter = { ...segment, span, events: segment.events.map((g) => ({ ...g, stops: false })) };
  const again = { ...covering, segment: shorter, pipes: pipes.map(({ start }) => prover.propagate(shorter, start)) };
  const failure = failureOf(again);
  return failure === undefined ? resultOf(again) : provedPart(covering, Q.mul(failure.s, readExact("0.99")));
};

/** The result of a covering. Throws a `FlowError` if it failed. */
export const concluded = <A, C>(
  covering: Covering<A, C>,
  advice: string = "If rounding errors are the cause, give `tolerance` or more `bits`",
): CertifiedFlow => {
  const failure = failureOf(covering);
  if (failure === undefined) return resultOf(covering);
  const { dynamics } = covering.prover;
  const reached = provedPart(covering, failure.s);
  const state = Object.entries(reached.state)
    .slice(0, 8)
    .map(([name, x]) => `${name} = ${x}`);
  const proved = `the flow is proved only up to ${dynamics.time} = ${reached.time}, where ${state.join(", ")}`;
  if (failure.kind === "times") throw new FlowError("uncertified", `${proved}: ${failure.why}.`, reached);
  const { end, steps } = covering.pipes.find((pipe) => pipe.failure === failure)!;
  const x = end.centre.map(([c]) => covering.prover.K.toNumber(c));
  const stiffness = stiffnessAt(dynamics, covering.segment.span, { s: toNumber(failure.s), x, steps });
  if (failure.kind === "steps") throw new FlowError("limit", `${proved}: ${failure.why}.${stiffness}`, reached);
  const wayOut =
    covering.pipes[0].start.shape.variables > 0 ? "Narrow the uncertain constants, or raise `splits`" : advice;
  const causes = "The solution may blow up or meet a singularity of the field, or the enclosure has exploded";
  throw new FlowError(
    "uncertified",
    `${proved}. After that ${failure.why}. ${causes}. ${wayOut}.${stiffness}`,
    reached,
  );
};
