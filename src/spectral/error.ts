/** Lower and upper bounds on the error of someone else's approximation to the solution of an ODE. */
import { endsOf } from "../box/segments.js";
import { type Span, covers, relativeTo } from "../box/span.js";
import { attemptWithin } from "../common/budget.js";
import { CotensorError, type Result } from "../common/error.js";
import { checkLimit, withDefaults } from "../common/limits.js";
import type { EquationsInput } from "../formula/equations/input.js";
import { type FunctionInput, readFunction } from "../formula/formula.js";
import { type Expression, exactValue, variable } from "../graph/expression.js";
import type { Algebra } from "../number/algebra.js";
import { type Constant, readExact } from "../number/constant.js";
import { type Enclosing, log2Largest } from "../number/enclosing.js";
import { type Enclosure, enclosureOf } from "../number/enclosure.js";
import { compare } from "../number/fraction.js";
import { needsPrecision } from "../number/precision.js";
import { restrict } from "../polynomial/chebyshev/restriction.js";
import { type Uniform, exactly, negated, rounded, sum } from "../polynomial/remainder.js";
import { solverFor } from "./choice.js";
import { largestValue } from "./largest-value.js";
import { toUniform } from "./piece/coefficient.js";
import { modelsOn } from "./piece/formulas.js";
import type { SpectralGuess } from "./nonlinear/search/guess.js";
import { TASK, solveAccurately } from "./solver.js";
import type { LinearProblemOptions, WrittenProblem } from "./written.js";

export interface SpectralErrorOptions extends LinearProblemOptions {
  /** A function of the variable, or the Chebyshev coefficients of a polynomial on the interval, by rising degree. */
  readonly approximation: FunctionInput | readonly Constant[];
  /**
   * Where Newton's method starts on a nonlinear problem. By default it starts from an approximation that is a function.
   */
  readonly guess?: SpectralGuess;
}

const MOST_DEGREE = 512;

const readApproximation = (
  { side, box }: WrittenProblem,
  { approximation, limits }: SpectralErrorOptions,
): (<A>(K: Enclosing<A>) => Uniform<A>) => {
  if (approximation === undefined || (Array.isArray(approximation) && approximation.length === 0))
    throw new CotensorError("usage", 'the option "approximation" takes a formula or a list of Chebyshev coefficients.');
  if (Array.isArray(approximation)) {
    if ([side.lo, side.hi].some((end) => exactValue(end) === undefined))
      throw new CotensorError(
        "usage",
        "a list of Chebyshev coefficients needs an interval with rational ends. Give the ends that the list was made for as decimals, or give the approximation as a formula.",
      );
    checkLimit(withDefaults(limits), "order", approximation.length - 1, "the degree of the approximation");
    const exact = approximation.map((c: Constant) => readExact(c, withDefaults(limits)));
    return <A>(K: Enclosing<A>) => rounded(K, exactly(K, exact.map(K.constant)));
  }
  const { name } = side;
  const f = readFunction(approximation as FunctionInput, [name], limits);
  const formulas = <B>(M: Algebra<B>, valueOf: (e: Expression) => B): B[] => [f(M, valueOf(variable(name)))];
  const search = { mostDegree: MOST_DEGREE, canSplit: false };
  return (K) => toUniform(K, modelsOn(K, { ends: box, known: new Map() }, formulas, () => -Infinity, search).models[0]);
};

/**
 * Contains max |f| between the user's own ends, for an f on the box. An irrational end lies inside the box, and the
 * maximum may lie past it. So the lower bound comes from a part of the box that the ends are known to hold.
 */
const largestBetweenEnds = <A>(K: Enclosing<A>, { side, box }: WrittenProblem, f: Uniform<A>): A => {
  const onBox = largestValue(K, f);
  const [first, last] = endsOf(K, side);
  const inner: Span = [first[1], last[0]];
  if (covers(inner, box) && covers(box, inner)) return onBox;
  const isInside = covers(box, inner) && compare(...inner) < 0;
  return K.hull(isInside ? K.lower(largestValue(K, restrict(K, f, relativeTo(box, inner)))) : K.zero, K.upper(onBox));
};

/** An approximation that is closer than this many bits gets the lower bound 0. */
const ENOUGH_BITS = 400;

/** Encloses the largest distance, over the interval, between `options.approximation` and the true solution. */
export const spectralError = (equations: EquationsInput, options: SpectralErrorOptions): Result<Enclosure> =>
  attemptWithin(options, TASK, () => {
    const solver = solverFor(equations, options, ([name, ...others]) => {
      if (others.length > 0)
        throw new CotensorError(
          "usage",
          `an approximation is checked against one unknown, but there are ${name}, ${others.join(", ")}.`,
        );
      const { guess, approximation } = options;
      return (
        guess ??
        (approximation === undefined || Array.isArray(approximation)
          ? undefined
          : { [name]: approximation as FunctionInput })
      );
    });
    const approximationIn = readApproximation(solver.written, options);
    return solveAccurately(solver, 112, (K, solved) => {
      const f = approximationIn(K);
      const y = solved.derivative(0, 0, () => K.zero, Math.max(2 * f.coefficients.length, MOST_DEGREE));
      const error = rounded(K, sum(K, y, negated(K, f)));
      const size = log2Largest(K, [...error.coefficients, error.remainder]);
      const isSharp = K.log2Size(solved.error) <= size - 12;
      const isSpent = solved.isFinal || K.log2Size(solved.error) <= log2Largest(K, y.coefficients) - ENOUGH_BITS;
      return isSharp || isSpent || K.bits >= 1024 || solved.nextCost() > 1
        ? enclosureOf(K, largestBetweenEnds(K, solver.written, error))
        : needsPrecision("rounding hides the error");
    });
  });
