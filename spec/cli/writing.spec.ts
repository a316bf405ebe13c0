/** What the built command does when its output cannot be written. A limit on the size of files stands for a full disk. */
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterEach, beforeEach, describe, expect, it } from "vitest";
import { saveFile } from "../../src/common/files.js";
import { start } from "../support/processes.js";

let folder = "";
beforeEach(() => void (folder = fs.mkdtempSync(join(tmpdir(), "cotensor-writing-"))));
afterEach(() => fs.rmSync(folder, { recursive: true }));

const at = (name: string) => join(folder, name);
const read = (name: string) => fs.readFileSync(at(name), "utf8");

/** Runs a line of bash in the folder. */
const shell = (line: string) =>
  start("bash", [
    "-c",
    `set -o pipefail; node=$1 main=$2; cotensor() { "$node" "$main" "$@"; }; cd "$0"; ${line}`,
    folder,
    process.execPath,
    resolve("dist/cli/main.js"),
  ]).ended;

const LONG = "cotensor expand '1/(1 - x)' --order 20000 --json";
const PLOT = "cotensor expand 'sin(x)' --plot";

describe.runIf(process.platform === "linux")("standard output", () => {
  it.each([
    `ulimit -f 8; ${LONG} > out`,
    "cotensor expand x > /dev/full",
    "cotensor --help > /dev/full",
    "cotensor --version > /dev/full",
    "cotensor range --json --help > /dev/full",
  ])("that fails in `%s` is a failure, with one message", async (line) =>
    expect(await shell(line)).toMatchObject({
      status: 2,
      err: expect.stringMatching(/^cotensor: cannot write to standard output.*\n$/),
    }),
  );

  it("that fails does not hide an earlier failure", async () =>
    expect(await shell("cotensor expand 1/x --json > /dev/full")).toMatchObject({
      status: 1,
      err: expect.stringMatching(/^cotensor: .*\ncotensor: cannot write/),
    }));

  it("may be closed early by its reader", async () =>
    expect(await shell(`${LONG} | head -c 9`)).toEqual({ status: 0, out: '{"format"', err: "" }));

  it("reaches a slow reader whole", async () =>
    expect(JSON.parse((await shell(`${LONG} 2>&1 | (sleep 1; cat)`)).out).functions.f.terms).toHaveLength(20_001));

  it.each(["", "> out; cat out"])("takes a picture and then the result, in `%s`", async (rest) =>
    expect((await shell(`${PLOT} /dev/stdout ${rest}`)).out).toMatch(/^<svg.*<\/svg>\s*f\(x\) = x - .*\n$/s),
  );
});

describe.runIf(process.platform === "linux")("a file", () => {
  it.each([
    ["plain", "echo old > a.svg", ["a.svg"]],
    ["behind a link", "echo old > b; ln -s b a.svg", ["a.svg", "b"]],
    ["with two names", "echo old > b; ln b a.svg", ["a.svg", "b"]],
  ])("that is %s stays as it was if the picture does not fit", async (_, setUp, files) => {
    const { status, out, err } = await shell(`${setUp}; ulimit -f 1; ${PLOT} a.svg`);
    expect([status, out, err]).toEqual([
      2,
      expect.stringContaining("f(x)"),
      expect.stringContaining("cannot write a.svg"),
    ]);
    expect([read("a.svg"), fs.readdirSync(folder)]).toEqual(["old\n", files]);
  });

  it("is not left half written", async () =>
    expect([(await shell(`ulimit -f 1; ${PLOT} a.svg`)).status, fs.readdirSync(folder)]).toEqual([2, []]));

  it("of a checkpoint stays as it was if it cannot be brought up to date", async () => {
    fs.copyFileSync("spec/released/files/half-done.checkpoint", at("old"));
    const before = read("old");
    const { status, err } = await shell(
      "ulimit -f 1; cotensor hardcases exp --format binary32 --from 1 --to 8 --run 21 --checkpoint old",
    );
    expect([status, err]).toEqual([2, expect.stringContaining("cannot keep a checkpoint")]);
    expect([read("old"), fs.readdirSync(folder)]).toEqual([before, ["old"]]);
  });

  it("keeps its links and its permissions", () => {
    fs.symlinkSync("target", at("link"));
    saveFile(at("link"), Buffer.from("first"));
    fs.chmodSync(at("target"), 0o640);
    saveFile(at("link"), Buffer.from("second"));
    expect([read("target"), fs.readlinkSync(at("link")), fs.statSync(at("target")).mode & 0o777]).toEqual([
      "second",
      "target",
      0o640,
    ]);
    fs.linkSync(at("target"), at("twin"));
    saveFile(at("link"), Buffer.from("3rd"));
    expect([read("twin"), fs.readdirSync(folder)]).toEqual(["3rd", ["link", "target", "twin"]]);
  });
});
