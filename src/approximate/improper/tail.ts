/** The part of an integral next to a singular or an infinite end. It is cut off where its bound is narrow enough. */
import type { BoxFunction } from "../../box/function.js";
import { CotensorError, type Result, attempt, hasCode } from "../../common/error.js";
import { evaluateConstant } from "../../graph/evaluate.js";
import { exactValue } from "../../graph/expression.js";
import { type BoundedGerm, withGerm } from "../../model/germ/near.js";
import { Reach } from "../../model/germ/reach.js";
import { Sums } from "../../model/germ/sums.js";
import type { GenericFunction } from "../../number/algebra.js";
import { Ball } from "../../number/ball.js";
import type { Enclosing } from "../../number/enclosing.js";
import * as Q from "../../number/fraction.js";
import type { Fraction } from "../../number/fraction.js";
import { fromDyadic } from "../../number/fraction/binary64.js";
import { needsPrecision, withRisingPrecision } from "../../number/precision.js";
import { NotReal } from "../../singular/germ.js";
import { Undecided } from "../../singular/numbers.js";
import type { Place } from "../../singular/place.js";
import { Divergent, integrateGerm } from "./termwise.js";

export interface Tail {
  /** Contains the integral between the end and the cut, taken from left to right. */
  readonly value: Ball;
  readonly cut: Fraction;
}

/** The cut is never nearer to the end than 2^−this, beyond where the search starts. */
const DEEPEST = 1500;
/** From the round of this many halvings on, the order rises where terms cancel. If that is in vain, the search ends. */
const CANCELLING = 8;
/** A higher order saves pieces of the rest of the range, and costs its cube. */
const orderFor = (bits: number): number => Math.min(Math.ceil(5 + bits / 8), 36);

/** A fraction at which h is about 2^−depth, and that h. */
const cutAt = (K: Enclosing<Ball>, { point, side }: Place, depth: number): { cut: Fraction; reach: Reach } => {
  const h = K.scale2(K.one, -depth);
  if (point === undefined) return { cut: fromDyadic(BigInt(side), depth), reach: new Reach(K, h) };
  const [step, exact] = [fromDyadic(BigInt(side), -depth), exactValue(point)];
  if (exact !== undefined) return { cut: Q.add(exact, step), reach: new Reach(K, h) };
  const L = Ball(K.bits + depth + Math.ceil(Math.max(K.log2Size(evaluateConstant(K, point)), 0)));
  const z = evaluateConstant(L, point);
  const [{ numerator, denominator }] = L.bounds(L.scale2(z, depth + 4));
  const cut = Q.add(fromDyadic(numerator / denominator, -depth - 4), step);
  const distance = L.mul(L.constant(side), L.sub(L.constant(cut), z));
  if (!L.isKnownLess(L.zero, distance)) throw new CotensorError("domain", "the end is not known well enough.");
  return { cut, reach: new Reach(K, distance) };
};

/** A germ that holds up to one cut holds up to every nearer one. It is made afresh whenever the depth has doubled. */
const tailIn = (K: Enclosing<Ball>, subject: BoxFunction, place: Place, first: number, goal: number): Tail => {
  // At infinity |dx| is x²·dh.
  const f: GenericFunction = place.point ? subject.f : (L, x) => L.mul(subject.f(L, x), L.powInteger(x, 2));
  let failure = new CotensorError("domain", "its bound does not fall fast enough.");
  for (let from = first, span = 2; from <= first + DEEPEST; from += span, span *= 2) {
    const search = (found: BoundedGerm): Tail | undefined => {
      for (let depth = from; depth < from + span; depth += Math.ceil(span / 16)) {
        subject.tick();
        const { cut, reach } = cutAt(K, place, depth);
        const { value, error } = integrateGerm(new Sums(found.R.numbers, reach, found.R.order), found);
        if (K.isFinite(value) && K.log2Size(error) <= goal) return { cut, value: K.widen(value, error) };
      }
      return undefined;
    };
    const tail = attempt(() =>
      withGerm(
        f,
        place,
        cutAt(K, place, from).reach,
        orderFor(Math.max(-goal, 0)),
        search,
        span >= CANCELLING ? undefined : 0,
      ),
    );
    if (tail._tag === "Right" && tail.right !== undefined) return tail.right;
    if (tail._tag === "Right") continue;
    if (tail.left instanceof Divergent || tail.left instanceof NotReal || !hasCode(tail.left, "domain", "inexact"))
      throw tail.left;
    failure = tail.left;
    if (failure instanceof Undecided && span >= CANCELLING) break;
  }
  throw failure;
};

/** The tail within 2^−`first` of an end, or less. Its radius is about 2^`goal`, unless `bits` or a constant prevents that. */
export const tailAt = (subject: BoxFunction, place: Place, first: number, goal: number): Result<Tail> => {
  const { bits, limits } = subject;
  let before = Infinity;
  return attempt(() =>
    withRisingPrecision({ bits, limits, start: Math.max(-goal, 24) + 40 }, (domain, isLast) => {
      const K = Ball(domain.bits, { limits });
      const tail = tailIn(K, subject, place, first, goal);
      const size = K.log2Size(K.radius(tail.value));
      if (size <= goal + 1 || size > before - 1 || isLast) return tail;
      before = size;
      return needsPrecision("rounding errors exceed the tolerance", K.bits + size - goal + 16);
    }),
  );
};
