import type { Domain } from "../number/domain.js";
import type { MultiIndex } from "./monomial.js";
import { monomialsOf } from "./support.js";
import type { Term } from "./term.js";
import type { Tree } from "./tree.js";

/** A way to force terms. All engines give the same series, and keep what they compute in the terms. */
export interface Engine<A, N extends number> {
  readonly domain: Domain<A>;
  readonly dimension: N;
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
    for (const index of monomialsOf(term.support, degree)) engine.coefficient(term, index);
    term.forcedBelow = degree + 1;
  }
  return (index) => engine.coefficient(term, index);
};
