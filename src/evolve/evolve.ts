/** Following a PDE on a whole interval or rectangle. */
import type { BoxInput, OnBox } from "../formula/box.js";
import { CotensorError, type Result } from "../common/error.js";
import type { EquationsInput, NamesOf, VariableOf } from "../formula/equations/input.js";
import { certifiedSolution } from "./certified/certified.js";
import type { EvolveOptions } from "./options.js";
import { plainSolution } from "./plain/plain.js";
import { readEvolutionProblem } from "./problem/input.js";
import { Evolution, attemptEvolution, readTime } from "./result.js";

/**
 * The solution of a problem such as `u_t = u_xx; u(x,0) = 1; u(0,t) = 0; u(1,t) = 0` on the box `on`, up to the time `to`.
 * One that stops on the way gives an `EvolutionError`, which holds the part before.
 */
export function evolve<I extends EquationsInput, On extends BoxInput = BoxInput>(
  equations: I,
  options: OnBox<EvolveOptions<VariableOf<I>>, On, VariableOf<I>>,
): Result<Evolution<NamesOf<I>>>;
export function evolve(equations: EquationsInput, options: EvolveOptions): Result<Evolution> {
  return attemptEvolution(() => {
    if (typeof options !== "object" || options === null)
      throw new CotensorError("usage", 'evolve needs options, such as { on: "x=0..1", to: 1 }.');
    const since = options.since ?? performance.now();
    const problem = readEvolutionProblem(equations, options);
    const solve = options.certify ? certifiedSolution : plainSolution;
    return new Evolution(solve(problem, readTime(options.to, "`to`", options), { ...options, since }));
  });
}
