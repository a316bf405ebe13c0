import { integral } from "../../approximate/integral.js";
import { orThrow } from "../../common/error.js";
import { BITS, type Command, PLOT, VARS } from "../command.js";
import { readPicture } from "../plots/picture.js";

export const command: Command = {
  summary: "a proved enclosure of a definite integral",
  subject: "formula",
  flags: [
    ["--on <x=a..b>", "the range"],
    ["--tolerance <E>", "the width of the enclosure (default 1e-15)"],
    BITS,
    VARS,
    PLOT,
  ],
  example: '"4/(1 + x^2)" --on x=0..1 --tolerance 1e-30',
  run: async (request) => {
    const { text, options, control } = request;
    const picture = await readPicture(request);
    const result = orThrow(
      integral(text, {
        ...control,
        on: options.required("on", "x=0..1"),
        tolerance: options.text("tolerance"),
        bits: options.natural("bits"),
        variables: options.names("vars"),
      }),
    );
    const report = {
      json: result.toJSON(),
      text: (): string => `The integral is proved to lie in ${result.enclosure}.`,
    };
    return picture.add(report, result, { f: text, title: undefined });
  },
};
