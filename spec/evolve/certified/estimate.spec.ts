/** The estimate is given approximations that are wrong on purpose, so that the error is large and the bound is near it. */
import { Real, expand, orThrow } from "cotensor";
import { describe, expect, it } from "vitest";
import { Approximation } from "../../../src/evolve/certified/approximation.js";
import { type ErrorBound, Estimator } from "../../../src/evolve/certified/estimate.js";
import { polynomialOf } from "../../../src/evolve/certified/slab/slab.js";
import { readFormula } from "../../../src/formula/formula.js";
import { evaluateConstant } from "../../../src/graph/evaluate.js";
import { settingOf } from "./setting.js";

interface Case {
  readonly text: string;
  /** The length of the period or of the interval, which starts at 0. */
  readonly length: string;
  readonly isInterval?: boolean;
  readonly to: number;
  /** Leaves out the linear terms whose coefficients vary, which must be 0 at ū. Their ranges would cover a remainder. */
  readonly dropsVarying?: boolean;
  readonly steps?: number;
  /** A formula for each component. With several lists, each step takes the next. */
  readonly guesses: readonly (readonly string[])[];
  readonly exact: readonly string[];
}

const proofOf = ({ text, length, isInterval, to, steps = 1, guesses, dropsVarying }: Omit<Case, "exact">) => {
  const { geometry, form } = settingOf(text, `x=0..${length}`, !isInterval);
  const { R } = geometry;
  const forms = form.forms.map((level) => ({
    ...level,
    linear: level.linear.filter(({ coefficient }) => !dropsVarying || coefficient.degree === 0),
  }));
  const estimator = new Estimator({ ...form, forms });
  let bound: ErrorBound | undefined;
  for (let k = 0; k < steps; k++) {
    const span = { from: R.K.constant((k * to) / steps), length: R.K.constant(to / steps) };
    const { valueOf } = new Approximation(
      geometry,
      guesses[0].map(() => R.zero),
      span,
    );
    const polynomials = guesses[k % guesses.length].map((f) =>
      polynomialOf(valueOf(readFormula(f, { variables: ["x", "t"] }).expression)),
    );
    const found = estimator.step(new Approximation(geometry, polynomials, span), bound, Math.abs(to * (1 - k / steps)));
    if (typeof found === "string") return found;
    bound = found;
  }
  return { geometry, form, bound: bound! };
};

const POINTS = 24;

/** The bounds over the true values, of the root of the energy and of the largest error in the first component. */
const ratiosOf = (given: Case): { energy: number; uniform: number } => {
  const proof = proofOf(given);
  if (typeof proof === "string") throw new Error(proof);
  const { geometry, form, bound } = proof;
  const last = given.guesses[((given.steps ?? 1) - 1) % given.guesses.length];
  const errors = Array.from({ length: POINTS }, (_, j) => {
    const at = { x: `${given.length}*${j + (given.isInterval ? 0.5 : 0)}/${POINTS}`, t: given.to };
    return given.exact.map(
      (u, i) => orThrow(expand(Real, `${u} - (${last[i]})`, { at, variables: ["x", "t"] })).functions.f,
    );
  });
  const energy = form.levels.flatMap((level, l) =>
    level.map(({ jet, scale }) => {
      const squares = errors.map((e) => e[jet.component].derivative([jet.order, 0]) ** 2);
      return (
        (bound.parameters.weights[1][l] * evaluateConstant(Real, scale) * squares.reduce((a, b) => a + b)) / POINTS
      );
    }),
  );
  return {
    energy: bound.root / Math.sqrt(energy.reduce((a, b) => a + b)),
    uniform: bound.atEnd.get(geometry.equation.jet(0, 0))! / Math.max(...errors.map(([e]) => Math.abs(e.value()))),
  };
};

const coleHopf = (a: number): string => `${2 * a}*exp(-t)*sin(x)/(1 + ${a}*exp(-t)*cos(x))`;
const peak = (decay: string): string =>
  [1, 2, 3, 4, 5, 6].map((k) => `${decay.replace("K", `${k * k}`)}*cos(${k}x)/${k * k + 9}`).join(" + ");

