/** The boxes of a search for a minimum. The outermost ends are the true ends, and all others are points inside. */
import { ExtremumSearch } from "../../box/extremum.js";
import { functionOf } from "../../graph/evaluate.js";
import type { Expression } from "../../graph/expression.js";
import type { Enclosing } from "../../number/enclosing.js";
import { type End, type Span, spanAt } from "../box-values.js";
import type { Axis } from "../problem.js";

export type Box<A> = readonly Span<A>[];

/** What a search proves: the minimum lies from `lower` to `upper`, and every point that attains it is in `boxes`. */
export interface Minimum<A> {
  readonly lower: A;
  readonly upper: A;
  readonly boxes: readonly Box<A>[];
  /** How many boxes were split. */
  readonly splits: number;
}

/** From a search that has met a value, and pieces that hold every minimiser and all have a bound. */
export const minimumOf = <A>(
  search: ExtremumSearch<A>,
  pieces: readonly { readonly box: Box<A>; readonly bound?: A }[],
  splits: number,
): Minimum<A> => ({
  lower: search.boundOf(pieces) as A,
  upper: search.attained as A,
  boxes: search.prune(pieces).map(({ box }) => box),
  splits,
});

export const wholeBox = <A>(K: Enclosing<A>, axes: readonly Axis[]): Box<A> => {
  const end = (exact: Expression): End<A> => ({ value: functionOf(exact)(K), exact });
  return axes.map(({ lo, hi }) => (lo === hi ? spanAt(end(lo)) : { lo: end(lo), hi: end(hi) }));
};

/** A point strictly inside, if the precision has one. */
export const middleOf = <A>(K: Enclosing<A>, { lo, hi }: Span<A>): End<A> | undefined => {
  if (lo === hi) return undefined;
  const value = K.midpoint(K.add(K.scale2(lo.value, -1), K.scale2(hi.value, -1)));
  return K.isKnownLess(lo.value, value) && K.isKnownLess(value, hi.value) ? { value } : undefined;
};

/** A point of the box. */
export const centreOf = <A>(K: Enclosing<A>, box: Box<A>): Box<A> =>
  box.map((span) => spanAt(middleOf(K, span) ?? span.lo));

/** The two halves along coordinate i, which must have a middle. */
export const bisect = <A>(K: Enclosing<A>, box: Box<A>, i: number): Box<A>[] => {
  const [{ lo, hi }, middle] = [box[i], middleOf(K, box[i]) as End<A>];
  return [box.with(i, { lo, hi: middle }), box.with(i, { lo: middle, hi })];
};

/** Roughly log₂ of the width. */
export const widthOf = <A>(K: Enclosing<A>, { lo, hi }: Span<A>): number =>
  lo === hi ? -Infinity : K.log2Size(K.sub(K.scale2(hi.value, -1), K.scale2(lo.value, -1))) + 1;

/** The coordinate of the highest score among those that can be split, or −1. A score of −∞ rules one out. */
export const bestAxis = <A>(K: Enclosing<A>, box: Box<A>, score: (i: number) => number): number => {
  let [best, most] = [-1, -Infinity];
  box.forEach((span, i) => {
    const value = score(i);
    if (value > most && middleOf(K, span) !== undefined) [best, most] = [i, value];
  });
  return best;
};
