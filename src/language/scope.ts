/** What the names of a text mean, as far as the text itself does not say. */
import type { Expression } from "../graph/expression.js";
import { isFunctionName } from "../number/functions/index.js";
import { isCartesian, isPolar } from "./syntax/names.js";
import { type Source, errorAt } from "./syntax/source.js";
import type { NameSyntax } from "./syntax/syntax.js";

export interface Scope {
  /** Names that are variables whatever else they might mean. Their values may be followed by a parenthesis. */
  readonly variables: ReadonlySet<string>;
  /** Whether `i` is the imaginary unit. */
  readonly complex?: boolean;
  /** The meaning of a name such as an unknown or a named constant. It has `by` only with `args`, and only if the scope has those too. */
  readonly lookUp?: (name: NameSyntax) => Expression | undefined;
  /** The variables that the orders of an unknown count, in that order. By default they are `variables`. */
  readonly independent?: readonly string[];
  /** Those of them that an unknown is written with. If there is one, a prime stands for it. */
  readonly args?: readonly string[];
  /** The derivative of an expression, where `lookUp` gives leaves that the total derivative would take for constants. */
  readonly differentiate?: (e: Expression, variable: string) => Expression;
}

export const isBuiltIn = (name: string, complex: boolean = false): boolean =>
  isFunctionName(name) || name === "atan2" || name === "pi" || name === "e" || (complex && name === "i");

/** The variables that a subscript such as `xxt` is made of, in its order. */
export const variablesOf = (source: Source, at: number, subscript: string, variables: readonly string[]): string[] => {
  const found: string[] = [];
  const longestFirst = subscript === "" ? [] : variables.toSorted((a, b) => b.length - a.length);
  for (let offset = 0; offset < subscript.length;) {
    const variable = longestFirst.find((name) => subscript.startsWith(name, offset));
    if (variable === undefined)
      throw errorAt(source, at, `the subscript ${subscript} is not made of the variables ${variables.join(", ")}.`);
    found.push(variable);
    offset += variable.length;
  }
  return found;
};

/** The variables of a Laplacian are the Cartesian ones. An unknown may have one more, which is its time. */
export const spaceOf = (source: Source, at: number, { args, independent, variables }: Scope): string[] => {
  const all = args ?? independent ?? [...variables];
  const space = all.filter(isCartesian);
  if (space.length > 0 && !all.some(isPolar) && (args === undefined || space.length >= args.length - 1)) return space;
  throw errorAt(
    source,
    at,
    `the Laplacian is taken in Cartesian variables x, y, z, and the variables here are ${all.join(", ")}. Write out its derivatives.`,
  );
};
