/** What release 0.1.0 saved keeps opening. The files in `files/` are its own output, and are never edited. */
import { copyFileSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Rational, evaluateStored, loadStored, orThrow, saveStored } from "cotensor";
import { expect, it, onTestFinished } from "vitest";
import { json } from "../support/cli.js";
import { atMost, mpfr } from "../support/mpfr.js";

const pathOf = (name: string) => `spec/released/files/${name}`;
const textOf = (name: string) => readFileSync(pathOf(`${name}.json`), "utf8");

const rootOfE = mpfr("exp", [0.5])[0];

it.each([
  ["heat", "x=0.25,t=0.03125", Rational.mul(mpfr("sin", [0.25])[0], mpfr("exp", [-0.03125])[0])],
  ["chebyshev", "x=0.5", rootOfE],
  ["newton", "x=0.5", rootOfE],
  ["spectral", "x=0.5", rootOfE],
])("%s.json encloses its function at %s", (name, point, truth) => {
  const { lo, hi } = orThrow(evaluateStored(orThrow(loadStored(textOf(name))), point));
  expect([atMost(lo, truth), atMost(truth, hi), atMost(Rational.sub(hi, lo), Rational.constant("1e-8"))]).toEqual([
    true,
    true,
    true,
  ]);
});

it.each(["ball", "chebyshev", "complex", "heat", "newton", "spectral"])(
  "%s.json is saved again with nothing lost",
  (name) => expect(JSON.parse(saveStored(orThrow(loadStored(textOf(name)))))).toMatchObject(JSON.parse(textOf(name))),
);

it("a search resumes from a checkpoint of version 1", async () => {
  const folder = mkdtempSync(join(tmpdir(), "cotensor-released-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const checkpoint = join(folder, "search");
  copyFileSync(pathOf("half-done.checkpoint"), checkpoint);
  const search = "hardcases exp --format binary32 --from 1 --to 8 --run 21 --threads 1".split(" ");
  const whole = await json(...search);
  expect(whole.cases.length).toBeGreaterThan(20);
  expect(await json(...search, "--checkpoint", checkpoint)).toEqual(whole);
});
