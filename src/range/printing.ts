/** Enclosures in the text of a result. */
import type { Enclosure } from "../number/enclosure.js";
import { Fraction, compare } from "../number/fraction.js";

/**
 * The share of a tolerance that a search may use. Printing keeps 4 digits past `sharedDigits`, which is at most 1.62 too
 * small, so it moves each end by under 10^(1.62 − 3) < 1/23 of the width. A change of variable adds 1/256, and
 * 0.91·(1 + 2/256)·(1 + 2/23) < 1.
 */
export const PRINTING_SHARE = Fraction.of(91n, 100n);

/** `x = 1`, or `x in [1.41, 1.42]`. */
export const described = (name: string, e: Enclosure): string =>
  `${name} ${compare(e.lo, e.hi) === 0 ? "=" : "in"} ${String(e)}`;
