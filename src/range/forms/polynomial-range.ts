/** The range of Σ cᵢtⁱ over −1 ≤ t ≤ 1, for bounded coefficients. */
import { type Bounded, ExtremumSearch } from "../../box/extremum.js";
import { once } from "../../common/once.js";
import type { Enclosing } from "../../number/enclosing.js";
import { termsOf } from "../../polynomial/coefficient.js";
import { taylorShift } from "../../polynomial/monomial.js";

/** Contains a number at or above Σ |cᵢ|. */
export const sumOfSizes = <A>(K: Enclosing<A>, c: readonly A[]): A =>
  c.reduce((sum, x) => K.add(sum, K.magnitude(x)), K.zero);

/**
 * Exact but for rounding, up to degree 3. The cubic p with the midpoints as coefficients is within the sum of the radii,
 * and has its extremes at ±1 or where p′ = c₁ + 2c₂t + 3c₃t² vanishes. With q = −(c₂ ± √(c₂² − 3c₁c₃)), the sign that of
 * c₂, those points are q/3c₃ and c₁/q.
 */
export const cubicRange = <A>(K: Enclosing<A>, c: readonly A[]): A => {
  const [c0, c1 = K.zero, c2 = K.zero, c3 = K.zero] = c.map(K.midpoint);
  const spread = sumOfSizes(K, c.map(K.radius));
  const [even, odd, triple] = [K.add(c0, c2), K.add(c1, c3), K.mul(K.constant(3), c3)];
  let range = K.hull(K.sub(even, odd), K.add(even, odd));
  if (K.isKnownAtMost(sumOfSizes(K, [c2, c2, triple]), K.mignitude(c1))) return K.widen(range, spread);
  const discriminant = K.sub(K.mul(c2, c2), K.mul(triple, c1));
  if (K.isKnownLess(discriminant, K.zero)) return K.widen(range, spread);
  const root = K.sqrt(K.abs(discriminant));
  const q = K.isKnownLess(c2, K.zero) ? K.sub(root, c2) : K.neg(K.add(root, c2));
  const unit = K.hull(K.neg(K.one), K.one);
  const visit = (n: A, d: A): void => {
    if (K.isKnownLess(K.abs(d), K.abs(n))) return;
    const t = K.containsZero(d) ? unit : K.intersect(K.div(n, d), unit);
    if (t !== undefined) range = K.hull(range, K.add(c0, K.mul(t, K.add(c1, K.mul(t, K.add(c2, K.mul(t, c3)))))));
  };
  visit(q, triple);
  visit(c1, q);
  return K.widen(range, spread);
};

/** A part of [−1, 1], with the polynomial rewritten so that the part is [−1, 1] again. */
interface Part<A> {
  /** The value at t = 0. */
  readonly middle: A;
  /** The terms past the cubic add at most this. */
  readonly tail: A;
  readonly range: A;
  /** The searches for the least and the greatest value share them. */
  readonly halves: () => readonly Part<A>[];
}

/**
 * A strong box function for any degree: it contains the range, and exceeds it by at most `error` and rounding. A part's
 * enclosure exceeds its range by at most twice its tail, which each halving divides by about 16.
 */
export const polynomialRange = <A>(K: Enclosing<A>, c: readonly A[], error: A): A => {
  if (c.length <= 4) return cubicRange(K, c);
  const enough = K.upper(K.add(K.scale2(error, -1), K.scale2(sumOfSizes(K, c), -K.bits)));
  const partOf = (d: readonly A[]): Part<A> => {
    const tail = K.upper(sumOfSizes(K, d.slice(4)));
    const half = (centre: number): Part<A> =>
      partOf(taylorShift(K, termsOf(d), 0, K.constant(centre)).map(({ value }, i) => K.scale2(value, -i)));
    const halves = once(() => [half(-0.5), half(0.5)]);
    return { middle: d[0], tail, range: K.widen(cubicRange(K, d.slice(0, 4)), tail), halves };
  };
  const whole = partOf(c);
  const extremum = (sense: "min" | "max"): A => {
    const search = new ExtremumSearch(K, sense);
    const pieceOf = (part: Part<A>): Bounded<A> & { readonly part: Part<A> } => {
      search.attain(part.middle);
      search.estimate(search.outer(part.middle));
      return { part, bound: search.outer(part.range) };
    };
    return search.run({
      start: [pieceOf(whole)],
      isDone: (first) => K.isKnownAtMost(first.part.tail, enough) || search.isWithin(first, K.zero),
      split: (piece) => piece.part.halves().map((half) => search.inherit(piece, pieceOf(half))),
      budget: 4 * c.length * K.bits,
    }).bound as A;
  };
  return K.isKnownAtMost(whole.tail, enough) ? whole.range : K.hull(extremum("min"), extremum("max"));
};
