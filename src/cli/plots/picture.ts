/** The `--plot` flag and those that go with it. The drawing code is loaded only when a picture is asked for. */
import { accessSync, constants, existsSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { CotensorError, orThrow } from "../../common/error.js";
import type { EvolutionProblem } from "../../evolve/problem/problem.js";
import type { Expansion } from "../../formula/expansion.js";
import type { PlotOptions, PlotView } from "../../plot/options.js";
import type { Plottable } from "../../plot/plot.js";
import type { Flag, Report, Request } from "../command.js";

export const WINDOW: Flag = ["--window <x=a..b>", "with --plot: the box to draw, if not that of --on"];
export const SHOW: Flag = ["--show <x,y>", "with --plot: the unknowns to draw"];
export const viewFlag = (others: string): Flag => ["--view <name>", `with --plot: graph (default), ${others}`];

export interface Picture {
  /** Absent without `--plot`. */
  readonly view?: PlotView;
  /** Refuses a series that cannot be drawn, before any of it is forced. */
  readonly check: <A>(expansion: Expansion<A>) => void;
  /** The same for a flow, whose state has the names that `state` gives. */
  readonly checkFlow: (state: () => readonly string[]) => void;
  /** The same for a PDE, which is followed to the time `to`. It tells whether the picture needs earlier times. */
  readonly checkEvolution: (problem: () => EvolutionProblem, to: string, more: PlotOptions) => boolean;
  /** The report, with the picture of its result. */
  readonly add: <A>(report: Report, result: Plottable<A>, more?: PlotOptions) => Report;
}

const checkPath = (path: string): void => {
  const refuse = (why: string): CotensorError => new CotensorError("usage", `cannot write ${path}: ${why}`);
  if (path === "") throw new CotensorError("usage", "--plot takes the name of a file, such as picture.svg.");
  if (/\.(png|jpe?g|gif|pdf|eps)$/i.test(path)) throw refuse("the picture is SVG. Give a name that ends in .svg.");
  const isThere = existsSync(path);
  if (isThere && statSync(path).isDirectory()) throw refuse("it is a folder.");
  try {
    accessSync(isThere ? path : `${dirname(path)}/`, constants.W_OK);
  } catch (error) {
    throw refuse((error as Error).message);
  }
};

/**
 * Call this before the work: it refuses a file that cannot be written, and a box that cannot be drawn. A window that may
 * have the time in it is left to `checkEvolution`. One that `isProjected` onto two variables may have more.
 */
export const readPicture = async (
  { text, options, control }: Request,
  views: readonly PlotView[] = ["graph"],
  { hasTime = false, isProjected = false }: { readonly hasTime?: boolean; readonly isProjected?: boolean } = {},
): Promise<Picture> => {
  const path = options.text("plot");
  if (path === undefined) {
    options.forbid(["view", "window", "show"], (flag) => `${flag} is about a picture, and needs --plot FILE.svg.`);
    return { check: () => undefined, checkFlow: () => undefined, checkEvolution: () => false, add: (report) => report };
  }
  checkPath(path);
  const view = options.choice("view", views);
  const [box, on] = [options.text("on"), options.text("window") ?? options.text("on")];
  const names = options.list("show");
  const settings = {
    limits: control.limits,
    seconds: control.seconds,
    since: control.since,
    title: text.trim().replace(/\s*[;\n]\s*/g, "; "),
    on,
    view,
    names,
  };
  const { checkExpansion, plot } = await import("../../plot/plot.js");
  const { flowNames } = await import("../../plot/figures/flows.js");
  const { checkWindow, readWindow } = await import("../../plot/sampling/window.js");
  const { needsHistory } = await import("../../plot/figures/evolutions.js");
  if (on !== undefined && !hasTime) {
    const variables = box === undefined ? undefined : readWindow(box, undefined, control.limits).names;
    const window = readWindow(on, variables, control.limits);
    checkWindow(isProjected ? { ...window, free: window.free.slice(0, 2) } : window, view);
  }
  return {
    view,
    checkFlow: (state) => void flowNames(state(), settings),
    checkEvolution: (problem, to, more) => needsHistory(problem(), to, { ...settings, ...more }),
    check: (expansion) => checkExpansion(expansion, settings),
    add: (report, result, more) => ({
      ...report,
      plot: (onWarning) => orThrow(plot(result, { ...settings, ...more, onWarning })),
    }),
  };
};
