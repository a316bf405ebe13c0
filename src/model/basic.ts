/** Basic functions of one argument, and the bounds on their derivatives that remainders need. */
import { ifDefined } from "../common/error.js";
import type { GenericFunction } from "../number/algebra.js";
import { type Enclosing, checkDivisor } from "../number/enclosing.js";
import { Interval } from "../number/interval.js";
import { convert } from "../number/precision.js";
import { jetOf } from "../series/jet.js";

export interface Basic<A> {
  readonly value: (y: A) => A;
  /** f⁽ᵏ⁾(y)/k! for k up to `order` and every member y. It throws a `domain` error unless f is analytic at them all. */
  readonly jet: (y: A, order: number) => A[];
  /** f⁽ᵏ⁾/k! and f⁽ᵏ⁺¹⁾/(k + 1)! over a wide set. */
  readonly over: (y: A, k: number) => readonly [A, A];
}

/** Binary64 serves for sizes within 2^±900, and for sets wider than 2⁻⁴⁰ of their size. This only chooses a domain. */
const [MOST_EXPONENT, LEAST_WIDTH] = [900, -40];

/** Coefficients of a jet. Few of them are read, so each is brought into the domain on demand. */
export interface WideJet<A> {
  /** Roughly log₂ of each. */
  readonly sizes: readonly number[];
  readonly at: (position: number) => A;
}

export const fromList = <A>(K: Enclosing<A>, jet: readonly A[]): WideJet<A> => ({
  sizes: jet.map(K.log2Size),
  at: (position) => jet[position],
});

/** The coefficients of a jet between two orders. Over a wide set more bits gain nothing, so binary64 is tried first. */
export const wideJet = <A>(K: Enclosing<A>, f: GenericFunction): ((y: A, from: number, to: number) => WideJet<A>) => {
  const [slow, quick] = [jetOf(K, f), jetOf(Interval, f)];
  const fits = (size: number): boolean => size === -Infinity || Math.abs(size) < MOST_EXPONENT;
  return (y, from, to) => {
    const size = K.log2Size(y);
    if (K.hasWideExponents && fits(size) && K.log2Size(K.radius(y)) > size + LEAST_WIDTH) {
      const jet = ifDefined(() => quick(convert(K, Interval, y), to).slice(from));
      const found = jet && fromList(Interval, jet);
      if (found?.sizes.every(fits)) return { ...found, at: (position) => convert(Interval, K, found.at(position)) };
    }
    return fromList(K, slow(y, to).slice(from));
  };
};

const PIECES = 16;

/** Recurrences overestimate on a wide set. Where that may matter, it is covered by pieces. */
export const basicOf = <A>(K: Enclosing<A>, f: GenericFunction): Basic<A> => {
  const wide = wideJet(K, f);
  const pair = (y: A, k: number): A[] => [0, 1].map(wide(y, k, k + 1).at);
  /** Roughly log₂ of a coefficient at a point, which is widened so that binary64 serves. */
  const quick = (y: A, k: number): number =>
    ifDefined(() => wide(K.widen(y, K.scale2(y, -30)), k, k).sizes[0]) ?? -Infinity;
  const over = (y: A, k: number): readonly [A, A] => {
    const [d, e] = pair(y, k);
    if (!K.containsZero(e) || K.log2Size(K.radius(d)) < K.log2Size(d) - 2) return [d, e];
    const [lo, hi] = [K.lower(y), K.upper(y)];
    // A bound that an end nearly attains is already tight.
    const atEnds = [lo, hi].map((end) => quick(end, k));
    if (K.log2Size(d) < Math.max(...atEnds) + 1 / 16) return [d, e];
    const step = K.div(K.sub(hi, lo), K.constant(PIECES));
    const cut = (i: number): A => (i === 0 ? lo : i === PIECES ? hi : K.add(lo, K.mul(K.constant(i), step)));
    const pieces = Array.from({ length: PIECES }, (_, i) => pair(K.hull(cut(i), cut(i + 1)), k));
    const hull = (j: number): A => pieces.map((piece) => piece[j]).reduce(K.hull);
    return [hull(0), hull(1)];
  };
  return { value: (y) => f(K, y), jet: jetOf(K, f), over };
};

/** yᵖ for any one member p. Its coefficient C(p, k)·yᵖ⁻ᵏ keeps its sign on any set, which a recurrence would lose. */
export const powerOf = <A>(K: Enclosing<A>, p: A, value: (y: A) => A): Basic<A> => {
  const jet = (y: A, order: number): A[] => {
    const [coefficients, inverse] = [[value(y)], K.div(K.one, y)];
    for (let k = 1; k <= order; k++)
      coefficients.push(K.mul(K.mul(coefficients[k - 1], inverse), K.div(K.sub(p, K.constant(k - 1)), K.constant(k))));
    return coefficients;
  };
  // Each coefficient is monotone on a set without 0.
  const over = (y: A, k: number): readonly [A, A] => {
    checkDivisor(K, y);
    const [a, b] = [jet(K.lower(y), k + 1), jet(K.upper(y), k + 1)];
    return [K.hull(a[k], b[k]), K.hull(a[k + 1], b[k + 1])];
  };
  return { value, jet, over };
};

export const hasOneSign = <A>(K: Enclosing<A>, a: A): boolean =>
  K.isKnownAtMost(K.zero, a) || K.isKnownAtMost(a, K.zero);
