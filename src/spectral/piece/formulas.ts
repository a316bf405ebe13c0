/** Models of formulas on a subinterval, at a degree that is found by trying. */
import { centerOf, fromUnit, pointSpan, radiusOf } from "../../box/span.js";
import { hasCode } from "../../common/error.js";
import { evaluator } from "../../graph/evaluate.js";
import type { Expression } from "../../graph/expression.js";
import type { Algebra } from "../../number/algebra.js";
import { type Enclosing, log2Largest } from "../../number/enclosing.js";
import { Fraction } from "../../number/fraction.js";
import { type Subinterval, valuesOver } from "../setting.js";
import { type MixedModel, coefficientAlgebra, ofPolynomial, ofUniform, ofValue, remainderOf } from "./coefficient.js";

/** Functions made from formulas, in any algebra. */
export type Formulas = <B>(M: Algebra<B>, valueOf: (e: Expression) => B) => B[];

const FIRST_DEGREE = 16;

/** The bits of the working precision that a model may lose. */
const LOST_BITS = 10;

/** Points of [−1, 1] in no special position. */
const PROBES = [-29n, 3n, 27n].map((k) => Fraction.of(k, 32n));

/**
 * `log2Unit(k)` is the size against which the remainder of function k is measured, if the function itself is smaller.
 * With `canSplit` it gives up early where a shorter subinterval would cost less.
 * The result is resolved if each remainder is as small as was asked, or as rounding and uncertain constants allow.
 * Everything here but the models only steers. Throws a `domain` error if the formulas may be undefined there.
 */
export const modelsOn = <A>(
  K: Enclosing<A>,
  subinterval: Subinterval<A>,
  formulas: Formulas,
  log2Unit: (k: number) => number,
  { mostDegree, canSplit }: { readonly mostDegree: number; readonly canSplit: boolean },
): { readonly models: readonly MixedModel<A>[]; readonly isResolved: boolean } => {
  const { ends } = subinterval;
  const x = ofPolynomial(K, [K.constant(centerOf(ends)), K.constant(radiusOf(ends))]);
  // No degree gets below the width of a value at one point.
  const probed = PROBES.map((t) => formulas(K, valuesOver(K, subinterval, pointSpan(fromUnit(ends, t)))));
  const targets = probed[0].map((_, k) => {
    const values = probed.map((row) => row[k]);
    const size = Math.max(log2Largest(K, values), log2Unit(k));
    return Math.max(size - K.bits + LOST_BITS, log2Largest(K, values.map(K.radius)) + 2);
  });
  /** How many bits each model has gained, and how many it still lacks. */
  const progress = (models: readonly MixedModel<A>[]): [number, number][] =>
    models.map((f, k) => {
      const remainder = K.log2Size(remainderOf(K, f));
      return [log2Largest(K, f.l1.coefficients) - remainder, remainder > targets[k] ? remainder - targets[k] : 0];
    });
  const lacking = (models: readonly MixedModel<A>[]): number => Math.max(...progress(models).map(([, lacks]) => lacks));

  let best: MixedModel<A>[] | undefined;
  for (let degree = FIRST_DEGREE, wanted; degree <= mostDegree; degree = wanted) {
    wanted = 4 * degree;
    try {
      const M = coefficientAlgebra(K, degree);
      const variable = (name: string): MixedModel<A> => {
        const f = subinterval.known.get(name);
        return f === undefined ? x : ofUniform(K, f);
      };
      const models = formulas(M, evaluator(M, { variable }));
      const before = best === undefined ? Infinity : lacking(best);
      if (lacking(models) < before) best = models;
      const hasGainedNothing = progress(models).some(([gained, lacks]) => lacks > 0 && gained < 1);
      if (lacking(models) === 0 || (hasGainedNothing ? canSplit : lacking(models) > before - 1)) break;
      // Coefficients fall geometrically, or faster.
      const ratios = progress(models).map(([gained, lacks]) => (lacks > 0 ? 1 + lacks / Math.max(gained, 1) : 1));
      wanted = Math.ceil(Math.min(1.1 * Math.max(...ratios), 4) * degree) + 4;
      if (canSplit && degree > FIRST_DEGREE && Math.max(...ratios) * degree > 2 * mostDegree) break;
    } catch (error) {
      if (!hasCode(error, "domain", "inexact", "limit")) throw error;
      if (canSplit) break;
    }
    if (degree < mostDegree) wanted = Math.min(wanted, mostDegree);
  }
  if (best !== undefined && lacking(best) <= 4) return { models: best, isResolved: true };

  // At a kink or a branch point the plain range may do better, and it shrinks with the subinterval.
  try {
    const ranges = formulas(K, valuesOver(K, subinterval, ends));
    const flat = ranges.map((range) => ofValue(K, range));
    const models = flat.map((f, k) =>
      best !== undefined && K.isKnownAtMost(remainderOf(K, best[k]), f.sup) ? best[k] : f,
    );
    return { models, isResolved: lacking(models) <= 4 };
  } catch (error) {
    if (best === undefined || !hasCode(error, "domain", "limit")) throw error;
    return { models: best, isResolved: false };
  }
};
