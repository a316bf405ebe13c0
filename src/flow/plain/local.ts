/**
 * The Taylor series of the solution through one state, and the step that its last terms allow.
 *
 * Its *defect* is the difference between the polynomial's derivative and the field at the polynomial's value. That
 * shows a tail that happens to vanish, and a solution that leaves the domain of its field.
 */
import type { Tick } from "../../common/budget.js";
import { hasCode } from "../../common/error.js";
import { isZero } from "../../graph/expression.js";
import type { Recurrence } from "../../series/recurrence/recurrence.js";
import type { Dynamics } from "../dynamics.js";
import { floorOf, isTiny, largest, orderFor, ownReach, reachOf } from "../step-size.js";
import { type Expansion, Expansions } from "./expansions.js";
import type { Floats, Widening } from "./floats.js";
import { Rounding } from "./rounding.js";

/** In a larger system, a component that starts at 0 is held to the size of the whole state. Else a front would set the pace. */
const SMALL_SYSTEM = 12;
/** The bits that a tiny component may lose, so that one that merely passes through 0 shortens no step. */
const TINY_LOSS = 7;

/** It is changed in place for each step, which may take only a microsecond. Sizes are logarithms to base 2. */
export class LocalSeries<A> {
  t: A;
  x: readonly A[] = [];
  series: Expansion<A>;
  order = 0;
  /** The unit of time, with the sign of the direction. A distance u is τ = u/|unit|. */
  unit = 0.5;
  /** The length that the last terms allow. */
  reach = 0.5;
  /** The precision of the series. */
  bits: number;
  /** Whether some operation has no series here, and so is held constant. */
  isFrozen = false;
  /** The size of the state, and of its least component other than 0. */
  size = 0.5;
  leastSize = 0.5;
  /** Whether the last test of the defect has begun the expansion at its point. */
  hasProbed = false;
  tick: Tick | undefined;
  readonly expansions: Expansions<A>;
  readonly rounding: Rounding<A>;
  /** The components of the state that was last probed, or else of x. */
  readonly sizes: number[] = [];
  /** What the error of each component is measured against, as in `scalesOf`. */
  readonly scales: number[] = [];
  private readonly tolerances: number[] = [];
  private regular: Recurrence<A>;
  /** Evaluates the field for the defect. After a step it has begun the next expansion, and the two change places. */
  private spare: Recurrence<A>;
  private readonly inputs: A[];
  /** Whether each component keeps its relative accuracy when it is tiny beside the others. */
  readonly isRelative: readonly boolean[];
  private readonly isPolynomial: boolean;
  readonly usualOrder: number;

  /** Each step aims at a relative error of 2^−`accuracy`. */
  constructor(
    private readonly floats: Floats<A>,
    private readonly dynamics: Dynamics,
    readonly accuracy: number,
  ) {
    const { K, bits } = floats;
    const { regular, operations } = (this.expansions = new Expansions(floats, dynamics));
    this.series = this.regular = regular;
    this.spare = regular.twin();
    this.t = K.zero;
    this.bits = bits;
    this.rounding = new Rounding(floats, dynamics, accuracy);
    this.inputs = Array.from({ length: dynamics.dimension + 2 }, () => K.zero);
    this.isRelative = dynamics.initial.map((e) => dynamics.dimension <= SMALL_SYSTEM || !isZero(e));
    this.isPolynomial = operations.length === 0;
    // In binary64 a step has a large fixed cost, so fewer and longer ones pay. But their terms cancel more.
    this.usualOrder = orderFor(bits === 53 && accuracy < 51 ? 1.4 * accuracy : accuracy);
  }

  /**
   * Expands at the working precision. `isBegun` says that this is the point last probed, in the same unit. False if the
   * terms overflow, and a `domain` error if the field has no value.
   */
  expand(t: A, x: readonly A[], unit: number, isBegun: boolean, enough: number): boolean {
    const { spare } = this;
    this.t = t;
    this.x = x;
    this.bits = this.floats.bits;
    this.isFrozen = false;
    if (isBegun) {
      this.spare = this.regular;
      this.regular = spare;
    } else for (let i = 0; i < x.length; i++) this.sizes[i] = this.floats.log2Size(x[i]);
    this.setTolerances();
    try {
      return this.expandWith(this.regular, unit, isBegun, enough);
    } catch (error) {
      if (hasCode(error, "inexact")) return false;
      if (!hasCode(error, "domain") || this.isPolynomial) throw error;
      this.isFrozen = true;
      return this.expandWith(this.expansions.frozen()[0], unit, false, enough);
    }
  }

  /** Expands at the same point again, with more bits and no limit on exponents. */
  widen(bits: number, widening: Widening<A>, unit: number, enough: number): boolean {
    this.bits = bits;
    return this.expandWith(this.expansions.widened(bits, widening)[0], unit, false, enough);
  }

  /**
   * Whether the steps seem to be set by a fast mode that has died out. That mode is then as large as the tolerance allows,
   * and its term of half the order is only 2^(order/2) times its last. Those of a solution fall by 2^(accuracy/2) or more.
   */
  looksStiff(): boolean {
    const { order, tolerances } = this;
    const excess = (order + this.accuracy) / 4;
    const tau = reachOf((i, k) => this.sizeOf(i, k) - excess, tolerances, order >> 1, (order >> 1) + 1);
    return !this.isFrozen && tau * Math.abs(this.unit) > this.reach;
  }

  stateAt(tau: A): A[] {
    const { K, round } = this.floats;
    const { x, series, order } = this;
    const y = x.slice();
    for (let i = 0; i < y.length; i++) y[i] = round(K.add(x[i], series.increment(i, order, tau)));
    return y;
  }