// prettier-ignore
const CASES: [string, Case, number][] = [
  ["the error of the data", { text: "u_t = u_xx; u(x,0) = 1 + sin(x)", length: "2*pi", to: 0.01, guesses: [["0.9 + exp(-t)*sin(x)"]], exact: ["1 + exp(-t)*sin(x)"] }, 1.01],
  ["the residual", { text: "u_t = u_xx + 1; u(x,0) = 0", length: "1", to: 1, steps: 8, guesses: [["0.9t"]], exact: ["t"] }, 1.3],
  ["a jump between steps", { text: "u_t = u_xx; u(x,0) = 0", length: "1", to: 1, steps: 2, guesses: [["0"], ["0.1"]], exact: ["0"] }, 1.01],
  ["linear growth", { text: "u_t = u_xx + 2u; u(x,0) = 1", length: "1", to: 2, guesses: [["0"]], exact: ["exp(2t)"] }, 1.1],
  ["growth backward in time", { text: "u_t = -2u; u(x,0) = 1", length: "1", to: -2, guesses: [["0"]], exact: ["exp(-2t)"] }, 1.1],
  ["growth at a wave number between the samples", { text: "u_t = -u_xxxx - 2*(17/20)^2*u_xx; u(x,0) = cos(17x/20)", length: "40*pi", to: 8, guesses: [["0"]], exact: ["exp((17/20)^4*t)*cos(17x/20)"] }, 1.3],
  ["the coupling of a system", { text: "u_t = u_xx + v; v_t = v_xx + u; u(x,0) = 1; v(x,0) = 1", length: "1", to: 2, guesses: [["0", "0"]], exact: ["exp(t)", "exp(t)"] }, 1.2],
  ["the quadratic remainder", { text: "u_t = u_xx + u^2; u(x,0) = 0.02", length: "0.1", to: 2, guesses: [["0"]], exact: ["1/(50 - t)"] }, 1.6],
  ["the quadratic remainder alone", { text: "u_t = u_xx + u^2; u(x,0) = 0.02", length: "0.1", to: 2, dropsVarying: true, guesses: [["0"]], exact: ["1/(50 - t)"] }, 1.6],
  ["a coefficient that ū makes", { text: "u_t = u_xx + u^2; u(x,0) = 1.0001", length: "0.1", to: 0.5, steps: 16, guesses: [["1/(1 - t)"]], exact: ["1/(1/1.0001 - t)"] }, 1.25],
  ["the separation of phases", { text: "u_t = (u^3 - u - u_xx)_xx + 1/2; u(x,0) = 1e-6cos(x/sqrt(2))", length: "2*pi*sqrt(2)", to: 1, guesses: [["t/2"]], exact: ["t/2 + 1e-6exp(t/4 - t^3/8)*cos(x/sqrt(2))"] }, 1.4],
  ["compression by a flow", { text: "u_t = (sin(x)*u)_x; u(x,0) = exp(8cos(x) - 8)", length: "2*pi", to: 0.25, guesses: [["0"]], exact: ["exp(8*(cos(x)*cosh(t) - sinh(t))/(cosh(t) - cos(x)*sinh(t)) - 8)/(cosh(t) - cos(x)*sinh(t))"] }, 1.3],
  ["Burgers' equation", { text: `u_t = u_xx - u*u_x; u(x,0) = ${coleHopf(0.501).replaceAll("exp(-t)", "1")}`, length: "2*pi", to: 0.25, steps: 2, guesses: [[coleHopf(0.5)]], exact: [coleHopf(0.501)] }, 3],
  ["a peak of many waves", { text: `u_t = u_xx; u(x,0) = ${peak("1")}`, length: "2*pi", to: 0.001, guesses: [["0"]], exact: [peak("exp(-K*t)")] }, 1.1],
  ["a wave", { text: "u_tt = 4u_xx; u(x,0) = sin(x); u_t(x,0) = 0", length: "2*pi", to: 1, guesses: [["0.9sin(x)*cos(2t)", "-1.8sin(x)*sin(2t)"]], exact: ["sin(x)*cos(2t)", "-2sin(x)*sin(2t)"] }, 2],
  ["a drifting string", { text: "u_tt = u_xx; u(x,0) = 0; u_t(x,0) = 1", length: "1", to: 4, steps: 4, guesses: [["0", "0"]], exact: ["t", "1"] }, 1.8],
  ["the residual of a slow wave", { text: "u_tt = u_xx/100 + 1; u(x,0) = 0; u_t(x,0) = 0", length: "1", to: 1, guesses: [["0", "0"]], exact: ["t^2/2", "t"] }, 2],
  ["dispersion", { text: "u_t = u_xxx; u(x,0) = sin(2x)", length: "2*pi", to: 1, guesses: [["0.9sin(2x - 8t)"]], exact: ["sin(2x - 8t)"] }, 1.1],
  ["the slowest decay with cold ends", { text: "u_t = u_xx; u(x,0) = sin(pi*x); u(0,t) = 0; u(1,t) = 0", length: "1", isInterval: true, to: 0.5, guesses: [["0"]], exact: ["exp(-pi^2*t)*sin(pi*x)"] }, 1.4],
  ["the slowest decay with one cold end", { text: "u_t = u_xx; u(x,0) = sin(pi*x/2); u(0,t) = 0; u_x(1,t) = 0", length: "1", isInterval: true, to: 1, guesses: [["0"]], exact: ["exp(-pi^2*t/4)*sin(pi*x/2)"] }, 1.4],
  ["drift through an insulated end", { text: "u_t = u_xx + 4u_x; u(x,0) = exp(-2x)*(cos(pi*x) + 2/pi*sin(pi*x)) + 1; u_x(0,t) = 0; u_x(1,t) = 0", length: "1", isInterval: true, to: 0.05, guesses: [["0"]], exact: ["exp(-2x - (4 + pi^2)*t)*(cos(pi*x) + 2/pi*sin(pi*x)) + 1"] }, 2],
];

