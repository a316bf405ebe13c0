/**
 * Taylor steps without proof.
 *
 * The last terms of the series propose a step. Its *defect*, the difference between the polynomial's derivative and the
 * field at the polynomial's value, then tests it. That catches what no term shows: a tail that happens to vanish, or a
 * kink that the series runs straight past.
 */
import { hasCode, ifDefined } from "../../common/error.js";
import { twoTo } from "../../number/fraction/binary64.js";
import type { Domain } from "../../number/domain.js";
import type { Recurrence } from "../../series/recurrence/recurrence.js";
import type { Dynamics } from "../dynamics.js";
import { type Segment, middleOf } from "../segment.js";
import { StepCount, largest, orderFor, reachOf, scalesOf } from "../step-size.js";

/** A domain used as floating point. */
export interface Floats<A> {
  readonly K: Domain<A>;
  readonly bits: number;
  /** The value without what the domain tracks beyond it. */
  readonly round: (a: A) => A;
  readonly log2Size: (a: A) => number;
  readonly toNumber: (a: A) => number;
}

/** The state at the distance `s` from the start of a segment. */
export interface MeshPoint<A> {
  readonly s: A;
  readonly x: readonly A[];
}

/** A step as it is taken. Component i at the distance s + u is Σ coefficients(i)[k]·(u/unit)ᵏ. */
export interface PlainStep<A> extends MeshPoint<A> {
  readonly length: A;
  readonly unit: number;
  readonly coefficients: (i: number) => A[];
}

export interface Marched<A> extends MeshPoint<A> {
  readonly steps: number;
  readonly failure?: { readonly code: "domain" | "inexact" | "limit"; readonly why: string };
}

/** If the series allows a far longer step than before, the defect is tested at this many points inside. */
const SAMPLES = 64;
const MOST_EULER_STEPS = 16;
const NOT_ANALYTIC = "the field has no Taylor series along the solution";
const OVERFLOWS = "the solution overflows. It may blow up; if not, give --bits";

/** A step allocates nothing but its new state, as it may take only a microsecond. */
export class PlainStepper<A> {
  private series: Recurrence<A>;
  /** Evaluates the field for the defect. After a step it has begun the next expansion, and the two change places. */
  private probe: Recurrence<A>;
  private readonly inputs: A[];
  /** log₂ of the components of the state that was last probed, or that a march starts from. */
  private readonly sizes: number[] = [];
  private readonly scales: number[] = [];
  private readonly tolerances: number[] = [];
  /** The last expansion: its order, its unit of time with the sign of the direction, and the step that it allows. */
  private readonly last = { order: 0, unit: 0.5, reach: 0.5 };
  private hasProbed = false;
  private readonly order: number;

  /** Each step aims at a relative error of 2^−`accuracy`. */
  constructor(
    readonly floats: Floats<A>,
    readonly dynamics: Dynamics,
    private readonly accuracy: number,
  ) {
    this.series = dynamics.recurrence(floats.K);
    this.probe = this.series.twin();
    this.inputs = Array.from({ length: dynamics.dimension + 2 }, () => floats.K.zero);
    // In binary64 a step has a large fixed cost, so fewer and longer ones pay. But their terms cancel more.
    this.order = orderFor(floats.bits === 53 && accuracy < 51 ? 1.4 * accuracy : accuracy);
  }

