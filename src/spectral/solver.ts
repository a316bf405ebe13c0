/**
 * What the linear and the nonlinear solver share: a solution at rising precision, of which a caller takes what it
 * needs.
 */
import { type Span, relativeTo } from "../box/span.js";
import { type Tick, startBudget } from "../common/budget.js";
import type { Warned } from "../common/warnings.js";
import type { Enclosing } from "../number/enclosing.js";
import type { Fraction } from "../number/fraction.js";
import { type NeedsPrecision, withRisingPrecision } from "../number/precision.js";
import { restrict } from "../polynomial/chebyshev/restriction.js";
import type { Uniform } from "../polynomial/remainder.js";
import { type Allowance, assemble } from "./interval/assemble.js";
import type { Part } from "./interval/piecewise.js";
import type { SpectralValidation } from "./validation.js";
import type { WrittenProblem } from "./written.js";

/** The solution at one precision, piece by piece. */
export interface PiecewiseSolution<A> {
  /** The largest error of a function on a piece, or the largest width of a constant. */
  readonly error: A;
  /** The share of the allowed work that it takes to solve again at this many bits. */
  readonly costAt: (bits: number) => number;
  /** The j-th derivative of one of the functions. */
  readonly partsOf: (index: number, j: number) => readonly Part<A>[];
  readonly constants: ReadonlyMap<string, A>;
  readonly validation: () => SpectralValidation;
}

export interface SpectralSolver extends Warned {
  readonly written: WrittenProblem;
  readonly domain: Span;
  /** The functions of the result, each with the highest derivative that it offers. */
  readonly functions: readonly { readonly name: string; readonly order: number }[];
  /** The precision that usually meets a tolerance. */
  readonly bitsFor: (tolerance: Fraction) => number;
  /** It is called at rising precision. */
  readonly solveIn: <A>(K: Enclosing<A>, tick: Tick) => PiecewiseSolution<A> | NeedsPrecision;
}

export interface Solved<A> extends Pick<PiecewiseSolution<A>, "error" | "constants" | "validation"> {
  /** Whether a higher precision is forbidden, or has stopped reducing the error. */
  readonly isFinal: boolean;
  /** The share of the allowed work that solving again takes, at this many bits and at least twice the present ones. */
  readonly nextCost: (bits?: number) => number;
  /** The j-th derivative of a function on the box. `allowed` and `most` are those of `assemble`. */
  readonly derivative: (index: number, j: number, allowed: Allowance<A>, most: number) => Uniform<A>;
}

export const TASK = "solving the equation";

/** Solves at rising precision, from `start` bits, until `finish` is content. */
export const solveAccurately = <T>(
  solver: SpectralSolver,
  start: number,
  finish: <A>(K: Enclosing<A>, solved: Solved<A>) => T | NeedsPrecision,
): T => {
  const { options, box } = solver.written;
  const newTick = (since?: number): Tick => startBudget({ ...options, since }, TASK);
  const tick = newTick(options.since);
  let [before, isDone] = [Infinity, false];
  const attemptAt = <A>(K: Enclosing<A>): T | NeedsPrecision => {
    const found = solver.solveIn(K, tick);
    if (!("partsOf" in found)) return found;
    const isFinal = options.bits !== undefined || K.log2Size(found.error) > before - 4;
    before = K.log2Size(found.error);
    const derivative: Solved<A>["derivative"] = (index, j, allowed, most) => {
      // A derivative that is asked for after the call has returned gets a clock of its own.
      const ownTick = isDone ? newTick() : tick;
      const whole = assemble(K, found.partsOf(index, j), allowed, most, ownTick);
      return restrict(K, whole, relativeTo(solver.domain, box), ownTick);
    };
    return finish(K, {
      ...found,
      isFinal,
      nextCost: (bits = 0) => found.costAt(Math.max(bits, 2 * K.bits)),
      derivative,
    });
  };
  const result = withRisingPrecision({ bits: options.bits, start, limits: options.limits }, attemptAt);
  isDone = true;
  return result;
};
