import { Ball, Interval, Rational, Real, expand, orThrow, printExpansion, sin, sinc, solve, space } from "cotensor";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { failure } from "../support/errors.js";
import { dense, expectEqual, listed, seeds, spaceIn, watched } from "./support.js";

const series = (K: any, formula: string) => orThrow(expand<any>(K, formula)).functions.f;

describe("division by a series that vanishes", () => {
  it("undoes a product", () =>
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 3 }), fc.integer({ min: 1, max: 2 }), seeds(2), (n, from, [a, b]) => {
        const S = spaceIn(n);
        const [q, divisor] = [dense(S, a), dense(S, b, from)];
        expectEqual(q.mul(divisor).div(divisor), q, 3);
      }),
      { numRuns: 40 },
    ));

  it.each([
    ["x/x", "1"],
    ["x^5001*exp(x)/(x^5000 + x^5001)", "x*exp(x)/(1 + x)"],
    ["(x^2 - y^2)/(x + y)", "x - y"],
    ["sin(x + y^2)/(x + y^2)", "sinc(x + y^2)"],
    ["sin(x*y)/(y*x)", "sinc(x*y)"],
    ["(1 - cos(x))/x^2", "sinc(x/2)^2/2"],
    ["exp(sin(x)/x - 1)", "exp(sinc(x) - 1)"],
    ["1/x*sin(x)", "sinc(x)"],
    ["1/tan(x) - 1/sin(x)", "-tan(x/2)"],
  ])("takes %s for %s", (formula, expected) => expectEqual(series(Rational, formula), series(Rational, expected), 8));

  it("gives Bernoulli's numbers", () => {
    const f = series(Rational, "t/(exp(t) - 1)");
    expect([1, 2, 3, 12].map((k) => String(f.derivative([k])))).toEqual(["-1/2", "1/6", "0", "-691/2730"]);
  });

  it("lets long division round in binary64", () => {
    const [real, exact] = [Real, Rational].map((K) => series(K, "log(1 + 0.3x - y)/sin(0.3x - y)").truncate(12));
    for (const { index, value } of exact.terms()) expect(real.coefficient(index)).toBeCloseTo(Real.constant(value), 12);
  });

  it.each([Interval, Ball(100)])("encloses the exact quotient (%#)", (K: any) => {
    const [enclosed, exact] = [K, Rational].map((D) => series(D, "y*(1 - cos(x))/(x*log(1 + x))").truncate(10));
    for (const { index, value } of exact.terms()) {
      const [lo, hi] = K.bounds(enclosed.coefficient(index));
      expect([Rational.sub(value, lo), Rational.sub(hi, value)].every((d) => d.numerator >= 0n)).toBe(true);
      expect(Real.constant(Rational.sub(hi, lo))).toBeLessThan(1e-12);
    }
  });

  it.each([
    [Rational, "1/tan(t)", /pole/],
    [Rational, "sin(x)/x^2", /pole/],
    [Rational, "x*y/(x^2 + y^2)", /remainder/],
    [Rational, "x/(x - x)", /division by zero/],
    [Rational, "1/(sin(x)^2 + cos(x)^2 - 1)", /zero up to degree 199/],
    [Real, "(x + 1e-30*y)/x", /remainder/],
    [Real, "(x + 1e-300)/x", /remainder/],
    [Real, "x^9/(sin(x)^2 + cos(x)^2 - 1)", /it is 0/],
    [Interval, "(x + [-1e-9, 1e-9])/x", /only exact zeros/],
    [Interval, "x^2/([-1, 1]*x + x^2)", /may be/],
    [Interval, "(x + [0.999, 1.001]*y)/(x + y)", /only exact zeros/],
  ])("refuses case %#", (K, formula, message) => {
    const error = failure(() => series(K, formula).truncate(3));
    expect([error.code, error.message]).toEqual(["domain", expect.stringMatching(message)]);
  });

  it("ends at a budget where both sides stay zero", () => {
    for (const formula of ["(x - x)/(sin(x)^2 + cos(x)^2 - 1)", "(x - x)/(exp(x + y) - exp(x)*exp(y))"])
      expect(failure(() => series(Rational, formula).value()).code).toBe("limit");
  });

  it.each([Rational, Real])("finds a remainder at the order where it shows, and every time (%#)", (K) => {
    const f = series(K, "(x + y + y^5)/(x + y)");
    expect(String(f.truncate(3))).toBe("1");
    for (const order of [4, 4]) expect(failure(() => f.truncate(order)).code).toBe("domain");
  });

  const S = space(Rational, ["x"]);
  const { x } = S.variables;

  it("reads nothing until forced, and then only as far as the valuation adds", () => {
    const [a, b] = [0, 1].map(() => watched(S, ([k]) => (k < 2 ? 0 : k)));
    const q = a.series.div(b.series);
    expect([a.highest(), b.highest()]).toEqual([-1, -1]);
    q.truncate(5);
    expect([a.highest(), b.highest()]).toEqual([7, 7]);
  });

  it("leaves what was built on the quotient true", () => expectEqual(sin(x).div(x).mul(x.div(x)), sinc(x), 6));

  it("keeps recursions causal", () => {
    expect(
      listed(
        S.fix((c) => x.div(x.neg().add(1)).mul(c).add(1)),
        5,
      ),
    ).toBe("1 1 2 4 8 16");
    expect(
      listed(
        S.fix((f) => x.div(f.neg().add(1))),
        5,
      ),
    ).toBe("0 1 1 2 5 14");
    expect(
      listed(
        S.fix((c) => c.pow(2).mul(x.pow(2)).div(x).add(1)),
        5,
      ),
    ).toBe("1 1 2 5 14 42");
  });

  it.each([Rational, Real])("solves the radial heat equation, for even data only (%#)", (K: any) => {
    const heat = (data: string) => printExpansion(orThrow(solve(K, `u_t = u_xx + u_x/x; u(x,0) = ${data}`)), 4);
    expect(heat("x^4")).toBe("u(x, t) = 32*t^2 + 16*x^2*t + x^4 + O(|x, t|^5)");
    expect(failure(() => heat("x^3")).code).toBe("domain");
  });
});
