/** The ways to an approximate solution, in the order in which they are tried. None of them proves anything. */
import type { Tick } from "../../../common/budget.js";
import { hasCode } from "../../../common/error.js";
import type { Warned } from "../../../common/warnings.js";
import { Real } from "../../../number/real.js";
import * as C from "../../../polynomial/chebyshev.js";
import { newtonFailed } from "../failure.js";
import type { Mesh } from "../mesh.js";
import type { FirstOrderProblem } from "../problem/problem.js";
import { AdaptiveNewton, EFFORT } from "./adaptive.js";
import type { DifferentiableConditions } from "./collocation.js";
import type { GuessedFunctions } from "./guess.js";
import { marched } from "./marching.js";
import { startFrom } from "./start.js";

/** The sizes of the functions from which a start without a guess is fitted to the conditions. */
const LEVELS = [0, 1, -1];
/** A start is tried on 2^depth pieces for each of these. */
const DEPTHS = [1, 4];

/**
 * A constant that is guessed without a function is first held at its guess, in place of one of the conditions. That gives
 * the functions a shape that belongs to the guess. Of the solutions that follow, the nearest to the guess is taken.
 */
const nearConstants = (
  newton: AdaptiveNewton,
  start: Mesh<number>,
  held: readonly number[],
): Mesh<number> | undefined => {
  const {
    offset,
    field,
    conditions: { given, points },
  } = newton.problem;
  const { conditions } = newton.collocation;
  const valuesOn = (mesh: Mesh<number>): number[] => held.map((state) => mesh[0].states[state][0]);
  const [guessed, width] = [valuesOn(start), field.length * points.length];
  const found = given.flatMap((_, first) => {
    const heldBy = (row: number): number =>
      row < given.length ? (row - first + given.length) % given.length : Infinity;
    const holding: DifferentiableConditions = {
      points,
      values: (inputs) =>
        conditions
          .values(inputs)
          .map((g, row) => (heldBy(row) < held.length ? inputs[offset + held[heldBy(row)]] - guessed[heldBy(row)] : g)),
      slopes: (inputs) =>
        conditions.slopes(inputs).map((slope, k) => {
          const state = held[heldBy(Math.floor(k / width))];
          return state === undefined ? slope : Number(k % width === state);
        }),
    };
    const shaped = newton.solve(newton.atLeast(start, DEPTHS[0]), { conditions: holding, effort: EFFORT.brief });
    const mesh = shaped && newton.solve(shaped);
    return mesh === undefined ? [] : [{ mesh, distance: Math.hypot(...C.sub(Real, valuesOn(mesh), guessed)) }];
  });
  return found.sort((a, b) => a.distance - b.distance)[0]?.mesh;
};

/** The least share that continuation starts from, and the factors by which one step may raise it. */
const CONTINUATION = { leastShare: 2 ** -24, mostGrowth: 4, leastGrowth: 1.002 };

/**
 * Multiplies the right sides by a share that grows to 1, and starts each solve from the last. A small share makes layers
 * wide and nonlinear terms weak. The result is the last share that was reached, with its solution.
 */
const continued = (newton: AdaptiveNewton, start: Mesh<number>): { share: number; mesh?: Mesh<number> } => {
  const { leastShare, mostGrowth, leastGrowth } = CONTINUATION;
  let [share, mesh]: [number, Mesh<number> | undefined] = [1, undefined];
  // A first solution that takes many steps may lie on another branch, which need not reach 1.
  for (const effort of [EFFORT.instant, EFFORT.brief])
    for (let first = 1 / 8; mesh === undefined && first >= leastShare; first /= 8)
      [share, mesh] = [first, newton.solve(start, { share: first, effort })];
  for (let growth = 2; mesh !== undefined && share < 1 && growth > leastGrowth && !newton.isSpent;) {
    const next = Math.min(1, share * growth);
    const found = newton.solve(mesh, { share: next, effort: EFFORT.near });
    growth = found === undefined ? Math.sqrt(next / share) : Math.min(growth ** 1.5, mostGrowth);
    if (found !== undefined) [share, mesh] = [next, newton.coarsened(found)];
  }
  return { share, mesh };
};

/** Why the equations have no value at a start, if they have none. */
const undefinedAt = (
  { collocation: { samples, conditions } }: AdaptiveNewton,
  start: Mesh<number>,
): string | undefined => {
  try {
    samples.residual(start, conditions);
    return undefined;
  } catch (error) {
    if (!hasCode(error, "domain", "inexact")) throw error;
    return error.message;
  }
};

