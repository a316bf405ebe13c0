import type { Expression } from "../graph/expression.js";
import { recordOf } from "../number/functions/index.js";

/** The values of its first operand at which an operation is continuous but has no series, as √x is at 0. */
export const singularPoints = (e: Expression): number[] => {
  if (e.op === "pow") return e.operands[0].degree > 0 ? [0] : [];
  if (e.op !== "apply" || e.degree === 0) return [];
  const { edges, singular } = recordOf(e.name).domain;
  const ends = edges === null || edges.open ? [] : [edges.lo, edges.hi].filter(Number.isFinite);
  return singular?.kind === "point" ? [...ends, singular.at] : ends;
};

/** Where an operation that varies jumps, as `floor` does at the whole values of its operand. */
export const jumpsOf = (e: Expression): "zero" | "integers" | undefined => {
  const singular = e.op === "apply" && e.degree > 0 ? recordOf(e.name).domain.singular : null;
  return singular?.kind === "jumps" ? singular.at : undefined;
};
