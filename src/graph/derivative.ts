/**
 * Derivatives as formulas, which any algebra can evaluate. The rules are those of `partials.ts`.
 *
 * The result equals the derivative wherever both the expression is smooth and the result is defined. At a kink or a
 * jump it divides by zero. Numbers are folded and zero terms are dropped, so an unknown that drops out is absent from the result.
 */
import { recordOf } from "../number/functions/index.js";
import { pastJump } from "../number/functions/facts.js";
import { type Expression, ONE, ZERO, exactValue, expression, isZero, number, withOperands } from "./expression.js";
import type { Graph } from "./graph.js";
import { slopeRule } from "./partials.js";
import { apply, combined, negated, power } from "./simplify.js";
import { fold, nodesOf } from "./walk.js";
import { notFormula } from "./evaluate.js";

/** The operation of e on other operands, in the operations of an algebra, without zero terms and unit factors. */
export const folded = (graph: Graph, e: Expression, operands: Expression[]): Expression => {
  const [a, b] = operands;
  switch (e.op) {
    case "add":
      return combined(e.op, a, b);
    case "sub":
      return a === b ? ZERO : combined(e.op, a, b);
    case "mul":
      return isZero(a) || isZero(b) ? ZERO : combined(e.op, a, b);
    case "div":
      return isZero(a) && !isZero(b) ? ZERO : combined(e.op, a, b);
    case "neg":
      return negated(a);
    case "conj":
      return exactValue(a) ? a : withOperands(e, operands);
    case "pow":
      return power(a, b);
    case "powInteger":
      return e.n === 0 ? ONE : e.n === 1 ? a : exactValue(a) ? power(a, number(e.n)) : withOperands(e, operands);
    case "reciprocal":
      return combined("div", ONE, a);
    case "jump":
      return ZERO;
    case "coefficient": {
      const [{ derivative, domain }, y] = [recordOf(e.name), apply(e.name, a)];
      if (e.n !== 1) return withOperands(e, operands);
      if (domain.singular?.kind === "jumps") return combined("div", ZERO, pastJump(graph.algebra, domain.singular, a));
      // On either side of a kink the function is a multiple of its argument.
      return derivative.kind === "taylor" ? derivative.slope(graph.algebra, a, graph.share(y)) : combined("div", y, a);
    }
    default:
      return withOperands(e, operands);
  }
};

/**
 * The derivative of `root`, as a member of `graph`, when each leaf has the derivative that `slopeOf` gives.
 * It is asked about members of the graph, and undefined stands for zero.
 */
export const derivativeWith = (
  graph: Graph,
  root: Expression,
  slopeOf: (leaf: Expression) => Expression | undefined,
): Expression => {
  const rule = slopeRule(graph);
  const slope = fold<Expression | undefined>(graph.share(root), new Map(), (e, slopes) => {
    // Conjugation commutes with the derivative along a real variable.
    if (e.op === "conj") return slopes[0] && graph.share(withOperands(e, [slopes[0]]));
    if (slopes.length > 0) return rule(e, slopes);
    const given = slopeOf(e);
    return given && graph.share(given);
  });
  return fold<Expression>(slope ?? ZERO, new Map(), (e, operands) => graph.share(folded(graph, e, operands)));
};

/** The derivative by one leaf, such as an unknown, with all other leaves held constant. */
export const partialDerivative = (graph: Graph, root: Expression, leaf: Expression): Expression => {
  const member = graph.share(leaf);
  // An unknown may be complex, and its conjugate has no derivative by it.
  const conjugate = nodesOf([root]).find(({ op }) => op === "conj");
  if (conjugate !== undefined) throw notFormula(conjugate);
  return derivativeWith(graph, root, (e) => (e === member ? ONE : undefined));
};

/**
 * The derivative by a variable, on which the unknowns depend too: that of u·u_x by x is u_x² + u·u_xx.
 * The orders of an unknown count the variables of `graph`. One that is taken at a point follows the chain rule.
 */
export const totalDerivative = (graph: Graph, root: Expression, variable: string): Expression =>
  derivativeWith(graph, root, (e) => {
    if (e.op === "variable") return e.name === variable ? ONE : undefined;
    if (e.op !== "unknown") return undefined;
    const sum = graph.names.reduce((terms, name, k) => {
      const argument = e.point?.[k];
      const inner = argument ? totalDerivative(graph, argument, variable) : name === variable ? ONE : ZERO;
      if (isZero(inner)) return terms;
      return combined(
        "add",
        terms,
        combined("mul", inner, expression({ ...e, orders: e.orders.with(k, e.orders[k] + 1) })),
      );
    }, ZERO);
    return isZero(sum) ? undefined : sum;
  });
