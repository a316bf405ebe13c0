/**
 * Cuts the range of an integral into tails, next to singular points and infinite ends, and parts on which the integrand is
 * proved to be defined and bounded. Together they cover the range. Which points are taken for singular affects no bound.
 */
import { frameOf } from "../../box/frame.js";
import type { BoxFunction } from "../../box/function.js";
import { type Span, simplestIn } from "../../box/span.js";
import { CotensorError, hasCode, ifDefined } from "../../common/error.js";
import { type Side, infiniteSign } from "../../formula/box.js";
import { evaluateConstant } from "../../graph/evaluate.js";
import { type Expression, expression, number } from "../../graph/expression.js";
import { printExpression } from "../../graph/print.js";
import { apply, combined } from "../../graph/simplify.js";
import { Ball } from "../../number/ball.js";
import * as Q from "../../number/fraction.js";
import type { Fraction } from "../../number/fraction.js";
import { bitLength } from "../../number/fraction/bigint.js";
import { jetOf } from "../../series/jet.js";
import { singularityOf } from "../defined.js";
import { type Tail, tailAt } from "./tail.js";
import { Divergent } from "./termwise.js";

export interface Decomposition {
  readonly parts: BoxFunction[];
  readonly tails: Ball[];
}

/** The most singular points inside the range. */
export const MOST_POINTS = 30;
/** A point is guessed only from a fraction with at most so many bits in its denominator. */
const SHORT = 56;

/** The fraction q, the multiple q·π or the root ±√q that a very short span seems to lie round. */
const guessedIn = (span: Span): Expression | undefined => {
  const K = Ball(256);
  const x = K.widen(K.fromBounds(...span), K.scale2(K.one, -130));
  const sign = number(Q.sign(span[0]));
  const guesses: [Ball, (q: Fraction) => Expression][] = [
    [x, number],
    [
      K.div(x, K.pi()),
      (q) => combined("div", combined("mul", number(q.numerator), expression({ op: "pi" })), number(q.denominator)),
    ],
    [K.powInteger(x, 2), (q) => combined("mul", sign, apply("sqrt", number(q)))],
  ];
  for (const [values, pointOf] of guesses) {
    const q = simplestIn(K.bounds(values));
    if (bitLength(q.denominator) <= SHORT) return pointOf(q);
  }
  return undefined;
};

/** The tail at one end of a side. A finite end needs none if f is analytic there, and is left alone if none is found. */
const tailOf = (subject: BoxFunction, { name, lo, hi }: Side, side: 1 | -1, goal: number): Tail | undefined => {
  const [K, end, other] = [Ball(192), side > 0 ? lo : hi, side > 0 ? hi : lo];
  const [x, y] = [end, other].map((e) => (infiniteSign(e) === 0 ? evaluateConstant(K, e) : undefined));
  if (x !== undefined && ifDefined(() => jetOf(K, subject.f)(x, 1))) return undefined;
  const length = x && y && K.mignitude(K.sub(y, x));
  if (length && K.isKnownZero(length)) return undefined;
  // The tails at the two ends must not meet: a finite one is at most about a quarter of the range, and at most 1/2.
  const first = Math.ceil(
    Math.max(x ? 2 - K.log2Size(length ?? K.constant(2)) : K.log2Size(y ?? K.one) + 2, x ? 1 : 2),
  );
  const tail = tailAt(subject, x ? { point: end, side } : { side: side > 0 ? -1 : 1 }, first, goal);
  if (tail._tag === "Right") return tail.right;
  const [error, place] = [tail.left, `${name} = ${x ? printExpression(end) : side > 0 ? "-inf" : "inf"}`];
  if (error instanceof Divergent) {
    const verdict = error.code === "domain" ? "diverges" : "seems to diverge";
    throw new CotensorError(error.code, `the integral ${verdict}: ${error.message} at ${place}.`);
  }
  if (!hasCode(error, "domain", "inexact")) throw error;
  if (x !== undefined) return undefined;
  throw new CotensorError(
    "uncertified",
    `found no bound on the integrand towards ${place}: ${error.message} Give a finite range.`,
  );
};

/** Each tail has a radius of about 2^`goal`. The subject's own box is not read. */
export const decomposed = (subject: BoxFunction, whole: Side, goal: number): Decomposition => {
  const found: Decomposition = { parts: [], tails: [] };
  const work = [whole];
  for (let points = 0, side = work.pop(); side !== undefined; side = work.pop()) {
    const tails = [tailOf(subject, side, 1, goal), tailOf(subject, side, -1, goal)];
    const [lo, hi] = [side.lo, side.hi].map((end, k) => (tails[k] ? number(tails[k].cut) : end));
    const sides = [{ name: side.name, lo, hi }];
    const part = { ...subject, ...frameOf(sides), sides };
    const singularity = singularityOf(part);
    if (singularity === undefined) {
      found.parts.push(part);
      found.tails.push(...tails.flatMap((tail) => tail?.value ?? []));
      continue;
    }
    const point = singularity.isLocated && points++ < MOST_POINTS ? guessedIn(singularity.box[0]) : undefined;
    const K = Ball(192);
    const isInside = (z: Expression): boolean => {
      const [a, x, b] = [lo, z, hi].map((e) => evaluateConstant(K, e));
      return K.isKnownLess(a, x) && K.isKnownLess(x, b);
    };
    if (point === undefined || !isInside(point)) throw singularity.error;
    work.push({ ...side, lo: point }, { ...side, hi: point });
  }
  return found;
};
