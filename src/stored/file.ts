/** Saving to JSON text, and loading it. */
import type { ValidationError } from "io-ts/lib/index.js";
import { CotensorError, type Result, attempt, orThrow } from "../common/error.js";
import type { Expansion } from "../formula/expansion.js";
import type { Domain } from "../number/domain.js";
import type { Polynomial } from "../series/polynomial.js";
import type { Variables } from "../series/variables.js";
import { StoredCodec } from "./codecs.js";
import type { Stored } from "./format.js";
import { storeExactly } from "./numbers.js";
import { polynomialOf, storePolynomial } from "./polynomial.js";
import { storeExpansion } from "./write.js";

const describe = (value: unknown): string => {
  if (typeof value === "string") return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (typeof value === "object" && value !== null)
    return Array.isArray(value) ? `a list of ${value.length}` : "an object";
  return value === undefined ? "nothing" : String(value);
};

/** Where the first error is, as in `functions.f.terms[2].value`, and why. */
const explain = ({ context, value, message }: ValidationError): CotensorError => {
  const keys = context.slice(1).map(({ key }) => (/^\d+$/.test(key) ? `[${key}]` : `.${key}`));
  const why = message ?? `expected ${context[context.length - 1].type.name}, but found ${describe(value)}.`;
  return new CotensorError(
    "syntax",
    `the file cannot be read${keys.length > 0 ? ` at ${keys.join("").slice(1)}` : ""}: ${why}`,
  );
};

const parse = (text: string): unknown => {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch (error) {
    throw new CotensorError("syntax", `the file is damaged or is not JSON: ${(error as Error).message}.`);
  }
};

/** Checks JSON text, or an object parsed from it. Keys that this version does not know are kept. */
export const loadStored = (source: unknown): Result<Stored> =>
  attempt(() => {
    const result = StoredCodec.decode(typeof source === "string" ? parse(source) : source);
    if (result._tag === "Left") throw explain(result.left[0]);
    return result.right;
  });

/** JSON text that `loadStored` accepts. It takes a stored object, or a result whose `toJSON` gives one. */
export const saveStored = (value: Stored | { readonly toJSON: () => Stored }): string =>
  JSON.stringify(orThrow(loadStored(typeof value === "object" && value && "toJSON" in value ? value.toJSON() : value)));

/** JSON text from which `loadPolynomial` gets the same coefficients. */
export const savePolynomial = <A, V extends Variables>(p: Polynomial<A, V>, name: string = "f"): string =>
  JSON.stringify(storePolynomial(p, name));

/** The same for every series of an expansion, forced to `order`, and for its centre. */
export const saveExpansion = <A, V extends Variables = string[]>(expansion: Expansion<A, V>, order: number): string =>
  JSON.stringify(storeExpansion(expansion.erased, order, storeExactly));

/** A function in the Taylor basis, in offsets from the file's centre. `name` is needed where there are several. */
export const loadPolynomial = <A>(domain: Domain<A>, source: unknown, name?: string): Result<Polynomial<A, string[]>> =>
  attempt(() => polynomialOf(domain, orThrow(loadStored(source)), name));
