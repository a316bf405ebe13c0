import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { hardcases, orThrow } from "cotensor";
import fc from "fast-check";
import { afterAll, describe, expect, it, vi } from "vitest";
import { hardcasesInParallel } from "../../src/node.js";
import { failure } from "../support/errors.js";
import { killAll, startCommand } from "../support/processes.js";

const folder = mkdtempSync(join(tmpdir(), "cotensor-checkpoint-"));
afterAll(() => (killAll(), rmSync(folder, { recursive: true })));

const SEARCH = { format: "binary32", from: 88.5, to: 89, run: 11, chunk: 12, threads: 1 } as const;
const expected = orThrow(hardcases("exp", SEARCH));
const linesOf = (path: string) => readFileSync(path, "utf8").split("\n").slice(0, -1);
const refusal = async (change: object, f: any = "exp") => {
  const result = await hardcasesInParallel(f, { ...SEARCH, ...change });
  return failure(() => result);
};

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

  it("that is foreign, newer or out of reach is refused and kept", async () => {
    const { checkpoint, text } = await finished("damaged");
    for (const [content, message] of [
      [text.replace('"version":2', '"version":3'), /version 3, which needs a newer cotensor/],
      [text.replace('"run":', '"run": '), /first line is damaged/],
      ["my notes", /not a checkpoint/],
    ] as const) {
      writeFileSync(checkpoint, content);
      expect((await refusal({ checkpoint })).message).toMatch(message);
      expect(readFileSync(checkpoint, "utf8")).toBe(content);
    }
    expect((await refusal({ checkpoint: join(folder, "no/such/folder") })).message).toMatch(/cannot keep a checkpoint/);
  });

  /** Resumes from this content. Gives the result, the notices, and the lines of the file afterwards. */
  const resumed = async (content: string | Buffer, f = "exp", search: object = SEARCH) => {
    const checkpoint = join(folder, "resumed");
    writeFileSync(checkpoint, content);
    const notices: string[] = [];
    const result = await hardcasesInParallel(f, {
      ...(search as typeof SEARCH),
      checkpoint,
      notify: (n) => notices.push(n),
    });
    return { result, notices, lines: linesOf(checkpoint), bytes: readFileSync(checkpoint) };
  };

  it("with any byte changed, lost or moved is mended, or refused and kept", async () => {
    const { checkpoint, text } = await finished("sound");
    const [sound, whole] = [linesOf(checkpoint).sort(), [...Buffer.from(text)]];
    const place = fc.oneof(fc.noBias(fc.nat(whole.length - 2)), fc.nat(text.indexOf("\n") + 400));
    const damage = fc
      .tuple(place, fc.integer({ min: 1, max: 255 }))
      .chain(([at, n]) =>
        fc
          .constantFrom(
            whole.with(at, whole[at] ^ 1),
            whole.with(at, whole[at] ^ n),
            whole.toSpliced(at, 1),
            whole.toSpliced(at, n),
            whole.toSpliced(at, 2, whole[at + 1], whole[at]),
          )
          .map((bytes) => ({ at, content: Buffer.from(bytes) })),
      );
    await fc.assert(
      fc.asyncProperty(damage, async ({ at, content }) => {
        const { result, lines, bytes } = await resumed(content);
        if (result._tag === "Left") expect([at <= text.indexOf("\n"), bytes.equals(content)]).toEqual([true, true]);
        else expect([result.right, lines.sort()]).toEqual([expected, sound]);
      }),
      { numRuns: 60, endOnFailure: true },
    );
  });

  it("that has lost a whole case does that chunk again, and says so", async () => {
    const { text } = await finished("sound");
    const lost = text.replace(/\{"x":[^}]*\},/, "");
    for (const content of [lost, lost.replace('"version":2', '"version":1')]) {
      const { result, notices } = await resumed(content);
      expect([orThrow(result), notices]).toEqual([expected, [expect.stringContaining("a damaged line")]]);
    }
  });

  it("takes no line from another search of the same inputs", async () => {
    const { text } = await finished("sound");
    const { lines } = await resumed("", "exp", { ...SEARCH, run: 13 });
    const { result } = await resumed([text.split("\n")[0], ...lines.slice(1), ""].join("\n"));
    expect(orThrow(result)).toEqual(expected);
  });

  const asVersion1 = (text: string) => text.replace('"version":2', '"version":1').replace(/,"sum":"\w+"/g, "");

  it("of version 1 is brought up to date, and none of its chunks is done again", async () => {
    const [header, ...chunks] = linesOf((await finished("sound")).checkpoint);
    const reversed = [header, ...chunks.toReversed()];
    const { result, notices, lines } = await resumed(asVersion1(`${reversed.join("\n")}\n{"chu`));
    expect([orThrow(result), lines, notices]).toEqual([
      expected,
      reversed,
      [expect.stringContaining("had no checksums")],
    ]);
  });

  it.each([
    ["exp", { format: "binary16", from: 8, to: 16, run: 7 }, /"overflow":\[\[/],
    ["exp", { format: "binary16", from: -20, to: -16, run: 6 }, /"underflow":\[\[/],
    ["sqrt", { format: "bfloat16", from: 1, to: 4, run: 6 }, /"exact":\[1,/],
  ])("of version 1 with any one digit changed gives the right list for %s on %j", async (f, options, holds) => {
    const search = { ...options, threads: 1 };
    const clean = await resumed("", f, search);
    const old = asVersion1(String(clean.bytes));
    expect(old).toMatch(holds);
    for (const { 0: digit, index } of old.matchAll(/\d/g)) {
      if (index < old.indexOf("\n") || (index % 5 !== 0 && index < old.length - 80)) continue;
      const { result } = await resumed(old.slice(0, index) + ((+digit + 1) % 10) + old.slice(index + 1), f, search);
      expect(result).toEqual(clean.result);
    }
  });
});