  /** The derivative of the state by the distance, where this series or a probe starts. */
  velocity(series: Expansion<A> = this.series): A[] {
    const { K } = this.floats;
    return this.x.map((_, i) => K.div(series.coefficient(i, 1), K.constant(Math.abs(this.unit))));
  }

  /** Whether τ times the defect at τ is within the tolerance, beyond what the rounding of t and of the field explains. */
  hasSmallDefect(t: A, y: readonly A[], tau: A): boolean {
    const { dynamics, sizes, series, order, unit } = this;
    const { K, bits, log2Size } = this.floats;
    let size = this.size;
    for (let i = 0; i < y.length; i++) {
      if (!K.isFinite(y[i])) return false;
      sizes[i] = log2Size(y[i]);
      if (sizes[i] > size) size = sizes[i];
    }
    const probe = this.probeAt(t, y);
    if (probe === undefined) return false;
    let speed = -Infinity;
    let defect = -Infinity;
    for (let i = 0; i < y.length; i++) {
      const rate = probe.coefficient(i, 1);
      defect = Math.max(defect, log2Size(K.sub(series.slope(i, order, tau), rate)));
      if (!dynamics.autonomous) speed = Math.max(speed, log2Size(rate), log2Size(series.coefficient(i, 1)));
    }
    let allowed = size - this.accuracy;
    if (!dynamics.autonomous) allowed = Math.max(allowed, log2Size(t) - bits + speed - Math.log2(Math.abs(unit)) - 3);
    return defect < Infinity && (defect + log2Size(tau) <= allowed + 7 || this.isNoise(defect, t, y));
  }

  /** A series whose first degree is the field at a point, if that has a value there. */
  probeAt(t: A, y: readonly A[]): Expansion<A> | undefined {
    const { bits, widening } = this.floats;
    const problem = this.bits > bits ? "inexact" : this.problemWith(this.spare, t, y);
    this.hasProbed = problem === undefined;
    if (problem === undefined) return this.spare;
    const { expansions } = this;
    const [, probe] = problem === "inexact" && widening ? expansions.widened(this.bits, widening) : expansions.frozen();
    return this.problemWith(probe, t, y) === undefined ? probe : undefined;
  }

  private setTolerances(): void {
    const { sizes, scales, tolerances, accuracy } = this;
    let least = Infinity;
    let most = floorOf(this.floats.bits);
    for (let i = 0; i < sizes.length; i++) {
      if (sizes[i] > most) most = sizes[i];
      if (sizes[i] < least && sizes[i] > -Infinity) least = sizes[i];
    }
    const norm = most < 0 ? most : 0;
    for (let i = 0; i < sizes.length; i++) {
      scales[i] = sizes[i] > norm ? sizes[i] : norm;
      tolerances[i] = scales[i] - accuracy;
    }
    this.size = most;
    this.leastSize = least;
  }

  /** A low order is tried first if only the length `enough` is needed, and a high one if the tail vanishes. */
  private expandWith(series: Expansion<A>, first: number, isBegun: boolean, enough: number): boolean {
    const order = this.usualOrder;
    this.series = series;
    for (this.unit = first; Math.abs(this.unit) > 1e-300; this.unit /= 2 ** 32) {
      if (!isBegun || this.unit !== first) this.begin(series, this.t, this.x);
      if (enough < Infinity && this.reachOf((order >> 1) - 1, order >> 1) >= enough) this.reach = enough;
      else this.reach = this.reachOf(order - 1, order);
      if (this.reach === Infinity) this.reach = this.reachOf(order, 2 * order);
      if (this.reach > 0) return true;
    }
    return false;
  }

  private begin(series: Expansion<A>, t: A, x: readonly A[]): void {
    const { inputs } = this;
    for (let i = 0; i < x.length; i++) inputs[i] = x[i];
    inputs[x.length] = t;
    inputs[x.length + 1] = this.floats.K.constant(this.unit);
    series.start(inputs);
  }

  private readonly sizeOf = (i: number, k: number): number => this.floats.log2Size(this.series.coefficient(i, k));

  /** Takes `to` as the order, and gives the length that the terms of these degrees allow. */
  private reachOf(from: number, to: number): number {
    const { sizes, scales } = this;
    this.series.extend((this.order = to), this.tick);
    let tau = reachOf(this.sizeOf, this.tolerances, from, to);
    for (let i = 0; i < sizes.length; i++)
      if (isTiny(sizes[i], scales[i]) && this.isRelative[i]) tau = Math.min(tau, this.relativeReach(i));
    return Math.abs(this.unit) * tau;
  }

  private relativeReach(i: number): number {
    return ownReach((k) => this.sizeOf(i, k), this.order, this.accuracy - TINY_LOSS, this.rounding.floors[i]);
  }

  /** Whether rounding in the field, at either end, explains a defect. The next step then looks into it. */
  private isNoise(defect: number, t: A, y: readonly A[]): boolean {
    const { rounding, bits } = this;
    const noise = largest([...rounding.noise(t, y, bits), ...rounding.noise(this.t, this.x, bits)]);
    if (defect - Math.log2(Math.abs(this.unit)) > noise + 2) return false;
    rounding.reset();
    return true;
  }

  /** Takes a probe to the first degree, or says why that fails. */
  private problemWith(probe: Expansion<A>, t: A, y: readonly A[]): "domain" | "inexact" | undefined {
    try {
      this.begin(probe, t, y);
      probe.extend(1);
    } catch (error) {
      if (hasCode(error, "domain")) return "domain";
      if (hasCode(error, "inexact")) return "inexact";
      throw error;
    }
    if (this.isPolynomial) return undefined;
    for (let i = 0; i < y.length; i++) if (!this.floats.K.isFinite(probe.coefficient(i, 1))) return "inexact";
    return undefined;
  }
}
