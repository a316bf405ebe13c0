import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Approximation } from "../../../src/evolve/certified/approximation.js";
import { distanceFromData } from "../../../src/evolve/certified/data.js";
import { Cells, gridFor } from "../../../src/evolve/certified/slab/cells.js";
import { type Slab, SlabRing, slabOf, widened } from "../../../src/evolve/certified/slab/slab.js";
import { SlabAlgebra } from "../../../src/evolve/certified/slab/values.js";
import { readFormula } from "../../../src/formula/formula.js";
import { Ball } from "../../../src/number/ball.js";
import { settingOf } from "./setting.js";

/** The polynomial at τ = cos φ, straight from its definition. */
const valueAt = (f: Slab, θ: number, φ: number): number => {
  let sum = 0;
  for (const kind of ["cos", "sin"] as const)
    f[kind].forEach((row, m) => row.forEach((c, k) => (sum += Number(c) * Math.cos(m * φ) * Math[kind](k * θ))));
  return sum * 2 ** f.unit;
};

const rows = fc.array(fc.array(fc.bigInt(-(2n ** 40n), 2n ** 40n), { maxLength: 7 }), { maxLength: 4 });
const slabs = fc
  .tuple(rows, rows, fc.integer({ min: -44, max: -40 }), fc.constantFrom(0, 0, 1e-3))
  .map(([cos, sin, unit, remainder]) => slabOf({ cos, sin: sin.map((row) => [0n, ...row]) }, unit, remainder));
const angles = fc.double({ min: 0, max: 2 * Math.PI, noNaN: true });
const signs = fc.constantFrom(-1, 1);
/** What the oracle itself may lose. The rings below keep so few bits that their errors are far larger. */
const SLACK = 1e-13;

