import { orThrow } from "../../common/error.js";
import type { CertifiedFlow, FlowEnclosure } from "../../flow/certified/result.js";
import { Dynamics } from "../../flow/dynamics.js";
import { flow } from "../../flow/flow.js";
import type { FlowOptions } from "../../flow/options.js";
import type { Flow, FlowPoint } from "../../flow/plain/plain.js";
import { BITS, type Command, PLOT, type Report, type Request } from "../command.js";
import { SHOW, readPicture, viewFlag } from "../plots/picture.js";

const pairs = (values: Readonly<Record<string, unknown>>): string[] =>
  Object.entries(values).map(([name, value]) => `${name} = ${String(value)}`);

const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

const describe = (result: Flow | CertifiedFlow, until: string | undefined): string => {
  const block = (title: string, place: FlowPoint | FlowEnclosure): string[] => {
    const { time, state } = "toJSON" in place && !("bounds" in result) ? place.toJSON() : place;
    return [`${title} ${result.variable} = ${String(time)}:`, ...indented(pairs(state))];
  };
  const [undecided, proved, none, at] =
    "bounds" in result
      ? [result.undecided, "Proved: ", `No crossing of ${until} was found.`, "Proved at"]
      : [[], "", `${until} does not cross 0.`, "At"];
  return [
    ...undecided.flatMap((w) => block(`Undecided whether ${w.event} is 0 at`, w)),
    ...result.crossings.flatMap((c) => block(`${proved}${c.event} ${c.rising ? "rises" : "falls"} through 0 at`, c)),
    ...(result.stopped ? [] : [...(until === undefined ? [] : [none]), ...block(at, result)]),
  ].join("\n");
};

const reportMap = async ({ text, options }: Request, settings: FlowOptions, order: number): Promise<Report> => {
  options.forbid(
    ["certify", "tolerance", "bits", "events", "until", "plot"],
    (flag) => `--map gives a series in binary64 at one time, and cannot go with ${flag}.`,
  );
  const { transitionMap } = await import("../../flow/plain/transition.js");
  const map = orThrow(transitionMap(text, { ...settings, order }));
  const title = `The final state, where ${map.variables.join(", ")} are the changes in the initial values:`;
  return { json: map, text: () => [title, ...indented(pairs(map.state))].join("\n") };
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
    const until = options.text("until");
    const events = options.text("events")?.split(";");
    const settings: FlowOptions = {
      ...control,
      to: options.required("to", "10"),
      tolerance: options.text("tolerance"),
      events: events?.map((event) => event.trim()),
      until,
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
    return picture.add({ json: result, text: () => describe(result, until) }, result);
  },
};
