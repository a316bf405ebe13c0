/**
 * Taylor steps without proof. The last terms of the series propose a step (`local.ts`), with more bits if the field
 * cancels (`rounding.ts`). It is shortened where they could miss something (`guard.ts`), and then its defect tests it.
 * Where the equation is stiff, implicit steps take their place (`stiff/phase.ts`).
 */
import { centerOf } from "../../box/span.js";
import { hasCode } from "../../common/error.js";
import { once } from "../../common/once.js";
import { twoTo } from "../../number/fraction/binary64.js";
import type { Dynamics } from "../dynamics.js";
import type { Segment } from "../segment.js";
import { StepCount, largest, roughLog2 } from "../step-size.js";
import type { Floats } from "./floats.js";
import { Guard } from "./guard.js";
import { LocalSeries } from "./local.js";
import { StiffPhase, StiffProblem } from "./stiff/phase.js";
import { piecesOf } from "./stiff/pieces.js";
import type { MeshPoint, PlainStep } from "./taken.js";

interface Failure {
  readonly code: "domain" | "inexact" | "limit";
  readonly why: string;
}

export interface Marched<A> extends MeshPoint<A> {
  readonly steps: number;
  readonly failure?: Failure;
  /** The distance from which the field lost digits to rounding that were not made up for. */
  readonly noisyFrom?: A;
}

/** If the series allows a far longer step than before, the defect is tested at this many points inside. */
const SAMPLES = 64;
/** The most steps in a row across a singular point. Each is twice as long as the one before. */
const MOST_EULER_STEPS = 16;
/** The bits that such a step may lose. It is as long as some roundings of the time, which lose as many. */
const EULER_LOSS = 14;
/** Steps with more bits are some hundred times slower. A segment has this many, divided by the size of its field. */
const WIDENED_WORK = 30_000;
/** So many kinks in next to no time are a solution that chatters. */
const CHATTER = 256;
/** Stiffness is looked for after this many Taylor steps. Each trial that fails doubles the wait, up to the second. */
const [FIRST_WAIT, LONGEST_WAIT] = [16, 4096];
/** A segment that this many more Taylor steps would finish is left to them, since they keep a few more bits. */
const FEW_STEPS = 500;

const OVERFLOWS: Failure = { code: "inexact", why: "the solution overflows. It may blow up; if not, give `bits`" };
const SINGULAR: Failure = {
  code: "domain",
  why: "the steps shrink to nothing. The solution blows up there, or the field is singular",
};
const CHATTERS: Failure = {
  code: "domain",
  why: "the field jumps there, and points back at the jump from both sides. Smooth the jump, as with tanh",
};

/** Why a march ends before its end, if it does. */
type Outcome = Failure | "stopped" | undefined;

/** What all marches of one problem share. */
export class PlainStepper<A> {
  readonly local: LocalSeries<A>;
  /** A polynomial field of a low degree needs none. */
  readonly guard: Guard<A> | undefined;
  /** A transition map takes no stiff steps. */
  readonly stiff: (() => StiffProblem<A>) | undefined;

  /** Each step aims at a relative error of 2^−`accuracy`. */
  constructor(
    readonly floats: Floats<A>,
    readonly dynamics: Dynamics,
    accuracy: number,
  ) {
    this.local = new LocalSeries(floats, dynamics, accuracy);
    this.guard = this.local.expansions.operations.length > 0 ? new Guard(floats, dynamics, this.local) : undefined;
    const { widening } = floats;
    this.stiff = widening && once(() => new StiffProblem(floats, widening, dynamics, this.local));
  }

  /** Steps from a mesh point to the end of the segment, or until `onStep` returns true. */
  march(segment: Segment, from: MeshPoint<A>, onStep?: (step: PlainStep<A>) => boolean): Marched<A> {
    return new March(this, segment, from, onStep).run();
  }
}

