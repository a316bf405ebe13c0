import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { hardcases, orThrow } from "cotensor";
import fc from "fast-check";
import { afterAll, describe, expect, it } from "vitest";
import { findingsIn, perform } from "../../src/hardcases/node/job.js";
import { hardcasesInParallel } from "../../src/node.js";
import { cotensor, json } from "../support/cli.js";
import { failure } from "../support/errors.js";
import { freePort, killAll, start, startCommand } from "../support/processes.js";

const folder = mkdtempSync(join(tmpdir(), "cotensor-hardcases-"));
afterAll(() => (killAll(), rmSync(folder, { recursive: true })));

const SEARCH = { format: "binary32", from: 88.5, to: 89, run: 11, chunk: 12, threads: 1 } as const;
const expected = orThrow(hardcases("exp", SEARCH));
const refusal = async (change: object, f: any = "exp") => {
  const result = await hardcasesInParallel(f, { ...SEARCH, ...change });
  return failure(() => result);
};

describe("threads", () => {
  it("find what one thread finds", async () => {
    expect(expected.cases.length * expected.overflow.length).toBeGreaterThan(10);
    expect(orThrow(await hardcasesInParallel("exp", { ...SEARCH, threads: 2 }))).toEqual(expected);
  });

  it("pass on an error that a chunk meets", async () =>
    expect(await refusal({ threads: 2 }, "1/(x - 88.75)")).toMatchObject({
      code: "domain",
      message: expect.stringContaining("88.75"),
    }));

  it("report progress, and stop when asked", async () => {
    const controller = new AbortController();
    const onProgress = ({ fraction = 0 }) => fraction > 0 && controller.abort();
    const binade = { format: "binary64", from: 1, to: 2, run: 50, chunk: 28, threads: 2 };
    expect((await refusal({ ...binade, signal: controller.signal, onProgress })).message).toMatch(/aborted/);
  });

  it("refuse a callback", async () => expect((await refusal({}, (K: any, x: any) => K.exp(x))).code).toBe("usage"));
});

describe("a job", () => {
  const format = { precision: 11, maxExponent: 15 };
  const job = { version: 1, formula: "exp(x)", format, run: 3, bits: 200, maxCases: 99, start: "15360", end: "15460" };
  const outcomeOf = (job: unknown) => perform({ job });
  const span = { start: 15360n, end: 15460n };

  it("with any field replaced gives findings or a typed error", () =>
    fc.assert(
      fc.property(fc.constantFrom(...Object.keys(job)), fc.jsonValue(), (key, value) => {
        expect(outcomeOf(value)).toHaveProperty("error.code", "usage");
        expect(Object.keys(outcomeOf({ ...job, [key]: value })).at(-1)).toMatch(/^(found|error)$/);
      }),
    ));

  it("is never run as code, and cannot raise a limit", () => {
    expect(outcomeOf({ ...job, formula: "process.exit(1)" })).toHaveProperty("error.code", "syntax");
    expect(outcomeOf({ ...job, bits: 1e7, limits: { precision: 1e9 } })).toHaveProperty("error.code", "limit");
    expect(outcomeOf({ ...job, end: "99999" })).toHaveProperty("error.code", "usage");
  });

  it("that a worker refuses names that worker", () =>
    expect(perform({ job, limits: { precision: 100 }, worker: "the worker on node7" })).toEqual({
      error: { code: "limit", message: expect.stringMatching(/^the worker on node7 refused .* limit "precision"/) },
    }));

  it("is answered only by a reply about its own inputs", () => {
    expect(findingsIn(outcomeOf(job), span).cases.length).toBeGreaterThan(0);
    for (const reply of [outcomeOf({ ...job, end: "15459" }), null, { start: job.start, end: job.end, found: {} }])
      expect(failure(() => findingsIn(reply, span)).code).toBe("uncertified");
  });
});

