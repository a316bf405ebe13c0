import { orThrow } from "../../common/error.js";
import { evolve } from "../../evolve/evolve.js";
import { readEvolutionProblem } from "../../evolve/problem/input.js";
import { printStored } from "../../stored/print.js";
import { BITS, type Command, PLOT, VARS } from "../command.js";
import { readOutput } from "../output.js";
import { SHOW, readPicture, viewFlag } from "../plots/picture.js";

export const command: Command = {
  summary: "follow a PDE in time, on an interval or a rectangle",
  input: "equations",
  flags: [
    ["--on <x=a..b>", "the interval or the rectangle in space"],
    ["--to <T>", "the end time"],
    ["--periodic", "the solution is periodic in space"],
    ["--periodic-in <x>", "it is periodic in this variable only"],
    ["--tolerance <E>", "the largest error at the end (default 1e-8, or 1e-6 on a rectangle)"],
    ["--certify", "prove that the solution exists, and a bound on its error"],
    ["--resolution <N>", "the most coefficients along each variable"],
    ["--budget <N>", "the most steps"],
    BITS,
    VARS,
    ["--output <kind>", "text (default), latex for the polynomials, or csv for values on a grid"],
    ["--points <N>", "with --output csv: the points along each variable"],
    ["--times <N>", "with --output csv or --plot: this many times from the start to the end"],
    PLOT,
    viewFlag("surface, or profiles at several times"),
    ["--window <t=a..b>", "with --plot: the part of space and time to draw"],
    SHOW,
  ],
  example: `"u_t = u_xx; u(x,0) = 1; u(0,t) = 0; u(1,t) = 0" --on x=0..1 --to 0.1`,
  run: async (request) => {
    const { text, options, control } = request;
    const output = readOutput(options);
    const picture = await readPicture(request, ["graph", "surface", "profiles"], { hasTime: true });
    if (output !== "csv")
      options.forbid(
        options.has("plot") ? ["points"] : ["points", "times"],
        (flag) => `${flag} is about a grid, and needs --output csv.`,
      );
    if (options.has("periodic")) options.forbid(["periodicIn"], (flag) => `give --periodic or ${flag}, not both.`);
    const grid = { ...control, points: options.natural("points"), times: options.natural("times") };
    const settings = {
      ...control,
      on: options.required("on", "x=0..1"),
      to: options.required("to", "1"),
      periodic: options.names("periodicIn") ?? options.has("periodic"),
      certify: options.has("certify"),
      tolerance: options.text("tolerance"),
      resolution: options.natural("resolution"),
      budget: options.natural("budget"),
      bits: options.natural("bits"),
      variables: options.names("vars"),
    };
    const drawing = { times: output === "csv" ? undefined : grid.times };
    const isDrawnEarlier = picture.checkEvolution(() => readEvolutionProblem(text, settings), settings.to, drawing);
    const result = orThrow(evolve(text, { ...settings, history: isDrawnEarlier || (grid.times ?? 1) > 2 }));
    const csv = output === "csv" ? orThrow(result.toCSV(grid)) : undefined;
    const json = result.toJSON();
    const describe = (): string => csv ?? (output === "latex" ? printStored(json, output) : String(result));
    return picture.add({ json, text: describe }, result, drawing);
  },
};
