/** A square system of equations on a box, as users give it. */
import { type BoxFunction, type BoxOptions } from "../../box/function.js";
import { CotensorError } from "../../common/error.js";
import { Formula, type FormulaInput, readFormulas, recordFunction } from "../../formula/formula.js";
import type { Expression } from "../../graph/expression.js";
import { readCertainBox } from "../../range/input.js";

/** Functions that are to be 0. A text may hold several equations. */
export type SystemInput<Variable extends string = string> = readonly FormulaInput<Variable>[];

export const isList = (input: SystemInput | FormulaInput): input is SystemInput => Array.isArray(input);

export interface BoxSystem extends Omit<BoxFunction, "expression" | "f"> {
  /** Members of the graph, one for each variable. */
  readonly equations: readonly Expression[];
}

const counted = (n: number, noun: string): string => `${n} ${noun}${n === 1 ? "" : "s"}`;

export const readBoxSystem = (input: SystemInput | FormulaInput, options: BoxOptions, task: string): BoxSystem => {
  const given = readCertainBox((K) => K.constant(0), options, task);
  const { graph, names, limits } = given;
  const parts = (isList(input) ? input : [input]).flatMap((f): FormulaInput[] =>
    typeof f === "string"
      ? readFormulas(f, { variables: names, limits }, { takesEquations: true, takesMany: true })
      : [f],
  );
  const equations = parts.map((f) => recordFunction(graph, f));
  if (equations.length !== names.length) {
    const advice = equations.length < names.length ? "Add an equation, or give a name a value" : "Leave one out";
    throw new CotensorError(
      "usage",
      `roots takes one equation for each variable, and has ${counted(equations.length, "equation")} in ${names.join(", ")}. ${advice}.`,
    );
  }
  const warnings = new Set(parts.flatMap((f) => (f instanceof Formula ? f.warnings : [])));
  return { ...given, equations, warnings: [...warnings] };
};
