/** A polynomial approximation with a proved bound. */
import type { BoxInput, OnBox } from "../../formula/box.js";
import { optionOf } from "../../common/aliases.js";
import { type BoxFunction, type BoxOptions, readBoxFunction } from "../../box/function.js";
import { isPoint } from "../../box/span.js";
import { attemptWithin } from "../../common/budget.js";
import { CotensorError, type Result, unless } from "../../common/error.js";
import { checkLimit } from "../../common/limits.js";
import { warningsKey } from "../../common/warnings.js";
import { countMonomials } from "../../cotensor/monomial.js";
import type { FormulaInput } from "../../formula/formula.js";
import { readTolerance } from "../../formula/tolerance.js";
import type { ModelBasis } from "../../model/basis.js";
import { checkDegree, readBasis } from "../../model/space.js";
import { Ball } from "../../number/ball.js";
import type { Constant } from "../../number/constant.js";
import type { Stored } from "../../stored/format.js";
import { withLooseBounds } from "../../stored/loose-bounds.js";
import { checkDefined } from "../defined.js";
import { scatter, valueAtT } from "../sampling.js";
import { Approximation } from "./approximation.js";
import { bestAt, bestWithin } from "./best.js";
import { directAt, directWithin } from "./direct.js";
import { type Relative, relativeAt, relativeWithin } from "./relative.js";

export const METHODS = ["best", "direct"] as const;

export interface ApproxOptions extends BoxOptions {
  /** The highest total degree. Give this or `tolerance`. */
  readonly order?: number;
  /** The same as `order`. */
  readonly degree?: number;
  /** The largest bound to accept. The degree is then the least that is found to meet it. */
  readonly tolerance?: Constant;
  /** By default Chebyshev in one variable, and Taylor in several. */
  readonly basis?: ModelBasis;
  /** `best` bounds a near-minimax polynomial, or the Taylor one, by subdivision. `direct` is the arithmetic of models. */
  readonly method?: (typeof METHODS)[number];
  /**
   * Minimises the relative error, in one variable. `tolerance` is then relative, and `basis` only says how the polynomial
   * is written. The function may vanish at fractions.
   */
  readonly relative?: boolean;
}

/** Where the search for a degree gives up: in one variable, and by the terms of one product in several. */
const MOST_SEARCHED = { best: 500, direct: 120, relative: 150, pairs: 150_000 };

/** The bound on a function that seems to be zero may be any share of the tolerance, and needs no warning. */
const withWarnings = (given: BoxFunction, stored: Stored): Stored => {
  const K = Ball(128);
  const isZeroAt = (t: readonly number[]): boolean =>
    unless(["domain", "inexact", "uncertified", "limit"], () => K.containsZero(valueAtT(K, given, t))) ?? true;
  const seemsZero = (): boolean => scatter(given.names.length).every(isZeroAt);
  return withLooseBounds({ ...stored, ...warningsKey(given.warnings) }, seemsZero);
};

const relatively = (subject: BoxFunction, options: ApproxOptions, basis: ModelBasis, degree?: number): Relative => {
  const { names, box, limits } = subject;
  if (names.length > 1 || isPoint(box[0]))
    throw new CotensorError(
      "usage",
      "`relative` takes a function of one variable, on a range that is more than a point.",
    );
  if (options.method === "direct" || basis === "newton")
    throw new CotensorError("usage", "`relative` takes the method best, and the basis chebyshev or taylor.");
  if (degree === undefined) {
    const tolerance = readTolerance(options.tolerance as Constant, limits);
    checkDefined(subject);
    return relativeWithin(subject, basis, tolerance, Math.min(MOST_SEARCHED.relative, limits.order));
  }
  checkDegree(degree, 1, limits);
  checkLimit(limits, "coefficients", 100 * degree * degree, `the size of the work at degree ${degree}`);
  checkDefined(subject);
  return relativeAt(subject, basis, degree);
};

export function approx<Variable extends string = string, On extends BoxInput = BoxInput>(
  f: FormulaInput<Variable>,
  options: OnBox<ApproxOptions, On, NoInfer<Variable>>,
): Result<Approximation<Variable>>;
export function approx(f: FormulaInput, options: ApproxOptions): Result<Approximation> {
  return attemptWithin(options, "approx", () => {
    const subject = readBoxFunction(f, options, "approx");
    const { names, box, limits } = subject;
    const [degree, { method = "best" }] = [optionOf(options, "order"), options];
    if (!METHODS.includes(method))
      throw new CotensorError("usage", `the method is one of ${METHODS.join(", ")}, not ${String(method)}.`);
    if ((degree === undefined) === (options.tolerance === undefined))
      throw new CotensorError("usage", "give either an order or a tolerance, as in `order: 8` or `tolerance: 1e-10`.");
    const chosen = readBasis(options.basis, subject);
    const formula = typeof f === "function" ? "a function" : String(f);
    if (options.relative) {
      const { stored, factored } = relatively(subject, options, chosen, degree);
      return new Approximation(subject, withWarnings(subject, stored), formula, factored);
    }
    // A single point cannot be mapped to [−1, 1], and needs no more than a constant.
    const isConstant = box.every(isPoint);
    const basis = isConstant ? "taylor" : chosen;

    const atDegree = (n: number): Stored => {
      checkDegree(n, names.length, limits);
      const work = method === "direct" && basis !== "taylor" ? (n * n * n) / 10 : 10 * n * n;
      checkLimit(limits, "coefficients", work, `the size of the work at degree ${n}`);
      if (method === "direct") return directAt(subject, basis, isConstant ? 0 : n);
      checkDefined(subject);
      return bestAt(subject, basis, isConstant ? 0 : n);
    };

    const within = (given: Constant): Stored => {
      const tolerance = readTolerance(given, limits);
      let most = Math.min(MOST_SEARCHED[method], limits.order);
      while (names.length > 1 && countMonomials(2 * names.length, most) > MOST_SEARCHED.pairs) most--;
      checkDefined(subject);
      return (method === "direct" ? directWithin : bestWithin)(subject, basis, tolerance, isConstant ? 0 : most);
    };

    const stored = degree === undefined ? within(options.tolerance as Constant) : atDegree(degree);
    return new Approximation(subject, withWarnings(subject, stored), formula);
  });
}
