/**
 * A problem on an interval as a periodic one, by odd and even extension.
 *
 * Let the reflection about each end take the rates and the data to themselves, with a change of sign for the components
 * that are odd there. It then takes each solution of Galerkin's equations to itself, and so their limit too. Thus the even
 * derivatives of an odd component vanish at that end, and the odd ones of an even component, which gives the conditions.
 *
 * Conversely, a solution on the interval extends to a periodic one only if the conditions give each such derivative below
 * the highest in the rates. With fewer it need not be unique.
 */
import { evaluateConstant } from "../../graph/evaluate.js";
import { isProvedZero } from "../../graph/exact/proved.js";
import { type Expression, number } from "../../graph/expression.js";
import { combined, minus, negated } from "../../graph/simplify.js";
import { replaced } from "../../graph/substitute.js";
import { unknownsIn } from "../../graph/walk.js";
import { Interval } from "../../number/interval.js";
import { type BoundaryCondition, type EvolutionProblem, componentOf } from "../problem/problem.js";

const isNonzeroConstant = (e: Expression): boolean =>
  e.degree === 0 && !Interval.containsZero(evaluateConstant(Interval, e));

/** Whether each component is odd at a side, if the conditions there ask for just what a symmetry gives. */
const paritiesOf = (problem: EvolutionProblem, conditions: readonly BoundaryCondition[]): boolean[] | undefined => {
  const leaves = conditions.flatMap(({ terms }) => [...terms.keys()]);
  const isPlain = ({ terms, value }: BoundaryCondition): boolean =>
    terms.size === 1 && [...terms.values()].every(isNonzeroConstant) && isProvedZero(value);
  if (!conditions.every(isPlain)) return undefined;
  const isOdd = problem.components.map((_, i) =>
    leaves.some((leaf) => componentOf(problem, leaf) === i && leaf.orders[0] === 0),
  );
  problem.components.forEach(({ next }, i) => next !== undefined && (isOdd[next] ||= isOdd[i]));
  const vanishes = (i: number, order: number): boolean => isOdd[i] === (order % 2 === 0);
  const isGiven = (i: number, order: number): boolean =>
    leaves.some((leaf) => componentOf(problem, leaf) === i && leaf.orders[0] === order) ||
    problem.components.some(({ next }, j) => next === i && isGiven(j, order));
  const areEnough = unknownsIn(problem.components.map(({ rate }) => rate)).every((leaf) => {
    const i = componentOf(problem, leaf);
    return Array.from({ length: leaf.orders[0] }, (_, order) => !vanishes(i, order) || isGiven(i, order)).every(
      Boolean,
    );
  });
  return areEnough && leaves.every((leaf) => vanishes(componentOf(problem, leaf), leaf.orders[0])) ? isOdd : undefined;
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
