import { Ball, type Enclosing, Interval, Real, exp, models, orThrow, sin } from "cotensor";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { failure } from "../support/errors.js";
import { encloses, mpfr } from "../support/mpfr.js";
import { FINE, along, errorOverBound, formulas, sides, valueOf } from "./oracle.js";
import { BASES, TABLE_1 } from "./table.js";

const domains = fc.constantFrom<Enclosing<any>>(Interval, Ball(64));
const FEW = ["0", "0.07", "0.3", "0.55", "0.9", "1"];

describe.each(BASES)("models in the %s basis", (basis) => {
  it("a model, its range, its truncation and its printed form enclose the function", () =>
    fc.assert(
      fc.property(domains, formulas("x"), sides, fc.nat(7), (K, f, side, degree) => {
        const model = orThrow(models(K, { on: `x=${side}`, degree, basis }).of(f));
        for (const share of FEW) {
          const x = along(side.split(".."), share);
          const truth = valueOf(f, { x });
          for (const found of [model.evaluate([x]), model.range(), model.truncate(degree >> 1).evaluate([x])])
            expect(FINE.intersect(FINE.fromBounds(...K.bounds(found)), truth)).toBeDefined();
        }
        expect(errorOverBound(f, model.toJSON(), FEW)).toBeLessThanOrEqual(1);
      }),
      { numRuns: 50 },
    ));

  it("the integral of cos is sin, with or without a large remainder", () => {
    for (const [degree, width] of [
      [0, 4],
      [2, 1],
      [14, 1e-9],
    ]) {
      const M = models(Ball(100), { on: "x=-1..1", degree, basis });
      const integral = orThrow(M.of("cos(x)")).integrate("x");
      for (const x of [-1, 0.25, 1]) {
        expect(encloses(M.domain, integral.evaluate([x]), mpfr("sin", [x]))).toBe(true);
        expect(M.domain.toNumber(M.domain.radius(integral.evaluate([x])))).toBeLessThan(width);
      }
    }
  });

  it("the terms that a product drops enter the remainder", () => {
    const { x } = models(Interval, { on: "x=-1..1", degree: 2, basis }).variables;
    const fourth = x.mul(x).mul(x.mul(x));
    for (const t of [-1, 0, 0.5, 1]) expect(Interval.contains(fourth.evaluate([t]), Interval.of(t ** 4))).toBe(true);
  });

  it("an error that vanishes at both ends is not taken for 0", () => {
    const model = orThrow(models(Interval, { on: "x=-3.68..3.68", degree: 1, basis }).of("cos(x)"));
    expect(Interval.contains(model.evaluate([0]), Interval.one)).toBe(true);
  });

  it("a function passes on its argument's remainder, however small", () => {
    const [K, error] = [Ball(100), 2 ** -95];
    const model = exp(models(K, { on: "x=-1..1", degree: 27, basis }).fromCoefficients([0, 1], error));
    expect(K.toNumber(K.radius(model.remainder))).toBeGreaterThan(2.7 * error);
  });

  it("a divisor is accepted although its coefficients alone do not keep it from 0", () => {
    const f = "1/(x^2 - x + 1)";
    const model = orThrow(models(Interval, { on: "x=-2..2", degree: 6, basis }).of(f));
    expect(Interval.contains(model.range(), Interval.of(1 / 7, 4 / 3))).toBe(true);
    expect(errorOverBound(f, model.toJSON())).toBeLessThanOrEqual(1);
  });

  it.each(TABLE_1.filter(({ printed }) => printed[basis]))("$f on $range is within the paper's bound", (row) => {
    const stored = orThrow(models(Ball(128), { on: row.on, degree: row.degree, basis }).of(row.f)).toJSON();
    expect(Number(stored.functions.f.bound)).toBeLessThan(1.01 * row.printed[basis]!);
    expect(errorOverBound(row.f, stored, FEW)).toBeLessThanOrEqual(1);
  });
});

describe("Taylor models in several variables", () => {
  it("enclose the function", () =>
    fc.assert(
      fc.property(formulas("x", "y"), sides, sides, fc.nat(4), (f, x, y, degree) => {
        const model = orThrow(models(Interval, { on: `x=${x},y=${y}`, degree }).of(f));
        expect(errorOverBound(f, model.toJSON(), ["0", "0.4", "1"])).toBeLessThanOrEqual(1);
      }),
      { numRuns: 50 },
    ));

  it("have remainders that shrink with the power degree + 1 of the box", () => {
    const size = (r: number) =>
      Interval.size(
        orThrow(models(Interval, { on: { x: [-r, r], y: [-r, r] }, degree: 4 }).of("exp(x + y)")).remainder,
      );
    expect(size(1 / 32) / size(1 / 64)).toBeGreaterThan(31);
  });

  it("integrate in the variable that is named", () => {
    const { x, y } = models(Interval, { on: "x=-2..2,y=-1..1", degree: 3 }).variables;
    expect(x.mul(y).integrate("y").evaluate([2, 0.5])).toEqual(Interval.of(0.25));
    expect(x.mul(y).coefficient([1, 1])).toEqual(Interval.of(2));
  });
});

describe("a model as a value", () => {
  const M = models(Interval, { on: "x=0..1", degree: 10 });

  it("is the same from text, from a callback and from the top-level functions", () => {
    const { coefficients } = sin(exp(M.variables.x));
    expect(orThrow(M.of("sin(exp(x))")).coefficients).toEqual(coefficients);
    expect(orThrow(M.of((K, x) => K.sin(K.exp(x)))).coefficients).toEqual(coefficients);
  });

  it("is built from coefficients and an error", () =>
    expect(M.fromCoefficients([1, 2], 0.5).evaluate([1])).toEqual(Interval.of(2.5, 3.5)));

  it("holds for every member of an uncertain constant", () =>
    expect(Interval.contains(orThrow(M.of("[1, 2]*x")).evaluate([1]), Interval.of(1, 2))).toBe(true));

  it("refuses a pole, a point outside its box, another space and a plain domain", () => {
    expect(failure(() => M.of("1/(x - 0.5)")).code).toBe("domain");
    expect(failure(() => M.variables.x.evaluate([2])).message).toMatch(/outside 0\.\.1/);
    expect(failure(() => M.variables.x.evaluate(["[0.5, 2]"])).code).toBe("domain");
    expect(failure(() => M.variables.x.add(models(Interval, { on: "x=0..2", degree: 10 }).variables.x)).code).toBe(
      "usage",
    );
    expect(failure(() => models(Real as any, { on: "x=0..1", degree: 2 })).code).toBe("usage");
    expect(failure(() => models(Interval, { on: "x=0..1,y=0..1", degree: 2, basis: "newton" })).code).toBe("usage");
  });
});
