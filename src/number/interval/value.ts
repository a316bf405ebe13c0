/** An interval is the set of reals from lo to hi. Invariant: lo ≤ hi, lo < ∞ and hi > −∞, and neither is −0. */
import { type Ball, bounds, isWhole, scale2, top } from "../ball/value.js";
import { lower, upper } from "../ball/order.js";
import { fromNumber, toNumber } from "../fraction/binary64.js";
import { printRounded, showBounds } from "../fraction/decimal.js";

export class Interval {
  declare readonly lo: number;
  declare readonly hi: number;

  /** @internal For callers that know the invariant to hold, but for the sign of zero. */
  constructor(lo: number, hi: number) {
    this.lo = lo + 0;
    this.hi = hi + 0;
  }

  /** Decimals rounded outward, with the digits that mean something. */
  toString(): string {
    const { lo, hi } = this;
    if (lo > -Infinity && hi < Infinity) return showBounds(fromNumber(lo), fromNumber(hi), 53);
    const end = (x: number, rounding: "down" | "up"): string =>
      Number.isFinite(x) ? printRounded(fromNumber(x), 6, rounding) : String(x);
    return `[${end(lo, "down")}, ${end(hi, "up")}]`;
  }
}

export const ZERO = new Interval(0, 0);
export const ONE = new Interval(1, 1);
export const WHOLE = new Interval(-Infinity, Infinity);

/** A point far outside binary64 rounds like any other on its side, so a nearer one stands in for it. */
const roundPoint = (x: Ball, rounding: "down" | "up"): number => {
  const size = top(x);
  const near = size > 1100 ? scale2(x, 1100 - size) : size < -1100 && size > -Infinity ? scale2(x, -1100 - size) : x;
  return toNumber(bounds(near)[0], rounding);
};

/** The least interval that contains a ball. */
export const ofBall = (a: Ball): Interval =>
  isWhole(a) ? WHOLE : new Interval(roundPoint(lower(a), "down"), roundPoint(upper(a), "up"));
