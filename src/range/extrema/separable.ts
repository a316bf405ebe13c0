/** A sum of functions of disjoint sets of variables has the sum of their minima, at the product of their minimisers. */
import type { Expression } from "../../graph/expression.js";
import type { Graph } from "../../graph/graph.js";

export interface Summand {
  readonly f: Expression;
  /** The positions of its variables. */
  readonly variables: readonly number[];
}

/** Longer functions are left whole. */
const MOST_NODES = 2000;

/** Summands that add up to f and share no variable. Uncertain constants keep f whole, as they may take up the tolerance. */
export const summandsOf = (graph: Graph, f: Expression): Summand[] => {
  const K = graph.algebra;
  const whole = [{ f, variables: graph.positionsIn(f) }];
  if (f.isUncertain || graph.scheduleOf(f).length > MOST_NODES || whole[0].variables.length < 2) return whole;
  const terms: [Expression, boolean][] = [[f, false]];
  let summands: Summand[] = [];
  for (const [e, negated] of terms) {
    if (terms.length > 2 * MOST_NODES) return whole;
    const { op, operands } = e;
    if (op === "add" || op === "sub") terms.push([operands[0], negated], [operands[1], negated !== (op === "sub")]);
    else if (op === "neg") terms.push([operands[0], !negated]);
    else {
      const term = { f: negated ? K.neg(e) : e, variables: graph.positionsIn(e) };
      const meets = ({ variables }: Summand): boolean => variables.some((i) => term.variables.includes(i));
      const joined = summands
        .filter(meets)
        .reduce((a, b) => ({ f: K.add(a.f, b.f), variables: [...new Set([...a.variables, ...b.variables])] }), term);
      summands = [...summands.filter((other) => !meets(other)), joined];
    }
  }
  const [first, ...others] = summands.filter(({ variables }) => variables.length > 0);
  if (others.length === 0) return whole;
  const constants = summands.filter(({ variables }) => variables.length === 0);
  return [{ ...first, f: constants.reduce((sum, c) => K.add(sum, c.f), first.f) }, ...others];
};
