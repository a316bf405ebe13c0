/** The progress bar, for a terminal only. Quick commands end before it shows. */
import type { Progress } from "../common/budget.js";

const QUIET_MS = 500;
const CELLS = 24;
const CLEAR_LINE = "\r\u001b[K";

const duration = (seconds: number): string =>
  seconds < 90
    ? `${Math.ceil(seconds)} s`
    : seconds < 5400
      ? `${Math.round(seconds / 60)} min`
      : `${(seconds / 3600).toFixed(1)} h`;

export interface ProgressBar {
  readonly show: (progress: Progress) => void;
  readonly clear: () => void;
}

export const progressBar = (
  write: (text: string) => void,
  now: () => number = () => performance.now(),
): ProgressBar => {
  const start = now();
  // A resumed search starts part of the way, so the pace is measured from the first report of each task.
  let first: { readonly task: string; readonly time: number; readonly fraction: number } | undefined;
  let shown = false;
  const describe = ({ task, fraction }: Progress, time: number): string => {
    if (fraction === undefined) return `${task}: ${duration((time - start) / 1000)}`;
    if (first?.task !== task || fraction < first.fraction) first = { task, time, fraction };
    const full = Math.max(0, Math.min(CELLS, Math.floor(CELLS * fraction)));
    const left = ((time - first.time) / 1000) * ((1 - fraction) / (fraction - first.fraction));
    const estimate = left > 0 && left < Infinity ? `, about ${duration(left)} left` : "";
    return `${task} [${"#".repeat(full)}${".".repeat(CELLS - full)}] ${Math.floor(100 * fraction)}%${estimate}`;
  };
  return {
    show: (progress) => {
      const time = now();
      const line = describe(progress, time);
      if ((shown ||= time - start >= QUIET_MS)) write(CLEAR_LINE + line);
    },
    clear: () => void (shown && write(CLEAR_LINE)),
  };
};
