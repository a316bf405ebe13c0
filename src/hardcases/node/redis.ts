/** The way to the queue. Its packages are optional, so they are loaded only here, when a queue is asked for. */
import type { Redis } from "ioredis";
import { CotensorError } from "../../common/error.js";

export const QUEUE = "cotensor-hardcases";
const PATIENCE_MS = 4000;

export interface Server {
  readonly bullmq: typeof import("bullmq");
  /** The host and port, to show in messages. The address itself may hold a password. */
  readonly shown: string;
  /** An open connection. A worker makes its further one by duplicating it. */
  readonly connection: Redis;
}

const load = async (): Promise<[typeof import("bullmq"), { Redis: typeof Redis }]> => {
  try {
    return await Promise.all([import("bullmq"), import("ioredis")]);
  } catch (error) {
    if (!String((error as NodeJS.ErrnoException).code).endsWith("MODULE_NOT_FOUND")) throw error;
    throw new CotensorError("usage", "a queue needs two more packages. Install them with: npm install bullmq ioredis");
  }
};

const hostOf = (address: string): string => {
  const url = typeof address === "string" && URL.canParse(address) ? new URL(address) : undefined;
  if (url !== undefined && /^rediss?:$/.test(url.protocol) && url.hostname !== "") return url.host;
  throw new CotensorError(
    "usage",
    "the queue's address must look like redis://HOST:PORT or rediss://USER:PASSWORD@HOST:PORT.",
  );
};

/** Connects, or fails within seconds. If `persistent`, a connection that is later lost is made again. */
export const connect = async (address: string, persistent: boolean): Promise<Server> => {
  const shown = hostOf(address);
  const [bullmq, { Redis }] = await load();
  let [reached, cause] = [false, "no answer"];
  const connection = new Redis(address, {
    lazyConnect: true,
    connectTimeout: PATIENCE_MS,
    disconnectTimeout: 100,
    maxRetriesPerRequest: null,
    retryStrategy: () => (reached && persistent ? 1000 : null),
  });
  connection.on("error", (error: NodeJS.ErrnoException) => void (cause = error.message || (error.code ?? cause)));
  let timer;
  try {
    await Promise.race([
      connection.connect().then(() => connection.ping()),
      new Promise((_, reject) => void (timer = setTimeout(reject, PATIENCE_MS))),
    ]);
  } catch {
    connection.disconnect();
    throw new CotensorError("usage", `cannot reach Redis at ${shown} (${cause}). Start it, or correct --queue.`);
  } finally {
    clearTimeout(timer);
  }
  reached = true;
  return { bullmq, shown, connection };
};
