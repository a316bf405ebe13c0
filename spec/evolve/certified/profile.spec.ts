/** Printing is given polynomials and errors for which one part makes up the bound. */
import { describe, expect, it } from "vitest";
import { Approximation } from "../../../src/evolve/certified/approximation.js";
import { storeProfile } from "../../../src/evolve/certified/profile.js";
import { slabOf } from "../../../src/evolve/certified/slab/slab.js";
import { Ball } from "../../../src/number/ball.js";
import { settingOf } from "./setting.js";

/** Each component has the coefficients `cos`, in units of 2⁻¹⁰. */
const printed = (text: string, on: string, cos: bigint[][], error: number, bits = 48) => {
  const { problem, geometry } = settingOf(text, on, false, bits);
  const { K } = geometry.R;
  const polynomials = problem.components.map(() => slabOf({ cos, sin: [] }, -10));
  const ū = new Approximation(geometry, polynomials, { from: K.zero, length: K.one });
  const errors = new Map(polynomials.map((_, i) => [geometry.equation.jet(i, 0), error]));
  const stored = storeProfile(ū, K.constant(0.5), errors, problem);
  return { stored, terms: stored.functions.u.terms, bound: Number(stored.functions.u.bound) };
};
const STILL = "u_t = 0*u; u(x,0) = 1";

describe("the printed bound", () => {
  it("has the error and the terms that are left out", () => {
    const { terms, bound } = printed(STILL, "x=0..1", [[1024n, 0n, 8n], [1024n]], 1);
    expect(terms.map(({ value }) => Number(value))).toEqual([expect.closeTo(1.5, 3)]);
    expect(bound).toBeGreaterThanOrEqual(1 + 8 / 1024);
    expect(bound).toBeLessThan(1.02);
  });

  it("has the correction that meets the boundary conditions", () => {
    expect(printed("u_t = u_xx; u(x,0) = 0; u(0,t) = 1; u(1,t) = 0", "x=0..1", [], 0).bound).toBeGreaterThanOrEqual(1);
  });

  it("is on the modulus of a complex error", () => {
    const { bound } = printed("u_t = i*u; u(x,0) = 1", "x=0..1", [[1024n]], 1);
    expect(bound).toBeGreaterThanOrEqual(Math.SQRT2);
    expect(bound).toBeLessThan(1.42);
  });

  it("has the shift of an end that is rounded", () => {
    const { stored, bound } = printed(STILL, "x=1e10*pi..1e10*pi + 2", [[0n, 1024n]], 0, 100);
    const K = Ball(200);
    const shift = K.sub(K.constant(stored.box![0][0]), K.mul(K.constant(1e10), K.pi()));
    expect(bound).toBeGreaterThanOrEqual(Math.abs(K.toNumber(shift)));
    expect(bound).toBeLessThan(1e-18);
  });
});
