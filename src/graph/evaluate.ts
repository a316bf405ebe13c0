/** An expression's value in any algebra. */
import { CotensorError } from "../common/error.js";
import type { Algebra } from "../number/algebra.js";
import { isInteger } from "../number/fraction.js";
import { type Expression, type Unknown, exactValue } from "./expression.js";

/** The values of the leaves. */
export interface Bindings<A> {
  readonly variable?: (name: string) => A | undefined;
  readonly unknown?: (unknown: Unknown) => A;
  /** Replaces the plain enclosure of an uncertain constant, for a caller that tracks it as a parameter. */
  readonly uncertain?: (constant: Expression) => A;
}

/** A function from expressions to values, which computes a shared subexpression once across all its calls. */
export const evaluator = <A>(K: Algebra<A>, bindings: Bindings<A> = {}): ((e: Expression) => A) => {
  const values = new Map<Expression, A>();
  const value = (e: Expression): A => {
    const result = values.get(e) ?? compute(e);
    values.set(e, result);
    return result;
  };
  const compute = (e: Expression): A => {
    switch (e.kind) {
      case "number":
        return K.constant(e.value);
      case "pi":
        return K.pi();
      case "variable":
      case "unknown": {
        const bound = e.kind === "variable" ? bindings.variable?.(e.name) : bindings.unknown?.(e);
        if (bound === undefined) throw new CotensorError("usage", `${e.name} has no value.`);
        return bound;
      }
      case "apply":
        return K[e.name](value(e.parts[0]));
      case "atan2":
        return K.atan2(value(e.parts[0]), value(e.parts[1]));
      case "power": {
        const n = exactValue(e.parts[1]);
        const whole = n !== undefined && isInteger(n) && Number.isSafeInteger(Number(n.numerator));
        return whole
          ? K.powInteger(value(e.parts[0]), Number(n.numerator))
          : K.pow(value(e.parts[0]), value(e.parts[1]));
      }
      case "uncertain": {
        if (bindings.uncertain !== undefined) return bindings.uncertain(e);
        const [lo, hi] = e.parts;
        if (lo.kind === "number" && hi.kind === "number") return K.constant(`[${lo.value}, ${hi.value}]`);
        return K.add(value(lo), K.mul(K.constant("[0, 1]"), K.sub(value(hi), value(lo))));
      }
      case "sum":
      case "product": {
        const [combine, cancel] = e.kind === "sum" ? [K.add, K.sub] : [K.mul, K.div];
        let result = value(e.parts[0]);
        if (e.inverted[0]) result = e.kind === "sum" ? K.neg(result) : K.div(K.constant(1), result);
        for (let k = 1; k < e.parts.length; k++) result = (e.inverted[k] ? cancel : combine)(result, value(e.parts[k]));
        return result;
      }
    }
  };
  return value;
};

/** The value of an expression without variables. */
export const evaluateConstant = <A>(K: Algebra<A>, e: Expression): A => evaluator(K)(e);

/** Binds `names[k]` to `values[k]`. */
export const byPosition = <A>(names: readonly string[], values: readonly A[]): Bindings<A> => ({
  variable: (name) => values[names.indexOf(name)],
});
