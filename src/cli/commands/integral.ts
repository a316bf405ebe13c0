import { integral } from "../../approximate/integral.js";
import { reportOnBox } from "../box-report.js";
import { BITS, type Command, PLOT, VARS } from "../command.js";

export const command: Command = {
  summary: "a proved enclosure of a definite integral",
  input: "formula",
  flags: [
    ["--on <x=a..b>", "the range"],
    ["--tolerance <E>", "the width of the enclosure (default 1e-15, relative above 1e500)"],
    BITS,
    VARS,
    PLOT,
  ],
  example: '"4/(1 + x^2)" --on x=0..1 --tolerance 1e-30',
  run: reportOnBox((f, settings, options) => integral(f, { ...settings, tolerance: options.text("tolerance") }), {
    describe: ({ enclosure }) => `The integral is proved to lie in ${enclosure}.`,
  }),
};
