/** From the passages that cover a set to what is said of all its solutions. */
import { CotensorError, type Result, attempt } from "../../common/error.js";
import { type Constant, readExact } from "../../number/constant.js";
import { Enclosure, enclosureOf } from "../../number/enclosure.js";
import type { Enclosing } from "../../number/enclosing.js";
import * as Q from "../../number/fraction.js";
import type { Fraction } from "../../number/fraction.js";
import { printRounded } from "../../number/decimal.js";
import { type Leg, type Times, lastBefore, legTo, readLeg, readTime } from "../leg.js";
import { type FlowContinuation, FlowError } from "../options.js";
import { type Failure, type Passage, carry } from "./passage.js";
import type { Prover } from "./prover.js";
import { type Window, isCrossing } from "./watch.js";

/** Contains every solution at a time. */
export interface FlowEnclosure {
  readonly time: Enclosure;
  /** Each unknown and its lower derivatives, such as `y` and `y'`, and each parameter. */
  readonly state: Readonly<Record<string, Enclosure>>;
}

/** A span of time in which the formula `event` may be zero, and the state at any such zero. */
export interface FlowWindow extends FlowEnclosure {
  readonly event: string;
}

/**
 * Every solution takes the formula through zero in this span, and has one zero for each crossing. An uncertain start or
 * rounding can make spans overlap. One that meets no other span of its formula holds no further zero after the start.
 */
export interface CertifiedCrossing extends FlowWindow {
  /** Whether the formula grows with time there. */
  readonly rising: boolean;
}

/** Every solution exists from the start to `time`, and is then in `state`. */
export interface CertifiedFlow extends FlowEnclosure {
  /** The name of the time. */
  readonly variable: string;
  readonly steps: number;
  readonly bits: number;
  /** Into how many parts the box of uncertain constants was split. */
  readonly pieces: number;
  /** Whether `until` ended it. Each solution then ends at its own crossing. */
  readonly stopped: boolean;
  /** Contains the state at all times, on this stretch and on those that it continues. */
  readonly bounds: Readonly<Record<string, Enclosure>>;
  /** In the order of travel. */
  readonly crossings: readonly CertifiedCrossing[];
  /** Every other zero after the start lies in one of these. */
  readonly undecided: readonly FlowWindow[];
  /** The flow pipe, if `trajectory` was asked for: boxes whose union holds every point (time, state) on the way. */
  readonly trajectory?: readonly FlowEnclosure[];
  /** An enclosure at a time on the way. It takes one step if the trajectory was kept, and else starts over. */
  at(time: Constant): Result<FlowEnclosure>;
  /** The flow onward from here, at the same precision. */
  continue(options: FlowContinuation): Result<CertifiedFlow>;
  toJSON(): object;
}

/** A leg that was followed, to its end or to a failure. */
export interface Journey<A, C> {
  readonly prover: Prover<A, C>;
  readonly leg: Leg;
  readonly passages: readonly Passage<A, C>[];
  /** Bounds from the legs before. */
  readonly earlier?: readonly C[];
}

const hullOf = <A>(K: Enclosing<A>, boxes: readonly (readonly A[])[]): readonly A[] =>
  boxes.reduce((a, b) => a.map((x, i) => K.hull(x, b[i])));

const joined = <A>(K: Enclosing<A>, windows: readonly Window<A>[]): Window<A> =>
  windows.reduce((v, w) => ({
    ...v,
    near: Q.compare(v.near, w.near) < 0 ? v.near : w.near,
    far: Q.compare(v.far, w.far) > 0 ? v.far : w.far,
    state: hullOf(K, [v.state, w.state]),
  }));

/**
 * The windows of one formula over all passages. Those that overlap are joined. Such a group is a crossing if it has one
 * window from each passage, and they are crossings the same way: no solution has another zero in its span.
 * The crossing that stops a flow is not among them.
 */
