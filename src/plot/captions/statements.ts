/** Proved statements, short enough for a caption. Each stays true: boxes are cut inward, and enclosures outward. */
import { printExact, printRounded, sharedDigits, showBounds } from "../../number/fraction/decimal.js";
import type { Enclosure } from "../../number/enclosure.js";
import { type Fraction, compare } from "../../number/fraction.js";
import type { Window } from "../sampling/window.js";

const DIGITS = 7;

export const describeBox = ({ names, box }: Window): string =>
  box
    .map(([lo, hi], k) => {
      if (compare(lo, hi) === 0) return `${names[k]} = ${printExact(lo)}`;
      const digits = DIGITS + Math.max(sharedDigits(lo, hi), 0);
      const end = (x: Fraction, rounding: "up" | "down"): string =>
        printExact(x).length <= digits + 2 ? printExact(x) : printRounded(x, digits, rounding);
      return `${end(lo, "up")} ≤ ${names[k]} ≤ ${end(hi, "down")}`;
    })
    .join(", ");

export const describeEnclosure = ({ lo, hi }: Enclosure): string => showBounds(lo, hi, 40);

/** What a search for roots has proved. `searched` is "range" or "box". */
export const describeRoots = (isolated: number, undecided: number, searched: string): string => {
  const rest =
    undecided === 0
      ? `the ${searched} that was searched is proved to hold no other`
      : "any other lies where it is undecided";
  return `${isolated} root${isolated === 1 ? " is" : "s are"} isolated, and ${rest}.`;
};
