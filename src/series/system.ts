/** Mutual recursion by name. */
import { CotensorError } from "../common/error.js";
import { Reentry } from "../cotensor/causality.js";
import { define } from "../cotensor/settle.js";
import type { Knot } from "../cotensor/term.js";
import type { Series, Space } from "./series.js";
import { type ByName, type Variables, checkNames } from "./variables.js";

/** `f` is called once, and at once, so that a missing or a stray name is reported where the system is written. */
export const system = <A, V extends Variables, Name extends string>(
  S: Space<A, V>,
  names: readonly Name[],
  f: (unknowns: ByName<Name, Series<A, V>>) => ByName<Name, Series<A, V>>,
): ByName<Name, Series<A, V>> => {
  type All = ByName<Name, Series<A, V>>;
  checkNames(names, "unknown", 'a system needs a list of names, such as ["s", "c"].');
  if (typeof f !== "function")
    throw new CotensorError("usage", "a system needs a function from its unknowns to their definitions.");
  let bodies: All | undefined = undefined;
  const bodyOf = (name: Name): Series<A, V> => {
    if (bodies === undefined) throw new Reentry("not-causal", `${name} is forced inside the definition of its system.`);
    if (Object.hasOwn(bodies, name)) return bodies[name];
    throw new CotensorError("usage", `the system has no definition of ${name}.`);
  };
  const knots = names.map((name): [Name, Series<A, V>] => [name, S.knot(() => bodyOf(name), name, true)]);
  const unknowns = Object.freeze(Object.fromEntries(knots)) as All;
  bodies = { ...f(unknowns) };
  for (const [, { term }] of knots) define(term.primitive as Knot<A, V["length"]>);
  const stray = Object.keys(bodies).find((name) => !Object.hasOwn(unknowns, name));
  if (stray !== undefined)
    throw new CotensorError("usage", `the system defines ${stray}, but its names are ${names.join(", ")}.`);
  return unknowns;
};
