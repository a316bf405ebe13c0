/** One run over a leg, which adapts the steps and the resolution to a local tolerance. */
import type { Tick } from "../../common/budget.js";
import { type Shape, type Spectrum, resized, toBinary64 } from "../grid/arrays.js";
import { Gauge, type Scales } from "./gauge.js";
import { Layer } from "./layer.js";
import type { Leg } from "./leg.js";
import type { Pace, Stepping, TimeStep } from "./precision.js";
import { type Demand, isResolved, sizeFrom } from "./resolution.js";

export interface Effort {
  /** The error that one step, or the truncation at one time, may make in a solution of size 1. */
  readonly local: number;
  /** The factor of room in the resolution. */
  readonly margin: number;
  /** The least resolution in a layer, and throughout where the equations may alias. */
  readonly layer: Shape;
  /** Whether the first layer of the run before lasted to its end. */
  readonly persists?: boolean;
  /** The sum of the highest coefficients past which the largest resolution has failed, for a solution of size 1. */
  readonly limit: number;
}

export interface Departure<A> extends Scales {
  readonly state: Spectrum<A>;
  /** Whether the state may be rough, or may not fit the boundary conditions. */
  readonly hasLayer: boolean;
  readonly pace?: Pace;
}

export interface RunControl<A> {
  readonly tick: Tick;
  readonly budget: number;
  readonly history: boolean;
  /** Sees each step that is taken, and ends the run by returning false. */
  readonly onStep?: (step: TimeStep<A>) => boolean;
}

export interface KeptStep<A> extends TimeStep<A> {
  readonly shape: Shape;
}

export type Halt =
  | { readonly kind: "resolution"; readonly axis: number }
  | { readonly kind: "step" | "stopped" | "budget" | "conditions" }
  | { readonly kind: "fault"; readonly why: string };

/** The times at which runs are compared are the multiples of 1 over this. */
export const CHECKPOINTS = 32;
/** A grid shrinks when it has this many times the coefficients that are wanted. */
const SPARE = 1.7;
/** The shortest step, as a share of the time passed. */
const SHORTEST_STEP = 1e-13;
/** A jump lies this near to a singular time. It is skipped by so many of the shortest steps, a few times at most. */
const JUMP_ACCURACY = 1e-7;
const SKIPPED_STEPS = 12;
const SKIPS_PER_JUMP = 3;
/** The run gives up once the last so many steps show that it would need a hundred times its budget. */
const FORECAST_STEPS = 1000;

const tailOf = (demands: readonly Demand[]): number => Math.max(...demands.map(({ tail }) => tail));

/** Making one does the whole run. */
export class Run<A> {
  time = 0;
  state: Spectrum<A>;
  /** The state in binary64. */
  rounded: Spectrum<number>;
  steps = 0;
  /** Why the run ended early. */
  readonly halt?: Halt;
  readonly gauge: Gauge<A>;
  readonly checkpoints: Spectrum<A>[] = [];
  readonly history: KeptStep<A>[] = [];
  /** The most coefficients along each axis. */
  largest: Shape;
  /** The last time at which the solution was not resolved, or −1, and the largest sum of its highest coefficients. */
  unresolvedAt = -1;
  worstTail = 0;
  /** The last two times at which the size had grown by half again, with that size. */
  readonly growth: { readonly time: number; readonly size: number }[] = [];
  pace: Pace;
  private readonly least: Shape;
  private skips = 0;
  private clock: A;
  private layer?: Layer;
  /** The size of the last step, and that of all steps since the layer began. */
  private change = 0;
  private changeInLayer = 0;
  private stepping?: Stepping<A>;

  constructor(
    readonly leg: Leg<A>,
    readonly departure: Departure<A>,
    readonly effort: Effort,
    private readonly control: RunControl<A>,
  ) {
    const { arrays } = leg.setting.precision;
    const { shape, coefficients } = (this.state = departure.state);
    this.rounded = { shape, coefficients: toBinary64(arrays, coefficients) };
    this.clock = arrays.K.zero;
    this.gauge = new Gauge(leg, effort.local, departure);
    this.pace = departure.pace ?? {};
    this.layer = departure.hasLayer ? new Layer(0, effort.persists) : undefined;
    this.largest = shape;
    const { least, mayAlias } = leg.sampling;
    this.least = least.map((n, axis) => Math.max(n, mayAlias ? effort.layer[axis] : 0));
    this.halt = this.moveTo(shape.map((n, axis) => Math.max(n, this.least[axis]))) ?? this.march();
    this.pace = this.stepping?.pace() ?? this.pace;
    this.stepping = undefined;
  }

  /** Whether its error depends on `effort.layer`. */
  get isRough(): boolean {
    return this.unresolvedAt >= 0 || this.leg.sampling.mayAlias;
  }

  get isInLayer(): boolean {
    return this.layer !== undefined;
  }

  private march(): Halt | undefined {
    const { leg, control, effort } = this;
    const { stops, singular } = leg.schedule;
    for (let stop = 0, mark = 0; this.time < 1;) {
      if (this.steps >= control.budget) return { kind: "budget" };
      const step = this.stepping?.advance(stops[stop], SHORTEST_STEP * this.time);
      const isSkipped = step === undefined && this.skipJump();
      let next = step === undefined ? this.state.shape : this.consider(step);
      if ("kind" in next) return next;
      if (step === undefined && !isSkipped) return { kind: "step" };
      let isSingular = isSkipped;
      for (; this.time >= stops[stop]; stop++) isSingular ||= singular.includes(stops[stop]);
      if (isSingular) {
        [this.layer, this.changeInLayer] = [new Layer(this.time), 0];
        next = next.map((n, axis) => Math.max(n, effort.layer[axis]));
      }
      const isNew = isSkipped || (this.time < 1 && next.some((n, axis) => n !== this.state.shape[axis]));
      const halt = isNew ? this.moveTo(next) : undefined;
      if (halt !== undefined) return halt;
      if (this.steps % FORECAST_STEPS !== 0 || this.time === mark) continue;
      if (FORECAST_STEPS * (1 - this.time) > 100 * control.budget * (this.time - mark)) return { kind: "budget" };
      mark = this.time;
    }
    return undefined;
  }

