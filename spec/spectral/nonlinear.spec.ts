import { Ball, Real, type SpectralOptions, models, space, spectral, spectralError, sqrt } from "cotensor";
import { expect, it } from "vitest";
import { cotensor, json } from "../support/cli.js";
import { failure } from "../support/errors.js";
import { K, boundOf, closed, degreeOf, expectWithin, orThrow } from "./support.js";

const solve = (equations: string, options: Partial<SpectralOptions> = {}) =>
  orThrow(spectral(equations, { on: "x=0..1", ...(options.order === undefined && { tolerance: "1e-9" }), ...options }));

const BRATU = "u'' + exp(u) = 0; u(0) = 0; u(1) = 0";
/** Bratu's solution for a root θ of θ = √2·cosh(θ/4), by Newton's method on the midpoints of balls. */
const bratu = (start: number) => {
  const step = closed("x - (x - sqrt(2)*cosh(x/4))/(1 - sqrt(2)*sinh(x/4)/4)");
  let theta = K.constant(start);
  for (let k = 0; k < 9; k++) theta = K.midpoint(step(theta));
  const t = `(${K.bounds(theta)[0]})`;
  return closed(`-2*log(cosh((x - 1/2)*${t}/2)/cosh(${t}/4))`);
};
const holds = ({ lo, hi }: any, truth: string) => {
  const value = closed(truth)(K.zero);
  expect(K.contains(K.fromBounds(lo, hi), value)).toBe(true);
  return K.toNumber(K.sub(K.constant(hi), K.constant(lo)));
};

it("a guess picks among solutions, and neither lies within the other's radius of isolation", () => {
  const [low, high] = [solve(BRATU, { tolerance: "1e-20" }), solve(BRATU, { guess: "u = 16x*(1 - x)" })];
  expectWithin(low.toJSON(), bratu(1.5), "u");
  expectWithin(high.toJSON(), bratu(11), "u");
  expect(boundOf(low.toJSON(), "u")).toBeLessThanOrEqual(1e-20);
  for (const { validation } of [low, high]) {
    expect(validation.isolation!.in).toEqual(["u"]);
    expect(Number(validation.isolation!.radius)).toBeGreaterThan(0.05);
    expect(Number(validation.isolation!.radius)).toBeLessThan(3.9);
  }
});

it("the radius of isolation is near the distance to the next solution", () => {
  const { validation } = solve("y' = 0; y(0)*(y(1) - 0.3) = 0", { guess: { y: 1 } });
  expect(Number(validation.isolation!.radius)).toBeLessThan(0.3);
  expect(Number(validation.isolation!.radius)).toBeGreaterThan(0.05);
});

it.each([1, 4])("at degree %d the bound is within a tenth of the error", (order) => {
  const stored = solve("y'' = 2y^3; y(0) = 1; y(1) = 1/2", { order }).toJSON();
  expect(degreeOf(stored)).toBe(order);
  expect(boundOf(stored)).toBeLessThan(1.1 * expectWithin(stored, closed("1/(1 + x)")));
});

it.each<[string, string, Partial<SpectralOptions>?]>([
  ["0.1*y'' + y'^2 = 1; y(0) = 0.1*log(cosh(7)); y(1) = 0.1*log(cosh(3))", "0.1*log(cosh(10x - 7))"],
  ["y' = y; y(0)*y(1) = 1", "exp(x - 1/2)"],
  ["y'^2 = y; y(0) = 1", "(1 - x/2)^2", { guess: "y = 1 - x" }],
  ["exp(y'') + y'' = exp(y) + y; y(0) = 1; y(1) = e", "exp(x)"],
  ["y*y'' = y'^2; y(0) = 1; y''(1) = e", "exp(x)", { guess: "y = 1 + 2x" }],
  ["y' = 1 + y^2; y(pi/4) = 1", "tan(x)", { on: "x=-1..0.5" }],
  [
    "y'' + y^3 = cos(x)^3 - cos(x) + sin(x) + y'; y(0) = y(2*pi); y'(0) = y'(2*pi)",
    "cos(x)",
    { on: "x=0..2*pi", guess: "y = cos(x)" },
  ],
  ["y'' + 2/x*y' + y^5 = 0; y'(0) = 0; y(1) = sqrt(3)/2", "1/sqrt(1 + x^2/3)"],
  ["(x^2*y')' + x^2*y = 0; y(0) = 1", "sinc(x)", { on: "x=0..5" }],
  ["x*y'' + (1 - x)*y' + 2y = 0; y(0) = 1; y'(0) = -2", "1 - 2x + x^2/2"],
  ["y'' + y'/x - y/x^2 + 8y^3/x^2 = 0; y(0) = 0; y'(0) = 1", "x/(1 + x^2)"],
  ["y'' + cos(x)/sin(x)*y' + 6y = 0; y(0) = 1", "(3*cos(x)^2 - 1)/2", { on: "x=0..2" }],
])("%s has the solution %s", (equations, truth, options) => {
  const stored = solve(equations, options).toJSON();
  expectWithin(stored, closed(truth));
  expect(boundOf(stored)).toBeLessThanOrEqual(Number(options?.tolerance ?? 1e-9));
  expect(stored.warnings).toBeUndefined();
});

