/** The default method: propose a polynomial, print it, and bound the error of what was printed. */
import type { BoxFunction } from "../../box/function.js";
import { type Span, centerOf, radiusOf, toUnit } from "../../box/span.js";
import { CotensorError } from "../../common/error.js";
import type { ModelBasis } from "../../model/basis.js";
import { Ball } from "../../number/ball.js";
import { readExact } from "../../number/constant.js";
import * as Q from "../../number/fraction.js";
import type { Fraction } from "../../number/fraction.js";
import { log2Of, toNumber } from "../../number/fraction/binary64.js";
import { printBound } from "../../number/fraction/decimal.js";
import type { Stored } from "../../stored/format.js";
import { largestError } from "../norm/largest-error.js";
import { type Sketch, sketchTaylor } from "./candidate.js";
import { exactPolynomial } from "./exact.js";
import { leastDegree, tooHigh } from "./least-degree.js";
import { sketchMinimax } from "./minimax.js";

/** The bound is within 2⁻⁹ of the polynomial's true error. */
export const TIGHTNESS = -9;
/** A bound within 2% of what sampling shows to be the least possible is final. */
export const NEAR_BEST = Math.log2(1.02);
export const MOST_RETRIES = 8;

export const boundOf = ({ functions }: Stored): Fraction => readExact(functions.f.bound as string);

/** Values of t at and round a piece, ever farther from it. */
export const pointsRound = (piece: Span, side: Span): number[] => {
  const t = toNumber(toUnit(side, centerOf(piece)));
  const points = [t];
  for (let step = Math.max(toNumber(Q.div(radiusOf(piece), radiusOf(side))), 1e-15); step < 0.1; step *= 2)
    points.push(t - step, t + step);
  return points.filter((s) => Math.abs(s) <= 1);
};

const sketchOf = (subject: BoxFunction, basis: ModelBasis, n: number, extra: number[], enough: number): Sketch =>
  basis === "taylor" ? sketchTaylor(subject, n, enough) : sketchMinimax(subject, basis, n, extra, enough);

/** An error below 2^`enough` needs no improving. The places that the samples missed are added to `extra`. */
export const bestAt = (
  subject: BoxFunction,
  basis: ModelBasis,
  degree: number,
  enough: number = -Infinity,
  extra: number[] = [],
): Stored => {
  let best = exactPolynomial(subject, basis, degree);
  if (best !== undefined) return best;
  const K = Ball(64);
  for (let round = 0; ; round++) {
    const sketch = sketchOf(subject, basis, degree, extra, enough);
    const { stored, size, scale, level } = sketch.finish(sketch);
    const absolute = Math.max(size, enough - 4) + TIGHTNESS;
    const { lower, upper, worst } = largestError(subject, stored, { scale, absolute, relative: TIGHTNESS });
    const found: Stored = { ...stored, functions: { f: { ...stored.functions.f, bound: printBound(K, upper) } } };
    if (best === undefined || Q.compare(boundOf(found), boundOf(best)) < 0) best = found;
    const isFinal = level === undefined || K.log2Size(lower) <= Math.max(level + NEAR_BEST, enough);
    if (isFinal || round === MOST_RETRIES) return best;
    extra.push(...pointsRound(worst[0], subject.box[0]));
  }
};

export const bestWithin = (subject: BoxFunction, basis: ModelBasis, tolerance: Fraction, most: number): Stored => {
  const target = log2Of(tolerance) - 0.01;
  const extra: number[] = [];
  // An interpolant's error is within a factor of 8 or so of the best, so only a close call needs the exchange.
  const sizeAt = (degree: number): number => {
    if (exactPolynomial(subject, basis, degree) !== undefined) return -Infinity;
    const sketch = sketchOf(subject, basis, degree, extra, target);
    const { size, noise } = sketch;
    if (noise > target && size <= noise + 1) {
      const cause =
        subject.bits === undefined ? "uncertain constants exceed" : `rounding at ${subject.bits} bits exceeds`;
      const wayOut = subject.bits === undefined ? "Give a larger one" : "Raise `bits`, or leave it out";
      throw new CotensorError("uncertified", `${cause} the tolerance. ${wayOut}.`);
    }
    return size > target + 3 || size < target - 3 ? size : sketch.finish(sketch).size;
  };
  for (let least = 0, round = 0; ; round++) {
    const degree = leastDegree(sizeAt, target, least, most);
    const stored = bestAt(subject, basis, degree, target, extra);
    if (Q.compare(boundOf(stored), tolerance) <= 0) return stored;
    if (degree === most || round === MOST_RETRIES) throw tooHigh(degree, log2Of(boundOf(stored)));
    least = Math.min(degree + 2 ** round, most);
  }
};
