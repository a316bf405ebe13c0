/** What the special functions on balls share: hypergeometric sums in fixed point, and a rising precision. */
import { abs } from "../../fraction/bigint.js";
import { twoTo } from "../../fraction/binary64.js";
import type { Fraction } from "../../fraction.js";
import { Ball, approximate, endsAt, isPoint, isWhole, point } from "../value.js";

/** The terms t₀ = 1 and tₖ = tₖ₋₁·z·a(k)/b(k), for whole a and b ≠ 0. A `number` must be a safe integer. */
export interface Terms {
  readonly a: (k: number) => number | bigint;
  readonly b: (k: number) => number | bigint;
  /** From this index on, what follows a term is at most twice that term in size. */
  readonly least: number;
  /** Where an asymptotic series is given up. */
  readonly most?: number;
  /** Factors of the terms, at most 1 in size, to within one unit 2^−bits. The bits are at least those of the sum. */
  readonly weights?: { readonly bits: bigint; readonly at: (k: number) => bigint };
}

/**
 * The sum for every member of z, in units of 2⁻ʷ, or undefined if no term up to `most` is below a unit.
 *
 * Let ρₖ bound |z·a(k)/b(k)|, let G = Π max(ρₖ, 1), and let A ≥ 1 bound |a/b|. Any run of ratios has a product of at most G.
 * (1) A step truncates twice, which costs 2, and takes an end of z, which costs δ·A·|tₖ₋₁| for z of width δ units.
 *     Later steps multiply that, so no term is off by more than e = k·G·(1 + A·(1 + δ)).
 * (2) A weight adds G + 1 to the error of a term, which makes it at most 3e.
 * (3) The last term is at most 1 + e, so the rest is at most 4e.
 * G and A are computed in binary64, with a relative error that a last factor 2 covers.
 */
export const hypergeometric = (z: Ball, w: number, terms: Terms): Ball | undefined => {
  const { a, b, least, most = Infinity, weights } = terms;
  // A short z keeps the products short.
  const e = isPoint(z) ? Math.min(Math.max(z.exponent, -w), 0) : -w;
  const [lo, hi] = endsAt(z, e);
  const [size, places] = [approximate(point(abs(lo) > abs(hi) ? abs(lo) : abs(hi), e)), BigInt(-e)];
  let term = 1n << BigInt(w);
  let sum = weights === undefined ? term : (term * weights.at(0)) >> weights.bits;
  let [k, A, G, exponent] = [0, 1, 1, 0];
  while (k < least || term > 1n || term < -1n) {
    if (++k > most) return undefined;
    const above = a(k);
    const below = b(k);
    term = ((above === 1 ? term : term * BigInt(above)) * lo) >> places;
    if (below !== 1) term /= BigInt(below);
    sum += weights === undefined ? term : (term * weights.at(k)) >> weights.bits;
    const ratio = Math.abs(Number(above) / Number(below));
    if (ratio > A) A = ratio;
    if (ratio * size > 1) G *= ratio * size;
    for (; G > 2 ** 64; exponent += 32) G *= twoTo(-32);
  }
  const error = BigInt(Math.ceil(2 * (3 * k + 7) * k * G * (1 + A))) * (1n + hi - lo);
  return new Ball(sum, error << BigInt(exponent), -w);
};

/** ₀F₁(; ν + 1; z) = Σ zᵏ/(k!·(ν + 1)ₖ), for ν no negative whole number. Once k(k + ν) ≥ 2|z|, each term halves. */
export const confluent = ({ numerator: n, denominator: d }: Fraction, z: Ball, w: number): Ball => {
  const [m, q] = [Number(n), Number(d)];
  const size = 2 * Math.abs(approximate(z));
  let root = Math.floor(Math.sqrt(size));
  while (root * root < size) root++;
  const least = Math.max(-m / q, 0) + root + 2;
  const terms: Terms =
    q <= 1024
      ? { a: () => q, b: (k) => k * (k * q + m), least }
      : { a: () => d, b: (k) => BigInt(k) * (BigInt(k) * d + n), least };
  return hypergeometric(z, w, terms) as Ball;
};

/** A function is first tried with this many more bits, and may come back with this many fewer. */
const [EXTRA, SLACK] = [16, 14];

/**
 * f(x) at a point, to about p bits of its own size. Near a zero of f that takes more working bits, and at most about as
 * many more as x has. Every try is an enclosure.
 */
export const accurately = (x: Ball, p: number, f: (x: Ball, w: number) => Ball): Ball => {
  for (let w = p + EXTRA; ;) {
    const y = f(x, w);
    const good = y.length - y.noise;
    // More bits do not cure an overflow or an underflow.
    const isFinal = isPoint(y) || isWhole(y) || Math.abs(y.exponent) > 2 ** 48;
    if (isFinal || good >= p - SLACK || w > 4 * (p + x.length) + 2000) return y;
    w += good > 8 ? p - good + EXTRA : w;
  }
};
