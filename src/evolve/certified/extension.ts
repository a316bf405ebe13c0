/**
 * A problem on an interval as a periodic one, by odd and even extension.
 *
 * Let the reflection about each end take the rates and the data to themselves, with a change of sign for the components
 * that are odd there. It then takes a periodic solution to another, and so by uniqueness to itself. Thus the even
 * derivatives of an odd component vanish at that end, and the odd ones of an even component, which gives the conditions.
 */
import { type Expression, number } from "../../graph/expression.js";
import { combined, minus, negated } from "../../graph/simplify.js";
import { unknownsIn } from "../../graph/walk.js";
import { type BoundaryCondition, type EvolutionProblem, componentOf } from "../problem/problem.js";
import { isProvedZero, replaced } from "./identity.js";

/** Whether each component is odd at a side, if the conditions there ask for just what a symmetry gives. */
const paritiesOf = (problem: EvolutionProblem, conditions: readonly BoundaryCondition[]): boolean[] | undefined => {
  const leaves = conditions.flatMap(({ terms }) => [...terms.keys()]);
  if (leaves.length > conditions.length || !conditions.every(({ value }) => isProvedZero(value))) return undefined;
  const isOdd = problem.components.map((_, i) =>
    leaves.some((leaf) => componentOf(problem, leaf) === i && leaf.orders[0] === 0),
  );
  problem.components.forEach(({ next }, i) => next !== undefined && (isOdd[next] ||= isOdd[i]));
  return leaves.every((leaf) => isOdd[componentOf(problem, leaf)] === (leaf.orders[0] % 2 === 0)) ? isOdd : undefined;
};

const isSymmetric = (problem: EvolutionProblem, end: Expression, isOdd: readonly boolean[]): boolean => {
  const { graph, components } = problem;
  const [x] = graph.variables;
  const turned = unknownsIn(components.map(({ rate }) => rate))
    .filter((leaf) => isOdd[componentOf(problem, leaf)] === (leaf.orders[0] % 2 === 0))
    .map((leaf) => [graph.share(leaf), negated(leaf)] as const);
  const reflected = (e: Expression): Expression =>
    replaced(graph, e, [[x, minus(combined("add", end, end), x)], ...turned]);
  return components.every(({ rate, initial }, i) =>
    [rate, initial].every((e) => isProvedZero(combined(isOdd[i] ? "add" : "sub", graph.share(e), reflected(e)))),
  );
};

/** The periodic problem whose solution is that of this one on its interval, if the zero test shows that there is one. */
export const periodicExtension = (problem: EvolutionProblem): EvolutionProblem | undefined => {
  const [axis, other] = problem.axes;
  if (axis.isPeriodic || other !== undefined) return undefined;
  const [low, high] = axis.conditions.map((conditions) => paritiesOf(problem, conditions));
  if (!low || !high || !isSymmetric(problem, axis.lo, low) || !isSymmetric(problem, axis.hi, high)) return undefined;
  const copies = low.every((isOdd, i) => isOdd === high[i]) ? 2 : 4;
  const hi = problem.graph.share(combined("add", axis.lo, combined("mul", number(copies), minus(axis.hi, axis.lo))));
  return { ...problem, axes: [{ ...axis, hi, isPeriodic: true, conditions: [[], []] }] };
};
