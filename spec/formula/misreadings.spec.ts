import { describe, expect, it } from "vitest";
import { Rational, Real, certify, expand, flow, orThrow, parseFormula, range, solve } from "../../src/index.js";
import { evaluateStored, loadStored, saveExpansion, spectral } from "../../src/index.js";
import { cotensor, json } from "../support/cli.js";

const warningsOf = (text: string, variables?: string[]) =>
  orThrow(text.includes("=") ? solve(Real, text, { variables }) : expand(Real, text, { variables })).warnings;

describe("a misreading keeps its meaning and is named", () => {
  // The text, a part of its one warning, and the text that follows the advice.
  it.each([
    ["y'' = -g; y(0) = 10; y'(0) = 0", "g = 1", "y'' = -g; g = 1; y(0) = 10; y'(0) = 0"],
    ["x'' + x + eps*x^3 = 0; x(0) = 1; x'(0) = 0", "eps is", "x'' + x + eps*x^3 = 0; eps = 1; x(0) = 1; x'(0) = 0"],
    ["y'' = -omega^2*y; y(0) = 1; y'(0) = 0", "omega is", "y''(omega) = -omega^2*y; y(0) = 1; y'(0) = 0"],
    ["y' = -k_1*y; y(0) = 1", "k_1 is", "y' = -k_1*y; k_1 = 2; y(0) = 1"],
    ["N' = r*N*(1 - N); N(0) = 0.1", "r = 1", "N' = r*N*(1 - N); r = 1; N(0) = 0.1"],
    ["y' = xy; y(0) = 1", "x*y", "y' = x*y; y(0) = 1"],
    ["y' = sint; y(0) = 1", "sin(t)", "y' = sin(t); y(0) = 1"],
    ["2xy + x^2", "x*y", "2x*y + x^2"],
    ["sin(kx)", "k*x", "sin(k*x)"],
    ["cos(omegat)", "omega*t", "cos(omega*t)"],
    ["cos(ωt)", "ω*t", "cos(ω*t)"],
    ["sin(pix)", "pi*x", "sin(pi*x)"],
    ["1 + xe^2", "x*e", "1 + x*exp(2)"],
    ["xyz", "x*y*z", "x*y*z"],
    ["x1x2", "x1*x2", "x1*x2"],
    ["tcos2t", "t*cos(2*t)", "t*cos(2*t)"],
    ["x + ln2", "log(2)", "x + log(2)"],
    ["x2 + 2x + 1", "x^2", "x^2 + 2x + 1"],
    ["exp(i*x)", "complex", "exp(x)"],
    ["exp(I*a)", "I is", "exp(a)"],
    ["x + 2j", "j is", "x + 2"],
    ["1/(1 + e*cos(theta))", "Euler", "1/(1 + exp(1)*cos(theta))"],
    ["x'' + x + e*x^3 = 0; x(0) = 1; x'(0) = 0", "Euler", "x'' + x + e*x^3 = 0; e = 0.1; x(0) = 1; x'(0) = 0"],
    ["a*x^4 + b*x^3 + c*x^2 + d*x + e", "Euler", "a*x^4 + b*x^3 + c*x^2 + d*x + f"],
    ["a*(1 - e^2)", "Euler", "a*(1 - exp(2))"],
    ["sqrt(1 + e)", "Euler", "sqrt(1 + eps)"],
    ["(1 + x)^1/2", "^(1/2)", "(1 + x)^(1/2)"],
    ["(1 + x)^-1/2", "^(-1/2)", "(1 + x)^(-1)/2"],
    ["e^2x", "^(2x)", "e^(2x)"],
    ["e^-x^2/2", "^(-x^2/2)", "e^(-x^2/2)"],
    ["y''' = y^(2); y(0) = 1; y'(0) = 0; y''(0) = 0", "y^(2)", "y''' = y^2; y(0) = 1; y'(0) = 0; y''(0) = 0"],
    ["y^(2) = x^2; y(0) = 0; y'(0) = 1", "y''", "y'' = x^2; y(0) = 0; y'(0) = 1"],
    ["y^(4) = y; y(0) = 1; y'(0) = 0", "y^(4)", "y^4 = y; y(0) = 1; y'(0) = 0"],
  ])("%s", (text, part, mended) => {
    expect(warningsOf(text)).toEqual([expect.stringContaining(part)]);
    expect(warningsOf(mended)).toEqual([]);
  });

  it("dy/dx in a formula is no derivative", () => {
    expect(orThrow(parseFormula("dy/dx")).warnings).toEqual([expect.stringContaining("quotient")]);
  });

  it("E^x is not the exponential", () => {
    expect(orThrow(parseFormula("E^x")).warnings).toEqual([expect.stringContaining("exp(x)")]);
  });

  it("a name that is listed, given a centre or given a range is meant", () => {
    expect(warningsOf("y' = k*y; y(0) = 1", ["k"])).toEqual([]);
    expect(warningsOf("xy + i*e", ["xy", "i", "e"])).toEqual([]);
    expect(orThrow(expand(Real, "xy", { at: "xy=1" })).warnings).toEqual([]);
    expect(orThrow(range(orThrow(parseFormula("xy")), { on: "xy=0..1" })).warnings).toEqual([]);
    const y = orThrow(solve(Real, "y' = k*y; y(0) = 1"));
    expect(orThrow(certify(y, { on: "k=0..1", order: 10 })).warnings).toEqual([]);
  });

  it("a flow with parameters still names its time", () => {
    const options = { to: 1, parameters: { m: 2 } };
    expect(orThrow(flow("y' = -g/m; y(0) = 1", options)).warnings).toEqual([expect.stringContaining("g is")]);
  });

  it.each(["yy' = x; y(0) = 1", "y'' + xy' + y = 0; y(0) = 1; y'(0) = 0"])("%s is refused with the product", (text) => {
    expect(() => orThrow(solve(Real, text))).toThrow(/write [xy]\*y'/);
  });
});

it("a refusal tells of the misreading that may have caused it", async () => {
  const messageOf = async (...args: string[]) => (await json(...args)).error.message;
  expect(await messageOf("expand", "xe^x")).toContain("x*e");
  expect(await messageOf("range", "xy", "--on", "x=0..1,y=0..1")).toContain("x*y");
  expect(await messageOf("solve", "y' = xy + x; y(0) = 1")).toContain("x*y");
  expect(await messageOf("flow", "y^(3) = -y; y(0) = 1; y'(0) = 0", "--to", "1")).toContain("read as a power");
  expect(await messageOf("spectral", "y^(4) = y; y(0) = 1; y(1) = 0", "--on", "x=0..1")).toContain("read as a power");
});

it.each([
  ...[
    "x*y + 2x y",
    "sin(theta)*cos(phi)",
    "x1*x2 + x3",
    "alpha + beta*mu + nu*xi",
    "inf + max^2",
    "dy*dx",
    "x_0 + k_on",
  ],
  ...["rate*time + mass", "tax*price", "Re*Pr", "I^2*R", "V - I*R", "E^2 - m^2*c^4", "eps + lambda + Omega", "Δx + δt"],
  ...["e^x", "x*e^-x", "e^x/2 + e^-x/2", "e^x sin(x)", "exp(x) - e*x", "log(e + x)", "x - e", "e", "pi + e", "e^2*x"],
  ...["x^2/2 + x^3/3", "x^2y", "1e3x", "x^10/2", "(x + 1)^(2)", "e^(2x)", "2^x"],
  "y'' = x*y; y(0) = 1; y'(0) = 0",
  "y' = t - y^2; y(0) = 0",
  "y' = y/x; y(1) = e",
  "u'' + u'/r = u; u(1) = 1; u'(1) = 0",
  "r' = r*cos(theta); r(0) = 1",
  "w'' = z*w; w(0) = 1; w'(0) = 0",
  "y' = s + y; y(0) = 0",
  "y' = tau*y; y(0) = 1",
  "y'(k) = k*y(k); y(0) = 1",
  "g = 9.81; theta'' = -g*sin(theta); theta(0) = 1; theta'(0) = 0",
  "i' = 1 - i; i(0) = 0",
  "S' = -S*I; I' = S*I - I; S(0) = 0.9; I(0) = 0.1",
  "x' = vx; vx' = -x; x(0) = 1; vx(0) = 0",
  "u_t = u_xx + u*u_x; u(x,0) = sin(x)",
  "E - 0.5*sin(E) = M; E(0) = 0",
  "x^5 + eps*x = 1; x(0) = 1",
  "y' = y^(2); y(0) = 1",
  "y'' = -y^(3); y(0) = 1; y'(0) = 0",
  "y^(2) = 1 + x; y(0) = 1",
  "y^(4) = y; y(0) = 1; y'(0) = 0; y''(0) = 0; y'''(0) = 0",
])("usual input has no warning: %s", (text) => {
  expect(warningsOf(text)).toEqual([]);
});

describe("y^(n)", () => {
  const seriesOf = (text: string) => String(orThrow(solve(Rational, text)).functions.y.truncate(8));
  const start = "y(0) = 1; y'(0) = 0; y''(0) = 0";

  it.each([
    `y^(4) = y; ${start}; y'''(0) = 0`,
    `y^(4) = y; ${start}; y^(3)(0) = 0`,
    `y'''' = y; ${start}; y^(3)(0) = 0`,
    `y⁽⁴⁾ = y; ${start}; y⁽³⁾(0) = 0`,
    `y^{(4)}(x) = y(x); ${start}; y^{(3)}(0) = 0`,
  ])("is a derivative in %s", (text) => {
    expect(seriesOf(text)).toBe("1 + 1/24*" + (text.includes("x") ? "x^4 + 1/40320*x^8" : "t^4 + 1/40320*t^8"));
  });

  it.each([
    [
      "y^(4) + 2y^(2) + y = x^(2); y(0) = 1; y'(0) = 0; y''(0) = 0; y'''(0) = 1",
      (t) => t.replace("y^(4)", "y''''").replace("y^(2)", "y''"),
    ],
    ["y' = y^(2); y(0) = 1", (t) => t.replace("(2)", "2")],
    ["y' = y^(2)(1 - y); y(0) = 2", (t) => t.replace("(2)", "2*")],
    ["y^(2) = 1 + x; y(0) = 1", (t) => t.replace("(2)", "2")],
    ["y^(2) = x^2; y(0) = 0; y'(0) = 1", (t) => t.replace("(2)", "2")],
    [`y^(3) = y² + y^{2} + y**(2); ${start}`, () => `y''' = 3*y^2; ${start}`],
  ] as [string, (text: string) => string][])("has its plain meaning in %s", (text, plain) => {
    expect(seriesOf(text)).toBe(seriesOf(plain(text)));
  });

  it("is a derivative in a flow and in its events", () => {
    const end = orThrow(flow("y^(2) = -y; y(0) = 0; y^(1)(0) = 1", { to: 3, until: "y^(1)" }));
    expect(end.time).toBeCloseTo(Math.PI / 2, 12);
  });

  it("is a derivative in a boundary value problem", () => {
    const beam = "y^(4) = 24; y(0) = 0; y(1) = 0; y^(2)(0) = 0; y^(2)(1) = 0";
    const middle = orThrow(evaluateStored(orThrow(spectral(beam, { on: "x=0..1" })).toJSON(), "x=0.5"));
    for (const end of middle.toJSON()) expect(Number(end)).toBeCloseTo(5 / 16, 12);
  });
});

describe("the command", () => {
  const fall = "y'' = -g; y(0) = 10; y'(0) = 0";

  it.each([
    ["expand", "xy"],
    ["expand", "xy", "--output", "csv"],
    ["expand", "e^2x", "--on", "x=0..1"],
    ["solve", fall],
    ["flow", fall, "--to", "1"],
    ["flow", fall, "--to", "1", "--certify"],
    ["flow", fall, "--to", "1", "--map", "1"],
    ["approx", "e^2x", "--on", "x=0..1", "--degree", "2"],
    ["range", "e^2x", "--on", "x=0..1"],
    ["roots", "e^2x", "--on", "x=0..1"],
    ["integral", "e^2x", "--on", "x=0..1"],
    ["spectral", "y' = e^2x; y(0) = 1", "--on", "x=0..1"],
    ["spectral", "y' = 1; y(0) = 0", "--on", "x=0..1", "--check", "e^2x"],
    ["hardcases", "sin(pix)", "--format", "binary16", "--from", "1", "--to", "2", "--run", "9", "--threads", "1"],
  ])("warns once and succeeds: %s %s %s", async (...args) => {
    const { status, out, err } = await cotensor(...args);
    expect([status, out.includes("warning")]).toEqual([0, false]);
    expect(err).toMatch(/^cotensor: warning: [^\n]+\n$/);
    if (!args.includes("csv")) expect((await json(...args)).warnings).toEqual([err.slice(19, -1)]);
  });

  it("leaves the key out when there is nothing to say", async () => {
    expect(await json("expand", "x*y")).not.toHaveProperty("warnings");
  });
});

it("warnings are saved and loaded", () => {
  const f = orThrow(expand(Real, "xy"));
  expect(orThrow(loadStored(saveExpansion(f, 2))).warnings).toEqual(f.warnings);
  expect(f.warnings).toHaveLength(1);
});
