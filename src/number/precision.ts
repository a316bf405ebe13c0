/** The one place that picks a domain of enclosures, and that raises precision when rounding is what stops a proof. */
import { CotensorError } from "../common/error.js";
import { type Limits, withDefaults } from "../common/limits.js";
import { Ball } from "./ball.js";
import { bitLength } from "./fraction/bigint.js";
import type { Enclosing } from "./enclosing.js";
import type { Fraction } from "./fraction.js";
import { Interval } from "./interval.js";

/** Runs generic work on `Interval` up to 53 bits, and on `Ball(bits)` above. */
export const atPrecision = <T>(bits: number, work: <A>(K: Enclosing<A>) => T, limits?: Partial<Limits>): T =>
  Number.isInteger(bits) && bits >= 2 && bits <= Interval.bits ? work(Interval) : work(Ball(bits, { limits }));

/** What work returns when rounding stopped it. */
export class NeedsPrecision {
  constructor(
    readonly reason: string,
    readonly bits: number = 0,
  ) {}
}

/** `reason` is a clause, such as "rounding errors exceed the tolerance". `bitsHint` is a guess at what would do. */
export const needsPrecision = (reason: string, bitsHint?: number): NeedsPrecision =>
  new NeedsPrecision(reason, bitsHint);

export interface PrecisionOptions {
  /** The user's choice, which is never raised. */
  readonly bits?: number;
  /** The first precision to try. The default is 53. */
  readonly start?: number;
  /** The last precision to try. The default is 4096, or four times `start`. */
  readonly most?: number;
  readonly limits?: Partial<Limits>;
}

/** Repeats `work` until it is content, and tells it its last try. The precision doubles, so all tries cost about twice that. */
export const withRisingPrecision = <T>(
  options: PrecisionOptions,
  work: <A>(K: Enclosing<A>, isLast: boolean) => T | NeedsPrecision,
): T => {
  const { bits: fixed, limits } = options;
  const start = Math.ceil(options.start ?? Interval.bits);
  const most = Math.min(Math.ceil(options.most ?? Math.max(4096, 4 * start)), withDefaults(limits).precision);
  for (let bits = fixed ?? Math.max(start, Interval.bits); ;) {
    const isLast = fixed !== undefined || bits >= most;
    const result = atPrecision(bits, (K) => work(K, isLast), limits);
    if (!(result instanceof NeedsPrecision)) return result;
    if (isLast) {
      const wayOut = fixed === undefined ? "Ask for less, or give a higher `bits`" : "Raise `bits`, or leave it out";
      throw new CotensorError("uncertified", `${result.reason.replace(/\.$/, "")} at ${bits} bits. ${wayOut}.`);
    }
    bits = Math.min(Math.max(2 * bits, 120, Math.ceil(result.bits) || 0), most);
  }
};

/** A value of `to` that contains `a`. */
export const convert = <A, B>(from: Enclosing<A>, to: Enclosing<B>, a: A): B =>
  to.adopt?.(from, a) ?? to.fromBounds(...from.bounds(a));

/** A first precision for an absolute tolerance on values near 1: its own bits and 10 to lose, and at least 53. */
export const bitsFor = ({ numerator, denominator }: Fraction): number =>
  Math.max(bitLength(denominator) - bitLength(numerator) + 10, Interval.bits);
