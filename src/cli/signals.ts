/** The signals that ask a command to stop. */
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Calls `listener` in place of ending the process. The function returned gives the signals their usual effect again. */
export const onSignal = (listener: (signal: NodeJS.Signals) => void): (() => void) => {
  for (const signal of SIGNALS) process.on(signal, listener);
  return () => SIGNALS.forEach((signal) => process.off(signal, listener));
};

/**
 * Runs work that must clean up after itself. A signal aborts it, and ends the process once it has settled. Signals are
 * caught only from its first `await` on, since no handler could run before that.
 */
export const finishingOnSignal = async <T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> => {
  const controller = new AbortController();
  const settled = work(controller.signal);
  const restore = onSignal((signal) => controller.abort(signal));
  try {
    return await settled;
  } finally {
    restore();
    if (controller.signal.aborted) process.kill(process.pid, controller.signal.reason as NodeJS.Signals);
  }
};
