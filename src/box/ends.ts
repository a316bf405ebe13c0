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

/** As `outerBounds`, or undefined if the side is proved to run backward. */
const boundsUnlessBackward = (side: Side): Span | undefined => {
  const [exactLo, exactHi] = [exactValue(side.lo), exactValue(side.hi)];
  if (exactLo && exactHi) return compare(exactLo, exactHi) > 0 ? undefined : [exactLo, exactHi];
  const { span } = withRisingPrecision<{ readonly span?: Span }>({ start: 192, most: 1536 }, (K, isLast) => {
    const [a, b] = [evaluateConstant(K, side.lo), evaluateConstant(K, side.hi)];
    if (K.isKnownLess(b, a)) return {};
    const apart = K.isKnownLess(a, b);
    if (!apart && !isLast) return needsPrecision("the ends of a range cannot be told apart");
    const [lo, hi] = K.bounds(K.hull(a, b));
    const digits = DIGITS + (apart ? sharedDigits(lo, hi) : 0);
    const [below, above] = [readExact(printRounded(lo, digits, "down")), readExact(printRounded(hi, digits, "up"))];
    // Ends that cannot be told apart may be in either order, so both stay inside.
    return { span: apart ? [exactLo ?? below, exactHi ?? above] : [below, above] };
  });
  return span;
};

/** The side itself where an end is rational, and else a decimal just outside: 20 digits past those the ends share. */
export const outerBounds = (side: Side): Span => {
  const span = boundsUnlessBackward(side);
  if (span !== undefined) return span;
  throw new CotensorError("usage", `the range of ${side.name} runs backward. Put the lower end first.`);
};

/** The side with its lower end first. */
export const forward = (side: Side): Side =>
  boundsUnlessBackward(side) === undefined ? { name: side.name, lo: side.hi, hi: side.lo, wasBackward: true } : side;
