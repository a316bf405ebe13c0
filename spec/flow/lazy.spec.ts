import { describe, expect, it } from "vitest";
import { Complex, Interval, Real, flow, orThrow, solve, space, sqrt, transitionMap } from "../../src/index.js";

const T = space(Real, ["t"]);
const ends = (enclosure: any) => enclosure.toJSON().map(Number);

const kepler = () =>
  T.system(["x", "y", "r"], ({ x, y, r }) => ({
    x: x.div(r.pow(3)).neg().integrate("t", 2).add(1),
    y: y.div(r.pow(3)).neg().integrate("t", 2).add(T.variables.t),
    r: sqrt(x.pow(2).add(y.pow(2))),
  }));

describe("a flow of lazy values", () => {
  it("is enclosed past the radius of the series", () => {
    const y = T.fix((y) => y.pow(2).neg().add(1).integrate("t"), "y");
    const [lo, hi] = ends(orThrow(flow(y, { to: 5, certify: true })).state.y);
    expect([lo, hi]).toEqual([expect.closeTo(Math.tanh(5), 13), expect.closeTo(Math.tanh(5), 13)]);
  });

  it("has the lower derivatives and the derived series in its state", () => {
    const { state, crossings } = orThrow(flow(kepler(), { to: 2, events: ["x/r"] }));
    const expected = { x: Math.cos(2), "x'": -Math.sin(2), y: Math.sin(2), "y'": Math.cos(2), r: 1 };
    expect(state).toEqual(Object.fromEntries(Object.entries(expected).map(([k, v]) => [k, expect.closeTo(v, 13)])));
    expect(crossings.map(({ time }) => time)).toEqual([expect.closeTo(Math.PI / 2, 13)]);
    const [lo, hi] = ends(orThrow(flow(kepler(), { to: 2, certify: true })).state.r);
    expect(lo <= 1 && 1 <= hi && hi - lo < 1e-12).toBe(true);
  });

  it("starts at the centre of what solve returned", () => {
    const { y } = orThrow(solve(Real, "y' = y/t; y(2) = 1")).functions;
    expect(orThrow(flow(y, { to: 10 })).state.y).toBeCloseTo(5, 13);
  });

  it("encloses every solution of an uncertain value", () => {
    const y = space(Interval, ["t"]).fix((y) => y.neg().integrate("t").add(Interval.of(1, 2)), "y");
    const [lo, hi] = ends(orThrow(flow(y, { to: 1, certify: true })).state.y);
    expect(lo <= 1 / Math.E && 2 / Math.E <= hi && hi - lo < 1.001 / Math.E).toBe(true);
  });

  it("takes the other variables for parameters, also in the initial values", () => {
    const S = space(Real, ["k", "t"]);
    const y = S.fix((y) => y.lift("k").integrate("t").add(S.variables.k), "y");
    expect(() => orThrow(flow(y, { to: 1 }))).toThrow(/k has no value.*parameters/);
    expect(orThrow(flow(y, { to: 1, parameters: { k: 2 } })).state.y).toBeCloseTo(2 * Math.exp(2), 12);
    const [lo, hi] = ends(orThrow(flow(y, { to: 1, parameters: { k: "[1, 1.01]" }, certify: true })).state.y);
    expect(lo <= Math.E && 1.01 * Math.exp(1.01) <= hi && hi - lo < 0.06).toBe(true);
    const map = orThrow(transitionMap(y, { to: 1, order: 1, parameters: { k: 2 } }));
    expect(map.state.y.coefficient([0, 1])).toBeCloseTo(3 * Math.exp(2), 11);
  });

  it("has a transition map in the offsets of the unknowns alone", () => {
    const { variables, state } = orThrow(transitionMap(kepler(), { to: "2*pi", order: 1 }));
    expect(variables).toEqual(["dx", "dx'", "dy", "dy'"]);
    expect(state.r.coefficient([1, 0, 0, 0])).toBeCloseTo(1, 10);
  });

  it("keeps a jump that stands outside an integral", () => {
    const [step, one] = [T.math`floor(t + 1/2)`, T.constant(1)];
    const y = T.fix((y) => y.integrate("t").add(step), "y");
    expect(orThrow(flow(y, { to: 1 })).state.y).toBeCloseTo(Math.exp(0.5), 10);
    const z = step.add(one.integrate("t")).integrate("t");
    expect(orThrow(flow({ z }, { to: 1 })).state.z).toBeCloseTo(1, 10);
  });

  it("refuses a PDE and a complex series", () => {
    const u = space(Real, ["x", "t"]).fix((u) => u.diff("x").integrate("t").add(1));
    expect(() => orThrow(flow(u, { to: 1 }))).toThrow(/u_x in it. Use evolve/);
    expect(() =>
      orThrow(
        flow(
          space(Complex, ["t"]).fix((z) => z.integrate("t")),
          { to: 1 },
        ),
      ),
    ).toThrow(/is real/);
  });
});
