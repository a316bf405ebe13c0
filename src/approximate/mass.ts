/** How large the integral of |f| is, where samples would miss it. It only steers: no bound rests on this file. */
import type { BoxFunction } from "../box/function.js";
import { type Span, centerOf, halvesOf, pointSpan, radiusOf } from "../box/span.js";
import { ifDefined } from "../common/error.js";
import { subdivide } from "../common/subdivision.js";
import { Ball } from "../number/ball.js";
import { log2Of } from "../number/fraction/binary64.js";
import { valuesOn } from "./expansion.js";

/** All are logarithms to the base 2. */
export interface Mass {
  /** The largest value met. */
  readonly peak: number;
  /** The integral of |f|, or somewhat more. */
  readonly mass: number;
  /** After a search, the most that one of its pieces may weigh. */
  readonly heaviest?: number;
}

/** The splits beyond those that bring a long range down to the length 1. */
const SPLITS = 400;
const MOST_SPLITS = 5000;
/** A piece is well known once its bound is within this many bits of the value at its centre. */
const CLOSE = 4;

/** Splits the piece that may weigh the most, until that is well known. `peak` is the largest value met so far. */
export const massOf = (subject: BoxFunction, peak: number): Mass => {
  const [K, whole] = [Ball(128), subject.box[0]];
  const sizeOn = (span: Span): number | undefined => ifDefined(() => K.log2Size(valuesOn(K, subject, [span])));
  const lengthOf = (span: Span): number => log2Of(radiusOf(span)) + 1;
  const weighed = (span: Span): { readonly span: Span; readonly most: number; readonly isKnown: boolean } => {
    const [bound, centre] = [sizeOn(span) ?? Infinity, sizeOn(pointSpan(centerOf(span))) ?? -Infinity];
    peak = Math.max(peak, centre);
    return { span, most: bound + lengthOf(span), isKnown: bound <= centre + CLOSE };
  };
  const { pieces } = subdivide({
    start: [weighed(whole)],
    before: (a, b) => a.most > b.most,
    isDone: ({ isKnown }) => isKnown,
    split: ({ span }) => halvesOf(span).map(weighed),
    budget: Math.min(SPLITS + 2 * Math.max(lengthOf(whole), 0), MOST_SPLITS),
    tick: subject.tick,
  });
  const heaviest = pieces[0].most;
  return { peak, heaviest, mass: Math.min(heaviest + Math.log2(pieces.length), peak + lengthOf(whole)) };
};
