/** The point of an expansion, and the side from which it is approached. */
import { evaluateConstant } from "../graph/evaluate.js";
import type { Expression } from "../graph/expression.js";
import * as Q from "../number/fraction.js";
import type { GermFunctions } from "./functions.js";
import { type Germ, germOf } from "./germ.js";
import { powerOfH, summand } from "./scale.js";

/** x = point + side·h, or without a point x = side/h. */
export interface Place {
  readonly point?: Expression;
  readonly side: 1 | -1;
}

/** x as a germ in h. */
export const variableAt = <F>(G: GermFunctions<F>, { point, side }: Place): Germ<F> => {
  const offset = summand(G.factors.numbers.constant(side), powerOfH(point ? Q.ONE : Q.neg(Q.ONE)));
  const x = germOf(G.factors.from([offset]));
  return point ? G.algebra.add(evaluateConstant(G.algebra, point), x) : x;
};
