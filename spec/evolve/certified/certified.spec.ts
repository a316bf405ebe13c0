import { EvolutionError, Real, evaluateStored, evolve, orThrow, sin, space } from "cotensor";
import { describe, expect, it } from "vitest";
import { failure } from "../../support/errors.js";

const CIRCLE = { on: "x=0..2*pi", periodic: true, certify: true } as const;
const ROD = { on: "x=0..1", certify: true } as const;

/** The printed bound holds at 41 points, up to the rounding of the oracle. Returns that bound. */
const expectEnclosed = (result: any, exact: (x: number) => number | number[]): number => {
  const { box, functions } = result.toJSON();
  const [[a, b], bound] = [box[0].map(Number), Number(functions.u.bound)];
  for (let k = 0; k <= 40; k++) {
    const x = a + ((b - a) * k) / 40;
    const [{ re, im }, [p, q = 0]] = [result.evaluateComplex({ x }, "u"), [exact(x)].flat()];
    expect(Math.hypot(re - p, im - q)).toBeLessThanOrEqual(bound + 1e-14);
  }
  return bound;
};

const coleHopf = (t: number) => (x: number) => (Math.exp(-t) * Math.sin(x)) / (5 + 0.5 * Math.exp(-t) * Math.cos(x));
const BURGERS = "u_t + u*u_x = u_xx; u(x,0) = sin(x)/(5 + cos(x)/2)";
const rod = (t: number) => (x: number) =>
  Array.from({ length: 20 }, (_, k) => (2 * k + 1) * Math.PI).reduce(
    (sum, ω) => sum + (8 / ω ** 3) * Math.exp(-ω * ω * t) * Math.sin(ω * x),
    0,
  );

// prettier-ignore
const CASES: [string, string, object, (x: number) => number | number[]][] = [
  ["a shock before it forms", "u_t + (u^2/2)_x = 0; u(x,0) = sin(x)", { ...CIRCLE, to: 0.05 }, (x) => Array.from({ length: 40 }).reduce<number>((u) => Math.sin(x - u / 20), 0)],
  ["data that do not fit the boundary to all orders", "u_t = u_xx; u(x,0) = x*(1 - x); u(0,t) = 0; u(1,t) = 0", { ...ROD, to: 0.1 }, rod(0.1)],
  ["boundary values that change", "u_t + u*u_x = u_xx; u(x,0) = x; u(0,t) = 0; u(1,t) = 1/(1 + t)", { ...ROD, to: 0.1 }, (x) => x / 1.1],
  ["a flux, on an interval with an irrational end", "u_t = u_xx; u(x,0) = x^2; u_x(0,t) = 0; u_x(pi,t) = 2*pi", { on: "x=0..pi", certify: true, to: 0.5 }, (x) => x * x + 1],
  ["one odd and one even end", "u_t = u_xx; u(x,0) = sin(pi*x/2); u(0,t) = 0; u_x(1,t) = 0", { ...ROD, to: 0.5 }, (x) => Math.exp(-(Math.PI ** 2) / 8) * Math.sin((Math.PI * x) / 2)],
  ["a string whose end is moved", "u_tt = u_xx; u(x,0) = x^3; u_t(x,0) = 3x^2; u(0,t) = t^3; u(1,t) = (1 + t)^3", { ...ROD, to: 0.25 }, (x) => (x + 0.25) ** 3],
  ["a wave that runs backward to an irrational time", "u_tt = 4u_xx - u; u(x,1) = cos(x); u_t(x,1) = 0", { ...CIRCLE, to: "1 - pi/4" }, (x) => Math.cos(x) * Math.cos((Math.sqrt(5) * Math.PI) / 4)],
  ["a complex unknown", "i*u_t + u_xx + 2*abs(u)^2*u = 0; u(x,0) = exp(i*x)", { ...CIRCLE, to: 0.1 }, (x) => [Math.cos(x + 0.1), Math.sin(x + 0.1)]],
  ["a manufactured source with a function of the unknown", "w = (1 + t)*sin(x)/32; u_t = u_xx + exp(u) - exp(w) + w_t + w; u(x,0) = sin(x)/32", { ...CIRCLE, to: 0.1 }, (x) => (1.1 * Math.sin(x)) / 32],
  ["a manufactured Cahn–Hilliard solution", "w = (1 - t)*cos(x); u_t = (u^3 - u - u_xx)_xx + w_t - (w^3)_xx; u(x,0) = cos(x)", { ...CIRCLE, to: 0.02 }, (x) => 0.98 * Math.cos(x)],
  ["data that are periodic without a whole wave", "u_t = u_xx; u(x,0) = sin(x/2)^2", { ...CIRCLE, to: 0.1 }, (x) => (1 - Math.cos(x) * Math.exp(-0.1)) / 2],
];

