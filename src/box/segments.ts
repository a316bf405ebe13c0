/**
 * Boxes whose ends are values of a domain of enclosures, which are cheaper to halve than fractions and may be irrational.
 * In a subdivision the outermost ends are the true ends, and all others are points inside.
 */
import type { Side } from "../formula/box.js";
import { evaluateConstant } from "../graph/evaluate.js";
import { type Expression, exactValue } from "../graph/expression.js";
import type { Enclosing } from "../number/enclosing.js";
import { Fraction } from "../number/fraction.js";
import { type Box, type Span, pointSpan } from "./span.js";

/** One real number: an enclosure, and the number itself unless the enclosure is a point. */
export interface End<A> {
  readonly value: A;
  readonly exact?: Fraction | Expression;
}

/** All reals between two ends, which are one object for a single number. */
export interface Segment<A> {
  readonly lo: End<A>;
  readonly hi: End<A>;
}

export const segmentAt = <A>(end: End<A>): Segment<A> => ({ lo: end, hi: end });

/** All members of a finite enclosure. `segmentAt` would say that it stands for one number. */
export const segmentOver = <A>(K: Enclosing<A>, range: A): Segment<A> => ({
  lo: { value: K.lower(range) },
  hi: { value: K.upper(range) },
});

export const hullOf = <A>(K: Enclosing<A>, { lo, hi }: Segment<A>): A =>
  lo === hi ? lo.value : K.hull(lo.value, hi.value);

export type EnclosedBox<A> = readonly Segment<A>[];

/** A side whose ends are one expression becomes a single number. */
export const enclosedBox = <A>(K: Enclosing<A>, sides: readonly Side[]): EnclosedBox<A> => {
  const end = (exact: Expression): End<A> => ({ value: evaluateConstant(K, exact), exact });
  return sides.map(({ lo, hi }) => (lo === hi ? segmentAt(end(lo)) : { lo: end(lo), hi: end(hi) }));
};

/** Exact bounds on an end, which are a point if it is rational. */
const spanAround = <A>(K: Enclosing<A>, { value, exact }: End<A>): Span => {
  const known = exact instanceof Fraction ? exact : exact && exactValue(exact);
  return known ? pointSpan(known) : K.bounds(value);
};

/** A span round each end of a side. */
export const endsOf = <A>(K: Enclosing<A>, { lo, hi }: Side): Span[] =>
  [lo, hi].map((exact) => spanAround(K, { value: evaluateConstant(K, exact), exact }));

export const coveringBox = <A>(K: Enclosing<A>, box: EnclosedBox<A>): Box =>
  box.map(({ lo, hi }) => [spanAround(K, lo)[0], spanAround(K, hi)[1]]);

/** A point strictly inside, if the precision has one. */
const middleOf = <A>(K: Enclosing<A>, { lo, hi }: Segment<A>): End<A> | undefined => {
  if (lo === hi) return undefined;
  const value = K.midpoint(K.add(K.scale2(lo.value, -1), K.scale2(hi.value, -1)));
  return K.isKnownLess(lo.value, value) && K.isKnownLess(value, hi.value) ? { value } : undefined;
};

/** A point of the box. */
export const centreOf = <A>(K: Enclosing<A>, box: EnclosedBox<A>): EnclosedBox<A> =>
  box.map((side) => segmentAt(middleOf(K, side) ?? side.lo));

/** The two halves along coordinate i, which must have a middle. */
export const bisectEnclosed = <A>(K: Enclosing<A>, box: EnclosedBox<A>, i: number): EnclosedBox<A>[] => {
  const [{ lo, hi }, middle] = [box[i], middleOf(K, box[i]) as End<A>];
  return [box.with(i, { lo, hi: middle }), box.with(i, { lo: middle, hi })];
};

/** Roughly log₂ of the width. */
export const widthOf = <A>(K: Enclosing<A>, { lo, hi }: Segment<A>): number =>
  lo === hi ? -Infinity : K.log2Size(K.sub(K.scale2(hi.value, -1), K.scale2(lo.value, -1))) + 1;

/** The coordinate of the highest score among those that can be split, or −1. A score of −∞ rules one out. */
export const bestAxis = <A>(K: Enclosing<A>, box: EnclosedBox<A>, score: (i: number) => number): number => {
  let [best, most] = [-1, -Infinity];
  box.forEach((side, i) => {
    const value = score(i);
    if (value > most && middleOf(K, side) !== undefined) [best, most] = [i, value];
  });
  return best;
};
