/** Exact ends for a side whose ends are formulas, so that a bound can be stated for a box that can be printed. */
import { CotensorError } from "../common/error.js";
import type { Side } from "../formula/box.js";
import { evaluateConstant } from "../graph/evaluate.js";
import { exactValue } from "../graph/expression.js";
import { readExact } from "../number/constant.js";
import { compare } from "../number/fraction.js";
import { printRounded, sharedDigits } from "../number/fraction/decimal.js";
import { needsPrecision, withRisingPrecision } from "../number/precision.js";
import type { Span } from "./span.js";

const DIGITS = 20;

const reversed = ({ name }: Side): CotensorError =>
  new CotensorError("usage", `the range of ${name} runs backward. Put the lower end first.`);

/** The side itself where an end is rational, and else a decimal just outside: 20 digits past those the ends share. */
export const outerBounds = (side: Side): Span => {
  const [exactLo, exactHi] = [exactValue(side.lo), exactValue(side.hi)];
  if (exactLo && exactHi && compare(exactLo, exactHi) > 0) throw reversed(side);
  if (exactLo && exactHi) return [exactLo, exactHi];
  return withRisingPrecision({ start: 192, most: 1536 }, (K, isLast) => {
    const [a, b] = [evaluateConstant(K, side.lo), evaluateConstant(K, side.hi)];
    if (K.isKnownLess(b, a)) throw reversed(side);
    const apart = K.isKnownLess(a, b);
    if (!apart && !isLast) return needsPrecision("the ends of a range cannot be told apart");
    const [lo, hi] = K.bounds(K.hull(a, b));
    const digits = DIGITS + (apart ? sharedDigits(lo, hi) : 0);
    const [below, above] = [readExact(printRounded(lo, digits, "down")), readExact(printRounded(hi, digits, "up"))];
    // Ends that cannot be told apart may be in either order, so both stay inside.
    return apart ? [exactLo ?? below, exactHi ?? above] : [below, above];
  });
};
