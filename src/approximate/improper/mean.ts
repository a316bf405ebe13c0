/** The mean of a function over a piece in which it may have a kink, a jump or a removable singularity. */
import type { BoxFunction } from "../../box/function.js";
import { type Span, simplestIn } from "../../box/span.js";
import { ifDefined } from "../../common/error.js";
import { number } from "../../graph/expression.js";
import { FIRST_ORDER, withGerm } from "../../model/germ/near.js";
import { Reach } from "../../model/germ/reach.js";
import type { Ball } from "../../number/ball.js";
import type { Enclosing } from "../../number/enclosing.js";
import * as Q from "../../number/fraction.js";
import { type Expanded, cancelledAt, isRemarkable } from "../expansion.js";
import { type Estimate, integrateGerm } from "./termwise.js";

/** A germ costs the cube of its order, so past this one smaller pieces are cheaper. */
const MOST_ORDER = 40;

/**
 * The piece is cut at its simplest point, and each side is integrated term by term. The result stands for f only under
 * the integral: it is a constant whose integral is within `error` times the length of that of f.
 */
export const meanOn = (
  K: Enclosing<Ball>,
  { f }: BoxFunction,
  span: Span,
  order: number,
  enough: number,
  isBounded: boolean,
): Expanded<Ball> | undefined => {
  const [z, length] = [simplestIn(span), K.constant(Q.sub(span[1], span[0]))];
  if (isBounded && !isRemarkable(z, span)) return undefined;
  const at = (n: number): Expanded<Ball> | undefined =>
    ifDefined(() => {
      const sides = ([-1, 1] as const).flatMap((side): Estimate[] => {
        const distance = side < 0 ? Q.sub(z, span[0]) : Q.sub(span[1], z);
        if (Q.sign(distance) === 0) return [];
        const [place, reach] = [{ point: number(z), side }, new Reach(K, K.constant(distance))];
        return [withGerm(f, place, reach, n, (found) => integrateGerm(found.R, found), cancelledAt(z))];
      });
      const mean = (parts: Ball[]): Ball => K.div(parts.reduce(K.add), length);
      const [value, error] = [
        mean(sides.map((side) => side.value)),
        mean(sides.map((side) => K.widen(K.zero, side.error))),
      ];
      return K.isFinite(value) && K.isFinite(error) ? { error, terms: () => [{ index: [0], value }] } : undefined;
    });
  const first = at(FIRST_ORDER);
  return first === undefined || K.log2Size(first.error) <= enough ? first : at(Math.min(order, MOST_ORDER));
};