/** Newton's method from a start, on a coarse mesh and then on a finer one. */
const direct = (newton: AdaptiveNewton, start: Mesh<number>): Mesh<number> | undefined =>
  DEPTHS.reduce<Mesh<number> | undefined>(
    (found, depth) => found ?? newton.solve(newton.atLeast(start, depth)),
    undefined,
  );

const isZero = (mesh: Mesh<number>): boolean => mesh.every(({ states }) => states.flat().every((c) => c === 0));

/** A guess is often right in its shape and wrong in its size, so these multiples of it are tried in turn. */
const MULTIPLES = [1, 1.5, 0.7, 3, 0.3];

/** The solution 0 is taken only if no other is reached. */
const fromGuesses = (newton: AdaptiveNewton, guesses: GuessedFunctions): Mesh<number> | undefined => {
  const { functions, constants } = newton.problem;
  const held = [...constants].flatMap(([name, state]) => (guesses.has(name) ? [state] : []));
  const isWhole = functions.every(({ name }) => guesses.has(name));
  const times = (factor: number): GuessedFunctions =>
    new Map([...guesses].map(([name, f]) => [name, constants.has(name) ? f : (x) => factor * f(x)]));
  const trials = [
    ...(held.length < guesses.size ? MULTIPLES : [1]).map((factor) => [factor, LEVELS[0]]),
    ...(isWhole ? [] : LEVELS.slice(1)).map((level) => [1, level]),
  ];
  let zero: Mesh<number> | undefined;
  for (const [factor, level] of trials) {
    const start = startFrom(newton, times(factor), level);
    const found =
      (held.length > 0 && !isWhole ? nearConstants(newton, start, held) : undefined) ?? direct(newton, start);
    if (found !== undefined && (!isZero(found) || isZero(start))) return newton.coarsened(found);
    zero ??= found;
  }
  return zero && newton.coarsened(zero);
};

const unaided = (newton: AdaptiveNewton): Mesh<number> => {
  const { conditions, constants, functions, graph } = newton.problem;
  const all = LEVELS.map((level) => startFrom(newton, new Map(), level));
  const example = `a \`guess\`, as in "${[functions[0].name, ...constants.keys()].map((name) => `${name} = …`).join("; ")}"`;
  const starts = all.filter((start) => undefinedAt(newton, start) === undefined);
  if (conditions.points.length === 1) return marched(newton, starts[0] ?? all[0]);
  if (starts.length === 0)
    throw newtonFailed(
      `the equations have no value at the functions that it starts from: ${undefinedAt(newton, all[0])} Give ${example}.`,
    );
  const first = newton.solve(newton.atLeast(starts[0], DEPTHS[0]));
  if (first !== undefined) return newton.coarsened(first);
  const { share, mesh } = continued(newton, starts[0]);
  const found =
    share === 1
      ? mesh
      : starts.reduce<Mesh<number> | undefined>((last, start) => last ?? direct(newton, start), undefined);
  if (found !== undefined) return newton.coarsened(found);
  const how =
    mesh === undefined
      ? "it converged from no start. There may be no solution, or a whole family of them"
      : `continuation got only to ${Number((100 * share).toPrecision(3))}% of the right sides. ` +
        (newton.isSpent
          ? `The solution may vary too sharply with ${graph.names[0]}`
          : "The solutions may turn back or end there, so that there is none");
  throw newtonFailed(`${how}. Check the conditions, or give ${example}.`);
};

/** An approximation to about seven digits, or an `uncertified` error that says how the search ended. */
export const approximation = (
  problem: FirstOrderProblem,
  guesses: GuessedFunctions,
  tick: Tick,
): Warned & { readonly mesh: Mesh<number> } => {
  const newton = new AdaptiveNewton(problem, tick);
  const guessed = guesses.size > 0 ? fromGuesses(newton, guesses) : undefined;
  if (guessed !== undefined) {
    const isLost = isZero(guessed) && !isZero(startFrom(newton, guesses, LEVELS[0]));
    const warning = "Newton's method led from the guess to the solution 0. If another is wanted, give a closer guess.";
    return { mesh: guessed, warnings: isLost ? [warning] : [] };
  }
  const lost = "Newton's method did not converge from the guess";
  try {
    const mesh = unaided(new AdaptiveNewton(problem, tick));
    return {
      mesh,
      warnings:
        guesses.size > 0
          ? [`${lost}, and this solution was found without it. For another one give a closer guess.`]
          : [],
    };
  } catch (error) {
    if (guesses.size > 0 && hasCode(error, "uncertified")) error.message += `\nNote: ${lost} either.`;
    throw error;
  }
};
