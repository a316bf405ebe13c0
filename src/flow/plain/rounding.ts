/**
 * How much of a field is lost to rounding. Near y = 0, the value of 1 − exp(y) errs by a unit in the last place of 1,
 * however small y is. The width of the field's enclosure at a point measures that *noise*. Sizes are logarithms.
 *
 * More bits help only as far as the noise exceeds what the rounding of the time and of the state already causes.
 */
import type { Expression } from "../../graph/expression.js";
import type { Dynamics } from "../dynamics.js";
import { floorOf, isTiny, largest } from "../step-size.js";
import { type Estimate, FieldEnclosure, between, exactly, sizeOf, widthOf } from "./enclosure.js";
import type { Floats } from "./floats.js";

/** A step may lose this many bits to noise. An enclosure overstates it by two or three. */
const SLACK = 8;
/** The noise is measured again when a step has grown by this many bits against the state. */
const DRIFT = 4;

/** Where a step starts, with the sizes that `local.ts` describes. */
interface Start<A> {
  readonly t: A;
  readonly x: readonly A[];
  readonly sizes: readonly number[];
  readonly scales: readonly number[];
  readonly size: number;
  readonly leastSize: number;
}

export class Rounding<A> {
  readonly field: FieldEnclosure;
  /** For each tiny component, the size below which the rounding of the larger ones leaves it no digits to keep. */
  readonly floors: number[];
  /** The length of the step over the size of the state, and over its least component, when noise last did no harm. */
  private harmless = -Infinity;
  private harmlessToLeast = -Infinity;

  constructor(
    private readonly floats: Floats<A>,
    private readonly dynamics: Dynamics,
    private readonly accuracy: number,
  ) {
    this.field = new FieldEnclosure(dynamics);
    this.floors = dynamics.rates.map(() => floorOf(floats.bits));
  }

  /** Forgets what an earlier march has measured, so that no result depends on it. */
  restart(): void {
    this.floors.fill(floorOf(this.floats.bits));
    this.reset();
  }

  /** Has the noise measured at the next step. */
  reset(): void {
    this.harmless = this.harmlessToLeast = -Infinity;
  }

  /** The noise of each rate, with so many bits. */
  noise(t: A, x: readonly A[], bits: number): number[] {
    const at = this.at(t, x, () => false);
    return this.dynamics.rates.map((rate) => this.noiseOf(at(rate), bits));
  }

  /** How far rounding may have moved a part of the field from its value at the true state. It is no logarithm. */
  uncertainty(t: A, x: readonly A[], e: Expression): number {
    const { range, error } = this.at(t, x, () => true)(e);
    const total = (widthOf(range) + error) * 2 ** (53 - this.floats.bits);
    return total < Infinity ? total : 0;
  }

  /** Whether the noise must be measured for a step of this length, from a state of these sizes. */
  isDue(length: number, size: number, leastSize: number): boolean {
    return length - size >= this.harmless + DRIFT || length - leastSize > this.harmlessToLeast + DRIFT;
  }

  /** How many bits the field lacks for a step of this length, or 0. */
  shortfall(start: Start<A>, length: number): number {
    const lacking = this.measure(start, length);
    if (lacking > 0) this.reset();
    else {
      this.harmless = Math.max(this.harmless, length - start.size);
      this.harmlessToLeast = Math.max(this.harmlessToLeast, length - start.leastSize);
    }
    return lacking;
  }

  /** A tiny component is held to its own size, as far as the rounding of the larger ones allows. */
  private measure({ t, x, sizes, scales }: Start<A>, length: number): number {
    const { bits } = this.floats;
    const tiny = sizes.map((size, i) => isTiny(size, scales[i]));
    const byTime = this.at(t, x, () => false);
    const byState = tiny.includes(true) ? this.at(t, x, (i) => !tiny[i]) : byTime;
    const excesses = this.dynamics.rates.map((rate, i) => {
      const excess = ({ range, error }: Estimate, scale: number): number => {
        const own = Math.max(scale - length, Math.log2(Math.max(0, range.lo, -range.hi))) - this.accuracy;
        return this.noiseOf({ range, error }, bits) - Math.max(own, Math.log2(error) + 53 - bits);
      };
      const inherited = tiny[i] ? Math.log2(byState(rate).error) + 53 + length : -Infinity;
      this.floors[i] = inherited < Infinity ? Math.max(floorOf(bits), inherited) : floorOf(bits);
      const alone = tiny[i] ? excess(byState(rate), Math.max(sizes[i], floorOf(bits))) : -Infinity;
      return Math.max(excess(byTime(rate), scales[i]), alone);
    });
    const most = largest(excesses);
    return most > SLACK ? most : 0;
  }

  /** Noise shrinks with the unit in the last place. An enclosure that overflows says nothing of it. */
  private noiseOf({ range }: Estimate, bits: number): number {
    return sizeOf(range) < Infinity ? Math.log2(widthOf(range)) + 53 - bits : -Infinity;
  }

  /** The field at a point, where the time and the chosen components err by a last place of binary64. */
  private at(t: A, x: readonly A[], errs: (i: number) => boolean): (e: Expression) => Estimate {
    const rounded = (a: number): Estimate => ({ range: between(a, a), error: Math.abs(a) * Number.EPSILON });
    const state = x.map((a, i) => (errs(i) ? rounded : exactly)(this.floats.toNumber(a)));
    return this.field.at(rounded(this.floats.toNumber(t)), state);
  }
}
