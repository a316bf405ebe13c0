/** What `integral`, `range` and `roots` share: from a formula on a box to its report. */
import type { Control } from "../common/budget.js";
import { type Result, orThrow } from "../common/error.js";
import type { PlotView } from "../plot/options.js";
import type { Plottable } from "../plot/plot.js";
import type { Command } from "./command.js";
import type { Options } from "./options.js";
import { readPicture } from "./plots/picture.js";

interface BoxSettings extends Control {
  readonly on: string;
  readonly bits?: number;
  readonly variables?: string[];
}

/** `solve` adds the command's own options to the common settings, and `describe` gives the text of its result. */
export const reportOnBox =
  <T extends Plottable<never>>(
    solve: (formula: string, settings: BoxSettings, options: Options) => Result<T>,
    {
      views,
      isProjected,
      describe = String,
    }: {
      readonly views?: readonly PlotView[];
      readonly isProjected?: boolean;
      readonly describe?: (found: T) => string;
    } = {},
  ): Command["run"] =>
  async (request) => {
    const { text, options, control } = request;
    const picture = await readPicture(request, views, { isProjected });
    const common = {
      on: options.required("on", "x=-1..1"),
      bits: options.natural("bits"),
      variables: options.names("vars"),
    };
    const found = orThrow(solve(text, { ...control, ...common }, options));
    return picture.add({ json: found, text: () => describe(found) }, found, { f: text, title: undefined });
  };
