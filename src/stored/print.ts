/** Results in the output that a user chose. */
import type { Variables } from "../series/variables.js";
import type { Expansion } from "../formula/expansion.js";
import { type Output, checkOutput } from "../series/text/print.js";
import { storedCsv } from "./csv.js";
import type { Stored } from "./format.js";
import { storedLatex } from "./latex.js";
import { describeStored } from "./text.js";
import { storeExpansion } from "./write.js";

/** Every number keeps its stored digits, so a bound holds of each output alike. */
export const printStored = (stored: Stored, output: Output = "text"): string => {
  checkOutput(output);
  return { text: describeStored, latex: storedLatex, csv: storedCsv }[output](stored);
};

/** What the commands `expand` and `solve` print. It forces every series of the expansion to `order`. */
export const printExpansion = <A, V extends Variables = string[]>(
  expansion: Expansion<A, V>,
  order: number,
  output: Output = "text",
): string => printStored(storeExpansion(expansion.erased, order), output);
