/** Values to the stored format. */
import { warningsKey } from "../common/warnings.js";
import type { Expansion } from "../formula/expansion.js";
import { exactValue } from "../graph/expression.js";
import { printExact } from "../number/fraction/decimal.js";
import type { Stored } from "./format.js";
import { storeNumber } from "./numbers.js";
import { storeTerms } from "./polynomial.js";

/** Forces every series of the expansion to `order`. The centre stays as it was written where that is rational. */
export const storeExpansion = <A>(
  expansion: Expansion<A>,
  order: number,
  store: typeof storeNumber = storeNumber,
): Stored => {
  const { domain, names } = expansion.space;
  const functions = Object.entries(expansion.functions).map(([name, f]) => [
    name,
    storeTerms(f.truncate(order), store),
  ]);
  const center = expansion.exactCenter.map((c, k) => {
    const exact = exactValue(c);
    return exact === undefined ? store(domain, expansion.center[k]) : printExact(exact);
  });
  return {
    format: 1,
    variables: names,
    basis: "taylor",
    center,
    order,
    functions: Object.fromEntries(functions),
    ...warningsKey(expansion.warnings),
  };
};
