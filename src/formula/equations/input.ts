/** Equations as every solver takes them: as text, or as the lazy values that solve them. */
import { type LazyValue, type NamedSeries, seriesIn } from "../lazy-value.js";
import { CotensorError } from "../../common/error.js";
import { withDefaults } from "../../common/limits.js";
import { Series } from "../../series/series.js";
import { Expansion } from "../expansion.js";
import type { ParseOptions } from "../formula.js";
import { type Equations, lazySystem } from "./lazy/lazy-system.js";
import { readSystem } from "./notation.js";

export type { Equations };
export type { LazyValue, NamesOf, VariableOf } from "../lazy-value.js";

/** Text, a lazy value, a record of lazy values such as `S.system` returns, or what `solve` returned. */
export type EquationsInput =
  | string
  | LazyValue
  | Readonly<Record<string, LazyValue>>
  | { readonly functions: Readonly<Record<string, LazyValue>> };

const entriesOf = (input: unknown): NamedSeries[] => {
  if (input instanceof Series) return [[input.expression.op === "knot" ? input.expression.name : "u", input]];
  const entries = seriesIn(input instanceof Expansion ? input.functions : input);
  if (entries !== undefined) return entries;
  throw new CotensorError(
    "usage",
    "expected equations: a text, a lazy value, a record of lazy values, or the expansion in the Right of solve.",
  );
};

/**
 * The one way from a user's equations to a system. Lazy values give explicit equations, one for each unknown, and initial
 * conditions. With `isOrdinary` their unknowns depend on the variable of their integrals alone, and the other variables of
 * the space are parameters.
 */
export const readEquations = (
  input: EquationsInput,
  options: ParseOptions & { readonly isOrdinary?: boolean } = {},
): Equations => {
  if (typeof input === "string")
    return {
      system: readSystem(input, options),
      isComplex: options.complex ?? false,
      derived: new Map(),
      expressionOf: () => {
        throw new CotensorError("usage", "the equations are a text, so a series cannot refer to their unknowns.");
      },
    };
  const entries = entriesOf(input);
  const S = entries[0][1].space;
  const [clash] = entries.find(([name]) => S.names.includes(name)) ?? [];
  if (clash !== undefined)
    throw new CotensorError("usage", `${clash} is the name of a variable and of a series. Give the series another.`);
  const limits = withDefaults({ ...S.limits, ...options.limits });
  return lazySystem(entries, options.isOrdinary ?? false, limits);
};
