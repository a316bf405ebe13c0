/** Marks as SVG, in the pixels of their panel. */
import type { Mark, Point } from "./figure.js";
import type { Range } from "./range.js";
import { element, pathThrough, polygon } from "./markup.js";

export interface Canvas {
  readonly width: number;
  readonly height: number;
  readonly place: (point: Point) => Point;
}

export const shareOf = ([lo, hi]: Range, value: number): number => (value - lo) / (hi - lo);

/** A point far outside is pulled in to where it is still out of sight, since viewers mishandle huge coordinates. */
export const canvasOf = (x: Range, y: Range, width: number, height: number): Canvas => {
  const near = (share: number): number => Math.min(Math.max(share, -4), 5);
  return { width, height, place: ([a, b]) => [width * near(shareOf(x, a)), height * (1 - near(shareOf(y, b)))] };
};

const isPlaced = ([x, y]: Point): boolean => !Number.isNaN(x + y);

/** The parts of a line that show. A step from above the frame to below it is not drawn: it may cross a pole. */
const runsOf = ({ place, height }: Canvas, points: readonly Point[]): Point[][] => {
  const runs: Point[][] = [];
  const isOut = ([, y]: Point): boolean => y < -2 || y > height + 2;
  let last: Point | undefined;
  for (const point of points.map(place)) {
    if (isPlaced(point) && (last === undefined || (isOut(last) && isOut(point)))) runs.push([]);
    last = isPlaced(point) ? point : undefined;
    if (last !== undefined) runs[runs.length - 1].push(last);
  }
  return runs.filter((run) => run.length > 1 || !isOut(run[0]));
};

/** A box is widened to this many pixels, so that it shows. */
const LEAST_BOX = 1.5;

const boxPath = ({ place }: Canvas, [x, y]: readonly [Range, Range]): string => {
  const [[left, top], [right, bottom]] = [place([x[0], y[1]]), place([x[1], y[0]])];
  if (Number.isNaN(left + top + right + bottom)) return "";
  const [dx, dy] = [Math.max(0, LEAST_BOX - (right - left)) / 2, Math.max(0, LEAST_BOX - (bottom - top)) / 2];
  const [a, b, c, d] = [left - dx, top - dy, right + dx, bottom + dy].map((n) => Math.round(10 * n) / 10);
  return `M${a} ${b}H${c}V${d}H${a}z`;
};

const dotsOf = ({ place, width, height }: Canvas, points: readonly Point[], color: string): string => {
  const shown = points.map(place).filter(([x, y]) => x >= -1 && x <= width + 1 && y >= -1 && y <= height + 1);
  const isCrowded = shown.length > 80;
  const grain = shown.length > 2000 ? 2 : 0.1;
  const dots = new Set(shown.map(([x, y]) => pathThrough([[x - (x % grain), y - (y % grain)]])));
  const disc = (stroke: string, size: number): string =>
    element("path", { d: [...dots].join(""), stroke, "stroke-width": size, "stroke-linecap": "round" });
  return isCrowded ? disc(color, 3.5) : disc("#fff", 9.5) + disc(color, 7.5);
};

export const drawMark = (canvas: Canvas, mark: Mark): string => {
  const { color } = mark;
  const filled = (d: string): string =>
    element("path", {
      d,
      fill: color,
      "fill-opacity": 0.22,
      stroke: color,
      "stroke-opacity": 0.5,
      "stroke-width": 0.7,
    });
  switch (mark.kind) {
    case "line":
      return element("path", {
        d: runsOf(canvas, mark.points).map(pathThrough).join(""),
        fill: "none",
        stroke: color,
        "stroke-width": mark.width ?? (mark.dashed ? 1.3 : 1.8),
        "stroke-dasharray": mark.dashed ? "5 4" : undefined,
      });
    case "band":
      return filled(polygon([...mark.upper, ...mark.lower.toReversed()].map(canvas.place).filter(isPlaced)));
    case "boxes":
      return filled([...new Set(mark.boxes.map((box) => boxPath(canvas, box)))].join(""));
    case "dots":
      return dotsOf(canvas, mark.points, color);
  }
};

/** The sample of a mark in a legend, 22 pixels by 10. */
export const drawKey = (mark: Mark): string => {
  const canvas = canvasOf([0, 2], [0, 2], 22, 10);
  const row = (...xs: number[]): Point[] => xs.map((x) => [x, 1]);
  if (mark.kind === "line") return drawMark(canvas, { ...mark, points: row(0, 2) });
  if (mark.kind === "dots") return drawMark(canvas, { ...mark, points: row(1) });
  const all: Range = [0, 2];
  return drawMark(canvas, { kind: "boxes", boxes: [[all, all]], color: mark.color });
};
