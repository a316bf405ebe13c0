import { IntervalErrors, Rational, orThrow } from "cotensor";
import { describe, expect, it } from "vitest";
import { FUNCTION_NAMES } from "../../src/number/functions/index.js";
import { failure } from "../support/errors.js";
import { mpfr } from "../support/mpfr.js";
import { closedForm, expanded, expectContains } from "./support.js";

describe("every elementary function is within its bound of MPFR's value", () => {
  it.each(FUNCTION_NAMES)("%s", (name) => {
    const c = name === "acosh" ? 2 : 0.5;
    const on = { x: [c - 0.125, c + 0.0625] };
    const truth = ([x]: Rational[]) => mpfr(name, [x], 400);
    for (const way of [{}, { method: "fixpoint" }, { method: "fixpoint", errors: IntervalErrors }])
      for (const order of [0, 5]) {
        const ratio = expectContains(orThrow(expanded(`${name}(x)`, { on, order, ...way }, `x=${c}`)), truth);
        if (name !== "abs") expect(ratio).toBeLessThan("method" in way ? 2e4 : 1.1);
      }
  });

  it("and so is a product of two factors that vanish at the centre", () => {
    const certificate = orThrow(expanded("x*sinh(x)", { on: "x=-1..1", order: 0, method: "fixpoint" }));
    expect(expectContains(certificate, closedForm("x*sinh(x)", ["x"]))).toBeLessThan(1.01);
  });

  it("where the rules printed in the paper are too small", () => {
    for (const [f, on] of [
      ["log(1 + x)", "x=-0.5..0.5"],
      ["sin(x)", "x=-3..3"],
      ["cos(x)", "x=-6..6"],
    ]) {
      const certificate = orThrow(expanded(f, { on, order: 0, method: "fixpoint" }));
      expect(expectContains(certificate, closedForm(f, ["x"]))).toBeLessThan(1.2);
    }
  });
});

describe("a formula that is analytic on the box has a bound", () => {
  it.each<[string, string, string?]>([
    ["1/(1 + x^2)", "x=-2..2"],
    ["log(1 + x)", "x=0..3"],
    ["tan(x)", "x=-1.57..1.57"],
    ["abs(x^2 + 0.01)*exp(x)", "x=-1..1"],
    ["x^2.5*erf(x)", "x=1..5", "x=2"],
    ["atan2(x + 2, x - 1)", "x=-1..3"],
    ["1/(1 + x^2 + y^2)", "x=-1..1,y=0..1"],
    ["exp(x*y*z)", "x=-1..1,y=-1..1,z=0..1"],
    ["sin(x)/x", "x=-1..1"],
    ["sin(x)/x", "x=-1..2", "x=1"],
    ["x/(exp(x) - 1)", "x=-7..7"],
    ["1/x - 1/sin(x)", "x=-1..1"],
    ["(1 - cos(x))/x^2/(1 + x^2)", "x=-2..3"],
    ["sin(x)*y/x", "x=-1..1,y=0..1"],
    ["(exp(x*y) - 1)/(x*y)", "x=-1..1,y=0.5..1"],
    ["(sin(x) - x + x^3/6)/x^5", "x=0.25..1"],
    ["sin(x - 0.1)/(x - 0.1)", "x=-1..2", "x=0.1"],
    ["sin(x)/x", "x=-1..2", "x=0.1"],
    ["abs(x - 1)", "x=2..3"],
    ["cos(x)", "x=pi..2pi", "x=sqrt(20)"],
  ])("%s on %s", (formula, on, at) => {
    const certificate = orThrow(expanded(formula, { on, order: 6 }, at));
    expect(expectContains(certificate, closedForm(formula, certificate.variables))).toBeLessThan(1.2);
  });
});

describe("a formula that is not has none", () => {
  it.each([
    ["log(1 + x)", "x=-2..3"],
    ["1/(x - 0.7)", "x=0..1"],
    ["0*(1/(1 - x))", "x=0..2"],
    ["log(1 - x)^0", "x=0..2"],
    ["tan(x)", "x=0..2"],
    ["abs(x - 1)", "x=-0.5..1.5"],
    ["sqrt((x - 1)^2)", "x=0..1.5"],
    ["cbrt(x - 1)", "x=0..1.5"],
    ["atan2(x + 0.1, -1)", "x=-0.5..0.5"],
    ["x/sin(x)", "x=-4..4"],
  ])("%s on %s", (formula, on) => {
    for (const method of ["best", "fixpoint"])
      expect(failure(() => expanded(formula, { on, order: 4, method })).code).toBe("uncertified");
  });

  it.each([
    ["(exp(x/3) - 1 - x/3 + 1e-40*x)/x^2", "x=-1..1"],
    ["(sin(x) + [-1e-30, 1e-30])/x", "x=-1..1"],
    ["(sin(x) + sqrt(2)^2 - 2 + 1e-30)/x", "x=-1..1"],
    ["(exp(x + y^30) - 1)/x", "x=-1..1,y=0..1"],
    ["(abs(y - 1) + y - 1)/x", "x=-1..1,y=2..3"],
  ])("%s on %s, whose pole rounding or the first terms hide", (formula, on) => {
    expect(failure(() => expanded(formula, { on, order: 2 })).code).toMatch(/domain|uncertified/);
  });

  it("a pole at the centre is a domain error", () => {
    for (const [f, on] of [
      ["cos(x)/x", "x=0..1"],
      ["x/x^3", "x=0..1"],
      ["1/(x + y)", "x=0..1,y=0..1"],
    ])
      expect(failure(() => expanded(f, { on, order: 4 })).code).toBe("domain");
  });
});
