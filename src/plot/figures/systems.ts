/** The roots of a system in the plane of two variables. With no other variables, each equation is drawn as a curve. */
import type { Tick } from "../../common/budget.js";
import type { SystemRoots } from "../../roots/system/result.js";
import { describeRoots } from "../captions/statements.js";
import { type PlotOptions, cannotDraw, namesOf, viewOf } from "../options.js";
import { sampleFunction } from "../samples.js";
import { zeroContours } from "../sampling/contours.js";
import { axesOf, checkWindow, gridOf, inRows, readWindow, windowOf } from "../sampling/window.js";
import { ALERT, colorOf } from "../svg/colors.js";
import { type Figure, type Mark, type Point, dots, line } from "../svg/figure.js";
import { evenly } from "../svg/range.js";
import { middleOf, numbersOf } from "./graphs.js";

const [ACROSS, UP] = [160, 120];

export const systemFigure = (found: SystemRoots, options: PlotOptions, tick: Tick): Figure => {
  const { variables, roots, undecided, problem } = found;
  const whole =
    options.on === undefined ? windowOf(variables, problem.box) : readWindow(options.on, variables, options.limits);
  const free = namesOf(options, variables)
    .map((name) => variables.indexOf(name))
    .filter((k) => whole.free.includes(k))
    .slice(0, 2);
  if (free.length < 2 || free[0] === free[1])
    throw cannotDraw("the roots of a system are drawn in two variables that have a range.");
  const window = { ...whole, free };
  checkWindow(window, viewOf(options, ["graph"], "a system"));
  const [x, y] = axesOf(window);
  const isPlane = variables.length === 2;
  const marks: Mark[] = (isPlane ? problem.functions : []).map((f, k) => {
    const grid = gridOf(window, ACROSS, UP);
    const rows = inRows(grid, sampleFunction(f, grid, tick));
    return line(zeroContours(grid.xs, evenly(y.range, UP), rows), colorOf(2 * k), `equation ${k + 1}, sampled`);
  });
  const boxes = undecided.map((box) => [numbersOf(box[x.label]), numbersOf(box[y.label])] as const);
  const middles = (list: typeof roots): Point[] => list.map((box) => [middleOf(box[x.label]), middleOf(box[y.label])]);
  // A small box would not show by itself.
  const small = undecided.filter((box) =>
    [x, y].every(({ label, range }) => numbersOf(box[label]).reduce((a, b) => b - a) < (range[1] - range[0]) / 100),
  );
  if (boxes.length > 0)
    marks.push({ kind: "boxes", boxes, color: colorOf(4), label: "undecided" }, dots(middles(small), colorOf(4)));
  if (roots.length > 0) marks.push(dots(middles(roots), ALERT, "proved root"));
  const notes = [describeRoots(roots.length, undecided.length, "box")];
  if (!isPlane) notes.push(`They are projected onto ${x.label} and ${y.label}.`);
  const title = typeof options.f === "string" ? `The roots of ${options.f}` : `The roots in ${variables.join(", ")}`;
  return { title, notes, panels: [{ x, y, marks, aspect: 0.7 }] };
};
