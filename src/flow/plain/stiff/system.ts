/**
 * A flow as a system for the stiff stepper, in the distance s from the start of its segment.
 *
 * Each component is held to its own size, as in `local.ts`, and above the *noise* that the rounding of the time, of the
 * other components and of functions leaves in it. That is measured by passing such errors through the step's own solve.
 */
import { type Ordering, bandOrdering } from "../../../linear/ordering.js";
import { bandedLinearisation } from "../../../radau/banded.js";
import type { Linearisation, ShiftedSolve, StiffSystem } from "../../../radau/system.js";
import type { Dynamics } from "../../dynamics.js";
import { largest } from "../../step-size.js";
import { type Disturbance, FieldTape } from "./tape.js";

/** What all marches of one problem share. */
export interface StiffField extends Ordering {
  readonly tape: FieldTape;
}

export const stiffFieldOf = (dynamics: Dynamics): StiffField => {
  const tape = new FieldTape(dynamics);
  return { tape, ...bandOrdering(tape.columns) };
};

export interface Aim {
  /** The relative error of a step, and the size below which errors are absolute. */
  readonly tolerance: number;
  readonly floor: number;
  /** Whether each component keeps its relative accuracy when it is tiny beside the others. */
  readonly isRelative: readonly boolean[];
}

/** The tolerance is at least this many times the noise of one unit of rounding. */
const NOISE_MARGIN = 16;
/** Functions may lose this factor of the tolerance to cancellation without a warning. */
const SLACK = 256;

export class FlowSystem implements StiffSystem {
  readonly size: number;
  readonly factorCost: number;
  /** Whether the rounding of functions, as in 1 − exp(y) for a tiny y, far exceeds the tolerance. */
  isNoisy = false;
  /** The size of each component, the size that it is held to, and the error that this allows it with the noise. */
  private readonly sizes: Float64Array;
  private readonly scales: Float64Array;
  private readonly weights: Float64Array;
  private readonly storage: Float64Array[] = [];
  private readonly re: Float64Array;
  private readonly im: Float64Array;
  /** The noise of each component, as a share of its scale. */
  private readonly noise: Float64Array;

  constructor(
    private readonly field: StiffField,
    private readonly aim: Aim,
    private readonly start: number,
    private readonly direction: number,
  ) {
    const n = (this.size = field.places.length);
    this.factorCost = (n * field.band ** 2) / (field.tape.size + 3 * n * field.band + 1);
    const vectors = Array.from({ length: 6 }, () => new Float64Array(n));
    [this.sizes, this.scales, this.weights, this.noise, this.re, this.im] = vectors;
  }

  /**
   * Sets the scales for a step from x. A component that passes through 0 keeps some of the size that it had. Returns the
   * largest factor by which a component that stands clear of its error has shrunk since the last call.
   */
  startAt(x: readonly number[]): number {
    const { sizes, scales, weights, aim } = this;
    const whole = Math.min(1, largest(x.map(Math.abs)));
    let shrinkage = 1;
    for (let i = 0; i < x.length; i++) {
      const size = Math.max(Math.abs(x[i]), aim.isRelative[i] ? 0 : whole, aim.floor);
      if (size > weights[i]) shrinkage = Math.max(shrinkage, sizes[i] / size);
      scales[i] = Math.max(size, sizes[i] / 16);
      sizes[i] = size;
    }
    this.setWeights();
    return shrinkage;
  }

  readonly slope = (s: number, y: Float64Array, out: Float64Array): void => {
    const { tape } = this.field;
    tape.evaluate(this.start + this.direction * s, y);
    for (let i = 0; i < out.length; i++) out[i] = this.direction * tape.rate(i);
  };

  readonly norm = (v: Float64Array): number => {
    const { weights } = this;
    let most = 0;
    for (let i = 0; i < v.length; i++) most = Math.max(most, Math.abs(v[i]) / weights[i]);
    return most;
  };

  /** Each component is factored in units of its scale, so that pivoting never mixes a large one into a tiny one. */
  readonly linearise = (s: number, y: Float64Array): Linearisation => {
    const { size, direction } = this;
    const { tape, places, band } = this.field;
    tape.evaluate(this.start + direction * s, y);
    tape.differentiate();
    const top = this.scales.reduce((a, b) => Math.max(a, b));
    const units = this.scales.map((scale) => Math.max(scale, top * 2 ** -800));
    const banded = bandedLinearisation(
      size,
      band,
      (put) =>
        tape.columns.forEach((columns, i) => {
          put(places[i], places[i], 0, 1);
          columns.forEach((j, k) =>
            put(places[i], places[j], direction * tape.jacobian[i][k] * (units[j] / units[i]), 0),
          );
        }),
      this.storage,
    );
    return (shiftRe, shiftIm, slot) => {
      const ordered = banded(shiftRe, shiftIm, slot);
      const solve: ShiftedSolve = (re, im) => {
        for (let i = 0; i < size; i++) {
          this.re[places[i]] = re[i] / units[i];
          this.im[places[i]] = im[i] / units[i];
        }
        ordered(this.re, this.im);
        for (let i = 0; i < size; i++) {
          re[i] = this.re[places[i]] * units[i];
          im[i] = this.im[places[i]] * units[i];
        }
      };
      if (slot === 0) this.measureNoise(solve, Math.abs(this.start) + s, y);
      return solve;
    };
  };

  /** All as shares of one unit of rounding. Two patterns of errors are the two parts of one solve. */
  private measureNoise(solve: ShiftedSolve, time: number, y: Float64Array): void {
    const { scales, noise, aim } = this;
    const { tape } = this.field;
    const [re, im] = [y.slice(), y.slice()];
    const effect = (disturbance: Disturbance, seed: number): Float64Array => {
      tape.disturb(disturbance, seed, re);
      tape.disturb(disturbance, seed + 1, im);
      solve(re, im);
      for (let i = 0; i < re.length; i++) re[i] = Number.EPSILON * (Math.abs(re[i]) + Math.abs(im[i]));
      return re;
    };
    noise.fill(0);
    for (const seed of [0, 2])
      effect({ time, state: 1, operands: 1, functions: 1 }, seed).forEach((error, i) => {
        if (error < Infinity) noise[i] = Math.max(noise[i], error / scales[i]);
      });
    this.setWeights();
    const isLost = (error: number, i: number): boolean =>
      error > SLACK * aim.tolerance * Math.max(scales[i], Math.abs(y[i]));
    this.isNoisy = tape.hasFunctions && effect({ time: 0, state: 0, operands: 0, functions: 1 }, 4).some(isLost);
  }

  private setWeights(): void {
    const { scales, noise, weights, aim } = this;
    for (let i = 0; i < scales.length; i++) weights[i] = scales[i] * Math.max(aim.tolerance, NOISE_MARGIN * noise[i]);
  }
}
