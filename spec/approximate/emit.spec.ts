import { type ApproxOptions, Rational, Real, approx, orThrow } from "cotensor";
import ts from "typescript";
import { describe, expect, it } from "vitest";
import { cotensor, json } from "../support/cli.js";
import { failure } from "../support/errors.js";
import { mpfr } from "../support/mpfr.js";

const compile = (code: string) => new Function(`${ts.transpile(code.replace("export ", ""))}; return f;`)();
const statedBound = (code: string) => Number(/at most (\S+)\. /.exec(code)![1]);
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

  it("counts the rounding of its coefficients", () => {
    const code = emitted("1/3", { on: "x=0..1", degree: 0 });
    expect(compile(code)(0.5)).toBe(1 / 3);
    // The nearest binary64 is 2⁻⁵⁴/3 below a third.
    expect(statedBound(code) / (2 ** -54 / 3)).toBeGreaterThanOrEqual(1);
    expect(statedBound(code) / (2 ** -54 / 3)).toBeLessThan(1.001);
  });

  /** The largest error on a grid, against MPFR, over the stated bound. */
  const share = (code: string, name: string, lo: number, hi: number) => {
    const f = compile(code);
    const error = (x: number) => Rational.sub(Rational.constant(f(x)), mpfr(name, [x], 128)[0]);
    const bound = Rational.constant(/at most (\S+)\. /.exec(code)![1]);
    const points = Array.from({ length: 401 }, (_, j) => Math.min(hi, lo + ((hi - lo) * j) / 400));
    return Math.max(...points.map((x) => Math.abs(Real.constant(Rational.div(error(x), bound)))));
  };

  it.each([
    ["sin", -40, 40, 130, "taylor", 1 / 500],
    ["sin", -40, 40, 80, "chebyshev", 1 / 100],
    ["exp", 0.125, 0.875, 16, "taylor", 1 / 6],
    ["exp", 0.125, 0.875, 16, "chebyshev", 1 / 10],
    ["log", 1, 7, 45, "newton", 1 / 20],
    ["cos", 1000, 1003, 22, "chebyshev", 1 / 20],
    ["exp", -744, -741, 12, "chebyshev", 1 / 20],
    ["exp", -744, -741, 12, "taylor", 1 / 100],
  ] as const)("bounds its own rounding for %s on %d..%d at degree %i, %s", (name, lo, hi, degree, basis, least) => {
    const seen = share(emitted(`${name}(x)`, { on: `x=${lo}..${hi}`, degree, basis }), name, lo, hi);
    expect(seen).toBeLessThanOrEqual(1);
    expect(seen).toBeGreaterThan(least);
  });

  it("bounds its own rounding in several variables", () => {
    const code = emitted("(x + y)^9", { on: "x=-3..5,y=-5..3", degree: 9 });
    const f = compile(code);
    const errors = Array.from({ length: 400 }, (_, j) => {
      const [x, y] = [5 - j / 997, 3 - (j % 20) / 991];
      const exact = Rational.powInteger(Rational.add(Rational.constant(x), Rational.constant(y)), 9);
      return Math.abs(Real.constant(Rational.sub(Rational.constant(f(x, y)), exact)));
    });
    expect(Math.max(...errors) / statedBound(code)).toBeLessThanOrEqual(1);
    expect(Math.max(...errors) / statedBound(code)).toBeGreaterThan(1 / 20);
  });

  it("comes with a warning where it misses the tolerance, and only there", async () => {
    const args = "approx sin(x) --on x=-40..40 --tolerance 1e-10 --emit c --basis".split(" ");
    expect((await json(...args, "taylor")).warnings).toEqual([expect.stringContaining("--basis chebyshev")]);
    const { warnings, code } = await json(...args, "chebyshev");
    expect(warnings).toBeUndefined();
    expect(statedBound(code)).toBeLessThanOrEqual(1e-10);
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
