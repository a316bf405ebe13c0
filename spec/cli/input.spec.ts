import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { listCommands } from "../../src/cli/commands.js";
import { progressBar } from "../../src/cli/progress.js";
import { cotensor, json } from "../support/cli.js";

const folder = mkdtempSync(join(tmpdir(), "cotensor-input-"));
afterAll(() => rmSync(folder, { recursive: true }));

const TEXT = "y’ = –y² · 2\r\ny(0) = 1\r\n";
const utf16 = (text: string) => Buffer.from(text, "utf16le");

describe("--file", () => {
  it.each([
    ["UTF-8", Buffer.from(TEXT)],
    ["UTF-8 with a mark", Buffer.from(`\ufeff${TEXT}`)],
    ["UTF-16", utf16(`\ufeff${TEXT}`)],
    ["big-endian UTF-16", utf16(`\ufeff${TEXT}`).swap16()],
    ["UTF-16 without a mark", utf16(TEXT)],
    ["Windows-1252", Buffer.from("y\x92 = \x96y\xb2 \xb7 2\r\ny(0) = 1\r\n", "latin1")],
  ])("reads %s", async (name, bytes) => {
    writeFileSync(join(folder, name), bytes);
    const { out } = await cotensor("solve", "--file", join(folder, name), "--order", "2");
    expect(out).toBe("y(t) = 1 - 2*t + 4*t^2 + O(t^3)\n");
  });

  it("stops reading at the limit", async () => {
    writeFileSync(join(folder, "long"), "x+".repeat(100_000));
    expect((await json("expand", "--file", join(folder, "long"), "--limit", "text=100")).error.code).toBe("limit");
  });
});

describe("--limit", () => {
  it("changes a limit, and refuses one that does not exist", async () => {
    expect((await json("expand", "x", "--order", "9", "--limit", "order=8")).error.code).toBe("limit");
    expect((await json("expand", "x", "--order", "300000", "--limit", "order=1e6")).order).toBe(300_000);
    expect((await json("expand", "x", "--limit", "depth=8")).error.message).toMatch(/no limit depth/);
  });
});

describe("--help", () => {
  it.each([...listCommands().keys()])("of %s has an example", async (name) => {
    const { status, out } = await cotensor(name, "--help");
    expect([status, out]).toEqual([0, expect.stringContaining(`Example:\n  cotensor ${name} `)]);
  });
});

describe("the progress bar", () => {
  it("stays away from quick work, estimates from the pace so far, and clears itself", () => {
    let [time, written] = [0, ""];
    const bar = progressBar(
      (text) => (written = text),
      () => time,
    );
    bar.show({ task: "search", fraction: 0.5 });
    expect(written).toBe("");
    time = 10_000;
    bar.show({ task: "search", fraction: 0.75 });
    expect(written).toMatch(/search \[#{18}\.{6}\] 75%, about 10 s left$/);
    bar.clear();
    expect(written).toBe("\r\u001b[K");
  });
});