it("a linear system has one solution, and each unknown has its derivatives", () => {
  const solution = solve("u' + v' = v + u + x; v' = u + x; u(0) = 0; v(2) = 0", { on: "x=0..2" });
  const stored = solution.toStored(1);
  const truths = {
    u: "sinh(x)/cosh(2) - x",
    "u'": "cosh(x)/cosh(2) - 1",
    v: "cosh(x)/cosh(2) - 1",
    "v'": "sinh(x)/cosh(2)",
  };
  expect(Object.keys(stored.functions)).toEqual(Object.keys(truths));
  for (const [name, truth] of Object.entries(truths)) expectWithin(stored, closed(truth), name);
  expect(solution.validation.isolation).toBeUndefined();
  expect(solution.models.v.space.domain.size(solution.models.v.sub(solution.derivative(1, "u")).range())).toBeLessThan(
    1e-8,
  );
});

it.each<[string, string, Partial<SpectralOptions>?]>([
  ["y'' + k*y = 0; y(0) = 0; y(1) = 0; y'(0) = 1", "pi^2"],
  ["y'' + k*y = 0; y(0) = 0; y(1) = 0; y'(0) = 1", "16*pi^2", { guess: { k: 150 } }],
  ["y' = -k*y^2; y(0) = 1; y(1) = k", "(sqrt(5) - 1)/2"],
  ["((1 - x^2)*y')' + (k - 4/(1 - x^2))*y = 0; y(0) = 1", "6", { on: "x=-1..1", guess: "k = 5" }],
  ["y'' + 2/x*y' + (k - 2/x^2)*y = 0; y'(0) = 1; 2y(1) + y'(1) = 0", "pi^2", { guess: "k = 9" }],
])("%s has the constant %s", (equations, truth, options) => {
  expect(holds(solve(equations, options).constants.k, truth)).toBeLessThan(1e-9);
});

it("an eigenfunction that decays toward both ends is proved with room to spare", () => {
  const { constants, validation } = solve("y'' + (E - x^2)*y = 0; y'(-6) = 6y(-6); y'(6) = -6y(6); y(0) = 1", {
    on: "x=-6..6",
    guess: "E = 1.2; y = exp(-x^2)",
  });
  holds(constants.E, "1");
  expect(Number(validation.isolation!.radius)).toBeGreaterThan(0.01);
});

it("Blasius' wall shear is found without a guess", () => {
  const shear = solve("f''' + f*f''/2 = 0; f(0) = 0; f'(0) = 0; f'(12) = 1", { on: "x=0..12" }).derivative(2);
  expect(shear.space.domain.toNumber(shear.evaluate([0]))).toBeCloseTo(0.332057336215, 6);
});

it("continuation finds a shock layer that Newton's method alone misses", () => {
  const { model } = solve("0.02y'' + y*y' - y = 0; y(0) = -1; y(1) = 1.5", { tolerance: "1e-4" });
  // Right of the layer at x = 1/4, the solution is x + 1/2 up to exponentially small terms.
  expect(model.space.domain.toNumber(model.evaluate([0.75]))).toBeCloseTo(1.25, 3);
});

it("the bound holds for every member of an uncertain constant, at less than twice its effect", () => {
  const stored = solve("y' = [0.99, 1.01]*y^2; y(0) = [0.499, 0.501]", { order: 10 }).toJSON();
  const errors = ["1/(1/0.501 - 1.01x)", "1/(1/0.499 - 0.99x)"].map((truth) => expectWithin(stored, closed(truth)));
  expect(boundOf(stored)).toBeLessThan(2 * Math.max(...errors));
});

it("models, callbacks and lazy values stand in for text", () => {
  const g = orThrow(models(Ball(100), { on: "x=0..1", degree: 30 }).of("cos(x)"));
  const first = solve("y' = g*y^2; y(0) = 1/2", {
    models: { g },
    guess: { y: (L, x) => L.exp(L.sub(x, L.constant(1))) },
  });
  expectWithin(first.toJSON(), closed("1/(2 - sin(x))"));
  expectWithin(
    solve("y' = cos(x)*y^2; y(1) = 1/(2 - sin(1))", { guess: { y: first.model } }).toJSON(),
    closed("1/(2 - sin(x))"),
  );

  const S = space(Real, ["x"]);
  const y = S.fix((y) => y.mul(y).neg().integrate("x").add(1), "y");
  const stored = orThrow(spectral({ y, r: sqrt(y) }, { on: "x=0..1", tolerance: "1e-9" })).toJSON();
  expectWithin(stored, closed("1/(1 + x)"));
  expectWithin(stored, closed("1/sqrt(1 + x)"), "r");
});

