/** Hard-to-round cases: the run of each against its input. */
import type { HardCases } from "../../hardcases/result.js";
import { colorOf } from "../svg/colors.js";
import { type Figure, type Point, dots } from "../svg/figure.js";
import { extent, padded } from "../svg/range.js";
import { type PlotOptions, viewOf } from "../options.js";

export const hardCasesFigure = ({ cases, run, inputs, format, shard }: HardCases, options: PlotOptions): Figure => {
  viewOf(options, ["graph"], "a list of hard cases");
  const marks = [...new Set(cases.map(({ rounding }) => rounding))].sort().map((kind, k) => {
    const points = cases.filter(({ rounding }) => rounding === kind).map((c): Point => [c.x, c.run]);
    return dots(points, colorOf(k), `hard for ${kind} rounding`);
  });
  const longest = cases.reduce((most, c) => Math.max(most, c.run), run + 1);
  const among = `${shard[1] > 1 ? `shard ${shard.join("/")} of ` : ""}${inputs} inputs`;
  return {
    title: `Hard-to-round cases in ${format}`,
    notes: [`Found ${cases.length} with a run of ${run} or more, among ${among}.`],
    panels: [
      {
        x: { label: "input", range: padded(extent(cases.map(({ x }) => x)), 0.03) },
        y: { label: "equal bits after the round bit", range: [run - 0.5, longest + 0.5], scale: "whole" },
        marks,
        aspect: 0.45,
      },
    ],
  };
};
