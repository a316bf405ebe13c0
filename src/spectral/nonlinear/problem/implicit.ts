/**
 * Equations G = 0 that are not linear in the highest derivatives. Their derivative by x is linear in the next ones, and
 * with G = 0 at one point it implies G = 0 everywhere. Solving for those next derivatives divides by ∂G/∂y⁽ʳ⁾, so that
 * is invertible wherever a proof holds. There every solution of G = 0 has one more derivative, and the two problems
 * agree.
 */
import { linearForm } from "../../../formula/equations/linear.js";
import type { Equation, System } from "../../../formula/equations/system.js";
import { totalDerivative } from "../../../graph/derivative.js";
import { type Expression, ZERO, expression } from "../../../graph/expression.js";
import { Graph } from "../../../graph/graph.js";
import { minus } from "../../../graph/simplify.js";
import { withLeaves } from "../../../graph/substitute.js";
import { variablesIn } from "../../../graph/walk.js";
import type { WrittenProblem } from "../../written.js";
import { pointsIn } from "./conditions.js";
import { mayJump } from "./problem.js";

/**
 * The same problem, one order higher if that makes it explicit. A model or a jump has no derivative, so it is left as
 * it is.
 */
export const explicitForm = ({ system, side, known }: WrittenProblem, orders: readonly number[]): System => {
  const { equations, unknowns, variables } = system;
  const residuals = equations.map(({ left, right }) => minus(left, right));
  const isExplicit = (G: Expression): boolean =>
    linearForm(G, (u) => u.orders[0] === orders[unknowns.indexOf(u.name)]) !== undefined;
  if (residuals.every(isExplicit) || residuals.some(mayJump) || variablesIn(residuals).some((name) => known.has(name)))
    return system;
  const [graph, [at = side.lo]] = [new Graph(variables), pointsIn(system)];
  const point = variables.map((_, k) => (k === 0 ? at : undefined));
  const atPoint = (leaf: Expression): Expression | undefined =>
    leaf.op === "unknown"
      ? expression({ ...leaf, point })
      : leaf.op === "variable" && leaf.name === side.name
        ? at
        : undefined;
  const equalToZero = (change: (G: Expression) => Expression): Equation[] =>
    residuals.map((G, k) => ({ left: change(G), right: ZERO, at: equations[k].at }));
  return {
    ...system,
    equations: equalToZero((G) => totalDerivative(graph, G, side.name)),
    conditions: [...system.conditions, ...equalToZero((G) => withLeaves(G, atPoint))],
  };
};