describe("the estimate holds, and is near the truth, for", () => {
  it.each(CASES)("%s", (_, given, most) => {
    const { energy, uniform } = ratiosOf(given);
    expect(energy).toBeGreaterThanOrEqual(1);
    expect(uniform).toBeGreaterThanOrEqual(1);
    expect(energy).toBeLessThan(most);
  });
});

describe("the bound on a step holds at its start", () => {
  const withinOf = (given: Omit<Case, "exact" | "guesses">): number => {
    const { bound, geometry }: any = proofOf({ ...given, guesses: [["0"]] });
    return bound.within.get(geometry.equation.jet(0, 0));
  };

  it("where a decaying error is largest", () => {
    const within = withinOf({ text: "u_t = u_xx - 2u; u(x,0) = 1", length: "0.1", to: 1 });
    expect(within).toBeGreaterThanOrEqual(1);
    expect(within).toBeLessThan(1.5);
  });

  it("before diffusion has paid for the weight of the slope", () => {
    const text = `u_t = u_xx; u(x,0) = ${Array.from({ length: 40 }, (_, k) => `cos(${k + 1}x)`).join(" + ")}`;
    expect(withinOf({ text, length: "2*pi", to: 10 })).toBeGreaterThanOrEqual(40);
  });

  it("where the correction for a flux is the whole error", () => {
    // The Hermite polynomial is x·(1 − x)², whose largest value is 4/27.
    const text = "u_t = u_xx; u(x,0) = 0; u_x(0,t) = 1; u_x(1,t) = 0";
    expect(withinOf({ text, length: "1", isInterval: true, to: 1e-14 })).toBeGreaterThanOrEqual(4 / 27);
  });
});

describe("the estimate proves nothing", () => {
  it.each([
    ["past a blow-up that only the error has", "u_t = u_xx + u^2; u(x,0) = 0.1", "0", 10.5, "large"],
    ["past a shock that only the error has", "u_t = -u*u_x; u(x,0) = 0.01sin(x)", "0", 101, "large"],
    ["for heat that runs backward", "u_t = u_xx; u(x,0) = sin(x)", "exp(-t)*sin(x)", -0.1, "unbounded"],
    ["where diffusion changes its sign", "u_t = (0.9 + cos(x))*u_xx; u(x,0) = 1", "1", 0.1, "unbounded"],
    ["where the error may reach a kink", "u_t = u_xx + abs(u); u(x,0) = -0.1", "0.1exp(t)", 0.1, "singular"],
    ["where the error may jump", "u_t = u_xx + sign(u); u(x,0) = -0.1", "0.1 + t", 0.1, "singular"],
    ["where the error may leave the domain of a root", "u_t = u_xx + sqrt(1 - u); u(x,0) = 0.9", "0", 0.1, "singular"],
  ])("%s", (_, text, guess, to, obstacle) => {
    expect(proofOf({ text, length: "2*pi", to, steps: 4, guesses: [[guess]] })).toBe(obstacle);
  });
});
