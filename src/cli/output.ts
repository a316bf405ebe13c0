/** The `--output` flag, for every command that prints the stored format. */
import { CotensorError } from "../common/error.js";
import { OUTPUTS, type Output } from "../series/text/print.js";
import type { Stored } from "../stored/format.js";
import { printStored } from "../stored/print.js";
import type { Flag, Report } from "./command.js";
import type { Options } from "./options.js";

export const OUTPUT: Flag = ["--output <kind>", "text (default), latex or csv"];

export const readOutput = (options: Options): Output => {
  const output = options.choice("output", OUTPUTS);
  if (options.has("output") && options.has("json"))
    throw new CotensorError("usage", "--json and --output each choose what is printed. Give one of them.");
  return output;
};

/** Checks the flag before any work is done, and gives the way to report the result. */
export const storedReporter = (options: Options): ((stored: Stored) => Report) => {
  const output = readOutput(options);
  return (stored) => ({ json: stored, text: () => printStored(stored, output) });
};
