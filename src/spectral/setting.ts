/** Where a problem is solved, and the check that its coefficients are defined there. */
import { findSingularity } from "../box/singularity.js";
import { type Box, type Span, relativeTo, simplestIn } from "../box/span.js";
import { CotensorError, hasCode, ifDefined } from "../common/error.js";
import { evaluator } from "../graph/evaluate.js";
import type { Expression } from "../graph/expression.js";
import { Model } from "../model/model.js";
import { Ball } from "../number/ball.js";
import type { Enclosing } from "../number/enclosing.js";
import type { Fraction } from "../number/fraction.js";
import { Interval } from "../number/interval.js";
import { convert } from "../number/precision.js";
import { restrict } from "../polynomial/chebyshev/restriction.js";
import { valueAt } from "../polynomial/chebyshev/values.js";
import { type Uniform, rounded } from "../polynomial/remainder.js";
import { type LinearProblem, readLinearProblem } from "./problem.js";
import { type WrittenProblem, domainOf, showPoint } from "./written.js";

export interface Setting extends WrittenProblem {
  readonly problem: LinearProblem;
  /** The box, stretched to hold the points of the conditions. */
  readonly domain: Span;
}

/** An interval of the variable, with the known functions expanded on it. */
export interface Subinterval<A> {
  readonly ends: Span;
  readonly known: ReadonlyMap<string, Uniform<A>>;
}

/** The size of a model's remainder bounds its uniform error. */
const modelOn = <A>(K: Enclosing<A>, { space, coefficients, remainder }: Model<unknown>, ends: Span): Uniform<A> => {
  const carried = (x: unknown): A => convert(space.domain, K, x);
  const f: Uniform<A> = { coefficients: coefficients.map(carried), remainder: K.magnitude(carried(remainder)) };
  return restrict(K, rounded(K, f), relativeTo(space.box[0], ends));
};

export const subintervalOn = <A>(K: Enclosing<A>, known: Setting["known"], ends: Span): Subinterval<A> => ({
  ends,
  known: new Map([...known].map(([name, model]) => [name, modelOn(K, model, ends)])),
});

export const narrowed = <A>(K: Enclosing<A>, subinterval: Subinterval<A>, ends: Span): Subinterval<A> => ({
  ends,
  known: new Map([...subinterval.known].map(([name, f]) => [name, restrict(K, f, relativeTo(subinterval.ends, ends))])),
});

/** Encloses formulas over a part of a subinterval, which may be one point. */
export const valuesOver = <A>(K: Enclosing<A>, subinterval: Subinterval<A>, part: Span): ((e: Expression) => A) => {
  const [lo, hi] = relativeTo(subinterval.ends, part);
  const valuesIn = <B>(L: Enclosing<B>): ((e: Expression) => B) =>
    evaluator(L, {
      variable: (name) => {
        const f = subinterval.known.get(name);
        return f === undefined ? L.fromBounds(...part) : convert(K, L, valueAt(K, f, K.fromBounds(lo, hi)));
      },
    });
  const [fine, coarse] = [valuesIn(K), valuesIn(Interval)];
  return (e) => {
    try {
      return fine(e);
    } catch (error) {
      // A ball can overhang the edge of a domain where an interval ends on it, as 1 − x² does at x = 1.
      const value = hasCode(error, "domain") ? ifDefined(() => coarse(e)) : undefined;
      if (value === undefined || !Interval.isFinite(value)) throw error;
      return convert(Interval, K, value);
    }
  };
};

export const undefinedNear = (
  { side }: Pick<WrittenProblem, "side">,
  x: Fraction,
  cause: CotensorError,
): CotensorError =>
  new CotensorError(
    "domain",
    `a coefficient or the right side is undefined at or near ${side.name} = ${showPoint(x)}: ${cause.message} Keep \`on\` and the conditions away from that point.`,
  );

const HALVINGS = 80;
const MOST_SPLITS = 1000;

/**
 * Finds poles of formulas in x, and zeros of a leading coefficient, by bisection, so that they are named at once. No
 * proof rests on it: whatever it misses stops the models later.
 */
export const checkDefined = (
  written: WrittenProblem,
  domain: Span,
  formulas: readonly Expression[],
  leading?: { readonly coefficient: Expression; readonly of: string },
): void => {
  const K = Ball(128);
  const subinterval = subintervalOn(K, written.known, domain);
  const test = ([part]: Box): CotensorError | "vanishes" | undefined => {
    try {
      const valueOf = valuesOver(K, subinterval, part);
      for (const e of formulas) valueOf(e);
      return leading && K.containsZero(valueOf(leading.coefficient)) ? "vanishes" : undefined;
    } catch (error) {
      if (!hasCode(error, "domain")) throw error;
      return error;
    }
  };
  const found = findSingularity([domain], { test, halvings: HALVINGS, budget: MOST_SPLITS, tick: () => undefined });
  if (!found?.isLocated) return;
  const near = simplestIn(found.box[0]);
  if (found.cause !== "vanishes") throw undefinedNear(written, near, found.cause);
  throw new CotensorError(
    "domain",
    `the leading coefficient, of ${leading?.of}, vanishes at or near ${written.side.name} = ${showPoint(near)}, so the equation is singular there. Keep \`on\` and the conditions away from that point.`,
  );
};

export const readSetting = (written: WrittenProblem): Setting => {
  const problem = readLinearProblem(written);
  const points = problem.conditions.flatMap(({ terms }) => terms.map(({ point }) => point));
  const { coefficients, rightSide, order, unknown } = problem;
  const domain = domainOf(written, points);
  const leading = { coefficient: coefficients[order], of: unknown + "'".repeat(order) };
  checkDefined(written, domain, [...coefficients, rightSide], leading);
  return { ...written, problem, domain };
};
