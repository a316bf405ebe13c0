/** The graph of a formula, with its roots, its extrema or its integral marked on it. */
import { readBoxFunction } from "../../box/function.js";
import type { Tick } from "../../common/budget.js";
import type { GenericFunction } from "../../number/algebra.js";
import { toNumber } from "../../number/fraction/binary64.js";
import type { Enclosure } from "../../number/enclosure.js";
import type { Extrema, Region } from "../../range/range.js";
import type { Roots } from "../../roots/roots.js";
import { ALERT, INK, MUTED, colorOf } from "../svg/colors.js";
import { type Figure, type Mark, type Panel, type Point, dots, level, line, pointsOf } from "../svg/figure.js";
import { type Range, around, extent, isDrawable, padded } from "../svg/range.js";
import { heatPanel, heatRange } from "./maps.js";
import { type PlotOptions, cannotDraw, viewOf } from "../options.js";
import { sampleFunction } from "../samples.js";
import { type Window, axesOf, checkWindow, gridOf, mapGrid, sliceNotes, windowOf } from "../sampling/window.js";
import { describeEnclosure, describeRoots } from "../captions/statements.js";

const SAMPLES = 1400;

export const numbersOf = ({ lo, hi }: Enclosure): Range => [toNumber(lo), toNumber(hi)];
export const middleOf = (e: Enclosure): number => toNumber(e.lo) / 2 + toNumber(e.hi) / 2;

interface Graphed {
  readonly f: GenericFunction;
  readonly window: Window;
  readonly text: string;
}

/** These results keep neither their function nor their box. */
const graphedOf = (options: PlotOptions, what: string, isMap: boolean = false): Graphed => {
  const { f, on, limits } = options;
  if (f === undefined || on === undefined)
    throw cannotDraw(`${what} needs the function and the box, as in { f: "sin(x)", on: "x=0..4" }.`);
  const given = readBoxFunction(f, { on, limits }, what, { equation: true, backward: true });
  const window = windowOf(given.names, given.box);
  checkWindow(window, viewOf(options, isMap ? ["graph", "surface"] : ["graph"], what));
  if (!isMap && window.names.length > 1) throw cannotDraw(`${what} has one variable.`);
  return { f: given.f, window, text: typeof f === "function" ? "f" : String(f) };
};

/** `places` are sampled too, so that the curve passes through what is marked on it. */
const curveOf = ({ f, window }: Graphed, places: readonly number[], tick: Tick): Point[] => {
  const grid = gridOf(window, SAMPLES, 1);
  const inside = places.slice(0, SAMPLES).filter((x) => grid.xs[0] < x && x < grid.xs[SAMPLES - 1]);
  const xs = [...grid.xs, ...inside].sort((a, b) => a - b);
  return pointsOf(xs, sampleFunction(f, { ...grid, xs }, tick));
};

const graphPanel = ({ window }: Graphed, range: Range, marks: readonly Mark[]): Panel => ({
  x: axesOf(window)[0],
  y: { label: "f", range },
  marks,
  aspect: 0.45,
});

export const rootsFigure = ({ roots, undecided }: Roots, options: PlotOptions, tick: Tick): Figure => {
  const graphed = graphedOf(options, "a picture of roots");
  const places = roots.map(middleOf);
  const between = places.slice(1).map((x, k) => (x + places[k]) / 2);
  const points = curveOf(graphed, [...between, ...places], tick);
  // The roots matter most, so the largest values may leave the frame, as they do at a pole.
  const values = points.map(([, y]) => y).filter(isDrawable);
  const small = values.toSorted((a, b) => Math.abs(a) - Math.abs(b)).slice(0, Math.ceil(0.85 * values.length));
  const isClipped = roots.length + undecided.length > 0;
  const whole = extent([0, ...values]);
  const range = padded(isClipped ? around(extent([0, ...small]), whole) : whole);
  const zero = line(pointsOf(axesOf(graphed.window)[0].range, [0, 0]), MUTED, undefined, { width: 1 });
  const marks = [zero, line(points, colorOf(0), "f, sampled")];
  const boxes = undecided.map((e) => [numbersOf(e), range] as const);
  if (roots.length > 0)
    marks.push(
      dots(
        places.map((x) => [x, 0]),
        ALERT,
        "proved root",
      ),
    );
  if (boxes.length > 0) marks.push({ kind: "boxes", boxes, color: colorOf(4), label: "undecided" });
  return {
    title: `The roots of ${graphed.text}`,
    notes: [describeRoots(roots.length, undecided.length, "range")],
    panels: [graphPanel(graphed, range, marks)],
  };
};

