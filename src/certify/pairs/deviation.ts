/**
 * How far a function moves when its argument moves from v to v + d: the elementary functions on ⟨value, error⟩ pairs.
 *
 * Both f(v + d) − f(v) and f′(v + d)·d enclose it, so their intersection does. The first is the paper's rule, with the
 * corrections that log, sin and cos need. The second is 0 at d = 0, and throws unless f is analytic all the way.
 */
import type { Enclosing } from "../../number/enclosing.js";
import { checkOffCut } from "../../number/functions/cut.js";
import { derivativeOver } from "../../number/functions/facts.js";
import { applyFunction, recordOf } from "../../number/functions/index.js";
import type { Application } from "../replay/node.js";

/** The value and the partial derivatives. */
const jet = <A>(K: Enclosing<A>, y: Application<A>, [a, b]: readonly A[]): readonly [A, A[]] => {
  switch (y.op) {
    case "reciprocal":
      return [K.div(K.one, a), [K.neg(K.powInteger(a, -2))]];
    case "atan2": {
      checkOffCut(K, a, b);
      const norm = K.add(K.powInteger(K.mignitude(a), 2), K.powInteger(K.mignitude(b), 2));
      const inverse = K.hull(K.zero, K.div(K.one, norm));
      return [K.atan2(a, b), [K.mul(b, inverse), K.neg(K.mul(a, inverse))]];
    }
    case "apply": {
      const { name } = y;
      const { derivative } = recordOf(name);
      // Recurrences for Taylor coefficients may overestimate without limit on a wide set.
      const slope =
        derivative.kind === "taylor" && derivative.steepest !== null
          ? K.widen(K.zero, K.constant(derivative.steepest))
          : derivativeOver(K, name, a);
      return [applyFunction(K, name, a), [slope]];
    }
  }
};

/** Each of `deviations` holds 0. */
export const deviationOf = <A>(
  K: Enclosing<A>,
  y: Application<A>,
  values: readonly A[],
  deviations: readonly A[],
): A => {
  const ranges = values.map((v, k) => K.add(v, deviations[k]));
  const [range, slopes] = jet(K, y, ranges);
  const meanValue = K.dot(slopes, deviations);
  return K.intersect(meanValue, K.sub(range, jet(K, y, values)[0])) ?? meanValue;
};
