/** The variables of a space, as types. */
import { CotensorError } from "../common/error.js";
import { checkNatural } from "../common/limits.js";
import type { MultiIndex } from "../cotensor/monomial.js";
import type { Constant } from "../number/constant.js";

/** The names of a space's variables, in order. As a tuple type, it is the dimension tag of a series. */
export type Variables = readonly string[];

/** One T for each variable. */
export type ForEach<V extends Variables, T> = { readonly [K in keyof V]: T };

/** One T for each entry of any list. */
export type ForEachOf<L extends readonly unknown[], T> = { readonly [K in keyof L]: T };

/** One T for each name. */
export type ByName<Name extends string, T> = { readonly [K in Name]: T };

/** One T for each variable, as a list in their order or as a record. */
export type Point<V extends Variables, T> = ForEach<V, T> | ByName<V[number], T>;

declare const NAME: unique symbol;

/**
 * Tells the compiler the name that `fix` gave to a series. It has no member at run time, and every key is
 * optional, so a series of any name or of none may stand where another is expected.
 */
export type Named<Name extends string> = { readonly [NAME]?: { readonly [K in Name | ""]?: true } };

/** The name that a solver's result has for a series. */
export type NameOf<S> = typeof NAME extends keyof S ? Exclude<keyof NonNullable<S[typeof NAME]>, ""> & string : string;

/** `map`, for a list whose length is part of its type. */
export const forEach = <L extends readonly unknown[], T>(
  list: Readonly<L>,
  f: (entry: L[number], k: number) => T,
): ForEachOf<L, T> => list.map(f) as ForEachOf<L, T>;

/** What is given of an unknown series: its constant term, or a rule that has a value for each given coefficient. */
export type Given<A, V extends Variables> = A | Constant | ((index: Index<V>) => A | Constant | undefined);

/** The exponent of each variable. */
export type Index<V extends Variables> = ForEach<V, number>;

/** The compiler checks this for TypeScript; JavaScript and run-time names need it checked here. */
export const checkLength = (names: Variables, list: readonly unknown[], what: string): void => {
  if (!Array.isArray(list) || list.length !== names.length)
    throw new CotensorError("usage", `${what} must be a list with one entry for each of ${names.join(", ")}.`);
};

/** Refuses anything but a list of one name or more, all different. `what` is what a name stands for. */
export const checkNames = (names: Variables, what: string, unlessList: string): void => {
  if (!Array.isArray(names) || names.length === 0 || names.some((name) => typeof name !== "string"))
    throw new CotensorError("usage", unlessList);
  const seen = new Set<string>();
  const repeated = names.find((name) => seen.size === seen.add(name).size);
  if (repeated !== undefined) throw new CotensorError("usage", `the ${what} ${repeated} is named twice.`);
};

/** One entry for each variable, in their order, from a list or from a record. */
export const inOrder = <T>(
  names: Variables,
  given: readonly T[] | Readonly<Record<string, T>>,
  what: string,
): readonly T[] => {
  if (Array.isArray(given) || typeof given !== "object" || given === null) {
    checkLength(names, given as readonly T[], what);
    return given as readonly T[];
  }
  const record = given as Readonly<Record<string, T>>;
  for (const name of Object.keys(record)) positionOf(names, name);
  const missing = names.find((name) => !Object.hasOwn(record, name));
  if (missing !== undefined) throw new CotensorError("usage", `${what} has no entry for ${missing}.`);
  return names.map((name) => record[name]);
};

export const checkIndex = (names: Variables, index: MultiIndex): void => {
  checkLength(names, index, "an index");
  for (const exponent of index) checkNatural(exponent, "an exponent");
};

export const positionOf = (names: Variables, name: string): number => {
  const k = names.indexOf(name);
  if (k < 0) throw new CotensorError("usage", `there is no variable ${name}; the variables are ${names.join(", ")}.`);
  return k;
};

/** Puts no demand on a value if every name of W is one of V, and else one that says what is wrong. Unknown names pass. */
export type Among<W extends Variables, V extends Variables> = string extends W[number]
  ? unknown
  : W[number] extends V[number]
    ? unknown
    : `the variable ${Exclude<W[number], V[number]>} is not in the larger space`;

/** Likewise, if V may have exactly one variable. */
export type Univariate<V extends Variables, What extends string> = 1 extends V["length"]
  ? unknown
  : `${What} needs a series in one variable`;

export const checkUnivariate = (names: Variables, what: string): void => {
  if (names.length !== 1)
    throw new CotensorError("usage", `${what} needs a series in one variable, not in ${names.join(", ")}.`);
};
