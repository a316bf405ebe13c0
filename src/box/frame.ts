/** A box with exact ends. Models are polynomials in t = (x − center)/radius, which maps each side to [−1, 1]. */
import { CotensorError } from "../common/error.js";
import type { Side } from "../formula/box.js";
import { outerBounds } from "./ends.js";
import { type Constant, isConstant, readBounds } from "../number/constant.js";
import { printExact } from "../number/decimal.js";
import { valueIn } from "../number/domain.js";
import type { Enclosing } from "../number/enclosing.js";
import * as Q from "../number/fraction.js";
import { Fraction } from "../number/fraction.js";
import { checkLength } from "../series/variables.js";

export type Span = readonly [lo: Fraction, hi: Fraction];

export interface Frame {
  readonly names: readonly string[];
  readonly box: readonly Span[];
}

const HALF = Fraction.of(1n, 2n);

export const centerOf = ([lo, hi]: Span): Fraction => Q.mul(Q.add(lo, hi), HALF);

export const radiusOf = ([lo, hi]: Span): Fraction => Q.mul(Q.sub(hi, lo), HALF);

export const isPoint = ([lo, hi]: Span): boolean => Q.compare(lo, hi) === 0;

/** An irrational end is moved outward to a decimal. */
export const frameOf = (sides: readonly Side[]): Frame => ({
  names: sides.map(({ name }) => name),
  box: sides.map(outerBounds),
});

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
    const t = (y: Fraction): Fraction => Q.div(Q.sub(y, centerOf(box[k])), radiusOf(box[k]));
    return K.fromBounds(t(Q.max(lo, a)), t(Q.min(hi, b)));
  });
};