export const extremaFigure = (found: Extrema, options: PlotOptions, tick: Tick): Figure => {
  const graphed = graphedOf(options, "a picture of extrema", true);
  const { window, f } = graphed;
  const axes = axesOf(window);
  if (axes.some(({ label }) => !Object.hasOwn(found.argmin[0] ?? {}, label)))
    throw cannotDraw(`the extrema were found in ${Object.keys(found.argmin[0] ?? {}).join(", ")}.`);
  const ends = [
    { name: "minimum", value: found.min, regions: found.argmin, color: axes.length === 1 ? colorOf(2) : INK },
    { name: "maximum", value: found.max, regions: found.argmax, color: ALERT },
  ];
  const marks = ends.flatMap(({ name, value, regions, color }) => {
    const sides = (region: Region): Enclosure[] => [...axes.map(({ label }) => region[label]), value];
    const isWide = (region: Region): boolean =>
      axes.some(({ label, range: [lo, hi] }) => numbersOf(region[label]).reduce((a, b) => b - a) > (hi - lo) / 100);
    const [wide, small] = [regions.filter(isWide).map(sides), regions.filter((r) => !isWide(r)).map(sides)];
    const label = `where the ${name} may lie`;
    const points = small.map(([x, y]): Point => [middleOf(x), middleOf(y)]);
    const boxes: Mark = { kind: "boxes", boxes: wide.map(([x, y]) => [numbersOf(x), numbersOf(y)]), color, label };
    return small.length > 0 ? [dots(points, color, label), boxes] : [boxes];
  });
  const values = extent(numbersOf(found.enclosure));
  const panel = (): Panel => {
    if (axes.length === 2) {
      const grid = mapGrid(window, 12);
      const map = heatPanel(window, grid, sampleFunction(f, grid, tick), { label: "f", range: heatRange(values) });
      return { ...map, marks, isSurface: options.view === "surface" };
    }
    const places = [...found.argmin, ...found.argmax].map((region) => middleOf(region[axes[0].label]));
    const curve = line(curveOf(graphed, places, tick), colorOf(0), "f, sampled");
    const levels = ends.map(({ value, color }) => level(axes[0].range, middleOf(value), color));
    return graphPanel(graphed, padded(values), [...levels, curve, ...marks]);
  };
  const notes = ends.map(({ name, value }) => `The ${name} is proved to lie in ${describeEnclosure(value)}.`);
  return { title: `The range of ${graphed.text}`, notes: [...notes, ...sliceNotes(window)], panels: [panel()] };
};

export const integralFigure = (integral: Enclosure, options: PlotOptions, tick: Tick): Figure => {
  const graphed = graphedOf(options, "a picture of an integral");
  const points = curveOf(graphed, [], tick);
  const range = padded(extent([0, ...points.map(([, y]) => y)]));
  const area = (sign: number, color: string, label: string): Mark[] => {
    const upper = points.map(([x, y]): Point => [x, sign * y > 0 ? y : 0]);
    const lower = points.map(([x]): Point => [x, 0]);
    return upper.some(([, y]) => y !== 0) ? [{ kind: "band", upper, lower, color, label }] : [];
  };
  const areas = [...area(1, colorOf(0), "area that adds"), ...area(-1, colorOf(1), "area that subtracts")];
  return {
    title: `The integral of ${graphed.text}`,
    notes: [`The integral is proved to lie in ${describeEnclosure(integral)}.`],
    panels: [graphPanel(graphed, range, [...areas, line(points, INK, "f, sampled", { width: 1.4 })])],
  };
};
