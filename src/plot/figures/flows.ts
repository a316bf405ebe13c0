/** Flows: the state against time, or its path in a plane. A certified flow is drawn as its pipe of boxes. */
import type { Tick } from "../../common/budget.js";
import type { CertifiedFlow, FlowEnclosure } from "../../flow/certified/result.js";
import type { Flow, FlowPoint } from "../../flow/plain/plain.js";
import type { Enclosure } from "../../number/enclosure.js";
import * as Q from "../../number/fraction.js";
import { ALERT, INK, colorOf } from "../svg/colors.js";
import {
  ASPECT,
  type Axis,
  type Figure,
  type Mark,
  type Panel,
  type Point,
  dots,
  line,
  logPanel,
  pointsOf,
} from "../svg/figure.js";
import { type Range, evenly, extent, hasWidth, padded } from "../svg/range.js";
import { middleOf, numbersOf } from "./graphs.js";
import { type PlotOptions, cannotDraw, namesOf, viewOf } from "../options.js";
import { ROUGH, log10Of } from "../samples.js";

type AnyFlow = Flow | CertifiedFlow;
type Place = FlowPoint | FlowEnclosure;

export const isFlow = (subject: unknown): subject is AnyFlow =>
  ["variable", "steps", "state", "crossings"].every((key) => key in Object(subject));

/** Past these counts, neighbours are merged into their hull, or passed over. */
const [MOST_COLUMNS, MOST_BOXES, MOST_POINTS] = [800, 3000, 40_000];
const WIDTH_SAMPLES = 60;

/** A coordinate of a place: a part of its state, or without a name its time. */
const rangeAt = ({ time, state }: Place, name?: string): Range => {
  const value: number | Enclosure = name === undefined ? time : state[name];
  return typeof value === "number" ? [value, value] : numbersOf(value);
};

const pointAt = (place: Place, x: string | undefined, y: string): Point => {
  const [[a, b], [c, d]] = [rangeAt(place, x), rangeAt(place, y)];
  return [a / 2 + b / 2, c / 2 + d / 2];
};

const inGroups = <T>(list: readonly T[], most: number): T[][] => {
  const size = Math.ceil(list.length / most);
  return Array.from({ length: Math.ceil(list.length / size) }, (_, k) => list.slice(k * size, (k + 1) * size));
};

const hullOf = (places: readonly Place[], name?: string): Range =>
  extent(places.flatMap((place) => rangeAt(place, name))) ?? [NaN, NaN];

/** A path with too many points for a line is shown by the band it fills over time, or by some of its points. */
const pathMark = (path: readonly Place[], x: string | undefined, y: string, color: string, label: string): Mark => {
  const points = (places: readonly Place[]): Point[] => places.map((place) => pointAt(place, x, y));
  if (typeof path[0].time === "number") {
    if (path.length <= MOST_POINTS) return line(points(path), color, label, path.length > 2000 ? { width: 0.9 } : {});
    if (x !== undefined) return dots(points(inGroups(path, MOST_POINTS / 4).map(([p]) => p)), color, label);
  }
  const groups = inGroups(path, x === undefined ? MOST_COLUMNS : MOST_BOXES);
  return { kind: "boxes", boxes: groups.map((g) => [hullOf(g, x), hullOf(g, y)]), color, label };
};

const crossingMarks = ({ crossings }: AnyFlow, x: string | undefined, names: readonly string[]): Mark[] =>
  [...new Set(crossings.map(({ event }) => event))].map((event, k) => {
    const places: readonly Place[] = crossings.filter((c) => c.event === event);
    const points = places.flatMap((place) => names.map((y) => pointAt(place, x, y)));
    return dots(points, k % 2 === 0 ? ALERT : INK, `${event} crosses 0`);
  });

/** A box of the pipe spans some time, so it does not show how sharp the enclosure at one time is. */
const widthPanel = (flow: CertifiedFlow, x: Axis, names: readonly string[], tick: Tick): Panel => {
  const found = evenly(x.range, WIDTH_SAMPLES).flatMap((time): FlowEnclosure[] => {
    tick();
    const there = flow.at(time);
    return there._tag === "Right" ? [there.right] : [];
  });
  const places = [...found, flow].sort((a, b) => middleOf(a.time) - middleOf(b.time));
  const times = places.map(({ time }) => middleOf(time));
  const widthsOf = (name: string): number[] =>
    places.map(({ state }) => log10Of(ROUGH.constant(Q.sub(state[name].hi, state[name].lo))));
  const marks = names.map((name, k) => line(pointsOf(times, widthsOf(name)), colorOf(k)));
  return logPanel(x, "width at one time", marks, Infinity);
};

/** The names to draw, out of those of the state. It refuses what cannot be drawn. */
export const flowNames = (state: readonly string[], options: PlotOptions): readonly string[] => {
  const names = namesOf(options, state);
  if (viewOf(options, ["graph", "phase"], "a flow") === "phase" && names.length < 2)
    throw cannotDraw(`a phase plane needs two names, and there is only ${names[0]}.`);
  return names;
};

export const flowFigure = (flow: AnyFlow, options: PlotOptions, tick: Tick): Figure => {
  const names = flowNames(Object.keys(flow.state), options);
  if (flow.trajectory === undefined) throw cannotDraw("the flow kept no path. Run it with { trajectory: true }.");
  const path: readonly Place[] = flow.trajectory.length > 0 ? flow.trajectory : [flow];
  const isCertified = "bounds" in flow;
  const axis = (label: string, ...over: string[]): Axis => ({
    label,
    range: padded(extent(over.flatMap((name) => hullOf(path, name)))),
  });
  const notes = [
    isCertified
      ? "Every solution is proved to stay in the pipe, of which this is a drawing."
      : "No bound on the error is proved.",
  ];
  if (options.view === "phase") {
    const [x, y] = names;
    const marks: Mark[] = [
      pathMark(path, x, y, colorOf(0), isCertified ? "flow pipe" : "trajectory"),
      ...crossingMarks(flow, x, [y]),
      dots([pointAt(path[0], x, y)], colorOf(2), "start"),
      dots([pointAt(flow, x, y)], colorOf(1), "end"),
    ];
    return { title: `${y} against ${x}`, notes, panels: [{ x: axis(x, x), y: axis(y, y), marks, aspect: 0.62 }] };
  }
  const times = hullOf(path);
  const x = { label: flow.variable, range: hasWidth(times) ? times : padded(extent(times)) };
  const marks = [
    ...names.map((name, k) => pathMark(path, undefined, name, colorOf(k), name)),
    ...crossingMarks(flow, undefined, names),
  ];
  const main = { x, y: axis(names.join(", "), ...names), marks, aspect: ASPECT.main };
  return {
    title: `${names.join(", ")} against ${flow.variable}`,
    notes,
    panels: isCertified ? [main, widthPanel(flow, x, names, tick)] : [main],
  };
};
