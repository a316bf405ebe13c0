/** A sum of functions of disjoint sets of variables has the sum of their minima, at the product of their minimisers. */
import type { Expression } from "../../graph/expression.js";
import type { Graph } from "../../graph/graph.js";
import { Enclosure } from "../../number/enclosure.js";
import * as Q from "../../number/fraction.js";
import type { Fraction } from "../../number/fraction.js";
import { MOST_REGIONS, type Region } from "./locations.js";

export interface Summand {
  readonly f: Expression;
  /** The positions of its variables. */
  readonly variables: readonly number[];
}

/** Longer functions are left whole. */
const MOST_STEPS = 2000;

/** Summands that add up to f and share no variable. Uncertain constants keep f whole, as they may take up the tolerance. */
export const summandsOf = (graph: Graph, f: Expression): Summand[] => {
  const K = graph.algebra;
  const whole = [{ f, variables: graph.positionsIn(f) }];
  if (f.isUncertain || graph.scheduleOf(f).length > MOST_STEPS || whole[0].variables.length < 2) return whole;
  const terms: [Expression, boolean][] = [[f, false]];
  let summands: Summand[] = [];
  for (const [step, negated] of terms) {
    if (terms.length > 2 * MOST_STEPS) return whole;
    const { op, operands } = step;
    if (op === "add" || op === "sub") terms.push([operands[0], negated], [operands[1], negated !== (op === "sub")]);
    else if (op === "neg") terms.push([operands[0], !negated]);
    else {
      const term = { f: negated ? K.neg(step) : step, variables: graph.positionsIn(step) };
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

const hull = (regions: readonly Region[]): Region => {
  const outermost = (ends: Fraction[], way: number): Fraction =>
    ends.reduce((a, b) => (Q.compare(b, a) === way ? b : a));
  const side = (name: string): Enclosure =>
    new Enclosure(
      outermost(
        regions.map((r) => r[name].lo),
        -1,
      ),
      outermost(
        regions.map((r) => r[name].hi),
        1,
      ),
    );
  return Object.fromEntries(Object.keys(regions[0]).map((name) => [name, side(name)]));
};

/** Regions that cover the points whose coordinates in `names` lie in a region of b, and whose others lie in one of a. */
export const productOf = (a: readonly Region[], b: readonly Region[], names: readonly string[]): Region[] => {
  const factors = a.length * b.length > MOST_REGIONS ? [hull(b)] : b;
  return a.flatMap((r) => factors.map((s) => ({ ...r, ...Object.fromEntries(names.map((name) => [name, s[name]])) })));
};