class March<A> {
  private readonly floats: Floats<A>;
  private readonly local: LocalSeries<A>;
  private readonly guard: Guard<A> | undefined;
  private readonly start: A;
  private readonly total: A;
  /** The relative spacing of distances. */
  private readonly grain: number;
  /** Declared only, so that a binary64 is kept unboxed. */
  declare private s: A;
  private x: readonly A[];
  private left = 0.5;
  /** The last length that was not cut short by a kink, and a unit of time near it. */
  private previous = 0;
  private unit = 1;
  /** Whether the test of the last step has begun the expansion at x. */
  private isBegun = false;
  /** log₂ of the largest state so far. */
  private peak = -Infinity;
  private eulerSteps = 0;
  private kinks = 0;
  /** The distance when the count of kinks was last a multiple of `CHATTER`. */
  private kinksFrom = 0;
  private widenedSteps = 0;
  private noisyFrom: A | undefined;
  /** The stiff steps under way, and the Taylor steps between two looks for stiffness and up to the next. */
  private phase: StiffPhase<A> | undefined;
  private wait = FIRST_WAIT;
  private untilLook = FIRST_WAIT;

  constructor(
    private readonly stepper: PlainStepper<A>,
    private readonly segment: Segment,
    from: MeshPoint<A>,
    private readonly onStep?: (step: PlainStep<A>) => boolean,
  ) {
    const { K, bits, round } = (this.floats = stepper.floats);
    this.local = stepper.local;
    this.guard = stepper.guard;
    this.start = round(K.constant(centerOf(segment.span.start)));
    this.total = round(K.constant(centerOf(segment.span.length)));
    this.grain = 2 ** (1 - bits);
    this.s = from.s;
    this.x = from.x;
  }

  run(): Marched<A> {
    const { segment, total, local } = this;
    const { K, bits, toNumber } = this.floats;
    const count = new StepCount(segment.steps ?? (bits > 53 ? 200_000 : 2_000_000), segment);
    local.tick = bits > 53 ? segment.tick : undefined;
    local.rounding.restart();
    let outcome: Outcome;
    while (outcome === undefined && (this.left = toNumber(K.sub(total, this.s))) > 0) {
      const { share } = this;
      segment.tick(share);
      const refusal = count.refusal(share);
      outcome = refusal === undefined ? this.step() : { code: "limit", why: refusal };
    }
    const { s, x, noisyFrom } = this;
    return { s, x, steps: count.taken, failure: outcome === "stopped" ? undefined : outcome, noisyFrom };
  }

  private step(): Outcome {
    const { local, phase } = this;
    const step = phase?.next({ s: this.s, x: this.x });
    if (phase !== undefined && step !== undefined) {
      if (phase.isNoisy) this.noisyFrom ??= this.s;
      if (this.onStep !== undefined && piecesOf(this.floats, step, this.x).some(this.onStep)) return "stopped";
      this.s = step.to;
      this.x = step.state;
      return undefined;
    }
    if (phase !== undefined) {
      this.phase = undefined;
      this.isBegun = false;
      this.untilLook = this.wait = FIRST_WAIT;
      local.rounding.reset();
    }
    const failure = this.expand();
    if (failure !== undefined) return failure;
    if (--this.untilLook === 0) {
      this.untilLook = this.wait;
      if (this.left > FEW_STEPS * local.reach && local.looksStiff() && this.turnsStiff()) return this.step();
    }
    const outcome = this.advance();
    // A fast mode may be too fast for the time to resolve, even where the solution is slow.
    return outcome === SINGULAR && local.looksStiff() && this.turnsStiff() ? this.step() : outcome;
  }

  /** Tries a stiff phase from here. */
  private turnsStiff(): boolean {
    const { start, total, segment, s, x } = this;
    const problem = this.stepper.stiff?.();
    if (problem === undefined) return false;
    const length = problem.cost * Math.max(this.local.reach, this.floats.toNumber(s) * this.grain);
    const { maxStep, span, tick } = segment;
    const stretch = { start, total, maxStep, direction: span.direction, tick: () => tick(this.share) };
    const phase = length < maxStep ? new StiffPhase(problem, stretch, length) : undefined;
    if (phase?.begin({ s, x })) this.phase = phase;
    else this.untilLook = this.wait = Math.min(2 * this.wait, LONGEST_WAIT);
    return this.phase !== undefined;
  }

  private get share(): number {
    return this.floats.toNumber(this.s) / this.floats.toNumber(this.total);
  }

  private timeAt(s: A): A {
    if (this.stepper.dynamics.autonomous) return this.start;
    return this.segment.span.direction > 0 ? this.floats.K.add(this.start, s) : this.floats.K.sub(this.start, s);
  }

