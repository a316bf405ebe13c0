/** A machine's part in searches on a queue: it takes chunks, and does them on its threads. */
import { type Result, attemptLater } from "../../common/error.js";
import { type Limits, checkInteger } from "../../common/limits.js";
import { openPool, readThreads } from "./pool.js";
import { QUEUE, connect } from "./redis.js";

export interface HardCasesWorkerOptions {
  /** The Redis server, as `redis://HOST:PORT`. */
  readonly queue: string;
  /** One for each core by default. */
  readonly threads?: number;
  /** Seconds of silence after which this worker is taken for dead and its chunks go to others, 30 by default. */
  readonly lease?: number;
  /** A job cannot raise these. */
  readonly limits?: Partial<Limits>;
}

export interface HardCasesWorker {
  /** Finishes the chunks in hand and leaves the queue. Gives the number of chunks that this worker did. */
  readonly stop: () => Promise<number>;
}

/** A chunk that has outlived this many workers is taken to be what kills them. */
const MOST_DEATHS = 10;

/** Connects, and works until it is stopped. If the server goes away after that, it waits for it. */
export const startHardCasesWorker = (options: HardCasesWorkerOptions): Promise<Result<HardCasesWorker>> =>
  attemptLater(async () => {
    const { lease = 30, limits } = options;
    checkInteger(lease, "the lease in seconds", 1, 86_400);
    const threads = readThreads(options.threads);
    const { bullmq, connection } = await connect(options.queue, true);
    // The work is on other threads, which leaves this one free to renew the leases.
    const pool = await openPool(threads, limits);
    let chunks = 0;
    const worker = new bullmq.Worker(QUEUE, (job) => pool.run(job.data), {
      connection,
      concurrency: threads,
      lockDuration: 1000 * lease,
      stalledInterval: 1000 * lease,
      maxStalledCount: MOST_DEATHS,
    });
    worker.on("completed", () => void chunks++).on("error", () => undefined);
    return {
      stop: async () => {
        // Without a server there is nobody to hand the last chunks to.
        await worker.close(connection.status !== "ready");
        await pool.close();
        connection.disconnect();
        return chunks;
      },
    };
  });
