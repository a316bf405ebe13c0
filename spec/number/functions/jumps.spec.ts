/** Every solver either treats a jump soundly or refuses it. */
import {
  Interval,
  Real,
  approx,
  certify,
  expand,
  flow,
  integral,
  models,
  floor,
  orThrow,
  range,
  roots,
  solve,
} from "cotensor";
import { describe, expect, it } from "vitest";
import { failure } from "../../support/errors.js";

const ends = ({ lo, hi }: any): number[] => [Real.constant(lo), Real.constant(hi)];
const expectHolds = (enclosure: any, truth: number, width: number) => {
  const [lo, hi] = ends(enclosure);
  expect(lo <= truth + 1e-15 && truth - 1e-15 <= hi && hi - lo <= width, `${truth} in ${enclosure}`).toBe(true);
};

describe("a jump or a kink", () => {
  it.each(["floor(x)", "sign(x)", "max(x, 0)", "floor(x + log(8)/log(2))", "besselj(3/2, x)"])(
    "leaves %s no series at 0",
    (text) => {
      for (const K of [Real, Interval] as any[])
        expect(failure(() => orThrow(expand(K, text)).functions.f.truncate(2)).code).toBe("domain");
    },
  );

  it("is no root, though the sign changes there", () => {
    const found = orThrow(roots("x + sign(x - 1) - 1.5", { on: "x=0..3", width: "1e-6" }));
    expect([found.roots.length, found.undecided.length]).toEqual([0, 1]);
    expect(orThrow(roots("x - floor(x) - 1/4", { on: "x=0.1..2.9", width: "1e-6" })).roots).toHaveLength(3);
  });

  it("does not hide an extremum from a slope of one sign", () => {
    const { min, max } = orThrow(range("x - 2*floor(x)", { on: "x=0.5..1.25", tolerance: "1e-9" }));
    expectHolds(min, -1, 1e-9);
    expectHolds(max, 1, 1e-9);
    expectHolds(orThrow(range("sqrt(max(x, 0))", { on: "x=-1..4" })).min, 0, 0);
  });

  it("is inside every bound on an approximation", () => {
    for (const method of ["best", "direct"] as const) {
      const { bound } = orThrow(approx("sign(x - 1/3)", { on: "x=-1..1", order: 3, method }));
      expect(Real.constant(bound)).toBeGreaterThanOrEqual(1);
    }
    const model = floor(models(Interval, { on: "x=0.5..1.5", degree: 4 }).variables.x);
    expect([0.75, 1.25].map((x) => Interval.contains(model.evaluate([x]), Interval.of(Math.floor(x))))).toEqual([
      true,
      true,
    ]);
  });

  it("is integrated", () => {
    expectHolds(orThrow(integral("floor(x)*max(x, 2)", { on: "x=0.5..2.5", tolerance: "1e-6" })).enclosure, 4.25, 1e-6);
  });

  it.each(["best", "fixpoint"] as const)("ends the box on which a series is certified by %s", (method) => {
    const expansion = orThrow(solve(Interval, "y' = floor(t + 1/2) + y; y(0) = 1"));
    expect(certify(expansion, { on: "t=0..0.4", order: 6, method })._tag).toBe("Right");
    expect(certify(orThrow(expand(Interval, "sign(x + 1/2)")), { on: "x=-1..1", order: 2, method })._tag).toBe("Left");
  });

  it.each([
    ["y' = floor(t); y(0) = 0", -2.5, 4.5],
    ["y' = floor(y); y(0) = 1", 2, 14 / 3],
    ["y'' = -sign(y); y(0) = 1; y'(0) = 0", 2, 5 - 4 * Math.SQRT2],
    ["y' = max(1 - t, 0); y(0) = 0", 2, 0.5],
  ])("ends a step of the plain flow %s", (text, to, truth) => {
    expect(Number(orThrow(flow(text, { to })).state.y)).toBeCloseTo(truth, 12);
  });

  it("is crossed by a certified flow if it comes in time alone", () => {
    expectHolds(orThrow(flow("y' = floor(t); y(0) = 0", { to: 2.5, certify: true })).state.y, 2, 1e-12);
    expect(failure(() => orThrow(flow("y' = -sign(y); y(0) = 1", { to: 2, certify: true }))).code).toBe("uncertified");
  });
});
