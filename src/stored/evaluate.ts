/** The value of a stored function at a point, as an enclosure. */
import { type Control, startBudget } from "../common/budget.js";
import { CotensorError, type Result, attempt, orThrow } from "../common/error.js";
import { type PointInput, readPoint } from "../formula/box.js";
import { evaluateConstant } from "../graph/evaluate.js";
import { type Expression, exactValue } from "../graph/expression.js";
import { readExact } from "../number/constant.js";
import type { Enclosing } from "../number/enclosing.js";
import { type Enclosure, enclosureOf } from "../number/enclosure.js";
import { compare } from "../number/fraction.js";
import { atPrecision } from "../number/precision.js";
import { basisAt, coordinateOf } from "./basis.js";
import { loadStored } from "./file.js";
import type { Stored } from "./format.js";
import { readNumber } from "./numbers.js";
import { functionOf } from "./polynomial.js";

export interface EvaluateStoredOptions extends Control {
  /** The function, where the file has several. */
  readonly name?: string;
  /** The working precision. The default is 128 bits more than the longest number has, up to 4096. */
  readonly bits?: number;
}

/**
 * With a bound in the file, the enclosure holds the function itself, and the point must lie in the box. Without one it
 * holds only the polynomial's value.
 */
export const evaluateStored = (
  source: Stored,
  point: PointInput,
  options: EvaluateStoredOptions = {},
): Result<Enclosure> =>
  attempt(() => {
    const tick = startBudget(options, "evaluating a stored function");
    const stored = orThrow(loadStored(source));
    const { variables, box = [] } = stored;
    const { terms, bound } = functionOf(stored, options.name);
    const given = readPoint(point, { limits: options.limits });
    if (given.size !== variables.length || variables.some((name) => !given.has(name)))
      throw new CotensorError("usage", `the point needs a value for ${variables.join(", ")}, and for nothing else.`);
    const digits = terms.reduce((most, { value }) => Math.max(most, String(value).length), 0);

    const work = <A>(K: Enclosing<A>): Enclosure => {
      const bases = variables.map((name, axis) => {
        const e = given.get(name) as Expression;
        const [x, exact] = [evaluateConstant(K, e), exactValue(e)];
        const [lo, hi] = exact === undefined ? K.bounds(x) : [exact, exact];
        if (
          bound !== undefined &&
          (compare(lo, readExact(box[axis][0])) < 0 || compare(hi, readExact(box[axis][1])) > 0)
        )
          throw new CotensorError(
            "domain",
            `${name} is ${K.show(x)}, but the bound holds only on ${box[axis].join("..")}.`,
          );
        return basisAt(K, stored, coordinateOf(K, stored, axis)(x));
      });
      const weights = terms.map(({ index }, k) => {
        tick(k / terms.length);
        return index.reduce((product, e, axis) => K.mul(product, bases[axis](e)), K.one);
      });
      const sum = K.dot(
        terms.map(({ value }) => readNumber(K, value)),
        weights,
      );
      return enclosureOf(K, K.widen(sum, K.constant(bound ?? 0)));
    };
    return atPrecision(options.bits ?? Math.min(128 + 4 * digits, 4096), work, options.limits);
  });
