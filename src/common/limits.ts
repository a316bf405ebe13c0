import { CotensorError } from "./error.js";

/** Sizes past which work is refused at once, rather than left to exhaust time or memory. */
export interface Limits {
  /** Characters of a formula or a set of equations. */
  readonly text: number;
  /** Depth of parentheses, calls and powers in a formula. */
  readonly nesting: number;
  /** Bits of an exact power, or of all the long literals in one text. */
  readonly exactBits: number;
  /** Bits of working precision. */
  readonly precision: number;
  /** Order or degree of a series, a coefficient or an approximation. */
  readonly order: number;
  /** Coefficients of one polynomial. */
  readonly coefficients: number;
  /** Variables of a space. */
  readonly variables?: number;
  /** Exponents in the list of one polynomial's terms: the terms times the variables. */
  readonly exponents?: number;
}

export const DEFAULT_LIMITS: Required<Limits> = Object.freeze({
  text: 4_000_000,
  nesting: 400,
  exactBits: 1_000_000,
  precision: 100_000,
  order: 200_000,
  coefficients: 10_000_000,
  variables: 6000,
  exponents: 200_000_000,
});

export const withDefaults = (limits?: Partial<Limits>): Limits => {
  if (limits === undefined) return DEFAULT_LIMITS;
  const given = Object.entries(limits).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) {
    if (!Object.hasOwn(DEFAULT_LIMITS, name))
      throw new CotensorError(
        "usage",
        `there is no limit ${name}; the limits are ${Object.keys(DEFAULT_LIMITS).join(", ")}.`,
      );
    if (!(value > 0)) throw new CotensorError("usage", `the limit ${name} must be a positive number, not ${value}.`);
  }
  return { ...DEFAULT_LIMITS, ...Object.fromEntries(given) };
};

/** Refuses a `size` past the named limit. `what` is the quantity, as in "the order". */
export const checkLimit = (limits: Limits, name: keyof Limits, size: number, what: string): void => {
  const most = limits[name] ?? DEFAULT_LIMITS[name];
  if (size <= most) return;
  const shown = size < 1e12 ? `${Math.ceil(size)}` : Number.isFinite(size) ? size.toPrecision(2) : "beyond counting";
  throw new CotensorError(
    "limit",
    `${what} is ${shown}, past the limit of ${most}. Ask for less, or raise the limit "${name}".`,
  );
};

/** Refuses anything but a whole number from 0 up. */
export const checkNatural = (value: number, what: string): void => {
  if (!Number.isSafeInteger(value) || value < 0)
    throw new CotensorError("usage", `${what} must be a whole number from 0 up, not ${String(value)}.`);
};

/** Refuses anything but a whole number from `least` to `most`. */
export const checkInteger = (value: number, what: string, least: number, most: number): void => {
  if (!Number.isInteger(value) || value < least || value > most)
    throw new CotensorError("usage", `${what} must be a whole number from ${least} to ${most}, not ${String(value)}.`);
};
