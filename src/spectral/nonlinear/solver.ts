/** The solver for systems, nonlinear problems and singular ends: it finds an approximation, refines it, and proves it. */
import { type Tick, startBudget } from "../../common/budget.js";
import { CotensorError, hasCode } from "../../common/error.js";
import { withDefaults } from "../../common/limits.js";
import { memoized } from "../../common/once.js";
import { tellingOf, warningsLeft } from "../../formula/misreadings/misreadings.js";
import type { Expression } from "../../graph/expression.js";
import { nodesOf } from "../../graph/walk.js";
import { type Enclosing, larger, meet } from "../../number/enclosing.js";
import { fromNumber, log2Of } from "../../number/fraction/binary64.js";
import { printBound, printExact, printRounded } from "../../number/fraction/decimal.js";
import { Interval } from "../../number/interval.js";
import { type NeedsPrecision, needsPrecision } from "../../number/precision.js";
import * as C from "../../polynomial/chebyshev.js";
import { errorOf } from "../interval/assemble.js";
import { tooCostly } from "../interval/cost.js";
import type { Part } from "../interval/piecewise.js";
import { toUniform } from "../piece/coefficient.js";
import { type PiecewiseSolution, type SpectralSolver, TASK } from "../solver.js";
import type { SpectralValidation } from "../validation.js";
import type { WrittenProblem } from "../written.js";
import { proofFailed } from "./failure.js";
import { scalesOf } from "./mesh.js";
import type { FirstOrderProblem } from "./problem/problem.js";
import { firstOrderProblem } from "./problem/read.js";
import { boundedStates } from "./problem/singular.js";
import { modelsAlong } from "./proof/pieces.js";
import { type Existence, proveExistence } from "./proof/proof.js";
import { type SpectralGuess, readGuesses } from "./search/guess.js";
import { degreeAt, refined } from "./search/refine.js";
import { approximation } from "./search/search.js";

/** The bits that the approximation, the condition of the problem and the bound on the inverse usually take together. */
const GUARD_BITS = 40;
const LEAST_BITS = 60;
/** In products of short balls, as in `interval/cost.ts`. */
const MOST_WORK = 2e8;
/** Refinement usually multiplies the pieces by about this. */
const REFINEMENT = 2;

/**
 * The share of the allowed work on so many pieces. Refinement and products cost the square of the degree, and functions
 * its cube.
 */
const costOf = ({ field }: FirstOrderProblem, pieces: number, bits: number): number => {
  const nodes = nodesOf(field).filter(({ degree }) => degree > 1);
  const functions = nodes.filter(({ op }) => op === "apply" || op === "pow").length;
  const [n, d] = [degreeAt(bits), field.length];
  const perPiece = n * n * (d * (bits / 10) + 8 * nodes.length + 3 * n * functions);
  return (pieces * (perPiece * (1 + (bits / 1300) ** 2) + (n * d) ** 3 / 100)) / MOST_WORK;
};

/** A formula in the state, on each piece. */
const partsAlong = <A>(
  K: Enclosing<A>,
  { graph, offset }: FirstOrderProblem,
  { pieces, errors }: Existence<A>,
  e: Expression,
): Part<A>[] => {
  const state = graph.variables.indexOf(e) - offset;
  return pieces.map(({ ends, states, inputs }, k) => {
    const models = states.map((coefficients, i) => ({ coefficients, remainder: errors[k][i] }));
    if (state >= 0) return { ends, model: models[state] };
    const known = new Map([...inputs.known, ...models.map((f, i) => [graph.names[offset + i], f] as const)]);
    return { ends, model: toUniform(K, modelsAlong(K, { ends, known }, [e], () => -Infinity, false).models[0]) };
  });
};

const validationOf = <A>(K: Enclosing<A>, problem: FirstOrderProblem, proof: Existence<A>): SpectralValidation => {
  const [n, contraction] = [degreeAt(K.bits), printBound(Interval, proof.contraction)];
  const { states, radius } = proof.isolation();
  const bounded = boundedStates(problem);
  return {
    bits: K.bits,
    pieces: proof.pieces.map(({ ends }) => ({
      on: [printExact(ends[0]), printExact(ends[1])],
      n,
      hPrime: n,
      dPrime: n,
      contraction,
    })),
    ...(states.length > 0 && {
      isolation: { radius: printRounded(fromNumber(radius), 2, "down"), in: states.map((i) => problem.labels[i]) },
    }),
    ...(bounded.length > 0 && { bounded }),
    cells: proof.cells,
  };
};

