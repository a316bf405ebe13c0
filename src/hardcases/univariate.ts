/** The function that a search or a scheme is about. */
import { CotensorError } from "../common/error.js";
import { type Limits, withDefaults } from "../common/limits.js";
import { Formula, type FunctionInput, readFormula, recordFunction } from "../formula/formula.js";
import { warningsLeft } from "../formula/misreadings/misreadings.js";
import type { GenericFunction } from "../number/algebra.js";
import { Graph } from "../graph/graph.js";
import { functionOf } from "../graph/evaluate.js";
import type { Expression } from "../graph/expression.js";

export interface Univariate {
  readonly f: GenericFunction;
  /** The formula, unless the function is a callback. */
  readonly text?: string;
  readonly warnings?: readonly string[];
}

/** An uncertain constant gives f(x) no digits to count. */
export const checkCertain = (e: Expression, what: string = "the function"): Expression => {
  if (e.isUncertain) throw new CotensorError("usage", `${what} has an uncertain constant. Give it one value.`);
  return e;
};

const certainFunction = (f: FunctionInput, names: readonly string[], limits?: Partial<Limits>): GenericFunction =>
  functionOf(checkCertain(recordFunction(new Graph(names, withDefaults(limits)), f)), names);

const readText = (text: string, limits?: Partial<Limits>): Formula => {
  // A lone word such as exp stands for exp(x). The parser knows the names, and suggests one for a slip.
  const word = /^\s*([a-z][\w.]{2,}|ln)\s*$/i.exec(text)?.[1];
  return readFormula(word === undefined ? text.trim() : `${word}(x)`, { limits });
};

/** A function's name, a formula in one variable, or a callback. */
export const readUnivariate = (input: FunctionInput, limits?: Partial<Limits>): Univariate => {
  if (typeof input === "function") return { f: certainFunction(input, ["x"], limits) };
  if (typeof input !== "string" && !(input instanceof Formula))
    throw new CotensorError("usage", `the function must be a name, a formula or a callback, not ${String(input)}.`);
  const formula = typeof input === "string" ? readText(input, limits) : input;
  const { variables, text } = formula;
  if (variables.length !== 1)
    throw new CotensorError(
      "usage",
      `the function must have one variable, and this has ${variables.join(", ") || "none"}. Write it like exp or sin(pi*x).`,
    );
  return {
    f: certainFunction(formula, variables, limits),
    text,
    warnings: warningsLeft(formula.misreadings, [], "call it x"),
  };
};
