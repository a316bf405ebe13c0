/**
 * One run over a leg, which adapts the steps and the resolution to a local tolerance. `accurate.ts` compares runs.
 *
 * Data that are rough, or that do not fit the boundary conditions, start with a layer that no resolution resolves. The
 * run crosses that layer at a fixed resolution. Its later error is small all the same, as `grid/equations.ts` explains.
 */
import type { Tick } from "../../common/budget.js";
import { type Shape, type Spectrum, type Vector, resized, toBinary64, volumeOf } from "../grid/arrays.js";
import type { Leg } from "./leg.js";
import type { Pace, Stepping, TimeStep } from "./precision.js";
import { type Demand, demandOf, isResolved, sizeFrom } from "./resolution.js";

export interface Effort {
  /** The error that one step, or the truncation at one time, may make in a solution of size 1. */
  readonly local: number;
  /** The factor of room in the resolution. */
  readonly margin: number;
  /** The least resolution in a layer. */
  readonly layer: Shape;
  /** The sum of the highest coefficients past which the largest resolution has failed, for a solution of size 1. */
  readonly limit: number;
}

export interface Departure<A> {
  readonly state: Spectrum<A>;
  /** Whether the state may be rough, or may not fit the boundary conditions. */
  readonly hasLayer: boolean;
  /** The size up to which errors are absolute. Past it they may grow with the solution. */
  readonly unit: number;
  /** The greatest size so far. */
  readonly peak: number;
  readonly pace?: Pace;
}

export interface RunControl {
  readonly tick: Tick;
  readonly budget: number;
  readonly history: boolean;
}

export interface KeptStep<A> extends TimeStep<A> {
  readonly shape: Shape;
}

export type Halt =
  | { readonly kind: "resolution"; readonly axis: number }
  | { readonly kind: "step" | "budget" | "conditions" }
  | { readonly kind: "fault"; readonly why: string };

/** The times at which runs are compared are the multiples of 1 over this. */
export const CHECKPOINTS = 32;
/** The share of a leg that a layer may last. */
const LAYER_TIME = 1 / 64;
/** A layer is over once the solution is resolved, and has changed by this share of itself. */
const LAYER_CHANGE = 0.05;
/**
 * A step makes an error of at most this share of the change in the last one. Else it could step over the growth of a
 * disturbance that is still below the tolerance. That stops at so many times the floor of the precision.
 */
const CHANGE_SHARE = 1e-3;
const CHANGE_FLOOR = 30;
/** A grid shrinks when it has this many times the coefficients that are wanted. */
const SPARE = 1.7;
/** The shortest step, as a share of the time passed. */
const SHORTEST_STEP = 1e-13;
/** The run gives up once the last so many steps show that it would need a hundred times its budget. */
const FORECAST_STEPS = 1000;

/** The Euclidean norm of some entries, of which `scale` is a rough measure. */
const lengthOf = (v: Vector<number>, from: number, to: number, scale: number): number => {
  let sum = 0;
  for (let k = from, factor = 1 / scale; k < to; k++) sum += (factor * v[k]) ** 2;
  return scale * Math.sqrt(sum);
};

export class Run<A> {
  time = 0;
  state: Spectrum<A>;
  steps = 0;
  /** Why the run ended early. */
  halt?: Halt;
  readonly checkpoints: Spectrum<A>[] = [];
  readonly history: KeptStep<A>[] = [];
  /** The most coefficients along each axis, and those at the end of the first layer. */
  largest: Shape;
  afterLayer: Shape;
  /** The last time at which the solution was not resolved, or −1. */
  unresolvedAt = -1;
  size = 0;
  peak: number;
  /** The last two times at which the size had grown by half again, with that size. */
  readonly growth: { readonly time: number; readonly size: number }[] = [];
  pace: Pace;
  private clock: A;
  private rounded: Float64Array;
  private layerEnd: number;
  private change = 0;
  /** The errors that the next step may make: in truth, and in the norm that the stepper is given. */
  private allowed = 0;
  private normUnit = 0;
  private stepping?: Stepping<A>;

