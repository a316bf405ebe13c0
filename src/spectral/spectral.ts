/** Linear ODEs with linear conditions, solved as one Chebyshev polynomial with a proved uniform error. */
import { optionOf } from "../common/aliases.js";
import { attemptWithin } from "../common/budget.js";
import { CotensorError, type Result } from "../common/error.js";
import { checkLimit, checkNatural, withDefaults } from "../common/limits.js";
import { readTolerance } from "../formula/tolerance.js";
import type { Constant } from "../number/constant.js";
import { type Enclosing, larger, log2Largest } from "../number/enclosing.js";
import type { Fraction } from "../number/fraction.js";
import { printBound } from "../number/fraction/decimal.js";
import { bitsFor, needsPrecision } from "../number/precision.js";
import * as C from "../polynomial/chebyshev.js";
import { type Uniform, degreeWithin, rounded } from "../polynomial/remainder.js";
import { type Solved, solveAccurately } from "./accuracy.js";
import { MOST_ASSEMBLED } from "./interval/assemble.js";
import { tooCostly } from "./interval/cost.js";
import { type LinearProblemOptions, type Setting, readSetting } from "./setting.js";
import { type SpectralSolution, solutionOf } from "./solution.js";

export interface SpectralOptions extends LinearProblemOptions {
  /** The highest degree of the result. */
  readonly order?: number;
  /** The same as `order`. */
  readonly degree?: number;
  /** The largest error of the result, which then has about the lowest degree that meets it. The default is 1e-15. */
  readonly tolerance?: Constant;
}

const MOST_BITS = 8192;

/** The bits that validation and joining usually take. */
const GUARD_BITS = 32;

/** How far a solution in several pieces is resolved before it is cut at a degree. */
const nodesFor = (degree: number): number => Math.max(1.5 * degree, 256);

const toTolerance = (setting: Setting, tolerance: Fraction): SpectralSolution =>
  solveAccurately(setting, 1.1 * bitsFor(tolerance) + GUARD_BITS, <A>(K: Enclosing<A>, solved: Solved<A>) => {
    const { error, isFinal } = solved;
    // The rest of the tolerance is kept for the errors of printing.
    const allowed = K.lower(K.mul(K.constant(tolerance), K.constant("0.98")));
    if (!K.isKnownLess(isFinal ? error : K.scale2(error, 2), allowed)) {
      const wanted = K.bits + K.log2Size(error) - K.log2Size(allowed) + 16;
      if (!isFinal && solved.nextCost(wanted) > 1) throw tooCostly(wanted);
      if (!isFinal || setting.options.bits !== undefined)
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
    const shareUnlessOutOfReach = (p: readonly A[]): A => {
      const tail = C.norm(K, p.slice(MOST_ASSEMBLED - MOST_ASSEMBLED / 8));
      if (K.isKnownLess(allowed, tail)) throw outOfReach(p.length - 1, tail);
      return share;
    };
    const whole = solved.derivative(0, shareUnlessOutOfReach, MOST_ASSEMBLED);
    const degree = degreeWithin(K, whole.coefficients, K.sub(allowed, whole.remainder));
    const y = rounded(K, whole, degree + 1);
    if (!K.isKnownAtMost(y.remainder, K.mul(K.constant(tolerance), K.constant("0.99"))))
      throw outOfReach(degree, y.remainder);
    const accurate = (j: number): Uniform<A> => solved.derivative(j, () => share, nodesFor(degree));
    return solutionOf(K, setting, solved.pieces, degree, (j) => (j === 0 ? y : accurate(j)));
  });

/** A degree can ask for any accuracy, so precision rises no further than this for its sake, nor past this degree. */
const ENOUGH = { bits: 400, degree: 400 };
/** Once this many bits are gained, more are taken only at this share of the allowed work. */
const PLENTY = { bits: 160, cost: 0.1 };
const FIRST_BITS = 112;

const toDegree = (setting: Setting, degree: number): SpectralSolution =>
  solveAccurately(setting, FIRST_BITS, <A>(K: Enclosing<A>, solved: Solved<A>) => {
    const tailOf = (p: readonly A[]): A => C.norm(K, p.slice(degree + 1));
    const accurate = (j: number): Uniform<A> => solved.derivative(j, (p) => K.scale2(tailOf(p), -10), nodesFor(degree));
    const y = accurate(0);
    const reached = y.coefficients.length;
    const gained = log2Largest(K, y.coefficients) - K.log2Size(solved.error);
    const wanted = reached > ENOUGH.degree ? 64 : ENOUGH.bits - GUARD_BITS;
    const isSharp = K.isKnownAtMost(K.scale2(solved.error, 6), larger(K, tailOf(y.coefficients), y.remainder));
    const guess = Math.min(ENOUGH.bits, (K.bits * degree) / reached + GUARD_BITS);
    const bits = solved.nextCost(guess) <= PLENTY.cost ? guess : 2 * K.bits;
    const isWorthIt = solved.nextCost(bits) <= (gained < PLENTY.bits ? 1 : PLENTY.cost);
    if (!isSharp && !solved.isFinal && gained < wanted && K.bits < 4096 && isWorthIt)
      return needsPrecision("rounding limits the bound", bits);
    return solutionOf(K, setting, solved.pieces, degree, (j) => (j === 0 ? y : accurate(j)));
  });

/**
 * Solves a linear ODE of any order, such as `"y'' = x*y; y(0) = 1; y'(0) = 0"`. A `Right` proves that there is exactly
 * one solution, and that it is within the model's bound of its polynomial on the whole interval.
 */
export const spectral = (equations: string, options: SpectralOptions): Result<SpectralSolution> =>
  attemptWithin(options, "solving the equation", () => {
    const { tolerance, limits } = options ?? {};
    const degree = optionOf(options, "order");
    if (degree === undefined) {
      const most = readTolerance(tolerance ?? "1e-15", limits);
      if (options?.bits === undefined && bitsFor(most) > MOST_BITS) throw tooCostly(bitsFor(most));
      return toTolerance(readSetting(equations, options), most);
    }
    if (tolerance !== undefined) throw new CotensorError("usage", "give a degree or a tolerance, not both.");
    checkNatural(degree, "the degree");
    checkLimit(withDefaults(limits), "order", degree, "the degree");
    return toDegree(readSetting(equations, options), degree);
  });
