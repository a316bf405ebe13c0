/** Where Newton's method starts: from the user's guess, and for the rest from polynomials that meet the conditions. */
import { type Span, halvesOf, radiusOf } from "../../../box/span.js";
import { CotensorError, hasCode, ifDefined } from "../../../common/error.js";
import { functionOf } from "../../../graph/evaluate.js";
import { solveLinear } from "../../../linear/elimination.js";
import { applied, timesTransposed, transposed } from "../../../linear/matrix.js";
import { toNumber } from "../../../number/fraction/binary64.js";
import { Real } from "../../../number/real.js";
import * as C from "../../../polynomial/chebyshev.js";
import { type Mesh, type MeshPiece, depthOf, scalesOf, variableOn } from "../mesh.js";
import { type AdaptiveNewton, DEGREE, roughness } from "./adaptive.js";
import type { GuessedFunctions } from "./guess.js";

/** The state on a piece, from a function of x for each unknown and constant. */
const pieceOf = (newton: AdaptiveNewton, values: GuessedFunctions, ends: Span): MeshPiece<number> => {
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
const FIT_STEPS = 12;
/** The shares of a step that are tried in turn. */
const SHARES = [1, 1 / 4, 1 / 16, 1 / 256];

/**
 * A function for each name. One without a guess is a polynomial whose weighted coefficients all start at `level`, and
 * change as little as they can to meet the conditions, as far as a few steps of Gauss and Newton get. A constant
 * without a guess is 1.
 */
const fitted = (newton: AdaptiveNewton, guesses: GuessedFunctions, level: number): GuessedFunctions => {
  const { functions, constants, domain, graph } = newton.problem;
  const { samples, conditions } = newton.collocation;
  const [middle, h] = variableOn(Real, domain);
  const open = functions.filter(({ name }) => !guesses.has(name));
  const count = Math.min(Math.max(...functions.map(({ order }) => order)) + constants.size + 1, DEGREE);
  const valuesOf = (theta: readonly number[]): GuessedFunctions =>
    new Map([
      ...[...constants.keys()].map((name) => [name, () => 1] as const),
      ...open.map(({ name, factor }, m) => {
        const p = theta.slice(m * count, (m + 1) * count).map((c, k) => c / PREFERENCE ** k);
        const f = functionOf(factor, graph.names);
        return [name, (x: number) => f(Real, x) * C.clenshaw(Real, p, (x - middle) / h)] as const;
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
    const change = y?.every(Number.isFinite) ? applied(Real, transposed(J), y) : undefined;
    const trials = change ? SHARES.map((share) => theta.map((c, k) => c - share * change[k])) : [];
    return trials.find((next) => Math.hypot(...(ifDefined(() => misses(next)) ?? g)) < Math.hypot(...g) * 0.999);
  };
  let theta: number[] = new Array<number>(open.length * count).fill(level);
  for (let k = 0; k < FIT_STEPS && open.length > 0; k++) {
    const next = ifDefined(() => step(theta));
    if (next === undefined) break;
    theta = next;
  }
  return valuesOf(theta);
};

/** A guess is followed to this share of its size, on pieces down to this depth. */
const FOLLOWED = { share: 1e-4, depth: 10 };

export const startFrom = (newton: AdaptiveNewton, guesses: GuessedFunctions, level: number): Mesh<number> => {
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
