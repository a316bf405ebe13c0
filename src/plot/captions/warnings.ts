/** Sentences for a caption, where a picture would mislead without them. */
import type { Panel } from "../svg/figure.js";
import type { Range } from "../svg/range.js";
import { shareOf } from "../svg/marks.js";

const isCutOff = ({ field }: Panel): boolean =>
  field !== undefined &&
  field.scale !== "log" &&
  field.rows.some((row) => row.some((value) => Math.abs(shareOf(field.range, value) - 0.5) > 0.51));

/** Whether one in five of many samples is a sharp turn. */
const isRough = (rows: readonly (readonly number[])[], [lo, hi]: Range): boolean => {
  const turns = rows.flatMap((row) =>
    row.slice(2).map((c, k) => {
      const [a, b] = [row[k], row[k + 1]];
      return lo <= b && b <= hi && Math.abs(a - 2 * b + c) > (hi - lo) / 4;
    }),
  );
  return turns.length > 300 && turns.filter(Boolean).length > turns.length / 5;
};

const isUndersampled = ({ field, marks, y }: Panel): boolean =>
  field === undefined
    ? marks.some((mark) => mark.kind === "line" && isRough([mark.points.map(([, b]) => b)], y.range))
    : isRough(field.rows, field.range);

export const warningsOf = (panels: readonly Panel[]): string[] => [
  ...(panels.some(isCutOff) ? ["Values go past the ends of the colour bar."] : []),
  ...(isUndersampled(panels[0]) ? ["The values change faster than the samples can follow. Draw a smaller box."] : []),
];
