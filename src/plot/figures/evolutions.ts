/** Solutions of PDEs. The box of space and time is cut to a line or a rectangle, on which the unknowns are drawn. */
import type { Tick } from "../../common/budget.js";
import { ifDefined } from "../../common/error.js";
import { checkInteger } from "../../common/limits.js";
import { memoized, once } from "../../common/once.js";
import type { EvolutionProblem } from "../../evolve/problem/problem.js";
import { Evolution, type Profile, readTime } from "../../evolve/result.js";
import { initialSampler } from "../../evolve/table.js";
import { samplerOf } from "../../evolve/values.js";
import { evaluateConstant } from "../../graph/evaluate.js";
import { number } from "../../graph/expression.js";
import type { Constant } from "../../number/constant.js";
import { toNumber } from "../../number/fraction/binary64.js";
import { Real } from "../../number/real.js";
import type { Stored } from "../../stored/format.js";
import { type PlotOptions, type PlotView, cannotDraw, namesOf, viewOf } from "../options.js";
import { checkAxes, readWindow } from "../sampling/window.js";
import { colorOf, orderedColor } from "../svg/colors.js";
import { ASPECT, type Axis, type Figure, type Mark, type Panel, line, pointsOf } from "../svg/figure.js";
import { type Range, evenly, extent, padded } from "../svg/range.js";
import { MOST_MAPS, heatRange } from "./maps.js";

const PROFILES = 6;
const MOST_PROFILES = 16;
const CURVE_SAMPLES = 801;
/** A window may reach past the box by this share of a side, which rounding can cause. */
const SLACK = 1e-9;

/** What a picture shows. */
interface Plan {
  readonly view: PlotView;
  readonly names: readonly string[];
  /** The variables of space, and then the time. A side with equal ends is fixed. */
  readonly sides: readonly Axis[];
  /** The positions of the sides that are axes of the picture. */
  readonly free: readonly number[];
  /** The times of the curves or maps, unless the time is an axis. */
  readonly times?: readonly number[];
}

/** The plan for a solution from one time to another. It refuses what cannot be drawn, and needs no solution. */
const planOf = (problem: EvolutionProblem, [start, end]: Range, options: PlotOptions): Plan => {
  const view = viewOf(options, ["graph", "surface", "profiles"], "the solution of a PDE");
  const unknowns = problem.quantities.flatMap(({ name, order }) => (order === 0 ? [name] : []));
  const whole = [
    ...problem.axes.map(({ name, lo, hi }) => ({ label: name, range: [lo, hi].map((e) => evaluateConstant(Real, e)) })),
    { label: problem.time, range: [start, end].sort((a, b) => a - b) },
  ];
  const clock = whole.length - 1;
  const inside = (x: number, k: number): number => {
    const [lo, hi] = whole[k].range;
    if (Math.abs(x - (lo + hi) / 2) <= (0.5 + SLACK) * (hi - lo)) return Math.min(Math.max(x, lo), hi);
    throw cannotDraw(`${whole[k].label} = ${x} is outside the solution, which is known on ${lo}..${hi}.`);
  };
  const window = options.on === undefined ? undefined : readWindow(options.on, undefined, options.limits);
  const stray = window?.names.find((name) => !whole.some(({ label }) => label === name));
  if (stray !== undefined)
    throw cannotDraw(`there is no variable ${stray}. The variables are ${whole.map(({ label }) => label).join(", ")}.`);
  const sides = whole.map(({ label, range }, k): Axis => {
    const [lo, hi] = window?.box[window.names.indexOf(label)]?.map((x) => inside(toNumber(x), k)) ?? range;
    return { label, range: [lo, hi] };
  });
  const space = problem.axes.flatMap((_, k) => (sides[k].range[0] < sides[k].range[1] ? [k] : []));
  const span = start <= end ? sides[clock].range : sides[clock].range.toReversed();
  const usual = view === "profiles" ? (space.length === 1 ? PROFILES : 3) : space.length === 2 ? 1 : undefined;
  const asked = options.times ?? (span[0] === span[1] ? 1 : usual);
  const count = Array.isArray(asked) ? asked.length : asked;
  if (count !== undefined) checkInteger(Number(count), "the number of times in a picture", 1, MOST_PROFILES);
  const times =
    typeof asked === "number"
      ? evenly([span[0], span[1]], asked)
      : asked?.map((time) => inside(evaluateConstant(Real, readTime(time, "a time", options)), clock));
  const free = times === undefined ? [...space, clock] : space;
  checkAxes(
    free.map((k) => sides[k]),
    view,
  );
  const names = namesOf(options, unknowns);
  const drawn = names.length * (times?.length ?? 1);
  if (free.length === 2 && drawn > MOST_MAPS)
    throw cannotDraw(`${drawn} heat maps are too many. Choose up to ${MOST_MAPS}, by their names or times.`);
  return { view, names, sides, free, times };
};

/** Whether the picture of a problem that is yet to be solved has times before the end. It refuses what cannot be drawn. */
export const needsHistory = (problem: EvolutionProblem, to: Constant, options: PlotOptions): boolean => {
  const [start, end] = [problem.start, readTime(to, "`to`", options)].map((e) => evaluateConstant(Real, e));
  return planOf(problem, [start, end], options).times?.some((t) => t !== start && t !== end) ?? true;
};

/** A real function to draw: an unknown, or the modulus or the real part of a complex one. */
interface Part {
  readonly label: string;
  /** The point has the time last. Points of one time, and then of one first coordinate, should follow one another. */
  readonly at: (point: readonly number[]) => number;
}