const solutionFrom = <A>(K: Enclosing<A>, problem: FirstOrderProblem, proof: Existence<A>): PiecewiseSolution<A> => {
  const along = memoized((e: Expression) => partsAlong(K, problem, proof, e));
  const partsOf = (index: number, j: number): Part<A>[] => {
    const { name, derivatives } = problem.outputs[index];
    try {
      return along(derivatives[j]);
    } catch (error) {
      if (!hasCode(error, "domain")) throw error;
      const why =
        problem.poles.flat().length > 0 ? "the equation does not give it at its singular end." : error.message;
      throw new CotensorError("domain", `${name}${"'".repeat(j)} has no bound on the whole interval: ${why}`);
    }
  };
  // A constant lies within its error of each piece's polynomial.
  const valueOf = (i: number): A =>
    proof.pieces
      .map(({ states }, k) => K.widen(C.range(K, states[i]), proof.errors[k][i]))
      .reduce((a, b) => meet(K, a, b));
  const constants = new Map([...problem.constants].map(([name, state]) => [name, valueOf(state)]));
  const errors = [
    ...problem.outputs.map((_, k) => errorOf(K, partsOf(k, 0))),
    ...[...constants.values()].map((value) => K.scale2(K.radius(value), 1)),
  ];
  return {
    error: errors.reduce((a, b) => larger(K, a, b)),
    costAt: (bits) => costOf(problem, proof.pieces.length, bits),
    partsOf,
    constants,
    validation: () => validationOf(K, problem, proof),
  };
};

export const nonlinearSolver = (written: WrittenProblem, guess: SpectralGuess | undefined): SpectralSolver => {
  const { options, system } = written;
  const problem = tellingOf(system.misreadings, () => firstOrderProblem(written));
  const guesses = readGuesses(guess, problem, withDefaults(options.limits));
  const { mesh, warnings } = tellingOf(system.misreadings, () =>
    approximation(problem, guesses, startBudget(options, TASK)),
  );
  const scales = scalesOf(mesh);
  const shown = [...problem.functions.map(({ firstState }) => firstState), ...problem.constants.values()];
  const size = Math.log2(Math.max(1, ...shown.map((i) => scales[i])));
  const isUncertain =
    [...problem.field, ...problem.conditions.given].some((e) => e.isUncertain) || problem.known.size > 0;
  let attempts = 0;
  const solveIn = <A>(K: Enclosing<A>, tick: Tick): PiecewiseSolution<A> | NeedsPrecision => {
    if (options.bits === undefined && costOf(problem, REFINEMENT * mesh.length, K.bits) > 1) throw tooCostly(K.bits);
    const isThorough = attempts++ > 0 || isUncertain || options.bits !== undefined;
    const proof = proveExistence(K, problem, refined(K, problem, mesh, scales, tick), scales, tick, isThorough);
    if (proof !== undefined) return solutionFrom(K, problem, proof);
    if (options.bits === undefined && attempts === 1) return needsPrecision("the residual is too large");
    const advice = isUncertain
      ? "Narrow the uncertain constants or models"
      : options.bits === undefined
        ? "Change a constant or a condition"
        : "Raise `bits`, or leave it out";
    throw proofFailed(
      `no contraction was found around it at ${K.bits} bits. The solution may lie near a fold, or where the equations are not smooth, or the problem may be too ill-conditioned. ${advice}.`,
    );
  };
  return {
    written,
    domain: problem.domain,
    functions: problem.outputs.map(({ name, derivatives }) => ({ name, order: derivatives.length - 1 })),
    warnings: [...warningsLeft(system.misreadings), ...warnings],
    bitsFor: (tolerance) => Math.max(LEAST_BITS, size - log2Of(tolerance) + GUARD_BITS),
    solveIn,
  };
};