  constructor(
    readonly leg: Leg<A>,
    readonly departure: Departure<A>,
    readonly effort: Effort,
    private readonly control: RunControl,
  ) {
    const { arrays } = leg.setting.precision;
    this.state = departure.state;
    this.clock = arrays.K.zero;
    this.rounded = toBinary64(arrays, this.state.coefficients);
    this.peak = departure.peak;
    this.pace = departure.pace ?? {};
    this.layerEnd = departure.hasLayer ? LAYER_TIME : 0;
    this.largest = this.afterLayer = this.state.shape;
    this.halt = this.moveTo(this.state.shape.map((n, axis) => Math.max(n, leg.least[axis]))) ?? this.march();
    this.pace = this.stepping?.pace() ?? this.pace;
    this.stepping = undefined;
  }

  private march(): Halt | undefined {
    const { leg, control } = this;
    const { stops, singular } = leg.schedule;
    const { arrays } = leg.setting.precision;
    const first = this.binary64();
    for (let stop = 0, mark = 0; this.time < 1;) {
      if (this.steps >= control.budget) return { kind: "budget" };
      const step = this.stepping?.advance(stops[stop], SHORTEST_STEP * this.time);
      if (step === undefined) return { kind: "step" };
      const { shape } = this.state;
      const next = { shape, coefficients: toBinary64(arrays, step.state) };
      const demands = this.demandOf(next);
      const [isFine, isInLayer] = [isResolved(demands, shape), this.time < this.layerEnd];
      const wanted = isInLayer ? shape : this.shapeFor(demands);
      const isRefined = wanted.some((n, axis) => n > shape[axis]);
      const axis = demands.findIndex(({ tail }) => !(tail <= this.effort.limit * this.scale()));
      if (!isInLayer && !isRefined && !isFine && axis >= 0) return { kind: "resolution", axis };
      // A step that lost resolution is taken again.
      if (isFine || !isRefined) this.accept(step, next.coefficients, isFine);
      if (isInLayer && isFine && this.departure.peak > 0 && this.distanceTo(first) > LAYER_CHANGE * this.size)
        this.layerEnd = 0;
      let target = wanted;
      if (this.time >= stops[stop] && singular.includes(stops[stop++])) {
        this.layerEnd = this.time + LAYER_TIME;
        target = wanted.map((n, k) => Math.max(n, this.effort.layer[k]));
      }
      const why = isRefined && isFine ? leg.fault(this.time, this.binary64()) : undefined;
      if (why !== undefined) return { kind: "fault", why };
      const halt = target.some((n, k) => n !== shape[k]) && this.time < 1 ? this.moveTo(target) : undefined;
      if (halt !== undefined) return halt;
      if (this.steps % FORECAST_STEPS !== 0 || this.time === mark) continue;
      if (FORECAST_STEPS * (1 - this.time) > 100 * control.budget * (this.time - mark)) return { kind: "budget" };
      mark = this.time;
    }
    return undefined;
  }

  /** Whether a smaller local tolerance would have made no difference. */
  get isAtFloor(): boolean {
    const { unit, peak } = this.departure;
    const least = this.leg.setting.precision.floor * Math.min(this.peak, unit);
    return this.effort.local * (peak > 0 ? Math.min(1, this.peak) : 1) <= least;
  }

  binary64(): Spectrum<number> {
    return { shape: this.state.shape, coefficients: this.rounded };
  }

  private accept(step: TimeStep<A>, rounded: Float64Array, isFine: boolean): void {
    const { K, toNumber } = this.leg.setting.precision.arrays;
    const { shape } = this.state;
    const before = this.binary64();
    [this.clock, this.time, this.rounded] = [step.to, toNumber(step.to), rounded];
    this.state = { shape, coefficients: step.state };
    this.change = this.distanceTo(before);
    this.steps++;
    if (!isFine) this.unresolvedAt = this.time;
    if (this.control.history) this.history.push({ ...step, shape });
    for (let k = this.checkpoints.length + 1; k <= CHECKPOINTS * this.time; k++)
      this.checkpoints.push({
        shape,
        coefficients: k === CHECKPOINTS ? step.state : step.at(K.constant(k / CHECKPOINTS)),
      });
    this.measure();
  }

