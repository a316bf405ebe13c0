/** ODEs with conditions, solved as one Chebyshev polynomial for each unknown, with a proved uniform error. */
import { optionOf } from "../common/aliases.js";
import { attemptWithin } from "../common/budget.js";
import { CotensorError, type Result } from "../common/error.js";
import { checkLimit, checkNatural, withDefaults } from "../common/limits.js";
import type { BoxInput, OnBox } from "../formula/box.js";
import type { EquationsInput, NamesOf, VariableOf } from "../formula/equations/input.js";
import { readTolerance } from "../formula/tolerance.js";
import type { Constant } from "../number/constant.js";
import { type Enclosing, larger, log2Largest } from "../number/enclosing.js";
import type { Fraction } from "../number/fraction.js";
import { printBound } from "../number/fraction/decimal.js";
import { bitsFor, needsPrecision } from "../number/precision.js";
import * as C from "../polynomial/chebyshev.js";
import { type Uniform, degreeWithin, rounded } from "../polynomial/remainder.js";
import { solverFor } from "./choice.js";
import { MOST_ASSEMBLED } from "./interval/assemble.js";
import { tooCostly } from "./interval/cost.js";
import { GUARD_BITS } from "./linear-solver.js";
import type { SpectralGuess } from "./nonlinear/search/guess.js";
import { type SpectralSolution, solutionOf } from "./solution.js";
import { type Solved, type SpectralSolver, TASK, solveAccurately } from "./solver.js";
import type { LinearProblemOptions } from "./written.js";

export interface SpectralOptions extends LinearProblemOptions {
  /** The highest degree of the result. */
  readonly order?: number;
  /** The same as `order`. */
  readonly degree?: number;
  /** The largest error of the result, which then has about the lowest degree that meets it. The default is 1e-15. */
  readonly tolerance?: Constant;
  /**
   * Where Newton's method starts, for some of the unknowns and of the constants without a value. It picks among
   * solutions.
   */
  readonly guess?: SpectralGuess;
}

const MOST_BITS = 8192;

/** How far a solution in several pieces is resolved before it is cut at a degree. */
const nodesFor = (degree: number): number => Math.max(1.5 * degree, 256);

const toTolerance = (solver: SpectralSolver, tolerance: Fraction): SpectralSolution =>
  solveAccurately(solver, solver.bitsFor(tolerance), <A>(K: Enclosing<A>, solved: Solved<A>) => {
    const { error, isFinal } = solved;
    // The rest of the tolerance is kept for the errors of printing.
    const allowed = K.lower(K.mul(K.constant(tolerance), K.constant("0.98")));
    if (!K.isKnownLess(isFinal ? error : K.scale2(error, 2), allowed)) {
      const wanted = K.bits + K.log2Size(error) - K.log2Size(allowed) + 16;
      if (!isFinal && solved.nextCost(wanted) > 1) throw tooCostly(wanted);
      if (!isFinal || solver.written.options.bits !== undefined)
        return needsPrecision(`the error is ${printBound(K, error)}, above the tolerance,`, wanted);
      throw new CotensorError(
        "uncertified",
        `uncertain constants or models leave an error of ${printBound(K, error)}, which is above the tolerance. Raise \`tolerance\`, or give \`order\`.`,
      );
    }
    const outOfReach = (degree: number, by: A): CotensorError =>
      new CotensorError(
        "uncertified",
        `one polynomial of degree ${degree} only gets within about ${printBound(K, by)} of the solution, which is too rough, too oscillatory or too uncertain. Raise \`tolerance\`, shorten \`on\`, or give \`order\`.`,
      );
    const share = K.scale2(allowed, -6);
    // A last candidate whose own tail is past the tolerance is refused before the long comparison with the pieces.
    const shareUnlessOutOfReach = (p: readonly A[], isLast: boolean): A => {
      const tail = C.norm(K, p.slice(p.length - p.length / 8));
      if (isLast && K.isKnownLess(allowed, tail)) throw outOfReach(p.length - 1, tail);
      return share;
    };
    const wholes = solver.functions.map((_, k) => solved.derivative(k, 0, shareUnlessOutOfReach, MOST_ASSEMBLED));
    const degrees = wholes.map((f) => degreeWithin(K, f.coefficients, K.sub(allowed, f.remainder)));
    const ys = wholes.map((f, k) => rounded(K, f, degrees[k] + 1));
    const worst = ys.findIndex((y) => !K.isKnownAtMost(y.remainder, K.mul(K.constant(tolerance), K.constant("0.99"))));
    if (worst >= 0) throw outOfReach(degrees[worst], ys[worst].remainder);
    const degree = Math.max(...degrees);
    return solutionOf(K, solver, solved, degree, (k, j) =>
      j === 0 ? ys[k] : solved.derivative(k, j, () => share, nodesFor(degree)),
    );
  });

