import { range } from "../../range/range.js";
import { reportOnBox } from "../box-report.js";
import { BITS, type Command, PLOT, VARS } from "../command.js";
import { viewFlag } from "../plots/picture.js";

export const command: Command = {
  summary: "the proved minimum and maximum of a formula on a box, and where they lie",
  input: "formula",
  flags: [
    ["--on <x=a..b,y=c..d>", "the box"],
    ["--tolerance <E>", "the most width of each enclosure (default 1e-9, relative above 1)"],
    ["--method <name>", "best (default) is branch and bound; fine subdivides the whole box"],
    ["--budget <N>", "the most splits for each extremum"],
    BITS,
    VARS,
    PLOT,
    viewFlag("or surface"),
  ],
  example: '"sin(x*y) + x^2/4" --on x=-2..2,y=0..1 --tolerance 1e-12',
  run: reportOnBox(
    (f, settings, options) =>
      range(f, {
        ...settings,
        tolerance: options.text("tolerance"),
        method: options.choice("method", ["best", "fine"]),
        budget: options.natural("budget"),
      }),
    { views: ["graph", "surface"] },
  ),
};
