/** The errors that a run allows itself, which follow the size of its solution. */
import { type Spectrum, type Vector } from "../grid/arrays.js";
import type { Leg } from "./leg.js";
import { type Demand, demandOf } from "./resolution.js";

export interface Scales {
  /** The size up to which errors are absolute. Past it they may grow with the solution. */
  readonly unit: number;
  /** The greatest size before the run. */
  readonly peak: number;
}

/**
 * A step makes an error of at most this share of the change in the last one. Else it could step over the growth of a
 * disturbance that is still below the tolerance. That stops at so many times the floor of the precision.
 */
const CHANGE_SHARE = 1e-3;
const CHANGE_FLOOR = 30;

/** The Euclidean norm of some entries, of which `scale` is a rough measure. */
const lengthOf = (v: Vector<number>, from: number, to: number, scale: number): number => {
  let sum = 0;
  for (let k = from, factor = 1 / scale; k < to; k++) sum += factor * v[k] * (factor * v[k]);
  return scale * Math.sqrt(sum);
};

export class Gauge<A> {
  size = 0;
  peak: number;
  /** The error that the next step may make. */
  allowed = 0;
  /** The same for the part of it that is done in binary64. */
  allowedInBinary64 = 0;

  /** `local` is the error that one step, or the truncation at one time, may make in a solution of size 1. */
  constructor(
    private readonly leg: Leg<A>,
    private readonly local: number,
    private readonly scales: Scales,
  ) {
    this.peak = scales.peak;
  }

  /** The factor on tolerances. A small solution may grow, so it is followed with a relative error. So is a large one. */
  get scale(): number {
    return Math.max(this.size / this.scales.unit, this.smallness);
  }

  /** Whether a smaller local tolerance would have made no difference. */
  get isAtFloor(): boolean {
    return this.local * this.smallness <= this.leg.setting.precision.floor * Math.min(this.peak, this.scales.unit);
  }

  /** Takes a new state. `change` is the size of the last step, and `share` that of the box in which errors arise. */
  update(state: Vector<number>, change: number, share: number): void {
    const { floor, binary64Floor } = this.leg.setting.precision;
    this.size = this.sizeOf(state);
    this.peak = Math.max(this.peak, this.size);
    const reference = Math.max(this.size, this.scales.peak || Math.min(1, this.local / floor) / CHANGE_FLOOR);
    const following = Math.max(CHANGE_SHARE * change, CHANGE_FLOOR * floor * reference);
    this.allowed = Math.max(Math.min(this.local * this.scale, following), floor * this.size) / share;
    this.allowedInBinary64 = Math.max(this.allowed, binary64Floor * reference);
  }

  /** The user's unknowns count in full, and their derivatives in time with the factor `weight`. */
  sizeOf(v: Vector<number>, weight: number = 0): number {
    const { shown, equations } = this.leg;
    const volume = v.length / equations.components.length;
    const scale = this.size || this.scales.peak || 1;
    let size = 0;
    for (let c = 0; c * volume < v.length; c++)
      size = Math.max(size, (shown.includes(c) ? 1 : weight) * lengthOf(v, c * volume, (c + 1) * volume, scale));
    return size;
  }

  demandOf(state: Spectrum<number>, margin: number): Demand[] {
    const { equations, shown, setting } = this.leg;
    const size = Math.max(this.size, this.sizeOf(state.coefficients));
    const tail = Math.max(this.local * this.scale, setting.precision.floor * size);
    return demandOf(equations, state, shown, { tail, noise: setting.precision.noise * size }, margin);
  }

  private get smallness(): number {
    return this.scales.peak > 0 ? Math.min(1, this.peak) : 1;
  }
}
