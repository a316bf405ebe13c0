import { Complex, Interval, Rational, Real, expand, orThrow, space } from "cotensor";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { failure } from "../support/errors.js";
import { expectEqual } from "./support.js";

const series = (K: any, formula: string) => orThrow(expand<any>(K, formula)).functions.f;

describe("a Padé approximant", () => {
  const degree = fc.nat(5);
  // Many zeros make most of these tables degenerate.
  const sparse = fc.array(fc.constantFrom(0, 0, 0, 1, -1, 2), { minLength: 11, maxLength: 11 });
  const of = (K: any, c: number[]) => space<any, ["x"]>(K, ["x"]).fromCoefficients(([k]) => c[k] ?? 0);

  it("has its degrees, and agrees with the series to its order", () =>
    fc.assert(
      fc.property(sparse, degree, degree, (c, m, n) => {
        const f = of(Rational, c);
        const { numerator, denominator, order } = f.pade(m, n);
        expect([numerator.order <= m, denominator.order <= n, order >= m]).toEqual([true, true, true]);
        // What is lost in order is a power of x that fits in both degrees.
        const lost = m + n - order;
        expect(denominator.order + lost).toBeLessThanOrEqual(n);
        expectEqual(f.space.fromPolynomial(numerator).div(f.space.fromPolynomial(denominator)), f, order);
      }),
      { numRuns: 300 },
    ));

  it("is the same by elimination in binary64 as by Euclid's algorithm in rationals", () =>
    fc.assert(
      fc.property(sparse, degree, degree, (c, m, n) => {
        const [exact, real] = [Rational, Real].map((K) => of(K, c).pade(m, n));
        expect(real.order).toBe(exact.order);
        for (const part of ["numerator", "denominator"] as const) {
          expect(real[part].order).toBe(exact[part].order);
          for (const { index, value } of exact[part].terms())
            expect(real[part].coefficient(index)).toBeCloseTo(Real.constant(value), 9);
        }
      }),
      { numRuns: 300 },
    ));

  it.each([
    ["exp(x)", 2, 2, "(1 + 1/2*x + 1/12*x^2)/(1 - 1/2*x + 1/12*x^2)", 4],
    ["cos(x)", 1, 1, "(1)/(1)", 1],
    ["x^3", 1, 2, "(0)/(1)", 2],
    ["(1 + x)/(1 - x - x^2)", 9, 7, "(1 + x)/(1 - x - x^2)", 16],
  ])("of %s at [%i/%i] is %s", (formula, m, n, text, order) => {
    const p = series(Rational, formula).pade(m, n);
    expect([String(p), p.order]).toEqual([text, order]);
  });

  it("has no spurious poles in binary64", () => {
    const { numerator, denominator } = series(Real, "(1 + 0.7x)/(1 - 0.3x - 1.1x^2)").pade(12, 12);
    expect([numerator.order, denominator.order]).toEqual([1, 2]);
  });

  it.each([
    ["(1 + x + 2x^2)/(1 + 3x + 0.1x^2) + x^7", 3, 4, [2, 2, 6]],
    ["(1 + 0.1x)/(1 + 2x - x^2) + x^9", 5, 5, [1, 2, 8]],
    ["(1 + x + 2x^2)/(1 + 3x + 0.1x^2)", 9, 2, [2, 2, 11]],
    ["(1 + x/1000)/(1 - 0.3x/1000) + x^6", 3, 3, [1, 1, 5]],
  ])("finds the block of %s at [%i/%i] in rounded domains", (formula, m, n, expected) => {
    for (const K of [Rational, Real, Complex]) {
      const { numerator, denominator, order } = series(K, formula).pade(m, n);
      expect([numerator.order, denominator.order, order]).toEqual(expected);
    }
  });

  it("finds in binary64 the rational function under a high power, at any scale, and overstates no order", () => {
    const factors = fc.uniqueArray(fc.constantFrom(0.3, -0.4, 0.7, -0.9, 1.1, -1.3), { minLength: 4, maxLength: 4 });
    const scale = fc.constantFrom(1, 7, 0.03, 1000, 0.001);
    fc.assert(
      fc.property(factors, scale, fc.nat(5), fc.nat(5), fc.nat(6), ([a, b, c, d], s, i, j, k) => {
        const [m, n, x] = [2 + i, 2 + j, `(${s}*x)`];
        const power = 3 + Math.max(m, n) + k;
        const formula = `(1 + ${a}*${x})*(1 + ${b}*${x})/((1 + ${c}*${x})*(1 + ${d}*${x})) + ${x}^${power}`;
        const [f, exact] = [series(Real, formula), series(Rational, formula)];
        const p = f.pade(m, n);
        expect([p.numerator.order, p.denominator.order, p.order]).toEqual([2, 2, exact.pade(m, n).order]);
        const g = f.space.fromPolynomial(p.numerator).div(f.space.fromPolynomial(p.denominator));
        for (let e = 0; e <= p.order; e++)
          expect(Math.abs(g.coefficient([e]) - Real.constant(exact.coefficient([e]))) / s ** e).toBeLessThan(1e-9);
      }),
      { numRuns: 200 },
    );
  });

  it.each([12, 20, 40])("states for exp at degree %i an order that its own series reaches", (n) => {
    const f = series(Real, "exp(x)");
    const p = f.pade(n, n);
    const g = f.space.fromPolynomial(p.numerator).div(f.space.fromPolynomial(p.denominator));
    expect(p.order).toBeGreaterThanOrEqual(n === 12 ? 24 : 20);
    for (let k = 0; k <= p.order; k++) expect(g.coefficient([k]) / f.coefficient([k])).toBeCloseTo(1, 6);
    expect(Math.abs(p.evaluate([8]) / Math.exp(8) - 1)).toBeLessThan(n === 12 ? 3e-9 : 1e-11);
  });

  it("continues a series past its radius", () =>
    expect(series(Real, "log(1 + x)").pade(20, 20).evaluate([3])).toBeCloseTo(Math.log(4), 6));

  it("encloses the exact one, or says that it cannot", () => {
    const [enclosed, exact] = [Interval, Rational].map((K) => series(K, "exp(x)").pade(3, 3).evaluate([1]));
    expect(Interval.contains(enclosed, Interval.constant(exact))).toBe(true);
    expect(failure(() => series(Interval, "1/(3 - x)").pade(3, 3)).code).toBe("inexact");
  });

  it("refuses bad degrees, several variables and a pole", () => {
    expect(failure(() => series(Real, "x").pade(-1, 2)).code).toBe("usage");
    expect(failure(() => series(Real, "x").pade(5000, 5000)).code).toBe("limit");
    expect(failure(() => series(Real, "x*y").pade(1, 1)).code).toBe("usage");
    expect(failure(() => series(Real, "exp(x)").pade(1, 1).evaluate([2])).code).toBe("domain");
  });
});

describe("the estimate of the radius", () => {
  it.each([
    ["tan(x)", Math.PI / 2],
    ["sqrt(1 - 4x)", 1 / 4],
    ["atan(x/3)", 3],
    ["x/(exp(x) - 1)", 2 * Math.PI],
    ["1/(2 + x + x^2)", Math.SQRT2],
    ["log(1 - x - y)", 1 / 2],
  ])("is within 2%% for %s", (formula, radius) => {
    for (const K of [Real, Rational])
      expect(Math.abs(series(K, formula).estimateRadius() / radius - 1)).toBeLessThan(0.02);
  });

  it("is infinite for entire functions, and 0 for factorial growth", () => {
    for (const formula of ["exp(x)", "sin(x)", "1 + x^3"])
      expect(series(Real, formula).estimateRadius()).toBe(Infinity);
    const S = space(Rational, ["x"]);
    expect(S.fix((f) => f.lift("x").diff("x").lift("x").add(1)).estimateRadius()).toBe(0);
  });

  it("holds past the range of binary64", () =>
    expect(series(Rational, "1/(1 - 1e20*x)").estimateRadius() * 1e20).toBeCloseTo(1, 6));
});
