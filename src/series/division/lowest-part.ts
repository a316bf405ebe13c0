/** The terms of least degree in a series. Whether there are any cannot be decided, so the search has a budget. */
import type { Engine } from "../../cotensor/engine.js";
import { type MultiIndex, degreeOf } from "../../cotensor/monomial.js";
import { monomialsOf } from "../../cotensor/support.js";
import type { Term } from "../../cotensor/term.js";
import { sizeOf } from "../../number/zero.js";
import type { Coefficient } from "../../polynomial/coefficient.js";

/**
 * The search ends once a product would have taken this many multiplications to reach the degree: about 200 degrees in
 * one variable, 24 in two and 12 in three. It counts from the valuation that the support shows.
 */
const BUDGET = 20_000;
const LEAST_DEGREES = 4;

export interface LowestPart<A> {
  readonly degree: number;
  /** The coefficients that are not exactly zero. None if the search gave up after `degree`. */
  readonly terms: readonly Coefficient<A>[];
}

export const lowestPart = <A, N extends number>(
  engine: Engine<A, N>,
  b: Term<A, N>,
  isZeroAt: (index: MultiIndex) => boolean,
): LowestPart<A> => {
  const { support } = b;
  for (let degree = support.valuation, spent = 0; degree <= support.degree; degree++) {
    const indices = monomialsOf(support, degree);
    const terms = indices
      .map((index) => ({ index, value: engine.coefficient(b, index) }))
      .filter(({ index, value }) => !engine.domain.isKnownZero(value) && !isZeroAt(index));
    for (const index of indices) spent += index.reduce((count, n, k) => count * (n - support.low[k] + 1), 1);
    if (terms.length > 0 || (spent > BUDGET && degree >= support.valuation + LEAST_DEGREES)) return { degree, terms };
  }
  return { degree: Infinity, terms: [] };
};

/** The greatest size of one coefficient among the summands of a settled series: what its rounding is measured by. */
export const summandSize = <A, N extends number>(engine: Engine<A, N>, b: Term<A, N>, index: MultiIndex): number => {
  const summands = new Set([b]);
  let most = 0;
  for (const term of summands) {
    const { primitive } = term;
    if (primitive.kind === "knot" && primitive.body !== undefined) summands.add(primitive.body);
    else if (primitive.kind === "sum" || primitive.kind === "difference")
      for (const operand of term.operands) summands.add(operand);
    else if (degreeOf(index) <= term.support.degree)
      most = Math.max(most, sizeOf(engine.domain, engine.coefficient(term, index)));
  }
  return most;
};
