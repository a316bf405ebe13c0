/** Jobs on the threads of this machine. */
import { availableParallelism } from "node:os";
import { type Limits, checkInteger } from "../../common/limits.js";
import type { Executor, Task } from "./job.js";

/** A thread needs JavaScript, so this names the built file, from `src` as from `dist`. */
const THREAD = new URL("../../../dist/hardcases/node/thread.js", import.meta.url);

/** Piscina first tries `require` on that file, and Node aborts the process if the thread is ended during that call. */
const NO_REQUIRE = "--no-experimental-require-module"; // eslint-disable-line no-restricted-syntax -- It is a flag of Node.

export const readThreads = (threads: number = availableParallelism()): number => {
  checkInteger(threads, "the number of threads", 1, 1024);
  return threads;
};

export const openPool = async (threads: number, limits?: Partial<Limits>, worker?: string): Promise<Executor> => {
  const { Piscina } = await import("piscina");
  // The flags of the parent, such as --input-type, may not suit a file.
  const pool = new Piscina<Task, unknown>({
    filename: THREAD.href,
    minThreads: threads,
    maxThreads: threads,
    execArgv: [NO_REQUIRE].filter((flag) => process.allowedNodeEnvironmentFlags.has(flag)),
  });
  return {
    // One job waits behind each that runs, so that no thread idles.
    width: 2 * threads,
    run: (job) => pool.run({ job, limits, worker }),
    close: () => pool.destroy(),
  };
};
