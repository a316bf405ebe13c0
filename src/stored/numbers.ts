/** Values of a domain to and from stored numbers. */
import { CotensorError, attempt } from "../common/error.js";
import { DEFAULT_LIMITS } from "../common/limits.js";
import type { Complex } from "../number/complex.js";
import { of } from "../number/complex/value.js";
import { printEnclosed, printExact } from "../number/fraction/decimal.js";
import type { Domain } from "../number/domain.js";
import { isEnclosing } from "../number/enclosing.js";
import { Real } from "../number/real.js";
import type { StoredNumber } from "./format.js";
import { compareLiterals, encloseLiteral, exactLiteral, isShort } from "./literals.js";

/** The exact decimal of 2⁻ⁿ has n digits, which are too many to write past this n. */
const MOST_EXPONENT = DEFAULT_LIMITS.exactBits / 4;

/** A value as it is printed. An enclosure is rounded outward, to the digits that mean something. */
export const storeNumber = <A>(K: Domain<A>, value: A): StoredNumber => {
  if (K.numbers === "complex") return { re: String((value as Complex).re), im: String((value as Complex).im) };
  return isEnclosing(K) ? printEnclosed(K, value) : K.show(value);
};

const readLiteral = <A>(K: Domain<A>, text: string): A =>
  isEnclosing(K) ? encloseLiteral(K, text) : K.constant(isShort(text) ? text : exactLiteral(text));

const readEnds = <A>(K: Domain<A>, [lo, hi]: readonly [string, string]): A => {
  if (isShort(lo) && isShort(hi)) return K.constant(`[${lo}, ${hi}]`);
  if (compareLiterals(lo, hi) === 0) return readLiteral(K, lo);
  if (isEnclosing(K)) return K.hull(encloseLiteral(K, lo), encloseLiteral(K, hi));
  throw new CotensorError(
    "inexact",
    `an enclosure has no value in ${K.name}. Load it in the interval or the ball domain.`,
  );
};

/** The value in a domain. Enclosures round outward, and `Real` and `Complex` to nearest. */
export const readNumber = <A>(K: Domain<A>, x: StoredNumber): A => {
  if (typeof x === "string") return readLiteral(K, x);
  if (!("re" in x)) return readEnds(K, x);
  if (K.numbers === "complex") return of(readLiteral(Real, x.re), readLiteral(Real, x.im)) as A;
  if (compareLiterals(x.im, "0") === 0) return readLiteral(K, x.re);
  throw new CotensorError("inexact", `a complex number has no value in ${K.name}. Load it in the complex domain.`);
};

/** A stored number that reads back as this very value. An enclosure has all the digits of its ends. */
export const storeExactly = <A>(K: Domain<A>, value: A): StoredNumber => {
  const exactEnds = (): StoredNumber | undefined => {
    if (!isEnclosing(K)) return undefined;
    if (!K.isKnownZero(value) && Math.abs(K.log2Size(value)) > MOST_EXPONENT)
      throw new CotensorError("limit", `${K.show(value)} has too many digits to save exactly. Rescale the problem.`);
    const [lo, hi] = K.bounds(value);
    return [printExact(lo), printExact(hi)];
  };
  const stored = exactEnds() ?? storeNumber(K, value);
  const back = attempt(() => readNumber(K, stored));
  if (back._tag === "Right" && K.equals(back.right, value)) return stored;
  throw new CotensorError(
    "inexact",
    `${K.show(value)} cannot be saved: ${K.name} does not read it back as a constant.`,
  );
};

/** The real part, and the imaginary part of a complex number. */
export const partsOf = (value: StoredNumber): StoredNumber[] =>
  typeof value === "object" && "re" in value ? [value.re, value.im] : [value];
