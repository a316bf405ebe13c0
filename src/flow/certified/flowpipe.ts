/** One set propagated along a segment, step by step. It keeps nothing for each step unless the segment asks for that. */
import { CotensorError } from "../../common/error.js";
import { fromNumber, toNumber } from "../../number/fraction/binary64.js";
import type { Enclosing } from "../../number/enclosing.js";
import * as Q from "../../number/fraction.js";
import type { Fraction } from "../../number/fraction.js";
import type { StateSet, StateSets } from "./state-set.js";
import type { CertifiedStepper, StepHistory, Step } from "./steps.js";
import type { Segment, TimeSpan, Times } from "../segment.js";
import { StepCount } from "../step-size.js";
import { type Arc, EventLocator, type Bracket, hullOf, isCrossing } from "../events.js";

/** A set at the distance s from the start of its segment. */
export interface MeshSet<A, C> {
  readonly s: Fraction;
  readonly set: StateSet<A, C>;
}

/** Contains every solution between two distances. */
export interface Section<C> {
  readonly near: Fraction;
  readonly far: Fraction;
  readonly box: readonly C[];
}

export interface Failure {
  /** "curved" is a set that was given up so as to be split. */
  readonly kind: "curved" | "stuck" | "steps" | "times";
  readonly why: string;
  /** The last distance at which the set was narrow enough to be of use. */
  readonly s: Fraction;
}

export interface Flowpipe<A, C> {
  readonly start: StateSet<A, C>;
  /** At the end of the segment. After a failure or a stop it is only a late one. */
  readonly end: StateSet<A, C>;
  readonly failure?: Failure;
  readonly steps: number;
  /** Whether a step lost more than rounding and its remainder explain, as a model of too low a degree does. */
  readonly truncated: boolean;
  /** Contains the state at all times. */
  readonly bounds: readonly C[];
  /** For each event. */
  readonly brackets: readonly (readonly Bracket<A>[])[];
  readonly stop?: Bracket<A>;
  /** The start, and each step if they are kept. */
  readonly mesh: readonly MeshSet<A, C>[];
  readonly sections: readonly Section<C>[];
}

const SECTIONS_PER_STEP = 8;
const UNCERTAIN_TIMES = "one step cannot span the uncertainty of the start and end times. Narrow them";

/** Whether neither more precision nor a smaller set gets past it. */
export const isFinal = ({ kind }: Failure): boolean => kind === "steps" || kind === "times";

/** Boxes that cover a step from s, between two distances from there. */
const sectionsOf = <A, C>(
  L: Enclosing<C>,
  step: Step<A, C>,
  s: Fraction,
  [from, to]: Times,
  count: number,
): Section<C>[] => {
  const cuts = Array.from({ length: count + 1 }, (_, k) => Q.add(from, Q.mul(Q.sub(to, from), fromNumber(k / count))));
  return cuts
    .slice(1)
    .map((far, k) => ({ near: Q.add(s, cuts[k]), far: Q.add(s, far), box: step.boxAt(L.fromBounds(cuts[k], far)) }));
};

/** A step from s, as far as the members of h go. */
const arcOf = <A, C, M>({ K, up }: StateSets<A, C, M>, span: TimeSpan, step: Step<A, C>, s: Fraction, h: A): Arc<A> => {
  const length = K.isKnownLess(K.constant(step.length), K.upper(h)) ? K.constant(step.length) : K.upper(h);
  return { from: s, length, time: span.clock(K, s), state: step.stateAt, tube: step.tube.map(up) };
};

/**
 * With `mayGiveUp`, it stops as soon as truncation has made the offsets rival the centre's spread. `onStep`
 * hears of each step from the distance s, which goes as far as the members of h.
 */
