/** The thread in which `supervise` runs a command. */
import { parentPort, workerData } from "node:worker_threads";
import { run } from "./run.js";
import type { Assignment, Message } from "./supervisor.js";

const { args, isInteractive } = workerData as Assignment;
const post = (message: Message): void => parentPort?.postMessage(message);

void run(args, {
  out: (out) => post({ out }),
  err: (err) => post({ err }),
  begin: (begin) => post({ begin }),
  isInteractive,
}).then((status) => post({ status }));
