import { describe, expect, it } from "vitest";
import { Ball, evaluateStored, flow, orThrow } from "../../src/index.js";
import { CIRCLE, COLD, UNIT, errorOf, solved, sum } from "./support.js";

const { sin, cos, exp, cosh, sqrt, PI: pi } = Math;

/** The problem whose operator `left` and boundary operators have the solution `exact`. */
const manufactured = (left: string, exact: string, sides, args = "x,0") => {
  const given = (operator: string) => `${operator} = ${operator.replace(/\bu(?=_|\b)/g, `(${exact})`)}`;
  const atStart = (e: string) => e.replace(/\bt\b/g, "0");
  const boundary = Object.fromEntries(
    Object.entries<any>(sides).map(([x, ends]) => [x, ends.map((end) => [end].flat().map(given))]),
  );
  return { text: `${given(left)}; u(${args}) = ${atStart(exact)}`, boundary };
};

describe("on an interval, a manufactured solution is met to the tolerance", () => {
  // prettier-ignore
  it.each([
    ["u_t + u_xxxx + u_xx + u*u_x", [["u", "u_x"], ["u_xx", "u_xxx"]], 1e-12],
    ["u_t + u_xxx + 6*u*u_x", ["u", ["u", "u_x"]], 1e-10],
    ["u_t + (2 + sin(x))*u_x", ["u", []], 1e-11],
    ["u_t - u_xx", ["u_t - u_x", "u_x + (2 + sin(t))*u"], 1e-11],
    ["u_t - u_xxt + u*u_x", ["u", "u"], 1e-11],
    ["u_t - (exp(5*x)*u_x)_x", ["u", "u_x"], 1e-9],
    ["u_tt - u_xx - 0.1*u_xxt + sin(u)", ["u", "u_x"], 1e-11],
    ["u_tt - u_xx", ["u", "u_t + u_x"], 1e-11],
  ])("%s with conditions on %j", (left, x, tolerance) => {
    const { text, boundary } = manufactured(left, "sin(2*x + t)*exp(x/2)", { x });
    const speed = left.startsWith("u_tt") ? "; u_t(x,0) = cos(2x)*exp(x/2)" : "";
    const result = solved(text + speed, { ...UNIT, to: 1, tolerance, boundary });
    expect(errorOf(result, (x) => sin(2 * x + 1) * exp(x / 2))).toBeLessThan(tolerance);
    expect(result.warnings).toEqual([]);
  });
});

describe("on a rectangle, a manufactured solution is met to the tolerance", () => {
  it.each([
    ["x=0..1,y=0..1", { x: ["u", "u_x"], y: ["u_y - (1 + x)*u", "u"] }, []],
    ["x=0..2*pi,y=0..1", { y: ["u", "u_y"] }, ["x"]],
    ["x=0..2*pi,y=0..2*pi", {}, ["x", "y"]],
  ])("on %s", (on, sides, periodic) => {
    const { text, boundary } = manufactured("u_t - u_xx - u_yy + u*u_y + u_x", "sin(x + t)*cos(y)", sides, "x,y,0");
    const result = solved(text, { on, periodic, boundary, to: 0.2, tolerance: 1e-8 });
    expect(errorOf(result, (x, y) => sin(x + 0.2) * cos(y))).toBeLessThan(1e-8);
  });
});

describe("a closed form is met to the tolerance", () => {
  it("by a soliton", () => {
    const options = { on: "x=-20..20", periodic: true, to: 0.25, tolerance: 1e-8 };
    const result = solved("u_t + 6u*u_x + u_xxx = 0; u(x,0) = 2/cosh(x)^2", options);
    expect(errorOf(result, (x) => 2 / cosh(x - 1) ** 2)).toBeLessThan(1e-8);
  });

  it("by a complex plane wave", () => {
    const result = solved("i*u_t + u_xx + 3*abs(u)^2*u = 0; u(x,0) = exp(i*x)", { ...CIRCLE, to: 1, tolerance: 1e-10 });
    expect(errorOf(result, (x) => [cos(x + 2), sin(x + 2)])).toBeLessThan(1e-10);
  });

  it("by a system whose conditions are all on one unknown", () => {
    const text = `u_t = v_x; v_t = u_x; u(x,0) = sin(pi*x); v(x,0) = 0; ${COLD}`;
    const result = solved(text, { ...UNIT, to: 2.3, tolerance: 1e-11 });
    expect(errorOf(result, (x) => cos(pi * x) * sin(2.3 * pi), "v")).toBeLessThan(1e-11);
  });

  it("by a wave that runs backward in time, with a speed that is written in its data", () => {
    const text = "u_tt = u_xx; u(x,3) = exp(sin(x)); u_t(x,3) = -u_x(x,3)";
    expect(errorOf(solved(text, { ...CIRCLE, to: 1, tolerance: 1e-11 }), (x) => exp(sin(x + 2)))).toBeLessThan(1e-11);
  });

  it("by the slope of the size of a complex unknown", () => {
    const text = "u_t = 0; n_t = (abs(u)^2)_x; u(x,0) = exp(i*x) + 2; n(x,0) = 0";
    expect(errorOf(solved(text, { ...CIRCLE, to: 1 }), (x) => -4 * sin(x), "n")).toBeLessThan(1e-8);
  });

  it("with a source that has a kink, which the highest coefficients do not show", () => {
    const result = solved(`u_t = u_xx + abs(x - 0.3); u(x,0) = 0; ${COLD}`, { ...UNIT, to: 10, tolerance: 3e-6 });
    expect(errorOf(result, (x) => (0.027 + 0.316 * x - Math.abs(x - 0.3) ** 3) / 6)).toBeLessThan(3e-6);
  });

  it("past binary64", () => {
    const result = solved("u_t = u_xx; u(x,0) = sin(x)", { ...CIRCLE, to: "0.5", tolerance: "1e-20" });
    const K = Ball(128);
    const value = K.constant(orThrow(evaluateStored(result.toJSON(), "x=1")).toJSON()[0]);
    expect(Math.abs(K.toNumber(K.sub(value, K.mul(K.sin(K.one), K.exp(K.constant(-0.5))))))).toBeLessThan(1e-20);
  });
});