describe("a certified evolution", () => {
  it.each(CASES)("encloses %s within the tolerance", (_, text, options: any, exact) => {
    expect(expectEnclosed(orThrow(evolve(text, { ...options, tolerance: "1e-5" })), exact)).toBeLessThanOrEqual(1e-5);
  });

  it("takes a system whose unknowns diffuse at different rates", () => {
    const text = "u_t = u_xx + u*(1 - v); v_t = 0.5v_xx + v*(u - 1); u(x,0) = 1 + cos(x)/2; v(x,0) = 1";
    const [proved, plain] = [true, false].map((certify) =>
      orThrow(evolve(text, { ...CIRCLE, certify, to: 2, tolerance: certify ? 1e-8 : 1e-12 })),
    );
    expect(expectEnclosed(proved, (x) => plain.evaluate({ x }, "u"))).toBeLessThan(1e-8);
  });

  it("encloses the value at an irrational end", () => {
    const text = "u_t = u_xx; u(x,0) = cos(x); u_x(-pi,t) = 0; u_x(pi,t) = 0";
    const result = orThrow(evolve(text, { on: "x=-pi..pi", to: 0.5, certify: true, tolerance: "1e-5" }));
    for (const x of ["-pi", "pi"]) expect(Number(result.enclose({ x }).hi)).toBeCloseTo(-Math.exp(-0.5), 4);
  });

  it("holds at a resolution so low that the error is large, and is then near that error", () => {
    const result = orThrow(
      evolve("u_t = u_xx; u(x,0) = 1/(1 + 0.8cos(x)); v_t = 0*u; v(x,0) = 0", { ...CIRCLE, to: 1e-4, resolution: 16 }),
    );
    const ρ = -0.5;
    const exact = (x: number): number =>
      Array.from({ length: 80 }, (_, k) => k).reduce(
        (sum, k) => sum + ((k ? 2 : 1) / 0.6) * ρ ** k * Math.exp(-k * k * 1e-4) * Math.cos(k * x),
        0,
      );
    const bound = expectEnclosed(result, exact);
    expect(bound).toBeLessThan(20 * Math.abs(result.evaluate({ x: Math.PI }, "u") - exact(Math.PI)) + 0.1);
    expect(bound).toBeGreaterThan(1e-3);
  });

  it("raises the precision by itself", () => {
    const result = orThrow(evolve("u_t = u_xx; u(x,0) = cos(x)", { ...CIRCLE, to: 1, tolerance: "1e-25" }));
    const [lo, hi] = orThrow(evaluateStored(result.toJSON(), "x=0"))
      .toJSON()
      .map((end) => BigInt(end.slice(2, 30).padEnd(28, "0")));
    const inverseOfE = 3678794411714423215955237701n;
    expect(lo <= inverseOfE && inverseOfE <= hi && hi - lo <= 2000n).toBe(true);
  });

  it("covers every value of an uncertain constant and of uncertain data", () => {
    const result = orThrow(evolve("u_t = [0.99, 1.01]*u_xx; u(x,0) = [0.99, 1.01]*sin(x)", { ...CIRCLE, to: 1 }));
    for (const [ν, a] of [
      [0.99, 1.01],
      [1.01, 0.99],
    ])
      expect(expectEnclosed(result, (x) => a * Math.exp(-ν) * Math.sin(x))).toBeLessThan(0.1);
  });

  it.each([true, false])("bounds the error at earlier and later times (history: %s)", (history) => {
    const result = orThrow(evolve(BURGERS, { ...CIRCLE, to: 0.15, tolerance: "1e-5", history }));
    for (const t of [0, 0.1]) expect(expectEnclosed(orThrow(result.at(t)), coleHopf(t))).toBeLessThan(1e-5);
    expect(expectEnclosed(orThrow(result.continue({ to: 0.25 })), coleHopf(0.25))).toBeLessThanOrEqual(1e-5);
  });

  it("bounds an earlier time by the largest error of its step", () => {
    const options = { on: "x=0..0.1", periodic: true, certify: true, to: 1, history: true };
    const result = orThrow(evolve("u_t = u_xx - u; u(x,0) = [-0.01, 0.01]", options));
    expect(expectEnclosed(orThrow(result.at(0)), () => 0.01)).toBeLessThan(0.02);
  });

  it("takes no time and no boundary point for an end that it is only near", () => {
    const result = orThrow(evolve("u_t = 1; u(x,0) = 0", { ...CIRCLE, to: 1, history: true }));
    expect(orThrow(result.at("1 - 1e-17")).toJSON().time).toBe("0.99999999999999999");
    expect(orThrow(result.at("sqrt(2)^2/2")).toJSON().time).toBe("1");
    expect(orThrow(result.at("2 - sqrt(2)^2")).toJSON().time).toBe("0");
    expect(failure(() => result.at("1 + 1e-17")).message).toMatch(/Use continue/);
    const text = "u_t = u_xx; u(x,0) = 1; u_x(0,t) = 0; u_x(1 + 1e-16,t) = 0";
    expect(failure(() => evolve(text, { ...ROD, to: 1 })).message).toMatch(/exactly an end/);
  });

  it("takes a lazy value with its boundary conditions", () => {
    const S = space(Real, ["x", "t"]);
    const u = S.fix((u) => sin(S.variables.x).add(u.diff("x", 2).integrate("t")), "u");
    const result = orThrow(evolve(u, { on: "x=0..pi", boundary: { x: [u, u] }, to: 1, certify: true }));
    expect(expectEnclosed(result, (x) => Math.sin(x) / Math.E)).toBeLessThanOrEqual(1e-8);
  });

  it("gives the part before a blow-up, with its proof", () => {
    const error = failure(() => evolve("u_t = u_xx + u^2; u(x,0) = 1", { ...CIRCLE, to: 2, tolerance: "1e-6" }));
    expect(error).toBeInstanceOf(EvolutionError);
    expect(error.message).toMatch(/proof up to t = 0\.\d+.*blows up/);
    const { reached } = error as EvolutionError;
    expect(reached.time).toBeGreaterThan(0.5);
    expect(expectEnclosed(reached, () => 1 / (1 - reached.time))).toBeLessThan(1.1e-6);
  });

  it.each([
    ["u_t = u_xx; u(x,0) = 1; u(0,t) = 0; u(1,t) = 0", ROD, /initial data to meet the condition on u at the lower end/],
    ["u_t = u_xx; u(x,0) = cos(x); u_x(0,t) = 0; u_x(1,t) + u(1,t) = 0", ROD, /of another kind/],
    ["u_t = -u_xxxx; u(x,0) = 0; u(0,t) = 0; u_xxxxxx(0,t) = 0; u(1,t) = 0; u_xx(1,t) = 0", ROD, /of another kind/],
    ["u_t + u_x = 0; u(x,0) = x; u(0,t) = -t", ROD, /of another kind/],
    ["u_t = u_xx; u(x,0) = sin(x) + x/1e20", CIRCLE, /same at both ends/],
    ["u_t = u; u(x,0) = abs(x - 0.5)", ROD, /analytic initial data/],
    ["u_t + u*u_x + u_xxx = 0; u(x,0) = x*(2*pi - x)", CIRCLE, /initial u_x to be exactly the same/],
    ["u_t = u_xx + sin(1.0000000000000001x); u(x,0) = 0", CIRCLE, /whole number of times/],
    ["u_t = u_xx + abs(u); u(x,0) = sin(x)", CIRCLE, /not analytic/],
    ["u_tt = (2 + u)*u_xx; u(x,0) = sin(x); u_t(x,0) = 0", CIRCLE, /no energy/],
    ["u_t = u_xxt + u_x; u(x,0) = sin(x)", CIRCLE, /mixed derivative/],
    ["u_t = u_xx + u_yy; u(x,y,0) = sin(x + y)", { ...CIRCLE, on: "x=0..2*pi,y=0..2*pi" }, /one variable of space/],
  ])("refuses %s with the reason", (text, options, reason) => {
    const { code, message } = failure(() => evolve(text, { ...options, to: 0.001, resolution: 32 }));
    expect([code, message]).toEqual(["uncertified", expect.stringMatching(reason)]);
    expect(message).toMatch(/Drop `certify`/);
  });
});
