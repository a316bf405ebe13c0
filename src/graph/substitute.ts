/** Formulas with other expressions for their variables. */
import { once } from "../common/once.js";
import { type Expression, expression, isPointwise, withOperands } from "./expression.js";
import { fold } from "./walk.js";

/** The operands, where a composition or a source stands for its formula. Without one it has no parts. */
export const unfolded = (e: Expression): readonly Expression[] =>
  e.op === "composition" || e.op === "source" ? [e.formula?.() ?? []].flat() : e.operands;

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
