/** What the parts of a stored object must agree on, once each has the right shape. */
import { degreeOf } from "../cotensor/monomial.js";
import type { Stored } from "./format.js";
import { compareLiterals } from "./literals.js";

export interface Inconsistency {
  readonly path: readonly (string | number)[];
  readonly why: string;
}

const at = (why: string, ...path: (string | number)[]): Inconsistency => ({ path, why });

export const findInconsistency = (stored: Stored): Inconsistency | undefined => {
  const { variables, basis, center, nodes, order, box, functions } = stored;
  const perVariable = `expected one entry for each of the ${variables.length} variables.`;
  if (variables.length === 0 || variables.includes("") || new Set(variables).size < variables.length)
    return at("expected at least one name, and no empty or repeated one.", "variables");
  if (center !== undefined && center.length !== variables.length) return at(perVariable, "center");
  if (box !== undefined && box.length !== variables.length) return at(perVariable, "box");
  if (basis === "chebyshev" && (box?.some(([a, b]) => compareLiterals(a, b) === 0) ?? true))
    return at("the chebyshev basis needs a box whose ends differ.", "box");
  if (basis === "newton" && variables.length > 1) return at("the newton basis has one variable.", "variables");
  if (basis === "newton" && nodes === undefined) return at("the newton basis needs its nodes.", "nodes");
  for (const [name, { terms, bound }] of Object.entries(functions)) {
    if (bound !== undefined && box === undefined) return at("a bound needs the box on which it holds.", "box");
    if (bound !== undefined && compareLiterals(bound, "0") < 0)
      return at("a bound is never negative.", "functions", name, "bound");
    const seen = new Set<string>();
    for (const [k, { index }] of terms.entries()) {
      const wrong = (why: string): Inconsistency => at(why, "functions", name, "terms", k, "index");
      if (index.length !== variables.length) return wrong(perVariable);
      if (seen.size === seen.add(index.join()).size) return wrong("an earlier term has the same index.");
      if (degreeOf(index) > (order ?? Infinity)) return wrong(`its degree is above the order, ${order}.`);
      if (basis === "newton" && index[0] > (nodes?.length ?? 0)) return wrong(`this term needs ${index[0]} nodes.`);
    }
  }
  return undefined;
};
