import { Complex, Interval, Rational, Real, certify, expand, flow, integral, orThrow, parseFormula } from "cotensor";
import { parseSeries, range, roots, sin, solve, space } from "cotensor";
import { describe, expect, it } from "vitest";
import { closedForm, expectContains } from "../certify/support.js";
import { json } from "../support/cli.js";
import { failure } from "../support/errors.js";

const listed = (text: string, name: string, order: number, options = {}) => {
  const f = orThrow(solve(Rational, text, options)).functions[name];
  return Array.from({ length: order + 1 }, (_, n) => String(f.coefficient([n]))).join(" ");
};

describe("composed arguments", () => {
  // The first three count 2-3 trees, rooted trees, and binary partitions.
  it.each([
    ["A(x) = x + A(x^2 + x^3); A(0) = 0", "0 1 1 1 1 2 2 3 4"],
    ["A(x) = x*exp(A(x) + A(x^2)/2 + A(x^3)/3 + A(x^4)/4 + A(x^5)/5 + A(x^6)/6 + A(x^7)/7)", "0 1 1 2 4 9 20 48 115"],
    ["(1 - x)*A(x) = A(x^2); A(0) = 1", "1 1 2 2 4 4 6 6 10"],
    ["A'(t) = A(t/2); A(0) = 1", "1 1 1/4 1/48 1/1536"],
    ["A(A(x)) = x/(1 - 2x); A(0) = 0; A'(0) = 1", "0 1 1 1 1 1"],
    ["diff(A(x^2), x) = 2x*A(x^2); A(0) = 1", "1 1 1/2 1/6"],
    ["A(x) + A(2x - 1) = 3x; A(1) = 3/2", "3/2 1 0"],
  ])("%s has the coefficients %s", (text, expected) => {
    expect(listed(text, "A", expected.split(" ").length - 1)).toBe(expected);
  });

  it("get no bound, and no other solver takes them", () => {
    const pantograph = "y'(t) = y(t/2); y(0) = 1";
    expect(failure(() => certify(orThrow(solve(Interval, pantograph)), { on: "t=0..1", order: 5 })).code).toBe(
      "uncertified",
    );
    expect(failure(() => flow(pantograph, { to: 1 })).message).toMatch(/only solve/);
  });
});

describe("definitions", () => {
  it("are certified with what they stand for", () => {
    const [tangent, gauss] = ["s = 1 + y^2; y' = s; y(0) = 0", "V(t) = 2t; y' = V(t)*y; y(0) = 1"];
    expectContains(
      orThrow(certify(orThrow(solve(Interval, tangent)), { on: "t=-0.5..0.5", order: 3 })),
      closedForm("tan(t)", ["t"]),
    );
    const both = orThrow(certify(orThrow(solve(Interval, gauss)), { on: "t=-0.5..0.5", order: 3 }));
    expect(Object.keys(both.bounds)).toEqual(["V", "y"]);
    expectContains(both, closedForm("exp(t^2)", ["t"]), "y");
  });

  it("hide no pole, and keep an uncertain constant one number", () => {
    expect(failure(() => range("f(s) = 0*log(s); f(x)", { on: "x=-1..1" })).code).toBe("domain");
    const { expression } = orThrow(parseFormula("f(s) = [1, 2]*s; f(x) - f(y)"));
    expect(expression.operands[0].operands[0]).toBe(expression.operands[1].operands[0]);
  });

  it("leave an equation one where the unknowns need it", () => {
    expect(listed("x = w*exp(w); w(0) = 0", "w", 3)).toBe("0 1 -1 3/2");
    expect(listed("f(x) = x; y' = f; y(0) = 0; y'(0) = 0", "y", 2)).toBe("0 0 1/2");
  });

  it("give a formula the variables of its left side", () => {
    expect(orThrow(parseFormula("f(y, x) = x + a")).variables).toEqual(["y", "x", "a"]);
  });

  it.each([
    ["E - 1/4", 4],
    ["(y^2)' - sqrt(3)/2", 6],
    ["dy/dt - y(t)", 4],
  ])("and derivatives serve in the event %s of a flow", (until, share) => {
    const end = orThrow(flow("E = y^2/2; y'' = -y; y(0) = 0; y'(0) = 1", { to: 1, until }));
    expect(end.time).toBeCloseTo(Math.PI / share, 10);
  });

  it.each([
    Array.from({ length: 60 }, (_, n) => `f${n + 1}(x) = f${n}(f${n}(x))`).join("; ") + "; f0(x) = sin(x); f60(x)",
    `x${".diff(x)".repeat(9999)}`,
    "diff(x, x, 1000000)",
    "99999999!",
    `${"∂_x ".repeat(9999)}x`,
    `${"sin ".repeat(9999)}x`,
    `${"{".repeat(9999)}x = 1`,
  ])("that explode are refused: %#", (text) => {
    expect(failure(() => parseFormula(text, { limits: { text: 100_000 } })).code).toBe("limit");
  });
});

