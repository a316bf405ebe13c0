/** A field as a surface, seen from the front right. Its facets are painted from the back. */
import { GRID, MUTED, shading } from "./colors.js";
import type { Axis, Field, Panel, Point } from "./figure.js";
import { shareOf } from "./marks.js";
import { element, pathThrough, polygon, shortened, text, upright } from "./markup.js";
import { ticksOf } from "./ticks.js";

const FACETS = 32;

export const drawSurface = ({ x, y }: Panel, field: Field, width: number, height: number): string => {
  /** From the unit cube to pixels. */
  const place = (u: number, v: number, w: number): Point => [
    width * (0.68 * u + 0.27 * v),
    height * (0.84 + 0.16 * u - 0.34 * v - 0.5 * w),
  ];
  const line = (stroke: string, ...points: Point[]): string =>
    element("path", { d: pathThrough(points), fill: "none", stroke });
  /** The grid lines and the labels of one axis. */
  const ruled = (axis: Axis, trace: (s: number) => Point[], [dx, dy]: Point, anchor: string): string[] =>
    ticksOf(axis, 5).ticks.map((tick) => {
      const points = trace(shareOf(axis.range, tick.at));
      const style = { fill: MUTED, "text-anchor": anchor };
      return line(GRID, ...points) + text([points[0][0] + dx, points[0][1] + dy], tick.text, style, tick.power);
    });
  const named = (axis: Axis, [a, b]: Point, [dx, dy]: Point): string =>
    text([a + dx, b + dy], shortened(ticksOf(axis, 5).label, width / 4), { "text-anchor": "middle" });
  const frame = [
    ...ruled(x, (u) => [place(u, 0, 0), place(u, 1, 0), place(u, 1, 1)], [-4, 16], "middle"),
    ...ruled(y, (v) => [place(1, v, 0), place(0, v, 0), place(0, v, 1)], [8, 10], "start"),
    ...ruled(field, (w) => [place(0, 0, w), place(0, 1, w), place(1, 1, w)], [-7, 4], "end"),
    line(MUTED, place(0, 0, 1), place(0, 0, 0), place(1, 0, 0), place(1, 1, 0)),
    named(x, place(0.5, 0, 0), [-14, 38]),
    named(y, place(1, 0.5, 0), [48, 28]),
    upright([-48, place(0, 0, 0.5)[1]], ticksOf(field, 5).label, height / 2),
  ];

  const { rows, range } = field;
  const shade = shading(range, field.scale === "log");
  const [columns, lines] = [rows[0].length - 1, rows.length - 1];
  const step = Math.ceil(columns / FACETS);
  const facets: string[] = [];
  for (let j = lines; j >= step; j -= step)
    for (let i = 0; i + step <= columns; i += step) {
      const corners = [0, 1, 2, 3].map((k) => [k % 3 === 0 ? i : i + step, k < 2 ? j : j - step]);
      const heights = corners.map(([a, b]) => shareOf(range, rows[b][a]));
      if (!heights.every((w) => w >= -0.01 && w <= 1.01)) continue;
      const d = polygon(corners.map(([a, b], k) => place(a / columns, b / lines, heights[k])));
      facets.push(element("path", { d, fill: shade(corners.reduce((sum, [a, b]) => sum + rows[b][a] / 4, 0)) }));
    }
  return frame.join("") + element("g", { stroke: MUTED, "stroke-width": 0.3 }, facets.join(""));
};
