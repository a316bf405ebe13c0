/** The function that a search or a scheme is about. */
import { CotensorError } from "../common/error.js";
import type { Limits } from "../common/limits.js";
import { Formula, type FunctionInput, readFormula, readFunction } from "../formula/formula.js";
import type { Algebra, GenericFunction } from "../number/algebra.js";
import { readBounds } from "../number/constant.js";
import { functionsFrom } from "../number/functions/index.js";

export interface Univariate {
  readonly f: GenericFunction;
  /** The formula, unless the function is a callback. */
  readonly text?: string;
}

/** Runs f on an algebra with one value, to see its constants. An uncertain one gives f(x) no digits to count. */
export const checkCertain = (f: GenericFunction, what: string = "the function"): void => {
  const nothing = (): null => null;
  const constant: Algebra<null>["constant"] = (c) => {
    const [lo, hi] = readBounds(c);
    if (lo !== hi) throw new CotensorError("usage", `${what} has an uncertain constant. Give it one value.`);
    return null;
  };
  const [pi, add, sub, mul, div, neg, powInteger, pow, atan2] = Array<() => null>(9).fill(nothing);
  f({ ...functionsFrom(nothing), constant, pi, add, sub, mul, div, neg, powInteger, pow, atan2 }, null);
};

const readText = (text: string, limits?: Partial<Limits>): Formula => {
  // A lone word such as exp stands for exp(x). The parser knows the names, and suggests one for a slip.
  const word = /^\s*([a-z][\w.]{2,}|ln)\s*$/i.exec(text)?.[1];
  return readFormula(word === undefined ? text.trim() : `${word}(x)`, { limits });
};

/** A function's name, a formula in one variable, or a callback. */
export const readUnivariate = (input: FunctionInput, limits?: Partial<Limits>): Univariate => {
  if (typeof input === "function") {
    checkCertain(input);
    return { f: input };
  }
  if (typeof input !== "string" && !(input instanceof Formula))
    throw new CotensorError("usage", `the function must be a name, a formula or a callback, not ${String(input)}.`);
  const formula = typeof input === "string" ? readText(input, limits) : input;
  const { variables, text } = formula;
  if (variables.length !== 1)
    throw new CotensorError(
      "usage",
      `the function must have one variable, and this has ${variables.join(", ") || "none"}. Write it like exp or sin(pi*x).`,
    );
  const f = readFunction(formula, variables, limits);
  checkCertain(f);
  return { f, text };
};
