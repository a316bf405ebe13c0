import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { hostname, tmpdir } from "node:os";
import { join } from "node:path";
import { Queue, QueueEvents } from "bullmq";
import { hardcases, orThrow } from "cotensor";
import { Redis } from "ioredis";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { QUEUE } from "../../src/hardcases/node/redis.js";
import { freePort, killAll, start, startCommand } from "../support/processes.js";

const until = (condition: () => unknown) => vi.waitUntil(condition, { timeout: 60_000, interval: 10 });

let [folder, port, address] = ["", 0, ""];
let server: ReturnType<typeof start>;
let connection: Redis;
let queue: Queue;

const startServer = async () => {
  server = start("redis-server", ["--bind", "127.0.0.1", "--port", `${port}`, "--save", "", "--dir", folder]);
  await Promise.race([server.ended, until(() => server.output().includes("Ready to accept"))]);
  // Only our own server is ever spoken to.
  expect(server.output()).toContain("Ready to accept");
};

beforeEach(async () => {
  [folder, port] = [mkdtempSync(join(tmpdir(), "cotensor-queue-")), await freePort()];
  address = `redis://127.0.0.1:${port}`;
  await startServer();
  connection = new Redis(address, { maxRetriesPerRequest: null }).on("error", () => {});
  queue = new Queue(QUEUE, { connection }).on("error", () => {});
});

afterEach(async () => {
  await queue?.close();
  connection?.disconnect();
  killAll();
  rmSync(folder, { recursive: true });
});

const startWorker = (...more: string[]) =>
  startCommand("worker", "--queue", address, "--threads", "1", "--lease", "2", "--json", ...more);
const startSearch = (f: string, options: object) =>
  startCommand(
    "hardcases",
    f,
    ...Object.entries(options).flatMap(([key, value]) => [`--${key}`, `${value}`]),
    "--queue",
    address,
    "--json",
  );
const SMALL = { format: "binary32", from: 1, to: 2, run: 18, chunk: 18 } as const;
/** A search with 4096 chunks, each of which takes very long. */
const ENDLESS = { from: 1, to: 2, run: 50, chunk: 40 } as const;
const jobKeys = () => connection.keys("*chunk-*");
const jobsLeft = async () => Object.values(await queue.getJobCounts()).reduce((a, b) => a + b);

