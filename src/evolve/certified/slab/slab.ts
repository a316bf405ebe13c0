/**
 * Models of functions on one slab of space and time: a sum Σ Tₘ(τ)·(aₘₖ cos kθ + bₘₖ sin kθ), and a uniform remainder.
 * On a circle θ is the angle. On an interval cos θ is the position, so that cos kθ is Tₖ and there are no sines.
 *
 * The coefficients are whole multiples of one power of two, so sums and products are exact until they are `settled`.
 */
import { CotensorError } from "../../../common/error.js";
import type { Ball, BallDomain } from "../../../number/ball.js";
import { exponentOf, shift } from "../../../number/fraction/bigint.js";
import { twoTo } from "../../../number/fraction/binary64.js";
import { addUp, mulUp } from "../../../number/interval/rounding.js";
import { ofBall } from "../../../number/interval/value.js";
import { toFixed } from "../../../polynomial/chebyshev/fixed-point.js";
import { type Waves, convolve } from "./convolution.js";

/** The function is within `remainder` of 2^`unit` times the sum, for all θ and all τ in [−1, 1]. */
export interface Slab extends Waves {
  readonly unit: number;
  readonly remainder: number;
  /** For each degree in time, at least the sum of the sizes of its coefficients, unit included. */
  readonly rowSizes: readonly number[];
  /** At least the sum of those, which bounds the polynomial. */
  readonly size: number;
}

/** The most bits of a coefficient. With the limits on units and sizes, no number here leaves binary64's normal range. */
export const MOST_BITS = 480;
const LEAST_UNIT = -1000;
const LARGEST = 1e100;
/** Coefficients keep this many bits below the remainder. More would cost time, and fewer would add to it. */
const BITS_BELOW_REMAINDER = 20;

/** Covers the rounding of a sum of up to 2²⁶ positive terms, each of which has been rounded a few times. */
export const roundedUp = (sum: number): number => mulUp(sum, 1 + twoTo(-26));

/** ⌊log₂ x⌋, or the least unit for a tiny x. */
const exponent = (x: number): number => (x < twoTo(LEAST_UNIT) ? LEAST_UNIT : exponentOf(x));

export const mapRows = (
  { cos, sin }: Waves,
  rule: (row: readonly bigint[], m: number) => readonly bigint[],
): Waves => ({
  cos: cos.map(rule),
  sin: sin.map(rule),
});

const trimmed = (rows: Waves["cos"]): Waves["cos"] => {
  const short = rows.map((row) => row.slice(0, row.findLastIndex((c) => c !== 0n) + 1));
  return short.slice(0, short.findLastIndex((row) => row.length > 0) + 1);
};

/** The model with exactly these coefficients. */
export const slabOf = (waves: Waves, unit: number, remainder: number = 0): Slab => {
  const [cos, sin] = [trimmed(waves.cos), trimmed(waves.sin)];
  const sumOf = (row: readonly bigint[] = []): number => row.reduce((sum, c) => sum + Math.abs(Number(c)), 0);
  const rowSizes = Array.from({ length: Math.max(cos.length, sin.length) }, (_, m) =>
    mulUp(roundedUp(sumOf(cos[m]) + sumOf(sin[m])), twoTo(unit)),
  );
  const size = rowSizes.reduce(addUp, 0);
  if (!(size + remainder < LARGEST))
    throw new CotensorError("inexact", "a value is too large for the proof. Rescale the equation.");
  return { cos, sin, unit, remainder, rowSizes, size };
};

export const ZERO_SLAB = /* @__PURE__ */ slabOf({ cos: [], sin: [] }, 0);

/** The polynomial alone. */
export const polynomialOf = (f: Slab): Slab => ({ ...f, remainder: 0 });

export const widened = (f: Slab, error: number): Slab => ({ ...f, remainder: addUp(f.remainder, error) });

/** At least |f| everywhere. */
export const supOf = (f: Slab): number => addUp(f.size, f.remainder);

/** The model in multiples of 2^`coarse`, if that is the larger unit. Each coefficient moves by at most half of it. */
export const roundedTo = (waves: Waves, unit: number, remainder: number, coarse: number): Slab => {
  if (coarse <= unit) return slabOf(waves, unit, remainder);
  const [drop, half] = [BigInt(coarse - unit), 1n << BigInt(coarse - unit - 1)];
  const count = [...waves.cos, ...waves.sin].reduce((sum, row) => sum + row.length, 0);
  const rounded = mapRows(waves, (row) => row.map((c) => (c + half) >> drop));
  return slabOf(rounded, coarse, addUp(remainder, mulUp(count, twoTo(coarse - 1))));
};

