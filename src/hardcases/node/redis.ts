/** The way to the queue. Its packages are optional, so they are loaded only here, when a queue is asked for. */
import type { Redis } from "ioredis";
import { CotensorError } from "../../common/error.js";
import { errorCodeOf } from "../../common/files.js";
import { readAddress } from "./address.js";

export const QUEUE = "cotensor-hardcases";
const PATIENCE_MS = 4000;
/** Seconds without an answer after which the user is told. */
export const NOTICE_SECONDS = 5;
/** Seconds without an answer after which a search or a worker that is ending stops waiting for the server. */
export const PARTING_SECONDS = 3;

export const ignore = (): void => undefined;

export interface Server {
  readonly bullmq: typeof import("bullmq");
  /** The host and port, to show in messages. The address itself may hold a password. */
  readonly shown: string;
  /** An open connection. A worker makes its further one by duplicating it. */
  readonly connection: Redis;
  /** Cuts the connection and its duplicates, which fails whatever still waits for them. */
  readonly disconnect: () => void;
}

const load = async (): Promise<[typeof import("bullmq"), { Redis: typeof Redis }]> => {
  try {
    return await Promise.all([import("bullmq"), import("ioredis")]);
  } catch (error) {
    if (!errorCodeOf(error).endsWith("MODULE_NOT_FOUND")) throw error;
    throw new CotensorError("usage", "a queue needs two more packages. Install them with: npm install bullmq ioredis");
  }
};

/** An error of the client. If the server refused a command, it names that command. */
type ClientError = NodeJS.ErrnoException & { readonly command?: { readonly name: string } };

/** A server may quote a command that it refuses, so its reply to one that holds the password is not shown. */
const causeOf = ({ command, message, code }: ClientError): string | undefined =>
  command?.name === "auth" || command?.name === "hello"
    ? "it did not accept the user name and password"
    : message || code;

/** Connects, or fails within seconds. If `persistent`, a connection that is later lost is made again. */
export const connect = async (address: string, persistent: boolean): Promise<Server> => {
  const { href, host: shown, database } = readAddress(address);
  const [bullmq, { Redis }] = await load();
  let reached = false;
  let cause: string | undefined;
  const connection = new Redis(href, {
    lazyConnect: true,
    connectTimeout: PATIENCE_MS,
    disconnectTimeout: 100,
    maxRetriesPerRequest: null,
    retryStrategy: () => (reached && persistent ? 1000 : null),
  });
  connection.on("error", (error) => void (cause ??= causeOf(error)));
  // The client stays in database 0 if the server refuses its own choice of another, so that is asked again here.
  const greet = (): Promise<unknown> =>
    (database === 0 ? connection.ping() : connection.select(database)).catch((error) => {
      cause = database === 0 ? causeOf(error) : `database ${database}: ${causeOf(error)}`;
      throw error;
    });
  let timer;
  try {
    await Promise.race([
      connection.connect().then(greet),
      new Promise((_, reject) => void (timer = setTimeout(reject, PATIENCE_MS))),
    ]);
  } catch {
    connection.disconnect();
    throw new CotensorError(
      "usage",
      `cannot reach Redis at ${shown} (${cause ?? "no answer"}). Start it, or correct \`queue\`.`,
    );
  } finally {
    clearTimeout(timer);
  }
  reached = true;
  // BullMQ waits without end for a duplicate that the server never greets, so it cannot be left to close that.
  const [all, duplicate] = [[connection], connection.duplicate.bind(connection)];
  connection.duplicate = (options) => {
    const copy = duplicate(options);
    all.push(copy as Redis);
    return copy;
  };
  return { bullmq, shown, connection, disconnect: () => all.forEach((client) => client.disconnect()) };
};

/**
 * Pings the server, and tells `listener` once a second for how many seconds it has not answered. Seconds are counted
 * by the timer, so a pause of this process is not blamed on the server. The function returned ends the watch.
 */
export const watchSilence = (connection: Redis, listener: (seconds: number) => void): (() => void) => {
  let [seconds, isAsking] = [0, false];
  const ask = (): void => {
    isAsking = true;
    void connection
      .ping()
      .then(() => (seconds = 0), ignore)
      .finally(() => (isAsking = false));
    seconds++;
  };
  ask();
  const timer = setInterval(() => {
    listener(seconds);
    if (isAsking) seconds++;
    else ask();
  }, 1000);
  return () => clearInterval(timer);
};

/** Whether `work` succeeded before the server had been silent for `PARTING_SECONDS`. */
export const unlessSilent = (connection: Redis, work: () => Promise<unknown>): Promise<boolean> =>
  new Promise((resolve) => {
    const end = (succeeded: boolean): void => {
      unwatch();
      resolve(succeeded);
    };
    const unwatch = watchSilence(connection, (seconds) => seconds >= PARTING_SECONDS && end(false));
    work().then(
      () => end(true),
      () => end(false),
    );
  });