describe("a rough start does not spoil a later time", () => {
  const decay = (k: number) => exp(-((pi * k) ** 2) / 100);
  const options = { ...UNIT, to: "0.01", tolerance: 1e-11 };

  it("for a warm rod with cold ends", () => {
    const f = (x) => sum(60, (k) => (k % 2) * (4 / (pi * k)) * decay(k) * sin(pi * k * x));
    expect(errorOf(solved(`u_t = u_xx; u(x,0) = 1; ${COLD}`, options), f)).toBeLessThan(1e-11);
  });

  it("for a jump", () => {
    const text = "u_t = u_xx; u(x,0) = (1 - abs(x - 0.3)/(x - 0.3))/2; u_x(0,t) = 0; u_x(1,t) = 0";
    const f = (x) => 0.3 + sum(60, (k) => ((2 * sin(0.3 * pi * k)) / (pi * k)) * decay(k) * cos(pi * k * x));
    expect(errorOf(solved(text, options), f)).toBeLessThan(1e-11);
  });

  it("for a boundary value that is switched on later", () => {
    const text = "u_t = u_xx; u(x,0) = 0; u(0,t) = 0; u(1,t) = (1 + sign(t - 0.3))/2";
    const f = (x) => x + sum(60, (k) => ((2 * (-1) ** k) / (pi * k)) * decay(k) ** 10 * sin(pi * k * x));
    expect(errorOf(solved(text, { ...UNIT, to: "0.4", tolerance: 1e-7 }), f)).toBeLessThan(1e-7);
  });

  it("for data that are not periodic, which get a warning", () => {
    const result = solved("u_t = u_xx; u(x,0) = x", { ...CIRCLE, to: "0.1", tolerance: 1e-10 });
    expect(errorOf(result, (x) => pi - sum(40, (k) => (2 * sin(k * x) * exp(-0.1 * k * k)) / k))).toBeLessThan(1e-10);
    expect(result.warnings).toEqual([expect.stringMatching(/not periodic in x/)]);
  });
});

describe("nothing slips between the steps or the nodes", () => {
  it.each([
    ["a short pulse", "u_t = u_xx + exp(-1e4*(t - 7.3)^2); u(x,0) = 0", 10, () => sqrt(pi) / 100],
    ["a source that vanishes at the first nodes", "u_t = u_xx + 4096*cos(64x); u(x,0) = 0", 1, (x) => cos(64 * x)],
    [
      "a disturbance below the tolerance that grows",
      "u_t = u_xx + (u - 1)*u*(2 - u); u(x,0) = 1 + 1e-9",
      1000,
      () => 2,
    ],
  ])("%s", (_, text, to, f) => {
    expect(errorOf(solved(text, { ...CIRCLE, to, tolerance: 1e-6 }), f)).toBeLessThan(1e-6);
  });
});

describe("the tolerance is on the error after its growth", () => {
  const lorenz = "a_t = 10*(b - a); b_t = a*(28 - c) - b; c_t = a*b - 8c/3; a(x,0) = -8; b(x,0) = 8; c(x,0) = 27";

  it("so runs tighten where errors grow", () => {
    const { state } = orThrow(flow(lorenz.replaceAll("_t", "'").replaceAll("x,", ""), { to: 12 }));
    const result = solved(lorenz, { ...CIRCLE, to: 12, tolerance: 1e-4 });
    expect(Math.abs(result.evaluate({ x: 1 }, "a") - state.a)).toBeLessThan(1e-4);
    expect(result.warnings).toEqual([]);
  });

  it("and chaos gets a warning", () => {
    expect(solved(lorenz, { ...CIRCLE, to: 60, tolerance: 1e-3 }).warnings.join()).toMatch(/no digit at the end/);
  });
});
