/**
 * A ball is the set (m ± r)·2ᵉ, with whole m and r ≥ 0. Midpoint and radius share one exponent, so every operation is
 * exact integer arithmetic followed by one outward rounding, `round`.
 *
 * A *narrow* ball is rounded as a midpoint and a radius. A *wide* one is rounded as two ends, and keeps the bits that
 * its smaller end needs. Either way a ball without negative members stays so, and likewise without positive ones.
 */
import { CotensorError, overflowError } from "../../common/error.js";
import { DEFAULT_LIMITS } from "../../common/limits.js";
import { abs, roughLength, shift, trailingZeros } from "../fraction/bigint.js";
import { decompose, fromDyadic, twoTo } from "../fraction/binary64.js";
import type { Fraction } from "../fraction.js";

const leading = (n: bigint, size: number, length: number): number =>
  size < Infinity ? size * twoTo(-length) : Math.abs(Number(shift(n, 64 - length))) * twoTo(-64);

/** A value of `Ball(bits)`: all reals within `radius`·2^`exponent` of `mantissa`·2^`exponent`. */
export class Ball {
  declare readonly mantissa: bigint;
  declare readonly radius: bigint;
  /** Infinite for the whole line. */
  declare readonly exponent: number;
  /** @internal `roughLength` of the mantissa. */
  declare readonly length: number;
  /** @internal `roughLength` of the radius. */
  declare readonly noise: number;

  /** @internal |mantissa|/2^length, to 52 bits. */
  declare readonly lead: number;
  /** @internal radius/2^noise, to 52 bits. */
  declare readonly blur: number;

  /** @internal */
  constructor(m: bigint, r: bigint, e: number) {
    const x = Math.abs(Number(m));
    const y = r === 0n ? 0 : Number(r);
    this.mantissa = m;
    this.radius = r;
    this.exponent = e;
    this.length = roughLength(m, x);
    this.noise = roughLength(r, y);
    this.lead = leading(m, x, this.length);
    this.blur = leading(r, y, this.noise);
  }

  /** Exact, and of any size. The domain's `show` gives decimals. */
  toString(): string {
    return this.exponent === Infinity
      ? "[-Infinity, Infinity]"
      : `(${this.mantissa} ± ${this.radius})·2^${this.exponent}`;
  }
}

export const ZERO = new Ball(0n, 0n, 0);
export const ONE = new Ball(1n, 0n, 0);
export const WHOLE = new Ball(0n, 1n, Infinity);

/** Sizes run from 2^−RANGE to 2^RANGE, so that sums of exponents are exact in binary64. */
export const RANGE = twoTo(50);
/** The ends of a wide ball may differ by this many bits before the smaller is lost. It covers all of binary64. */
export const SPAN = 2200;

export const isWhole = (a: Ball): boolean => a.exponent === Infinity;
export const isZero = (a: Ball): boolean => a.length === 0 && a.noise === 0;
export const isPoint = (a: Ball): boolean => a.noise === 0;
export const isWide = (a: Ball): boolean => a.noise !== 0 && a.noise > a.length - 24;

/** Every member is below 2^top in size, and some member is at least 2^(top − 3). */
export const top = (a: Ball): number => (isZero(a) ? -Infinity : a.exponent + Math.max(a.length, a.noise) + 1);

export const point = (m: bigint, e: number): Ball => (m === 0n ? ZERO : new Ball(m, 0n, e));

/** The point with the shortest mantissa. */
export const shortPoint = (m: bigint, e: number): Ball => {
  const zeros = m === 0n ? 0 : trailingZeros(m);
  return point(shift(m, -zeros), e + zeros);
};

/** Exactly [lo, hi]·2ᵉ. */
export const between = (lo: bigint, hi: bigint, e: number): Ball => {
  if (lo === hi) return point(lo, e);
  const sum = lo + hi;
  return (sum & 1n) === 0n ? new Ball(sum >> 1n, (hi - lo) >> 1n, e) : new Ball(sum, hi - lo, e - 1);
};