const partsOf = (result: Profile, { names, free, times }: Plan, options: PlotOptions): Part[] => {
  const { solution } = result;
  const { problem } = solution;
  const start = evaluateConstant(Real, problem.start);
  const kept = once(() => solution.withHistory?.(options) ?? solution);
  const storedAt = memoized((t: number): Stored =>
    t === result.time ? result.toJSON() : (kept().sketchAt?.(t) ?? kept().storedAt(number(t), options)),
  );
  const hasRoom = free.length === 1 || 2 * names.length * (times?.length ?? 1) <= MOST_MAPS;
  return names.flatMap((name) => {
    const samplerAt = memoized((t: number) =>
      t === start ? initialSampler(Real, problem, name) : samplerOf(Real, storedAt(t), name),
    );
    const part = (label: string, of: (re: number, im?: number) => number): Part => ({
      label,
      at: (point) => {
        const sampler = samplerAt(point[point.length - 1]);
        const [re, im] = ifDefined(() => sampler(point)) ?? [NaN];
        return of(re, im);
      },
    });
    if (problem.quantities.find((quantity) => quantity.name === name)?.im === undefined) return part(name, (re) => re);
    const modulus = part(`|${name}|`, (re, im = 0) => Math.hypot(re, im));
    return hasRoom ? [modulus, part(`Re ${name}`, (re) => re)] : modulus;
  });
};

const shown = (x: number): number => Number(x.toPrecision(6));

/** The lowest corner of the window, at a time if one is given. */
const cornerOf = ({ sides }: Plan, time?: number): number[] =>
  sides.map(({ range }, k) => (k === sides.length - 1 ? (time ?? range[0]) : range[0]));

/** A panel for each part with a curve for each time, or one panel with a curve for each part. */
const curvePanels = (plan: Plan, parts: readonly Part[], tick: Tick): Panel[] => {
  const { sides, free, times = [undefined] } = plan;
  const x = sides[free[0]];
  const xs = evenly(x.range, plan.times === undefined ? (CURVE_SAMPLES + 1) / 2 : CURVE_SAMPLES);
  const valuesOf = ({ at }: Part, time?: number): number[] =>
    xs.map((place) => (tick(), at(cornerOf(plan, time).with(free[0], place))));
  const panel = (label: string, curves: readonly (readonly [number[], string, string])[], aspect: number): Panel => ({
    x,
    y: { label, range: padded(extent(curves.flatMap(([values]) => values))) },
    marks: curves.map(([values, color, key]): Mark => line(pointsOf(xs, values), color, key)),
    aspect,
  });
  if (times.length === 1) {
    const curves = parts.map((part, k) => [valuesOf(part, times[0]), colorOf(k), part.label] as const);
    return [panel(parts.map(({ label }) => label).join(", "), curves, ASPECT.main)];
  }
  const keyOf = (time: number): string => `${sides[sides.length - 1].label} = ${shown(time)}`;
  return parts.map((part) =>
    panel(
      part.label,
      times.map((time, k) => [valuesOf(part, time), orderedColor(k / (times.length - 1)), keyOf(time!)] as const),
      parts.length === 1 ? ASPECT.main : 0.3,
    ),
  );
};

/** The maps of one part at several times share their colours. `detail` is the wanted number of samples on each side. */
const mapPanels = (plan: Plan, parts: readonly Part[], detail: readonly number[], tick: Tick): Panel[] => {
  const { sides, free, view, times = [undefined] } = plan;
  const [x, y] = free.map((k) => sides[k]);
  const [xs, ys] = free.map((k) => evenly(sides[k].range, 96 * Math.min(Math.ceil(detail[k] / 96), k ? 2 : 4) + 1));
  return parts.flatMap(({ label, at }) => {
    const fields = times.map((time) => {
      const corner = cornerOf(plan, time);
      const columns = xs.map((a) => (tick(), ys.map((b) => at(corner.with(free[0], a).with(free[1], b)))));
      return ys.map((_, j) => columns.map((column) => column[j]));
    });
    const range = heatRange(extent(fields.flat(2)));
    return fields.map((rows, k) => ({
      x,
      y,
      marks: [],
      field: {
        label: times.length === 1 ? label : `${label} at ${sides.at(-1)!.label} = ${shown(times[k]!)}`,
        range,
        rows,
      },
      isSurface: view === "surface",
      aspect: parts.length * times.length === 1 ? ASPECT.map : ASPECT.main,
    }));
  });
};

export const evolutionFigure = (result: Profile, options: PlotOptions, tick: Tick): Figure => {
  const { problem, resolution, steps } = result.solution;
  const plan = planOf(problem, [result instanceof Evolution ? result.start : result.time, result.time], options);
  const { names, sides, free, times } = plan;
  const parts = partsOf(result, plan, { ...options, since: options.since ?? performance.now() });
  const panels =
    free.length === 1
      ? curvePanels(plan, parts, tick)
      : mapPanels(plan, parts, [...resolution.map((n) => 2 * n), 3 * steps + 1], tick);
  const corner = cornerOf(plan, times?.[0]);
  const fixed = sides.flatMap(({ label }, k) =>
    free.includes(k) || (k === sides.length - 1 && times?.length !== 1) ? [] : [`${label} = ${shown(corner[k])}`],
  );
  const bounds = names.map((name) => result.toJSON().functions[name].bound);
  const claim = bounds.includes(undefined)
    ? "No bound on the error is proved."
    : `At ${problem.time} = ${shown(result.time)}, the error is proved to be at most ${bounds.join(", ")}.`;
  return {
    title: `${names.join(", ")} against ${free.map((k) => sides[k].label).join(" and ")}`,
    notes: [
      fixed.length === 0 ? claim : `At ${fixed.join(", ")}. ${claim}`,
      ...result.warnings.map((warning) => `Warning: ${warning}`),
    ],
    panels,
  };
};
