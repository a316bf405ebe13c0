import { CotensorError } from "../common/error.js";
import type { Algebra } from "./algebra.js";
import type { Domain } from "./domain.js";
import type { Fraction } from "./fraction.js";

/**
 * A domain whose values are closed sets of reals: `Interval` and `Ball(bits)`. Certifying code is written once against
 * this interface.
 *
 * The inclusion contract: if x ∈ a and y ∈ b, then the exact x ∘ y ∈ a ∘ b, for every operation and function. If some
 * member of an argument may lie outside the function's domain, the call throws a `domain` error. A result may be
 * unbounded after an overflow, which `isFinite` tells; it is never NaN.
 *
 * A *point* is a value with exactly one member. Bounds are carried as points, so that they keep the domain's range of
 * exponents. Members that return a point or a fraction throw a `limit` error on an unbounded argument.
 */
export interface Enclosing<A> extends Domain<A> {
  readonly bits: number;
  readonly size: (a: A) => number;

  /** A value that contains a, b and everything between. */
  readonly hull: (a: A, b: A) => A;
  /** A value that contains every common member, or undefined when there is none. */
  readonly intersect: (a: A, b: A) => A | undefined;
  /** A value that contains x + e for every x ∈ a and |e| ≤ the magnitude of `error`. */
  readonly widen: (a: A, error: A) => A;
  /** A value that contains 2ⁿx for every x ∈ a. */
  readonly scale2: (a: A, n: number) => A;

  /** A point at or below every member. */
  readonly lower: (a: A) => A;
  /** A point at or above every member. */
  readonly upper: (a: A) => A;
  /** A point that is a member, near the middle. */
  readonly midpoint: (a: A) => A;
  /** A point at least as large as the distance from `midpoint(a)` to any member. */
  readonly radius: (a: A) => A;
  /** A point at or above |x| for every member x. */
  readonly magnitude: (a: A) => A;
  /** A point from 0 up, at or below |x| for every member x. */
  readonly mignitude: (a: A) => A;

  /** True only if every member of `inner` is one of `outer`. */
  readonly contains: (outer: A, inner: A) => boolean;
  /** False only if 0 is no member. */
  readonly containsZero: (a: A) => boolean;
  /** True only if x < y for all x ∈ a and y ∈ b. It decides the order of two points. */
  readonly isKnownLess: (a: A, b: A) => boolean;
  /** True only if x ≤ y for all x ∈ a and y ∈ b. It decides the order of two points. */
  readonly isKnownAtMost: (a: A, b: A) => boolean;

  /** Exact fractions between which every member lies. For a point, both are its member. */
  readonly bounds: (a: A) => readonly [Fraction, Fraction];
  /** A value that contains everything from lo to hi. With `bounds`, it carries a value to another domain. */
  readonly fromBounds: (lo: Fraction, hi: Fraction) => A;
  /** @internal A value that contains one of another domain, where there is a better way to it than by `bounds`. */
  readonly adopt?: <B>(from: Enclosing<B>, b: B) => A | undefined;
  /** Roughly the midpoint, to steer algorithms and draw pictures. No bound rests on it. */
  readonly toNumber: (a: A) => number;
  /** Roughly log₂ of the magnitude, also past the range of binary64; −∞ for zero. No bound rests on it. */
  readonly log2Size: (a: A) => number;
}

export const isEnclosing = <A>(K: Algebra<A>): K is Enclosing<A> => "hull" in K;

/** `b`, unless it may be zero. */
export const checkDivisor = <A>(
  K: Pick<Enclosing<A>, "containsZero" | "isFinite" | "isKnownZero" | "show">,
  b: A,
): A => {
  if (!K.containsZero(b)) return b;
  if (!K.isFinite(b)) throw new CotensorError("domain", "division by a value that has overflowed, and so may be zero.");
  throw new CotensorError("domain", `division by ${K.isKnownZero(b) ? "zero" : `${K.show(b)}, which may be zero`}.`);
};

/** `n`, unless it is no safe integer. */
export const checkWhole = (n: number): number => {
  if (Number.isSafeInteger(n)) return n;
  throw new CotensorError("usage", `the exponent must be a whole number below 2^53 in size, not ${String(n)}.`);
};

/** Roughly log₂ of the largest magnitude. No bound rests on it. */
export const log2Largest = <A>(K: Enclosing<A>, values: readonly A[]): number =>
  values.reduce((most, a) => Math.max(most, K.isFinite(a) ? K.log2Size(a) : Infinity), -Infinity);

/** The tighter enclosure that two enclosures of one thing give. */
export const meet = <A>(K: Enclosing<A>, a: A, b: A): A => K.intersect(a, b) ?? a;

/** The larger of two magnitudes, as a point. */
export const larger = <A>(K: Enclosing<A>, a: A, b: A): A => {
  const [x, y] = [K.magnitude(a), K.magnitude(b)];
  return K.isKnownLess(x, y) ? y : x;
};
