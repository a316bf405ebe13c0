/** What a command is. Each lives in `commands/`, and is loaded only when it is run or its help is shown. */
import type { Control } from "../common/budget.js";
import type { Flag } from "./flags.js";
import type { Options } from "./options.js";

export interface Request {
  /** The formula or the equations, from the command line or from `--file`. */
  readonly text: string;
  readonly options: Options;
  /** The limits and progress reporting to hand to the library. */
  readonly control: Control;
  /** Tells the user of something at once, while the work goes on. */
  readonly notify: (message: string) => void;
}

export interface Report {
  /** What `--json` prints. */
  readonly json: object;
  /** What is printed otherwise. */
  readonly text: () => string;
  /** Further warnings, beside those in `json.warnings`. All go to standard error, and into the JSON. */
  readonly warnings?: readonly string[];
  /** The SVG that `--plot` saves. Drawing may give warnings of its own. */
  readonly plot?: (onWarning: (warning: string) => void) => string;
}

export type { Flag };

export interface Command {
  readonly summary: string;
  /** The name of the one argument. A command without one gets an empty `text`. */
  readonly input?: "formula" | "equations" | "function";
  readonly flags: readonly Flag[];
  /** Arguments after the command's name, as typed in a shell. */
  readonly example: string;
  /** Throws a `CotensorError` to fail. */
  readonly run: (request: Request) => Report | Promise<Report>;
}

export const VARS: Flag = ["--vars <x,t>", "the variables, in order"];
export const BITS: Flag = ["--bits <N>", "the working precision"];
export const PLOT: Flag = ["--plot <file.svg>", "save a picture"];