  /** Steps from a mesh point to the end of the segment, or until `onStep` returns true. */
  march(segment: Segment, from: MeshPoint<A>, onStep?: (step: PlainStep<A>) => boolean): Marched<A> {
    const { dynamics, sizes, scales, tolerances, last } = this;
    const { K, bits, round, log2Size, toNumber } = this.floats;
    const { direction } = segment.span;
    const [start, total] = [segment.span.start, segment.span.length].map((t) => round(K.constant(middleOf(t))));
    const timeAt = (s: A): A => (dynamics.autonomous ? start : direction > 0 ? K.add(start, s) : K.sub(start, s));
    const count = new StepCount(segment.steps ?? (bits > 53 ? 200_000 : 2_000_000));
    const grain = 2 ** (1 - bits);
    const stop = (s: A, x: readonly A[], code?: "domain" | "inexact" | "limit", why: string = ""): Marched<A> => ({
      s,
      x,
      steps: count.taken,
      failure: code && { code, why },
    });
    let { s, x } = from;
    for (let previous = 0, eulerSteps = 0, unit = 1, isBegun = false; ;) {
      const rest = K.sub(total, s);
      const left = toNumber(rest);
      if (!(left > 0)) return stop(s, x);
      const share = toNumber(s) / toNumber(total);
      segment.tick(share);
      const refusal = count.refusal(share);
      if (refusal !== undefined) return stop(s, x, "limit", refusal);
      const t = timeAt(s);
      if (!isBegun) for (let i = 0; i < x.length; i++) sizes[i] = log2Size(x[i]);
      scalesOf(sizes, bits, scales);
      for (let i = 0; i < x.length; i++) tolerances[i] = scales[i] - this.accuracy;

      try {
        if (!this.expand(t, x, direction * unit, isBegun, left < previous / 4 ? left : Infinity))
          return stop(s, x, "inexact", OVERFLOWS);
      } catch (error) {
        // A field such as |x| or √t has a value where it has no series. A tiny Euler step leaves that point.
        if (!hasCode(error, "domain")) throw error;
        const f = dynamics.fieldAtStart(K, t, x);
        const resting = dynamics.autonomous && f.every((rate) => log2Size(rate) === -Infinity);
        if (++eulerSteps > MOST_EULER_STEPS) return stop(s, x, "domain", NOT_ANALYTIC);
        const tiny = 2 ** (eulerSteps - 0.75 * bits) * Math.max(Math.min(left, 1), Math.abs(toNumber(t)), toNumber(s));
        const length = resting || tiny >= left ? rest : this.lengthNear(s, tiny);
        const step = this.eulerStep({ s, x }, length, direction > 0 ? f : f.map(K.neg));
        if (onStep?.(step)) return stop(s, x);
        [s, x, isBegun] = [length === rest ? total : round(K.add(s, length)), step.end, false];
        continue;
      }
      unit = Math.abs(last.unit);
      eulerSteps = 0;

      for (let h = Math.min(last.reach, left); ; h /= 2) {
        if (h < left && !(h > Math.max(1e-300, toNumber(s) * grain))) {
          if (left < toNumber(s) * 2 ** (-bits / 2) && this.addsNothing(left)) return stop(total, x);
          if (largest(scales) > 1020 && bits === 53) return stop(s, x, "inexact", OVERFLOWS);
          const why = "the steps shrink to nothing. The solution blows up there, or the field is singular";
          return stop(s, x, "domain", why);
        }
        const length = h >= left ? rest : this.lengthNear(s, h);
        const next = h >= left ? total : round(K.add(s, length));
        const tau = K.div(length, K.constant(unit));
        const y = this.stateAt(x, tau);
        let accepted = this.hasSmallDefect(timeAt(next), y, tau);
        const isMuchLonger = last.reach > 4 * previous;
        for (let k = 1; accepted && isMuchLonger && k < SAMPLES; k++) {
          const u = K.mul(tau, K.constant((k - 0.381966) / (SAMPLES - 1)));
          accepted = this.hasSmallDefect(timeAt(K.add(s, K.mul(u, K.constant(unit)))), this.stateAt(x, u), u);
        }
        if (!accepted) continue;
        if (onStep?.(this.taylorStep({ s, x }, length))) return stop(s, x);
        s = next;
        x = y;
        previous = h;
        const unitFits = h <= 2 * unit && 32 * h > unit;
        if (!unitFits) unit = twoTo(Math.max(-1000, Math.ceil(Math.log2(h)) + 1));
        isBegun = unitFits && !isMuchLonger && this.hasProbed;
        break;
      }
    }
  }

  /** A length near h that is exactly a change in s. */
  private lengthNear(s: A, h: number): A {
    const { K, round } = this.floats;
    return round(K.sub(round(K.add(s, K.constant(h))), s));
  }

  private taylorStep(from: MeshPoint<A>, length: A): PlainStep<A> {
    const { series } = this;
    const { order, unit } = this.last;
    return { ...from, length, unit: Math.abs(unit), coefficients: (i) => series.coefficients(i, order) };
  }

  private eulerStep({ s, x }: MeshPoint<A>, length: A, velocity: readonly A[]): PlainStep<A> & { readonly end: A[] } {
    const { K, round } = this.floats;
    const end = x.map((value, i) => round(K.add(value, K.mul(length, velocity[i]))));
    return { s, x, length, unit: 1, coefficients: (i) => [x[i], velocity[i]], end };
  }

