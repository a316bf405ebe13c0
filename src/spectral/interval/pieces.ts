/**
 * The interval, halved until each piece has accurate coefficients and a contracting Newton-like operator. The
 * truncation order of one operator grows with the fastest solution, so exponentially in the length of its interval; the
 * number of pieces grows only in proportion.
 */
import { type Span, centerOf, halvesOf, radiusOf } from "../../box/span.js";
import type { Tick } from "../../common/budget.js";
import { CotensorError, hasCode } from "../../common/error.js";
import type { Expression } from "../../graph/expression.js";
import type { Algebra } from "../../number/algebra.js";
import { type Enclosing, log2Largest } from "../../number/enclosing.js";
import { type MixedModel, remainderOf } from "../piece/coefficient.js";
import { type Formulas, modelsOn } from "../piece/formulas.js";
import { type LocalEquation, validateEquation } from "../piece/local.js";
import type { LinearProblem } from "../problem.js";
import { type Setting, type Subinterval, narrowed, subintervalOn, undefinedNear } from "../setting.js";
import { showPoint } from "../written.js";

/** The equation on a part of the domain, in the variable that runs from −1 to 1 there. */
export interface Piece<A> {
  readonly ends: Span;
  /** The piece is 2^−depth of the domain. */
  readonly depth: number;
  readonly equation: LocalEquation<A>;
  readonly rightSide: MixedModel<A>;
}

const MOST_PIECES = 2048;

/** An uncertain coefficient costs nearer its true effect on short pieces, where ‖A‖ is near 1. */
const UNCERTAIN = { norm: 1.05, leastDepth: 4, mostDepth: 6 };

/** With x = middle + hτ and the leading coefficient divided out, αⱼ = hʳ⁻ʲcⱼ/cᵣ, and last comes γ = hʳg/cᵣ. */
const monicForm =
  ({ coefficients, rightSide, order }: LinearProblem, ends: Span): Formulas =>
  <B>(M: Algebra<B>, valueOf: (e: Expression) => B) => {
    const inverse = M.div(M.constant(1), valueOf(coefficients[order]));
    const h = M.constant(radiusOf(ends));
    return [...coefficients.slice(0, order), rightSide].map((e, j) =>
      M.mul(valueOf(e), M.mul(inverse, M.powInteger(h, order - (j % order)))),
    );
  };

/** An operator costs up to n², and n falls with the length of its piece. So the more subintervals are open, the lower n stays. */
const mostTruncation = (open: number): number =>
  open > MOST_PIECES / 2 ? 64 : Math.max(128, Math.floor(1024 / Math.sqrt(open)));

const tryPiece = <A>(
  K: Enclosing<A>,
  problem: LinearProblem,
  subinterval: Subinterval<A>,
  depth: number,
  open: number,
): Piece<A> | undefined => {
  const r = problem.order;
  // An error in a coefficient moves the solution in proportion to the length of its piece.
  const log2Unit = (j: number): number => -depth * (r - (j % r) - 1);
  const mostDegree = Math.max(64, Math.ceil(K.bits / 2));
  const formulas = monicForm(problem, subinterval.ends);
  const { models, isResolved } = modelsOn(K, subinterval, formulas, log2Unit, { mostDegree, canSplit: true });
  const equation = isResolved ? validateEquation(K, models.slice(0, r), mostTruncation(open)) : undefined;
  if (equation === undefined) return undefined;
  const isUncertain = models.some(
    (f) =>
      f.l1.coefficients.length <= mostDegree &&
      K.log2Size(remainderOf(K, f)) > Math.max(log2Largest(K, f.l1.coefficients), 0) - Math.min(40, K.bits / 2),
  );
  const isLong = depth < UNCERTAIN.leastDepth || equation.newton.inverse.norm > UNCERTAIN.norm;
  if (isUncertain && isLong && depth < UNCERTAIN.mostDepth) return undefined;
  return { ends: subinterval.ends, depth, equation, rightSide: models[r] };
};

/** When this many subintervals are open, a few are followed down to the shortest pieces that they could all afford. */
const MANY_OPEN = 32;
const SAMPLED = [5, 13, 21, 29];

/** The pieces, from left to right. */
export const piecesOf = <A>(K: Enclosing<A>, { problem, domain, known }: Setting, tick: Tick): Piece<A>[] => {
  type Part = Piece<A> | Subinterval<A>;
  const isOpen = (part: Part): part is Subinterval<A> => "known" in part;
  let undefinedAt: CotensorError | undefined;
  const pieceOn = (subinterval: Subinterval<A>, depth: number, open: number): Piece<A> | undefined => {
    tick();
    try {
      return tryPiece(K, problem, subinterval, depth, open);
    } catch (error) {
      if (!hasCode(error, "domain")) throw error;
      undefinedAt = undefinedNear(problem, centerOf(subinterval.ends), error);
      if (depth > K.bits) throw undefinedAt;
      return undefined;
    }
  };
  const cannotFit = (open: readonly Subinterval<A>[], depth: number): boolean => {
    const further = Math.floor(Math.log2(MOST_PIECES / open.length));
    return SAMPLED.every((k) => {
      const start = open[Math.floor((k * open.length) / MANY_OPEN)];
      let { ends } = start;
      for (let step = 0; step < further; step++) ends = halvesOf(ends)[step % 2];
      return pieceOn(narrowed(K, start, ends), depth + further, MOST_PIECES) === undefined;
    });
  };

  let parts: Part[] = [subintervalOn(K, known, domain)];
  for (let depth = 0, open; (open = parts.filter(isOpen)).length > 0; depth++) {
    if (parts.length > MOST_PIECES || (open.length >= MANY_OPEN && cannotFit(open, depth)))
      throw (
        undefinedAt ??
        new CotensorError(
          "uncertified",
          `no contraction was found near ${problem.side.name} = ${showPoint(centerOf(open[0].ends))} within ${MOST_PIECES} pieces: the equation is too stiff, too oscillatory, too rough or too uncertain for this interval. Shorten \`on\`, or ask for less.`,
        )
      );
    undefinedAt = undefined;
    const count = open.length;
    parts = parts.flatMap((part): Part[] => {
      if (!isOpen(part)) return [part];
      const piece = pieceOn(part, depth, count);
      return piece !== undefined ? [piece] : halvesOf(part.ends).map((ends): Part => narrowed(K, part, ends));
    });
  }
  return parts.filter((part): part is Piece<A> => !isOpen(part));
};
