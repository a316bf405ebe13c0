/** A problem as the user wrote it, before it is known which solver takes it. */
import { outerBounds } from "../box/ends.js";
import { type Span, covers, isPoint, spanHull } from "../box/span.js";
import type { Control } from "../common/budget.js";
import { CotensorError, attempt, ifSucceeds } from "../common/error.js";
import { type Limits, withDefaults } from "../common/limits.js";
import { type BoxInput, type Side, readBox } from "../formula/box.js";
import { type EquationsInput, readEquations } from "../formula/equations/input.js";
import { findRoles } from "../formula/equations/roles.js";
import type { System } from "../formula/equations/system.js";
import { evaluateConstant } from "../graph/evaluate.js";
import type { Expression } from "../graph/expression.js";
import { parseStatements } from "../language/syntax/parser.js";
import { sourceOf } from "../language/syntax/source.js";
import { Model } from "../model/model.js";
import { Ball } from "../number/ball.js";
import type { Fraction } from "../number/fraction.js";
import { printRounded } from "../number/fraction/decimal.js";
import type { Interval } from "../number/interval.js";

/** What every use of a differential equation on an interval takes. */
export interface LinearProblemOptions extends Control {
  /** The variable and its interval, such as `"x=-1..1"`. */
  readonly on: BoxInput;
  /** Functions that the equation may use by name, such as an earlier solution. Each must cover the interval. */
  readonly models?: Readonly<Record<string, Model<Ball> | Model<Interval>>>;
  /** The working precision. By default it is raised until the result no longer depends on it. */
  readonly bits?: number;
}

export interface WrittenProblem {
  readonly options: LinearProblemOptions;
  readonly system: System;
  readonly side: Side;
  /** The interval of the result. */
  readonly box: Span;
  /** The Chebyshev models that formulas may name. */
  readonly known: ReadonlyMap<string, Model<unknown>>;
  /** The constants without a value, which are to be solved for. */
  readonly sought: readonly string[];
  /** The error that those names are, if there are no conditions for them. */
  readonly withoutValue?: CotensorError;
  /** Lazy values that are formulas in the unknowns. */
  readonly derived: ReadonlyMap<string, Expression>;
}

export const showPoint = (x: Fraction): string => printRounded(x, 6, "nearest");
const showEnds = ([lo, hi]: Span): string => `${showPoint(lo)}..${showPoint(hi)}`;
const usage = (message: string): CotensorError => new CotensorError("usage", message);

/** The names of a text that are neither listed, nor unknowns, nor given a value. */
const freeNames = (text: string, variables: readonly string[], limits: Limits): string[] => {
  const source = sourceOf(text, limits, variables);
  const { plain, isTaken } = findRoles(source, parseStatements(source), { variables });
  return [...plain].filter((name) => !variables.includes(name) && !isTaken(name));
};

const readText = (
  text: string,
  variables: readonly string[],
  limits: Limits,
): Pick<WrittenProblem, "system" | "sought" | "withoutValue" | "derived"> => {
  const plain = attempt(() => readEquations(text, { variables, limits }));
  if (plain._tag === "Right") return { ...plain.right, sought: [] };
  const sought = ifSucceeds(() => freeNames(text, variables, limits)) ?? [];
  if (sought.length === 0 || plain.left.code !== "usage") throw plain.left;
  return { ...readEquations(text, { variables: [...variables, ...sought], limits }), sought, withoutValue: plain.left };
};

const readValues = (input: EquationsInput, x: string, limits: Limits): ReturnType<typeof readText> => {
  const { system, derived, isComplex } = readEquations(input, { limits, isOrdinary: true });
  if (isComplex) throw usage("spectral solves real equations, but these series are complex. Use flow.");
  if (system.variables.join() !== x)
    throw usage(
      `the series must be in ${x} alone, the variable of \`on\`, but they are in ${system.variables.join(", ")}.`,
    );
  return { system, derived, sought: [] };
};

export const readWritten = (input: EquationsInput, options: LinearProblemOptions): WrittenProblem => {
  if (options?.on === undefined) throw usage('the option "on" is needed, as in { on: "x=-1..1" }.');
  const known = new Map(Object.entries(options.models ?? {}) as [string, Model<unknown>][]);
  for (const [name, model] of known)
    if (!(model instanceof Model) || model.space.basis !== "chebyshev")
      throw usage(`the model ${name} must be a Chebyshev model, such as a solution's model.`);
  const limits = withDefaults(options.limits);
  const [side, ...others] = readBox(options.on, { limits });
  const x = side.name;
  if (others.length > 0)
    throw usage("spectral solves ODEs, so it takes one range, such as x=-1..1. For a PDE use evolve.");
  if (known.has(x)) throw usage(`${x} is the variable, so it cannot name a model.`);

  const read = typeof input === "string" ? readText(input, [x, ...known.keys()], limits) : readValues(input, x, limits);
  const { unknowns, variables, args } = read.system;
  const clash = unknowns.find((name) => variables.includes(name));
  if (clash !== undefined) throw usage(`${clash} is the variable or a model, so it takes no prime and no argument.`);
  if (args.length > 1 || args[0] !== x)
    throw usage(
      `${unknowns[0]} must be a function of ${x} alone, and a condition is at a known point. For an end that is not known, scale the interval by a constant. For a PDE use evolve.`,
    );
  const box = outerBounds(side);
  if (isPoint(box)) throw usage(`the range of ${x} is a single point. Give an interval.`);
  return { ...read, options, side, box, known };
};

/** The box, stretched to hold the points of the conditions. The known models must cover it. */
export const domainOf = ({ box, side: { name }, known }: WrittenProblem, points: readonly Expression[]): Span => {
  let domain = box;
  for (const point of points) {
    const K = Ball(256);
    if (covers(domain, K.bounds(evaluateConstant(K, point)))) continue;
    domain = spanHull(domain, outerBounds({ name, lo: point, hi: point }));
  }
  for (const [model, { space }] of known)
    if (!covers(space.box[0], domain))
      throw usage(
        `the model ${model} holds on ${showEnds(space.box[0])}, but the problem and its conditions need ${showEnds(domain)}.`,
      );
  return domain;
};