export const propagate = <A, C, M>(
  stepper: Pick<CertifiedStepper<A, C, M>, "sets" | "step">,
  segment: Segment,
  from: MeshSet<A, C>,
  mayGiveUp: boolean,
  onStep?: (step: Step<A, C>, s: Fraction, h: A) => void,
): Flowpipe<A, C> => {
  const { sets } = stepper;
  const { K, L, dynamics, shape } = sets;
  const { span, tick } = segment;
  const { direction, length: total } = span;
  const stops = (bracket: Bracket<A>): boolean => isCrossing(bracket) && Q.compare(bracket.far, total[0]) < 0;
  const locators = segment.events.map((g) => new EventLocator(K, dynamics, g, direction, tick, stops));
  const count = new StepCount(segment.steps ?? (K.bits > 53 || shape.degree > 1 ? 20_000 : 100_000), segment);
  const history: StepHistory = { length: 0, share: 0.7, rough: 0 };
  const [mesh, sections]: [MeshSet<A, C>[], Section<C>[]] = [[from], []];
  let { s, set } = from;
  let bounds: readonly C[] = sets.hull(set);
  let [useful, truncated] = [from, false];
  const peak = sets.measure(set);
  const finish = (kind?: Failure["kind"], why: string = ""): Flowpipe<A, C> => ({
    start: from.set,
    end: kind ? useful.set : set,
    failure: kind && { kind, why, s: useful.s },
    steps: count.taken,
    truncated,
    bounds,
    brackets: locators.map((locator) => locator.all()),
    stop: locators.at(-1)?.stop,
    mesh,
    sections,
  });

  for (const whole = toNumber(total[1]); ;) {
    const rest = [Q.sub(total[0], s), Q.sub(total[1], s)] as const;
    const [near, far] = [toNumber(rest[0], "down"), toNumber(rest[1], "up")];
    if (near === 0 && far === 0) return finish();
    const done = toNumber(s);
    tick(done / whole || 0);
    const refusal = count.refusal(done / whole);
    if (refusal !== undefined) return finish("steps", refusal);
    const toEnd = Math.max(far, -near);
    // A step that the largest length would leave among the uncertain ends goes on to cover them all.
    const most = near - segment.maxStep > 2 ** -40 * far + (far - near) ? segment.maxStep : toEnd;
    const times = dynamics.autonomous ? span.start : span.timesAt(s);
    const least = Math.max(1e-290, done * 2 ** -Math.min(K.bits, 200));
    const ahead = (): Times =>
      span.timesAt(near < 0 ? total[0] : s, near < 0 && Q.compare(s, total[1]) > 0 ? s : total[1]);
    let step: Step<A, C> | undefined, next: StateSet<A, C>, h: A, reach: Fraction;
    try {
      step = stepper.step(set, { times, direction, most, least, twoSided: near < 0, ahead }, history);
      if (step === undefined) return finish("stuck", "no further step could be proved");
      // Only the last step may pass the earliest end, and it covers every end at once.
      if (step.length < toEnd && !(near > least)) return finish("times", UNCERTAIN_TIMES);
      reach = step.length === toEnd ? rest[1] : fromNumber(Math.min(step.length, near));
      h = K.fromBounds(step.length === toEnd ? rest[0] : reach, reach);
      next = step.setAt(h);
    } catch (error) {
      // If the time is up, this throws again.
      tick();
      if (error instanceof CotensorError) return finish("stuck", "the enclosure overflows");
      throw error;
    }
    if (!next.offsets.box.every(L.isFinite)) return finish("stuck", "the enclosure overflows");
    onStep?.(step, s, h);

    // Where the end may come before the start, some solutions travel backward.
    const back = near < 0 ? rest[0] : Q.ZERO;
    const arc = locators.length > 0 ? arcOf(sets, span, step, s, h) : undefined;
    if (arc !== undefined && near < 0)
      for (const locator of locators) locator.encloseBehind(arc, K.lower(K.fromBounds(back, back)));
    if (arc !== undefined && Q.sign(reach) > 0) for (const locator of locators) locator.scan(arc);
    const stop = locators.at(-1)?.stop;
    if (stop !== undefined) reach = Q.compare(stop.far, Q.add(s, reach)) < 0 ? Q.sub(stop.far, s) : reach;
    if (Q.compare(reach, back) > 0 && (segment.keep || !step.tube.every((x, i) => L.contains(bounds[i], x)))) {
      // A polynomial solution takes one step, however long.
      const many = (count.taken === 1 && dynamics.linear ? 4 : 1) * SECTIONS_PER_STEP;
      const parts = sectionsOf(L, step, s, [back, reach], many);
      bounds = hullOf(L, [bounds, ...parts.map(({ box }) => box)]);
      if (segment.keep) sections.push(...parts);
    }
    if (stop !== undefined) return finish();

    const now = sets.measure(next);
    set = next;
    truncated ||= shape.variables > 0 && next.lost > Math.max(step.tolerance + 4, now.size - K.bits + 10);
    if (step.length === toEnd) return finish();
    s = Q.add(s, reach);
    peak.spread = Math.max(peak.spread, now.spread);
    if (mayGiveUp && truncated && now.error > peak.spread - 2) return finish("curved", "the set is too curved");
    // An exploding enclosure drags its centre along, so only sizes seen while it was narrow count.
    if (now.error < Math.max(peak.size, now.size) - 4)
      [useful, peak.size] = [{ s, set }, Math.max(peak.size, now.size)];
    if (segment.keep) mesh.push({ s, set });
  }
};
