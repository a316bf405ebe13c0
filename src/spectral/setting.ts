/** Where a problem is solved, and the check that its coefficients are defined there. */
import { outerBounds } from "../box/ends.js";
import { findSingularity } from "../box/singularity.js";
import { type Box, type Span, covers, isPoint, relativeTo, simplestIn, spanHull } from "../box/span.js";
import type { Control } from "../common/budget.js";
import { CotensorError, hasCode, ifDefined } from "../common/error.js";
import { withDefaults } from "../common/limits.js";
import type { BoxInput } from "../formula/box.js";
import { evaluateConstant, evaluator } from "../graph/evaluate.js";
import type { Expression } from "../graph/expression.js";
import { Model } from "../model/model.js";
import { Ball } from "../number/ball.js";
import type { Enclosing } from "../number/enclosing.js";
import type { Fraction } from "../number/fraction.js";
import { printRounded } from "../number/fraction/decimal.js";
import { Interval } from "../number/interval.js";
import { convert } from "../number/precision.js";
import { restrict } from "../polynomial/chebyshev/restriction.js";
import { valueAt } from "../polynomial/chebyshev/values.js";
import { type Uniform, rounded } from "../polynomial/remainder.js";
import { type LinearProblem, readLinearProblem } from "./problem.js";

/** What every use of a linear problem takes. */
export interface LinearProblemOptions extends Control {
  /** The variable and its interval, such as `"x=-1..1"`. */
  readonly on: BoxInput;
  /** Functions that the equation may use by name, such as an earlier solution. Each must cover the interval. */
  readonly models?: Readonly<Record<string, Model<Ball> | Model<Interval>>>;
  /** The working precision. By default it is raised until the result no longer depends on it. */
  readonly bits?: number;
}

export interface Setting {
  readonly options: LinearProblemOptions;
  readonly problem: LinearProblem;
  /** The interval of the result. */
  readonly box: Span;
  /** The box, stretched to hold the points of the conditions. */
  readonly domain: Span;
  /** The Chebyshev models that formulas may name. */
  readonly known: ReadonlyMap<string, Model<unknown>>;
}

/** An interval of the variable, with the known functions expanded on it. */
export interface Subinterval<A> {
  readonly ends: Span;
  readonly known: ReadonlyMap<string, Uniform<A>>;
}

export const showPoint = (x: Fraction): string => printRounded(x, 6, "nearest");
const showEnds = ([lo, hi]: Span): string => `${showPoint(lo)}..${showPoint(hi)}`;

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

export const undefinedNear = ({ side }: LinearProblem, x: Fraction, cause: CotensorError): CotensorError =>
  new CotensorError(
    "domain",
    `a coefficient or the right side is undefined at or near ${side.name} = ${showPoint(x)}: ${cause.message} Keep \`on\` and the conditions away from that point.`,
  );

const HALVINGS = 80;
const MOST_SPLITS = 1000;

/**
 * Finds poles and zeros of the leading coefficient by bisection, so that they are named at once. No proof rests on it:
 * whatever it misses stops the models later.
 */
const checkDefined = ({ problem, domain, known }: Setting): void => {
  const K = Ball(128);
  const subinterval = subintervalOn(K, known, domain);
  const { coefficients, rightSide, order, side, unknown } = problem;
  const test = ([part]: Box): CotensorError | "vanishes" | undefined => {
    try {
      const values = [...coefficients, rightSide].map(valuesOver(K, subinterval, part));
      return K.containsZero(values[order]) ? "vanishes" : undefined;
    } catch (error) {
      if (!hasCode(error, "domain")) throw error;
      return error;
    }
  };
  const found = findSingularity([domain], { test, halvings: HALVINGS, budget: MOST_SPLITS, tick: () => undefined });
  if (!found?.isLocated) return;
  const near = simplestIn(found.box[0]);
  if (found.cause !== "vanishes") throw undefinedNear(problem, near, found.cause);
  throw new CotensorError(
    "domain",
    `the leading coefficient, of ${unknown}${"'".repeat(order)}, vanishes at or near ${side.name} = ${showPoint(near)}, so the equation is singular there. Keep \`on\` and the conditions away from that point.`,
  );
};

export const readSetting = (equations: string, options: LinearProblemOptions): Setting => {
  if (options?.on === undefined)
    throw new CotensorError("usage", 'the option "on" is needed, as in { on: "x=-1..1" }.');
  const known = new Map(Object.entries(options.models ?? {}) as [string, Model<unknown>][]);
  for (const [name, model] of known)
    if (!(model instanceof Model) || model.space.basis !== "chebyshev")
      throw new CotensorError("usage", `the model ${name} must be a Chebyshev model, such as a solution's model.`);
  const problem = readLinearProblem(equations, options.on, [...known.keys()], withDefaults(options.limits));
  const { name } = problem.side;
  const box = outerBounds(problem.side);
  if (isPoint(box)) throw new CotensorError("usage", `the range of ${name} is a single point. Give an interval.`);
  let domain: Span = box;
  for (const { point } of problem.conditions.flatMap(({ terms }) => terms)) {
    const K = Ball(256);
    if (covers(domain, K.bounds(evaluateConstant(K, point)))) continue;
    domain = spanHull(domain, outerBounds({ name, lo: point, hi: point }));
  }
  for (const [model, { space }] of known)
    if (!covers(space.box[0], domain))
      throw new CotensorError(
        "usage",
        `the model ${model} holds on ${showEnds(space.box[0])}, but the problem and its conditions need ${showEnds(domain)}.`,
      );
  const setting = { options, problem, box, domain, known };
  checkDefined(setting);
  return setting;
};
