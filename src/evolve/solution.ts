/** What stands behind a result of `evolve`. The plain solver and the proof each give one. */
import type { Control } from "../common/budget.js";
import { CotensorError, type ErrorCode } from "../common/error.js";
import { centerOf } from "../box/span.js";
import { evaluateConstant } from "../graph/evaluate.js";
import { type Expression, exactValue } from "../graph/expression.js";
import { Ball } from "../number/ball.js";
import { digitsOf, printExact, printRounded } from "../number/fraction/decimal.js";
import type { Rounding } from "../number/fraction/rounding.js";
import type { Stored } from "../stored/format.js";
import type { EvolveContinuation } from "./options.js";
import type { EvolutionProblem } from "./problem/problem.js";

export interface Solution {
  readonly problem: EvolutionProblem;
  /** The time that it has reached. */
  readonly end: Expression;
  readonly steps: number;
  /** The most coefficients that it used along each axis. */
  readonly resolution: readonly number[];
  /** The error that was aimed at, by which values are rounded in a table. */
  readonly tolerance: number;
  /** An estimate of the error at the end, where none is proved. */
  readonly estimate?: number;
  /** Those beyond the problem's own. */
  readonly warnings: readonly string[];
  /**
   * The unknowns at a time from the start to the end, in the Chebyshev basis of the box. Each has a `bound` if that is
   * proved. The caller adds the time, and the warnings that are listed above.
   */
  readonly storedAt: (time: Expression, control: Control) => Stored;
  /** The same solution, for which `storedAt` is quick at most times. Absent if it is so already. */
  readonly withHistory?: (control: Control) => Solution;
  /** Quick at every time of a kept history, and good enough to draw. Absent if `storedAt` serves. */
  readonly sketchAt?: (time: number) => Stored;
  /** The solution up to a time past its end. */
  readonly onward: (to: Expression, options: EvolveContinuation) => Solution;
}

/** What a solver throws when it stops on the way. `evolve` turns it into an `EvolutionError`. */
export class EarlyStop extends CotensorError {
  constructor(
    code: ErrorCode,
    message: string,
    /** The solution up to the time reached. */
    readonly reached: Solution,
  ) {
    super(code, message);
  }
}

/** A rational number exactly, and any other with a few more digits than so many bits have. */
export const printConstant = (e: Expression, bits: number = 64, rounding: Rounding = "nearest"): string => {
  const exact = exactValue(e);
  if (exact !== undefined) return printExact(exact);
  const K = Ball(bits + 64);
  const bounds = K.bounds(evaluateConstant(K, e));
  const near = rounding === "nearest" ? centerOf(bounds) : bounds[rounding === "down" ? 0 : 1];
  return printRounded(near, digitsOf(bits) + 2, rounding);
};

/** The stored format of a problem's solutions, without their functions. Its box holds the problem's, ends included. */
export const storedFrame = ({ axes }: EvolutionProblem, bits?: number): Omit<Stored, "functions"> => ({
  format: 1,
  variables: axes.map(({ name }) => name),
  basis: "chebyshev",
  box: axes.map(({ lo, hi }) => [printConstant(lo, bits, "down"), printConstant(hi, bits, "up")]),
});
