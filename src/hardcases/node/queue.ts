/**
 * Jobs on whichever machines run `cotensor worker` against one Redis server. The search asks the server which jobs have
 * ended, since an event could be missed, and reads each reply from the job itself.
 */
import { createHash } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { CotensorError } from "../../common/error.js";
import type { Executor } from "./job.js";
import { QUEUE, connect } from "./redis.js";

/** Jobs kept in the queue, and so the most threads that one search can feed. */
const WIDTH = 4096;
const POLL_MS = 100;
/** After this many polls every job is added again, in case the server has lost it. */
const POLLS_PER_RECHECK = 300;
/** A reply that no search comes for is kept for a day. */
const KEEP = { age: 86_400 };
/** The most time spent on withdrawing jobs from a server that may be gone. */
const WITHDRAW_MS = 3000;

const ignore = (): void => undefined;

export const openQueue = async (address: string): Promise<Executor> => {
  const { bullmq, shown, connection } = await connect(address, false);
  const queue = new bullmq.Queue(QUEUE, { connection }).on("error", ignore);
  /** The jobs under way, each with a call that makes its owner look at it. */
  const underWay = new Map<string, () => void>();
  let closed = false;

  const fail = ({ message }: Error): never => {
    throw new CotensorError(
      "uncertified",
      `the queue at ${shown} failed (${message.replace(/\.$/, "")}), so the search is unfinished. With --checkpoint, running it again resumes it.`,
    );
  };

  const poll = async (): Promise<void> => {
    for (let polls = 1; !closed; polls++) {
      const ids = polls % POLLS_PER_RECHECK ? await queue.getRanges(["completed", "failed"], 0, -1) : underWay.keys();
      for (const id of ids) underWay.get(id)?.();
      await sleep(POLL_MS);
    }
  };

  /** A job's id is the hash of its data. So adding it again is negligibleError, and a search that restarts finds its replies. */
  const reply = async (data: unknown): Promise<unknown> => {
    const jobId = `chunk-${createHash("sha256").update(JSON.stringify(data)).digest("hex")}`;
    underWay.set(jobId, ignore);
    while (!closed) {
      await queue.add("chunk", data, { jobId, attempts: 3, removeOnComplete: KEEP, removeOnFail: KEEP });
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

  return {
    width: WIDTH,
    run: (job) => reply(job).catch(fail),
    watch: () => poll().catch(fail),
    close: async () => {
      closed = true;
      const withdrawn = Promise.allSettled([...underWay.keys()].map((id) => queue.remove(id)));
      await Promise.race([withdrawn, sleep(WITHDRAW_MS, undefined, { ref: false })]);
      await queue.close().catch(ignore);
      connection.disconnect();
    },
  };
};
