/** What a solver that only samples its field gets wrong. Decimal values are from mpmath. */
import { type FlowOptions, flow, loadStored, transitionMap } from "cotensor";
import { describe, expect, it } from "vitest";
import { orThrow } from "../../src/common/error.js";
import { json } from "../support/cli.js";
import { failure } from "../support/errors.js";
import { OSCILLATOR, expectToContain, truth } from "./support.js";

const LINE = "y' = 1; y(0) = 0";
const DECAY = "y' = 1 - exp(y); y(0) = 1";
const decayAt = (t: number) => `-log1p(-(1 - 1/e)*exp(-${t}))`;

/** y at the end has a relative error below 1e-12, or has four fifths of the bits asked for, with no warning. */
const expectRight = (text: string, to: string, y: string, bits?: number) => {
  const result = orThrow(flow(text, { to, bits }));
  const error = truth(`(${result.toJSON().state.y}) - (${y})`);
  expect(Math.abs(error)).toBeLessThanOrEqual((bits ? 2 ** (-0.8 * bits) : 1e-12) * Math.abs(truth(y)));
  expect(result.warnings).toEqual([]);
};

describe("a plain flow", () => {
  const KINKS = [
    ["y' = abs(sin(t) - 0.9); y(0) = 0", "10", "8 + cos(10) + 8*(sqrt(0.19) - 0.9*acos(0.9))"],
    ["y' = sin(t) - 0.999 + abs(sin(t) - 0.999); y(0) = 0", "-20*pi", "-40*(sqrt(1 - 0.999^2) - 0.999*acos(0.999))"],
    ["y' = abs(abs(abs(t - 3) - 1) - 0.5); y(0) = 0", "6", "3"],
    ["y' = abs(sin(t) - 1); y(0) = 0", "20", "19 + cos(20)"],
    ["y' = abs(y); z' = 1; y(0) = 0; z(0) = 0", "1000", "0"],
    ["x' = -z; z' = x; y' = 1 + abs(x^2 + z^2 - 1); x(0) = 1; z(0) = 0; y(0) = 0", "20", "20"],
    ["y'' = -9.81 - 0.1*y'*abs(y'); y(0) = 0; y'(0) = 0", "5", "-10*log(cosh(5*sqrt(0.981)))"],
    ["y' = atan2(sin(t), cos(t)); y(0) = 0", "-20", "(20 - 6*pi)^2/2"],
    ["y' = atan2(t, -1); y(0) = 0", "-1", "3*pi/4 + log(2)/2"],
    ["y' = (t - 1 + abs(t - 1))^1.5; y(0) = 0", "3", "32/5"],
    ["y' = t/abs(t); y(-1) = 0", "3", "2"],
  ];
  it.each(KINKS)("meets every kink of %s", (text, to, y) => expectRight(text, to, y));
  it.each(KINKS)("meets every kink of %s at 100 bits", (text, to, y) => expectRight(text, to, y, 100));

  it("bounces off a stop that it meets and leaves within one step", () =>
    expectRight("y'' = -y - 50*(y - 0.95 + abs(y - 0.95)); y(0) = 0; y'(0) = 1", "3", "-0.23714779137034092560993"));

  const PULSES = [
    ["y' = 1 + exp(-(t - 100)^2); y(0) = 0", "200", "200 + sqrt(pi)"],
    ["y' = exp(-(t - 1e6)^2); y(0) = 1", "2e6", "1 + sqrt(pi)"],
    ["y' = t^2 + exp(-1e4*(t + 50)^2); y(0) = 0", "-60", "-72000 - sqrt(pi)/100"],
    ["y' = 1/cosh(100*(t - 30))^2; y(0) = 1", "100", "1.02"],
    ["y' = tanh(1000*(t - 30)) - tanh(1000*(t - 30.1)); y(0) = 1", "100", "1.2"],
    ["y' = 1/(1 + exp(-1000*(t - 3))); y(0) = 1", "10", "8"],
    ["y' = 2^(-1e4*(t - 3)^2); y(0) = 1", "10", "1 + sqrt(pi/log(2))/100"],
    ["y' = 1e-8*exp(-1e4*(t - 3)^2) + cos(t); y(0) = 0", "6", "sin(6) + 1e-10*sqrt(pi)"],
    ["x' = 1; y' = exp(-1e6*(x - 5)^2); x(0) = 0; y(0) = 1", "10", "1 + sqrt(pi)/1000"],
  ];
  it.each(PULSES)("finds the pulse of %s", (text, to, y) => expectRight(text, to, y));
  it.each(PULSES)("finds the pulse of %s at 100 bits", (text, to, y) => expectRight(text, to, y, 100));

  it.each([
    ["y' = -y + 20*exp(-400*(t - 3)^2); y(0) = 1", "5", "0.2467634600106226998140104"],
    ["y' = 1 + (1 - t^2)^400; y(-1) = 0", "1", "2.0885397168111988"],
    ["y' = 1e-24/(1e-16 + t^2)^2; y(0) = 1", "-1", "1 - pi/4"],
  ])("finds the pulse of %s", (text, to, y) => expectRight(text, to, y));

  it("is turned back by a narrow barrier", () => {
    const { state } = orThrow(flow("y'' = 2e4*(y - 5)*exp(-1e4*(y - 5)^2); y(0) = 0; y'(0) = 1", { to: 10 }));
    expect(state["y'"]).toBeCloseTo(-1, 11);
  });

  it.each([
    ["y' = exp(t) - 1; y(0) = 0", "2", "e^2 - 3"],
    ["y' = exp(t) - 1; y(0) = 0", "1e-10", "expm1(1e-10) - 1e-10"],
    ["y' = log(1 + t); y(0) = 0", "1", "2*log(2) - 1"],
    [DECAY, "100", decayAt(100)],
    ["y' = 1 - cos(y); y(0) = 1e-9", "1e9", "2*atan(1/(1/tan(0.5e-9) - 1e9))"],
    ["y' = sin(y) - y; y(0) = 1e-8", "3e16", "1e-8/sqrt(2)"],
    ["y' = 1 - (1 + y)^2; y(0) = 1", "30", "2/(3*exp(60) - 1)"],
    ["y' = 1 + tanh(50*(t - 3)); y(0) = 0", "10", "14"],
    ["x' = 1; y' = exp(y) - 1; x(0) = 1; y(0) = 1e-20", "45", "-log1p(expm1(-1e-20)*exp(45))"],
    ["x' = 1; y' = 10*y; x(0) = 1; y(0) = 1e-30", "7", "1e-30*exp(70)"],
    ["y' = 0.1 - 0.1*y; y(0) = 1", "1e12", "1"],
  ])("keeps the digits of a tiny state in %s", (text, to, y) => expectRight(text, to, y));

  it("follows an argument past the range of binary64, given more bits", () => {
    const { state } = orThrow(flow("y' = -y*log(y); y(0) = 1e400", { to: 0.1, bits: 64 })).toJSON();
    expect(truth(`log(${state.y})/log(1e400)`)).toBeCloseTo(Math.exp(-0.1), 14);
  });

  it("makes up for cancellation at any precision", () => expectRight(DECAY, "60", decayAt(60), 100));

  it.each([
    ["y' = sin(t)/t; y(-1) = 0", "1", "1.8921661407343660298827"],
    ["y' = t*log(t^2); y(-1) = 0", "2", "4*log(2) - 1.5"],
    ["y' = sqrt(1 - cos(t)); y(0) = 0", "4*pi", "8*sqrt(2)"],
    ["y' = -sqrt(y); y(0) = 1", "3", "0"],
    ["y' = t^t; y(0) = 0", "1", "0.78343051071213440705926"],
  ])("passes the harmless singular points of %s", (text, to, y) => expectRight(text, to, y));

  it.each([
    ["y' = 1e-25/(t - 1)^2; y(0) = 1", 1],
    ["y'' = -2 - 3*y'/abs(y'); y(0) = 0; y'(0) = 5", 1],
  ])("stops where %s has no solution", (text, time) => {
    const error: any = failure(() => flow(text, { to: 2.1 }));
    expect([error.code, error.reached.time]).toEqual(["domain", expect.closeTo(time, 9)]);
  });

  it("warns when it gives up on cancellation", () => {
    const long = Array.from({ length: 60 }, (_, k) => `exp(y/${k + 1})`).join(" - ");
    const { state, warnings } = orThrow(flow(`y' = 60 - ${long}; y(0) = 1`, { to: 100 }));
    expect(Math.abs(state.y)).toBeLessThan(1e-13);
    expect(warnings).toEqual([expect.stringContaining("cancellation")]);
  });
});

