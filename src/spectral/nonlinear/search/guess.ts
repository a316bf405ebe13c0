/** Where Newton's method starts: from the user's guess, and for the rest from polynomials that meet the conditions. */
import { type Span, halvesOf, radiusOf } from "../../../box/span.js";
import { CotensorError, hasCode, ifDefined } from "../../../common/error.js";
import type { Limits } from "../../../common/limits.js";
import { Formula, type FunctionInput, readFunction } from "../../../formula/formula.js";
import { parseStatements } from "../../../language/syntax/parser.js";
import { errorAt, sourceOf } from "../../../language/syntax/source.js";
import { Resolver } from "../../../language/resolve.js";
import { functionOf } from "../../../graph/evaluate.js";
import { variablesIn } from "../../../graph/walk.js";
import { solveLinear } from "../../../linear/elimination.js";
import { timesTransposed, transposed } from "../../../linear/matrix.js";
import { Model } from "../../../model/model.js";
import type { Ball } from "../../../number/ball.js";
import { type Constant, isConstant } from "../../../number/constant.js";
import { toNumber } from "../../../number/fraction/binary64.js";
import type { Interval } from "../../../number/interval.js";
import { Real } from "../../../number/real.js";
import * as C from "../../../polynomial/chebyshev.js";
import { type Mesh, type MeshPiece, depthOf, scalesOf, variableOn } from "../mesh.js";
import type { FirstOrderProblem } from "../problem/problem.js";
import { type AdaptiveNewton, DEGREE, roughness } from "./adaptive.js";
import { compiled } from "./samples.js";

/** Text such as `"u = x*(1 - x); k = 9"`, or by name a number, a formula, a callback or a Chebyshev model. */
export type SpectralGuess = string | Readonly<Record<string, Constant | FunctionInput | Model<Ball> | Model<Interval>>>;

/** A function of x for some of the unknowns and the constants. */
export type Guesses = ReadonlyMap<string, (x: number) => number>;

const ofModel = ({ space: { domain, box, basis }, coefficients }: Model<unknown>): ((x: number) => number) => {
  if (basis !== "chebyshev") throw new CotensorError("usage", "a model that is a guess must be a Chebyshev model.");
  const [p, [middle, h]] = [coefficients.map(domain.toNumber), variableOn(Real, box[0])];
  // Past its interval a polynomial is wild, so the value at the end goes on.
  return (x) => C.clenshaw(Real, p, Math.max(-1, Math.min(1, (x - middle) / h)));
};

export const readGuesses = (guess: SpectralGuess | undefined, problem: FirstOrderProblem, limits: Limits): Guesses => {
  const [x] = problem.graph.names;
  const names = [...problem.functions.map(({ name }) => name), ...problem.constants.keys()];
  const guesses = new Map<string, (x: number) => number>();
  const add = (name: string, f: (x: number) => number): void => {
    if (!names.includes(name) || guesses.has(name))
      throw new CotensorError(
        "usage",
        `the guess takes each of ${names.join(", ")} at most once, but it has ${name}${guesses.has(name) ? " twice" : ""}.`,
      );
    guesses.set(name, f);
  };
  if (typeof guess === "string") {
    const source = sourceOf(guess, limits);
    const resolver = new Resolver(source, { variables: new Set([x]) });
    if (!guess.includes("="))
      throw new CotensorError("usage", `a guess names its unknown, as in "${names[0]} = ${guess}".`);
    for (const { left, right } of parseStatements(source)) {
      const e = resolver.resolve(right);
      if (left.kind !== "name" || left.primes > 0 || variablesIn([e]).some((name) => name !== x))
        throw errorAt(
          source,
          left.at,
          `a guess is a name and a formula in ${x}, as in ${names[0]} = 1 - ${x}.`,
          "usage",
        );
      const f = compiled(Real, [x], [e]);
      add(left.name, (at) => f([at])[0]);
    }
  } else if (
    guess !== undefined &&
    (typeof guess !== "object" || guess === null || guess instanceof Formula || guess instanceof Model)
  )
    throw new CotensorError("usage", `the option "guess" is text or a record, as in { ${names[0]}: "1 - ${x}" }.`);
  else
    for (const [name, value] of Object.entries(guess ?? {})) {
      const f =
        value instanceof Model
          ? undefined
          : typeof value !== "string" && isConstant(value)
            ? () => Real.constant(value)
            : readFunction(value, [x], limits);
      add(name, f === undefined ? ofModel(value as Model<unknown>) : (at) => f(Real, at));
    }
  return guesses;
};

