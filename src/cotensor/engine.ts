import type { Tick } from "../common/budget.js";
import type { Domain } from "../number/domain.js";
import type { MultiIndex } from "./monomial.js";
import { type Support, forEachMonomialOf } from "./support.js";
import type { Term } from "./term.js";
import type { Tree } from "./tree.js";

/** Holds the tick of the call that is forcing, if it has one. An engine calls it only where a stop leaves all in order. */
export interface Clock {
  tick?: Tick;
}

/** A way to force terms. All engines give the same series, and keep what they compute in the terms. */
export interface Engine<A, N extends number> {
  readonly domain: Domain<A>;
  readonly dimension: N;
  /** The support that its constants share. */
  readonly constants: Support;
  readonly clock: Clock;
  /** Roughly what one coefficient of one term costs it, in the steps of `sparseTerms`. */
  readonly stepsPerCoefficient: number;
  /** One coefficient. Nothing is computed outside the staircase below what it needs. */
  coefficient(term: Term<A, N>, index: MultiIndex): A;
  /** Computes every coefficient up to a total degree, and returns a quick way to read them. */
  through(term: Term<A, N>, order: number): (index: MultiIndex) => A;
  tree(term: Term<A, N>): Tree<A, N>;
}

/** `through` for a settled term, by forcing each coefficient in the graded order. */
export const oneByOne = <A, N extends number>(
  engine: Engine<A, N>,
  term: Term<A, N>,
  order: number,
): ((index: MultiIndex) => A) => {
  for (let degree = term.forcedBelow; degree <= Math.min(order, term.support.degree); degree++) {
    forEachMonomialOf(term.support, degree, (index) => engine.coefficient(term, index.slice()));
    term.forcedBelow = degree + 1;
  }
  return (index) => engine.coefficient(term, index);
};