  /** Expands the solution, with more bits if the field overflows or cancels. */
  private expand(): Outcome {
    const { local, segment, x } = this;
    const t = this.timeAt(this.s);
    const most = Math.min(this.left, segment.maxStep);
    const enough = most < this.previous / 4 ? most : Infinity;
    const unit = segment.span.direction * this.unit;
    try {
      if (local.expand(t, x, unit, this.isBegun, enough)) {
        const length = roughLog2(Math.min(local.reach, most));
        const isDue = local.rounding.isDue(length, local.size, local.leastSize) && this.noisyFrom === undefined;
        return isDue ? this.makeUpForRounding(length, unit, enough) : undefined;
      }
      // A part of the field may overflow where the state does not, as in 1/cosh(1000·t).
      const { bits, widening } = this.floats;
      return this.guard && widening && local.size < 1000 && local.widen(bits + 10, widening, unit, enough)
        ? undefined
        : OVERFLOWS;
    } catch (error) {
      if (!hasCode(error, "domain")) throw error;
      if (this.floats.toNumber(this.s) > 0) return { code: "domain", why: "the field has no Taylor series there" };
      this.stepper.dynamics.fieldAtStart(this.floats.K, t, x);
      throw error;
    }
  }

  private makeUpForRounding(length: number, unit: number, enough: number): Outcome {
    const { local } = this;
    const { bits, widening } = this.floats;
    const lacking = local.rounding.shortfall(local, length);
    if (lacking === 0) return undefined;
    if (widening !== undefined && this.widenedSteps++ * local.rounding.field.size < WIDENED_WORK)
      return local.widen(bits + lacking + 10, widening, unit, enough) ? undefined : OVERFLOWS;
    this.noisyFrom = this.s;
    return undefined;
  }

  /** Takes the longest step that passes the tests. */
  private advance(): Outcome {
    const { local, guard, s, left, previous } = this;
    const { K, bits, toNumber } = this.floats;
    const unit = Math.abs(local.unit);
    let least = Math.max(1e-300, toNumber(s) * this.grain);
    let h = Math.min(local.reach, left, this.segment.maxStep);
    if (guard !== undefined) {
      this.peak = Math.max(this.peak, local.size);
      h = guard.beforeKink(h);
      if (guard.kink !== undefined) h = Math.min(left, Math.max(h, 2 * least));
      // What a frozen operation adds over this length is below the rounding of what it adds over a unit of time.
      if (local.isFrozen) least = Math.max(least, 8 * this.grain * Math.min(left, 1));
    }
    for (let kink = guard?.kink; ; kink = undefined, h = this.shorter(h)) {
      if (h < left && kink === undefined && !(h > least)) return this.passSingularPoint(least);
      if (guard !== undefined && !guard.hidesNothing(h)) continue;
      const length =
        guard !== undefined && kink !== undefined && h < left
          ? guard.lengthTo(kink, local.series, this.lengthNear(h))
          : this.lengthNear(h);
      const next = this.distanceAfter(h, length);
      const tau = K.div(length, K.constant(unit));
      const y = local.stateAt(tau);
      // Past a kink the field has another formula. At a higher precision, the end may be too far past it to go untested.
      let accepted =
        kink !== undefined && bits < 950
          ? local.probeAt(this.timeAt(next), y) !== undefined && this.isAccurateAt(tau, 15 / 16)
          : local.hasSmallDefect(this.timeAt(next), y, tau);
      const isMuchLonger = (h < Math.min(local.reach, left) ? h : local.reach) > 4 * previous;
      for (let k = 1; accepted && isMuchLonger && k < SAMPLES; k++)
        accepted = this.isAccurateAt(tau, (k - 0.381966) / (SAMPLES - 1));
      if (!accepted) continue;
      if (this.onStep?.(this.taylorStep(length))) return "stopped";
      this.s = next;
      this.x = y;
      this.eulerSteps = 0;
      if (kink !== undefined) return this.countKink(h);
      this.previous = h;
      const unitFits = h <= 2 * unit && 32 * h > unit;
      this.unit = unitFits ? unit : twoTo(Math.max(-1000, Math.ceil(Math.log2(h)) + 1));
      this.isBegun = unitFits && !isMuchLonger && local.hasProbed;
      return undefined;
    }
  }

