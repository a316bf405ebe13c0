/**
 * Taylor steps without proof.
 *
 * The last terms of the series propose a step. Its *defect*, the difference between the polynomial's derivative and the
 * field at the polynomial's value, then tests it. That catches what no term shows: a tail that happens to vanish, or a
 * kink that the series runs straight past.
 */
import { hasCode } from "../common/error.js";
import { ifDefined } from "../model/basic.js";
import { twoTo } from "../number/binary64.js";
import type { Domain } from "../number/domain.js";
import type { Recurrence } from "../series/recurrence.js";
import type { Dynamics } from "./dynamics.js";
import { type Leg, middleOf } from "./leg.js";
import { StepCount, largest, orderFor, reachOf, scalesOf } from "./step-size.js";

/** A domain used as floating point. */
export interface Floats<A> {
  readonly K: Domain<A>;
  readonly bits: number;
  /** The value without what the domain tracks beyond it. */
  readonly round: (a: A) => A;
  readonly log2Size: (a: A) => number;
  readonly toNumber: (a: A) => number;
}

/** The state at the distance `s` from the start of a leg. */
export interface Station<A> {
  readonly s: A;
  readonly x: readonly A[];
}

/** A step as it is taken. Component i at the distance s + u is Σ coefficients(i)[k]·(u/unit)ᵏ. */
export interface PlainStep<A> extends Station<A> {
  readonly length: A;
  readonly unit: number;
  readonly coefficients: (i: number) => A[];
}

export interface Marched<A> extends Station<A> {
  readonly steps: number;
  readonly failure?: { readonly code: "domain" | "inexact" | "limit"; readonly why: string };
}

/** If the series allows a far longer step than before, the defect is tested at this many points inside. */
const SAMPLES = 64;
const MOST_NUDGES = 16;
const OVERFLOWS = "the solution overflows. It may blow up; if not, give --bits";

export class PlainStepper<A> {
  private readonly series: Recurrence<A>;
  private readonly probe: Recurrence<A>;
  private readonly order: number;

  /** Each step aims at a relative error of 2^−`accuracy`. */
  constructor(
    readonly floats: Floats<A>,
    readonly dynamics: Dynamics,
    private readonly accuracy: number,
  ) {
    this.series = dynamics.recurrence(floats.K);
    this.probe = dynamics.recurrence(floats.K);
    this.order = orderFor(accuracy);
  }

  /** Steps from a station to the end of the leg, or until `onStep` returns true. */
  march(leg: Leg, from: Station<A>, onStep?: (step: PlainStep<A>) => boolean): Marched<A> {
    const { series, dynamics } = this;
    const { K, bits, round, log2Size, toNumber } = this.floats;
    const { direction } = leg.stretch;
    const [start, total] = [leg.stretch.start, leg.stretch.length].map((t): A => round(K.constant(middleOf(t))));
    const timeAt = (s: A): A => (dynamics.autonomous ? start : direction > 0 ? K.add(start, s) : K.sub(start, s));
    const count = new StepCount(leg.steps ?? (bits > 53 ? 200_000 : 2_000_000));
    let { s, x } = from;
    const stop = (code?: "domain" | "inexact" | "limit", why: string = ""): Marched<A> => ({
      s,
      x,
      steps: count.taken,
      failure: code && { code, why },
    });
    for (let previous = 0, nudges = 0, unit = 1; ;) {
      const rest = K.sub(total, s);
      const left = toNumber(rest);
      if (!(left > 0)) return stop();
      const share = toNumber(s) / toNumber(total);
      leg.tick(share);
      const refusal = count.refusal(share);
      if (refusal !== undefined) return stop("limit", refusal);
      const t = timeAt(s);
      const scales = scalesOf(x.map(log2Size), bits);
      /** The step of about h, or to the end. Its length is exactly the change in s. */
      const lengthOf = (h: number): A => (h >= left ? rest : round(K.sub(round(K.add(s, K.constant(h))), s)));

      let expansion;
      try {
        expansion = this.expand(t, x, direction * unit, scales, left < previous / 4 ? left : Infinity);
      } catch (error) {
        // A field such as |x| or √t has a value where it has no series. A tiny Euler step leaves that point.
        const f = hasCode(error, "domain") ? dynamics.fieldAtStart(K, t, x) : undefined;
        if (f === undefined) throw error;
        const resting = dynamics.autonomous && f.every((rate): boolean => log2Size(rate) === -Infinity);
        if (++nudges > MOST_NUDGES) return stop("domain", (error as Error).message.replace(/\. Expand.*/, ""));
        const h = resting
          ? rest
          : lengthOf(2 ** (nudges - 0.75 * bits) * Math.max(Math.min(left, 1), Math.abs(toNumber(t)), toNumber(s)));
        const velocity = f.map((rate): A => (direction > 0 ? rate : K.neg(rate)));
        if (onStep?.({ s, x, length: h, unit: 1, coefficients: (i): A[] => [x[i], velocity[i]] })) return stop();
        x = x.map((value, i): A => round(K.add(value, K.mul(h, velocity[i]))));
        s = h === rest ? total : round(K.add(s, h));
        continue;
      }
      if (expansion === undefined) return stop("inexact", OVERFLOWS);
      const { order, reach } = expansion;
      unit = Math.abs(expansion.unit);
      nudges = 0;

      for (let h = Math.min(reach, left); ; h /= 2) {
        if (h < left && !(h > Math.max(1e-300, toNumber(s) * 2 ** (1 - bits)))) {
          // A field that stays bounded up to a singular end, as √(1 − t) does, leaves nothing to add.
          const isDone = x.every(
            (_, i): boolean => log2Size(series.coefficient(i, 1)) + Math.log2(left / unit) < scales[i] - 0.9 * bits,
          );
          if (isDone && left < toNumber(s) * 2 ** (-bits / 2)) return { ...stop(), s: total };
          if (largest(scales) > 1020 && bits === 53) return stop("inexact", OVERFLOWS);
          return stop("domain", "the steps shrink to nothing. The solution blows up there, or the field is singular");
        }
        const length = lengthOf(h);
        const tau = K.div(length, K.constant(unit));
        const isSound = (u: A, y: readonly A[]): boolean =>
          this.hasSmallDefect(timeAt(K.add(s, K.mul(u, K.constant(unit)))), y, expansion.unit, order, u, scales);
        const y = this.stateAt(x, order, tau);
        let accepted = isSound(tau, y);
        for (let k = 1; accepted && reach > 4 * previous && k < SAMPLES; k++) {
          const u = K.mul(tau, K.constant((k - 0.381966) / (SAMPLES - 1)));
          accepted = isSound(u, this.stateAt(x, order, u));
        }
        if (!accepted) continue;
        if (onStep?.({ s, x, length, unit, coefficients: (i): A[] => series.coefficients(i, order) })) return stop();
        [s, x, previous] = [h >= left ? total : round(K.add(s, length)), y, h];
        unit = twoTo(Math.max(-1000, Math.ceil(Math.log2(h))));
        break;
      }
    }
  }