describe("the crossings of a plain flow", () => {
  it.each([
    [LINE, "1/(y - 1)", []],
    [LINE, "tan(y)", [Math.PI, 2 * Math.PI]],
    [LINE, "(y - 1.0000001)/(y - 1)", [1.0000001]],
    [OSCILLATOR, "atan2(y, y')", [2 * Math.PI]],
    [OSCILLATOR, "(y - 0.5)/abs(y - 0.5)", []],
    [LINE, "cbrt(y - 1)", [1]],
    [LINE, "(y - 1)*(y - 1 - 1e-9)", [1, 1 + 1e-9]],
    [LINE, "exp(-1e6*(y - 5)^2) - 1/e", [4.999, 5.001]],
  ])("on %s are the zeros of %s, and no pole or jump", (text, event, times) => {
    const { crossings, warnings } = orThrow(flow(text, { to: 7, events: [event] }));
    expect(crossings.map(({ time }) => time)).toEqual(times.map((t) => expect.closeTo(t, 13)));
    expect(warnings).toEqual([]);
  });

  it("are told apart at the start of a vast step, and found at the ends of steps", () => {
    const times = (event: string, options: FlowOptions) =>
      orThrow(flow(LINE, { ...options, events: [event] })).crossings.map(({ time }) => time);
    expect(times("(y - 1)*(y - 1.001)", { to: 1e18 })).toEqual([expect.closeTo(1, 13), expect.closeTo(1.001, 13)]);
    expect(times("(y - 1)*(y - 1.5)", { to: 2, maxStep: 0.25 })).toEqual([
      expect.closeTo(1, 13),
      expect.closeTo(1.5, 13),
    ]);
  });

  it("come with a warning where two may be too close to tell", async () => {
    const out = await json("flow", OSCILLATOR, "--to", "3", "--events", "y - 1 + 1e-20");
    expect([out.crossings, out.warnings]).toEqual([[], [expect.stringContaining("1.5707963")]]);
    expect(orThrow(flow(OSCILLATOR, { to: 3, events: ["y - 1 + 1e-20"], bits: 100 })).crossings).toHaveLength(2);
  });
});

