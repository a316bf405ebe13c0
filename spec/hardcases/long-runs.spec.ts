import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { hardcases, orThrow } from "cotensor";
import fc from "fast-check";
import { afterAll, describe, expect, it, vi } from "vitest";
import { findingsIn, perform } from "../../src/hardcases/node/job.js";
import { hardcasesInParallel } from "../../src/node.js";
import { cotensor, json } from "../support/cli.js";
import { failure } from "../support/errors.js";
import { freePort, killAll, start, startCommand } from "./processes.js";

const folder = mkdtempSync(join(tmpdir(), "cotensor-hardcases-"));
afterAll(() => (killAll(), rmSync(folder, { recursive: true })));

const SEARCH = { format: "binary32", from: 88.5, to: 89, run: 11, chunk: 12, threads: 1 } as const;
const expected = orThrow(hardcases("exp", SEARCH));
const linesOf = (path: string) => readFileSync(path, "utf8").split("\n").slice(0, -1);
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

describe("a checkpoint", () => {
  const finished = async (name: string) => {
    const checkpoint = join(folder, name);
    orThrow(await hardcasesInParallel("exp", { ...SEARCH, checkpoint }));
    return { checkpoint, text: readFileSync(checkpoint, "utf8") };
  };

  it("cut at any byte resumes to the same result and the same file", async () => {
    const { checkpoint, text } = await finished("cut");
    const ends = [text.indexOf("\n"), text.length - 1].flatMap((at) => [at, at + 1]);
    for (const at of [0, 9, ...ends, ...fc.sample(fc.noBias(fc.nat(text.length)), 10)]) {
      writeFileSync(checkpoint, text.slice(0, at));
      expect(orThrow(await hardcasesInParallel("exp", { ...SEARCH, checkpoint }))).toEqual(expected);
      expect(readFileSync(checkpoint, "utf8")).toBe(text);
    }
  });

  it("counts a repeated chunk once, does a missing one again, and redoes no other", async () => {
    const { checkpoint } = await finished("shuffled");
    const [header, first, ...rest] = linesOf(checkpoint);
    const lines = [header, ...rest.toReversed(), ...rest];
    writeFileSync(checkpoint, `${lines.join("\n")}\n`);
    expect(orThrow(await hardcasesInParallel("exp", { ...SEARCH, checkpoint }))).toEqual(expected);
    expect(linesOf(checkpoint)).toEqual([...lines, first]);
  });

  it("outlives a kill", async () => {
    const path = join(folder, "killed");
    const search = { from: "0x1.005ap-1", to: "0x1.005cp-1", run: 33 };
    const args = ["hardcases", "exp", "--from", search.from, "--to", search.to, "--run", "33", "--chunk", "29"];
    const first = startCommand(...args, "--checkpoint", path);
    await vi.waitUntil(() => existsSync(path) && linesOf(path).length > 10, { timeout: 60_000, interval: 2 });
    first.child.kill("SIGKILL");
    expect(await first.ended).toMatchObject({ status: null, out: "" });
    const { out } = await startCommand(...args, "--checkpoint", path, "--json").ended;
    expect(JSON.parse(out)).toEqual(orThrow(hardcases("exp", search)).toJSON());
    const chunks = linesOf(path)
      .slice(1)
      .map((line) => JSON.parse(line).chunk);
    expect(chunks.sort((a, b) => a - b)).toEqual([...Array(256).keys()]);
  });

  it.each([
    ["formula", {}, "exp2"],
    ["run", { run: 12 }],
    ["to", { to: 90 }],
    ["format", { format: "binary16" }],
    ["shard", { shard: [1, 2] }],
    ["chunk", { chunk: 13 }],
  ])("of another %s is refused and kept", async (key, change, f = "exp") => {
    const { checkpoint, text } = await finished("other");
    expect((await refusal({ ...change, checkpoint }, f)).message).toContain(
      `another search, which differs in "${key}"`,
    );
    expect(readFileSync(checkpoint, "utf8")).toBe(text);
  });

  it("that is damaged, foreign or out of reach is refused and kept", async () => {
    const { checkpoint, text } = await finished("damaged");
    for (const [content, message] of [
      [text.replace('"chunk":1,', '"chunk":2,'), /line 3 .* damaged/],
      [text.replace('"found"', '"fo'), /line 2 .* damaged/],
      ["my notes", /not a checkpoint/],
    ] as const) {
      writeFileSync(checkpoint, content);
      expect((await refusal({ checkpoint })).message).toMatch(message);
      expect(readFileSync(checkpoint, "utf8")).toBe(content);
    }
    expect((await refusal({ checkpoint: join(folder, "no/such/folder") })).message).toMatch(/cannot keep a checkpoint/);
  });
});

describe("a job", () => {
  const format = { precision: 11, maxExponent: 15 };
  const job = { version: 1, formula: "exp(x)", format, run: 3, bits: 200, maxCases: 99, start: "15360", end: "15460" };
  const span = { start: 15360n, end: 15460n };

  it("with any field replaced gives findings or a typed error", () =>
    fc.assert(
      fc.property(fc.constantFrom(...Object.keys(job)), fc.jsonValue(), (key, value) => {
        expect(perform(value)).toHaveProperty("error.code", "usage");
        expect(Object.keys(perform({ ...job, [key]: value })).at(-1)).toMatch(/^(found|error)$/);
      }),
    ));

  it("is never run as code, and cannot raise a limit", () => {
    expect(perform({ ...job, formula: "process.exit(1)" })).toHaveProperty("error.code", "syntax");
    expect(perform({ ...job, bits: 1e7, limits: { precision: 1e9 } })).toHaveProperty("error.code", "limit");
    expect(perform({ ...job, end: "99999" })).toHaveProperty("error.code", "usage");
  });

  it("is answered only by a reply about its own inputs", () => {
    expect(findingsIn(perform(job), span).cases.length).toBeGreaterThan(0);
    for (const reply of [perform({ ...job, end: "15459" }), null, { start: job.start, end: job.end, found: {} }])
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
