/** Intervals and boxes with exact ends. */
import { Fraction } from "../number/fraction.js";
import * as Q from "../number/fraction.js";
import { log2Of } from "../number/fraction/binary64.js";

/** All reals from `lo` to `hi`. */
export type Span = readonly [lo: Fraction, hi: Fraction];

/** One span for each variable. */
export type Box = readonly Span[];

const HALF = Fraction.of(1n, 2n);

export const centerOf = ([lo, hi]: Span): Fraction => Q.mul(Q.add(lo, hi), HALF);

export const radiusOf = ([lo, hi]: Span): Fraction => Q.mul(Q.sub(hi, lo), HALF);

export const isPoint = ([lo, hi]: Span): boolean => Q.compare(lo, hi) === 0;

export const pointSpan = (x: Fraction): Span => [x, x];

export const covers = (outer: Span, inner: Span): boolean =>
  Q.compare(outer[0], inner[0]) <= 0 && Q.compare(inner[1], outer[1]) <= 0;

export const spanHull = (a: Span, b: Span): Span => [Q.min(a[0], b[0]), Q.max(a[1], b[1])];

export const boxHull = (a: Box, b: Box): Box => a.map((side, k) => spanHull(side, b[k]));

/** Whether two spans have a point in common. */
export const meets = (a: Span, b: Span): boolean => Q.compare(a[0], b[1]) <= 0 && Q.compare(b[0], a[1]) <= 0;

/** The common part. It runs backward if there is none. */
export const overlap = (a: Span, b: Span): Span => [Q.max(a[0], b[0]), Q.min(a[1], b[1])];

/** The point x = center + radius·t, so that t runs from −1 to 1. */
export const fromUnit = (span: Span, t: Fraction): Fraction => Q.add(centerOf(span), Q.mul(radiusOf(span), t));

/** The t of a point x. The span must be more than a point. */
export const toUnit = (span: Span, x: Fraction): Fraction => Q.div(Q.sub(x, centerOf(span)), radiusOf(span));

/** The t of each end of a part. */
export const relativeTo = (span: Span, [lo, hi]: Span): Span => [toUnit(span, lo), toUnit(span, hi)];

export const halvesOf = (span: Span): [Span, Span] => {
  const middle = centerOf(span);
  return [
    [span[0], middle],
    [middle, span[1]],
  ];
};

/** The lower and the upper half of a box, across side k. */
export const bisect = (box: Box, k: number): Box[] => halvesOf(box[k]).map((half) => box.with(k, half));

/** The positions of the sides that are more than a point. */
export const freeSides = (box: Box): number[] => box.flatMap((side, k) => (isPoint(side) ? [] : [k]));

/** Whether a side is too narrow for the precision to tell its points apart. */
export const isUnresolved = (side: Span, bits: number): boolean =>
  log2Of(radiusOf(side)) < log2Of(centerOf(side)) - bits + 8;

/** The fraction with the least denominator in a span, from the continued fraction that its ends share. */
export const simplestIn = ([lo, hi]: Span): Fraction => {
  if (Q.sign(lo) <= 0) return Q.sign(hi) >= 0 ? Q.ZERO : Q.neg(simplestIn([Q.neg(hi), Q.neg(lo)]));
  let [a, b, c, d] = [lo.numerator, lo.denominator, hi.numerator, hi.denominator];
  for (let [p, q, r, s] = [1n, 0n, 0n, 1n]; ;) {
    const whole = (a + b - 1n) / b;
    if (whole * d <= c) return Fraction.of(whole * p + r, whole * q + s);
    const k = whole - 1n;
    [p, q, r, s] = [k * p + r, k * q + s, p, q];
    [a, b, c, d] = [d, c - k * d, b, a - k * b];
  }
};
