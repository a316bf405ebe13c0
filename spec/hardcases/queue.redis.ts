import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Queue, QueueEvents } from "bullmq";
import { hardcases, orThrow } from "cotensor";
import { Redis } from "ioredis";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { QUEUE } from "../../src/hardcases/node/redis.js";
import { freePort, killAll, start, startCommand } from "./processes.js";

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

const startWorker = () => startCommand("worker", "--queue", address, "--threads", "1", "--lease", "2", "--json");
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
    expect(await queue.getWaitingCount()).toBe(0);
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
