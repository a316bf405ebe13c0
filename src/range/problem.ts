/** What the range routines share: reading their input, and raising precision with a last try that must answer. */
import type { Control } from "../common/budget.js";
import { CotensorError } from "../common/error.js";
import { type Limits, checkNatural, withDefaults } from "../common/limits.js";
import { type BoxInput, readBox } from "../formula/box.js";
import { evaluateConstant, functionOf } from "../graph/evaluate.js";
import { type FunctionInput, recordFunction } from "../formula/formula.js";
import { outerBounds } from "../box/ends.js";
import type { Expression } from "../graph/expression.js";
import { Graph } from "../graph/graph.js";
import { exactValueAt } from "../graph/exact/exact.js";
import { Ball } from "../number/ball.js";
import type { Enclosing } from "../number/enclosing.js";
import type { Fraction } from "../number/fraction.js";
import { type NeedsPrecision, withRisingPrecision } from "../number/precision.js";

export interface BoxOptions extends Control {
  readonly on: BoxInput;
  /** The variables, in order. By default they are those of the box, as written. */
  readonly variables?: readonly string[];
  /** A fixed precision. By default it rises as needed. */
  readonly bits?: number;
}

/** One variable's range. */
export interface Axis {
  readonly name: string;
  /** The true ends, as steps without variables. They are one object if they are known to be equal. */
  readonly lo: Expression;
  readonly hi: Expression;
  /** The ends where they are rational, and else fractions just outside. */
  readonly outer: readonly [Fraction, Fraction];
  readonly isRational: boolean;
}

export interface Problem {
  readonly graph: Graph;
  readonly f: Expression;
  readonly axes: readonly Axis[];
  readonly limits: Limits;
}

export const readProblem = (f: FunctionInput, options: BoxOptions): Problem => {
  if (options?.on === undefined) throw new CotensorError("usage", 'a box is needed, as in { on: "x=-1..1" }.');
  const limits = withDefaults(options.limits);
  if (options.bits !== undefined) Ball(options.bits, { limits });
  const sides = readBox(options.on, options);
  const graph = new Graph(
    sides.map(({ name }) => name),
    limits,
  );
  const axes = sides.map((side) => {
    const [lo, hi] = [side.lo, side.hi].map((end) => evaluateConstant(graph.algebra, end));
    if (lo.isUncertain || hi.isUncertain)
      throw new CotensorError("usage", `an end of the range of ${side.name} is uncertain. Give one number for it.`);
    const outer = outerBounds(side);
    const isPoint = exactValueAt(functionOf(graph.algebra.sub(hi, lo)), [])?.numerator === 0n;
    const isRational = lo.op === "number" && hi.op === "number";
    return { name: side.name, lo, hi: isPoint ? lo : hi, outer, isRational };
  });

  return { graph, f: recordFunction(graph, f), axes, limits };
};

/** The one axis of a routine in one variable. */
export const onlyAxis = ({ axes }: Problem, routine: string): Axis => {
  if (axes.length === 1) return axes[0];
  throw new CotensorError("usage", `${routine} takes one variable, and the box has ${axes.length}. Give one range.`);
};

export const checkBudget = (budget: number | undefined): void => {
  if (budget !== undefined) checkNatural(budget, "the budget");
};

export interface Ladder {
  /** The user's choice. */
  readonly bits?: number;
  readonly start?: number;
  readonly most: number;
  readonly limits: Limits;
}

/** `withRisingPrecision`, for work that is told when its try is the last. */
export const climb = <T>(ladder: Ladder, work: <A>(K: Enclosing<A>, last: boolean) => T | NeedsPrecision): T =>
  withRisingPrecision(ladder, <A>(K: Enclosing<A>) =>
    work(K, ladder.bits !== undefined || K.bits >= Math.min(ladder.most, ladder.limits.precision)),
  );
