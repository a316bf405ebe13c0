/** Where values on a grid change sign, by marching squares. */
import type { Point } from "../svg/figure.js";

const BREAK: Point = [NaN, NaN];

/** Short lines with breaks between them. `rows[j][i]` is the value at (xs[i], ys[j]). */
export const zeroContours = (xs: readonly number[], ys: readonly number[], rows: readonly number[][]): Point[] => {
  /** The zero between a node and its neighbour one step on. A change against the trend on both sides is a pole. */
  const crossing = (i: number, j: number, di: number, dj: number): Point[] => {
    const [before, a, b, after] = [-1, 0, 1, 2].map((k) => rows[j + k * dj]?.[i + k * di]);
    if (!(a < 0 !== b < 0 && Number.isFinite(a - b))) return [];
    if (!((a - before) * (b - a) >= 0 || (after - b) * (b - a) >= 0)) return [];
    const share = a / (a - b);
    return [[xs[i] + share * (xs[i + di] - xs[i]), ys[j] + share * (ys[j + dj] - ys[j])]];
  };
  const points: Point[] = [];
  for (let j = 0; j + 1 < ys.length; j++)
    for (let i = 0; i + 1 < xs.length; i++) {
      const ends = [
        crossing(i, j, 1, 0),
        crossing(i + 1, j, 0, 1),
        crossing(i, j + 1, 1, 0),
        crossing(i, j, 0, 1),
      ].flat();
      for (let k = 0; k + 1 < ends.length; k += 2) points.push(ends[k], ends[k + 1], BREAK);
    }
  return points;
};
