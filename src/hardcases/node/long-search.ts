/** The search for hard cases on many cores or many machines, with a checkpoint. */
import { setImmediate } from "node:timers/promises";
import { type Tick, startBudget } from "../../common/budget.js";
import { CotensorError, type Result, attemptLater } from "../../common/error.js";
import type { Formula } from "../../formula/formula.js";
import type { Findings } from "../search/findings.js";
import { type Plan, planOf } from "../search/plan.js";
import type { HardCases } from "../result.js";
import { type HardCasesOptions, type Search, readSearch } from "../search/search.js";
import { sweep } from "../search/sweep.js";
import { openCheckpoint } from "./checkpoint.js";
import { type Executor, findingsIn, jobOf } from "./job.js";
import { ChunkResults } from "../search/chunk-results.js";
import { openPool, readThreads } from "./pool.js";
import { openQueue } from "./queue.js";

export interface ParallelHardCasesOptions extends HardCasesOptions {
  /** By default one for each core, started only if the search is not over at once. */
  readonly threads?: number;
  /** A file that keeps each finished chunk. If it exists, the search resumes from it. */
  readonly checkpoint?: string;
  /** A Redis server, as `redis://HOST:PORT`. The chunks then go to the workers that serve it, and wait for them. */
  readonly queue?: string;
  /** @internal Is told of a checkpoint that was mended, and of a server that does not answer. */
  readonly notify?: (message: string) => void;
}

/** About what it costs to start threads. */
const ALONE_MS = 250;
const TICK_MS = 100;

interface Work {
  readonly search: Search;
  readonly plan: Plan;
  readonly todo: Generator<number, void>;
  readonly finish: (k: number, found: Findings) => void;
  /** Gets the share done of the chunk in hand, if that is known. */
  readonly tick: Tick;
}

/** Does chunks on this thread, and starts none after `ms`. */
const workAlone = async ({ search, plan, todo, finish, tick }: Work, ms: number): Promise<void> => {
  for (let until = performance.now() + ms, next; performance.now() < until && !(next = todo.next()).done;) {
    finish(next.value, sweep(search, plan.chunk(next.value), tick));
    await setImmediate();
  }
};

/** Keeps the executor full until no chunk is left. The first failure ends it, and later replies are dropped. */
const workOn = async (executor: Executor, { search, plan, todo, finish, tick }: Work): Promise<void> => {
  let [timer, over]: [NodeJS.Timeout | undefined, boolean] = [undefined, false];
  const runJobs = async (): Promise<void> => {
    for (let next; !over && !(next = todo.next()).done;) {
      const span = plan.chunk(next.value);
      const reply = await executor.run(jobOf(search, span));
      if (!over) finish(next.value, findingsIn(reply, span));
    }
  };
  try {
    await new Promise((resolve, reject) => {
      timer = setInterval(() => Promise.resolve(0).then(tick).catch(reject), TICK_MS);
      executor.watch?.().catch(reject);
      Promise.all(Array.from({ length: executor.width }, runJobs)).then(resolve, reject);
    });
  } finally {
    over = true;
    clearInterval(timer);
    await executor.close();
  }
};

/** `hardcases` for long runs. It succeeds only when every chunk is accounted for, with the same result. */
export const hardcasesInParallel = (
  f: string | Formula,
  options: ParallelHardCasesOptions,
): Promise<Result<HardCases>> =>
  attemptLater(async () => {
    const { queue, checkpoint: path, limits, notify } = options;
    const tick = startBudget(options, "hardcases");
    const search = readSearch(f, options);
    const threads = readThreads(options.threads);
    if (search.text === undefined)
      throw new CotensorError("usage", "a callback cannot be sent to a thread. Give a formula, or call hardcases.");
    if (queue !== undefined && options.threads !== undefined)
      throw new CotensorError("usage", "with `queue` the workers do the work. Give `threads` to them.");
    // No share is reported until the checkpoint is read: a jump from 0 would pass for speed.
    const plan = planOf(search, options, () => tick());
    const results = new ChunkResults(search, plan);
    const checkpoint =
      path === undefined ? undefined : openCheckpoint(path, { search, plan, results, tick: () => tick(), notify });
    const work: Work = {
      search,
      plan,
      todo: results.missing(),
      finish: (k, found) => {
        checkpoint?.save(k, found);
        results.enter(k, found);
      },
      tick: (share = 0) => tick((results.done + share) / plan.chunks),
    };
    try {
      if (queue === undefined && (threads === 1 || options.threads === undefined))
        await workAlone(work, threads === 1 ? Infinity : ALONE_MS);
      const left = plan.chunks - results.done;
      if (left > 0)
        await workOn(
          await (queue === undefined ? openPool(Math.min(threads, left), limits) : openQueue(queue, notify)),
          work,
        );
      return results.close();
    } finally {
      checkpoint?.close();
    }
  });
