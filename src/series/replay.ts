/** Making a series again from its expression, in any domain. */
import { type Bindings, perform } from "../graph/evaluate.js";
import type { Expression } from "../graph/expression.js";
import { type Memo, fold } from "../graph/walk.js";
import type { Series, Space } from "./series.js";
import type { Variables } from "./variables.js";

type Any<A> = Series<A, Variables>;

/** One operation on series of T. It is no knot, source, composition or value of another domain. */
export const performIn = <A>(T: Space<A, Variables>, e: Expression, a: Any<A>, b: Any<A>): Any<A> => {
  const bindings: Bindings<Any<A>> = {
    variable: (name) => T.variables[name],
    other: () => {
      if (e.op === "hadamard") return a.hadamard(b);
      return "variable" in e && e.op !== "composition" ? a[e.op === "divide" ? "set" : e.op](e.variable) : undefined;
    },
  };
  return perform(T.algebra, e, a, b, bindings);
};

/**
 * The series in T of any expression. `embed` carries over the values that the expression holds of its own domain, and
 * `done` may say what stands for some of its parts.
 */
export const replayIn = <A, B>(
  T: Space<B, Variables>,
  embed: (value: A) => B,
  done: Memo<Expression, Any<B>> = new WeakMap(),
): ((e: Expression) => Any<B>) => {
  const rule = (e: Expression, operands: Any<B>[]): Any<B> => {
    switch (e.op) {
      case "value":
        return T.constant(embed(e.value as A));
      case "source":
        return e.formula === undefined ? T.source(e.origin, (index) => embed(e.at(index) as A)) : replay(e.formula());
      case "knot":
        return T.lazy(() => replay(e.body()), e.name);
      case "composition":
        return e.variable === undefined
          ? replayIn(T.sibling(T.domain, e.names), embed, done)(e.outer).compose(operands)
          : replay(e.outer).substitute(e.variable, operands[e.names.indexOf(e.variable)]);
      default:
        return performIn(T, e, operands[0], operands[1]);
    }
  };
  const replay = (e: Expression): Any<B> => fold(e, done, rule);
  return replay;
};
