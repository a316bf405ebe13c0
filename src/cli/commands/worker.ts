import { once } from "node:events";
import { LONGEST_TIMEOUT_MS } from "../../common/budget.js";
import { orThrow } from "../../common/error.js";
import { startHardCasesWorker } from "../../hardcases/node/worker.js";
import type { Command } from "../command.js";
import { onSignal } from "../signals.js";

/** Calls `act` at a time on the clock of `performance.now`. The function returned cancels that. */
const atTime = (time: number, act: () => void): (() => void) => {
  let timer: NodeJS.Timeout;
  const wait = (): void => {
    const left = Math.max(time - performance.now(), 0);
    timer = left > LONGEST_TIMEOUT_MS ? setTimeout(wait, LONGEST_TIMEOUT_MS) : setTimeout(act, left);
  };
  wait();
  return () => clearTimeout(timer);
};

export const command: Command = {
  summary: "do the chunks of hardcases searches from a queue, until interrupted",
  flags: [
    ["--queue <redis://host:port>", "the Redis server that the searches use"],
    ["--threads <N>", "default: one for each core"],
    ["--lease <seconds>", "the silence after which a worker's chunks go to others (default 30)"],
  ],
  example: "--queue redis://localhost:6379",
  run: async ({ options, control, notify }) => {
    const deadline = performance.now() + 1000 * (control.seconds ?? Infinity);
    const started = await startHardCasesWorker({
      queue: options.required("queue", "redis://HOST:PORT"),
      threads: options.natural("threads"),
      lease: options.natural("lease"),
      limits: control.limits,
      notify,
    });
    const worker = orThrow(started);
    const ending = new AbortController();
    const restore = onSignal(() => ending.abort());
    const cancel = atTime(deadline, () => {
      worker.handBack();
      ending.abort();
    });
    await once(ending.signal, "abort");
    // A further signal ends the process at once.
    restore();
    const chunks = await worker.stop().finally(cancel);
    return { json: { chunks }, text: () => `stopped after ${chunks} chunk${chunks === 1 ? "" : "s"}` };
  },
};
