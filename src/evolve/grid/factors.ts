/** Each constant factor costs a pass over a vector, so those of a product are gathered into one. */
import { type Expression, ONE, withOperands } from "../../graph/expression.js";
import { combined, negated } from "../../graph/simplify.js";
import { fold } from "../../graph/walk.js";

/** A constant times a formula, which is 1 for a constant. */
type Scaled = readonly [factor: Expression, rest: Expression];

const product = (a: Expression, b: Expression): Expression => (a === ONE ? b : b === ONE ? a : combined("mul", a, b));

/** A function from formulas to equal ones. Parts that its arguments share are shared by its results. */
export const gatheringFactors = (): ((e: Expression) => Expression) => {
  const done = new Map<Expression, Scaled>();
  const joined = new Map<Scaled, Expression>();
  const whole = (scaled: Scaled): Expression => {
    if (!joined.has(scaled)) joined.set(scaled, product(...scaled));
    return joined.get(scaled)!;
  };
  const rule = (e: Expression, parts: Scaled[]): Scaled => {
    const [a, b] = parts;
    if (e.degree === 0) return [e, ONE];
    if (e.op === "neg") return [negated(a[0]), a[1]];
    if (e.op === "mul") return [product(a[0], b[0]), product(a[1], b[1])];
    if (e.op === "div" && b[1] === ONE) return [combined("div", a[0], b[0]), a[1]];
    return [ONE, withOperands(e, parts.map(whole))];
  };
  return (root) => whole(fold(root, done, rule, (e) => (e.degree === 0 ? [] : e.operands)));
};