/** The state on a piece, from a function of x for each unknown and constant. */
const pieceOf = (newton: AdaptiveNewton, values: Guesses, ends: Span): MeshPiece<number> => {
  const { functions, constants, graph } = newton.problem;
  const [middle, h] = variableOn(Real, ends);
  const sampled = (name: string, factor: (x: number) => number = () => 1): number[] =>
    newton.interpolant((tau) => (values.get(name)?.(middle + h * tau) ?? 0) / factor(middle + h * tau));
  const states = functions.flatMap(({ name, order, factor }) => {
    const f = functionOf(factor, graph.names);
    const lower = [sampled(name, (x) => f(Real, x))];
    while (lower.length < order)
      lower.push([...C.scale(Real, C.derivative(Real, lower[lower.length - 1]), 1 / toNumber(radiusOf(ends))), 0]);
    return lower;
  });
  return { ends, states: [...states, ...[...constants.keys()].map((name) => sampled(name))] };
};

/** A coefficient counts this much more than the one before it, so that the fit prefers low degrees. */
const PREFERENCE = 6;
const FIT_STEPS = 8;

/**
 * A function for each name. One without a guess is `level` plus the polynomial of the least weighted norm that meets the
 * conditions, as far as a few steps of Gauss and Newton get. A constant without a guess is 1.
 */
const fitted = (newton: AdaptiveNewton, guesses: Guesses, level: number): Guesses => {
  const { functions, constants, domain, graph } = newton.problem;
  const { samples, conditions } = newton.collocation;
  const [middle, h] = variableOn(Real, domain);
  const open = functions.filter(({ name }) => !guesses.has(name));
  const count = Math.min(Math.max(...functions.map(({ order }) => order)) + constants.size + 1, DEGREE);
  const valuesOf = (theta: readonly number[]): Guesses =>
    new Map([
      ...[...constants.keys()].map((name) => [name, () => 1] as const),
      ...open.map(({ name, factor }, m) => {
        const p = theta.slice(m * count, (m + 1) * count).map((c, k) => c / PREFERENCE ** k);
        const f = functionOf(factor, graph.names);
        return [name, (x: number) => f(Real, x) * (level + C.clenshaw(Real, p, (x - middle) / h))] as const;
      }),
      ...guesses,
    ]);
  const misses = (theta: readonly number[]): number[] =>
    conditions.values(samples.atPoints([pieceOf(newton, valuesOf(theta), domain)], conditions.points));
  const step = (theta: readonly number[]): number[] | undefined => {
    const g = misses(theta);
    const delta = 1e-4 * Math.max(1, ...theta.map(Math.abs));
    const J = transposed(
      theta.map((c, k) => C.scale(Real, C.sub(Real, misses(theta.with(k, c + delta)), g), 1 / delta)),
    );
    // A condition that the polynomials cannot change is left alone.
    const normal = timesTransposed(Real, J, J).map((row, i) =>
      row.with(i, row[i] > 1e-18 ? row[i] * (1 + 1e-10) : 1e18),
    );
    const y = solveLinear(Real, normal, transposed([g]))?.flat();
    const next = y && theta.map((c, k) => c - Real.dot(transposed(J)[k], y));
    return next?.every(Number.isFinite) && Math.hypot(...misses(next)) < Math.hypot(...g) * 0.999 ? next : undefined;
  };
  let theta: number[] = new Array<number>(open.length * count).fill(0);
  for (let k = 0; k < FIT_STEPS && open.length > 0; k++) {
    const next = ifDefined(() => step(theta));
    if (next === undefined) break;
    theta = next;
  }
  return valuesOf(theta);
};

/** A guess is followed to this share of its size, on pieces down to this depth. */
const FOLLOWED = { share: 1e-4, depth: 10 };

export const startFrom = (newton: AdaptiveNewton, guesses: Guesses, level: number): Mesh<number> => {
  const { domain, functions } = newton.problem;
  try {
    const values = fitted(newton, guesses, level);
    const whole = pieceOf(newton, values, domain);
    // A guess that does not vanish like its factor would be followed into a pole.
    if (functions.some(({ factor }) => factor.degree > 0)) return [whole];
    const ofFunctions = scalesOf([whole]).map((scale, i) =>
      functions.some(({ firstState }) => firstState === i) ? scale : Infinity,
    );
    const followed = (piece: MeshPiece<number>): Mesh<number> =>
      roughness(piece, ofFunctions) > FOLLOWED.share && depthOf(domain, piece.ends) < FOLLOWED.depth
        ? halvesOf(piece.ends).flatMap((half) => followed(pieceOf(newton, values, half)))
        : [piece];
    return followed(whole);
  } catch (error) {
    throw hasCode(error, "domain")
      ? new CotensorError("domain", `the guess has no value on a part of the interval: ${error.message}`)
      : error;
  }
};
