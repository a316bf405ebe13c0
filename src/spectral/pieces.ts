/**
 * The interval, halved until each piece has accurate coefficients and a contracting Newton-like operator. The
 * truncation order of one operator grows with the fastest solution, so exponentially in the length of its interval; the
 * number of pieces grows only in proportion.
 */
import type { Tick } from "../common/budget.js";
import { CotensorError, hasCode } from "../common/error.js";
import type { Expression } from "../formula/expression.js";
import { type Span, centerOf, radiusOf } from "../model/frame.js";
import type { Algebra } from "../number/algebra.js";
import type { Enclosing } from "../number/enclosing.js";
import { type Coefficient, remainderOf } from "./coefficient.js";
import { type Recipe, modelsOn } from "./formulas.js";
import { type LocalEquation, validateEquation } from "./local.js";
import type { Problem } from "./problem.js";
import { type Setting, type Window, halvesOf, narrowed, showPoint, undefinedNear, windowOn } from "./setting.js";
import { log2Largest } from "./uniform.js";

/** The equation on a part of the domain, in the variable that runs from −1 to 1 there. */
export interface Piece<A> {
  readonly ends: Span;
  /** The piece is 2^−depth of the domain. */
  readonly depth: number;
  readonly equation: LocalEquation<A>;
  readonly rightSide: Coefficient<A>;
}

const MOST_PIECES = 1024;

/** An uncertain coefficient costs about ‖A‖ times its true effect, so its pieces are kept short, down to this depth. */
const UNCERTAIN = { norm: 2, depth: 6 };

/** With x = middle + hτ and the leading coefficient divided out, αⱼ = hʳ⁻ʲcⱼ/cᵣ, and last comes γ = hʳg/cᵣ. */
const monicForm =
  ({ coefficients, rightSide, order }: Problem, ends: Span): Recipe =>
  <B>(M: Algebra<B>, valueOf: (e: Expression) => B): B[] => {
    const inverse = M.div(M.constant(1), valueOf(coefficients[order]));
    const h = M.constant(radiusOf(ends));
    return [...coefficients.slice(0, order), rightSide].map((e, j): B =>
      M.mul(valueOf(e), M.mul(inverse, M.powInteger(h, order - (j % order)))),
    );
  };

const tryPiece = <A>(K: Enclosing<A>, problem: Problem, window: Window<A>, depth: number): Piece<A> | undefined => {
  const r = problem.order;
  // An error in a coefficient moves the solution in proportion to the length of its piece.
  const log2Unit = (j: number): number => -depth * (r - (j % r) - 1);
  const mostDegree = Math.max(64, Math.ceil(K.bits / 2));
  const { models, isResolved } = modelsOn(K, window, monicForm(problem, window.ends), log2Unit, mostDegree);
  const coefficients = models.slice(0, r);
  const equation = isResolved ? validateEquation(K, coefficients) : undefined;
  if (equation === undefined) return undefined;
  const isUncertain =
    log2Largest(
      K,
      coefficients.map((f): A => remainderOf(K, f)),
    ) > -Math.min(40, K.bits / 2);
  if (isUncertain && depth < UNCERTAIN.depth && equation.newton.inverse.norm > UNCERTAIN.norm) return undefined;
  return { ends: window.ends, depth, equation, rightSide: models[r] };
};

/** The pieces, from left to right. */
export const subdivide = <A>(K: Enclosing<A>, { problem, domain, known }: Setting, tick: Tick): Piece<A>[] => {
  type Part = Piece<A> | Window<A>;
  const isOpen = (part: Part): part is Window<A> => "known" in part;
  let parts: Part[] = [windowOn(K, known, domain)];
  let undefinedAt: CotensorError | undefined;
  for (let depth = 0, open; (open = parts.find(isOpen)); depth++) {
    if (parts.length > MOST_PIECES)
      throw (
        undefinedAt ??
        new CotensorError(
          "uncertified",
          `no contraction was found near ${problem.side.name} = ${showPoint(centerOf(open.ends))} within ${MOST_PIECES} pieces: the equation is too stiff, too oscillatory, too rough or too uncertain for this interval. Shorten --on, or ask for less.`,
        )
      );
    undefinedAt = undefined;
    parts = parts.flatMap((part): Part[] => {
      if (!isOpen(part)) return [part];
      tick();
      try {
        const piece = tryPiece(K, problem, part, depth);
        if (piece !== undefined) return [piece];
      } catch (error) {
        if (!hasCode(error, "domain")) throw error;
        undefinedAt = undefinedNear(problem, centerOf(part.ends), error);
        if (depth > K.bits) throw undefinedAt;
      }
      return halvesOf(part.ends).map((ends): Part => narrowed(K, part, ends));
    });
  }
  return parts.filter((part): part is Piece<A> => !isOpen(part));
};
