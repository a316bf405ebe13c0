/** The search for hard-to-round cases, on the calling thread. */
import { startBudget } from "../common/budget.js";
import { type Result, attempt } from "../common/error.js";
import type { FunctionInput } from "../formula/formula.js";
import { ChunkResults } from "./search/chunk-results.js";
import { planOf } from "./search/plan.js";
import type { HardCases } from "./result.js";
import { type HardCasesOptions, readSearch } from "./search/search.js";
import { sweep } from "./search/sweep.js";

/**
 * Every float x in a range for which f(x) has at least `run` equal bits after its round bit. `f` is a function's name,
 * a formula in one variable or a callback. `cotensor/node` has the same search on every core, or on a cluster.
 */
export const hardcases = (f: FunctionInput, options: HardCasesOptions): Result<HardCases> =>
  attempt(() => {
    const tick = startBudget(options, "hardcases");
    const search = readSearch(f, options);
    const plan = planOf(search, options, tick);
    const results = new ChunkResults(search, plan);
    for (const k of results.missing())
      results.enter(
        k,
        sweep(search, plan.chunk(k), (share = 0) => tick((k + share) / plan.chunks)),
      );
    return results.close();
  });