describe("a transition map", () => {
  it("moves a kink with the initial value", () => {
    // y = e²/(1 − y₀) − 1
    const { y } = orThrow(transitionMap("y' = 1 + abs(y); y(0) = -1", { to: 2, order: 3 })).state;
    for (const k of [1, 2, 3]) expect(y.coefficient([k])).toBeCloseTo(Math.exp(2) / 2 ** (k + 1), 12);
  });

  it("predicts the neighbours of a solution with two kinks", () => {
    const text = (y: number) => `y'' = -y - abs(y - 0.5); y(0) = ${y}; y'(0) = 1`;
    const { y } = orThrow(transitionMap(text(0), { to: 5, order: 3 })).state;
    expect(y.evaluate([0.001, 0])).toBeCloseTo(orThrow(flow(text(0.001), { to: 5 })).state.y, 10);
  });

  it("finds a pulse", () => {
    const { y } = orThrow(transitionMap("y' = 100*y*exp(-1e4*(t - 5)^2); y(0) = 1", { to: 10, order: 1 })).state;
    expect(y.coefficient([1])).toBeCloseTo(truth("exp(sqrt(pi))"), 11);
  });

  it("warns of cancellation, in a form that still loads", () => {
    const map = orThrow(transitionMap(DECAY, { to: 20, order: 1 }));
    expect(map.state.y.coefficient([1]) / truth("exp(-21)")).toBeCloseTo(1, 6);
    expect(map.warnings).toEqual([expect.stringContaining("cancellation")]);
    expect(loadStored(JSON.stringify(map))._tag).toBe("Right");
  });
});

describe.each([false, true])("the largest step (certify: %s)", (certify) => {
  const growth = (options: Partial<FlowOptions>): any => flow("y' = y; y(0) = 1", { to: 1, certify, ...options });

  it("holds in both directions, and for a continued flow", () => {
    const first = orThrow<any>(growth({ maxStep: "1/16" }));
    const back = orThrow<any>(first.continue({ to: "-pi", maxStep: 0.1 }));
    expect([first.steps, back.steps]).toEqual([16, 42]);
    if (certify) expectToContain(back.state.y, "exp(-pi)");
    else expect(back.state.y).toBeCloseTo(Math.exp(-Math.PI), 15);
  });

  it.each([
    [0, "usage"],
    [-1, "usage"],
    [NaN, "usage"],
    ["y", "usage"],
    [1e-9, "limit"],
  ])("is refused if it is %s", (maxStep, code) => expect(failure(() => growth({ maxStep })).code).toBe(code));

  it("is a flag", async () => {
    const out = await json("flow", LINE, "--to", "2", "--max-step", "0.25", ...(certify ? ["--certify"] : []));
    expect(out.steps).toBe(8);
  });
});

describe("a large certified flow", () => {
  const ring = (n: number) =>
    Array.from(
      { length: n },
      (_, k) => `x${k}' = x${(k + 1) % n}*x${(k + 2) % n} - x${k} + 8; x${k}(0) = ${k % 7}`,
    ).join("\n");

  it("is refused if a step would not fit in memory", () => {
    expect(failure(() => flow(ring(1000), { to: 1, certify: true })).message).toMatch(/memory.*"coefficients"/);
  });

  it.each([
    [ring(40), undefined],
    [OSCILLATOR, 2000],
  ])("can be stopped within its first step (%#)", (text, bits) => {
    let looks = 0;
    const signal = {
      get aborted() {
        return ++looks > 300;
      },
    } as AbortSignal;
    expect(failure(() => flow(text, { to: 1e-3, certify: true, bits, signal })).message).toContain("aborted");
  });

  it("leaves its signal behind when it returns", () => {
    const controller = new AbortController();
    const result = orThrow(flow(OSCILLATOR, { to: 1, certify: true, signal: controller.signal }));
    controller.abort();
    expectToContain(orThrow(result.at(0.5)).state.y, "sin(0.5)");
    expectToContain(orThrow(result.continue({ to: 2 })).state.y, "sin(2)");
  });
});
