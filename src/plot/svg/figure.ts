/** A figure: panels one above the other, each with two axes and some marks. Coordinates are the data's own. */
import { type Range, logRange } from "./range.js";

/** A point with a coordinate that is not finite breaks a line, and is left out of any other mark. */
export type Point = readonly [x: number, y: number];

export interface Axis {
  readonly label: string;
  readonly range: Range;
  /** On a `log` axis a coordinate is log₁₀ of the value, so that values past the range of binary64 can be shown. */
  readonly scale?: "log" | "whole";
}

interface Stroke {
  readonly dashed?: boolean;
  readonly width?: number;
}

/** Marks with a label are listed in the legend, once for each label. */
export type Mark = { readonly color: string; readonly label?: string } & (
  | ({ readonly kind: "line"; readonly points: readonly Point[] } & Stroke)
  | { readonly kind: "band"; readonly lower: readonly Point[]; readonly upper: readonly Point[] }
  | { readonly kind: "dots"; readonly points: readonly Point[] }
  | { readonly kind: "boxes"; readonly boxes: readonly (readonly [x: Range, y: Range])[] }
);

/** Values on an even grid that spans a panel. The first row is the lowest. */
export interface Field extends Axis {
  readonly rows: readonly (readonly number[])[];
}

export interface Panel {
  readonly x: Axis;
  readonly y: Axis;
  readonly marks: readonly Mark[];
  /** A heat map under the marks, with a colour bar. */
  readonly field?: Field;
  /** Draws the field in perspective instead, without the marks. */
  readonly isSurface?: boolean;
  /** The height as a share of the figure's width. */
  readonly aspect: number;
}

export interface Figure {
  readonly title: string;
  /** Sentences under the title. */
  readonly notes: readonly string[];
  readonly panels: readonly Panel[];
}

export const ASPECT = { main: 0.4, side: 0.2, map: 0.5 } as const;

export const pointsOf = (xs: readonly number[], ys: readonly number[]): Point[] => xs.map((x, k) => [x, ys[k]]);

export const line = (points: readonly Point[], color: string, label?: string, stroke?: Stroke): Mark => ({
  kind: "line",
  points,
  color,
  label,
  ...stroke,
});

export const dots = (points: readonly Point[], color: string, label?: string): Mark => ({
  kind: "dots",
  points,
  color,
  label,
});

/** A horizontal dashed line. */
export const level = (over: Range, y: number, color: string, label?: string): Mark =>
  line(pointsOf(over, [y, y]), color, label, { dashed: true });

/** A low panel of sizes, framed as by `logRange`. */
export const logPanel = (x: Axis, label: string, marks: readonly Mark[], decades: number, most?: number): Panel => {
  const heights = marks.map((mark) => ("points" in mark ? mark.points.map(([, y]) => y) : []));
  return { x, y: { label, scale: "log", range: logRange(heights, decades, most) }, marks, aspect: ASPECT.side };
};
