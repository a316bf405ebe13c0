/** What the formulas of a problem say before it is solved, from samples that are far finer than the first grid. */
import type { Expression } from "../../graph/expression.js";
import { fold, nodesOf, unknownsIn, variablesIn } from "../../graph/walk.js";
import { recordOf } from "../../number/functions/index.js";
import { type Arrays, type Shape, type Spectrum, largestOf, volumeOf } from "../grid/arrays.js";
import type { Equations } from "../grid/equations.js";
import { vectorised } from "../grid/program.js";
import { interpolated } from "./data.js";
import { panelsOf } from "./panels.js";
import { LEAST_SIZE, demandOf, isResolved, sizeFrom } from "./resolution.js";

/** The largest parts of the equations that have no unknown in them: their coefficients and sources. */
const givenParts = ({ rows }: Equations): Expression[] => {
  const [parts, done] = [new Set<Expression>(), new Map<Expression, boolean>()];
  const isGiven = (e: Expression, operands: boolean[]): boolean => {
    const whole = e.op !== "unknown" && operands.every(Boolean);
    if (!whole) e.operands.forEach((operand, k) => operands[k] && parts.add(operand));
    return whole;
  };
  for (const root of rows.flatMap(({ mass, slope }) => [mass, slope])) if (fold(root, done, isGiven)) parts.add(root);
  return [...parts];
};

const inVariable = (formulas: readonly Expression[], names: readonly string[]): Expression[] =>
  formulas.filter((e) => variablesIn([e]).some((name) => names.includes(name)));

/** The nodes along each axis at which formulas are sampled, in one and in two variables. */
const FINE_SIZES = [2048, 192];

export const fineShape = (most: Shape): Shape => most.map((size) => Math.min(size, FINE_SIZES[most.length - 1]));

export const isFullyResolved = (equations: Equations, data: Spectrum<number>): boolean => {
  const size = largestOf(data.coefficients);
  const all = Array.from({ length: data.coefficients.length / volumeOf(data.shape) }, (_, c) => c);
  return isResolved(demandOf(equations, data, all, { tail: 1e-14 * size, noise: 1e-15 * size }, 1), data.shape);
};

/** The coefficients of the data on a fine grid, or on the finest if that does not resolve them. */
export const surveyData = (arrays: Arrays<number>, equations: Equations, most: Shape): Spectrum<number> => {
  const data = interpolated(arrays, equations, equations.initial, fineShape(most));
  return isFullyResolved(equations, data) ? data : interpolated(arrays, equations, equations.initial, most);
};

/** The share of its size to which a coefficient or a source must be resolved. The solution's own demand does the rest. */
const SEEN_SHARE = 1e-2;
/** A formula that the fine grid does not resolve starts from this size. */
const ROUGH_SIZE = 32;
const SAMPLED_TIMES = [0, 0.23, 0.61, 1];

/** Whether a function that is not analytic at some point is applied to an unknown. */
const hasKinkInUnknown = ({ rows }: Equations): boolean =>
  nodesOf(rows.map(({ slope }) => slope)).some((e) => {
    const domain = e.op === "apply" ? recordOf(e.name).domain : undefined;
    const hasKink =
      domain === undefined
        ? e.op === "pow"
        : domain.edges?.open === false || (domain.singular?.kind ?? "poles") !== "poles";
    return hasKink && unknownsIn([e]).length > 0;
  });

export interface Sampling {
  /** The least shape at which no coefficient or source passes between the nodes. */
  readonly least: Shape;
  /**
   * Whether the equations may be less smooth than their solution. Their values at the nodes then spoil the low modes
   * by more than the highest modes show, and only a finer grid tells by how much.
   */
  readonly mayAlias: boolean;
}

export const samplingOf = (
  arrays: Arrays<number>,
  equations: Equations,
  most: Shape,
  stops: readonly number[],
): Sampling => {
  const shape = fineShape(most);
  const least = shape.map(() => LEAST_SIZE);
  const times = [...SAMPLED_TIMES, ...stops.filter((_, k) => k % Math.ceil(stops.length / 8) === 0)];
  const space = equations.axes.map(({ name }) => name);
  let mayAlias = hasKinkInUnknown(equations);
  for (const e of inVariable(givenParts(equations), space))
    for (const time of inVariable([e], [equations.time]).length > 0 ? times : [0]) {
      const spectrum = interpolated(arrays, equations, [e], shape, time);
      const tail = SEEN_SHARE * largestOf(spectrum.coefficients);
      demandOf(equations, spectrum, [0], { tail, noise: tail }, 1).forEach(({ needed }, axis) => {
        least[axis] = Math.max(least[axis], 2 * needed > shape[axis] ? ROUGH_SIZE : sizeFrom(needed + 4));
      });
      mayAlias ||= !isFullyResolved(equations, spectrum);
    }
  return { least: least.map((size, axis) => Math.min(size, most[axis])), mayAlias };
};

export interface Schedule {
  /** The times at which a step must end, so that it skips no pulse. The last is 1. */
  readonly stops: readonly number[];
  /** Those at which the forcing has a kink or a jump. */
  readonly singular: readonly number[];
}

const SCHEDULE_ACCURACY = 1e-9;

export const scheduleOf = (arrays: Arrays<number>, equations: Equations): Schedule => {
  const { time } = equations;
  const { ends, singular } = panelsOf(arrays, inVariable(givenParts(equations), [time]), time, time, SCHEDULE_ACCURACY);
  const timeAt = (x: number): number => (x + 1) / 2;
  return { stops: ends.slice(1).map(timeAt), singular: singular.map(timeAt) };
};

/** Points across a side, at which its two ends are compared. */
const ACROSS = [-0.83, -0.37, 0.11, 0.59];

/** For each periodic axis, the largest difference between the data at its two ends. */
export const jumpsAtEnds = (arrays: Arrays<number>, { axes, initial }: Equations): number[] =>
  axes.map(({ name, isPeriodic }) => {
    if (!isPeriodic) return 0;
    const [low, high] = [-1, 1].map((end) =>
      vectorised(arrays, (leaf) => Float64Array.from(leaf.name === name ? [end] : ACROSS)),
    );
    return Math.max(...initial.flatMap((e) => Array.from(low(e), (value, k) => Math.abs(value - high(e)[k]) || 0)));
  });
