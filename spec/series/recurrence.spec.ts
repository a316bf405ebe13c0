import { Ball, Interval, Rational, Real, expand } from "cotensor";
import { describe, expect, it } from "vitest";
import { orThrow } from "../../src/common/error.js";
import { readFunction } from "../../src/formula/formula.js";
import { jetOf } from "../../src/series/jet.js";
import { Recurrence } from "../../src/series/recurrence/recurrence.js";
import { failure } from "../support/errors.js";

const jet = (K: any, text: string) => jetOf<any>(K, readFunction(text, ["x"]));
const lazily = (K: any, text: string, x: string, order: number): any[] => {
  const { f } = orThrow(expand(K, text, { at: { x }, variables: ["x"] })).functions;
  return Array.from({ length: order + 1 }, (_, k) => f.coefficient([k]));
};

const FORMULAS = [
  ...["tan(x/2 + x^3/5)", "acosh(2 + x/2 + x^3/5)", "erf(x/2 + x^3/5)", "sinc(x/2 + x^3/5)"],
  ...["x^x", "(1 + x)^1.5", "atan2(x, 1 - x^2)", "sinc(sin(x))", "sinc(x)", "abs(x - 2)", "x^-3", "3", "x", "-x"],
  ...["(x + 1)*(x + 2)", "exp(x)*exp(x)", "2^x/pi", "x^7 - x", "1/(1 + 1/(1 + x))"],
];

describe("a prepared recurrence", () => {
  it.each(FORMULAS)("gives the coefficients of the lazy series of %s, run after run", (text) => {
    const [real, interval] = [jet(Real, text), jet(Interval, text)];
    for (const [x, order] of [
      ["0.75", 3],
      ["0.25", 9],
      ["0.5", 0],
      ["0.625", 6],
    ] as const) {
      const truth = lazily(Ball(150), text, x, order).map((c) => Interval.fromBounds(...Ball(150).bounds(c)));
      const [rounded, enclosed] = [real(Number(x), order), interval(Interval.of(x), order)];
      truth.forEach((c, k) => {
        const slack = 1e-9 * Math.max(1, Math.abs(c.lo));
        expect(Math.abs(rounded[k] - c.lo)).toBeLessThan(slack);
        expect(Interval.intersect(enclosed[k], c)).toBeDefined();
        expect(enclosed[k].hi - enclosed[k].lo).toBeLessThan(slack);
      });
    }
  });

  it("is exact over the rationals", () => {
    const text = "(1 + x^2)^3/(2 - x)";
    expect(jet(Rational, text)(Rational.constant("1/3"), 8).map(String)).toEqual(
      lazily(Rational, text, "1/3", 8).map(String),
    );
  });

  it.each([
    ["1/x", 0, 0],
    ["sin(x)/x", 0, 0],
    ["0*x + 0/x", -1, 1],
    ["sqrt(x)", 0, 1],
    ["abs(x)", -1, 1],
    ["log(x)*(x - x)", -1, -1],
    ["atan2(x, -1)", -0.1, 0.1],
  ])("checks %s on every run, and recovers", (text, lo, hi) => {
    const f = jet(Interval, text);
    const before = f(Interval.of(2), 3);
    expect(failure(() => f(Interval.of(lo, hi), 0)).code).toBe("domain");
    expect(f(Interval.of(2), 3)).toEqual(before);
  });

  it("keeps nothing from an input that happened to be zero", () => {
    const f = jet(Real, "x*exp(x) + sinc(x)");
    expect(f(0, 2)).toEqual([1, 1, expect.closeTo(5 / 6, 15)]);
    expect(f(1, 0)[0]).toBeCloseTo(Math.E + Math.sin(1), 14);
  });

  it("calls its function once, and takes a sum of any length", () => {
    let calls = 0;
    const f = jetOf(Real, (K, x) => {
      calls++;
      let sum = x;
      for (let k = 1; k < 20_000; k++) sum = K.add(sum, x);
      return sum;
    });
    expect([f(1, 1), f(2, 2), calls]).toEqual([[20_000, 20_000], [40_000, 20_000, 0], 1]);
  });

  it("solves y′ = 1 + y² through an integral, and continues to a higher order", () => {
    const tan = new Recurrence(Rational, 1, ({ algebra: C, inputs, integral, lazy }) => {
      const y: any = lazy(() => integral(inputs[0], C.constant(1), C.add(C.constant(1), C.mul(y, y))));
      return [y];
    });
    tan.start([Rational.zero]);
    tan.extend(2);
    tan.extend(7);
    expect(tan.coefficients(0, 7).join(" ")).toBe("0 1 0 1/3 0 2/15 0 17/315");
  });
});
