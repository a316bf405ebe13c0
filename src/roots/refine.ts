/**
 * Interval Newton. If x is the root in a leaf and m any point of the leaf, then x = m − f(m)·s for an s in the leaf's
 * inverse slope. The points m follow the ordinary Newton iteration, so f(m) falls quadratically, and the enclosure with it.
 */
import type { Span } from "../box/span.js";
import { ifDefined } from "../common/error.js";
import type { Enclosing } from "../number/enclosing.js";
import { type Fraction, compare, max, min } from "../number/fraction.js";
import { convert, needsPrecision, withRisingPrecision } from "../number/precision.js";
import { type Leaf, SLOPES, type Search } from "./isolate.js";

export interface Goal {
  readonly width: Fraction;
  /** The enclosure, and an eighth of its width on either side, is to lie strictly between these. */
  readonly room?: Span;
}

export interface Refined {
  readonly lo: Fraction;
  readonly hi: Fraction;
  readonly isNarrow: boolean;
  readonly hasRoom: boolean;
}

/** Contains every root in a monotone leaf. Undefined means that there is none. */
export const refine = ({ curve, precision, tick }: Search, leaf: Leaf, goal: Goal): Refined | undefined => {
  let { lo, hi } = leaf;
  return withRisingPrecision(precision, <A>(K: Enclosing<A>, isLast: boolean) => {
    const values = curve.in(K);
    const [start, end, width] = [K.constant(leaf.lo), K.constant(leaf.hi), K.constant(goal.width)];
    const room = goal.room?.map(K.constant);
    const onLeaf = convert(SLOPES, K, leaf.inverseSlope);
    let X = K.fromBounds(lo, hi);
    if (!K.isFinite(X))
      return isLast ? { lo, hi, isNarrow: false, hasRoom: false } : needsPrecision("the range overflows");
    const isNarrow = (): boolean => K.isKnownAtMost(K.scale2(K.radius(X), 1), width);
    const hasRoom = (): boolean => {
      const padded = K.widen(X, K.scale2(K.radius(X), -2));
      return room === undefined || (K.isKnownLess(room[0], padded) && K.isKnownLess(padded, room[1]));
    };
    // A guess is used only while the steps halve, and a midpoint that gains too little ends the try.
    let guess: A | undefined;
    let stride = Infinity;
    for (let steps = 0; steps < 200 + 4 * K.bits && !(isNarrow() && hasRoom()); steps++) {
      tick();
      const m = guess ?? K.midpoint(X);
      const inside = K.isKnownAtMost(start, m) && K.isKnownAtMost(m, end);
      const at = inside ? ifDefined(() => values.at(K.bounds(m)[0])) : undefined;
      if (at === undefined) break;
      let inverse = onLeaf;
      if (K.containsZero(at.value) && curve.f.isUncertain) {
        // No precision narrows f(m), so the slope is taken again over X, which holds m and the root. It serves this
        // step alone: a ball that stands for an intersection may reach past X, and so may the next m.
        const box = values.on(...K.bounds(X));
        const tighter = ifDefined(() => (box.value(curve.f), K.div(K.one, box.slope(curve.f, 0))));
        inverse = (tighter && K.intersect(inverse, tighter)) ?? inverse;
      }
      const next = K.intersect(X, K.sub(m, K.mul(at.value, inverse)));
      if (next === undefined) return undefined;
      const gain = K.log2Size(K.radius(X)) - K.log2Size(K.radius(next));
      X = next;
      if (guess === undefined && !(gain > 0.1)) break;
      const step = K.containsZero(at.value) ? undefined : ifDefined(() => K.div(at.value, at.slope()));
      const size = step === undefined ? Infinity : K.log2Size(step);
      guess = step !== undefined && size < stride - 1 ? K.midpoint(K.sub(m, step)) : undefined;
      if (guess !== undefined && !K.contains(X, guess)) guess = undefined;
      stride = guess === undefined ? Infinity : size;
    }
    // Rounding may have carried X past the leaf, where the next precision could not start.
    const [below, above] = K.bounds(X);
    [lo, hi] = [max(below, lo), min(above, hi)];
    if (compare(lo, hi) > 0) return undefined;
    const refined = { lo, hi, isNarrow: isNarrow(), hasRoom: hasRoom() };
    return isLast || (refined.isNarrow && refined.hasRoom) ? refined : needsPrecision("rounding hides a root");
  });
};
