/** The parts of the energy estimate, each against a direct computation. */
import { Interval, Real } from "cotensor";
import { describe, expect, it } from "vitest";
import { type StepBounds, energyBound } from "../../../src/evolve/certified/energy/inequality.js";
import { embedding, isNonPositive } from "../../../src/evolve/certified/energy/spectrum.js";
import type { Jet } from "../../../src/evolve/certified/equation.js";
import { evaluator } from "../../../src/graph/evaluate.js";
import type { Expression } from "../../../src/graph/expression.js";
import { settingOf } from "./setting.js";

/** Σ a·cos(ωx + φ), for each [a, ω, φ]. */
type Waves = readonly (readonly number[])[];
const derivativeOf = (waves: Waves, order: number, x: number): number =>
  waves.reduce((sum, [a, ω, φ = 0]) => sum + a * ω ** order * Math.cos(ω * x + φ + (order * Math.PI) / 2), 0);

const INSULATED = "u_x(0,t) = 0; u_x(2*pi,t) = 0";
// prettier-ignore
const FORMS: [string, string, Waves[], Waves[]][] = [
  ["u_t = u_xx + u^2", "", [[[1, 1]]], [[[1, 0], [0.2, 1]]]],
  ["u_t = (2 + u)*u_xx", "", [[[0.5, 1]]], [[[1, 0], [1, 1]]]],
  ["u_t = u_xx + u_x^2", "", [[[1, 1]]], [[[1, 1], [1, 2, 1], [1, 3]]]],
  ["u_t = -u*u_x - u_xxx", "", [[[1, 1], [1, 2, 1]]], [[[1, 1, 2], [1, 2], [1, 3, 1]]]],
  ["u_t = (u^3 - u - u_xx)_xx", "", [[[1, 1], [0.3, 2, 1]]], [[[1, 1, 2], [1, 2], [0.5, 0]]]],
  ["u_tt = 4u_xx - sin(u)", "u_t(x,0) = 0", [[[1, 1]], [[1, 2]]], [[[1, 1], [1, 0]], [[1, 1, 1], [1, 2]]]],
  ["u_t = u_xx + (1 + x)*u_x", INSULATED, [[[1, 0.5]]], [[[1, 0], [1, 0.5], [1, 1]]]],
];

describe("the derivative of each level of the energy", () => {
  it.each(FORMS)("is its linear part, up to its remainders, for %s", (text, conditions, ū, shape) => {
    const { form } = settingOf(`${text}; u(x,0) = 0; ${conditions}`, "x=0..2*pi", conditions !== INSULATED);
    const { equation } = form;
    const e = shape.map((waves) => waves.map(([a, ...rest]) => [1e-4 * a, ...rest]));
    // Simpson's rule.
    const xs = Array.from({ length: 65 }, (_, j) => (j * Math.PI) / 32);
    const mean = (f: (x: number, j: number) => number): number =>
      xs.reduce((sum, x, j) => sum + (j % 64 === 0 ? 1 : 2 + 2 * (j % 2)) * f(x, j), 0) / 192;
    const at = (u: Waves[], { component, order }: Jet, x: number): number => derivativeOf(u[component], order, x);
    const [before, after] = [ū, ū.map((waves, i) => [...waves, ...e[i]])].map((u) =>
      xs.map((x) => evaluator(Real, { variable: () => x, unknown: (leaf) => at(u, equation.jetOf(leaf), x) })),
    );
    const sup = (f: (x: number, j: number) => number): number => Math.max(...xs.map((x, j) => Math.abs(f(x, j))));
    const norm = (jet: Jet): number => Math.sqrt(mean((x) => at(e, jet, x) ** 2));
    const total = <T>(terms: readonly T[], f: (term: T) => number): number => terms.reduce((s, t) => s + f(t), 0);
    const change = (rate: Expression, j: number): number => after[j](rate) - before[j](rate);
    form.levels.forEach((level, l) => {
      const { linear, remainders } = form.forms[l];
      const truth = total(level, ({ jet: { component, order }, scale }) => {
        const [a, rate] = [equation.jet(component, 2 * order), equation.rateOf(component)];
        return (-1) ** order * before[0](scale) * mean((x, j) => at(e, a, x) * change(rate, j));
      });
      const found = total(linear, ({ a, b, coefficient }) =>
        mean((x, j) => before[j](coefficient) * at(e, a, x) * at(e, b, x)),
      );
      const allowed = total(
        remainders,
        ({ a, b, by, coefficient }) =>
          sup((_, j) => before[j](coefficient)) * sup((x) => at(e, by, x)) * norm(a) * norm(b),
      );
      const quadrature = conditions === INSULATED ? 1e-12 : 1e-17;
      expect(Math.abs(truth - found)).toBeLessThanOrEqual(1.01 * allowed + quadrature);
    });
  });

  it("has the remainder of transport, beside that of the product rule", () => {
    // ∂²(e·e_x) = 3e_x·e_xx + e·e_xxx, and the mean of e·e_xx·e_xxx is that of −½e_x·e_xx².
    const { form } = settingOf("u_t = u*u_x; u(x,0) = 0", "x=0..1", true);
    const highest = form.forms[1].remainders.filter(({ a, b, by }) => [a.order, b.order, by.order].join() === "2,2,1");
    expect(highest.reduce((sum, { coefficient }) => sum + Math.abs(evaluator(Real)(coefficient)), 0)).toBe(3.5);
  });

  it.each([
    ["would leave a term on a side", "u_t = u_xx + u_x^2; u(0,t) = 0; u(2*pi,t) = 0"],
    ["needs u_xx = 0 on a side", "u_t = u*u_xx/(1 + u^2); u(0,t) = 0; u(2*pi,t) = 0"],
  ])("is refused for an energy that %s", (_, text) => {
    expect(() => settingOf(`${text}; u(x,0) = 0`, "x=0..2*pi", false)).toThrow(/no energy/);
  });
});

