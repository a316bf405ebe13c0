/** A figure: panels one above the other, each with two axes and some marks. Coordinates are the data's own. */

export type Range = readonly [lo: number, hi: number];

/** A point with a coordinate that is not finite breaks a line, and is left out of any other mark. */
export type Point = readonly [x: number, y: number];

export interface Axis {
  readonly label: string;
  readonly range: Range;
  /** On a `log` axis a coordinate is log₁₀ of the value, so that values past the range of binary64 can be shown. */
  readonly scale?: "log" | "whole";
}

/** Marks with a label are listed in the legend, once for each label. */
export type Mark = { readonly color: string; readonly label?: string } & (
  | { readonly kind: "line"; readonly points: readonly Point[]; readonly dashed?: boolean; readonly width?: number }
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

/** Differences of such numbers do not overflow. */
export const isDrawable = (value: number): boolean => Math.abs(value) < 1e300;

/** The least and the greatest value that can be drawn. */
export const extent = (values: readonly number[]): Range | undefined => {
  let [lo, hi] = [Infinity, -Infinity];
  for (const value of values) if (isDrawable(value)) [lo, hi] = [Math.min(lo, value), Math.max(hi, value)];
  return lo <= hi ? [lo, hi] : undefined;
};

/** Whether binary64 has enough numbers in the range to draw with. */
export const hasWidth = ([lo, hi]: Range): boolean => hi - lo > Math.max(1e-13 * Math.max(-lo, hi), 1e-290);

/** A range with some room at each end. That of a constant is widened. */
export const padded = (range: Range = [0, 0], share: number = 0.05): Range => {
  const [lo, hi] = range;
  const room = hasWidth(range) ? share * (hi - lo) : Math.abs(hi) > 1e-280 ? Math.abs(hi) / 2 : 1;
  return [lo - room, hi + room];
};

/** All of `whole`, unless that dwarfs `core`: then the core and a margin, and curves leave the frame. */
export const around = (core: Range | undefined, whole: Range | undefined): Range | undefined => {
  if (core === undefined || whole === undefined || !hasWidth(core)) return whole;
  const span = core[1] - core[0];
  if (whole[1] - whole[0] <= 3 * span) return whole;
  return [Math.max(whole[0], core[0] - span / 3), Math.min(whole[1], core[1] + span / 3)];
};

/** `count` numbers from lo to hi, ends included. */
export const evenly = ([lo, hi]: Range, count: number): number[] =>
  Array.from({ length: count }, (_, k) => (k === count - 1 ? hi : lo + ((hi - lo) * k) / (count - 1)));

export const pointsOf = (xs: readonly number[], ys: readonly number[]): Point[] => xs.map((x, k) => [x, ys[k]]);

/** A horizontal dashed line. */
export const level = ([lo, hi]: Range, y: number, color: string, label?: string): Mark => ({
  kind: "line",
  points: pointsOf([lo, hi], [y, y]),
  dashed: true,
  color,
  label,
});
