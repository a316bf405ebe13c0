/** The Taylor series of a formula, also where a part of it has none. */
import { CotensorError, attempt, hasCode, ifDefined } from "../common/error.js";
import { settle } from "../cotensor/settle.js";
import { degrees } from "../cotensor/support.js";
import { Term, tail } from "../cotensor/term.js";
import { type Bindings, evaluator, perform } from "../graph/evaluate.js";
import { type Expression, variable, withOperands } from "../graph/expression.js";
import { printExpression } from "../graph/print.js";
import { substituted } from "../graph/substitute.js";
import { fold, nodesOf } from "../graph/walk.js";
import { Series, type Space } from "../series/series.js";
import type { Variables } from "../series/variables.js";
import { Essential } from "../singular/germ.js";
import { OtherExpansion, laurentAt } from "../singular/laurent.js";
import { dividedOut, quotientEvaluator } from "./quotients.js";

/** A longer formula in several variables is not searched for an inner function. */
const MOST_NODES = 200;

/** The first u, and the g in one variable, for which e = g(u). */
const throughOne = (e: Expression): readonly [u: Expression, g: Expression] | undefined => {
  const t = variable("t");
  for (const u of nodesOf([e]).filter((u) => u !== e && u.degree > 0)) {
    const g = fold<Expression | undefined>(e, new Map([[u, t]]), (part, operands) =>
      part.op !== "variable" && operands.every((a) => a !== undefined) ? withOperands(part, operands) : undefined,
    );
    if (g !== undefined) return [u, g];
  }
  return undefined;
};

/**
 * The series of a formula as it is written. If a part turns out to have a pole, it is put over one denominator. If that
 * fails too, each singular part that is a function of one inner series is expanded from both sides, and composed with it.
 * `text` is the formula, for the advice in a message.
 */
export const taylorSeriesOf = <A, V extends Variables>(
  S: Space<A, V>,
  bindings: Bindings<Series<A, V>>,
  root: Expression,
  text?: string,
): Series<A, V> => {
  type F = Series<A, V>;
  const written = evaluator(S.algebra, bindings)(root);
  if (written.term.support.degree !== Infinity) return written;
  const settled = (f: F): F => (settle(S.engine, f.term), f);
  const [plain, overOne] = [evaluator(S.algebra, bindings), quotientEvaluator(S, bindings)];

  const explained = <T>(work: () => T, before?: CotensorError): T => {
    const found = attempt(work);
    if (found._tag === "Right") return found.right;
    const { left: error } = found;
    if (!(error instanceof OtherExpansion))
      throw error instanceof Essential || !hasCode(error, "domain") ? error : (before ?? error);
    const cause =
      before?.message.replace(/ Expand at another point\.$/, "") ??
      `there is no Taylor series, since ${error.message}.`;
    if (text === undefined || S.names.length > 1) throw before ?? new CotensorError("domain", cause);
    const at = `${S.names[0]}=${printExpression(S.center[0])}`;
    throw new CotensorError(
      "domain",
      `${cause} For its expansion there, run: cotensor asymptotic "${text}" \`at: "${at}"\``,
    );
  };
  /** g(u) round the value of u at the centre. */
  const composed = (g: Expression, u: Expression, before: CotensorError): F => {
    const point = substituted(u, S.names, S.center);
    if (point === undefined) throw before;
    const at = explained(() => laurentAt(S.domain, g, point, S.limits, 0), before);
    const coefficient = ([n]: readonly number[]): A => explained(() => at(n));
    if (S.names.length === 1) return S.source("at a singular point", coefficient);
    const inner = found(u);
    const offset = new Series(S, tail(inner.term), inner.expression);
    return S.sibling(S.domain, ["t"]).source("at a singular point", coefficient).compose([offset]);
  };
  const found = (e: Expression): F => {
    const direct = attempt(() => settled(e === root ? written : plain(e)));
    const cancelled =
      direct._tag === "Left" && direct.left.code === "domain" ? attempt(() => settled(dividedOut(overOne(e)))) : direct;
    if (cancelled._tag === "Right") return cancelled.right;
    const { left: error } = cancelled;
    if (!hasCode(error, "domain") || e.degree === 0 || (S.names.length > 1 && nodesOf([e]).length > MOST_NODES))
      throw error;
    const [u, g] = S.names.length === 1 ? [variable(S.names[0]), e] : (throughOne(e) ?? []);
    if (u !== undefined && g !== undefined) return settled(composed(g, u, error));
    const [a, b] = e.operands.map((operand) => ifDefined(() => found(operand)));
    if (a === undefined || (b === undefined && e.operands.length > 1)) throw error;
    return settled(perform(S.algebra, e, a, b ?? a));
  };
  const define = (): Term<A, V["length"]> => found(root).term;
  return new Series(S, new Term({ kind: "knot", define }, [], degrees(S.names.length)), written.expression);
};