/** A degree can ask for any accuracy, so precision rises no further than this for its sake, nor past this degree. */
const ENOUGH = { bits: 400, degree: 400 };
/** Once this many bits are gained, more are taken only at this share of the allowed work. */
const PLENTY = { bits: 160, cost: 0.1 };
const FIRST_BITS = 112;

const toDegree = (solver: SpectralSolver, degree: number): SpectralSolution =>
  solveAccurately(solver, FIRST_BITS, <A>(K: Enclosing<A>, solved: Solved<A>) => {
    const tailOf = (p: readonly A[]): A => C.norm(K, p.slice(degree + 1));
    const accurate = (k: number, j: number): Uniform<A> =>
      solved.derivative(k, j, (p) => K.scale2(tailOf(p), -10), nodesFor(degree));
    const ys = solver.functions.map((_, k) => accurate(k, 0));
    const reached = Math.max(...ys.map((y) => y.coefficients.length));
    const gained =
      log2Largest(
        K,
        ys.flatMap((y) => y.coefficients),
      ) - K.log2Size(solved.error);
    const wanted = reached > ENOUGH.degree ? 64 : ENOUGH.bits - GUARD_BITS;
    const isSharp = ys.every((y) =>
      K.isKnownAtMost(K.scale2(solved.error, 6), larger(K, tailOf(y.coefficients), y.remainder)),
    );
    const guess = Math.min(ENOUGH.bits, (K.bits * degree) / reached + GUARD_BITS);
    const bits = solved.nextCost(guess) <= PLENTY.cost ? guess : 2 * K.bits;
    const isWorthIt = solved.nextCost(bits) <= (gained < PLENTY.bits ? 1 : PLENTY.cost);
    if (!isSharp && !solved.isFinal && gained < wanted && K.bits < 4096 && isWorthIt)
      return needsPrecision("rounding limits the bound", bits);
    return solutionOf(K, solver, solved, degree, (k, j) => (j === 0 ? ys[k] : accurate(k, j)));
  });

/**
 * Solves ODEs of any order under conditions, such as `"y'' = x*y; y(0) = 1; y'(0) = 0"`. A `Right` proves that a
 * solution is within each model's bound of its polynomial on the whole interval. It is the only one of a linear
 * problem. For a nonlinear one, `validation.isolation` says how far away any other must be.
 */
export function spectral<Input extends EquationsInput, On extends BoxInput = BoxInput>(
  equations: Input,
  options: OnBox<SpectralOptions, On, VariableOf<Input>>,
): Result<SpectralSolution<NamesOf<Input>>>;
export function spectral(equations: EquationsInput, options: SpectralOptions): Result<SpectralSolution> {
  return attemptWithin(options, TASK, () => {
    const { tolerance, limits } = options ?? {};
    const degree = optionOf(options, "order");
    const solver = (): SpectralSolver => solverFor(equations, options, () => options.guess);
    if (degree === undefined) {
      const most = readTolerance(tolerance ?? "1e-15", limits);
      if (options?.bits === undefined && bitsFor(most) > MOST_BITS) throw tooCostly(bitsFor(most));
      return toTolerance(solver(), most);
    }
    if (tolerance !== undefined) throw new CotensorError("usage", "give an order or a tolerance, not both.");
    checkNatural(degree, "the degree");
    checkLimit(withDefaults(limits), "order", degree, "the degree");
    return toDegree(solver(), degree);
  });
}