/** The ends of `a` in units of 2ᵉ, rounded outward. */
export const endsAt = (a: Ball, e: number): [bigint, bigint] =>
  isZero(a) ? [0n, 0n] : [shift(a.mantissa - a.radius, a.exponent - e), -shift(-a.mantissa - a.radius, a.exponent - e)];

/** `a` with its ends moved outward to multiples of 2ᵉ. */
export const coarsen = (a: Ball, e: number): Ball => (a.exponent >= e ? a : between(...endsAt(a, e), e));

const inRange = (a: Ball): Ball =>
  Math.abs(a.exponent) < RANGE ? a : isZero(a) ? ZERO : a.exponent > 0 ? WHOLE : coarsen(a, -RANGE);

/** A ball that contains (m ± r)·2ᵉ, with about p ≥ 32 bits. A point that fits stays a point. */
export const round = (m: bigint, r: bigint, e: number, p: number): Ball => {
  const exact = new Ball(m, r, e);
  const { length, noise } = exact;
  if (length === 0 && noise === 0) return ZERO;
  const longest = Math.max(length, noise);
  if (longest <= p) return inRange(exact);
  if (isWide(exact)) {
    const shorter = roughLength(abs(m) - r) || longest;
    return inRange(coarsen(exact, e + Math.max(shorter, longest - SPAN) - p));
  }
  // The shift moves m by less than one new unit, and lowers r by less than one.
  const dropped = length - p;
  const k = BigInt(dropped);
  const kept = m >> k;
  const error = noise !== 0 ? (r >> k) + 2n : kept << k === m ? 0n : 1n;
  return inRange(new Ball(kept, error, e + dropped));
};

export const rounded = (a: Ball, p: number): Ball => (isWhole(a) ? a : round(a.mantissa, a.radius, a.exponent, p));

export const neg = (a: Ball): Ball => new Ball(-a.mantissa, a.radius, a.exponent);

export const scale2 = (a: Ball, n: number): Ball =>
  isWhole(a) ? a : inRange(new Ball(a.mantissa, a.radius, a.exponent + n));

export const ofNumber = (x: number): Ball => {
  const [m, e] = decompose(x);
  return e === 0 ? point(BigInt(m), 0) : shortPoint(BigInt(m), e);
};

/** Roughly the midpoint times 2ⁿ. */
export const approximate = (a: Ball, n: number = 0): number => {
  const e = Math.max(-2000, Math.min(2000, a.exponent + a.length + n));
  return (a.mantissa < 0n ? -a.lead : a.lead) * twoTo(e >> 1) * twoTo(e - (e >> 1));
};

export const unbounded = (): CotensorError =>
  overflowError("limit", "a value has overflowed, and has no finite bound. Rescale the problem or narrow its box.");

/** Refuses a bound near 2^`size` that would be too long as a fraction. */
export const checkWritable = (size: number): void => {
  const decimal = (bits: number): string => `1e${Math.floor(bits * Math.log10(2))}`;
  if (size > DEFAULT_LIMITS.exactBits)
    throw new CotensorError(
      "limit",
      `a value is ${size < Infinity ? `about ${decimal(size)}` : "beyond counting"}, and bounds are written only up to ` +
        `${decimal(DEFAULT_LIMITS.exactBits)}. Narrow the box, or work with the logarithm.`,
    );
};

/** Exact ends. Those too small to write as fractions are moved outward. */
export const bounds = (a: Ball): readonly [Fraction, Fraction] => {
  if (isWhole(a)) throw unbounded();
  checkWritable(top(a));
  const { mantissa: m, radius: r, exponent: e } = coarsen(a, -DEFAULT_LIMITS.exactBits);
  const lo = fromDyadic(m - r, e);
  return [lo, r === 0n ? lo : fromDyadic(m + r, e)];
};
