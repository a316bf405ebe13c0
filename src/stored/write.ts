/** Values to the stored format. */
import type { Expansion } from "../formula/expansion.js";
import { exactValue } from "../formula/expression.js";
import type { Complex } from "../number/complex.js";
import { printEnclosed, printExact } from "../number/decimal.js";
import type { Domain } from "../number/domain.js";
import { isEnclosing } from "../number/enclosing.js";
import type { Stored, StoredFunction, StoredNumber, StoredTerm } from "./format.js";

/** A value as it is printed. An enclosure is rounded outward, to the digits that mean something. */
export const storeNumber = <A>(K: Domain<A>, value: A): StoredNumber => {
  if (K.name === "Complex") return { re: String((value as Complex).re), im: String((value as Complex).im) };
  return isEnclosing(K) ? printEnclosed(K, value) : K.show(value);
};

/** The centre as it was written where that is rational, and else its value in the domain. */
export const storeCenter = <A>({ space, center, exactCenter }: Expansion<A>): StoredNumber[] =>
  exactCenter.map((c, k): StoredNumber => {
    const exact = exactValue(c);
    return exact === undefined ? storeNumber(space.domain, center[k]) : printExact(exact);
  });

/** Forces every series of the expansion to `order`. */
export const storeExpansion = <A>(expansion: Expansion<A>, order: number): Stored => {
  const { domain, names } = expansion.space;
  const functions = Object.entries(expansion.functions).map(([name, f]): [string, StoredFunction] => {
    const terms = f.truncate(order).terms();
    return [
      name,
      { terms: terms.map(({ index, value }): StoredTerm => ({ index, value: storeNumber(domain, value) })) },
    ];
  });
  const center = storeCenter(expansion);
  return { format: 1, variables: names, basis: "taylor", center, order, functions: Object.fromEntries(functions) };
};
