import { describe, expect, it } from "vitest";
import { readEvolution, readEvolutionText } from "../../src/evolve/problem/read.js";
import { evaluator } from "../../src/graph/evaluate.js";
import { degreesIn } from "../../src/graph/walk.js";
import { Complex, Real, orThrow, parseFormula } from "../../src/index.js";

const read = (text, on = "x=0..1", periodic?) => readEvolution(readEvolutionText(text, { on }), { on, periodic });
const valueOf = (e, leaves = {}, x = 0.3) =>
  evaluator(Real, { variable: () => x, unknown: (u) => leaves[`${u.name} ${u.orders}`] })(e);

describe("an evolution problem", () => {
  it("makes components of the lower derivatives in time", () => {
    const { components, quantities, start } = read("u_tt = u_xx + 3u_xxt; u(x,2) = x; u_t(x,2) = 1", "x=0..1", true);
    expect(quantities.map(({ name }) => name)).toEqual(["u", "u_t"]);
    expect(components.map(({ rate }) => valueOf(rate, { "u_t 0,0": 5, "u 2,0": 7, "u_t 2,0": 1 }))).toEqual([5, 10]);
    expect([components[0].next, valueOf(start)]).toEqual([1, 2]);
  });

  it("splits the cubic Schrödinger equation into polynomials, and leaves a real unknown real", () => {
    const { components } = read(
      "i*u_t + u_xx + 2*abs(u)^2*u = 0; n_t = abs(u)^2; u(x,0) = 1; n(x,0) = 0",
      "x=0..1",
      true,
    );
    const leaves = { "re u 0,0": 1, "im u 0,0": 2, "re u 2,0": 3, "im u 2,0": 4 };
    const rates = components.map(({ rate }) => rate);
    expect(rates.map((rate) => valueOf(rate, leaves))).toEqual([-24, 13, 5]);
    expect(degreesIn(rates, ({ op }) => op === "unknown")).toEqual([3, 3, 2]);
  });

  it.each([
    "exp(z)",
    "log(z)",
    "sqrt(z)",
    "sin(z)",
    "cos(z)",
    "tan(z)",
    "sinh(z)",
    "cosh(z)",
    "tanh(z)",
    "z^-3",
    "z^z",
    "x/z",
  ])("has the parts of %s that complex arithmetic gives", (f) => {
    const text = f.replaceAll("z", "(-2x + 0.7i)");
    const { re, im } = orThrow(parseFormula(text, { complex: true })).evaluate(Complex, { x: Complex.constant(0.3) });
    const [a, b] = read(`u_t = 0; u(x,0) = ${text}`).components.map(({ initial }) => valueOf(initial));
    expect(Math.hypot(a - re, b - im)).toBeLessThan(1e-14);
  });

  it("keeps i for an unknown or a constant of that name", () => {
    expect(read("s_t = -s*i; i_t = s*i; s(x,0) = 1; i(x,0) = x").components).toHaveLength(2);
    expect(read("i = 2; u_t = i*u; u(x,0) = 1").components).toHaveLength(1);
  });

  it("sorts conditions by their side, and reads periodicity from equations", () => {
    const text = "u_t = u_xx + u_yy; u(x,y,0) = 1; u(x,0,t) = u(x,1,t); u(0,y,t) = 0; 2u_x(pi,y,t) + u(pi,y,t) = x";
    const [x, y] = read(text, "y=0..1,x=0..pi").axes;
    expect([x.name, x.isPeriodic, y.isPeriodic]).toEqual(["x", false, true]);
    const [{ terms, value }] = x.conditions[1];
    expect([...terms.values(), value].map((e) => valueOf(e))).toEqual([2, 1, Math.PI]);
  });

  it("keeps a mixed derivative apart from the rate", () => {
    const [{ mixed }] = read("u_t - 2u_xxt = u_x; u(x,0) = 1", "x=0..1", true).components;
    expect([...mixed].map(([leaf, c]) => [leaf.orders, valueOf(c)])).toEqual([[[2, 1], 2]]);
  });

  it.each([
    ["u_t = u_xx; u(x,0) = 1; u(0.5,t) = 0", /no end of x/],
    ["u_t = u_xx; u(x,0) = 1; u(0,t)^2 = 1", /not linear/],
    ["u_t = u_xx; u(x,0) = 1; u(0,t) = -u(1,t)", /joins the two ends/],
    ["u_t = u_xx; u(x,0) = 1; u_x(0,t) = u_x(1,t)", /none says that u/],
    ["u_t = u_xx; u(0,t) = 0; u(x,0) = 1; u(0,t) = u(1,t)", /periodic in x/],
    ["u_t = u_xx; u(x,0) = 1; u(0,0) = 1", /one whole side/],
    ["u_tt = u_xx; u(x,0) = 1", /initial value of u_t/],
    ["u_t = u*u_xxt; u(x,0) = 1", /mixed derivative/],
    ["u_t = p_x; p_xx = u; u(x,0) = 1", /p has no derivative in t/],
    ["y' = y; y(0) = 1", /Use flow/],
  ])("refuses %s", (text, message) => expect(() => read(text)).toThrow(message));
});
