/** A machine's part in searches on a queue: it takes chunks, and does them on its threads. */
import { hostname } from "node:os";
import type { Job } from "bullmq";
import { type Result, attemptLater } from "../../common/error.js";
import { DEFAULT_LIMITS, type Limits, checkInteger, withDefaults } from "../../common/limits.js";
import { openPool, readThreads } from "./pool.js";
import { NOTICE_SECONDS, QUEUE, connect, ignore, unlessSilent, watchSilence } from "./redis.js";

export interface HardCasesWorkerOptions {
  /** The Redis server, as `redis://HOST:PORT`. */
  readonly queue: string;
  /** One for each core by default. */
  readonly threads?: number;
  /** Seconds of silence after which this worker is taken for dead and its chunks go to others, 30 by default. */
  readonly lease?: number;
  /** A job cannot raise these. */
  readonly limits?: Partial<Limits>;
  /** @internal Is told of a server that does not answer. */
  readonly notify?: (message: string) => void;
}

export interface HardCasesWorker {
  /** Finishes the chunks in hand and leaves the queue. Gives the number of chunks that this worker did. */
  readonly stop: () => Promise<number>;
  /** @internal Returns the chunks in hand to the queue unfinished, so that `stop` need not wait for them. */
  readonly handBack: () => void;
}

/** A chunk that has outlived this many workers is taken to be what kills them. */
const MOST_DEATHS = 10;

/** Names this process and its limits, so that whoever runs a search can find the worker that refuses it. */
const describeWorker = (limits: Limits): string => {
  const changed = Object.entries(limits).filter(([name, value]) => value !== DEFAULT_LIMITS[name as keyof Limits]);
  const given =
    changed.length === 0 ? "the default limits" : `the limits ${changed.map((pair) => pair.join("=")).join()}`;
  return `the worker on ${hostname()} (process ${process.pid}, with ${given})`;
};

/** Connects, and works until it is stopped. If the server goes away after that, it waits for it. */
export const startHardCasesWorker = (options: HardCasesWorkerOptions): Promise<Result<HardCasesWorker>> =>
  attemptLater(async () => {
    const { lease = 30, notify = ignore } = options;
    checkInteger(lease, "the lease in seconds", 1, 86_400);
    const [threads, limits] = [readThreads(options.threads), withDefaults(options.limits)];
    const { bullmq, shown, connection, disconnect } = await connect(options.queue, true);
    // The work is on other threads, which leaves this one free to renew the leases.
    const pool = await openPool(threads, limits, describeWorker(limits));
    let [chunks, isHandingBack] = [0, false];
    const work = async (job: Job, token?: string): Promise<unknown> => {
      try {
        if (!isHandingBack) return await pool.run(job.data);
      } catch (error) {
        if (!isHandingBack) throw error;
      }
      // This is not counted among the job's attempts.
      await job.moveToWait(token);
      throw new bullmq.WaitingError();
    };
    const worker = new bullmq.Worker(QUEUE, work, {
      connection,
      concurrency: threads,
      lockDuration: 1000 * lease,
      stalledInterval: 1000 * lease,
      maxStalledCount: MOST_DEATHS,
    });
    worker.on("completed", () => void chunks++).on("error", ignore);
    const unwatch = watchSilence(connection, (seconds) => {
      if (seconds === NOTICE_SECONDS)
        notify(`Redis at ${shown} has not answered for ${seconds} s. The worker waits for it.`);
    });
    const handBack = (): void => {
      isHandingBack = true;
      void pool.close();
    };
    return {
      handBack,
      stop: async () => {
        unwatch();
        // Without a server there is nobody to hand the last chunks to.
        await unlessSilent(connection, () => worker.close(connection.status !== "ready"));
        await pool.close();
        disconnect();
        return chunks;
      },
    };
  });
