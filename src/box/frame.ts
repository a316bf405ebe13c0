/** A box with named sides. Models are polynomials in t = (x − center)/radius, which maps each side to [−1, 1]. */
import { CotensorError } from "../common/error.js";
import { type BoxInput, type Side, readBox } from "../formula/box.js";
import type { ParseOptions } from "../formula/formula.js";
import { type Constant, isConstant, readBounds } from "../number/constant.js";
import { valueIn } from "../number/domain.js";
import type { Enclosing } from "../number/enclosing.js";
import * as Q from "../number/fraction.js";
import { printExact, printRounded } from "../number/fraction/decimal.js";
import { checkLength } from "../series/variables.js";
import { outerBounds } from "./ends.js";
import { type Box, isPoint, simplestIn, toUnit } from "./span.js";

export interface Frame {
  readonly names: readonly string[];
  readonly box: Box;
}

/** An irrational end is moved outward to a decimal. */
export const frameOf = (sides: readonly Side[]): Frame => ({
  names: sides.map(({ name }) => name),
  box: sides.map(outerBounds),
});

export const readFrame = (on: BoxInput, { variables, limits }: ParseOptions): Frame =>
  frameOf(readBox(on, { variables, limits }));

/** A small part of a box as a message names it, by its simplest point: `x = 0.5, y = 0`. */
export const showPlace = (names: readonly string[], place: Box, digits: number = 10): string =>
  names.map((name, k) => `${name} = ${printRounded(simplestIn(place[k]), digits, "nearest")}`).join(", ");

/** The t of a point, which must lie in the box. A value of the domain may overhang, and counts where it is inside. */
export const normalise = <A>(K: Enclosing<A>, { names, box }: Frame, point: readonly (A | Constant)[]): A[] => {
  checkLength(names, point, "a point");
  return point.map((x, k) => {
    const [lo, hi] = isConstant(x) ? readBounds(x) : K.bounds(valueIn(K, x));
    const [a, b] = box[k];
    const [first, last] = isConstant(x) ? [lo, hi] : [hi, lo];
    if (Q.compare(first, a) < 0 || Q.compare(last, b) > 0)
      throw new CotensorError(
        "domain",
        `${names[k]} = ${K.show(valueIn(K, x))} is outside ${box[k].map(printExact).join("..")}, where the bound holds.`,
      );
    if (isPoint(box[k])) return K.zero;
    return K.fromBounds(toUnit(box[k], Q.max(lo, a)), toUnit(box[k], Q.min(hi, b)));
  });
};
