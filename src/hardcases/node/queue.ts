/** Jobs on whichever machines run `cotensor worker` against one Redis server. */
import { createHash } from "node:crypto";
import { CotensorError } from "../../common/error.js";
import type { Executor } from "./job.js";
import { QUEUE, connect } from "./redis.js";

/** Jobs kept in the queue, and so the most threads that one search can feed. */
const WIDTH = 4096;
/** A job that is silent for this long is looked up, and added again if the server has lost it. */
const RECHECK_MS = 30_000;
/** A reply that no search comes for is kept this long. */
const KEEP_SECONDS = 86_400;

const ignore = (): void => undefined;

export const openQueue = async (address: string): Promise<Executor> => {
  const { bullmq, shown, connection } = await connect(address, false);
  const queue = new bullmq.Queue(QUEUE, { connection }).on("error", ignore);
  const events = new bullmq.QueueEvents(QUEUE, { connection }).on("error", ignore);
  for (const emitter of [queue, events]) emitter.setMaxListeners(0);
  const underWay = new Set<string>();
  let closed = false;

  const failure = (cause: string): CotensorError =>
    new CotensorError(
      "uncertified",
      `the queue at ${shown} failed (${cause}), so the search is unfinished. With --checkpoint, running it again resumes it.`,
    );
  const lost = new Promise<never>(
    (_, reject): void => void connection.once("end", () => reject(failure("connection lost"))),
  );
  lost.catch(ignore);

  /** A job's id is the hash of its data. So adding it again is harmless, and a search that restarts finds its replies. */
  const reply = async (data: unknown): Promise<unknown> => {
    const jobId = `chunk-${createHash("sha256").update(JSON.stringify(data)).digest("hex")}`;
    const keep = { age: KEEP_SECONDS };
    underWay.add(jobId);
    await events.waitUntilReady();
    while (!closed) {
      const job = await queue.add("chunk", data, { jobId, attempts: 3, removeOnComplete: keep, removeOnFail: keep });
      await job.waitUntilFinished(events, RECHECK_MS).catch(ignore);
      const state = await job.getState();
      const ended = state === "completed" || state === "failed" ? await queue.getJob(jobId) : undefined;
      if (ended === undefined) continue;
      await queue.remove(jobId);
      underWay.delete(jobId);
      if (state === "failed") throw new Error(`workers gave up on a chunk: ${ended.failedReason}`);
      return ended.returnvalue;
    }
    return undefined;
  };

  return {
    width: WIDTH,
    run: (job): Promise<unknown> =>
      reply(job).catch((error: Error): never => {
        throw failure(error.message);
      }),
    lost,
    close: async (): Promise<void> => {
      closed = true;
      const withdrawn = Promise.allSettled([...underWay].map((id): Promise<number> => queue.remove(id)));
      await Promise.race([withdrawn, lost]).catch(ignore);
      await Promise.allSettled([queue.close(), events.close()]);
      connection.disconnect();
    },
  };
};
