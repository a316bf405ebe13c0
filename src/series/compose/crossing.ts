/**
 * Terms that read a series in another number of variables.
 *
 * Settling works in one dimension, and so cannot follow such a read. A cycle that leaves the dimension and comes back
 * would pass unseen, and a factor on it be read before it is defined. So the reader names, as its own operands, the
 * terms of its dimension that the other series leads back to.
 */
import { define } from "../../cotensor/settle.js";
import type { Knot, Term } from "../../cotensor/term.js";

export interface Crossing<A, N extends number> extends Knot<A, N> {
  /** A term that the knot reads and that is not among its operands. */
  readonly across?: Term<A, N>;
}

/** A definition may unfold for ever. */
const MOST_KNOTS = 1000;

/**
 * The unsettled terms in `dimension` that a term of another depends on. It reads no coefficient. Settled terms on the
 * way are followed too, since what one of them reads across need not be settled.
 */
export const leadsBackTo = <A, N extends number>(root: Term<A, N>, dimension: number): Term<A, N>[] => {
  const found: Term<A, N>[] = [];
  const seen = new Set([root]);
  let knots = 0;
  for (const term of seen) {
    if (term.dimension === dimension) {
      if (!term.settled) found.push(term);
      continue;
    }
    for (const operand of term.operands) seen.add(operand);
    if (term.primitive.kind !== "knot") continue;
    const knot: Crossing<A, N> = term.primitive;
    if (knot.across !== undefined) seen.add(knot.across);
    if (knot.series !== undefined && (knot.body !== undefined || knots++ < MOST_KNOTS)) seen.add(define(knot));
  }
  return found;
};
