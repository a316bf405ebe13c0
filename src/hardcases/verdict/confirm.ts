/**
 * The verdict on one input, with proof. Scale |f(x)| to s, so that floats are the even integers and midpoints the odd
 * ones. The bits after the round bit are then those of frac(s), and run ≥ k puts s within 2⁻ᵏ of an integer.
 */
import { CotensorError, hasCode, unless } from "../../common/error.js";
import { fromDyadic, toNumber } from "../../number/fraction/binary64.js";
import { rationalOf } from "../../graph/exact/atoms.js";
import type { Enclosing } from "../../number/enclosing.js";
import * as Q from "../../number/fraction.js";
import type { Fraction } from "../../number/fraction.js";
import { Interval } from "../../number/interval.js";
import { type NeedsPrecision, needsPrecision, withRisingPrecision } from "../../number/precision.js";
import { exponentOf, floorScaled } from "../dyadic.js";
import { Undecided, trackingExact } from "./exact.js";
import { type Extent, extentOf } from "./extent.js";
import { type FloatLayout, hexFloat, lastPlace, underflowExponent } from "../format.js";
import type { Search } from "../search/search.js";

export interface Hardness {
  /** The number of equal bits of f(x) that follow the round bit. */
  readonly run: number;
  /** `nearest` if f(x) is close to a midpoint, and `directed` if it is close to a float. */
  readonly rounding: "nearest" | "directed";
}

/** `easy` is a run shorter than the one sought. */
export type Verdict = Hardness | Extent | "exact" | "easy" | "undecided";

/** Where y > 0 lies: s = y·2^scale is in the half unit [half/2, (half + 1)/2). An integer s has an endless run. */
const locate = (format: FloatLayout, y: Fraction): { scale: number; half: bigint; run: number } => {
  const scale = 1 - lastPlace(format, exponentOf(y));
  const half = floorScaled(y, scale + 1);
  const offset = Q.sub(y, fromDyadic((half + 1n) >> 1n, -scale));
  if (Q.sign(offset) === 0) return { scale, half, run: Infinity };
  // 2⁻ᵏ above an integer is k − 1 zeros and a one, but 2⁻ᵏ below is k ones.
  const e = exponentOf(offset);
  return { scale, half, run: -e - scale - (Q.compare(offset, fromDyadic(-1n, e)) === 0 ? 0 : 1) };
};

/**
 * The verdict that holds for every size from lo to hi, if there is one. Between two integers the run falls and then
 * rises, so it is greatest at an end; within a half unit it is monotonic, so equal ends settle it.
 */
const verdictBetween = ({ format, run }: Search, lo: Fraction, hi: Fraction): Verdict | undefined => {
  if (Q.sign(lo) === 0) return Q.sign(hi) === 0 ? "exact" : undefined;
  const [least, most] = [exponentOf(lo), exponentOf(hi)];
  if (least > format.maxExponent) return "overflow";
  if (most < underflowExponent(format)) return "underflow";
  if (most > format.maxExponent || least < underflowExponent(format)) return undefined;
  const [a, b] = [locate(format, lo), locate(format, hi)];
  if (a.scale !== b.scale || a.half >> 1n !== b.half >> 1n) return undefined;
  if (a.run < run && b.run < run) return "easy";
  if (a.half !== b.half || a.run !== b.run) return undefined;
  return a.run === Infinity ? "exact" : { run: a.run, rounding: ((a.half + 1n) >> 1n) % 2n ? "nearest" : "directed" };
};

/** Whether every member is proved to be past the format's range. This never makes a fraction, which could be huge. */
export const extentIn = <A>(K: Enclosing<A>, format: FloatLayout, y: A): Extent | undefined => {
  if (K.containsZero(y)) return undefined;
  if (K.isKnownAtMost(K.scale2(K.one, format.maxExponent + 1), K.mignitude(y))) return "overflow";
  const tiny = K.isFinite(y) && K.isKnownLess(K.magnitude(y), K.scale2(K.one, underflowExponent(format)));
  return tiny ? "underflow" : undefined;
};

/** Fractions around the size of every member, unless they reach 0 or lie far outside every format. */
export const sizesOf = <A>(K: Enclosing<A>, y: A): [Fraction, Fraction] | undefined =>
  K.isFinite(y) && !K.containsZero(y) && Math.abs(K.log2Size(y)) < 2000
    ? [K.bounds(K.mignitude(y))[0], K.bounds(K.magnitude(y))[1]]
    : undefined;

const verdictIn = <A>(K: Enclosing<A>, search: Search, y: A): Verdict | undefined => {
  if (K.isKnownZero(y)) return "exact";
  const sizes = sizesOf(K, y);
  return sizes ? verdictBetween(search, ...sizes) : extentIn(K, search.format, y);
};

/** The result of work on enclosures, or undefined where they are too wide for it. */
export const ifEnclosed = <T>(work: () => T): T | undefined =>
  unless(["domain", "inexact", "limit", "uncertified"], work);

/** A first, cheap look in binary64, for a format that leaves it bits to spare. True only if x is proved easy. */
export const isPlainlyEasy = ({ f, format, run }: Search, x: number): boolean => {
  const y = ifEnclosed(() => Interval.abs(f(Interval, Interval.of(x))));
  if (y === undefined || y.lo === 0 || y.hi === Infinity) return false;
  // The exponent is only a guess until the second line has checked it.
  const e = Math.floor(Math.log2(y.lo));
  const unit = Interval.scale2(y, -e);
  if (unit.lo < 1 || unit.hi >= 2 || e > format.maxExponent || e < underflowExponent(format)) return false;
  const s = Interval.scale2(unit, e + 1 - lastPlace(format, e));
  const [whole, window] = [Math.floor(s.lo), Interval.scale2(Interval.one, -run).hi];
  // Rounding is monotonic, so a difference that comes out above the window is above it.
  return s.lo - whole > window && whole + 1 - s.hi > window;
};

/** Throws a `domain` error if f is proved to have no value at x. */
export const confirm = (search: Search, x: Fraction): Verdict => {
  const { f, format, run, bits, limits } = search;
  const attempt = <A>(K: Enclosing<A>): Verdict | NeedsPrecision => {
    const plain = ifEnclosed(() => verdictIn(K, search, f(K, K.constant(x))));
    if (plain !== undefined) return plain;
    try {
      const tracking = trackingExact(K);
      const { exact, enclosure } = f(tracking, tracking.constant(x));
      const rational = rationalOf(exact);
      const size = rational && (Q.sign(rational) < 0 ? Q.neg(rational) : rational);
      const verdict = size ? verdictBetween(search, size, size) : verdictIn(K, search, enclosure);
      if (verdict !== undefined) return verdict;
    } catch (error) {
      if (hasCode(error, "domain"))
        throw new CotensorError(
          "domain",
          `the function has no value at ${hexFloat(toNumber(x))} (${toNumber(x)}): ${error.message} Leave that input out of the range.`,
        );
      if (!(error instanceof Undecided || hasCode(error, "limit"))) throw error;
    }
    return extentOf(f, format, x, x) ?? needsPrecision("the run has no end in sight");
  };
  try {
    const start = Math.min(format.precision + Math.min(run, 100) + 40, bits);
    return withRisingPrecision({ start, most: bits, limits }, attempt);
  } catch (error) {
    if (hasCode(error, "uncertified")) return "undecided";
    throw error;
  }
};
