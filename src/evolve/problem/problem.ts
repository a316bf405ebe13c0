/**
 * An evolution problem as a real system of the first order in time. All its parts are exact expressions of one graph.
 *
 * An `unknown` leaf is a derivative of the component with its name. Its `orders` count the graph's variables, which are
 * the axes and then the time, and it has no `point`.
 */
import type { Side } from "../../formula/box.js";
import type { Expression, Unknown } from "../../graph/expression.js";
import type { Graph } from "../../graph/graph.js";

/** Σ coefficient·leaf = value on one side. The side's own variable occurs in neither the coefficients nor the value. */
export interface BoundaryCondition {
  /** A leaf may have the order 1 in time. */
  readonly terms: ReadonlyMap<Unknown, Expression>;
  readonly value: Expression;
}

/** A variable of space. */
export interface Axis extends Side {
  readonly isPeriodic: boolean;
  /** Those at `lo` and those at `hi`. Whether they are the right number is not checked here. */
  readonly conditions: readonly [readonly BoundaryCondition[], readonly BoundaryCondition[]];
}

/** A real function c with c_t = rate + Σ coefficient·leaf, where the sum is over `mixed`. */
export interface Component {
  readonly name: string;
  /** Its leaves have the order 0 in time. */
  readonly rate: Expression;
  /** Terms such as u_xxt, which most equations lack. Each leaf has the order 1 in time, and a coefficient in space alone. */
  readonly mixed: ReadonlyMap<Unknown, Expression>;
  /** A formula in space. */
  readonly initial: Expression;
  /** The position of the component that is its derivative in time, where the user's equation has a higher order. */
  readonly next?: number;
}

/** One of the user's unknowns, or a derivative in time that has initial data, by the positions of its components. */
export interface Quantity {
  /** Such as `u` or `u_t`. */
  readonly name: string;
  /** The order in time. */
  readonly order: number;
  readonly re: number;
  /** A real quantity has none. */
  readonly im?: number;
}

export interface EvolutionProblem {
  readonly graph: Graph;
  /** One or two, in the order of the unknowns' arguments. */
  readonly axes: readonly Axis[];
  readonly time: string;
  readonly start: Expression;
  readonly components: readonly Component[];
  readonly quantities: readonly Quantity[];
  /** What may have been misread. */
  readonly warnings: readonly string[];
}

/** The position of a leaf's component. */
export const componentOf = ({ components }: Pick<EvolutionProblem, "components">, leaf: Unknown): number =>
  components.findIndex(({ name }) => name === leaf.name);

/** The components that the user's unknowns are made of, without their derivatives in time. */
export const shownIn = ({ quantities }: EvolutionProblem): number[] =>
  quantities.flatMap(({ order, re, im }) => (order > 0 ? [] : im === undefined ? [re] : [re, im]));

/** The coefficients and values of all boundary conditions. */
export const boundaryFormulas = ({ axes }: EvolutionProblem): Expression[] =>
  axes.flatMap(({ conditions }) => conditions.flat().flatMap(({ terms, value }) => [...terms.values(), value]));

/** Every formula of a problem, other than its box and its start. */
export const formulasOf = (problem: EvolutionProblem): Expression[] => [
  ...problem.components.flatMap(({ rate, mixed, initial }) => [rate, ...mixed.values(), initial]),
  ...boundaryFormulas(problem),
];
