/** Series as the input of a solver, whatever their domain: one, or several by name. */
import { CotensorError } from "../common/error.js";
import { Graph } from "../graph/graph.js";
import { Series } from "../series/series.js";
import type { NameOf, Variables } from "../series/variables.js";

/** A series over any domain, in variables of these names. */
export interface LazyValue<Variable extends string = string> {
  readonly space: { readonly names: readonly Variable[] };
  hadamard(other: never): unknown;
}

/** The names that an input gives to its series. Those of a text are known only at run time. */
export type NamesOf<I> = I extends LazyValue
  ? NameOf<I>
  : I extends Readonly<Record<string, LazyValue>>
    ? keyof I & string
    : string;

/** The names of an input's variables. */
export type VariableOf<I> =
  I extends LazyValue<infer Variable>
    ? Variable
    : I extends Readonly<Record<string, LazyValue>>
      ? I[keyof I]["space"]["names"][number]
      : string;

export type NamedSeries<A = unknown> = readonly [name: string, series: Series<A, Variables>];

/** The entries of a record of series, or undefined for anything else. They must share their space and their centre. */
export const seriesIn = <A>(record: unknown): NamedSeries<A>[] | undefined => {
  const entries: NamedSeries<A>[] =
    typeof record === "object" && record !== null && !Array.isArray(record) ? Object.entries(record) : [];
  if (entries.length === 0 || !entries.every(([, f]) => f instanceof Series)) return undefined;
  const [[first, { space: S }], graph] = [entries[0], new Graph()];
  for (const [name, f] of entries)
    if (S.own(f).space.center.some((c, k) => graph.share(c) !== graph.share(S.center[k])))
      throw new CotensorError("usage", `${first} and ${name} have different centres.`);
  return entries;
};
