/**
 * Runs a command in a thread, and watches it from outside. Whatever step the work is in, this can say that it goes on,
 * end it at its time, and outlive its running out of memory.
 */
import { Worker } from "node:worker_threads";
import { LONGEST_TIMEOUT_MS, timeIsUp } from "../common/budget.js";
import { CotensorError } from "../common/error.js";
import { type Failure, failureOf, statusOf } from "./failure.js";
import type { Terminal } from "./run.js";

/** What the thread tells its supervisor. */
export type Message =
  | { readonly out: string }
  | { readonly err: string }
  | { readonly begin: number | undefined }
  | { readonly status: number };

export interface Assignment {
  readonly args: readonly string[];
  readonly isInteractive?: boolean;
}

/** A thread needs JavaScript, so this names the built file, from `src` as from `dist`. */
const THREAD = new URL("../../dist/cli/thread.js", import.meta.url);

/** These do their work in threads of their own, and need the signals that only the main one gets. */
const ON_MAIN_THREAD = ["hardcases", "worker"];

const QUIET_SECONDS = 5;
/** The time past its own in which a command may still stop by itself, and report how far it came. */
const GRACE_SECONDS = 1;

const after = (seconds: number, act: () => void): NodeJS.Timeout =>
  setTimeout(act, Math.min(1000 * seconds, LONGEST_TIMEOUT_MS)).unref();

const outOfMemory = (): CotensorError =>
  new CotensorError(
    "limit",
    "the command ran out of memory. Ask for less, or allow more with NODE_OPTIONS=--max-old-space-size=MEGABYTES.",
  );

/** As `run`, which it calls. */
export const supervise = async (args: readonly string[], terminal: Terminal): Promise<number> => {
  const { out, err, isInteractive } = terminal;
  const startOfLine = isInteractive ? "\r\u001b[K" : "";
  const remind = (): NodeJS.Timeout =>
    after(QUIET_SECONDS, () =>
      err(`${startOfLine}cotensor: still working. Ctrl-C stops it, and --seconds S would bound its time.\n`),
    );
  if (ON_MAIN_THREAD.includes(args[0])) {
    const begin = (seconds: number | undefined): unknown => seconds === undefined && args[0] !== "worker" && remind();
    return (await import("./run.js")).run(args, { ...terminal, begin });
  }
  const thread = new Worker(THREAD, { workerData: { args, isInteractive } satisfies Assignment });
  return new Promise((resolve) => {
    let timer: NodeJS.Timeout | undefined;
    // Told last, so that it hides neither the command's own failure nor its warnings.
    let unwritten: Failure | undefined;
    const tell = ({ code, message }: Failure): number => {
      err(`${startOfLine}cotensor: ${message}\n`);
      return statusOf(code);
    };
    const print = (text: string): void => {
      clearTimeout(timer);
      try {
        if (unwritten === undefined) out(text);
      } catch (error) {
        unwritten = failureOf(error);
      }
    };
    const end = (status: number): void => {
      clearTimeout(timer);
      thread.removeAllListeners("message");
      const ofOutput = unwritten === undefined ? 0 : tell(unwritten);
      resolve(status || ofOutput);
    };
    const fail = (error: unknown): void => {
      const failure = failureOf(error);
      if (args.includes("--json")) print(`${JSON.stringify({ error: failure })}\n`);
      end(tell(failure));
      void thread.terminate();
    };
    const watch = (seconds: number | undefined): NodeJS.Timeout =>
      seconds === undefined ? remind() : after(seconds + GRACE_SECONDS, () => fail(timeIsUp("the command", seconds)));
    thread.on("error", (error: NodeJS.ErrnoException) =>
      fail(error.code === "ERR_WORKER_OUT_OF_MEMORY" ? outOfMemory() : error),
    );
    thread.on("message", (message: Message) => {
      if ("out" in message) print(message.out);
      else if ("err" in message) err(message.err);
      else if ("begin" in message) timer = watch(message.begin);
      else end(message.status);
    });
  });
};
