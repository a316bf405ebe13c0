import { type Result, Stopped, attempt } from "./error.js";
import type { Limits } from "./limits.js";

/** How far a long call has come. */
export interface Progress {
  /** What is being done, in a few words. */
  readonly task: string;
  /** The share done, from 0 to 1, where it is known. */
  readonly fraction?: number;
}

/** Options that every long-running call takes. */
export interface Control {
  /** Stops the call. A synchronous call sees only an abort made before it, or from `onProgress`. */
  readonly signal?: AbortSignal;
  /** Stops the call after this long. */
  readonly seconds?: number;
  /** Called at most ten times a second. */
  readonly onProgress?: (progress: Progress) => void;
  readonly limits?: Partial<Limits>;
  /** @internal The `performance.now()` from which `seconds` count, for a call that is one of several under one clock. */
  readonly since?: number;
}

/** Called from the loops of a long computation. Reports progress, and throws a `limit` error when it is time to stop. */
export type Tick = (fraction?: number) => void;

const REPORT_EVERY_MS = 100;
/** The time past its own in which work may still stop at a tick, before it is interrupted. */
const GRACE_MS = 400;
/** The longest delay that a timer takes, which is 24 days. */
export const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

export const timeIsUp = (task: string, seconds: number): Stopped =>
  new Stopped("limit", `${task} took more than its ${seconds} s. Allow more time, or ask for less.`);

/** Whether anyone could stop the call or would hear of its progress. */
export const isWatched = ({ signal, seconds, onProgress }: Control): boolean =>
  signal !== undefined || seconds !== undefined || onProgress !== undefined;

/** Starts the clock of one public call. Results never depend on it: it only stops work. */
export const startBudget = (control: Control, task: string): Tick => {
  const { signal, seconds, onProgress } = control;
  if (!isWatched(control)) return () => undefined;
  const start = control.since ?? performance.now();
  let reported = -Infinity;
  return (fraction) => {
    const now = performance.now();
    if (onProgress !== undefined && now - reported >= REPORT_EVERY_MS) {
      reported = now;
      onProgress({ task, fraction });
    }
    if (signal?.aborted) throw new Stopped("limit", `${task} was aborted.`);
    if (seconds !== undefined && now - start > 1000 * seconds) throw timeIsUp(task, seconds);
  };
};

/**
 * `attempt`, for work whose steps may be long, as at a high precision. Where Node's `vm` is at hand, work that overruns
 * its `seconds` is interrupted wherever it is. No `finally` runs then, so the work must change nothing that outlives it.
 */
export const attemptWithin = <T>(control: Control | undefined, task: string, work: () => T): Result<T> => {
  const { seconds, since = performance.now() } = control ?? {};
  const timeout = Math.ceil(Math.max(1000 * (seconds ?? Infinity) + since - performance.now(), 0) + GRACE_MS);
  const vm = timeout < LONGEST_TIMEOUT_MS ? globalThis.process?.getBuiltinModule?.("node:vm") : undefined;
  if (vm === undefined || seconds === undefined) return attempt(work);
  return attempt(() => {
    try {
      return vm.runInNewContext("work()", { work }, { timeout, displayErrors: false }) as T;
    } catch (error) {
      const isTimeout = (error as { readonly code?: string } | undefined)?.code === "ERR_SCRIPT_EXECUTION_TIMEOUT";
      throw isTimeout ? timeIsUp(task, seconds) : error;
    }
  });
};
