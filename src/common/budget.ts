import { CotensorError } from "./error.js";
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
}

/** Called from the loops of a long computation. Reports progress, and throws a `limit` error when it is time to stop. */
export type Tick = (fraction?: number) => void;

const REPORT_EVERY_MS = 100;

/** Whether anyone could stop the call or would hear of its progress. */
export const isWatched = ({ signal, seconds, onProgress }: Control): boolean =>
  signal !== undefined || seconds !== undefined || onProgress !== undefined;

/** Starts the clock of one public call. Results never depend on it: it only stops work. */
export const startBudget = (control: Control, task: string): Tick => {
  const { signal, seconds, onProgress } = control;
  if (!isWatched(control)) return () => undefined;
  const start = performance.now();
  let reported = -Infinity;
  return (fraction) => {
    const now = performance.now();
    if (onProgress !== undefined && now - reported >= REPORT_EVERY_MS) {
      reported = now;
      onProgress({ task, fraction });
    }
    if (signal?.aborted) throw new CotensorError("limit", `${task} was aborted.`);
    if (seconds !== undefined && now - start > 1000 * seconds)
      throw new CotensorError("limit", `${task} took more than its ${seconds} s. Allow more time, or ask for less.`);
  };
};
