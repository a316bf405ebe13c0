import { execFile } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { promisify } from "node:util";
import { describe, expect, it } from "vitest";
import { asShown } from "../support/output.js";

const outputs = new Map<string, Promise<string>>();
const output = (name: string) => {
  const started = () => promisify(execFile)(process.execPath, ["--import", "tsx", `examples/${name}.ts`]);
  if (!outputs.has(name))
    outputs.set(
      name,
      started().then(({ stdout }) => stdout),
    );
  return outputs.get(name)!;
};
const lastNumber = async (name: string) => Number((await output(name)).trim().split(" ").at(-1));

const catalan = (n: bigint): bigint => (n === 0n ? 1n : (catalan(n - 1n) * (4n * n - 2n)) / (n + 1n));

describe("the examples, run with tsx on the built package", () => {
  it.each(readdirSync("examples").flatMap((file) => /^(.+)\.ts$/.exec(file)?.[1] ?? []))(
    "%s prints what its file in outputs/ shows",
    async (name) => {
      const shown = readFileSync(`spec/docs/outputs/${name}.txt`, "utf8");
      expect(asShown(await output(name), shown)).toBe(shown.trimEnd());
    },
  );

  it("agree with the known solutions", async () => {
    // The combination of Ai and Bi with these initial values, by mpmath.
    expect(await lastNumber("airy")).toBeCloseTo(0.3498250918986, 9);
    expect(await lastNumber("heat")).toBeCloseTo(Math.exp(-0.5) * Math.sin(1), 11);
    expect(await lastNumber("wave")).toBeCloseTo((Math.exp(-0.25) + Math.exp(-2.25)) / 2, 11);
    expect(await output("kdv")).toMatch(/: true\n$/);
    expect(await output("catalan")).toContain(`C(30) = ${catalan(30n)}\n`);
    expect(await lastNumber("catalan")).toBe(Number(catalan(1500n) % 1_000_003n));
  });
});
