/** Values to the stored format. */
import type { Expansion } from "../formula/expansion.js";
import { exactValue } from "../graph/expression.js";
import { printExact } from "../number/fraction/decimal.js";
import type { Stored, StoredNumber } from "./format.js";
import { storeNumber } from "./numbers.js";

export { storeNumber };

/** The centre as it was written where that is rational, and else its value in the domain. */
const storeCenter = <A>(
  { space, center, exactCenter }: Expansion<A>,
  store: typeof storeNumber = storeNumber,
): StoredNumber[] =>
  exactCenter.map((c, k) => {
    const exact = exactValue(c);
    return exact === undefined ? store(space.domain, center[k]) : printExact(exact);
  });

/** Forces every series of the expansion to `order`. */
export const storeExpansion = <A>(
  expansion: Expansion<A>,
  order: number,
  store: typeof storeNumber = storeNumber,
): Stored => {
  const { domain, names } = expansion.space;
  const functions = Object.entries(expansion.functions).map(([name, f]) => {
    const terms = f.truncate(order).terms();
    return [name, { terms: terms.map(({ index, value }) => ({ index, value: store(domain, value) })) }];
  });
  const center = storeCenter(expansion, store);
  return { format: 1, variables: names, basis: "taylor", center, order, functions: Object.fromEntries(functions) };
};
