import { type ApproxOptions, approx, orThrow } from "cotensor";
import ts from "typescript";
import { describe, expect, it } from "vitest";
import { cotensor } from "../support/cli.js";
import { failure } from "../support/errors.js";

const compile = (code: string) => new Function(`${ts.transpile(code.replace("export ", ""))}; return f;`)();
const statedBound = (code: string) => Number(/at most (\S+)\./.exec(code)![1]);
const emitted = (f: string, options: ApproxOptions) => orThrow(approx(f, options)).emit("ts");

describe("emitted code", () => {
  it.each(["chebyshev", "newton", "taylor"] as const)("from the %s basis attains its stated bound", (basis) => {
    const code = emitted("exp(x)", { on: "x=0.1..0.8", degree: 6, basis });
    const f = compile(code);
    const errors = Array.from({ length: 101 }, (_, j) => 0.1 + 0.007 * j).map((x) => Math.abs(f(x) - Math.exp(x)));
    expect(Math.max(...errors) / statedBound(code)).toBeLessThanOrEqual(1);
    expect(Math.max(...errors) / statedBound(code)).toBeGreaterThan(0.98);
  });

  it("takes several variables, whatever their names", () => {
    const code = emitted("exp(t)*cos(double)", { on: "t=0..0.5,double=-1..0", degree: 9 });
    expect(Math.abs(compile(code)(0.5, -1) - Math.exp(0.5) * Math.cos(1))).toBeLessThanOrEqual(statedBound(code));
  });

  it("counts the rounding of its coefficients, and says what it leaves out", () => {
    const code = emitted("1/3", { on: "x=0..1", degree: 0 });
    expect(compile(code)(0.5)).toBe(1 / 3);
    // The nearest binary64 is 2⁻⁵⁴/3 below a third.
    expect(statedBound(code) / (2 ** -54 / 3)).toBeGreaterThanOrEqual(1);
    expect(statedBound(code) / (2 ** -54 / 3)).toBeLessThan(1.001);
    expect(code).toMatch(/rounding of the evaluation is not included/);
  });

  it("has the same coefficients in C", async () => {
    const [c, typescript] = await Promise.all(
      ["c", "ts"].map(
        async (to) => (await cotensor("approx", "sin(x)", "--on", "x=0..1", "--degree", "5", "--emit", to)).out,
      ),
    );
    expect(c).toContain("double f(double x) {");
    expect(c.match(/^ {4}\S+,$/gm)).toHaveLength(6);
    expect(c.match(/^ {4}\S+,$/gm)).toEqual(typescript.match(/^ {4}\S+,$/gm));
  });

  it("is refused where binary64 overflows, and for a name that is none", () => {
    expect(failure(() => emitted("exp(x)", { on: "x=1000..1001", degree: 2 })).code).toBe("inexact");
    expect(failure(() => orThrow(approx("x", { on: "x=0..1", degree: 1 })).emit("c", "f(); g")).code).toBe("usage");
  });
});
