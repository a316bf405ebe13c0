/**
 * The polynomial q that makes q/g − 1 least, for a g without zeros. It only proposes: no bound rests on this file.
 *
 * The values of g may differ by more than binary64 can hold in one sum, so each reference is solved in balls.
 */
import type { BoxFunction } from "../../box/function.js";
import { memoized } from "../../common/once.js";
import { bitsToConvert } from "../../model/store.js";
import { Ball, type BallDomain } from "../../number/ball.js";
import { log2Largest } from "../../number/enclosing.js";
import { dividedDifferences, evaluate, toChebyshev } from "../../polynomial/newton.js";
import { bitsDownTo, valueAtT } from "../sampling.js";
import { isNegligible, mostBits } from "./candidate.js";
import { type Fit, exchange, gridFor, refined } from "./remez.js";

export interface Weighted {
  readonly K: BallDomain;
  /** Chebyshev coefficients. */
  readonly q: readonly Ball[];
  /** Roughly log₂ of the relative error, of one that no polynomial gets below, and of the least and the largest |g|. */
  readonly size: number;
  readonly level: number;
  readonly least: number;
  readonly largest: number;
}

/** An error is seen when it stands this many bits above the rounding. */
const CLEAR = 48;
/** An error that no precision sees is taken for 0, and is bounded by 2^this. */
const AS_ZERO = -100;

const weightedIn = (K: BallDomain, g: BoxFunction, degree: number, extra: readonly number[]): Weighted => {
  const enclosed = memoized((t: number) => (g.tick(), valueAtT(K, g, [t])));
  const sample = (t: number): Ball => K.midpoint(enclosed(t));
  let unit: number | undefined;
  /** With the errors ±h·g on n + 2 points, the last divided difference of g ∓ h·g vanishes, which gives h. */
  const fit = (points: readonly number[], reference: readonly number[]): Fit<() => Ball[]> => {
    const [nodes, values] = [reference.map((j) => K.constant(points[j])), reference.map((j) => sample(points[j]))];
    const alternating = values.map((y, i) => (i % 2 === 0 ? y : K.neg(y)));
    const [a, b] = [values, alternating].map((list) => dividedDifferences(K, nodes, list).map(K.midpoint));
    const h = K.midpoint(K.div(a[degree + 1], b[degree + 1]));
    const q = a.slice(0, -1).map((c, k) => K.midpoint(K.sub(c, K.mul(h, b[k]))));
    const errors = points.map((t) => K.sub(K.one, K.div(K.midpoint(evaluate(K, nodes, q, K.constant(t))), sample(t))));
    const scale = (unit ??= Math.round(Math.max(log2Largest(K, errors), -K.bits)));
    const inUnits = (e: Ball): number => Math.max(-1e100, Math.min(1e100, K.toNumber(K.scale2(e, -scale))));
    return { polynomial: () => toChebyshev(K, nodes, q), h: inUnits(h), errors: errors.map(inUnits) };
  };
  const { grid, start } = gridFor(degree);
  const { polynomial, worst, level } = refined([...grid, ...extra], start, (points, from) =>
    exchange((reference) => fit(points, reference), from, g.tick),
  );
  const sizes = grid.map((t) => K.log2Size(sample(t)));
  const [least, largest] = [Math.min(...sizes), Math.max(...sizes)];
  const logOf = (error: number): number => Math.max((unit as number) + Math.log2(error), -K.bits);
  const size = logOf(worst);
  // Dropping the other half of the terms of an even function never raises the error.
  const isEven = extra.length === 0 && grid.every((t) => K.containsZero(K.sub(enclosed(t), enclosed(-t))));
  const isAbsent = (c: Ball, k: number): boolean => (isEven && k % 2 === 1) || isNegligible(K, c, size + least);
  const q = polynomial().map((c, k) => (isAbsent(c, k) ? K.zero : K.midpoint(c)));
  return { K, q, size, level: logOf(level), least, largest };
};

/** The precision rises until it shows the error, or shows it to be below 2^`enough`. */
export const weightedMinimax = (g: BoxFunction, degree: number, extra: readonly number[], enough: number): Weighted => {
  const most = Math.min(mostBits(degree) + bitsDownTo(enough), g.limits.precision);
  for (let bits = g.bits ?? 2 * CLEAR + Math.max(bitsDownTo(enough), CLEAR); ; bits *= 2) {
    const found = weightedIn(Ball(bitsToConvert(bits, degree)), g, degree, extra);
    const noise = found.largest - found.least - bits;
    if (noise + CLEAR < Math.max(found.size, enough) || g.bits !== undefined) return found;
    if (bits > most + Math.min(found.largest - found.least, most))
      return { ...found, size: Math.max(found.size, noise, AS_ZERO) };
  }
};