const groupsOf = <A, C>(
  { prover, leg, passages }: Journey<A, C>,
  k: number,
): { window: Window<A>; proved: boolean }[] => {
  const found = passages.flatMap(({ windows, stop }, owner) =>
    windows[k]
      .filter((window) => window !== stop && (stop === undefined || Q.compare(window.near, stop.far) <= 0))
      .map((window) => ({
        window,
        owner,
        proved: isCrossing(window) && Q.compare(window.far, stop?.near ?? leg.stretch.length[0]) < 0,
      })),
  );
  const groups: { far: Fraction; members: typeof found }[] = [];
  for (const member of found.sort((a, b) => Q.compare(a.window.near, b.window.near))) {
    const [last, { near, far }] = [groups.at(-1), member.window];
    if (last === undefined || Q.compare(near, last.far) > 0) groups.push({ far, members: [member] });
    else {
      if (Q.compare(far, last.far) > 0) last.far = far;
      last.members.push(member);
    }
  }
  return groups.map(({ members }) => ({
    window: joined(
      prover.K,
      members.map(({ window }) => window),
    ),
    proved:
      members.length === passages.length &&
      new Set(members.map(({ owner }) => owner)).size === passages.length &&
      members.every(({ proved, window }) => proved && window.after === members[0].window.after),
  }));
};

/** For a journey without a failure. */
export const resultOf = <A, C>(journey: Journey<A, C>): CertifiedFlow => {
  const { prover, leg, passages, earlier } = journey;
  const { K, L, dynamics } = prover;
  const { stretch } = leg;
  const stops = passages.flatMap(({ stop }) => (stop ? [stop] : []));
  if (stops.length > 0 && stops.length < passages.length)
    throw new CotensorError(
      "uncertified",
      "only some of the solutions were proved to reach the stop. Give a later end, or a smaller box.",
    );
  const stop = stops.length > 0 ? joined(K, stops) : undefined;
  const recordOf = <B>(E: Enclosing<B>, x: readonly B[]): Record<string, Enclosure> =>
    dynamics.record(x, (a) => enclosureOf(E, a));
  const timeOf = ([lo, hi]: Times): Enclosure =>
    lo === hi ? new Enclosure(lo, hi) : enclosureOf(K, K.fromBounds(lo, hi));
  const enclosed = (times: Times, x: readonly A[]): FlowEnclosure => ({ time: timeOf(times), state: recordOf(K, x) });
  const windowOf = (event: string, { near, far, state }: Window<A>): FlowWindow => ({
    event,
    ...enclosed(stretch.timesAt(near, far), state),
  });
  const crossingOf = (event: string, window: Window<A>): CertifiedCrossing => ({
    ...windowOf(event, window),
    rising: window.after === stretch.direction,
  });

  const groups = leg.watched
    .flatMap(({ text }, k) => groupsOf(journey, k).map((group) => ({ ...group, text })))
    .sort((a, b) => Q.compare(a.window.near, b.window.near));
  const crossings = groups.filter(({ proved }) => proved).map(({ text, window }) => crossingOf(text, window));
  const undecided = groups.filter(({ proved }) => !proved).map(({ text, window }) => windowOf(text, window));
  if (stop !== undefined) {
    const { text } = leg.watched[leg.watched.length - 1];
    // Another zero of a solution may lie in the joined span only if some window before it is undecided.
    const isAlone = groups.every((group) => group.text !== text || Q.compare(group.window.far, stop.near) < 0);
    if (isAlone && stops.every(({ after }) => after === stop.after)) crossings.push(crossingOf(text, stop));
    else undecided.push(windowOf(text, stop));
  }

  const end = stop ? stretch.timesAt(stop.near, stop.far) : stretch.end;
  const last = enclosed(
    end,
    stop?.state ??
      hullOf(
        K,
        passages.map(({ end }) => prover.enclosure(end)),
      ),
  );
  const bounds = hullOf(L, [...passages.map(({ bounds }) => bounds), ...(earlier ? [earlier] : [])]);
  const flow: CertifiedFlow = {
    ...last,
    variable: dynamics.time,
    steps: passages.reduce((sum, { steps }) => sum + steps, 0),
    bits: K.bits,
    pieces: passages.length,
    stopped: stop !== undefined,
    bounds: recordOf(L, bounds),
    crossings,
    undecided,
    trajectory: !leg.keep
      ? undefined
      : passages.flatMap(({ sections }) =>
          sections.map(({ near, far, box }) => ({
            time: new Enclosure(...stretch.timesAt(near, far)),
            state: recordOf(L, box),
          })),
        ),
    toJSON: () => ({
      ...last,
      bounds: flow.bounds,
      steps: flow.steps,
      bits: flow.bits,
      pieces: flow.pieces,
      ...(leg.watched.length > 0 && { stopped: flow.stopped, crossings, undecided }),
    }),
    at: (time) =>
      attempt(() => {
        const times = readTime(time, K.bits);
        const part = legTo(leg, stretch.endingAt(end).cutAt(times));
        const boxes = passages.map(({ milestones }) => {
          const from = milestones[lastBefore(milestones, ({ s }) => Q.compare(s, part.stretch.length[0]) <= 0)];
          const { end, failure } = carry(prover.stepper(from.bundle.shape), part, from, false);
          if (failure !== undefined)
            throw new CotensorError("uncertified", `no enclosure at that time: ${failure.why}.`);
          return prover.enclosure(end);
        });
        return enclosed(times, hullOf(K, boxes));
      }),
    continue: (options) =>
      attempt(() => {
        const next = readLeg(dynamics, end, options, K.bits);
        const changes = dynamics.readChanges(options.set ?? {});
        const bundles = passages.map(({ end: bundle, stop }) => {
          const there = stop ? prover.ofBox(stop.state, bundle.shape.variables > 0) : bundle;
          return changes.some((e) => e !== undefined)
            ? prover.stepper(there.shape).bundles.changed(there, end, changes)
            : there;
        });
        return concluded({ prover, leg: next, passages: prover.cover(next, bundles), earlier: bounds });
      }),
  };
  return flow;
};

