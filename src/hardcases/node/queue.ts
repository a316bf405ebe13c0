/**
 * Jobs on whichever machines run `cotensor worker` against one Redis server. The search asks the server which jobs have
 * ended, since an event could be missed, and reads each reply from the job itself.
 */
import { createHash } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { CotensorError } from "../../common/error.js";
import type { Executor } from "./job.js";
import { NOTICE_SECONDS, QUEUE, connect, ignore, unlessSilent, watchSilence } from "./redis.js";

/** Jobs kept in the queue, and so the most threads that one search can feed. */
const WIDTH = 4096;
const POLL_MS = 100;
/** After this many polls every job is added again, in case the server has lost it. */
const POLLS_PER_RECHECK = 300;
/** A reply that no search comes for is kept for a day. */
const KEEP = { age: 86_400 };
/** Seconds without an answer after which the search takes the server for lost. */
const LOST_SECONDS = 15;
/** Jobs withdrawn at a time. A ping waits behind them, so more would make a slow server seem silent. */
const BATCH = 128;

export const openQueue = async (address: string, notify: (message: string) => void = ignore): Promise<Executor> => {
  const { bullmq, shown, connection } = await connect(address, false);
  const queue = new bullmq.Queue(QUEUE, { connection }).on("error", ignore);
  /** The jobs under way, each with a call that makes its owner look at it. */
  const underWay = new Map<string, () => void>();
  const adding = new Set<Promise<unknown>>();
  let closed = false;
  let unwatch = ignore;

  const fail = ({ message }: Error): never => {
    throw new CotensorError(
      "uncertified",
      `the queue at ${shown} failed (${message.replace(/\.$/, "")}), so the search is unfinished. With \`checkpoint\`, running it again resumes it.`,
    );
  };

  const poll = async (): Promise<void> => {
    for (let polls = 1; !closed; polls++) {
      const ids = polls % POLLS_PER_RECHECK ? await queue.getRanges(["completed", "failed"], 0, -1) : underWay.keys();
      for (const id of ids) underWay.get(id)?.();
      await sleep(POLL_MS);
    }
  };

  const lost = (): Promise<never> =>
    new Promise((_, reject) => {
      unwatch = watchSilence(connection, (seconds) => {
        if (seconds === NOTICE_SECONDS)
          notify(`Redis at ${shown} has not answered for ${seconds} s. The search gives up after ${LOST_SECONDS} s.`);
        if (seconds >= LOST_SECONDS) reject(new Error(`no answer for ${seconds} s`));
      });
    });

  /** A job's id is the hash of its data. So adding it again is harmless, and a search that restarts finds its replies. */
  const reply = async (data: unknown): Promise<unknown> => {
    const jobId = `chunk-${createHash("sha256").update(JSON.stringify(data)).digest("hex")}`;
    underWay.set(jobId, ignore);
    while (!closed) {
      const added = queue.add("chunk", data, { jobId, attempts: 3, removeOnComplete: KEEP, removeOnFail: KEEP });
      adding.add(added);
      await added.finally(() => adding.delete(added));
      await new Promise<void>((wake) => void underWay.set(jobId, wake));
      const job = await queue.getJob(jobId);
      if (!job?.finishedOn) continue;
      await queue.remove(jobId);
      underWay.delete(jobId);
      if (job.returnvalue === null) throw new Error(`the workers gave up on a chunk: ${job.failedReason}`);
      return job.returnvalue;
    }
    return undefined;
  };

  /** A job in a worker's hands is locked. Its lock goes too, or it would come back as a reply, or to be done again. */
  const remove = async (id: string): Promise<void> => {
    while ((await queue.remove(id)) === 0) if ((await connection.del(`${queue.toKey(id)}:lock`)) === 0) return;
  };

  const withdraw = async (): Promise<void> => {
    // A removal must not overtake the addition of its job.
    await Promise.allSettled(adding);
    const ids = [...underWay.keys()];
    for (let k = 0; k < ids.length; k += BATCH) await Promise.all(ids.slice(k, k + BATCH).map(remove));
  };

  return {
    width: WIDTH,
    run: (job) => reply(job).catch(fail),
    watch: () => Promise.race([poll(), lost()]).catch(fail),
    close: async () => {
      closed = true;
      unwatch();
      const isClean = await unlessSilent(connection, withdraw);
      if (!isClean && connection.status === "ready")
        notify(`the jobs of this search may still be in Redis at ${shown}. The same search takes them up again.`);
      connection.disconnect();
      await queue.close().catch(ignore);
    },
  };
};
