/** A bound that is true, but so large that it says little of the function. */
import { warningsKey } from "../common/warnings.js";
import { Ball } from "../number/ball.js";
import { basisAt, coordinateOf } from "./basis.js";
import type { Stored, StoredTerm } from "./format.js";
import { partsOf, readNumber } from "./numbers.js";

/** A smaller bound is taken for the rounding of a function that is zero. */
const LOG2_ROUNDING = -40;
/** A bound this far below the first few terms needs no look at the others. */
const [FIRST_TERMS, LOG2_MARGIN] = [8, 24];
const SAMPLES = 48;

/** Where sample n lies along a side, from 0 to 1. The first two are opposite corners, and the rest are spread evenly. */
const shareOf = (n: number, axis: number): number => (n < 2 ? 1 - n : (n * Math.sqrt(2 + axis + 1 / Math.PI)) % 1);

/** Whether a sum of terms is found to exceed 2^`log2Size` somewhere in the box. */
const exceeds = (stored: Stored, terms: readonly StoredTerm[], log2Size: number, samples: number): boolean => {
  const K = Ball(128);
  const parts = [0, 1].map((k) => terms.map(({ value }) => K.midpoint(readNumber(K, partsOf(value)[k] ?? "0"))));
  const sides = (stored.box ?? []).map((ends) => ends.map((end) => K.constant(end)));
  for (let n = 0; n < samples; n++) {
    const bases = sides.map(([a, b], axis) => {
      const x = K.add(a, K.mul(K.sub(b, a), K.constant(shareOf(n, axis))));
      return basisAt(K, stored, coordinateOf(K, stored, axis)(x));
    });
    const weights = terms.map(({ index }) => index.reduce((product, k, axis) => K.mul(product, bases[axis](k)), K.one));
    const sums = parts.map((values) => K.dot(values, weights));
    if (sums.some((sum) => !K.containsZero(sum) && K.log2Size(sum) > log2Size)) return true;
  }
  return false;
};

/**
 * Adds a warning for each bound B whose polynomial p seems to stay within 1.5·B. The function f is within B of p. So a
 * bound of twice the size of f always has one, and a bound below 0.4 of it has none unless the samples miss a peak.
 */
export const withLooseBounds = <T extends Stored>(stored: T, seemsZero: () => boolean = () => false): T => {
  const K = Ball(128);
  const loose = Object.entries(stored.functions).filter(([, { terms, bound = "0" }]) => {
    const size = K.log2Size(K.constant(bound));
    if (!(size > LOG2_ROUNDING) || exceeds(stored, terms.slice(0, FIRST_TERMS), size + LOG2_MARGIN, 1)) return false;
    return !exceeds(stored, terms, size + Math.log2(1.5), SAMPLES) && !seemsZero();
  });
  const warnings = loose.map(
    ([name, { bound }]) =>
      `the bound ${bound} on ${name} holds, but it is about as large as ${name} itself or larger, so the polynomial says little. Raise the order or degree, lower the tolerance, or narrow the box.`,
  );
  return { ...stored, ...warningsKey(stored.warnings, warnings) };
};
