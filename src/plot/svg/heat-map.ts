/** A field as filled contours: each level paints the region at or above it, over the levels below. */
import { GRID, MUTED, shading } from "./colors.js";
import type { Field, Point } from "./figure.js";
import { isDrawable } from "./range.js";
import { type Canvas, shareOf } from "./marks.js";
import { element, polygon, text, upright, widthOf } from "./markup.js";
import { roundPlaces, ticksOf } from "./ticks.js";

type Rows = Field["rows"];

/**
 * The outline of {value ≥ level} by marching squares, in grid coordinates. Outside the grid, and where it has no value,
 * the field counts as lower than any level, so every outline closes.
 */
export const outlines = (rows: Rows, level: number): Point[][] => {
  const stride = rows[0].length + 2;
  const at = (node: number): number => rows[Math.floor(node / stride) - 1]?.[(node % stride) - 1] ?? NaN;
  const isIn = Array.from({ length: stride * (rows.length + 2) }, (_, node) => at(node) >= level);
  // Edge 2n runs from node n to the right, and edge 2n + 1 from it upward.
  const next = new Map<number, number>();
  for (let n = 0; n < stride * (rows.length + 1) - 1; n++) {
    if (isIn[n] === isIn[n + 1] && isIn[n] === isIn[n + stride] && isIn[n] === isIn[n + stride + 1]) continue;
    const inside = [n, n + 1, n + stride + 1, n + stride].map((node) => isIn[node]);
    const edges = [2 * n, 2 * n + 3, 2 * (n + stride), 2 * n + 1];
    for (let k = 0; k < 4; k++) {
      if (!inside[k] || inside[(k + 1) % 4]) continue;
      let j = (k + 1) % 4;
      while (!inside[(j + 1) % 4]) j = (j + 1) % 4;
      next.set(edges[k], edges[j]);
    }
  }
  const crossing = (edge: number): Point => {
    const [node, isUpward] = [edge >> 1, edge % 2 === 1];
    const [a, b] = [at(node), at(node + (isUpward ? stride : 1))];
    const t = isDrawable(a) && isDrawable(b) && level > -Infinity ? (level - a) / (b - a) : 0.5;
    return [(node % stride) - 1 + (isUpward ? 0 : t), Math.floor(node / stride) - 1 + (isUpward ? t : 0)];
  };
  const loops: Point[][] = [];
  for (const start of next.keys()) {
    const loop: Point[] = [];
    for (let edge = start, to = next.get(edge); to !== undefined; edge = to, to = next.get(edge)) {
      loop.push(crossing(edge));
      next.delete(edge);
    }
    loops.push(loop);
  }
  return loops;
};

/** Each band's lower end and colour. The first reaches down without end. */
const bandsOf = ({ range, scale }: Field): { from: number; color: string }[] => {
  const [lo, hi] = range;
  // A band that is only a sliver would show the ripples of a field that is nearly constant.
  const sliver = (hi - lo) / 200;
  const starts = [lo, ...roundPlaces(range, 24).filter((x) => lo + sliver < x && x < hi - sliver)];
  const shade = shading(range, scale === "log");
  return starts.map((from, k) => ({ from, color: shade((from + (starts[k + 1] ?? hi)) / 2) }));
};

/** A field as rough as noise is drawn from a coarser grid, to keep the file small. A fine grid may have more corners. */
const MOST_CORNERS = 30_000;
const CORNERS_PER_SAMPLE = 1.5;

export const drawField = (canvas: Canvas, field: Field): string => {
  const { rows } = field;
  const bands = bandsOf(field);
  const regions = bands.map(({ from }, k) => outlines(rows, k === 0 ? -Infinity : from));
  const halved = <T>(list: readonly T[]): T[] => list.filter((_, k) => k % 2 === 0);
  const most = Math.max(MOST_CORNERS, CORNERS_PER_SAMPLE * rows.length * rows[0].length);
  if (regions.flat(2).length > most) return drawField(canvas, { ...field, rows: halved(rows).map(halved) });
  const { width, height } = canvas;
  const place = ([i, j]: Point): Point => [(width * i) / (rows[0].length - 1), height * (1 - j / (rows.length - 1))];
  const paths = regions.map((loops, k) => {
    const d = loops.map((loop) => polygon(loop.map(place))).join("");
    return d === "" ? "" : element("path", { d, fill: bands[k].color, "fill-rule": "evenodd" });
  });
  return element("rect", { width, height, fill: GRID }) + paths.join("");
};

/** The pixels that a colour bar takes to the right of its panel. */
export const BAR_ROOM = 92;

export const drawColorBar = (field: Field, left: number, height: number): string => {
  const y = (value: number): number => height * (1 - shareOf(field.range, value));
  const bar = { x: left + 12, width: 14 };
  const { label, ticks } = ticksOf(field, height / 50);
  const widest = Math.max(0, ...ticks.map((tick) => widthOf(tick.text + (tick.power ?? ""))));
  return [
    ...bandsOf(field).map(({ from, color }) => element("rect", { ...bar, height: y(from), fill: color })),
    element("rect", { ...bar, height, fill: "none", stroke: MUTED }),
    ...ticks.map((tick) => text([left + 30, y(tick.at) + 4], tick.text, { fill: MUTED }, tick.power)),
    upright([left + Math.min(48 + widest, BAR_ROOM), height / 2], label, height),
  ].join("");
};
