import { execFile } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { promisify } from "node:util";
import { describe, expect, it } from "vitest";
import { asShown } from "../support/output.js";

const NAMES = readdirSync("examples").flatMap((file) => /^(.+)\.ts$/.exec(file)?.[1] ?? []);

/** One process runs them all, since starting tsx takes longer than most of them do. A form feed ends each output. */
const script = NAMES.map((name) => `await import("./examples/${name}.ts"); console.log("\\f");`).join("\n");
const { stdout } = await promisify(execFile)(process.execPath, [
  "--import",
  "tsx",
  "--input-type=module",
  "-e",
  script,
]);
const output = (name: string) => stdout.split("\f\n")[NAMES.indexOf(name)];
const lastNumber = (name: string) => Number(output(name).trim().split(" ").at(-1));

const catalan = (n: bigint): bigint => (n === 0n ? 1n : (catalan(n - 1n) * (4n * n - 2n)) / (n + 1n));

describe("the examples, run with tsx on the built package", () => {
  it.each(NAMES)("%s prints what its file in outputs/ shows", (name) => {
    const shown = readFileSync(`spec/docs/outputs/${name}.txt`, "utf8");
    expect(asShown(output(name), shown)).toBe(shown.trimEnd());
  });

  it("agree with the known solutions", () => {
    // The combination of Ai and Bi with these initial values, by mpmath.
    expect(lastNumber("airy")).toBeCloseTo(0.3498250918986, 9);
    expect(lastNumber("heat")).toBeCloseTo(Math.exp(-0.5) * Math.sin(1), 11);
    expect(lastNumber("wave")).toBeCloseTo((Math.exp(-0.25) + Math.exp(-2.25)) / 2, 11);
    // The frequency of Duffing's oscillator is 1 + 3ε/8 − 21ε²/256 + 81ε³/2048 − …
    expect(output("lindstedt")).toContain(`ω3 = ${(81 / 2048).toFixed(8)}`);
    // By Gauss–Hermite quadrature over solutions of a Runge–Kutta method.
    expect(lastNumber("covariance")).toBeCloseTo(0.0036875265, 7);
    expect(output("shallow-water")).toMatch(/: true\n$/);
    expect(output("kdv")).toMatch(/: true\n$/);
    expect(output("catalan")).toContain(`C(30) = ${catalan(30n)}\n`);
    expect(lastNumber("catalan")).toBe(Number(catalan(1500n) % 1_000_003n));
  });
});