describe("the centre of solve", () => {
  const at = (text: string, point: string) => {
    const { space: S, center, functions } = orThrow(solve(Rational, text, { at: point }));
    return `${S.names} at ${center}: ${Object.values(functions)[0].coefficient([1, 1])}`;
  };

  it("makes a name a parameter, or moves a variable that no condition holds", () => {
    expect(at("y' = a^2*y; y(0) = 1", "a=3")).toBe("t,a at 0,3: 6");
    expect(at("y' = x + a*y; y(0) = a", "a=2")).toBe("x,a at 0,2: 4");
    expect(at("u_t = u_xx; u(x,0) = x^4", "x=1")).toBe("x,t at 1,0: 24");
  });

  it("is that of a certificate", () => {
    const y = orThrow(solve(Interval, "y' = a*y; y(0) = 1", { at: "a=2" }));
    expectContains(orThrow(certify(y, { on: "t=0..0.5,a=1.5..2.5", order: 3 })), closedForm("exp(a*t)", ["t", "a"]));
  });

  it.each([
    ["y' = x*y; y(0) = 1", "x=1", /hold x at 0/],
    ["y' = y; y(0) = 1", "b=1", /centre has b/],
    ["a = 1; y' = a*y; y(0) = 1", "a=2", /already has a meaning/],
  ])("%s is not centred at %s", (text, point, cause) => expect(failure(() => at(text, point)).message).toMatch(cause));

  it("is --at", async () => {
    expect((await json("solve", "y' = a*y; y(0) = 1", "--at", "a=1")).center).toEqual(["0", "1"]);
  });
});

describe("routines on a box", () => {
  it.each([
    "cos(x) = x",
    "x == Cos[x]",
    "f(x) = cos(x) - x",
    "y = cos(x); y = x",
    "Eq(cos(x), x)",
    "cot(x) = x/sin(x)",
  ])("%s has one root", (text) => {
    const found = orThrow(roots(text, { on: "x=0.1..2" })).toJSON().roots;
    expect(found.map(([lo]) => Number(lo))).toEqual([expect.closeTo(0.7390851332151607, 10)]);
  });

  it("take no unknown function for a definition", () => {
    expect(failure(() => roots("sine(x) = 2", { on: "x=1..4" })).message).toMatch(/not a function/);
  });

  it.each([
    ["sin(x)", "x=pi..0", -2],
    ["x^2", "x=3..0", -9],
  ])("the integral of %s over %s is %d", (f, on, value) => {
    const [lo, hi] = orThrow(integral(f, { on })).enclosure.toJSON().map(Number);
    expect([lo <= value && value <= hi, hi - lo < 1e-14]).toEqual([true, true]);
  });
});

describe("series in a text", () => {
  const S = space(Rational, ["x", "t"]);
  const g = sin(S.variables.x.add(S.variables.t));
  const expected = String(g.mul(g).diff("x", 2).truncate(4));

  it("are differentiated as functions of the variables", () => {
    const found = [
      orThrow(parseSeries(S, "(g^2)_xx", { g })),
      S.math`Δ(${g}^2)`,
      S.math`2 d/dx (${g} d${g}/dx)`,
      S.math`\frac{\partial^2 ${g}^2}{\partial x^2}`,
    ];
    expect(found.map((f) => String(f.truncate(4)))).toEqual(found.map(() => expected));
  });

  it("have conjugates, and real and imaginary parts, over the complex numbers", () => {
    const { f } = orThrow(expand(Complex, "conj(exp(i*x)) + re(exp(2i*x)) + 10 Im[exp(i*x)]")).functions;
    expect([f.coefficient([1]), f.coefficient([2]).re]).toEqual([{ re: 10, im: -1 }, -2.5]);
    // The plane wave 2·exp(i(x + 3t)) solves the nonlinear Schrödinger equation.
    const { u } = orThrow(solve(Complex, String.raw`i u_t + u_{xx} + u^2 \bar{u} = 0; u(x,0) = 2e^{ix}`)).functions;
    expect(u.coefficient([1, 1]).re).toBeCloseTo(-6, 12);
    expect(orThrow(expand(Real, "re + re(x)")).space.names).toEqual(["re", "x"]);
  });
});
