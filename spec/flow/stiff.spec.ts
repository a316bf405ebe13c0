import { describe, expect, it } from "vitest";
import { flow, transitionMap } from "../../src/index.js";
import { orThrow } from "../../src/common/error.js";
import { bandOrdering } from "../../src/linear/ordering.js";
import { ritzValues } from "../../src/linear/ritz.js";
import { Ball } from "../../src/number/ball.js";

const ROBERTSON = "a' = -0.04a + 1e4*b*c; b' = 0.04a - 1e4*b*c - 3e7*b^2; c' = 3e7*b^2; a(0) = 1; b(0) = 0; c(0) = 0";

const follow = (equations: string, options: any): any => orThrow(flow(equations, options));
const messageOf = (result: any): string => result.left.message;
const expectNear = (value: number, exact: number, tolerance: number = 1e-13) =>
  expect(Math.abs(value / exact - 1)).toBeLessThan(tolerance);

/** The slow solution of y′ = −k(y − cos t). */
const slow = (k: number, t: number) => (Math.cos(t) + Math.sin(t) / k) / (1 + 1 / k ** 2);

describe("a stiff flow", () => {
  // The reference is from SciPy's Radau at a relative tolerance of 1e-12.
  it("follows Robertson's reactions over eleven decades, with the digits of its tiny component", () => {
    const { state, steps, warnings } = follow(ROBERTSON, { to: 1e11 });
    expectNear(state.a, 2.0833401497e-8, 2e-12);
    expectNear(state.b, 8.33336077033e-14, 2e-12);
    expectNear(state.a + state.b + state.c, 1, 1e-14);
    expect([steps < 300, warnings]).toEqual([true, []]);
  });

  it("has the period that Dorodnitsyn's expansion gives to van der Pol's oscillator, through its jumps", () => {
    const { crossings, steps } = follow("y'' = 1e5*(1 - y^2)*y' - y; y(0) = 2; y'(0) = 0", { to: 3e5, events: ["y"] });
    const period = (3 - 2 * Math.LN2) * 1e5 + (3 * 2.338107410459767) / Math.cbrt(1e5);
    expectNear(crossings[2].time - crossings[0].time, period, 1e-9);
    expect(steps).toBeLessThan(1500);
  });

  it.each([1e6, 1e12, 1e20])("takes few steps however fast the decay %d is, forward and backward", (k) => {
    const forward = follow(`y' = -${k}*(y - cos(t)); y(0) = 0`, { to: 20 });
    expectNear(forward.state.y, slow(k, 20));
    expectNear(follow(`y' = ${k}*(y - cos(t)); y(5) = 0`, { to: -5 }).state.y, slow(-k, -5));
    expect(forward.steps).toBeLessThan(100);
  });

  it("keeps the digits of a slow mode whose rate is a difference of large terms, as it decays", () => {
    const equations = "x' = -1e9/3*x + (1e9/3 - 1)*y; y' = (1e9/3 - 1)*x - 1e9/3*y; x(0) = 2; y(0) = 0";
    expectNear(follow(equations, { to: 100 }).state.x, Math.exp(-100), 1e-12);
  });

  it("is right between its steps: in its trajectory, at events, with `at` and after `continue`", () => {
    const options = { to: 10, trajectory: true, events: ["y - 1/2"], parameters: { k: 1e8 } };
    const motion = follow("y' = -k*(y - cos(t)); y(0) = 1", options);
    for (const { time, state } of motion.trajectory.filter((point: any) => point.time > 1e-6))
      expect(Math.abs(state.y - slow(1e8, time))).toBeLessThan(1e-13);
    [1, 5, 7].forEach((k, i) => expectNear(motion.crossings[i].time, (k * Math.PI) / 3 + 1e-8));
    expectNear(orThrow<any>(motion.at(7)).state.y, slow(1e8, 7));
    const next = orThrow<any>(motion.continue({ to: 20, until: "y", set: { k: 1e10 } }));
    expectNear(next.time, 3.5 * Math.PI + 1e-10);
  });

  it.each([
    ["kinks", "y' = -1e7*(y - abs(sin(t))); z' = y", 10, 7 + Math.cos(10) + 1e-7 * Math.sin(10)],
    ["jumps", "y' = -1e7*(y - floor(t)); z' = y", 3.5, 4.5 - 3e-7],
    ["a narrow pulse", "y' = -1e7*(y - 1 - exp(-1e6*(t - 77)^2)); z' = y", 100, 100 + Math.sqrt(Math.PI) / 1e3 - 1e-7],
    ["a narrow tent", "y' = -1e7*(y - 1); z' = y + 1e-3 - abs(t - 77) + abs(1e-3 - abs(t - 77))", 100, 100 + 19e-7],
  ])("steps over no %s", (_, equations, to, z) => {
    expectNear(follow(`${equations}; y(0) = 0; z(0) = 0`, { to }).state.z, z);
  });

  it("follows the heat equation on a ring of 60 cells", () => {
    const cell = (i: number) =>
      `u${i}' = 1e4*(u${(i + 59) % 60} - 2*u${i} + u${(i + 1) % 60}) + cos(t); u${i}(0) = 2 + cos(pi*${i}/30) + cos(pi*${i})`;
    const { state, steps } = follow(Array.from({ length: 60 }, (_, i) => cell(i)).join("; "), { to: 20 });
    expectNear(state.u7, 2 + Math.sin(20));
    expect(steps).toBeLessThan(150);
  });

  it("has all the digits of more bits", () => {
    const K = Ball(200);
    const { y } = follow("y' = -1e9*(y - cos(t)); y(0) = 0", { to: 3, bits: 90 }).toJSON().state;
    const [k, t] = [K.constant(1e9), K.constant(3)];
    const exact = K.div(K.mul(k, K.add(K.mul(k, K.cos(t)), K.sin(t))), K.add(K.mul(k, k), K.one));
    expect(K.log2Size(K.sub(K.constant(y), exact))).toBeLessThan(-84);
  });

  it("keeps to the largest step", () => {
    expect(follow(ROBERTSON, { to: 1e4, maxStep: 100 }).steps).toBeGreaterThan(140);
  });

  it("does not stay on a solution that has begun to repel", () => {
    expect(messageOf(flow("y' = 1e4*(t - 1)*(y - cos(t)) - sin(t); y(0) = 0", { to: 3 }))).toMatch(/overflows/);
  });

  it("stops at a blow-up of the slow solution", () => {
    const { left } = flow("y' = -1e7*(y - z); z' = y^2; y(0) = 1; z(0) = 1", { to: 3 }) as any;
    expect([left.code, left.reached.time]).toEqual(["domain", expect.closeTo(1, 4)]);
  });

  it("warns where a function cancels", () => {
    expect(follow("y' = 1e6*(1 - exp(y)) + 1e-6*(2 + cos(t)); y(0) = 1", { to: 10 }).warnings).toEqual([
      expect.stringMatching(/cancellation/),
    ]);
  });

  it("is named as the cause where a proof or a transition map runs out of steps, and an oscillation is not", () => {
    const options = { to: 1, steps: 80 };
    const stiff = "y' = -1e9*(y - 1); y(0) = 0";
    expect(messageOf(flow(stiff, { ...options, certify: true }))).toMatch(/is stiff/);
    expect(messageOf(transitionMap(stiff, { ...options, order: 1 }))).toMatch(/is stiff/);
    expect(messageOf(flow("y'' = -1e9*y; y(0) = 1; y'(0) = 0", { ...options, certify: true }))).not.toMatch(/stiff/);
  });
});

describe("the linear algebra of stiff steps", () => {
  it("orders a ring into a band of 2", () => {
    const ring = Array.from({ length: 50 }, (_, i) => [(i + 49) % 50, i, (i + 1) % 50]);
    const { places, band } = bandOrdering(ring);
    expect([new Set(places).size, band]).toEqual([50, 2]);
  });

  it("finds the eigenvalues −7, 3 and 1 ± 2i", () => {
    const values = ritzValues(([a, b, c, d]) => [a - 2 * b + c, 2 * a + b + d, 3 * c + d, -7 * d], [1, 1, 1, 1], 8);
    const sorted = values.map(({ re, im }) => [re, im]).sort(([a], [b]) => a - b);
    expect(sorted.flat()).toEqual([-7, 0, 1, 2, 3, 0].map((x) => expect.closeTo(x, 10)));
  });
});
