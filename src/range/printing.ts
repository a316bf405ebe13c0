/** Enclosures in the text of a result. */
import type { Enclosure } from "../number/enclosure.js";
import { Fraction, compare } from "../number/fraction.js";

/** The share of a tolerance that a search may use. Printing moves each end by under 1/24 of the width, and a chart by 1/256. */
export const PRINTING_SHARE = Fraction.of(91n, 100n);

/** `x = 1`, or `x in [1.41, 1.42]`. */
export const described = (name: string, e: Enclosure): string =>
  `${name} ${compare(e.lo, e.hi) === 0 ? "=" : "in"} ${String(e)}`;
