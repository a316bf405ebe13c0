import { orThrow } from "../../common/error.js";
import { Dynamics } from "../../flow/dynamics.js";
import { orbit } from "../../orbit/orbit.js";
import { BITS, type Command, PLOT } from "../command.js";
import { SHOW, readPicture } from "../plots/picture.js";

export const command: Command = {
  summary: "prove a periodic orbit of an autonomous ODE, with its period and its stability",
  input: "equations",
  flags: [
    ["--period <T>", "a guess of the period; the initial values are a guess of a point"],
    ["--tolerance <E>", "the greatest width of the period and the point (default 1e-11, where that is quick)"],
    ["--conserved <H;G>", "quantities that the field conserves; they keep their values at the start"],
    ["--budget <N>", "the most steps of one integration"],
    BITS,
    ["--vars <t>", "the name of the time"],
    PLOT,
    ["--view <name>", "with --plot: phase (default), or graph for the state against time"],
    SHOW,
  ],
  example: `"y'' = (1 - y^2)*y' - y; y(0) = 2; y'(0) = 0" --period 6.5`,
  run: async (request) => {
    const { text, options, control } = request;
    const picture = await readPicture(request, ["phase", "graph"]);
    const settings = {
      ...control,
      period: options.required("period", "6.5"),
      tolerance: options.text("tolerance"),
      conserved: options
        .text("conserved")
        ?.split(";")
        .map((formula) => formula.trim()),
      budget: options.natural("budget"),
      bits: options.natural("bits"),
      variables: options.names("vars"),
    };
    picture.checkFlow(() => new Dynamics(text, { ...settings, to: 0 }).names);
    const found = orThrow(orbit(text, settings));
    return picture.add({ json: found, text: () => String(found) }, found);
  },
};
