/** The solver for one linear equation under linear conditions. */
import type { Tick } from "../common/budget.js";
import { CotensorError } from "../common/error.js";
import type { Enclosing } from "../number/enclosing.js";
import { printBound, printExact } from "../number/fraction/decimal.js";
import { Interval } from "../number/interval.js";
import { type NeedsPrecision, bitsFor, needsPrecision } from "../number/precision.js";
import { errorOf } from "./interval/assemble.js";
import { costOf, tooCostly } from "./interval/cost.js";
import { type Piece, piecesOf } from "./interval/pieces.js";
import { solvePieces } from "./interval/piecewise.js";
import type { Setting } from "./setting.js";
import type { PiecewiseSolution, SpectralSolver } from "./solver.js";
import type { SpectralPiece } from "./validation.js";

/** The bits that validation and joining usually take. */
export const GUARD_BITS = 32;

const notUnique = (bits: number): CotensorError =>
  new CotensorError(
    "uncertified",
    `the conditions do not fix a unique solution, as far as ${bits} bits can tell: the problem has none or many, or an uncertain constant comes too close to one that does. Change a condition or its point.`,
  );

/** Roughly the most bits that cancellation can take from a problem that has a unique solution and plain data. */
const conditioning = <A>(pieces: readonly Piece<A>[]): number =>
  pieces.reduce((sum, { equation }) => sum + Math.log2(equation.newton.inverse.norm), 0);

const describe = ({ ends, equation: { newton, mu } }: Piece<unknown>): SpectralPiece => ({
  on: [printExact(ends[0]), printExact(ends[1])],
  n: newton.inverse.n,
  hPrime: newton.hPrime,
  dPrime: newton.dPrime,
  contraction: printBound(Interval, mu),
});

export const linearSolver = (setting: Setting): SpectralSolver => {
  const { options, problem, domain } = setting;
  let isFirst = true;
  const solveIn = <A>(K: Enclosing<A>, tick: Tick): PiecewiseSolution<A> | NeedsPrecision => {
    const pieces = piecesOf(K, setting, tick);
    const costAt = (bits: number): number => costOf(pieces, K.bits, bits);
    if (isFirst && options.bits === undefined && costAt(K.bits) > 1) throw tooCostly(K.bits);
    isFirst = false;
    const partsOf = solvePieces(K, setting, pieces, tick);
    if (partsOf === undefined) {
      const isSpent = K.bits >= Math.min(256 + conditioning(pieces), 1024) || costAt(2 * K.bits) > 1;
      if (options.bits === undefined && isSpent) throw notUnique(K.bits);
      return needsPrecision("the conditions could not be shown to fix a unique solution");
    }
    const parts = partsOf(0);
    return {
      error: errorOf(K, parts),
      costAt,
      partsOf: (_, j) => (j === 0 ? parts : partsOf(j)),
      constants: new Map(),
      validation: () => ({ bits: K.bits, pieces: pieces.map(describe) }),
    };
  };
  return {
    written: setting,
    domain,
    functions: [{ name: problem.unknown, order: problem.order }],
    warnings: problem.warnings,
    bitsFor: (tolerance) => 1.1 * bitsFor(tolerance) + GUARD_BITS,
    solveIn,
  };
};
