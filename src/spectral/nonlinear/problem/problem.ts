/**
 * A boundary value problem as a system of the first order, ℓᵢ(x)·zᵢ′ = Fᵢ(x, z), under conditions g(z(p₁), …, z(pₘ)) = 0.
 * The state z holds each unknown with its lower derivatives, and each constant that is solved for, whose F is 0.
 * The factor ℓᵢ is 1, unless the equation has a pole at an end: see `singular.ts`.
 */
import type { Span } from "../../../box/span.js";
import type { Expression } from "../../../graph/expression.js";
import type { Graph } from "../../../graph/graph.js";
import { nodesOf } from "../../../graph/walk.js";
import { recordOf } from "../../../number/functions/index.js";
import type { WrittenProblem } from "../../written.js";

/** An end of the domain: 0 is the left one, and 1 the right one. */
export type EndIndex = 0 | 1;

/** A point at which a condition reads the state. */
export interface ConditionPoint {
  readonly value: Expression;
  /** It holds the point, and is that point if it is rational. */
  readonly span: Span;
}

/** A function that is solved for. Its states are consecutive. */
export interface SoughtFunction {
  readonly name: string;
  readonly order: number;
  readonly firstState: number;
  /** It is this function of x times its first state. */
  readonly factor: Expression;
  /** The function and its derivatives up to the order, in the variables of the problem. */
  readonly derivatives: readonly Expression[];
}

/** A condition zᵢ(end) = value that was left out, since it follows from Fᵢ = 0 at that end. The proof checks this. */
export interface ImpliedValue {
  readonly state: number;
  readonly end: EndIndex;
  readonly value: Expression;
}

export interface FirstOrderField {
  /** Its variables are x, the known models, and from `offset` on the states. */
  readonly graph: Graph;
  readonly offset: number;
  readonly domain: Span;
  readonly field: readonly Expression[];
  /** For each state, the ends whose distances from x are the factors of ℓᵢ. */
  readonly poles: readonly (readonly EndIndex[])[];
  readonly functions: readonly SoughtFunction[];
  /** What each state is called in a message. */
  readonly labels: readonly string[];
}

export interface PointConditions {
  /** Its variables are those of the field, once for each point. */
  readonly graph: Graph;
  readonly points: readonly ConditionPoint[];
  /** Each must vanish. With `regularity` there are as many as states. */
  readonly given: readonly Expression[];
  /** Fᵢ at each end where ℓᵢ vanishes. It is 0 there for every bounded solution. */
  readonly regularity: readonly Expression[];
  readonly implied: readonly ImpliedValue[];
}

export interface FirstOrderProblem extends FirstOrderField {
  readonly conditions: PointConditions;
  /** The state of each constant that is solved for. */
  readonly constants: ReadonlyMap<string, number>;
  readonly known: WrittenProblem["known"];
  /** The functions of the result: those that are solved for, and then any that are formulas in them. */
  readonly outputs: readonly Pick<SoughtFunction, "name" | "derivatives">[];
}

/** False only if an expression is continuous wherever it is defined. */
export const mayJump = (root: Expression): boolean =>
  nodesOf([root]).some(
    (e) =>
      e.degree > 0 && (e.op === "atan2" || (e.op === "apply" && recordOf(e.name).domain.singular?.kind === "jumps")),
  );