describe("a slab", () => {
  it("encloses the sum and the product of any members", () => {
    const R = new SlabRing(Ball(32));
    fc.assert(
      fc.property(slabs, slabs, angles, angles, signs, signs, (f, g, θ, φ, s, t) => {
        const [a, b] = [valueAt(f, θ, φ) + s * f.remainder, valueAt(g, θ, φ) + t * g.remainder];
        for (const [h, value] of [
          [R.add(f, g), a + b],
          [R.mul(f, g), a * b],
        ] as const)
          expect(Math.abs(valueAt(h, θ, φ) - value)).toBeLessThanOrEqual(h.remainder + SLACK);
      }),
      { numRuns: 100 },
    );
    expect(R.mul(widened(R.zero, 2), widened(R.zero, 3)).remainder).toBeGreaterThanOrEqual(6);
  });

  it("loses only its last bits in a product, and counts the rows that it skips", () => {
    const R = new SlabRing(Ball(32));
    const f = slabOf({ cos: [[1n << 40n], [1n << 26n]], sin: [] }, -40);
    const square = R.mul(f, f);
    expect(Math.abs(valueAt(square, 0, 0) - valueAt(f, 0, 0) ** 2)).toBeLessThanOrEqual(square.remainder);
    const g = slabOf({ cos: [[1n << 40n], [1n << 25n]], sin: [] }, -40);
    expect(Math.abs(valueAt(R.mul(g, g), 0, 0) - valueAt(g, 0, 0) ** 2)).toBeLessThanOrEqual(R.mul(g, g).remainder);
    expect(square.remainder).toBeLessThan(2 ** -28);
  });

  it("has each of its values in the enclosure of its cell", () => {
    const cells = new Cells();
    fc.assert(
      fc.property(slabs, angles, angles, signs, (f, θ, turn, s) => {
        const [grid, φ] = [gridFor([f], 1 / 4, false), turn / 2];
        const cell = (angle: number, count: number): number =>
          Math.min(Math.floor((angle / (2 * Math.PI)) * count), count - 1);
        const { lo, hi } = cells.enclose(f, grid)[cell(turn, grid.times) * grid.angles + cell(θ, grid.angles)];
        const value = valueAt(f, θ, φ) + s * f.remainder;
        expect(lo <= value && value <= hi).toBe(true);
      }),
      { numRuns: 80 },
    );
  });

  it("counts a term that is too small to be summed on the cells", () => {
    const f = slabOf({ cos: [[1n], [512n]], sin: [] }, -9);
    const cells = new Cells().enclose(f, { angles: 64, times: 32, isHalf: false });
    expect(cells[16 * 64].hi).toBeGreaterThanOrEqual(valueAt(f, 0, Math.PI / 2));
  });

  it("encloses each member of a constant, and a function of each", () => {
    const R = new SlabAlgebra(Ball(20), new Cells(), () => undefined);
    const third = R.constant(Ball(52).constant(1 / 3));
    expect(Math.abs(valueAt(third, 0, 0) - 1 / 3)).toBeLessThanOrEqual(third.remainder);
    const h = R.apply("exp", R.constant(R.K.constant("[1, 2]")));
    for (const y of [1, 2]) expect(Math.abs(valueAt(h, 0, 0) - Math.exp(y))).toBeLessThanOrEqual(h.remainder);
  });

  it("encloses the reciprocal of any member", () => {
    const R = new SlabAlgebra(Ball(32), new Cells(), () => undefined);
    const g = slabOf({ cos: [[3n, 1n]], sin: [] }, -3, 1e-3);
    const { expression } = readFormula("1/x", { variables: ["x"] });
    const h = R.evaluator((e) => (e.op === "variable" ? g : undefined))(expression);
    const error = Math.abs(valueAt(h, Math.PI, 0) - 1 / (0.25 - 1e-3));
    expect(error).toBeLessThanOrEqual(h.remainder);
    expect(error).toBeGreaterThan(h.remainder / 2);
  });

  it.each([
    ["sin", Math.sin],
    ["log", Math.log],
    ["tanh", Math.tanh],
  ] as const)("encloses %s of any member, to about its own precision", (name, f) => {
    const R = new SlabAlgebra(Ball(40), new Cells(), () => undefined);
    const exact = slabOf({ cos: [[16n, 5n], [2n]], sin: [[0n, 0n, 3n]] }, -3);
    for (const g of [
      exact,
      widened(exact, 1e-4),
      ...(name === "sin" ? [R.add(exact, R.constant(R.K.constant(3)))] : []),
    ]) {
      const h = R.apply(name, g);
      expect(h.remainder).toBeLessThan(1e-6 + 30 * g.remainder);
      for (let θ = 0; θ < 7; θ += 0.1)
        expect(Math.abs(valueAt(h, θ, 3 * θ) - f(valueAt(g, θ, 3 * θ) - g.remainder))).toBeLessThanOrEqual(h.remainder);
    }
  });

  it("refuses a function that is singular in its range", () => {
    const R = new SlabAlgebra(Ball(40), new Cells(), () => undefined);
    for (const name of ["log", "abs", "sqrt"] as const)
      expect(() => R.apply(name, slabOf({ cos: [[1n, 1n]], sin: [] }, 0))).toThrow(/not analytic/);
    for (const name of ["floor", "sign", "abs"] as const)
      expect(() => R.apply(name, widened(R.zero, 1e-30))).toThrow(/not analytic/);
  });

  it.each([true, false])("has a mean square below its bound, and near it for one row (periodic: %s)", (periodic) => {
    const { geometry } = settingOf(`u_t = u; u(x,0) = 1`, "x=0..1", periodic);
    fc.assert(
      fc.property(slabs, angles, (given, φ) => {
        const f = slabOf({ cos: given.cos, sin: periodic ? given.sin : [] }, given.unit);
        const θs = Array.from({ length: 400 }, (_, j) => (j + 0.5) / 400).map((s) =>
          periodic ? 2 * Math.PI * s : Math.acos(2 * s - 1),
        );
        const root = Math.sqrt(θs.reduce((sum, θ) => sum + valueAt(f, θ, φ) ** 2, 0) / θs.length);
        expect(root).toBeLessThanOrEqual(geometry.rootMeanSquare(f) * 1.001);
        if (f.rowSizes.length === 1) expect(geometry.rootMeanSquare(f)).toBeLessThanOrEqual(1.6 * root + 1e-9 * f.size);
      }),
      { numRuns: 25 },
    );
  });

  it("counts its remainder in its mean square, and in its values at other positions", () => {
    for (const periodic of [true, false]) {
      const { geometry } = settingOf("u_t = u; u(x,0) = 1", "x=0..1", periodic);
      const f = widened(geometry.R.zero, 1);
      expect(geometry.rootMeanSquare(f)).toBeGreaterThanOrEqual(1);
      expect(geometry.at(f, geometry.position()).remainder).toBeGreaterThanOrEqual(1);
    }
  });

  it.each(["abs(x + 1e-4)", "abs(1.0001 - x)"])("has a distance from %s, which is summed over parts", (data) => {
    const { geometry } = settingOf(`u_t = u; u(x,0) = ${data}`, "x=0..1", false);
    const distance = distanceFromData(geometry, geometry.equation.jet(0, 0), geometry.R.zero);
    expect(distance).toBeGreaterThanOrEqual(Math.sqrt(1 / 3));
    expect(distance).toBeLessThan(0.7);
  });

  it("has a correction that is steep on a short interval, and large at the tenth order", () => {
    const correctionOf = (text: string, on: string, order: number): number => {
      const { geometry } = settingOf(text, on, false);
      const { K, zero } = geometry.R;
      return new Approximation(geometry, [zero], { from: K.zero, length: K.one }).jet(geometry.equation.jet(0, order))
        .remainder;
    };
    expect(correctionOf("u_t = u_xx; u(x,0) = 0; u(0,t) = 1; u(0.001,t) = 0", "x=0..0.001", 1)).toBeGreaterThan(1000);
    // The leading coefficient of the Hermite polynomial is C(17, 8), and 19! is above 1.2e17.
    const sides = [1, 3, 5, 7, 9].flatMap((n) =>
      [0, 1].map((end) => `u_${"x".repeat(n)}(${end},t) = ${+(n + end === 1)}`),
    );
    expect(correctionOf(`u_t = u_xxxxxxxxxx; u(x,0) = 0; ${sides.join("; ")}`, "x=0..1", 19)).toBeGreaterThan(
      24310 * 1.2e17,
    );
  });

  it("holds the corrections that make it meet the boundary conditions", () => {
    const { geometry } = settingOf("u_t = u_xx; u(x,0) = 0; u(0,t) = t; u_x(4,t) = 3", "x=0..4", false);
    const { K } = geometry.R;
    const ū = new Approximation(geometry, [slabOf({ cos: [], sin: [] }, 0)], { from: K.zero, length: K.one });
    const [value, slope] = [0, 1].map((order) => geometry.equation.jet(0, order));
    expect(ū.jet(value).remainder).toBeGreaterThanOrEqual(1);
    expect(ū.jet(slope).remainder).toBeGreaterThanOrEqual(3);
    expect(ū.residual(value, geometry.equation.sideValues[1].value).remainder).toBeGreaterThanOrEqual(1);
  });
});
