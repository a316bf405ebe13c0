/** Equations as every solver takes them: as text, or as the lazy values that solve them. */
import { CotensorError } from "../../common/error.js";
import { withDefaults } from "../../common/limits.js";
import { Graph } from "../../graph/graph.js";
import { Series } from "../../series/series.js";
import type { NameOf, Variables } from "../../series/variables.js";
import { Expansion } from "../expansion.js";
import type { ParseOptions } from "../formula.js";
import { type Equations, lazySystem } from "./lazy/lazy-system.js";
import { readSystem } from "./notation.js";

export type { Equations };

/** A series in the variables V, over any domain. */
export interface LazyValue<V extends Variables = Variables> {
  readonly space: { readonly names: Readonly<V> };
  integrate(variable: never): unknown;
}

/** Text, a lazy value, a record of lazy values such as `S.system` returns, or what `solve` returned. */
export type EquationsInput =
  | string
  | LazyValue
  | Readonly<Record<string, LazyValue>>
  | { readonly functions: Readonly<Record<string, LazyValue>> };

/** The names that an input gives to its series. Those of a text are known only at run time. */
export type NamesOf<I> = I extends LazyValue
  ? NameOf<I>
  : I extends Readonly<Record<string, LazyValue>>
    ? keyof I & string
    : string;

/** The names of an input's variables. */
export type VariableOf<I> =
  I extends LazyValue<infer V>
    ? V[number]
    : I extends Readonly<Record<string, LazyValue>>
      ? I[keyof I]["space"]["names"][number]
      : string;

type Entry = readonly [string, Series<unknown, Variables>];

const entriesOf = (input: unknown): Entry[] => {
  if (input instanceof Series) return [[input.expression.op === "knot" ? input.expression.name : "u", input]];
  const record = input instanceof Expansion ? input.functions : input;
  const entries = typeof record === "object" && record !== null && !Array.isArray(record) ? Object.entries(record) : [];
  if (entries.length > 0 && entries.every(([, f]) => f instanceof Series)) return entries;
  throw new CotensorError(
    "usage",
    "expected equations: a text, a lazy value, a record of lazy values, or the expansion in the Right of solve.",
  );
};

const checkAlike = (entries: readonly Entry[]): void => {
  const [[first, { space: S }], graph] = [entries[0], new Graph()];
  for (const [name, f] of entries) {
    if (S.names.includes(name)) throw new CotensorError("usage", `${name} is the name of a variable and of a series.`);
    if (S.own(f).space.center.some((c, k) => graph.share(c) !== graph.share(S.center[k])))
      throw new CotensorError("usage", `${first} and ${name} have different centres.`);
  }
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
  checkAlike(entries);
  const limits = withDefaults({ ...entries[0][1].space.limits, ...options.limits });
  return lazySystem(entries, options.isOrdinary ?? false, limits);
};
