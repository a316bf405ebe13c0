import { orThrow } from "../../common/error.js";
import { Dynamics } from "../../flow/dynamics.js";
import { flow } from "../../flow/flow.js";
import type { FlowOptions } from "../../flow/options.js";
import { BITS, type Command, PLOT, type Report, type Request } from "../command.js";
import { SHOW, readPicture, viewFlag } from "../plots/picture.js";

const reportMap = async ({ text, options }: Request, settings: FlowOptions, order: number): Promise<Report> => {
  options.forbid(
    ["certify", "tolerance", "bits", "events", "until", "plot"],
    (flag) => `--map gives a series in binary64 at one time, and cannot go with ${flag}.`,
  );
  const { transitionMap } = await import("../../flow/plain/transition.js");
  const map = orThrow(transitionMap(text, { ...settings, order }));
  return { json: map, text: () => String(map) };
};

export const command: Command = {
  summary: "follow an ODE over a long time, plain or with a proved enclosure",
  input: "equations",
  flags: [
    ["--to <T>", "the end time, before or after the start"],
    ["--certify", "prove an enclosure; initial values and constants may then be intervals such as [0.9, 1.1]"],
    ["--tolerance <E>", "certified, the greatest final width; plain, the relative error to aim at"],
    ["--events <f;g>", "list where these formulas cross 0"],
    ["--until <f>", "stop where this formula first crosses 0"],
    ["--map <N>", "give the final state as a series of this order in the initial values"],
    ["--steps <N>", "the most steps"],
    ["--max-step <H>", "the greatest length of a step"],
    ["--splits <N>", "the most times that a box of uncertain constants is split"],
    BITS,
    ["--vars <t>", "the name of the time"],
    PLOT,
    viewFlag("or phase for the plane of two unknowns"),
    SHOW,
  ],
  example: `"y'' = -sin(y); y(0) = 1; y'(0) = 0" --to 20 --certify`,
  run: async (request) => {
    const { text, options, control } = request;
    const picture = await readPicture(request, ["graph", "phase"]);
    const events = options.text("events")?.split(";");
    const settings: FlowOptions = {
      ...control,
      to: options.required("to", "10"),
      tolerance: options.text("tolerance"),
      events: events?.map((event) => event.trim()),
      until: options.text("until"),
      trajectory: options.has("plot"),
      budget: options.natural("budget"),
      maxStep: options.text("maxStep"),
      splits: options.natural("splits"),
      bits: options.natural("bits"),
      variables: options.names("vars"),
    };
    const order = options.natural("map");
    if (order !== undefined) return reportMap(request, settings, order);
    picture.checkFlow(() => new Dynamics(text, settings).names);
    const result = orThrow(flow(text, { ...settings, certify: options.has("certify") }));
    return picture.add({ json: result, text: () => String(result) }, result);
  },
};
