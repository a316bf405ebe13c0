/** Identities between expressions, which hold for all values of their leaves. */
import { ifSucceeds } from "../../common/error.js";
import { memoized } from "../../common/once.js";
import type { Fraction } from "../../number/fraction.js";
import { evaluator } from "../evaluate.js";
import type { Expression } from "../expression.js";
import { exactDomain, rationalOf } from "./exact.js";

/**
 * The function that gives the rational number which an expression is wherever it is defined, if the zero test finds one.
 * `given` has the values of some variables. Each other leaf is an atom. Its calls share their work.
 */
export const provedValues = (
  given: ReadonlyMap<string, Expression> = new Map(),
): ((e: Expression) => Fraction | undefined) => {
  const X = exactDomain();
  const atom = memoized((_: Expression | string) => X.constant("[0, 1]"));
  const variable = (name: string): typeof X.zero => {
    const value = given.get(name);
    return value === undefined ? atom(name) : valueOf(value);
  };
  const valueOf = evaluator(X, { variable, unknown: atom, uncertain: atom });
  return (e) => ifSucceeds(() => rationalOf(valueOf(e)));
};

/** The function that is true only if an expression is 0 wherever it is defined. */
export const zeroTest = (given?: ReadonlyMap<string, Expression>): ((e: Expression) => boolean) => {
  const valueOf = provedValues(given);
  return (e) => valueOf(e)?.numerator === 0n;
};

export const isProvedZero = (e: Expression): boolean => zeroTest()(e);