it("an approximation is checked against the solution that it leads to", () => {
  const { lo, hi } = orThrow(spectralError("y' = y^2; y(0) = 1/2", { on: "x=0..1", approximation: "1/2 + x/4" }));
  expect(holds({ lo, hi }, "1/4")).toBeLessThan(1e-3);
});

it("a guess that leads nowhere, or to 0, is told", () => {
  expect(solve("y'' + sin(y) = 0; y(0) = 0; y(1) = 0", { guess: "y = sin(pi*x)" }).warnings).toEqual([
    expect.stringMatching(/solution 0/),
  ]);
  expect(solve("y' = log(y); y(0) = 2", { guess: "y = -1" }).warnings).toEqual([expect.stringMatching(/without it/)]);
});

it.each<[string, Partial<SpectralOptions>, string, RegExp]>([
  ["u'' + 4*exp(u) = 0; u(0) = 0; u(1) = 0", {}, "uncertified", /^Newton's method found no.*87\.\d%/],
  ["y' = y^2; y(0) = 2", {}, "uncertified", /^Newton's method found no.*near x = 0\.5,/],
  ["y' = sqrt(y); y(0) = 0", { guess: "y = x^2/4" }, "uncertified", /Newton's method|proof failed/],
  ["y'' = y^3; y'(0) = 0; y'(1) = 0", {}, "uncertified", /Newton's method|proof failed/],
  [
    "u'' + [3, 4]*exp(u) = 0; u(0) = 0; u(1) = 0",
    { tolerance: 1 },
    "uncertified",
    /proof failed.*Narrow the uncertain/,
  ],
  [BRATU, { bits: 53, tolerance: "1e-30" }, "uncertified", /Raise `bits`/],
  [BRATU, { tolerance: "1e-2000" }, "limit", /about \d+ bits/],
  [BRATU, { guess: "v = 1" }, "usage", /guess takes each of u/],
  [BRATU, { guess: "x*(1 - x)" }, "usage", /names its unknown/],
  [BRATU, { guess: "u = a*x" }, "usage", /formula in x/],
  [BRATU, { guess: "u = log(x - 2)" }, "domain", /guess has no value/],
  [BRATU, { guess: 3 as any }, "usage", /text or a record/],
  ["u'' + exp(u) = 0; u(0) = 0", {}, "conditions", /needs 2 conditions, but it has 1/],
  ["y'' + k*y = 0; y(0) = 0; y(1) = 0", {}, "usage", /k has no value.*add one condition/],
  ["u' = v; u(0) = 0; v(0) = 1", {}, "conditions", /one equation each/],
  ["y'^2 = y; y(0) = 1; y'(0) = 1", {}, "conditions", /needs 1 condition, but it has 2.*guess/],
  ["y'^2 = floor(y); y(0) = 1.5", {}, "usage", /not linear in y'/],
  ["y' = y^2; y([0, 0.1]) = 0.1", {}, "usage", /uncertain only/],
  ["y'' = y^2; y(0) = 1; y(L) = 0; y'(L) = 0", {}, "usage", /scale the interval/],
  ["y'' + 2/x*y' + y^2 = 0; y'(0) = 1; y(1) = 1", {}, "conditions", /smooth solution at x = 0, but it has 2/],
  ["y'' + y'/x - y/x^2 = 0; y(0) = 1; y(1) = 1", {}, "conditions", /bounded y\/x, /],
  ["x^3*y'' = y^2; y(0) = 0; y(1) = 1", {}, "domain", /singular at x = 0/],
  ["y'' + y'/x - y/(4x^2) = 0; y(0) = 0; y(1) = 1", {}, "domain", /singular at x = 0/],
  ["y' = y^2/(x - 1/3); y(0) = 0.1", {}, "domain", /x = 0\.333333/],
])("%s with %j is refused", (equations, options, code, message) => {
  const error = failure(() => solve(equations, options));
  expect([error.code, error.message]).toEqual([code, expect.stringMatching(message)]);
});

it("the command prints constants, and says that other solutions may exist", async () => {
  const args = [
    "spectral",
    "y'' + k*y = 0; y(0) = 0; y(1) = 0; y'(0) = 1",
    "--on",
    "x=0..1",
    "--guess",
    "k = 40",
    "--tolerance",
    "1e-6",
  ];
  expect(Number((await json(...args)).constants.k[0])).toBeCloseTo(4 * Math.PI ** 2, 6);
  expect((await cotensor(...args)).out).toMatch(
    /k is proved to lie in \[39\.47.*\nExactly one solution.*\nOther solutions may exist/,
  );
});