  /** Before a pulse the series allow any length, and the last one is the better guess. */
  private shorter(h: number): number {
    return this.guard !== undefined && this.previous > 0 ? Math.min(h / 2, 8 * this.previous) : h / 2;
  }

  /** A length near h that is exactly a change in s. */
  private lengthNear(h: number): A {
    const { K, round } = this.floats;
    return h >= this.left ? K.sub(this.total, this.s) : round(K.sub(round(K.add(this.s, K.constant(h))), this.s));
  }

  private distanceAfter(h: number, length: A): A {
    return h >= this.left ? this.total : this.floats.round(this.floats.K.add(this.s, length));
  }

  private taylorStep(length: A): PlainStep<A> {
    const { series, order, unit } = this.local;
    return { s: this.s, x: this.x, length, unit: Math.abs(unit), coefficients: (i) => series.coefficients(i, order) };
  }

  /** Whether the defect is small at a share of the step. */
  private isAccurateAt(tau: A, share: number): boolean {
    const { local } = this;
    const { K } = this.floats;
    const u = K.mul(tau, K.constant(share));
    const s = K.add(this.s, K.mul(u, K.constant(Math.abs(local.unit))));
    return local.hasSmallDefect(this.timeAt(s), local.stateAt(u), u);
  }

  private countKink(h: number): Outcome {
    this.previous = Math.max(this.previous, h);
    this.isBegun = false;
    if (++this.kinks % CHATTER !== 0) return undefined;
    const before = this.kinksFrom;
    this.kinksFrom = this.floats.toNumber(this.s);
    return this.kinksFrom - before > 2 ** -30 * Math.max(this.kinksFrom, 1e-200) ? undefined : CHATTERS;
  }

  /**
   * Steps have shrunk to the rounding of the time, or start where the field has no series. A field that stays small
   * there, as √|t| and t·log|t| do, is passed by Euler's method in a step that changes next to nothing.
   */
  private passSingularPoint(least: number): Outcome {
    const { guard, local, s, x, left, peak } = this;
    const { K, bits, round, log2Size, toNumber } = this.floats;
    const velocity = local.velocity();
    const change = (rates: readonly A[], h: number): number => largest(rates.map(log2Size)) + Math.log2(h);
    // A field that stays bounded up to a singular end, as √(1 − t) does, leaves nothing to add over the last distance.
    const addsNothing = (f: A, i: number): boolean => change([f], left) < Math.max(local.scales[i], peak) - 0.9 * bits;
    if (left < toNumber(s) * 2 ** (-bits / 2) && velocity.every(addsNothing)) {
      this.s = this.total;
      return undefined;
    }
    if (local.size > 1020 && bits === 53) return OVERFLOWS;
    const first = Math.max(least, this.stepper.dynamics.autonomous ? 0 : Math.abs(toNumber(local.t)) * this.grain);
    while (guard !== undefined && ++this.eulerSteps <= MOST_EULER_STEPS) {
      const h = Math.min(left, first * 2 ** this.eulerSteps);
      const length = this.lengthNear(h);
      const next = this.distanceAfter(h, length);
      const t = this.timeAt(next);
      const moved = x.map((value, i) => round(K.add(value, K.mul(length, velocity[i]))));
      if (!moved.every(K.isFinite)) break;
      // A component that cannot pass 0 stays there, as the level of a tank that has run dry.
      const passesZero = (value: A, i: number): boolean => Math.sign(toNumber(value)) === -Math.sign(toNumber(x[i]));
      const y = local.probeAt(t, moved) ? moved : moved.map((value, i) => (passesZero(value, i) ? K.zero : value));
      const probe = local.probeAt(t, y);
      if (probe === undefined) continue;
      const there = local.velocity(probe);
      const turns = there.map((f, i) => K.sub(f, velocity[i]));
      // Without a bound on the field there may be a pole, so the whole change must be small beside the state.
      const error =
        local.isFrozen || guard.isBoundedUpTo(t, y)
          ? change(turns, h) - Math.max(peak, 0)
          : change([...velocity, ...there], h) - peak;
      if (!(error < EULER_LOSS - bits)) break;
      if (this.onStep?.({ s, x, length, unit: 1, coefficients: (i) => [x[i], velocity[i]] })) return "stopped";
      [this.s, this.x, this.isBegun] = [next, y, false];
      return undefined;
    }
    return SINGULAR;
  }
}
