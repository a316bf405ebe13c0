import type { Expression } from "../graph/expression.js";
import { FUNCTIONS } from "../number/functions/index.js";

/** The values of its first operand at which an operation is continuous but has no series, as √x is at 0. */
export const singularPoints = (e: Expression): number[] => {
  if (e.op === "pow") return e.operands[0].degree > 0 ? [0] : [];
  if (e.op !== "apply" || e.degree === 0) return [];
  const { edges, singular } = FUNCTIONS[e.name].domain;
  const ends = edges === null || edges.open ? [] : [edges.lo, edges.hi].filter(Number.isFinite);
  return singular?.kind === "point" ? [...ends, singular.at] : ends;
};