  /** Sets what depends on the size of the state. */
  private measure(): void {
    const { floor, normFloor } = this.leg.setting.precision;
    this.size = this.sizeOf(this.rounded, 0);
    this.peak = Math.max(this.peak, this.size);
    if (this.size > 1.5 * (this.growth.at(-1)?.size ?? 0)) this.growth.push({ time: this.time, size: this.size });
    this.growth.splice(0, this.growth.length - 2);
    const reference = Math.max(this.size, this.departure.peak || Math.min(1, this.effort.local / floor) / CHANGE_FLOOR);
    const following = Math.max(CHANGE_SHARE * this.change, CHANGE_FLOOR * floor * reference);
    this.allowed = Math.max(Math.min(this.effort.local * this.scale(), following), floor * this.size);
    this.normUnit = Math.max(this.allowed, normFloor * (normFloor > floor ? reference : 0));
  }

  /** The factor on tolerances. A small solution may grow, so it is followed with a relative error. So is a large one. */
  private scale(): number {
    const { unit, peak } = this.departure;
    return Math.max(this.size / unit, peak > 0 ? Math.min(1, this.peak) : 1);
  }

  /** The derivatives in time count with the factor `weight`, and the unknowns themselves in full. */
  private sizeOf(v: Vector<number>, weight: number): number {
    const volume = volumeOf(this.state.shape);
    const scale = this.size || this.departure.peak || 1;
    let size = 0;
    for (let c = 0; c * volume < v.length; c++) {
      const factor = this.leg.shown.includes(c) ? 1 : weight;
      size = Math.max(size, factor * lengthOf(v, c * volume, (c + 1) * volume, scale));
    }
    return size;
  }

  private distanceTo({ shape, coefficients }: Spectrum<number>): number {
    if (shape.some((n, axis) => n !== this.state.shape[axis])) return 0;
    return this.sizeOf(
      this.rounded.map((x, k) => x - coefficients[k]),
      0,
    );
  }

  private demandOf(state: Spectrum<number>): Demand[] {
    const { equations, shown, setting } = this.leg;
    const size = Math.max(this.size, this.sizeOf(state.coefficients, 0));
    const tail = Math.max(this.effort.local * this.scale(), setting.precision.floor * size);
    return demandOf(equations, state, shown, { tail, noise: setting.precision.noise * size }, this.effort.margin);
  }

  private shapeFor(demands: readonly Demand[]): Shape {
    const { least, setting } = this.leg;
    return this.state.shape.map((n, axis) => {
      const { wanted } = demands[axis];
      const size = wanted > n ? sizeFrom(Math.min(wanted, 2 * n)) : SPARE * wanted < n ? sizeFrom(1.1 * wanted) : n;
      return Math.min(Math.max(size, least[axis]), setting.most[axis]);
    });
  }

  /** Starts a stepper at another resolution. */
  private moveTo(shape: Shape): Halt | undefined {
    const { leg, clock, control } = this;
    const { arrays, stepping } = leg.setting.precision;
    const grid = leg.grid(shape);
    const state = grid.consistent(arrays, clock, resized(arrays, this.state, shape).coefficients);
    if (state === undefined) return { kind: "conditions" };
    this.state = { shape, coefficients: state };
    this.rounded = toBinary64(arrays, state);
    this.largest = shape.map((n, axis) => Math.max(n, this.largest[axis]));
    if (this.time <= 2 * LAYER_TIME) this.afterLayer = this.largest;
    this.measure();
    this.pace = this.stepping?.pace() ?? this.pace;
    this.stepping = stepping(grid, {
      ...this.pace,
      time: clock,
      state,
      tick: () => control.tick(this.time),
      // An error in u_t becomes one in u over about the length of a step.
      norm: (v, _, end) => this.sizeOf(v, Math.abs(leg.span) * (end - this.time)) / this.normUnit,
      share: () => this.allowed / this.normUnit,
    });
    return undefined;
  }
}