  private stateAt(x: readonly A[], order: number, tau: A): A[] {
    const { K, round } = this.floats;
    return x.map((value, i): A => round(K.add(value, this.series.increment(i, order, tau))));
  }

  /**
   * Expands the solution, and gives the order taken and the step that it allows. A low order is tried first if only
   * `enough` is needed, and a high one if the tail vanishes. Undefined if the terms overflow in every unit of time.
   */
  private expand(
    t: A,
    x: readonly A[],
    first: number,
    scales: readonly number[],
    enough: number,
  ): { order: number; reach: number; unit: number } | undefined {
    const { series, order, accuracy } = this;
    const { K, log2Size } = this.floats;
    const tolerances = scales.map((scale): number => scale - accuracy);
    const sizeOf = (i: number, k: number): number => log2Size(series.coefficient(i, k));
    for (let unit = first; Math.abs(unit) > 1e-300; unit /= 2 ** 32) {
      series.start([...x, t, K.constant(unit)]);
      const reachAt = (from: number, to: number): number => {
        series.extend(to);
        return Math.abs(unit) * reachOf(sizeOf, tolerances, from, to);
      };
      const low = order >> 1;
      if (enough < Infinity && reachAt(low - 1, low) >= enough) return { order: low, reach: enough, unit };
      const reach = reachAt(order - 1, order);
      const found =
        reach === Infinity ? { order: 2 * order, reach: reachAt(order, 2 * order), unit } : { order, reach, unit };
      if (found.reach > 0) return found;
    }
    return undefined;
  }

  /** Whether τ times the defect at τ is within the tolerance, beyond what the rounding of t and of the field explains. */
  private hasSmallDefect(
    t: A,
    y: readonly A[],
    unit: number,
    order: number,
    tau: A,
    scales: readonly number[],
  ): boolean {
    const { series, probe, dynamics, accuracy } = this;
    const { K, bits, log2Size } = this.floats;
    if (!y.every(K.isFinite)) return false;
    const sigma = K.constant(unit);
    const rates =
      ifDefined((): A[] => {
        probe.start([...y, t, sigma]);
        probe.extend(1);
        return y.map((_, i): A => probe.coefficient(i, 1));
      }) ?? ifDefined((): A[] => dynamics.field(K, t, y).map((rate): A => K.mul(sigma, rate)));
    if (rates === undefined) return false;
    const step = log2Size(tau);
    let allowed = Math.max(largest(scales), largest(y.map(log2Size))) - accuracy;
    if (!dynamics.autonomous) {
      const speed = largest(
        rates.map((rate, i): number => Math.max(log2Size(rate), log2Size(series.coefficient(i, 1)))),
      );
      allowed = Math.max(allowed, log2Size(t) - bits + speed - Math.log2(Math.abs(unit)) - 3);
    }
    return rates.every((rate, i): boolean => log2Size(K.sub(series.slope(i, order, tau), rate)) + step <= allowed + 7);
  }
}
