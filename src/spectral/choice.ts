/** Which solver takes a problem. */
import { attempt, hasCode } from "../common/error.js";
import type { EquationsInput } from "../formula/equations/input.js";
import { linearSolver } from "./linear-solver.js";
import { hasPoleAtEnd } from "./nonlinear/problem/read.js";
import type { SpectralGuess } from "./nonlinear/search/guess.js";
import { nonlinearSolver } from "./nonlinear/solver.js";
import { isOneLinearEquation } from "./problem.js";
import { readSetting } from "./setting.js";
import type { SpectralSolver } from "./solver.js";
import { type LinearProblemOptions, readWritten } from "./written.js";

/**
 * One linear equation goes to the solver that is made for it, unless it is singular at an end. `guessFor` gives the
 * guess, from the names of the unknowns.
 */
export const solverFor = (
  equations: EquationsInput,
  options: LinearProblemOptions,
  guessFor: (unknowns: readonly string[]) => SpectralGuess | undefined,
): SpectralSolver => {
  const written = readWritten(equations, options);
  if (isOneLinearEquation(written)) {
    const setting = attempt(() => readSetting(written));
    if (setting._tag === "Right") return linearSolver(setting.right);
    if (!hasCode(setting.left, "domain", "conditions") || !hasPoleAtEnd(written)) throw setting.left;
  }
  return nonlinearSolver(written, guessFor(written.system.unknowns));
};
