/** The guess of a user, as functions in binary64. */
import { CotensorError } from "../../../common/error.js";
import type { Limits } from "../../../common/limits.js";
import { Formula, type FunctionInput, readFunction } from "../../../formula/formula.js";
import { variablesIn } from "../../../graph/walk.js";
import { Resolver } from "../../../language/resolve.js";
import { parseStatements } from "../../../language/syntax/parser.js";
import { errorAt, sourceOf } from "../../../language/syntax/source.js";
import { Model } from "../../../model/model.js";
import type { Ball } from "../../../number/ball.js";
import { type Constant, isConstant } from "../../../number/constant.js";
import { Enclosure } from "../../../number/enclosure.js";
import type { Interval } from "../../../number/interval.js";
import { Real } from "../../../number/real.js";
import * as C from "../../../polynomial/chebyshev.js";
import { variableOn } from "../mesh.js";
import type { FirstOrderProblem } from "../problem/problem.js";
import { compiled } from "./samples.js";

type GuessValue = Constant | Enclosure | FunctionInput | Model<Ball> | Model<Interval>;

/**
 * Text such as `"u = x*(1 - x); k = 9"`, or by name a number, an enclosure, a formula, a callback or a Chebyshev model.
 */
export type SpectralGuess = string | Readonly<Record<string, GuessValue>>;

/** A function of x for some of the unknowns and the constants. */
export type GuessedFunctions = ReadonlyMap<string, (x: number) => number>;

const ofModel = ({ space: { domain, box, basis }, coefficients }: Model<unknown>): ((x: number) => number) => {
  if (basis !== "chebyshev") throw new CotensorError("usage", "a model that is a guess must be a Chebyshev model.");
  const [p, [middle, h]] = [coefficients.map(domain.toNumber), variableOn(Real, box[0])];
  // Past its interval a polynomial is wild, so the value at the end goes on.
  return (x) => C.clenshaw(Real, p, Math.max(-1, Math.min(1, (x - middle) / h)));
};

const ofValue = (value: GuessValue, x: string, limits: Limits): ((x: number) => number) => {
  if (value instanceof Model) return ofModel(value as Model<unknown>);
  if (value instanceof Enclosure) return () => Real.constant(value.lo);
  if (typeof value !== "string" && isConstant(value)) return () => Real.constant(value);
  const f = readFunction(value, [x], limits);
  return (at) => f(Real, at);
};

const entriesOf = (
  guess: SpectralGuess,
  x: string,
  example: string,
  limits: Limits,
): [string, (x: number) => number][] => {
  if (typeof guess !== "string") {
    if (typeof guess !== "object" || guess === null || guess instanceof Formula || guess instanceof Model)
      throw new CotensorError("usage", `\`guess\` is text or a record, as in { ${example}: "1 - ${x}" }.`);
    return Object.entries(guess).map(([name, value]) => [name, ofValue(value, x, limits)]);
  }
  if (!guess.includes("="))
    throw new CotensorError("usage", `a guess names its unknown, as in "${example} = ${guess}".`);
  const source = sourceOf(guess, limits);
  const resolver = new Resolver(source, { variables: new Set([x]) });
  return parseStatements(source).map(({ left, right }) => {
    const e = resolver.resolve(right);
    if (left.kind !== "name" || left.primes > 0 || variablesIn([e]).some((name) => name !== x))
      throw errorAt(source, left.at, `a guess is a name and a formula in ${x}, as in ${example} = 1 - ${x}.`, "usage");
    const f = compiled(Real, [x], [e]);
    return [left.name, (at) => f([at])[0]];
  });
};

export const readGuesses = (
  guess: SpectralGuess | undefined,
  problem: FirstOrderProblem,
  limits: Limits,
): GuessedFunctions => {
  const names = [...problem.functions.map(({ name }) => name), ...problem.constants.keys()];
  const guesses = new Map<string, (x: number) => number>();
  for (const [name, f] of guess === undefined ? [] : entriesOf(guess, problem.graph.names[0], names[0], limits)) {
    if (guesses.has(name)) throw new CotensorError("usage", `the guess has ${name} twice.`);
    if (names.includes(name)) guesses.set(name, f);
    // A formula in the unknowns needs no guess, but the models of an earlier solution hold one.
    else if (!problem.outputs.some((output) => output.name === name))
      throw new CotensorError("usage", `the guess takes each of ${names.join(", ")}, but it has ${name}.`);
  }
  return guesses;
};
