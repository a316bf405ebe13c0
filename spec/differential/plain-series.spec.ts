/** The default domain of `expand` and `solve` against balls, coefficient by coefficient. `RUNS=1000 SEED=2` makes a long run. */
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { json } from "../support/cli.js";
import { derivative, regularCases, textOf } from "./formulas.js";

const RUNS = Number(process.env.RUNS ?? 10);

const coefficients = (out: any): Map<string, number> =>
  new Map(
    Object.entries<any>(out.functions).flatMap(([name, { terms }]) =>
      terms.map(({ index, value }: any) => [`${name}[${index}]`, Number(value.re ?? [value].flat()[0])]),
    ),
  );

/** The plain result has twelve digits of each coefficient and no warning, unless one overflows binary64. */
const expectDigits = async (args: string[], ...more: string[]) => {
  const [plain, balls] = [await json(...args, ...more), await json(...args, "--bits", "3000")];
  const line = args.join(" ");
  expect(balls.error, line).toBeUndefined();
  const exact = coefficients(balls);
  if (![...exact.values()].every(Number.isFinite)) return expect(plain.error, line).toBeDefined();
  expect([plain.error, plain.warnings], line).toEqual([undefined, undefined]);
  const found = coefficients(plain);
  for (const key of new Set([...exact.keys(), ...found.keys()])) {
    const [a, b] = [found.get(key) ?? 0, exact.get(key) ?? 0];
    expect(Math.abs(a - b), `${line}: ${key}`).toBeLessThanOrEqual(1e-12 * Math.abs(b) + 1e-300);
  }
};

describe("a plain series has the digits of its balls", { timeout: 5000 * RUNS }, () => {
  const offsets = fc.constantFrom("0", "1e-20", "1e-9", "0.001", "-0.01", "1/8");
  const points = fc.constantFrom("0", "pi", "2*pi", "-pi", "0.1", "1");

  it("for formulas at and near a removable singularity", () =>
    fc.assert(
      fc.asyncProperty(regularCases, points, offsets, fc.nat(12), async ([f], a, h, order) => {
        const divisor = a.includes("pi") ? "sin(x)" : `(x - ${a})`;
        const quotient = `(${textOf(f, `x - (${a})`)} - ${textOf(f, "0")})/${divisor}`;
        await expectDigits(["expand", quotient, "--at", `x=${a} + (${h})`, "--order", `${order}`]);
      }),
      { numRuns: RUNS, endOnFailure: true },
    ));

  it("for explicit and implicit equations", () =>
    fc.assert(
      fc.asyncProperty(regularCases, points, offsets, fc.nat(8), fc.boolean(), async ([f], a, h, order, isOde) => {
        const [at, x] = [`${a} + (${h})`, `x - (${a})`];
        const equation = isOde
          ? `y' = ${textOf(derivative(f), x)} + sin(x)*(y - ${textOf(f, x)})`
          : `y + exp(y) = ${textOf(f, x)} + exp(${textOf(f, x)})`;
        await expectDigits(["solve", `${equation}; y(${at}) = ${textOf(f, h)}`, "--order", `${order}`]);
      }),
      { numRuns: RUNS, endOnFailure: true },
    ));

  it.each([
    ["expand", "sin(x)/x", "--at", "x=0.001"],
    ["expand", "sin(x)/x", "--at", "x=1", "--order", "30"],
    ["expand", "exp(-x)*exp(2x)", "--order", "150"],
    ["expand", "(exp(x) - 1)/x", "--at", "x=1e-20"],
    ["expand", "1/(exp(x) - 1)", "--at", "x=1e-20"],
    ["expand", "sin(x)", "--at", "x=pi"],
    ["solve", "x*y'' + 2*y' + x*y = 0; y(1) = sin(1); y'(1) = cos(1) - sin(1)", "--order", "40"],
    ["solve", "x*y = sin(x); y(0.01) = 100*sin(0.01)", "--order", "10"],
  ])("for %s %s %s %s", (...args) => expectDigits(args));

  it("in the complex domain, where the problem is real", () =>
    expectDigits(["expand", "sin(x)/x", "--at", "x=0.001"], "--domain", "complex"));

  it("or a warning, where too few bits are allowed", async () => {
    const { warnings } = await json(..."expand sin(x)/x --at x=1e-9 --order 20 --limit precision=200".split(" "));
    expect(warnings).toEqual([expect.stringContaining("--domain ball")]);
  });
});
