import { describe, expect, it } from "vitest";
import { Real, evaluateStored, evolve, loadStored, orThrow, sin, space } from "../../src/index.js";
import { CIRCLE, COLD, UNIT, errorOf, solved } from "./support.js";

const heat = (t: number) => (x: number) => Math.exp(-t) * Math.sin(x);

describe.each([false, true])("a result with history %s", (history) => {
  const result = () => solved("u_t = u_xx; u(x,0) = sin(x)", { ...CIRCLE, to: 1, tolerance: 1e-11, history });

  it("has every time on the way, and none beyond", () => {
    const u = result();
    for (const t of [0, 0.37, 1]) expect(errorOf(orThrow(u.at(t)), heat(t))).toBeLessThan(1e-11);
    expect(u.evaluate({ x: 7, t: 0.2 })).toBeCloseTo(heat(0.2)(7), 10);
    expect(u.at(1.1)._tag).toBe("Left");
  });

  it("continues, and keeps its past", () => {
    const u = orThrow(result().continue({ to: 3 }));
    expect(errorOf(u, heat(3))).toBeLessThan(1e-11);
    for (const t of [0.5, 2]) expect(errorOf(orThrow(u.at(t)), heat(t))).toBeLessThan(1e-11);
  });
});

it("a result saves in the stored format", () => {
  const stored = orThrow(loadStored(JSON.stringify(solved("u_t = u_xx; u(x,0) = sin(x)", { ...CIRCLE, to: "1/2" }))));
  expect(stored).toMatchObject({ time: "0.5", basis: "chebyshev", variables: ["x"] });
  expect(stored.functions.u.bound).toBeUndefined();
  expect(Number(orThrow(evaluateStored(stored, "x=1")).toJSON()[0])).toBeCloseTo(heat(0.5)(1), 8);
});

it("a table starts with the data themselves, though no polynomial is near them", () => {
  const rod = solved(`u_t = u_xx; u(x,0) = 1; ${COLD}`, { ...UNIT, to: "0.2", tolerance: 1e-6 });
  const rows = orThrow(rod.toCSV({ points: 3, times: 3 })).split("\n");
  expect([rows[0], rows[2], rows[4], rows[5]]).toEqual(["t,x,u", "0,0.5,1", "0.1,0,0", "0.1,0.5,0.474487"]);
  expect(() => rod.evaluate({ x: 2 })).toThrow(/known only on 0..1/);
});

it("a lazy value takes its conditions as series, as text for a side, or as one text", () => {
  const S = space(Real, ["x", "t"]);
  const u = S.fix((u) => sin(S.variables.x).add(u.diff("x", 2).integrate("t")), "u");
  for (const boundary of [{ x: [u, [u.diff("x")]] }, { x: ["u = 0", "u_x"] }, "u(0,t) = 0; u_x(pi/2,t) = 0"] as const)
    expect(errorOf(orThrow(evolve(u, { on: "x=0..pi/2", to: 1, boundary })), heat(1))).toBeLessThan(1e-8);
});

it("an uncertain constant is taken at its midpoint, with a warning", () => {
  const result = solved("u_t = [0.5, 1.5]*u_xx; u(x,0) = sin(x)", { ...CIRCLE, to: 1 });
  expect(errorOf(result, heat(1))).toBeLessThan(1e-8);
  expect(result.warnings.join()).toMatch(/midpoint/);
});
