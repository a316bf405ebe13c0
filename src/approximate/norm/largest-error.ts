/**
 * Encloses sup |f − p| by subdivision.
 *
 * Each piece holds f − p as a polynomial with an error, so the cancellation has happened before anything is bounded.
 * f is expanded afresh on smaller pieces until that error is negligible. From then on only the polynomial is split, and
 * its degree falls fast. The lower end comes from the middles of pieces, which must lie in the box as it was given.
 */
import { ExtremumSearch } from "../../box/extremum.js";
import { showPlace } from "../../box/frame.js";
import type { BoxFunction } from "../../box/function.js";
import { type Box, type Span, bisect, centerOf, covers, isUnresolved, pointSpan, radiusOf } from "../../box/span.js";
import { CotensorError } from "../../common/error.js";
import { countMonomials } from "../../cotensor/monomial.js";
import { bitsToConvert, monomialsOf, storedDegree } from "../../model/store.js";
import { Ball } from "../../number/ball.js";
import { type Enclosing, log2Largest } from "../../number/enclosing.js";
import * as Q from "../../number/fraction.js";
import { log2Of } from "../../number/fraction/binary64.js";
import { needsPrecision, withRisingPrecision } from "../../number/precision.js";
import type { Stored } from "../../stored/format.js";
import { expanderOf, valuesOn } from "../expansion.js";
import { type Local, atMiddle, difference, rangeOf, restricted } from "../local.js";

export interface Aim {
  /** Roughly log₂ of the values of f. */
  readonly scale: number;
  /** The search ends when the enclosure is narrower than 2^absolute, or than 2^relative of its lower end. */
  readonly absolute: number;
  readonly relative: number;
  /**
   * The supremum is over some box between this one and the function's, which is the default. A side runs backward if no
   * point is known to lie in it.
   */
  readonly inner?: Box;
}

export interface LargestError {
  /** Points on either side of the supremum. */
  readonly lower: Ball;
  readonly upper: Ball;
  /** The piece with the largest bound. */
  readonly worst: Box;
  /** False if the search ran out of budget or of precision. */
  readonly done: boolean;
}

interface Piece {
  readonly box: Box;
  /** p on this piece, for as long as f is still to be expanded afresh. */
  readonly p?: Local<Ball>;
  /** f − p and its bound, unless none was found. */
  readonly e?: Local<Ball>;
  readonly bound?: Ball;
}

/** The budget, in multiplications, and the least that one piece is charged. */
const [MOST_WORK, LEAST_WORK] = [40_000_000, 600];
/** The pairs of terms in one product of Taylor models. */
const MOST_PAIRS = 12_000;

/** Orders near half the bits that cancel balance the cost of a piece against their number. */
const orderFor = (dimension: number, bits: number, degree: number): number => {
  let order = Math.ceil(bits / 2) + 3;
  if (dimension === 1) return Math.min(order, Math.ceil(24 + bits / 5));
  order = Math.max(Math.min(order, degree + 4), Math.ceil(order / 2));
  while (order > Math.max(degree + 1, 2) && countMonomials(2 * dimension, order) > MOST_PAIRS) order--;
  return order;
};

