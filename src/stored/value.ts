/** The value of a stored function at a point, as an enclosure. */
import { type Limits, withDefaults } from "../common/limits.js";
import { type Control, startBudget } from "../common/budget.js";
import { CotensorError } from "../common/error.js";
import type { WarningOptions } from "../common/warnings.js";
import { evaluateConstant } from "../graph/evaluate.js";
import { type Expression, exactValue } from "../graph/expression.js";
import type { Enclosing } from "../number/enclosing.js";
import { Enclosure, enclosureOf } from "../number/enclosure.js";
import { compare, mul } from "../number/fraction.js";
import { fromDyadic } from "../number/fraction/binary64.js";
import { atPrecision } from "../number/precision.js";
import { divergenceWarning } from "../series/divergence.js";
import { logSize } from "../series/radius.js";
import { basisAt, coordinateOf } from "./basis.js";
import type { Stored } from "./format.js";
import { exactLiteral } from "./literals.js";
import { readNumber } from "./numbers.js";
import { functionOf, polynomialOf } from "./polynomial.js";

export interface EvaluateStoredOptions extends Control, WarningOptions {
  /** The function, where the file has several. */
  readonly name?: string;
  /** The working precision. The default is 128 bits more than the longest number has, up to 4096. */
  readonly bits?: number;
}

/** The ends of one value may have this many times the bits that the limit `exactBits` allows a constant. */
const ROOM = 16;
/** Up to 2 to this power, either way, a domain gives the ends of a value as they are. */
const NEAR = 100_000;

/**
 * The exact ends of a·2⁻ⁿ, times 2ⁿ, are those of a. So a value too far from 1 for its domain's `bounds` still has
 * them. Further out a small value is widened to reach 0, and a large one is refused.
 */
const enclosureFarOut = <A>(K: Enclosing<A>, a: A, { exactBits }: Limits): Enclosure => {
  const n = Math.round(K.log2Size(a));
  if (!K.isFinite(a) || Math.abs(n) < NEAR || n < -ROOM * exactBits) return enclosureOf(K, a);
  if (n > ROOM * exactBits)
    throw new CotensorError(
      "limit",
      `the value is ${K.show(a)}, whose exact ends would have ${n} bits. Use loadPolynomial with a Ball, or raise the limit "exactBits".`,
    );
  const [lo, hi] = K.bounds(K.scale2(a, -n)).map((end) => mul(end, fromDyadic(1n, n)));
  return new Enclosure(lo, hi);
};

/** Contains the polynomial's value, widened by the bound where there is one. The point must then lie in the box. */
export const storedValue = (
  stored: Stored,
  point: readonly Expression[],
  options: EvaluateStoredOptions,
): Enclosure => {
  const tick = startBudget(options, "evaluating a stored function");
  const { variables, box = [] } = stored;
  const { terms, bound } = functionOf(stored, options.name);
  const digits = terms.reduce((most, { value }) => Math.max(most, String(value).length), 0);

  const work = <A>(K: Enclosing<A>): Enclosure => {
    const coordinates = variables.map((name, axis) => {
      const e = point[axis];
      const x = evaluateConstant(K, e);
      const [lo, hi] = (e.op === "uncertain" ? e.ends : [e, e]).map((end, k) => exactValue(end) ?? K.bounds(x)[k]);
      if (
        bound !== undefined &&
        (compare(lo, exactLiteral(box[axis][0])) < 0 || compare(hi, exactLiteral(box[axis][1])) > 0)
      )
        throw new CotensorError(
          "domain",
          `${name} is ${K.show(x)}, but the bound holds only on ${box[axis].join("..")}.`,
        );
      return coordinateOf(K, stored, axis)(x);
    });
    if (options.onWarning !== undefined && bound === undefined && stored.basis === "taylor") {
      const radius = polynomialOf(K, stored, options.name).radiusIfDivergent(coordinates.map((u) => logSize(K, u)));
      if (radius !== undefined) options.onWarning(divergenceWarning("the series", "at this point", radius));
    }
    const bases = coordinates.map((u) => basisAt(K, stored, u));
    const weights = terms.map(({ index }, k) => {
      tick(k / terms.length);
      return index.reduce((product, e, axis) => K.mul(product, bases[axis](e)), K.one);
    });
    const sum = K.dot(
      terms.map(({ value }) => readNumber(K, value)),
      weights,
    );
    return enclosureFarOut(K, K.widen(sum, readNumber(K, bound ?? "0")), withDefaults(options.limits));
  };
  return atPrecision(options.bits ?? Math.min(128 + 4 * digits, 4096), work, options.limits);
};