  /** No step crosses a jump in a boundary value. The state stays as it is over a negligible time instead. */
  private skipJump(): boolean {
    const { schedule, setting } = this.leg;
    const { K, bits } = setting.precision.arrays;
    const isAtJump = schedule.singular.some((time) => Math.abs(time - this.time) < JUMP_ACCURACY);
    if (!isAtJump || bits > 53 || ++this.skips > SKIPS_PER_JUMP * schedule.singular.length) return false;
    this.time += SKIPPED_STEPS * SHORTEST_STEP * this.time;
    this.clock = K.constant(this.time);
    [this.pace, this.stepping] = [{ choice: this.pace.choice, length: JUMP_ACCURACY }, undefined];
    return true;
  }

  /** Accepts a step, unless it lost resolution and can be taken again with more. Returns the shape of the next. */
  private consider(step: TimeStep<A>): Shape | Halt {
    const { leg, gauge, effort } = this;
    const { arrays } = leg.setting.precision;
    const { shape, coefficients: before } = this.rounded;
    const coefficients = toBinary64(arrays, step.state);
    const demands = gauge.demandOf({ shape, coefficients }, effort.margin);
    const [isFine, time] = [isResolved(demands, shape), arrays.toNumber(step.to)];
    const change = gauge.sizeOf(coefficients.map((x, k) => x - before[k]));
    this.changeInLayer += this.departure.peak > 0 ? change / gauge.peak : 0;
    if (!this.layer?.lasts(time, isFine, tailOf(demands), this.changeInLayer)) this.layer = undefined;
    const wanted = this.layer === undefined ? this.shapeFor(demands) : shape;
    const isRefined = wanted.some((n, axis) => n > shape[axis]);
    if (!isFine && isRefined) return wanted;
    const axis = demands.findIndex(({ tail }) => !(tail <= effort.limit * gauge.scale));
    if (!isFine && this.layer === undefined && axis >= 0) return { kind: "resolution", axis };

    [this.clock, this.time, this.change] = [step.to, time, change];
    if (!isFine) [this.unresolvedAt, this.worstTail] = [time, Math.max(this.worstTail, tailOf(demands))];
    this.setState({ shape, coefficients: step.state });
    this.record(step);
    if (this.control.onStep?.(step) === false) return { kind: "stopped" };
    const why = isRefined ? leg.fault(time, this.rounded) : undefined;
    return why === undefined ? wanted : { kind: "fault", why };
  }

  private record(step: TimeStep<A>): void {
    const { state, time, growth, checkpoints } = this;
    const { K } = this.leg.setting.precision.arrays;
    this.steps++;
    if (this.control.history) this.history.push({ ...step, shape: state.shape });
    for (let k = checkpoints.length + 1; k <= CHECKPOINTS * time; k++)
      checkpoints.push(k === CHECKPOINTS ? state : { ...state, coefficients: step.at(K.constant(k / CHECKPOINTS)) });
    if (this.gauge.size > 1.5 * (growth.at(-1)?.size ?? 0)) growth.push({ time, size: this.gauge.size });
    growth.splice(0, growth.length - 2);
  }

  private setState(state: Spectrum<A>): void {
    this.state = state;
    this.rounded = { ...state, coefficients: toBinary64(this.leg.setting.precision.arrays, state.coefficients) };
    this.gauge.update(this.rounded.coefficients, this.change, this.layer?.widthAt(this.time) ?? 1);
  }

  private shapeFor(demands: readonly Demand[]): Shape {
    return this.state.shape.map((n, axis) => {
      const { wanted } = demands[axis];
      const size = wanted > n ? sizeFrom(Math.min(wanted, 2 * n)) : SPARE * wanted < n ? sizeFrom(1.1 * wanted) : n;
      return Math.min(Math.max(size, this.least[axis]), this.leg.setting.most[axis]);
    });
  }

  /** Starts a stepper at another resolution. */
  private moveTo(shape: Shape): Halt | undefined {
    const { leg, clock, control, gauge } = this;
    const { arrays, stepping } = leg.setting.precision;
    const grid = leg.grid(shape);
    const state = grid.consistent(arrays, clock, resized(arrays, this.state, shape).coefficients);
    if (state === undefined) return { kind: "conditions" };
    this.setState({ shape, coefficients: state });
    const demands = gauge.demandOf(this.rounded, 1);
    if (this.layer?.lasts(this.time, isResolved(demands, shape), tailOf(demands), 0)) this.setState(this.state);
    this.largest = shape.map((n, axis) => Math.max(n, this.largest[axis]));
    this.pace = this.stepping?.pace() ?? this.pace;
    this.stepping = stepping(grid, {
      ...this.pace,
      time: clock,
      state,
      tick: () => control.tick(this.time),
      // An error in u_t becomes one in u over about the length of a step.
      norm: (v, _, end) => gauge.sizeOf(v, Math.abs(leg.span) * (end - this.time)) / gauge.allowedInBinary64,
      share: () => gauge.allowed / gauge.allowedInBinary64,
    });
    return undefined;
  }
}