/** The earliest failure of a journey. */
export const failureOf = <A, C>({ passages }: Journey<A, C>): Failure | undefined =>
  passages.flatMap(({ failure }) => (failure ? [failure] : [])).sort((a, b) => Q.compare(a.s, b.s))[0];

/** The flow up to a round distance before a failure, proved afresh for all the parts. */
const provedPart = <A, C>(journey: Journey<A, C>, distance: Fraction): CertifiedFlow => {
  const { prover, leg, passages } = journey;
  const s = readExact(printRounded(distance, 6, "down"));
  const stretch = leg.stretch.endingAt(leg.stretch.timesAt(s), [s, s]);
  const shorter = { ...leg, stretch, watched: leg.watched.map((g) => ({ ...g, stops: false })) };
  const again = { ...journey, leg: shorter, passages: passages.map(({ start }) => prover.carry(shorter, start)) };
  const failure = failureOf(again);
  return failure === undefined ? resultOf(again) : provedPart(journey, Q.mul(failure.s, readExact("0.99")));
};

/** The result of a journey. Throws a `FlowError` if it failed. */
export const concluded = <A, C>(
  journey: Journey<A, C>,
  advice: string = "If rounding errors are the cause, give --tolerance or more --bits",
): CertifiedFlow => {
  const failure = failureOf(journey);
  if (failure === undefined) return resultOf(journey);
  const { dynamics } = journey.prover;
  const reached = provedPart(journey, failure.s);
  const state = Object.entries(reached.state)
    .slice(0, 8)
    .map(([name, x]) => `${name} = ${x}`);
  const proved = `the flow is proved only up to ${dynamics.time} = ${reached.time}, where ${state.join(", ")}`;
  if (failure.kind === "steps") throw new FlowError("limit", `${proved}: ${failure.why}.`, reached);
  if (failure.kind === "times") throw new FlowError("uncertified", `${proved}: ${failure.why}.`, reached);
  const wayOut =
    journey.passages[0].start.shape.variables > 0 ? "Narrow the uncertain constants, or raise --splits" : advice;
  const causes = "The solution may blow up or meet a singularity of the field, or the enclosure has exploded";
  throw new FlowError("uncertified", `${proved}. After that ${failure.why}. ${causes}. ${wayOut}.`, reached);
};
