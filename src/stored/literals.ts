/**
 * The text of a stored number. A result may be far longer, larger or smaller than a constant in a formula may be, so
 * these are read at a cost that follows the length of the text. A far power of ten is never written out.
 */
import { CotensorError } from "../common/error.js";
import { DEFAULT_LIMITS } from "../common/limits.js";
import { once } from "../common/once.js";
import { Ball } from "../number/ball.js";
import { mul, powInteger } from "../number/ball/arithmetic.js";
import { point } from "../number/ball/value.js";
import { readExact } from "../number/constant.js";
import type { Enclosing } from "../number/enclosing.js";
import { type Fraction, compare } from "../number/fraction.js";
import { fromDyadic } from "../number/fraction/binary64.js";
import { convert } from "../number/precision.js";

/** The two forms in which numbers are written. Any other spelling of a constant is read as a fraction. */
const DECIMAL = /^(-?)(\d+)(?:\.(\d+))?(?:e([+-]?\d+))?$/;
const FRACTION = /^-?\d+\/[1-9]\d*$/;

/** Balls end at 2^±2⁵⁰, which is about 10^±3.4e14. */
const MOST_EXPONENT = 1e15;
/** Up to this many digits, and this power of ten, an exact reading costs nothing. It covers all of binary64. */
const SHORT = 400;

/** sign·digits·10^exponent, where the digits have no leading zero. Zero has none at all. */
interface Decimal {
  readonly sign: number;
  readonly digits: string;
  readonly exponent: number;
}

const decimalOf = (text: string): Decimal | undefined => {
  const parts = DECIMAL.exec(text);
  if (parts === null) return undefined;
  const [, minus, whole, places = "", power = "0"] = parts;
  const digits = (whole + places).replace(/^0+/, "");
  if (digits === "") return { sign: 0, digits, exponent: 0 };
  if (Math.abs(Number(power)) > MOST_EXPONENT)
    throw new CotensorError("limit", `the exponent is past the limit of ±${MOST_EXPONENT}.`);
  return { sign: minus ? -1 : 1, digits, exponent: Number(power) - places.length };
};

/** Whether a domain's own `constant` reads the text at once. */
export const isShort = (text: string): boolean =>
  text.length <= SHORT && (!text.includes("e") || Math.abs(decimalOf(text)?.exponent ?? 0) <= SHORT);

/** The exact value. Only its exponent is limited, since its digits are all there in the text. */
export const exactLiteral = (text: string): Fraction =>
  readExact(text, { ...DEFAULT_LIMITS, exactBits: DEFAULT_LIMITS.exactBits + 4 * text.length });

/** Throws unless the text is a number. */
export const checkLiteral = (text: string): void => {
  if (decimalOf(text) === undefined && !FRACTION.test(text)) exactLiteral(text);
};

/** Negative, zero or positive as a is below, at or above b. Decimals go by their signs, their first places, and their digits. */
export const compareLiterals = (a: string, b: string): number => {
  if (a === b) return 0;
  const [x, y] = [decimalOf(a), decimalOf(b)];
  if (x === undefined || y === undefined) return compare(exactLiteral(a), exactLiteral(b));
  if (x.sign !== y.sign) return x.sign - y.sign;
  const lead = x.exponent + x.digits.length - (y.exponent + y.digits.length);
  const [p, q] = [x.digits.padEnd(y.digits.length, "0"), y.digits.padEnd(x.digits.length, "0")];
  return x.sign * (lead || (p < q ? -1 : p > q ? 1 : 0));
};

/** Guard bits for a power of ten, whose rounding then adds next to nothing to that of the domain. */
const GUARD = 48;
/** A ball keeps a whole number exactly up to about this many digits beyond its precision. */
const EXACT_PLACES = 2000;

/** Balls of every precision share their values, and to make a domain costs more than to read a number. */
const anyBalls = once(() => Ball(64));

/** An enclosure of the number. A binary fraction stays exact, if the domain can hold it. */
export const encloseLiteral = <A>(K: Enclosing<A>, text: string): A => {
  if (isShort(text)) return K.constant(text);
  const decimal = decimalOf(text);
  if (decimal === undefined) return K.constant(exactLiteral(text));
  const [n, e] = [BigInt(decimal.sign) * BigInt(decimal.digits), decimal.exponent];
  if (Math.abs(e) <= 2 * text.length + K.bits + EXACT_PLACES) {
    // n·10ᵉ = (n·5ᵉ)·2ᵉ, which is a binary fraction just if n·5ᵉ is whole. Further out, 5^|e| is too long
    // to divide n, or to be kept.
    const fives = 5n ** BigInt(Math.abs(e));
    if (e >= 0 || n % fives === 0n) return K.constant(fromDyadic(e >= 0 ? n * fives : n / fives, e));
  }
  const p = K.bits + GUARD;
  return convert(anyBalls(), K, mul(point(n, 0), powInteger(point(10n, 0), e, p), p));
};