describe("the bound on the energy over a step", () => {
  const [u, v] = [0, 1].map((component): Jet => ({ component, order: 0 }));
  const spectrum = { step: 1, offset: 0 };
  /** Two numbers u and v, which are 1 at the start and have the energy u² + w·v². */
  const rootOf = (changes: Partial<StepBounds>, from: number, to: number, shares: number[] = []) => {
    const step: StepBounds = {
      levels: [u, v].map((jet) => [{ jet, scale: Interval.one, jump: 1 }]),
      products: [],
      forcings: [],
      spectra: [spectrum, spectrum],
      top: [0, 0],
      highest: [0, 0],
      length: Interval.one,
      ...changes,
    };
    const weights = [from, to].map((w) => [1, w]) as [number[], number[]];
    return energyBound(step, { weights, shares }, 1e-3)?.root;
  };
  const product = (a: Jet, b: Jet, level: number, c: number) => ({
    a,
    b,
    parts: [{ level, range: Interval.of(c, c) }],
  });

  it("pays for a weight that grows, and takes none that jumps up", () => {
    expect(rootOf({}, 1, 2)).toBeGreaterThanOrEqual(Math.sqrt(3));
    expect(rootOf({ before: { root: 1, weights: [1, 1] } }, 2, 2)).toBeUndefined();
  });

  it.each([0.25, 4])("holds for u′ = −v and any parameter of Young's inequality, such as %s", (τ) => {
    // From u = −v = 1 the energy comes to 5.
    expect(rootOf({ products: [product(u, v, 0, -1)] }, 1, 1, [τ])).toBeGreaterThanOrEqual(Math.sqrt(5));
  });

  /** v starts at 0. */
  const levelsFrom = (start: number) =>
    [u, v].map((jet) => [{ jet, scale: Interval.one, jump: jet === u ? start : 0 }]);

  it.each([
    [1, 1, 0, 1, 1.6],
    [1, 1e-3, 0, 1, 2],
    [0.5, 1, -1, 1000, 1],
  ])("holds for a forcing whose weight goes from %s to %s", (from, to, c, h, τ) => {
    // v′ = c·v + 10 comes to 10, while u stays 0.
    const products = [product(u, u, 0, -100), product(v, v, 1, c)];
    const step = {
      levels: levelsFrom(0),
      products,
      length: Interval.of(h, h),
      forcings: [{ a: v, level: 1, size: 10 }],
    };
    expect(rootOf(step, from, to, [1, 1, τ])).toBeGreaterThanOrEqual(10 * Math.sqrt(to));
  });

  it.each([
    [1e-3, 1],
    [1, 1e-3],
  ])("holds for a growth whose weight goes from %s to %s", (from, to) => {
    // ½E′ = 0.01·w·u² with v = 0 multiplies the root by the exponential of an integral.
    const products = [product(u, u, 1, 0.01), product(v, v, 1, -1)];
    const root = rootOf({ levels: levelsFrom(1), products, length: Interval.of(1000, 1000) }, from, to, [1, 1]);
    expect(root).toBeGreaterThanOrEqual(Math.exp(5 * (from + to)));
  });

  it("is not given if nothing dissipates an order above the energy's", () => {
    expect(rootOf({ highest: [1, 0] }, 1, 1)).toBeUndefined();
  });
});

describe("over the eigenvalues", () => {
  it.each([
    [[1, 1], 0, 0, Math.PI / Math.tanh(Math.PI)],
    [[1, 1], 0, 0.5, Math.PI * Math.tanh(Math.PI)],
    [[1, 1e-24], 0, 0, Math.PI * 1e12],
    [[0, 0, 1], 1, 1, Math.PI ** 2 / 3],
  ])("the embedding for the weights %s and the order %s is just above its sum", (W, p, offset, sum) => {
    expect(embedding(W, p, { step: 1, offset })).toBeGreaterThanOrEqual(sum);
    expect(embedding(W, p, { step: 1, offset })).toBeLessThan(p === 0 && W[1] < 1 ? 100 * sum : 1.2 * sum);
  });

  it("a polynomial that is positive at just one is found out", () => {
    const peak = (k: number): number[] => [1 - k ** 4, 2 * k * k, -1];
    for (const k of [1, 17, 40]) expect(isNonPositive(peak(k), { step: 1, offset: 0 })).toBe(false);
    expect(isNonPositive(peak(17.5), { step: 1, offset: 0 })).toBe(true);
  });
});