  /** A field that stays bounded up to a singular end, as √(1 − t) does, leaves nothing to add over the last distance. */
  private addsNothing(distance: number): boolean {
    const { bits, log2Size } = this.floats;
    const tau = Math.log2(distance / Math.abs(this.last.unit));
    return this.scales.every((scale, i) => log2Size(this.series.coefficient(i, 1)) + tau < scale - 0.9 * bits);
  }

  private stateAt(x: readonly A[], tau: A): A[] {
    const { K, round } = this.floats;
    const y = x.slice();
    for (let i = 0; i < y.length; i++) y[i] = round(K.add(x[i], this.series.increment(i, this.last.order, tau)));
    return y;
  }

  private begin(recurrence: Recurrence<A>, t: A, x: readonly A[], unit: number): void {
    const { inputs } = this;
    for (let i = 0; i < x.length; i++) inputs[i] = x[i];
    inputs[x.length] = t;
    inputs[x.length + 1] = this.floats.K.constant(unit);
    recurrence.start(inputs);
  }

  /**
   * Expands the solution, and sets `last`. A low order is tried first if only `enough` is needed, and a high one if the
   * tail vanishes. False if the terms overflow in every unit of time.
   */
  private expand(t: A, x: readonly A[], first: number, isBegun: boolean, enough: number): boolean {
    const { order, last, probe } = this;
    for (last.unit = first; Math.abs(last.unit) > 1e-300; last.unit /= 2 ** 32) {
      if (isBegun && last.unit === first) {
        this.probe = this.series;
        this.series = probe;
      } else this.begin(this.series, t, x, last.unit);
      if (enough < Infinity && this.reachOf((order >> 1) - 1, order >> 1) >= enough) last.reach = enough;
      else last.reach = this.reachOf(order - 1, order);
      if (last.reach === Infinity) last.reach = this.reachOf(order, 2 * order);
      if (last.reach > 0) return true;
    }
    return false;
  }

  private readonly sizeOf = (i: number, k: number): number => this.floats.log2Size(this.series.coefficient(i, k));

  /** Takes `to` as the order, and gives the step that the terms of these degrees allow. */
  private reachOf(from: number, to: number): number {
    this.series.extend((this.last.order = to));
    return Math.abs(this.last.unit) * reachOf(this.sizeOf, this.tolerances, from, to);
  }

  /** Whether τ times the defect at τ is within the tolerance, beyond what the rounding of t and of the field explains. */
  private hasSmallDefect(t: A, y: readonly A[], tau: A): boolean {
    const { series, probe, dynamics, sizes } = this;
    const { K, bits, log2Size } = this.floats;
    const { order, unit } = this.last;
    for (let i = 0; i < y.length; i++) {
      if (!K.isFinite(y[i])) return false;
      sizes[i] = log2Size(y[i]);
    }
    this.hasProbed = this.probes(t, y);
    const field = this.hasProbed ? undefined : this.fieldAt(t, y);
    if (!this.hasProbed && field === undefined) return false;
    let speed = -Infinity;
    let defect = -Infinity;
    for (let i = 0; i < y.length; i++) {
      const rate = field === undefined ? probe.coefficient(i, 1) : K.mul(K.constant(unit), field[i]);
      defect = Math.max(defect, log2Size(K.sub(series.slope(i, order, tau), rate)));
      if (!dynamics.autonomous) speed = Math.max(speed, log2Size(rate), log2Size(series.coefficient(i, 1)));
    }
    let allowed = Math.max(largest(this.scales), largest(sizes)) - this.accuracy;
    if (!dynamics.autonomous) allowed = Math.max(allowed, log2Size(t) - bits + speed - Math.log2(Math.abs(unit)) - 3);
    return defect < Infinity && defect + log2Size(tau) <= allowed + 7;
  }

  /** Takes the probe to the first degree, if the field has a series there. */
  private probes(t: A, y: readonly A[]): boolean {
    try {
      this.begin(this.probe, t, y, this.last.unit);
      this.probe.extend(1);
      return true;
    } catch (error) {
      if (hasCode(error, "domain", "inexact")) return false;
      throw error;
    }
  }

  private fieldAt(t: A, y: readonly A[]): A[] | undefined {
    return ifDefined(() => this.dynamics.field(this.floats.K, t, y));
  }
}
