import { orThrow } from "../../common/error.js";
import { startHardCasesWorker } from "../../hardcases/node/worker.js";
import type { Command } from "../command.js";

const SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** Waits for the first signal. A second one then has its usual effect, and ends the process at once. */
const interruption = (): Promise<void> =>
  new Promise((resolve) => {
    const stop = (): void => {
      for (const signal of SIGNALS) process.off(signal, stop);
      resolve();
    };
    for (const signal of SIGNALS) process.on(signal, stop);
  });

export const command: Command = {
  summary: "do the chunks of hardcases searches from a queue, until interrupted",
  flags: [
    ["--queue <redis://host:port>", "the Redis server that the searches use"],
    ["--threads <N>", "default: one for each core"],
    ["--lease <seconds>", "the silence after which a worker's chunks go to others (default 30)"],
  ],
  example: "--queue redis://localhost:6379",
  run: async ({ options, control }) => {
    const started = await startHardCasesWorker({
      queue: options.required("queue", "redis://HOST:PORT"),
      threads: options.natural("threads"),
      lease: options.natural("lease"),
      limits: control.limits,
    });
    const worker = orThrow(started);
    await interruption();
    const chunks = await worker.stop();
    return { json: { chunks }, text: () => `stopped after ${chunks} chunk${chunks === 1 ? "" : "s"}` };
  },
};