describe("a search on a queue", () => {
  it("is complete when one of two workers is killed in mid-job", async () => {
    const options = { from: "0x1.0058p-1", to: "0x1.006p-1", run: 35, chunk: 37 };
    const checkpoint = join(folder, "checkpoint");
    const events = new QueueEvents(QUEUE, { connection });
    const stalled: string[] = [];
    await events.on("stalled", ({ jobId }) => stalled.push(jobId)).waitUntilReady();

    const search = startSearch("exp", { ...options, checkpoint });
    const doomed = startWorker();
    // Freezing it first makes sure that it dies holding a job.
    const held = await until(async () => {
      if ((await queue.getActiveCount()) === 0) return undefined;
      doomed.child.kill("SIGSTOP");
      const [job] = await queue.getActive();
      if (job === undefined) doomed.child.kill("SIGCONT");
      return job?.id;
    });
    const survivor = startWorker();
    await until(async () => (await queue.getWorkersCount()) === 2);
    doomed.child.kill("SIGKILL");

    const { status, out } = await search.ended;
    const expected = orThrow(hardcases("exp", options));
    expect(expected.cases.length).toBeGreaterThan(10);
    expect([status, JSON.parse(out)]).toEqual([0, expected.toJSON()]);
    expect(stalled).toContain(held);
    const chunks = readFileSync(checkpoint, "utf8").trim().split("\n").slice(1);
    expect(chunks.map((line) => JSON.parse(line).chunk).sort()).toEqual([0, 1, 2, 3]);
    expect(await jobsLeft()).toBe(0);

    survivor.child.kill("SIGTERM");
    const stopped = await survivor.ended;
    expect([stopped.status, JSON.parse(stopped.out).chunks > 0]).toEqual([0, true]);
    await events.close();
  });

  it("takes up the replies that came while it was dead", async () => {
    const first = startSearch("exp", SMALL);
    await until(async () => (await queue.getWaitingCount()) === 32);
    first.child.kill("SIGKILL");
    const worker = startWorker();
    await until(async () => (await queue.getCompletedCount()) === 32);
    worker.child.kill("SIGKILL");
    expect(JSON.parse((await startSearch("exp", SMALL).ended).out)).toEqual(orThrow(hardcases("exp", SMALL)).toJSON());
  });

  it("fails with a worker's error, and withdraws its other jobs", async () => {
    startWorker();
    const { status, out, err } = await startSearch("1/(x - 1.125)", SMALL).ended;
    expect([status, JSON.parse(out).error.code, err.split("\n").length]).toEqual([1, "domain", 2]);
    expect([await jobsLeft(), await jobKeys()]).toEqual([0, []]);
  });

  it.each(["SIGINT", "SIGTERM"] as const)("withdraws every job on %s, even one in a worker's hands", async (signal) => {
    startWorker();
    const search = startSearch("exp", ENDLESS);
    await until(async () => (await queue.getActiveCount()) === 1);
    search.child.kill(signal);
    expect(await search.ended).toEqual({ status: null, out: "", err: "" });
    expect([search.child.signalCode, await jobsLeft(), await jobKeys()]).toEqual([signal, 0, []]);
  });

  it("withdraws every job when its time is up", async () => {
    const { out } = await startSearch("exp", { ...ENDLESS, seconds: 2 }).ended;
    expect([JSON.parse(out).error.code, await jobsLeft(), await jobKeys()]).toEqual(["limit", 0, []]);
  });

  it("names the worker whose limit fails it", async () => {
    const worker = startWorker("--limit", "precision=100");
    const { status, err } = await startSearch("exp", SMALL).ended;
    expect([status, err]).toEqual([
      2,
      expect.stringContaining(`${hostname()} (process ${worker.child.pid}, with the limits precision=100)`),
    ]);
  });

  it("says that the server is frozen, and gives up", async () => {
    const search = startSearch("exp", SMALL);
    await until(async () => (await queue.getWaitingCount()) === 32);
    server.child.kill("SIGSTOP");
    const { status, err } = await search.ended;
    server.child.kill("SIGCONT");
    expect([status, err]).toEqual([1, expect.stringMatching(/has not answered.*may still be in Redis.*unfinished/s)]);
  });

  it("reads an escaped password and a database, and refuses wrong ones", async () => {
    await connection.config("SET", "requirepass", "50%/hunter2");
    const at = (password: string, database: number) => `REDIS://:${password}@127.0.0.1:${port}/${database}`;
    for (const [wrong, message] of [
      [at("hunter2", 3), /did not accept the user name and password/],
      [at("50%25%2Fhunter2", 99), /database 99/],
    ] as const) {
      address = wrong;
      const { status, out, err } = await startSearch("exp", SMALL).ended;
      expect([status, err, (out + err).includes("hunter2")]).toEqual([2, expect.stringMatching(message), false]);
    }
    address = at("50%25%2Fhunter2", 3);
    startWorker();
    expect(JSON.parse((await startSearch("exp", SMALL).ended).out)).toEqual(orThrow(hardcases("exp", SMALL)).toJSON());
    expect(await connection.info("keyspace")).toContain("db3:");
  });

  it("fails when the server dies", async () => {
    const search = startSearch("exp", SMALL);
    await until(async () => (await queue.getWaitingCount()) === 32);
    server.child.kill("SIGKILL");
    const { status, out, err } = await search.ended;
    expect([status, JSON.parse(out).error.message, err.split("\n").length]).toEqual([
      1,
      expect.stringContaining("unfinished"),
      2,
    ]);
  });
});

describe("a worker", () => {
  it("stops when its time is up, and hands back the chunk in hand", async () => {
    startSearch("exp", { ...ENDLESS, chunk: 52 });
    await until(async () => (await queue.getWaitingCount()) === 1);
    expect(await startWorker("--seconds", "5").ended).toEqual({ status: 0, out: '{"chunks":0}\n', err: "" });
    const [job] = await queue.getWaiting();
    expect([job.attemptsStarted, job.attemptsMade, await queue.getActiveCount()]).toEqual([1, 0, 0]);
  });

  it.each([false, true])("says that the server is frozen, and can still be stopped (busy: %s)", async (isBusy) => {
    if (isBusy) startSearch("exp", ENDLESS);
    const worker = startWorker();
    await until(async () => (await (isBusy ? queue.getActiveCount() : queue.getWorkersCount())) === 1);
    server.child.kill("SIGSTOP");
    await until(() => worker.errors().includes("has not answered"));
    worker.child.kill("SIGTERM");
    const { status } = await worker.ended;
    server.child.kill("SIGCONT");
    expect(status).toBe(0);
  });

  it("answers a job that is not one with an error, and outlasts a restart of the server", async () => {
    const worker = startWorker();
    const { id } = await queue.add("chunk", { version: 1, formula: { toString: "1" } });
    await until(async () => (await queue.getCompletedCount()) === 1);
    expect((await queue.getJob(id!))?.returnvalue).toHaveProperty("error.code", "usage");
    server.child.kill("SIGKILL");
    await server.ended;
    await startServer();
    expect(JSON.parse((await startSearch("exp", SMALL).ended).out)).toEqual(orThrow(hardcases("exp", SMALL)).toJSON());
    server.child.kill("SIGKILL");
    await server.ended;
    worker.child.kill("SIGINT");
    expect(await worker.ended).toMatchObject({ status: 0, err: "" });
  });
});
