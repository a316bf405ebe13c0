/** Polynomials in two variables: a heat map of each, and of the error of a single one. */
import { INK } from "../svg/colors.js";
import { type Curve, type Scene, coreOf, errorOf, tubeOf } from "./curve.js";
import { ASPECT, type Axis, type Mark, type Panel, type Point, line } from "../svg/figure.js";
import { type Range, around, extent, logRange, padded } from "../svg/range.js";
import { cannotDraw } from "../options.js";
import { log10Of, sampleSum } from "../samples.js";
import { type Grid, type Window, axesOf, inRows, mapGrid } from "../sampling/window.js";

export const MOST_MAPS = 6;

export const heatPanel = (window: Window, grid: Grid, values: readonly number[], scale: Axis): Panel => {
  const [x, y] = axesOf(window);
  return { x, y, marks: [], field: { ...scale, rows: inRows(grid, values) }, aspect: ASPECT.map };
};

/** The range of a heat map has no margin, unless the function is constant. */
export const heatRange = (range: Range | undefined): Range => padded(range, 0);

/** The outline of the certified box, where the window reaches past it. */
const outlineOf = (window: Window, { proved }: Curve): Mark[] => {
  if (proved === undefined || JSON.stringify(axesOf(proved)) === JSON.stringify(axesOf(window))) return [];
  const [x, y] = axesOf(proved).map(({ range }): Range => range);
  const points = [0, 1, 2, 3, 0].map((k): Point => [x[k % 3 === 0 ? 0 : 1], y[k < 2 ? 0 : 1]]);
  return [line(points, INK, "certified box", { dashed: true })];
};

const errorPanels = ({ window, f, tick }: Scene, curve: Curve): Panel[] => {
  const fineness = curve.terms.length > 2000 ? 2 : 4;
  const panel = (on: Window, label: string, sizes: (grid: Grid) => number[]): Panel[] => {
    const grid = mapGrid(on, fineness);
    const logs = sizes(grid);
    const range = logRange([logs], 14);
    const values = logs.map((size) => Math.max(size, range[0]));
    return [{ ...heatPanel(on, grid, values, { label, range, scale: "log" }), aspect: 0.3 }];
  };
  if (curve.certificate && curve.proved)
    return panel(curve.proved, "half-width of the tube", (grid) =>
      tubeOf(curve, grid, tick).map((t) => log10Of(t.radius)),
    );
  if (f === undefined) return [];
  return panel(window, "error, sampled", (grid) => errorOf(f, curve, grid, tick).map((e) => (e ? log10Of(e) : NaN)));
};

export const mapPanels = (scene: Scene, isSurface: boolean): Panel[] => {
  const { window, curves, tick } = scene;
  if (curves.length > MOST_MAPS) throw cannotDraw(`${curves.length} heat maps are too many. Name up to ${MOST_MAPS}.`);
  const maps = curves.map((curve) => {
    const grid = mapGrid(window, curve.terms.length > 5000 ? 6 : 12);
    const values = sampleSum(curve, grid, tick);
    const range = heatRange(around(coreOf(curve, grid, values, tick), extent(values)));
    const label = curves.length === 1 ? curve.name : curve.label;
    return { ...heatPanel(window, grid, values, { label, range }), marks: outlineOf(window, curve), isSurface };
  });
  return curves.length === 1 && !isSurface ? [...maps, ...errorPanels(scene, curves[0])] : maps;
};
