/** The functions beyond the core ones, in any algebra. Records may call these, since nothing here reads the list. */
import { CotensorError } from "../../common/error.js";
import { once } from "../../common/once.js";
import type { Algebra, CoreFunctionName, SpecialFunctionName } from "../algebra.js";
import type { FunctionName, FunctionRecord, Unlisted } from "./record.js";

type Special = Exclude<FunctionName, CoreFunctionName>;

export type ApplySpecial<A> = (name: Special, x: A) => A;

type Members<A> = { readonly applySpecial?: ApplySpecial<A> } & { readonly [Name in SpecialFunctionName]?: unknown };

export const lacking = (name: FunctionName): CotensorError => {
  const wayOut = typeof name === "string" ? "Give it a member of that name" : "Use a domain of the library";
  return new CotensorError("usage", `this algebra has no ${name}. ${wayOut}.`);
};

/** An algebra of the library has one member for all these functions. A user's own may have one for each listed name. */
export const applySpecial = <A>(K: Algebra<A> & Members<A>, name: Special, x: A): A => {
  if (K.applySpecial !== undefined) return K.applySpecial(name, x);
  if (typeof name === "string") {
    const own = K[name];
    if (typeof own === "function") return own(x) as A;
    throw lacking(name);
  }
  const y = byCoreFunctions(K, name.record(), x);
  if (y === undefined) throw lacking(name);
  return y;
};

/** f(x) in core functions, if the record shows it as a quotient of those or as piecewise linear. */
export const byCoreFunctions = <A>(K: Algebra<A>, { domain, derivative }: FunctionRecord, x: A): A | undefined => {
  const { singular } = domain;
  if (singular?.kind === "poles") return K.div(singular.numerator(K, x), singular.denominator(K, x));
  if (derivative.kind !== "kink") return undefined;
  const { left, right } = derivative;
  return K.add(K.mul(K.constant((right + left) / 2), x), K.mul(K.constant((right - left) / 2), K.abs(x)));
};

export const callText = (name: FunctionName, argument: string): string =>
  typeof name === "string" ? `${name}(${argument})` : name.call(argument);

/** The record is made on first use, so it may name functions that name this one. */
export const unlisted = (name: string, call: Unlisted["call"], make: () => FunctionRecord): Unlisted => ({
  record: once(make),
  toString: () => name,
  call,
});
