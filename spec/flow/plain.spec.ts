import { FlowError, flow, transitionMap } from "cotensor";
import { describe, expect, it } from "vitest";
import { orThrow } from "../../src/common/error.js";
import { failure } from "../support/errors.js";
import { LORENZ, OSCILLATOR, SOLVED, truth } from "./support.js";

describe("a plain flow", () => {
  it.each(SOLVED)("follows %s to %s near machine precision", (text, to, y) => {
    expect(Math.abs(orThrow(flow(text, { to })).state.y - truth(y))).toBeLessThan(1e-13 * Math.max(1, truth(y)));
  });

  it("overflows nowhere that the formula does not", () => {
    const { y } = orThrow(flow("y' = 1e200*(1e200*y^2); y(0) = 1e-150", { to: "1e-251" })).state;
    expect(y * 0.9e150).toBeCloseTo(1, 14);
  });

  it("returns to its start when it is run backward", () => {
    const back = orThrow(orThrow(flow(LORENZ, { to: 0.5 })).continue({ to: 0 }));
    expect(back.state).toEqual({ x: expect.closeTo(15, 9), y: expect.closeTo(15, 9), z: expect.closeTo(36, 9) });
  });

  it("reaches any tolerance, and takes fewer terms for a loose one", () => {
    const e = "2.71828182845904523536028747135266249775724709369995";
    expect(orThrow(flow("y' = y; y(0) = 1", { to: 1, tolerance: "1e-52" })).toJSON().state.y).toContain(e);
    const error = Math.abs(orThrow(flow(OSCILLATOR, { to: 10, tolerance: "1e-5" })).state.y - Math.sin(10));
    expect(error).toBeLessThan(1e-5);
    expect(error).toBeGreaterThan(1e-13);
  });

  it.each([true, false])("gives the state at any time on the way (trajectory: %s)", (trajectory) => {
    const result = orThrow(flow(OSCILLATOR, { to: -20, trajectory }));
    for (const t of [0, -0.3, -7.7, -20]) expect(orThrow(result.at(t)).state.y).toBeCloseTo(Math.sin(t), 13);
    expect(failure(() => result.at(1)).code).toBe("usage");
    expect(result.trajectory?.every(({ time, state }) => Math.abs(state.y - Math.sin(time)) < 1e-13)).toBe(
      trajectory || undefined,
    );
  });

  it("finds every crossing, however many lie in one step", () => {
    const { crossings, steps } = orThrow(flow("y' = 1; y(0) = 0", { to: 1, events: ["sin(100*y)"] }));
    expect(steps).toBeLessThan(crossings.length / 4);
    expect(crossings.map(({ time, rising }) => [time, rising])).toEqual(
      Array.from({ length: 31 }, (_, k) => [expect.closeTo(((k + 1) * Math.PI) / 100, 14), k % 2 === 1]),
    );
  });

  it("stops at an event and goes on from a changed state", () => {
    const fall = orThrow(flow("y'' = -2; y(0) = 1; y'(0) = 0", { to: 100, until: "y" }));
    const bounce = orThrow(fall.continue({ to: 100, until: "y", set: { y: 0, "y'": "-y'/2" } }));
    expect([fall.time, bounce.time, bounce.stopped]).toEqual([expect.closeTo(1, 14), expect.closeTo(2, 14), true]);
  });

  it("fails at a blow-up, with the part before it", () => {
    const error = failure(() => flow("y' = y^2; y(0) = 1", { to: 2 })) as FlowError<any>;
    expect(error).toBeInstanceOf(FlowError);
    expect(error.reached.time).toBeCloseTo(1, 12);
    expect(error.reached.at(0.5).right.state.y).toBeCloseTo(2, 14);
  });

  it("sees early that a fast oscillation needs too many steps", () => {
    const error = failure(() => flow("y'' = -1e18*y; y(0) = 1; y'(0) = 0", { to: 1 })) as FlowError<any>;
    expect([error.code, error.reached.steps < 10_000]).toEqual(["limit", true]);
  });

  it.each([
    ["y' = y; y(0) = [1, 2]", {}, "inexact"],
    ["y' = 1/y; y(0) = 0", {}, "domain"],
    ["u_t = u_xx; u(x, 0) = x", {}, "usage"],
    ["y' = y", {}, "conditions"],
    ["y' = y; y(0) = 1", { to: undefined }, "usage"],
    ["y' = y; y(0) = 1", { to: NaN }, "usage"],
    ["y' = y; y(0) = 1", { tolerance: 0 }, "usage"],
    ["y' = y; y(0) = 1", { until: "z" }, "usage"],
    ["y' = y; y(0) = 1", { to: 1000 }, "inexact"],
    ["y' = y; y(0) = 1", { signal: AbortSignal.abort() }, "limit"],
  ])("refuses %s with %o", (text, options: any, code) => {
    expect(failure(() => flow(text, { to: 1, ...options })).code).toBe(code);
  });
});

describe("a transition map", () => {
  it("is the series of the closed form, also at an equilibrium", () => {
    const { state } = orThrow(transitionMap("y' = y^2; y(0) = 0", { to: 2, order: 4 }));
    for (const k of [1, 2, 3, 4]) expect(state.y.coefficient([k])).toBeCloseTo(2 ** (k - 1), 12);
  });

  it("preserves area for a pendulum, and predicts a neighbouring flow with another parameter", () => {
    const text = (y: number) => `y'' = -k*y*sinc(y); y(0) = ${y}; y'(0) = 0`;
    const { state } = orThrow(transitionMap(text(1), { to: 1, order: 3, parameters: { k: 1 } }));
    const [[a, b], [c, d]] = [state.y, state["y'"]].map((p) => [p.coefficient([1, 0, 0]), p.coefficient([0, 1, 0])]);
    expect(a * d - b * c).toBeCloseTo(1, 13);
    const near = orThrow(flow(text(1.01), { to: 1, parameters: { k: "1.01" } }));
    expect(state.y.evaluate([0.01, 0, 0.01])).toBeCloseTo(near.state.y, 7);
  });
});
