import type { RangeFormName } from "../../range/forms/forms.js";
import { roots } from "../../roots/roots.js";
import { reportOnBox } from "../box-report.js";
import { BITS, type Command, PLOT, VARS } from "../command.js";

export const command: Command = {
  summary: "every real root of a formula or of a system of equations, each proved",
  input: "formula",
  flags: [
    ["--on <x=a..b>", "the interval, or a box with a range for each equation"],
    ["--width <W>", "the most width of a root's enclosure (default 1e-12)"],
    ["--form <name>", "hermite4-cheap (default), hermite4, lagrange3, lagrange4, or taylor2 and up"],
    ["--level <L>", "the form's recursion level (default: maximal for a polynomial, else 1)"],
    ["--budget <N>", "the most bisections"],
    BITS,
    VARS,
    PLOT,
    ["--show <x,y>", "with --plot: the two variables of a system to draw"],
  ],
  example: '"sin(x) - x/10" --on x=-20..20 --width 1e-30',
  run: reportOnBox(
    (f, settings, options) =>
      roots(f, {
        ...settings,
        width: options.text("width"),
        form: options.text("form")?.toLowerCase() as RangeFormName | undefined,
        level: options.natural("level"),
        budget: options.natural("budget"),
      }),
    { isProjected: true },
  ),
};
