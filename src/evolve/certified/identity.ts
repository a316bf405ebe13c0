/** Identities between the expressions of a problem, which hold for all values of their leaves. */
import { unless } from "../../common/error.js";
import { memoized } from "../../common/once.js";
import { evaluator } from "../../graph/evaluate.js";
import { exactDomain, rationalOf } from "../../graph/exact/exact.js";
import { type Expression, withOperands } from "../../graph/expression.js";
import type { Graph } from "../../graph/graph.js";
import { fold } from "../../graph/walk.js";
import type { Fraction } from "../../number/fraction.js";

/** The rational number that e is wherever it is defined, if the zero test finds one. Each leaf is an atom. */
export const provedValue = (e: Expression): Fraction | undefined =>
  unless(["domain", "limit", "inexact"], () => {
    const K = exactDomain();
    const atom = memoized((_: Expression | string) => K.constant("[0, 1]"));
    return rationalOf(evaluator(K, { variable: atom, unknown: atom, uncertain: atom })(e));
  });

export const isProvedZero = (e: Expression): boolean => provedValue(e)?.numerator === 0n;

/** e with other expressions for some members of the graph. */
export const replaced = (
  graph: Graph,
  e: Expression,
  values: Iterable<readonly [Expression, Expression]>,
): Expression => graph.share(fold<Expression>(graph.share(e), new Map(values), withOperands));