describe("the commands", () => {
  const ARGS = "hardcases exp2 --format binary16 --from -2 --to -0x1p-1 --run 11".split(" ");

  it("print the search's result", async () => {
    const found = orThrow(hardcases("exp2", { format: "binary16", from: -2, to: -0.5, run: 11 }));
    expect(await json(...ARGS)).toEqual({ ...found.toJSON(), exact: ["-0x1p+1", "-0x1p+0"], inputs: "2048" });
    expect((await cotensor(...ARGS, "--shard", "2/2")).out).toContain("shard 2/2 of 2048 inputs");
  });

  it.each([
    [["hardcases", "exp", "--from", "1", "--to", "2"], /--run is needed/],
    [[...ARGS, "--shard", "half"], /--shard/],
    [[...ARGS, "--threads", "0"], /threads/],
    [[...ARGS, "--queue", "nonsense"], /must look like redis:/],
    [["worker"], /--queue is needed/],
  ])("refuse %j", async (args, message) =>
    expect((await json(...args)).error).toEqual({ code: "usage", message: expect.stringMatching(message) }),
  );

  it("name a server that is not there, but not its password", async () => {
    const host = `127.0.0.1:${await freePort()}`;
    for (const args of [ARGS, ["worker"]]) {
      const { status, err } = await startCommand(...args, "--queue", `redis://me:hunter2@${host}`).ended;
      expect([status, err.includes("hunter2"), err]).toEqual([
        2,
        false,
        expect.stringContaining(`cannot reach Redis at ${host}`),
      ]);
    }
  });

  it.each([
    ["redis://me:hunter2%@HOST", /write % as %25/],
    ["redis://me:hunter2%ff@HOST", /write % as %25/],
    ["redis://hunter%2:x@HOST", /write % as %25/],
    ["redis://127.0.0.1:1/hunter2@HOST", /\/ as %2F/],
    ["redis://127.0.0.1:1?hunter2@HOST", /\? as %3F/],
    ["redis://127.0.0.1:1#hunter2@HOST", /# as %23/],
    ["redis://me:hunter2@HOST/one", /database/],
    ["redis://me:hunter2@HOST/1x", /database/],
    ["redis://me:hunter2@HOST/-1", /database/],
    ["redis://me:hunter2@HOST/1/2", /database/],
    ["redis://me:hunter2@HOST?db=1.5", /database/],
  ])("refuse the address %s without quoting it", async (address, message) => {
    const { status, out, err } = await cotensor(
      ...ARGS,
      "--json",
      "--queue",
      address.replace("HOST", `127.0.0.1:${await freePort()}`),
    );
    expect([status, err]).toEqual([2, expect.stringMatching(message)]);
    expect(out + err).not.toContain("hunter");
  });

  it("do not quote a password with a mistyped flag", async () => {
    const { err } = await cotensor("worker", "--qeue=redis://me:hunter2@127.0.0.1");
    expect([err.includes("--qeue"), err.includes("hunter2")]).toEqual([true, false]);
  });

  it.each(["rediss", "REDISS", " Rediss"])("speak only TLS to a %j address", async (scheme) => {
    const received: Buffer[] = [];
    const server = createServer((socket) => socket.once("data", (data) => (received.push(data), socket.destroy())));
    await once(server.listen(0, "127.0.0.1"), "listening");
    const queue = `${scheme}://me:hunter2@127.0.0.1:${(server.address() as AddressInfo).port}`;
    expect((await refusal({ threads: undefined, queue })).message).toMatch(/cannot reach Redis/);
    server.close();
    // 22 is the type of a handshake record.
    expect(received.map((data) => [data[0], data.includes("hunter2")])).toEqual([[22, false]]);
  });

  it("need the optional packages only for a queue, and then name them", async () => {
    const copy = join(folder, "installed");
    for (const name of ["dist", "package.json"]) cpSync(name, join(copy, name), { recursive: true });
    mkdirSync(join(copy, "node_modules"));
    for (const name of Object.keys(JSON.parse(readFileSync("package.json", "utf8")).dependencies))
      symlinkSync(resolve("node_modules", name), join(copy, "node_modules", name), "junction");
    const run = (...more: string[]) =>
      start(process.execPath, [join(copy, "dist/cli/main.js"), ...ARGS, ...more]).ended;
    expect((await run("--threads", "2")).status).toBe(0);
    const { status, err } = await run("--queue", `redis://127.0.0.1:${await freePort()}`);
    expect([status, err]).toEqual([2, expect.stringContaining("npm install bullmq ioredis")]);
  });

  it("give up on a server that never answers", async () => {
    const server = createServer((socket) => socket.on("error", () => {}).resume()).listen(0, "127.0.0.1");
    await once(server, "listening");
    const { status, err } = await startCommand(
      ...ARGS,
      "--queue",
      `redis://127.0.0.1:${(server.address() as AddressInfo).port}`,
    ).ended;
    server.close();
    expect([status, err]).toEqual([2, expect.stringContaining("no answer")]);
  });
});
