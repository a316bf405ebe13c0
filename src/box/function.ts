/** A function on a box, with the options that every routine takes for one. */
import { Series } from "../series/series.js";
import { positionOf } from "../series/variables.js";
import { type Control, type Tick, startBudget } from "../common/budget.js";
import { CotensorError } from "../common/error.js";
import { type Limits, withDefaults } from "../common/limits.js";
import type { Warned } from "../common/warnings.js";
import { type BoxInput, type Side, infiniteSign, readBox } from "../formula/box.js";
import { type FormulaInput, parsedFor, recordFunction } from "../formula/formula.js";
import type { LazyValue } from "../formula/lazy-value.js";
import { warningsLeft } from "../formula/misreadings/misreadings.js";
import { type Expression, ZERO } from "../graph/expression.js";
import { Graph } from "../graph/graph.js";
import type { GenericFunction } from "../number/algebra.js";
import { Ball } from "../number/ball.js";
import { forward } from "./ends.js";
import { type Frame, frameOf } from "./frame.js";

export interface BoxOptions extends Control {
  readonly on: BoxInput;
  /** The variables, in order. By default they come as in the box. */
  readonly variables?: readonly string[];
  /** A fixed working precision. By default it rises as far as the result needs. */
  readonly bits?: number;
}

export interface BoxFunction extends Frame, Warned {
  readonly graph: Graph;
  /** The function, in the graph's variables. */
  readonly expression: Expression;
  /** The same, to run in any algebra. */
  readonly f: GenericFunction;
  /** The box as it was given. `box` covers it, and is larger where an end is irrational. */
  readonly sides: readonly Side[];
  readonly bits: number | undefined;
  readonly limits: Limits;
  readonly tick: Tick;
}

/** What a routine takes beside a formula on a box. */
export interface Takes {
  /** An end may be infinite. `box` then has a single point in the place of that side. */
  readonly unbounded?: boolean;
  /** An equation stands for the difference of its sides. */
  readonly equation?: boolean;
  /** A side that runs backward is turned round. */
  readonly backward?: boolean;
}

/** A point of a series' box has its coordinates in the order of the space. */
const inOrderOf = (names: readonly string[], sides: readonly Side[]): Side[] => {
  for (const { name } of sides) positionOf(names, name);
  return names.flatMap((name) => sides.filter((side) => side.name === name));
};

const isUnbounded = ({ lo, hi }: Side): boolean => infiniteSign(lo) !== 0 || infiniteSign(hi) !== 0;

const unboundedForward = (side: Side): Side => {
  const [a, b] = [side.lo, side.hi].map(infiniteSign);
  if (a === b) throw new CotensorError("usage", `both ends of ${side.name} are the same infinity.`);
  return a < b ? side : { ...side, lo: side.hi, hi: side.lo, wasBackward: true };
};

/** Checks the input and starts the clock. `task` names the routine in messages and in reports of progress. */
export const readBoxFunction = (f: FormulaInput, options: BoxOptions, task: string, takes: Takes = {}): BoxFunction => {
  if (options?.on === undefined) throw new CotensorError("usage", `${task} needs a box, as in { on: "x=0..1" }.`);
  const [limits, { bits, variables }] = [withDefaults(options.limits), options];
  const written = readBox(options.on, { variables, limits, isUnbounded: takes.unbounded });
  const given = takes.backward
    ? written.map((side) => (isUnbounded(side) ? unboundedForward(side) : forward(side)))
    : written;
  const sides = f instanceof Series && variables === undefined ? inOrderOf((f as LazyValue).space.names, given) : given;
  const frame = frameOf(sides.map((side) => (isUnbounded(side) ? { ...side, lo: ZERO, hi: ZERO } : side)));
  if (bits !== undefined) Ball(bits, { limits });
  const graph = new Graph(frame.names, limits);
  const tick = startBudget(options, task);
  const parsed = parsedFor(graph, f, { takesEquations: takes.equation });
  const warnings = typeof parsed === "function" ? [] : warningsLeft(parsed.misreadings, frame.names);
  return withExpression({ ...frame, graph, sides, bits, limits, tick, warnings }, recordFunction(graph, parsed));
};

/** Another function of the same graph on the same box. */
export const withExpression = (given: Omit<BoxFunction, "expression" | "f">, expression: Expression): BoxFunction => ({
  ...given,
  expression,
  f: given.graph.functionOf(expression),
});
