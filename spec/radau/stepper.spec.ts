import { describe, expect, it } from "vitest";
import { denseLinearisation } from "../../src/radau/dense.js";
import { LinearisedCollocation } from "../../src/radau/linearised.js";
import { stateAt } from "../../src/radau/step.js";
import { RadauStepper } from "../../src/radau/stepper.js";
import type { StiffSystem } from "../../src/radau/system.js";
import { tableauOf } from "../../src/radau/tableau.js";

type Field = (t: number, y: Float64Array) => number[];

const systemOf = (size: number, f: Field, J: Field, tolerance: number, M?: number[]): StiffSystem => ({
  size,
  slope: (t, y, out) => out.set(f(t, y)),
  mass: M && ((v, out) => out.forEach((_, i) => (out[i] = v.reduce((sum, x, j) => sum + M[i * size + j] * x, 0)))),
  linearise: (t, y) => denseLinearisation(size, Float64Array.from(J(t, y)), M && Float64Array.from(M)),
  norm: (v) => Math.max(...v.map(Math.abs)) / tolerance,
});

/** The largest error at seven times in each step. */
const follow = (stepper: RadauStepper, end: number, exact: (t: number) => number[]) => {
  let worst = 0;
  while (stepper.time !== end) {
    const step = stepper.advance(end)!;
    for (let k = 1; k <= 7; k++) {
      const t = step.from + ((step.to - step.from) * k) / 7;
      const y = stateAt(step, t);
      worst = Math.max(worst, ...exact(t).map((value, i) => Math.abs(value - y[i])));
    }
  }
  return worst;
};

describe("the Radau tableau", () => {
  it("has the nodes (4 ∓ √6)/10 and 1 for three stages", () => {
    const exact = [(4 - Math.sqrt(6)) / 10, (4 + Math.sqrt(6)) / 10, 1];
    tableauOf(3).nodes.forEach((c, i) => expect(c).toBeCloseTo(exact[i], 15));
  });

  it("solves the linearised equations to rounding, for any number of stages", () => {
    for (let s = 1; s <= 32; s++) {
      const tableau = tableauOf(s);
      const linearised = new LinearisedCollocation({ size: 1 }, s);
      linearised.factor(denseLinearisation(1, Float64Array.of(-3)), tableau, 0.5);
      // Z = cˢ has the derivative s·cˢ⁻¹.
      const residual = Float64Array.from(tableau.nodes, (c) => (s * c ** (s - 1)) / 0.5 + 3 * c ** s);
      linearised.solve(residual);
      tableau.nodes.forEach((c, i) => expect(Math.abs(residual[i] - c ** s)).toBeLessThan(1e-12));
    }
  });
});

describe.each([1e-4, 1e-9, 1e-13])("the stiff stepper, at the tolerance %d", (tolerance) => {
  it("is accurate inside its steps, through a layer and on the slow solution", () => {
    const f: Field = (t, [y]) => [-1e8 * (y - Math.sin(t)) + Math.cos(t)];
    const stepper = new RadauStepper(
      systemOf(1, f, () => [-1e8], tolerance),
      0,
      [1],
    );
    expect(follow(stepper, 20, (t) => [Math.sin(t) + Math.exp(-1e8 * t)])).toBeLessThan(2 * tolerance);
    expect(stepper.counts.steps).toBeLessThan(60);
  });

  it("follows an oscillation backwards, with no Jacobian at all", () => {
    const system = systemOf(
      2,
      (_, [x, v]) => [v, -x],
      () => [0, 0, 0, 0],
      tolerance,
    );
    const stepper = new RadauStepper(system, 0, [0, 1]);
    expect(follow(stepper, -100, (t) => [Math.sin(t), Math.cos(t)])).toBeLessThan(3 * tolerance);
  });

  it("takes long steps with a Jacobian for which the simplified Newton method diverges", () => {
    const f: Field = (t, [y]) => [-1e6 * (y - Math.sin(t)) + Math.cos(t)];
    const stepper = new RadauStepper(
      systemOf(1, f, () => [-3e5], tolerance),
      0,
      [0],
    );
    expect(follow(stepper, 10, (t) => [Math.sin(t)])).toBeLessThan(2 * tolerance);
    expect(stepper.counts.steps).toBeLessThan(100);
  });

  it("keeps an algebraic row, after one forced step from a state that breaks it", () => {
    const f: Field = (t, [y, z]) => [-y * z, z - 2 * t * y];
    const system = systemOf(2, f, (t, [y, z]) => [-z, -y, -2 * t, 1], tolerance, [1, 0, 0, 0]);
    const stepper = new RadauStepper(system, 0, [1, 5]);
    stepper.force(1e-15, 1);
    expect(follow(stepper, 10, (t) => [1 / (1 + t * t), (2 * t) / (1 + t * t)])).toBeLessThan(2 * tolerance);
  });

  it("stops at a blow-up", () => {
    const system = systemOf(
      1,
      (_, [y]) => [y * y],
      (_, [y]) => [2 * y],
      tolerance,
    );
    const stepper = new RadauStepper({ ...system, norm: ([v], [y]) => Math.abs(v / y) / tolerance }, 0, [1]);
    while (stepper.counts.steps < 2000 && stepper.advance(2));
    expect(stepper.counts.steps).toBeLessThan(2000);
    expect(Math.abs(stepper.time - 1)).toBeLessThan(tolerance);
  });
});
