/** Formulas with other expressions for their variables. */
import { once } from "../common/once.js";
import { type Expression, expression, isPointwise, number, withOperands } from "./expression.js";
import type { Graph } from "./graph.js";
import { combined, negated, power } from "./simplify.js";
import { fold } from "./walk.js";

/** The operands, where a composition or a source stands for its formula. Without one it has no parts. */
export const unfolded = (e: Expression): readonly Expression[] =>
  e.op === "composition" || e.op === "source" ? [e.formula?.() ?? []].flat() : e.operands;

/** `root` with other expressions for some of its leaves. A `done` that is kept lets several results share their parts. */
export const withLeaves = (
  root: Expression,
  replace: (leaf: Expression) => Expression | undefined,
  done: Map<Expression, Expression> = new Map(),
): Expression =>
  fold(root, done, (e, operands) => (operands.length > 0 ? withOperands(e, operands) : (replace(e) ?? e)));

/** `root` with `values` for the variables in `names`, if all its operations act point by point. */
export const substituted = (
  root: Expression,
  names: readonly string[],
  values: readonly Expression[],
): Expression | undefined => {
  const rule = (e: Expression, operands: (Expression | undefined)[]): Expression | undefined => {
    if (!operands.every((a) => a !== undefined)) return undefined;
    if (e.op === "composition" || e.op === "source") return operands[0];
    if (e.op === "variable") return values[names.indexOf(e.name)];
    if (e.op === "lift") return expression({ op: "mul" }, [operands[0], values[names.indexOf(e.variable)]]);
    return isPointwise(e) ? withOperands(e, operands) : undefined;
  };
  return fold(root, new Map(), rule, unfolded);
};

/** `outer`, a series in `names`, with `inner` for these. With a `variable`, each other name stands for itself. */
export const composition = (
  outer: Expression,
  names: readonly string[],
  inner: readonly Expression[],
  variable?: string,
): Expression => {
  const formula = once(() => substituted(outer, names, inner));
  return expression({ op: "composition", outer, names, variable, formula }, inner);
};

/** The operation of e on other operands, with exact arithmetic on numbers. No operand is dropped, so no pole is hidden. */
const rebuilt = (e: Expression, operands: readonly Expression[]): Expression => {
  const [a, b] = operands;
  if (operands.every((operand, k) => operand === e.operands[k])) return e;
  if (e.op === "add" || e.op === "sub" || e.op === "mul" || e.op === "div") return combined(e.op, a, b);
  if (e.op === "pow" || e.op === "powInteger") return power(a, e.op === "powInteger" ? number(e.n) : b);
  return e.op === "neg" ? negated(a) : withOperands(e, operands);
};

/** A member of `graph` with `values` for some variables, all at once. Its unknowns are then taken at those values too. */
export const evaluatedAt = (graph: Graph, root: Expression, values: ReadonlyMap<string, Expression>): Expression => {
  const partsOf = (e: Expression): readonly Expression[] =>
    e.op === "unknown" ? graph.variables.map((x, k) => e.point?.[k] ?? x) : e.operands;
  const rule = (e: Expression, parts: Expression[]): Expression => {
    if (e.op !== "unknown") return e.op === "variable" ? (values.get(e.name) ?? e) : rebuilt(e, parts);
    const point = parts.map((c, k) => (c === graph.variables[k] ? undefined : c));
    return expression({ ...e, point: point.some((c) => c !== undefined) ? point : undefined });
  };
  return fold<Expression>(root, new Map(), (e, parts) => graph.share(rule(e, parts)), partsOf);
};

/** e with other expressions for some members of the graph. */
export const replaced = (
  graph: Graph,
  e: Expression,
  values: Iterable<readonly [Expression, Expression]>,
): Expression => graph.share(fold<Expression>(graph.share(e), new Map(values), withOperands));
