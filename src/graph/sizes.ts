/** The size of a complex value in a form that can be differentiated along a real variable. */
import { isSize } from "../number/functions/facts.js";
import { recordOf } from "../number/functions/index.js";
import { type Expression, expression, number, withOperands } from "./expression.js";
import { apply, combined, power } from "./simplify.js";
import { fold } from "./walk.js";

/** The slope of abs holds only on the real line. So |z| becomes √(z·z̄), and an even power of it a power of z·z̄. */
export const withoutSizes = (root: Expression): Expression => {
  const squares = new Map<Expression, Expression>();
  return fold<Expression>(root, new Map(), (e, operands) => {
    const square = squares.get(e.operands[0]);
    if (e.op === "powInteger" && e.n % 2 === 0 && square !== undefined) return power(square, number(e.n / 2));
    if (e.op !== "apply" || e.degree === 0 || !isSize(recordOf(e.name).derivative)) return withOperands(e, operands);
    const product = combined("mul", operands[0], expression({ op: "conj" }, operands));
    squares.set(e, product);
    return apply("sqrt", product);
  });
};
