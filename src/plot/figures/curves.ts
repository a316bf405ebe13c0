/** Polynomials in one variable: their graphs and tubes, over a panel that shows the error, which a tube seldom does. */
import type { GenericFunction } from "../../number/algebra.js";
import type { Ball } from "../../number/ball.js";
import { ALERT, INK } from "../svg/colors.js";
import { type Curve, type Scene, coreOf, errorOf, tubeOf } from "./curve.js";
import { ASPECT, type Mark, type Panel, type Point, dots, level, line, logPanel, pointsOf } from "../svg/figure.js";
import { type Range, around, extent, padded } from "../svg/range.js";
import { ROUGH, log10Of, midpointIn, sampleFunction, sampleSum } from "../samples.js";
import { type Grid, type Window, axesOf, gridOf, rangeOf } from "../sampling/window.js";

/** About so many products are spent on one curve. */
const WORK = 1_500_000;

/** Enough points to follow the polynomial's turns, and fewer if it is very long. An even number misses the centre. */
const gridFor = (window: Window, { terms }: Curve, least: number): Grid => {
  const count = Math.min(Math.max(least, 8 * terms.length), 4 * least, WORK / terms.length);
  return gridOf(window, 2 * Math.ceil(Math.max(count, 60) / 2), 1);
};

/** A tube is narrowest at the centre, so that is one of its points. */
const tubeGrid = (curve: Curve, proved: Window): Grid => {
  const grid = gridFor(proved, curve, curve.certificate ? 160 : 640);
  const centre = ROUGH.toNumber(midpointIn(ROUGH, curve.stored.center?.[grid.axis]));
  const isInside = grid.xs[0] < centre && centre < grid.xs[grid.xs.length - 1];
  return isInside ? { ...grid, xs: [...grid.xs, centre].sort((a, b) => a - b) } : grid;
};

const boundLine = ({ proved, bound = "0" }: Curve, y: (bound: Ball) => number, color: string): Mark[] =>
  proved ? [level(rangeOf(proved.box[proved.free[0]]), y(ROUGH.constant(bound)), color, "proved bound")] : [];

/** The error of a near-best approximation swings between its bounds, so it is shown with its sign. */
const signedErrors = ({ window, tick }: Scene, f: GenericFunction, curve: Curve): Panel => {
  const grid = gridFor(curve.proved ?? window, curve, curve.terms.length > 30 ? 1600 : 600);
  const power = Math.floor(log10Of(ROUGH.constant(curve.bound ?? 1)));
  const scaled = (a: Ball | undefined): number =>
    a ? ROUGH.toNumber(ROUGH.mul(a, ROUGH.constant(`1e${-power}`))) : NaN;
  const errors = errorOf(f, curve, grid, tick).map(scaled);
  const bound = scaled(ROUGH.constant(curve.bound ?? 1));
  return {
    x: axesOf(window)[0],
    y: { label: power === 0 ? "error" : `error / 1e${power}`, range: padded([-bound, bound], 0.1) },
    marks: [
      line(pointsOf(grid.xs, errors), curve.color, "function − polynomial, sampled"),
      ...boundLine(curve, scaled, ALERT),
      ...boundLine(curve, (b) => -scaled(b), ALERT),
    ],
    aspect: ASPECT.side,
  };
};

/** Without the function, the fall of the Chebyshev coefficients shows how the bound came to be small. */
const coefficients = (curves: readonly Curve[]): Panel => {
  const degree = Math.max(1, ...curves.map(({ terms }) => terms.at(-1)?.index[0] ?? 0));
  const range = padded([0, degree], 0.02);
  const marks = curves.flatMap(({ terms, color, name, bound = "0" }): Mark[] => [
    dots(
      terms.map((t) => [t.index[0], log10Of(t.value)]),
      color,
      `coefficients of ${name}`,
    ),
    level(range, log10Of(ROUGH.constant(bound)), color, "proved bound"),
  ]);
  return logPanel({ label: "Chebyshev degree", range, scale: "whole" }, "size", marks, Infinity);
};

export const curvePanels = (scene: Scene): Panel[] => {
  const { window, curves, f, tick } = scene;
  const [x] = axesOf(window);
  const [bands, lines, errors]: Mark[][] = [[], [], []];
  const [cores, wholes]: (Range | undefined)[][] = [[], []];
  const highest = Math.max(...curves.map(({ stored }) => stored.order ?? 0));
  const [first] = curves;
  const isSigned =
    curves.length === 1 && first.stored.basis !== "taylor" && !ROUGH.isKnownZero(ROUGH.constant(first.bound ?? 0));
  for (const curve of curves) {
    const { color, proved, stored } = curve;
    const grid = gridFor(window, curve, 640);
    const values = sampleSum(curve, grid, tick);
    lines.push(line(pointsOf(grid.xs, values), color, curve.label));
    wholes.push(extent(values));
    if ((stored.order ?? 0) === highest) cores.push(coreOf(curve, grid, values, tick));
    if (proved !== undefined) {
      const inside = tubeGrid(curve, proved);
      const tube = tubeOf(curve, inside, tick);
      const [lower, upper] = [-1, 1].map((side): Point[] =>
        tube.map(({ middle, radius }, k): Point => [inside.xs[k], middle + side * ROUGH.toNumber(radius)]),
      );
      bands.push({ kind: "band", lower, upper, color, label: "certified tube" });
      wholes.push(extent([...lower, ...upper].map(([, y]) => y)));
      const radii = tube.map(({ radius }, k): Point => [inside.xs[k], log10Of(radius)]);
      if (curve.certificate) errors.push(line(radii, color, "half-width of the tube"));
      if (curve.certificate ? curves.length === 1 : f) errors.push(...boundLine(curve, log10Of, ALERT));
    }
    if (f !== undefined && !isSigned) {
      const coarse = gridFor(window, curve, 320);
      const sizes = errorOf(f, curve, coarse, tick).map((e) => (e ? log10Of(e) : NaN));
      errors.push(line(pointsOf(coarse.xs, sizes), curves.length === 1 ? INK : color, "error, sampled", { width: 1 }));
    }
  }
  if (f !== undefined) {
    const grid = gridFor(window, first, 640);
    const values = sampleFunction(f, grid, tick);
    lines.push(line(pointsOf(grid.xs, values), INK, "the function", { dashed: true }));
    wholes.push(extent(values));
  }
  const hull = (ranges: readonly (Range | undefined)[]): Range | undefined => extent(ranges.flatMap((r) => r ?? []));
  const label = [...new Set(curves.map(({ name }) => name))].join(", ");
  const y = { label, range: padded(around(hull(cores), hull(wholes))) };
  const main: Panel = { x, y, marks: [...bands, ...lines], aspect: ASPECT.main };
  if (f !== undefined && isSigned) return [main, signedErrors(scene, f, first)];
  // An error that runs away leaves its frame soon after the curve does, but a bound never.
  const bounds = curves.map(({ bound = "0" }) => log10Of(ROUGH.constant(bound)));
  const most = Math.max(Math.log10(y.range[1] - y.range[0]) + 2, ...bounds);
  if (errors.length > 0) return [main, logPanel(x, "error", errors, 12, most)];
  return first.stored.basis === "chebyshev" ? [main, coefficients(curves)] : [main];
};
