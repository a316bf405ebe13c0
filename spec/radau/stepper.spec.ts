import { describe, expect, it } from "vitest";
import { Ball } from "../../src/number/ball.js";
import { evaluate } from "../../src/polynomial/chebyshev.js";
import { bandedLinearisation } from "../../src/radau/banded.js";
import { denseLinearisation } from "../../src/radau/dense.js";
import { LinearisedCollocation } from "../../src/radau/linearised.js";
import { PreciseStepper, preciseTableauOf, stagesFor } from "../../src/radau/precise.js";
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

describe("a banded linearisation", () => {
  it.each([0, 1, 3, 11])("solves a system that needs pivoting, with a band of %d", (band) => {
    const n = 12;
    const J = (i: number, j: number) => (Math.abs(i - j) > band ? 0 : Math.sin(7 * i + j * j) * (i === j ? 0.01 : 1));
    const all = Array.from({ length: n }, (_, i) => i);
    const solve = bandedLinearisation(n, band, (put) => {
      for (const i of all) for (const j of all) if (Math.abs(i - j) <= band) put(i, j, J(i, j), Number(i === j));
    })(0.02, 0.03, 0);
    // The solution is xⱼ = j + i.
    const re = Float64Array.from(all, (i) => all.reduce((sum, j) => sum - J(i, j) * j, 0.02 * i - 0.03));
    const im = Float64Array.from(all, (i) => all.reduce((sum, j) => sum - J(i, j), 0.03 * i + 0.02));
    solve(re, im);
    for (const j of all) expect(Math.hypot(re[j] - j, im[j] - 1)).toBeLessThan(1e-11);
  });
});

describe("the precise stepper", () => {
  it("is accurate to 120 bits inside its steps, with a rough Jacobian and an algebraic row", () => {
    const K = Ball(144);
    const f: Field = (t, [y, z]) => [-y * z, z - 2 * t * y];
    const system = {
      ...systemOf(2, f, () => [0, 0, 0, 1], 2 ** -40, [1, 0, 0, 0]),
      preciseSlope: (t: Ball, [y, z]: readonly Ball[]) => [K.neg(K.mul(y, z)), K.sub(z, K.mul(K.add(t, t), y))],
      preciseMass: ([v]: readonly Ball[]) => [v, K.zero],
    };
    const tableau = preciseTableauOf(K, stagesFor(120));
    const stepper = new PreciseStepper(K, tableau, system, K.zero, [K.one, K.zero], { extraBits: 80 });
    let steps = 0;
    for (const end = K.constant(5); stepper.time !== end; steps++) {
      const { from, to, polynomials } = stepper.advance(end)!;
      const t = K.scale2(K.add(from, to), -1);
      const exact = K.div(K.one, K.add(K.one, K.mul(t, t)));
      expect(K.log2Size(K.sub(evaluate(K, polynomials[0], K.zero), exact))).toBeLessThan(-119);
    }
    expect(K.log2Size(K.sub(stepper.state[0], K.constant("1/26")))).toBeLessThan(-119);
    expect(steps).toBeLessThan(20);
  });
});
