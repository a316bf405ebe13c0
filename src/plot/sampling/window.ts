/** The box that a picture shows, and grids of points in it. */
import { forward } from "../../box/ends.js";
import { type BoxInput, readBox } from "../../formula/box.js";
import { type Frame, frameOf } from "../../box/frame.js";
import { type Box, type Span, freeSides, overlap } from "../../box/span.js";
import type { Limits } from "../../common/limits.js";
import { type Constant, readExact } from "../../number/constant.js";
import { compare } from "../../number/fraction.js";
import { toNumber } from "../../number/fraction/binary64.js";
import type { Stored } from "../../stored/format.js";
import type { Axis } from "../svg/figure.js";
import { type Range, evenly, hasWidth, isDrawable } from "../svg/range.js";
import { type PlotView, cannotDraw } from "../options.js";

export interface Window extends Frame {
  /** The positions of the sides that are more than a point. */
  readonly free: readonly number[];
}

export const windowOf = (names: readonly string[], box: Box): Window => ({ names, box, free: freeSides(box) });

export const readWindow = (on: BoxInput, variables?: readonly string[], limits?: Partial<Limits>): Window => {
  const { names, box } = frameOf(readBox(on, { variables, limits }).map(forward));
  return windowOf(names, box);
};

export const storedWindow = ({ variables, box }: Stored): Window | undefined =>
  box &&
  windowOf(
    variables,
    box.map(([lo, hi]) => [readExact(lo), readExact(hi)]),
  );

/** The common part, if it has all the free sides of `window`. */
export const within = (window: Window, other: Window): Window | undefined => {
  const box = window.box.map((side, k) => overlap(side, other.box[k]));
  const common = windowOf(window.names, box);
  const isThere = common.free.length === window.free.length && box.every(([lo, hi]) => compare(lo, hi) <= 0);
  return isThere ? common : undefined;
};

/** Rounded inward, so that a bound for the box holds at every sample. */
export const rangeOf = ([lo, hi]: Span): Range => [toNumber(lo, "up"), toNumber(hi, "down")];

export const axesOf = ({ names, box, free }: Window): Axis[] =>
  free.map((k) => ({ label: names[k], range: rangeOf(box[k]) }));

export const tooManyVariables = (names: readonly string[]): Error =>
  cannotDraw(
    `a picture shows one or two variables, not ${names.join(", ")}. Fix the others, with a side such as ${names.at(-1)}=0..0.`,
  );

export const checkWindow = (window: Window, view: PlotView): void => checkAxes(axesOf(window), view);

export const checkAxes = (axes: readonly Axis[], view: PlotView): void => {
  if (axes.length === 0) throw cannotDraw("the box is a single point. Give a wider one.");
  if (axes.length > 2 && view !== "orders") throw tooManyVariables(axes.map(({ label }) => label));
  if (axes.length === 1 && view === "surface") throw cannotDraw("a surface needs two variables.");
  const odd = axes.find(({ range }) => !hasWidth(range) || !range.every(isDrawable));
  if (odd !== undefined)
    throw cannotDraw(`the range of ${odd.label} is too narrow or too wide for binary64. Shift or rescale it.`);
};

/** A sentence that gives the fixed variables, if there are any. */
export const sliceNotes = ({ names, box, free }: Window): string[] => {
  const fixed = names.flatMap((name, k) => (free.includes(k) ? [] : [`${name} = ${toNumber(box[k][0])}`]));
  return fixed.length === 0 ? [] : [`At ${fixed.join(", ")}.`];
};

/** Values on a grid are listed row after row. */
export interface Grid {
  /** The position of the variable that runs along a row. */
  readonly axis: number;
  readonly xs: readonly number[];
  /** A point of each row. */
  readonly rows: readonly (readonly Constant[])[];
}

/** `across` points along the first free side, and `up` along each other. */
export const gridOf = ({ box, free }: Window, across: number, up: number): Grid => ({
  axis: free[0],
  xs: evenly(rangeOf(box[free[0]]), across),
  rows: free
    .slice(1)
    .reduce<Constant[][]>(
      (rows, k) => rows.flatMap((row) => evenly(rangeOf(box[k]), up).map((y) => row.with(k, y))),
      [box.map(([lo]) => lo)],
    ),
});

/** The grid of a heat map. `fineness` is from 1 to 12. */
export const mapGrid = (window: Window, fineness: number): Grid => gridOf(window, 8 * fineness + 1, 6 * fineness + 1);

export const overGrid = <T>({ axis, xs, rows }: Grid, f: (point: readonly Constant[]) => T): T[] =>
  rows.flatMap((row) => xs.map((x) => f(row.with(axis, x))));

export const inRows = ({ xs, rows }: Grid, values: readonly number[]): number[][] =>
  rows.map((_, j) => values.slice(j * xs.length, (j + 1) * xs.length));
