/** A solution that is more accurate than a goal needs: the loop that raises precision until it is. */
import { relativeTo } from "../box/span.js";
import { type Tick, startBudget } from "../common/budget.js";
import { CotensorError } from "../common/error.js";
import type { Enclosing } from "../number/enclosing.js";
import { type NeedsPrecision, needsPrecision, withRisingPrecision } from "../number/precision.js";
import { restrict } from "../polynomial/chebyshev/restriction.js";
import type { Uniform } from "../polynomial/remainder.js";
import { assemble, errorOf } from "./interval/assemble.js";
import { costOf, tooCostly } from "./interval/cost.js";
import { type Piece, piecesOf } from "./interval/pieces.js";
import { solvePieces } from "./interval/piecewise.js";
import type { Setting } from "./setting.js";

/** The solution at one precision. */
export interface Solved<A> {
  readonly pieces: readonly Piece<A>[];
  /** The largest error of y on a piece. */
  readonly error: A;
  /** Whether a higher precision is forbidden, or has stopped reducing the error. */
  readonly isFinal: boolean;
  /** The share of the allowed work that solving again takes, at this many bits and at least twice the present ones. */
  readonly nextCost: (bits?: number) => number;
  /** y⁽ʲ⁾ on the box. `allowed` and `most` are those of `assemble`. */
  readonly derivative: (j: number, allowed: (candidate: readonly A[]) => A, most: number) => Uniform<A>;
}

const notUnique = (bits: number): CotensorError =>
  new CotensorError(
    "uncertified",
    `the conditions do not fix a unique solution, as far as ${bits} bits can tell: the problem has none or many, or an uncertain constant comes too close to one that does. Change a condition or its point.`,
  );

/** Roughly the most bits that cancellation can take from a problem that has a unique solution and plain data. */
const conditioning = <A>(pieces: readonly Piece<A>[]): number =>
  pieces.reduce((sum, { equation }) => sum + Math.log2(equation.newton.inverse.norm), 0);

/** Solves at rising precision, from `start` bits, until `finish` is content. */
export const solveAccurately = <T>(
  setting: Setting,
  start: number,
  finish: <A>(K: Enclosing<A>, solved: Solved<A>) => T | NeedsPrecision,
): T => {
  const { options } = setting;
  const newTick = (since?: number): Tick => startBudget({ ...options, since }, "solving the equation");
  const tick = newTick(options.since);
  let [before, isFirst, isDone] = [Infinity, true, false];
  const attemptAt = <A>(K: Enclosing<A>): T | NeedsPrecision => {
    const pieces = piecesOf(K, setting, tick);
    if (isFirst && options.bits === undefined && costOf(pieces, K.bits, K.bits) > 1) throw tooCostly(K.bits);
    isFirst = false;
    const nextCost = (bits: number = 0): number => costOf(pieces, K.bits, Math.max(bits, 2 * K.bits));
    const partsOf = solvePieces(K, setting, pieces, tick);
    if (partsOf === undefined) {
      const isSpent = K.bits >= Math.min(256 + conditioning(pieces), 1024) || nextCost() > 1;
      if (options.bits === undefined && isSpent) throw notUnique(K.bits);
      return needsPrecision("the conditions could not be shown to fix a unique solution");
    }
    const parts = partsOf(0);
    const error = errorOf(K, parts);
    const isFinal = options.bits !== undefined || K.log2Size(error) > before - 4;
    before = K.log2Size(error);
    const derivative: Solved<A>["derivative"] = (j, allowed, most) => {
      const own = j === 0 ? parts : partsOf(j);
      // A derivative that is asked for after the call has returned gets a clock of its own.
      const ownTick = isDone ? newTick() : tick;
      const whole = assemble(K, own, allowed, most, ownTick);
      return restrict(K, whole, relativeTo(setting.domain, setting.box), ownTick);
    };
    return finish(K, { pieces, error, isFinal, nextCost, derivative });
  };
  const result = withRisingPrecision({ bits: options.bits, start, limits: options.limits }, attemptAt);
  isDone = true;
  return result;
};