const searchIn = (K: Enclosing<Ball>, subject: BoxFunction, stored: Stored | undefined, aim: Aim): LargestError => {
  const { names, tick, limits } = subject;
  const degree = stored === undefined ? 0 : storedDegree(stored);
  const L = Ball(stored?.basis === "taylor" ? K.bits : bitsToConvert(K.bits, degree), { limits });
  const order = orderFor(names.length, Math.max(aim.scale - aim.absolute, 12), degree);
  const expand = expanderOf(K, subject, order);
  const cost = names.length === 1 ? 4 * order * order : order * countMonomials(2 * names.length, order);
  const inner = aim.inner ?? subject.box;
  // A thin side is never split, so what holds across it holds at a point of the true side.
  const thin = inner.map(([lo, hi]) => Q.compare(lo, hi) >= 0);
  const middleOf = (box: Box): Span[] => box.map((side, k) => (thin[k] ? side : pointSpan(centerOf(side))));
  const isInside = (box: Box): boolean =>
    aim.inner === undefined || middleOf(box).every((x, k) => thin[k] || covers(inner[k], x));

  const search = new ExtremumSearch(K, "max");
  search.attain(K.zero);
  let work = 0;
  const slack = (): number => Math.max(aim.absolute, K.log2Size(search.reached ?? K.zero) + aim.relative);
  const witness = (box: Box, value: Ball, error: Ball): void => {
    if (isInside(box)) search.attain(K.sub(K.mignitude(value), error));
    // The estimate ignores rounding and uncertain constants or ends, which no subdivision removes.
    search.estimate(K.lower(K.sub(K.magnitude(value), error)));
  };

  const bounded = (box: Box, e: Local<Ball>, p?: Local<Ball>): Piece => {
    work += Math.max(LEAST_WORK, e.coefficients.length * order);
    witness(box, atMiddle(K, e, thin), e.remainder);
    return { box, p, e, bound: K.magnitude(rangeOf(K, e)) };
  };

  const afresh = (box: Box, p: Local<Ball>): Piece => {
    work += cost;
    const f = expand(box, slack() - 4);
    if (f === undefined) return { box, p };
    const isSettled = K.log2Size(f.error) <= slack() - 2;
    // A model's error holds its uncertain constants too, so the value at the centre is taken by itself.
    if (!isSettled && names.length > 1)
      witness(box, K.sub(valuesOn(K, subject, middleOf(box)), atMiddle(K, p, thin)), p.remainder);
    return bounded(box, difference(L, { coefficients: f.terms(), remainder: f.error }, p), isSettled ? undefined : p);
  };

  /** While f is unsettled, the side that was split least. Then the side along which the polynomial moves most. */
  const sideToSplit = ({ box, p, e }: Piece): number => {
    if (box.length === 1) return 0;
    const scores = box.map((side, k) => {
      if (thin[k]) return -Infinity;
      if (p !== undefined || e === undefined) return log2Of(radiusOf(side)) - log2Of(radiusOf(subject.box[k]));
      const moving = e.coefficients.filter(({ index }) => index[k] > 0).map(({ value }) => value);
      return Math.max(log2Largest(K, moving), -1e18);
    });
    return scores.indexOf(Math.max(...scores));
  };

  const isTight = (piece: Piece): boolean => {
    const gap = search.gap(piece);
    return thin.every(Boolean) || (gap !== undefined && (K.isKnownAtMost(gap, K.zero) || K.log2Size(gap) <= slack()));
  };
  const isStuck = (piece: Piece): boolean =>
    work > MOST_WORK || (piece.p !== undefined && isUnresolved(piece.box[sideToSplit(piece)], K.bits));

  const coefficients = stored === undefined ? [] : monomialsOf(L, subject, stored);
  const { bound, open } = search.run<Piece>({
    start: [afresh(subject.box, { coefficients, remainder: K.zero })],
    isDone: (first) => isTight(first) || isStuck(first),
    split: (piece) => {
      const k = sideToSplit(piece);
      return bisect(piece.box, k).map((half, which) => {
        const part = restricted(L, piece.p ?? (piece.e as Local<Ball>), k, which, slack() - 12);
        return piece.p === undefined ? bounded(half, part) : afresh(half, part);
      });
    },
    budget: MOST_WORK,
    tick,
  });
  const [worst] = open;
  if (bound === undefined)
    throw new CotensorError(
      "uncertified",
      `found no bound on the function near ${showPlace(names, worst.box)}. Narrow the box.`,
    );
  return { lower: search.attained ?? K.zero, upper: bound, worst: worst.box, done: isTight(worst) };
};

/** sup |f − p| for the stored p, or sup |f| without one. The enclosure always holds, and it meets the aim if it can. */
export const largestError = (subject: BoxFunction, stored: Stored | undefined, aim: Aim): LargestError => {
  const start = Math.ceil(Math.max(aim.scale - aim.absolute, 24)) + 40;
  const most = Math.max(4 * start, 1024);
  let before = Infinity;
  return withRisingPrecision({ ...subject, start, most }, ({ bits }, isLast) => {
    const K = Ball(bits, subject);
    const found = searchIn(K, subject, stored, aim);
    const gap = K.log2Size(K.sub(found.upper, found.lower));
    const isNarrow = gap <= Math.max(aim.absolute, K.log2Size(found.upper) + aim.relative) + 0.5;
    const mayHelp = found.done ? gap < before - 1 : found.worst.some((side) => isUnresolved(side, bits));
    before = gap;
    return isNarrow || !mayHelp || isLast ? found : needsPrecision("rounding hides the error");
  });
};
