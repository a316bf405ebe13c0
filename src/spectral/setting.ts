/** Where a problem is solved, and the check that its coefficients are defined there. */
import { CotensorError, hasCode, ifDefined } from "../common/error.js";
import { evaluateConstant, evaluator } from "../graph/evaluate.js";
import type { Expression } from "../graph/expression.js";
import { outerBounds } from "../box/ends.js";
import { type Span, centerOf, isPoint } from "../box/frame.js";
import { Ball } from "../number/ball.js";
import { printRounded } from "../number/decimal.js";
import type { Enclosing } from "../number/enclosing.js";
import * as Q from "../number/fraction.js";
import type { Fraction } from "../number/fraction.js";
import { Interval } from "../number/interval.js";
import { convert } from "../number/precision.js";
import type { Problem } from "./problem.js";
import { relativeTo, restrict } from "./restriction.js";
import { type Uniform, valueAt } from "./uniform.js";

/** A function that formulas may name. */
export interface Known {
  readonly box: Span;
  readonly modelIn: <A>(K: Enclosing<A>) => Uniform<A>;
}

export interface Setting {
  readonly problem: Problem;
  /** The interval of the result. */
  readonly box: Span;
  /** The box, stretched to hold the points of the conditions. */
  readonly domain: Span;
  readonly known: ReadonlyMap<string, Known>;
}

/** An interval of the variable, with the known functions expanded on it. */
export interface Window<A> {
  readonly ends: Span;
  readonly known: ReadonlyMap<string, Uniform<A>>;
}

export const halvesOf = (ends: Span): [Span, Span] => [
  [ends[0], centerOf(ends)],
  [centerOf(ends), ends[1]],
];

export const showPoint = (x: Fraction): string => printRounded(x, 6, "nearest");
const showEnds = ([lo, hi]: Span): string => `${showPoint(lo)}..${showPoint(hi)}`;
const covers = (outer: Span, inner: Span): boolean =>
  Q.compare(outer[0], inner[0]) <= 0 && Q.compare(inner[1], outer[1]) <= 0;

export const windowOn = <A>(K: Enclosing<A>, known: Setting["known"], ends: Span): Window<A> => ({
  ends,
  known: new Map([...known].map(([name, f]) => [name, restrict(K, f.modelIn(K), relativeTo(f.box, ends))])),
});

export const narrowed = <A>(K: Enclosing<A>, window: Window<A>, ends: Span): Window<A> => ({
  ends,
  known: new Map([...window.known].map(([name, f]) => [name, restrict(K, f, relativeTo(window.ends, ends))])),
});

/** Encloses formulas over a part of a window, which may be one point. */
export const valuesOver = <A>(K: Enclosing<A>, window: Window<A>, part: Span): ((e: Expression) => A) => {
  const [lo, hi] = relativeTo(window.ends, part);
  const valuesIn = <B>(L: Enclosing<B>): ((e: Expression) => B) =>
    evaluator(L, {
      variable: (name) => {
        const f = window.known.get(name);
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

export const undefinedNear = ({ side }: Problem, x: Fraction, cause: CotensorError): CotensorError =>
  new CotensorError(
    "domain",
    `a coefficient or the right side is undefined at or near ${side.name} = ${showPoint(x)}: ${cause.message} Keep --on and the conditions away from that point.`,
  );

const SEARCH_DEPTH = 80;
const SEARCH_STEPS = 2000;

/**
 * Finds poles and zeros of the leading coefficient by bisection, so that they are named at once. No proof rests on it:
 * whatever it misses stops the models later.
 */
const checkDefined = ({ problem, domain, known }: Setting): void => {
  const K = Ball(128);
  const window = windowOn(K, known, domain);
  const { coefficients, rightSide, order, side, unknown } = problem;
  const pending: [Span, number][] = [[domain, 0]];
  for (let steps = 0, next; steps < SEARCH_STEPS && (next = pending.pop()); steps++) {
    const [part, depth] = next;
    let failure: CotensorError | undefined;
    const near = depth < SEARCH_DEPTH ? undefined : covers(part, [Q.ZERO, Q.ZERO]) ? Q.ZERO : part[0];
    try {
      const values = [...coefficients, rightSide].map(valuesOver(K, window, part));
      if (!K.containsZero(values[order])) continue;
    } catch (error) {
      if (!hasCode(error, "domain")) throw error;
      failure = error;
    }
    if (near === undefined) for (const half of halvesOf(part).reverse()) pending.push([half, depth + 1]);
    else if (failure !== undefined) throw undefinedNear(problem, near, failure);
    else
      throw new CotensorError(
        "domain",
        `the leading coefficient, of ${unknown}${"'".repeat(order)}, vanishes at or near ${side.name} = ${showPoint(near)}, so the equation is singular there. Keep --on and the conditions away from that point.`,
      );
  }
};

export const settingOf = (problem: Problem, known: Setting["known"]): Setting => {
  const { name } = problem.side;
  const box = outerBounds(problem.side);
  if (isPoint(box)) throw new CotensorError("usage", `the range of ${name} is a single point. Give an interval.`);
  let domain: Span = box;
  for (const { point } of problem.conditions.flatMap(({ terms }) => terms)) {
    const K = Ball(256);
    if (covers(domain, K.bounds(evaluateConstant(K, point)))) continue;
    const [lo, hi] = outerBounds({ name, lo: point, hi: point });
    domain = [Q.compare(lo, domain[0]) < 0 ? lo : domain[0], Q.compare(hi, domain[1]) > 0 ? hi : domain[1]];
  }
  for (const [model, f] of known)
    if (!covers(f.box, domain))
      throw new CotensorError(
        "usage",
        `the model ${model} holds on ${showEnds(f.box)}, but the problem and its conditions need ${showEnds(domain)}.`,
      );
  const setting = { problem, box, domain, known };
  checkDefined(setting);
  return setting;
};
