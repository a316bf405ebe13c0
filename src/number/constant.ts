/** Constants as users give them, and their exact reading. */
import { CotensorError } from "../common/error.js";
import { DEFAULT_LIMITS, type Limits, checkLimit } from "../common/limits.js";
import { fromNumber } from "./fraction/binary64.js";
import * as Q from "./fraction.js";
import { Fraction } from "./fraction.js";

/**
 * A number that means the same in every domain. A `number` is exactly that binary64. A string is read exactly: a
 * decimal (`"0.1"`, `"2e-3"`), a hex float (`"0x1.8p-1"`), a fraction (`"1/3"`) or, in a domain of enclosures, an
 * uncertain constant (`"[0.95, 1.05]"`).
 */
export type Constant = number | bigint | string | Fraction;

export const isConstant = (value: unknown): value is Constant =>
  typeof value === "number" || typeof value === "bigint" || typeof value === "string" || value instanceof Fraction;

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;
const HEX = /^([+-]?)0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?(?:p([+-]?\d+))?$/i;
const BOUNDS = /^\[([^,]*),([^,]*)\]$/;

const quoted = (text: string): string => JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);

const readFloat = (text: string, limits: Limits): Fraction | undefined => {
  const hex = HEX.exec(text);
  const parts = hex ?? DECIMAL.exec(text);
  if (parts === null) return undefined;
  const [, sign, whole, fraction = "", exponent = "0"] = parts;
  checkLimit(
    limits,
    "exactBits",
    (whole.length + fraction.length) * (hex ? 4 : 3.32),
    "the number of bits of a literal",
  );
  const digits = BigInt((hex ? "0x" : "") + whole + fraction);
  if (digits === 0n) return Q.ZERO;
  const scale = Q.power(
    Fraction.of(hex ? 2n : 10n),
    BigInt(exponent) - BigInt(fraction.length * (hex ? 4 : 1)),
    limits,
  );
  return Q.mul(Fraction.of(sign === "-" ? -digits : digits), scale);
};

const readNumber = (text: string, limits: Limits): Fraction => {
  const parts = text.split("/", 3).map((part) => readFloat(part.trim(), limits));
  const [numerator, denominator = Q.ONE] = parts;
  if (numerator === undefined || parts.length > 2 || parts.includes(undefined))
    throw new CotensorError("syntax", `${quoted(text)} is not a number. Write it like 0.1, 2e-3, 1/3 or 0x1.8p-1.`);
  return Q.div(numerator, denominator);
};

/** The least and the greatest value of a constant. They are one object unless it is uncertain. */
export const readBounds = (c: Constant, limits: Limits = DEFAULT_LIMITS): readonly [Fraction, Fraction] => {
  if (typeof c !== "string") {
    const value = typeof c === "number" ? fromNumber(c) : typeof c === "bigint" ? Fraction.of(c) : c;
    if (!(value instanceof Fraction))
      throw new CotensorError("usage", `a constant must be a number, a bigint or a string, not ${String(c)}.`);
    return [value, value];
  }
  const ends = BOUNDS.exec(c.trim());
  const lo = readNumber(ends?.[1] ?? c, limits);
  const hi = ends === null ? lo : readNumber(ends[2], limits);
  const order = ends === null ? 0 : Q.compare(lo, hi);
  if (order > 0) throw new CotensorError("usage", `the ends of ${quoted(c)} are in the wrong order.`);
  return [lo, order === 0 ? lo : hi];
};

/** The exact value of a constant that is not uncertain. */
export const readExact = (c: Constant, limits: Limits = DEFAULT_LIMITS): Fraction => {
  const [lo, hi] = readBounds(c, limits);
  if (lo !== hi)
    throw new CotensorError("inexact", `${quoted(String(c))} is uncertain. It needs the interval or the ball domain.`);
  return lo;
};
