/** What a picture is asked for. */
import type { Control } from "../common/budget.js";
import { CotensorError } from "../common/error.js";
import type { WarningOptions } from "../common/warnings.js";
import type { BoxInput } from "../formula/box.js";
import type { FormulaInput } from "../formula/formula.js";
import type { Constant } from "../number/constant.js";

/**
 * `graph` is curves in one variable and a heat map in two, which `surface` draws in perspective. `orders` is the error
 * of a series against its order. `phase` is the path of a flow in the plane of two of its names. `profiles` is the
 * solution of a PDE at several times.
 */
export type PlotView = "graph" | "surface" | "orders" | "phase" | "profiles";

export interface PlotOptions extends Control, WarningOptions {
  /** The box to draw. A side with equal ends fixes its variable. The default is the result's own box, if it has one. */
  readonly on?: BoxInput;
  /** The function that the result is about. Roots, extrema and integrals need it; a polynomial is compared with it. */
  readonly f?: FormulaInput;
  /** Where to cut a series. A list draws a curve for each. */
  readonly order?: number | readonly number[];
  readonly view?: PlotView;
  /** How the view `orders` proves its bounds, as in `certify`. */
  readonly method?: "best" | "fixpoint";
  /** The functions or the parts of the state to draw. The default is all. */
  readonly names?: readonly string[];
  /** The times at which the solution of a PDE is drawn, or a number of evenly spaced ones. */
  readonly times?: number | readonly Constant[];
  readonly title?: string;
  /** The values that the first panel shows. */
  readonly values?: readonly [lo: number, hi: number];
  /** In pixels. The default is 720. */
  readonly width?: number;
}

export const cannotDraw = (why: string): CotensorError => new CotensorError("usage", `cannot draw this: ${why}`);

/** The view asked for, which must be one of `views`. */
export const viewOf = ({ view = "graph" }: PlotOptions, views: readonly PlotView[], what: string): PlotView => {
  if (views.includes(view)) return view;
  throw cannotDraw(`${what} has no view ${String(view)}. It has ${views.join(", ")}.`);
};

/** The names asked for, which must be among `all`. */
export const namesOf = ({ names }: PlotOptions, all: readonly string[]): readonly string[] => {
  const chosen = names ?? all;
  if (!Array.isArray(chosen) || chosen.length === 0) throw cannotDraw("it needs a list of one name or more.");
  const stray = chosen.findIndex((name) => !all.includes(name));
  if (stray >= 0) throw cannotDraw(`there is no ${String(chosen[stray])}. The names are ${all.join(", ")}.`);
  return chosen;
};
