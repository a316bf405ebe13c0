/** A solution as a table of values on a uniform grid. */
import { centerOf } from "../box/span.js";
import { CotensorError } from "../common/error.js";
import { evaluator } from "../graph/evaluate.js";
import { Ball } from "../number/ball.js";
import type { Domain } from "../number/domain.js";
import { printRounded } from "../number/fraction/decimal.js";
import { Real } from "../number/real.js";
import type { Stored } from "../stored/format.js";
import { readNumber } from "../stored/numbers.js";
import { describeStored } from "../stored/text.js";
import type { EvolutionProblem } from "./problem/problem.js";
import type { Solution } from "./solution.js";
import { type Sampler, samplerOf } from "./values.js";

/** The numbers of a table. */
export interface Cells<A> {
  readonly K: Domain<A>;
  /** A value, rounded to the last place that the tolerance gives a meaning. */
  readonly value: (a: A) => string;
  readonly coordinate: (a: A) => string;
}

/** Does the work in binary64, or in balls if the tolerance is below its rounding. */
export const withCells = <T>({ tolerance }: Solution, work: <A>(cells: Cells<A>) => T): T => {
  const places = Math.ceil(-Math.log10(tolerance) - 1e-9);
  const digitsOf = (size: number): number => Math.floor(Math.log10(Math.abs(size))) + 1 + places;
  if (places <= 14) {
    const value = (a: number): string =>
      digitsOf(a) < 1 ? "0" : String(Number(a.toPrecision(Math.min(digitsOf(a), 17))));
    return work({ K: Real, value, coordinate: (a) => String(Number(a.toPrecision(15))) });
  }
  const K = Ball(4 * places + 64);
  const print = (a: Ball, digits: number): string =>
    digits >= 1 ? printRounded(centerOf(K.bounds(a)), digits, "nearest") : "0";
  const value = (a: Ball): string => print(a, digitsOf(K.toNumber(a)));
  return work({ K, value, coordinate: (a) => print(a, places + 3) });
};

/** The data at a point, from their formulas. No polynomial may be near them. */
export const initialSampler = <A>(
  K: Domain<A>,
  { axes, components, quantities }: EvolutionProblem,
  name?: string,
): Sampler<A> => {
  const unknowns = quantities.filter(({ order }) => order === 0);
  const quantity = name === undefined && unknowns.length === 1 ? unknowns[0] : unknowns.find((q) => q.name === name);
  if (quantity === undefined)
    throw new CotensorError("usage", `name one of the unknowns ${unknowns.map((q) => q.name).join(", ")}.`);
  return (point) => {
    const value = evaluator(K, {
      variable: (x) => point[axes.findIndex((axis) => axis.name === x)],
      uncertain: ({ ends }): A => K.div(K.add(value(ends[0]), value(ends[1])), K.constant(2)),
    });
    return [quantity.re, quantity.im].flatMap((c) => (c === undefined ? [] : [value(components[c].initial)]));
  };
};

export const headOf = ({ axes, quantities }: EvolutionProblem): string[] => [
  ...axes.map(({ name }) => name),
  ...quantities.flatMap(({ name, order, im }) =>
    order > 0 ? [] : im === undefined ? [name] : [`re ${name}`, `im ${name}`],
  ),
];

/** A row for each point of a grid with the ends of the box on it. Without `stored` the values are the data. */
export const rowsOf = <A>(
  cells: Cells<A>,
  problem: EvolutionProblem,
  frame: Omit<Stored, "functions">,
  stored: Stored | undefined,
  points: number,
): string[][] => {
  const { K } = cells;
  const [xs, ys] = (frame.box ?? []).map((side) => {
    const [a, b] = side.map((end) => readNumber(K, end));
    const share = (k: number): A => K.div(K.constant(k), K.constant(points - 1));
    return Array.from({ length: points }, (_, k) => K.add(K.mul(a, share(points - 1 - k)), K.mul(b, share(k))));
  });
  const samplers = problem.quantities
    .filter(({ order }) => order === 0)
    .map(({ name, im }) => ({
      im,
      at: stored === undefined ? initialSampler(K, problem, name) : samplerOf(K, stored, name),
    }));
  const valuesAt = (point: readonly A[]): A[] =>
    samplers.flatMap(({ im, at }) => [...at(point), K.zero].slice(0, im === undefined ? 1 : 2));
  return xs
    .flatMap((x) => ys?.map((y) => [x, y]) ?? [[x]])
    .map((point) => [...point.map(cells.coordinate), ...valuesAt(point).map(cells.value)]);
};

/** The points along each variable in the printed table, in one and in two variables. */
const SHOWN_POINTS = [11, 5];

/** A bound is about the polynomials, so those are printed where there is one. */
export const describeProfile = (solution: Solution, stored: Stored & { readonly time: string }): string => {
  const { problem } = solution;
  const title = `At ${problem.time} = ${stored.time}:`;
  if (Object.values(stored.functions).some(({ bound }) => bound !== undefined))
    return `${title}\n${describeStored(stored)}`;
  const points = SHOWN_POINTS[problem.axes.length - 1];
  const rows = [headOf(problem), ...withCells(solution, (cells) => rowsOf(cells, problem, stored, stored, points))];
  const widths = rows[0].map((_, k) => Math.max(...rows.map((row) => row[k].length)));
  return [title, ...rows.map((row) => `  ${row.map((cell, k) => cell.padEnd(widths[k])).join("  ")}`.trimEnd())].join(
    "\n",
  );
};
