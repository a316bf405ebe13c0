/** Whether a function is defined on a box, by bisection of the parts on which its enclosure fails. */
import { type Subdivision, subdivide } from "../common/subdivision.js";
import { type Box, bisect, freeSides } from "./span.js";

/** A part of the box that has not passed the test. */
export interface Failure<C> {
  readonly box: Box;
  readonly depth: number;
  readonly cause: C;
}

export interface SingularitySearch<C> extends Pick<Subdivision<Failure<C>>, "budget" | "tick"> {
  /** Undefined if all is proved to be well on a part, and else why it may not be. `isLast` marks the smallest parts. */
  readonly test: (part: Box, depth: number, isLast: boolean) => C | undefined;
  /** A part that still fails when each side has been halved this often is taken for a singularity. */
  readonly halvings: number;
}

/**
 * Undefined only if parts that passed the test cover the box. Otherwise it is the smallest part that failed, and
 * `isLocated` tells a singularity from a budget that ran out. The search goes depth first, so it reaches a singularity in
 * about as many steps as there are halvings.
 */
export const findSingularity = <C>(
  whole: Box,
  { test, halvings, budget, tick }: SingularitySearch<C>,
): (Failure<C> & { readonly isLocated: boolean }) | undefined => {
  const free = freeSides(whole);
  const deepest = halvings * free.length;
  const failures = (box: Box, depth: number): Failure<C>[] => {
    const cause = test(box, depth, depth >= deepest);
    return cause === undefined ? [] : [{ box, depth, cause }];
  };
  const { pieces, done } = subdivide<Failure<C>>({
    start: failures(whole, 0),
    before: (a, b) => a.depth > b.depth,
    isDone: ({ depth }) => depth >= deepest,
    split: ({ box, depth }) => bisect(box, free[depth % free.length]).flatMap((half) => failures(half, depth + 1)),
    budget,
    tick,
  });
  return pieces.length === 0 ? undefined : { ...pieces[0], isLocated: done };
};
