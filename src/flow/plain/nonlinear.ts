/**
 * The operations of a field that a Taylor series may fail to follow: functions, quotients and high powers.
 * The recurrence of a plain flow gives the series of their operands beside those of the state.
 */
import { evaluateConstant } from "../../graph/evaluate.js";
import type { Expression } from "../../graph/expression.js";
import { nodesOf } from "../../graph/walk.js";
import { recordOf } from "../../number/functions/index.js";
import type { FunctionRecord } from "../../number/functions/record.js";
import { offsetFrom } from "../../number/functions/facts.js";
import { Real } from "../../number/real.js";
import type { Dynamics } from "../dynamics.js";

export interface Nonlinear {
  readonly node: Expression;
  readonly record?: FunctionRecord;
  /** The output of the recurrence that is the argument, the divisor, the base, or the y of atan2. */
  readonly argument: number;
  /** The output that is the other operand, up to a factor if it is a numerator. −1 for none, or a constant exponent. */
  readonly other: number;
  /** The constant exponent of a power, and −1 for a quotient. */
  readonly exponent?: number;
  /** Whether it is analytic on either side of the argument 0, or of each whole one, and may change its formula there. */
  readonly switches: boolean;
}

/** A higher power can be flat at the start of a step, and large within it, without a term that shows this. */
const HIGHEST_PLAIN_POWER = 8;

const isNonlinear = (e: Expression): boolean =>
  e.degree > 0 &&
  (e.op === "div"
    ? e.operands[1].degree > 0
    : e.op === "powInteger"
      ? e.n < 0 || e.n > HIGHEST_PLAIN_POWER
      : e.op === "apply" || e.op === "pow" || e.op === "atan2");

/** Only the zeros of a numerator are of interest, and the series of what is left is there anyway. */
const withoutFactors = (numerator: Expression): Expression => {
  for (let e = numerator; ;) {
    const varying = e.operands.filter(({ degree }) => degree > 0);
    if ((e.op !== "neg" && e.op !== "mul") || varying.length !== 1) return e;
    e = varying[0];
  }
};

/** The operations, and the operands that follow the state among the outputs. */
export const nonlinearIn = (dynamics: Dynamics): { operations: Nonlinear[]; operands: Expression[] } => {
  const outputs = new Map<Expression, number>();
  const outputOf = (e: Expression | undefined): number => {
    if (e === undefined) return -1;
    if (!outputs.has(e)) outputs.set(e, dynamics.dimension + outputs.size);
    return outputs.get(e) as number;
  };
  const operationOf = (node: Expression): Nonlinear => {
    const [a, b] = node.op === "div" ? node.operands.toReversed() : node.operands;
    const record = node.op === "apply" ? recordOf(node.name) : undefined;
    const fixed = node.op === "pow" && b.degree === 0 ? evaluateConstant(Real, b) : undefined;
    return {
      node,
      record,
      argument: outputOf(a),
      other: outputOf(node.op === "div" ? withoutFactors(b) : fixed === undefined ? b : undefined),
      exponent: node.op === "div" ? -1 : node.op === "powInteger" ? node.n : fixed,
      switches: node.op === "atan2" || record?.derivative.kind === "kink" || record?.derivative.kind === "step",
    };
  };
  const operations = nodesOf(dynamics.rates).filter(isNonlinear).map(operationOf);
  return { operations, operands: [...outputs.keys()] };
};

/** The share of the distance to a singularity that an argument may move. */
const SHARE = 0.6;

/** About the distance from x to where a function is not analytic. A kink does not count, as steps end there. */
const distanceToSingularity = ({ domain: { edges, singular }, derivative }: FunctionRecord, x: number): number => {
  const toEdge = edges === null ? Infinity : Math.min(x - edges.lo, edges.hi - x);
  if (singular === null || derivative.kind === "kink") return toEdge;
  return Math.min(toEdge, Math.abs(offsetFrom(singular)(Real, x)));
};

/**
 * A quick test that the slope of an operation stays near its first size, while the argument moves by r from x and the
 * other operand by s from y. Away from its singularities, a function changes on a scale of 1 at the least, and `scales`
 * is how many of those a step may span. Roots, logarithms and kinks have no scale of their own.
 */
export const isSteady = (operation: Nonlinear, x: number, r: number, y: number, s: number, scales: number): boolean => {
  const { node, record, exponent } = operation;
  if (record !== undefined) {
    if (operation.switches) return true;
    const isScaleFree = record.form !== null && record.form.kind !== "exponential";
    return (isScaleFree || r <= scales) && r <= SHARE * distanceToSingularity(record, x);
  }
  if (node.op === "atan2") return r + s <= SHARE * Math.hypot(x, y);
  const share = r === 0 ? 0 : r / Math.abs(x);
  if (exponent !== undefined) return share <= SHARE && share * Math.abs(exponent) <= scales;
  return share <= SHARE && share * Math.abs(y) + (s === 0 ? 0 : s * (1 + Math.abs(Math.log(x)))) <= scales;
};

/** Whether a monotone function equals one of its limits from lo to hi, as far as binary64 can tell. */
export const isSaturated = ({ record }: Nonlinear, lo: number, hi: number): boolean => {
  if (record === undefined || typeof record.range.shape !== "string") return false;
  const isLimit = (side: number, x: number): boolean =>
    Number.isFinite(record.range.limits[side]) && record.value.real(x) === record.range.limits[side];
  return hi < 0 ? isLimit(0, hi) : lo > 0 && isLimit(1, lo);
};