const zip = <T>(a: readonly T[], b: readonly T[], rule: (x?: T, y?: T) => T): T[] =>
  (a.length < b.length ? b : a).map((_, k) => rule(a[k], b[k]));

/** The sum of the polynomials, exactly. */
export const exactSum = (f: Waves & { unit: number }, g: Waves & { unit: number }): Waves & { unit: number } => {
  const unit = Math.min(f.unit, g.unit);
  const rows = (a: Waves["cos"], b: Waves["cos"]): Waves["cos"] =>
    zip(a, b, (p = [], q = []) => zip(p, q, (x = 0n, y = 0n) => shift(x, f.unit - unit) + shift(y, g.unit - unit)));
  return { cos: rows(f.cos, g.cos), sin: rows(f.sin, g.sin), unit };
};

export const negated = (f: Slab): Slab => ({ ...f, ...mapRows(f, (row) => row.map((c) => -c)) });

export const isConstant = ({ cos, sin }: Slab): boolean => sin.length === 0 && cos.length === 1 && cos[0].length === 1;

/** Sums and products, which keep about `K.bits` bits of the largest coefficient. */
export class SlabRing {
  readonly zero = ZERO_SLAB;

  constructor(readonly K: BallDomain) {}

  /** The unit for a result of about this size. */
  unitFor(size: number, remainder: number = 0): number {
    return Math.max(exponent(size) - this.K.bits, exponent(remainder) - BITS_BELOW_REMAINDER, LEAST_UNIT);
  }

  /** The same function with no more bits than are kept. */
  settled(f: Slab): Slab {
    const unit = this.unitFor(f.size, f.remainder);
    return unit <= f.unit ? f : roundedTo(f, f.unit, f.remainder, unit);
  }

  /** Each member of the ball, as a constant function. `toFixed` moves a point by less than two units. */
  constant(value: Ball): Slab {
    const { K } = this;
    if (K.isKnownZero(value)) return ZERO_SLAB;
    const [size, radius] = [K.magnitude(value), K.radius(value)].map((x) => ofBall(x).hi);
    const unit = this.unitFor(Math.min(size, LARGEST));
    const whole = size < LARGEST ? toFixed(K, K.midpoint(value), unit) : 0n;
    return slabOf({ cos: [[whole]], sin: [] }, unit, size < LARGEST ? addUp(radius, twoTo(unit + 1)) : Infinity);
  }

  add(f: Slab, g: Slab): Slab {
    const [sum, remainder] = [exactSum(f, g), addUp(f.remainder, g.remainder)];
    return roundedTo(sum, sum.unit, remainder, this.unitFor(f.size + g.size, remainder));
  }

  sub(f: Slab, g: Slab): Slab {
    return this.add(f, negated(g));
  }

  /** (P + δ)(Q + ε) − PQ = δ·(Q + ε) + P·ε. Pairs of rows whose product is below a unit go to the remainder too. */
  mul(f: Slab, g: Slab): Slab {
    if (isConstant(f) && !isConstant(g)) return this.mul(g, f);
    let remainder = addUp(mulUp(f.remainder, supOf(g)), mulUp(f.size, g.remainder));
    const coarse = this.unitFor(f.size * g.size, remainder);
    if (isConstant(g)) {
      const scaled = mapRows(f, (row) => row.map((c) => c * g.cos[0][0]));
      return roundedTo(scaled, f.unit + g.unit, remainder, coarse);
    }
    const sizeOf = (i: number, j: number): number => mulUp(f.rowSizes[i], g.rowSizes[j]);
    const isKept = (i: number, j: number): boolean => sizeOf(i, j) > twoTo(coarse + 3);
    f.rowSizes.forEach((_, i) =>
      g.rowSizes.forEach((_, j) => (remainder = isKept(i, j) ? remainder : addUp(remainder, sizeOf(i, j)))),
    );
    const lengthOf = ({ size, unit }: Slab): number => Math.max(exponent(size) + 1 - unit, 0);
    return roundedTo(convolve(f, g, lengthOf(f) + lengthOf(g), isKept), f.unit + g.unit - 3, remainder, coarse);
  }

  scale(f: Slab, factor: Ball): Slab {
    return this.mul(f, this.constant(factor));
  }
}
