/** The direct method: the formula is run in the arithmetic of models, at the degree asked for. */
import type { BoxFunction } from "../../box/function.js";
import { centerOf } from "../../box/span.js";
import { CotensorError, hasCode, unless } from "../../common/error.js";
import type { ModelBasis } from "../../model/basis.js";
import { modelSpace } from "../../model/space.js";
import * as Q from "../../number/fraction.js";
import type { Fraction } from "../../number/fraction.js";
import { log2Of } from "../../number/fraction/binary64.js";
import { needsPrecision, withRisingPrecision } from "../../number/precision.js";
import type { Stored } from "../../stored/format.js";
import { checkDefined } from "../defined.js";
import { valueAt } from "../expansion.js";
import { bitsDownTo } from "../sampling.js";
import { boundOf } from "./best.js";
import { mostBits } from "./candidate.js";
import { leastDegree, tooHigh } from "./least-degree.js";

/** Rounding is taken to be negligible when the remainder stands this many bits above that of one value. */
const CLEAR = 20;

/** The precision rises until rounding is negligible beside the remainder, or beside 2^`enough`. */
export const directAt = (
  subject: BoxFunction,
  basis: ModelBasis,
  degree: number,
  enough: number = -Infinity,
): Stored => {
  const { f, names, box, bits, limits } = subject;
  const lost = basis === "newton" ? 3 * degree : 0;
  const most = mostBits(degree) + bitsDownTo(enough);
  let before = Infinity;
  return withRisingPrecision({ bits, limits, most }, (K, isLast) => {
    if (!isLast && K.bits < lost + 2 * CLEAR) return needsPrecision("the Newton basis loses too much", lost + 128);
    try {
      const M = modelSpace(K, subject, basis, degree, subject);
      const model = f(M.algebra, ...names.map((name) => M.variables[name]));
      if (isLast) return model.toJSON();
      const size = K.log2Size(model.remainder);
      const rounding = K.log2Size(K.radius(valueAt(K, subject, box.map(centerOf))));
      const noise = Math.max(rounding, K.log2Size(model.range()) - K.bits) + lost;
      const isSettled = size === -Infinity || Math.max(size, enough) > noise + CLEAR || size > before - 1;
      before = K.hasWideExponents ? size : Infinity;
      return isSettled ? model.toJSON() : needsPrecision("rounding exceeds the remainder");
    } catch (error) {
      if (!isLast && !K.hasWideExponents && hasCode(error, "domain", "inexact", "limit"))
        return needsPrecision("binary64 is not enough");
      if (!hasCode(error, "domain")) throw error;
      checkDefined(subject);
      throw new CotensorError(
        "uncertified",
        `the function is defined on the box, but models of degree ${degree} do not show it: ${error.message} Use the default method.`,
      );
    }
  });
};

export const directWithin = (subject: BoxFunction, basis: ModelBasis, tolerance: Fraction, most: number): Stored => {
  const target = log2Of(tolerance) - 0.001;
  const found = new Map<number, Stored>();
  const sizeAt = (degree: number): number => {
    const stored = unless(degree < most ? ["uncertified"] : [], () => directAt(subject, basis, degree, target));
    if (stored === undefined) return Infinity;
    found.set(degree, stored);
    return log2Of(boundOf(stored));
  };
  const degree = leastDegree(sizeAt, target, 0, most);
  const stored = found.get(degree) as Stored;
  if (Q.compare(boundOf(stored), tolerance) > 0) throw tooHigh(degree, target);
  return stored;
};
