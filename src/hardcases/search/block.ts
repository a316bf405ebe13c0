/** One polynomial for a block of evenly spaced inputs, scaled so that its hard cases lie near the integers. */
import { abs } from "../../number/fraction/bigint.js";
import { fromDyadic } from "../../number/fraction/binary64.js";
import type { Enclosing } from "../../number/enclosing.js";
import * as Q from "../../number/fraction.js";
import type { Fraction } from "../../number/fraction.js";
import { type NeedsPrecision, needsPrecision, withRisingPrecision } from "../../number/precision.js";
import { jetOf } from "../../series/jet.js";
import { valueAt } from "../scheme/binomial-basis.js";
import { extentIn, ifEnclosed, sizesOf } from "../verdict/confirm.js";
import { exponentOf } from "../dyadic.js";
import type { Extent } from "../verdict/extent.js";
import { lastPlace, underflowExponent } from "../format.js";
import {
  type Grid,
  type LevelOne,
  centreOf,
  expandOnGrid,
  gridPoint,
  levelOne,
  variationOf,
} from "../scheme/level-one.js";
import type { Search } from "./search.js";

/** Every hard or exact case of the block is within `window` of an integer, in the function that P approximates. */
export interface Block {
  readonly P: LevelOne;
  readonly window: Fraction;
}

/** Longer blocks need more words and a higher degree than their set-up saves. */
export const LONGEST_BLOCK = 0x4000000000;

/** Choices that bear on speed alone. */
export interface Tuning {
  /** Whether binary64 intervals have enough bits to spare to dismiss nearly every input. */
  readonly narrow: boolean;
  /** Up to this many points cost less than a polynomial for them. */
  readonly shortest: number;
  /** Bits of a polynomial at which false candidates cost little. */
  readonly accuracy: number;
}

export const tuningOf = ({ format, run }: Search): Tuning =>
  format.precision <= 32
    ? { narrow: true, shortest: 128, accuracy: Math.min(run + 4, 26) }
    : { narrow: false, shortest: 16, accuracy: Math.min(run + 4, 38) };

/** Low degrees are tried first, because most blocks need no more and their jets are cheap. */
const DEGREES = [
  [1, 5],
  [6, 14],
] as const;

/**
 * The block's polynomial, within about 2^−accuracy; or the proof that all of it is out of range; or undefined, when it
 * must be split.
 *
 * The image is proved to keep within the format's range and within two binades, and the scale is that of the lower. A
 * case in the upper binade is within 2^−run of an integer at half this scale, and so within twice that at this one.
 */
export const approximateBlock = (search: Search, grid: Grid, accuracy: number): Block | Extent | undefined => {
  const { f, format, run, bits, limits } = search;
  const wanted = format.precision + accuracy + 3;
  const attempt = <A>(K: Enclosing<A>): Block | Extent | undefined | NeedsPrecision => {
    const middle = ifEnclosed(() => f(K, K.constant(gridPoint(grid, centreOf(grid)))));
    if (middle !== undefined && (!K.isFinite(middle) || K.isKnownZero(middle))) return undefined;
    if (middle === undefined || !K.isKnownLess(K.scale2(K.radius(middle), wanted + 8), K.magnitude(middle)))
      return needsPrecision("the value cancels");
    const [jet, tolerance] = [jetOf(K, f), K.scale2(K.magnitude(middle), -wanted)];
    const expansion =
      expandOnGrid(K, jet, grid, tolerance, DEGREES[0]) ?? expandOnGrid(K, jet, grid, tolerance, DEGREES[1]);
    if (expansion === undefined) return undefined;
    const image = K.widen(expansion.terms[0], variationOf(K, expansion));
    const [extent, sizes] = [extentIn(K, format, image), sizesOf(K, image)];
    if (extent !== undefined || sizes === undefined) return extent;
    const [least, most] = sizes.map(exponentOf);
    const spread = lastPlace(format, most) - lastPlace(format, least);
    if (least < underflowExponent(format) || most > format.maxExponent || spread > 1) return undefined;
    const P = levelOne(K, expansion, grid.count, 1 - lastPlace(format, least), accuracy);
    if (Q.compare(P.error, fromDyadic(1n, 1 - accuracy)) > 0) return needsPrecision("the coefficients cancel");
    return { P, window: fromDyadic(1n, spread - run) };
  };
  return ifEnclosed(() => withRisingPrecision({ start: wanted + 32, most: bits, limits }, attempt));
};

/**
 * Bounds on the distance from the function to the integers, over the whole block. C(m, j) is whole, so each coefficient
 * counts only by its own distance to them. The bounds say something where f stays close to the floats, as sin does near 0.
 */
export const distanceBounds = ({ a, bits, count, error }: LevelOne): [Fraction, Fraction] => {
  const [first, ...rest] = a.map((c) => abs(BigInt.asIntN(bits, c)));
  const [distance, drift] = [
    fromDyadic(first, -bits),
    Q.add(fromDyadic(valueAt([0n, ...rest], count - 1), -bits), error),
  ];
  return [Q.sub(distance, drift), Q.add(distance, drift)];
};
