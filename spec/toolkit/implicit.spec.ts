import { Ball, Interval, Rational, Real, exp, expand, invert, orThrow, sin, solve, space } from "cotensor";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { failure } from "../support/errors.js";
import { dense, expectEqual, listed, seeds, spaceIn, watched } from "./support.js";

const solution = (K: any, equations: string) => Object.values(orThrow(solve<any>(K, equations)).functions)[0];

describe("an implicit definition", () => {
  const S = space(Rational, ["x"]);
  const { x } = S.variables;

  it("satisfies its equation", () =>
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 3 }), seeds(2), (n, [a, b]) => {
        const T = spaceIn(n);
        const F = (u: any) =>
          sin(u)
            .mul(dense(T, a, 1).add(2))
            .add(u.pow(2).div(u.add(1)))
            .sub(dense(T, b, 1));
        expectEqual(F(T.implicit(F, 0)), T.constant(0), 4);
      }),
      { numRuns: 12 },
    ));

  it("solves a system as inversion does", () => {
    const T = space(Rational, ["x", "y"]);
    const { x, y } = T.variables;
    const solved = T.implicitSystem(([u, v]) => [v.add(exp(u)).sub(1).sub(x), u.add(v.pow(2)).sub(y)], [0, 0]);
    invert([y.add(exp(x)).sub(1), x.add(y.pow(2))]).forEach((h, k) => expectEqual(solved[k], h, 6));
  });

  it("follows the branch that is given", () => {
    const root = (start: number) => S.implicit((u) => u.pow(2).sub(x).sub(4), start);
    expect([listed(root(2), 2), listed(root(-2), 2)]).toEqual(["2 1/4 -1/64", "-2 -1/4 1/64"]);
  });

  it("may compose the unknown with itself", () => {
    const half = S.implicit(
      (f) => f.compose([f]).sub(sin(x)),
      ([k]) => [0, 1][k],
    );
    expectEqual(half.compose([half]), sin(x), 9);
  });

  it("may hold recursive and opaque series", () => {
    const e = S.fix((e) => e.integrate("x").add(1));
    expectEqual(
      S.implicit((u) => u.hadamard(S.fromCoefficients(() => 2)).sub(e)),
      exp(x).div(2),
      8,
    );
  });

  it("reads nothing until forced, and then nothing above the degree", () => {
    const g = watched(S, ([k]) => k);
    const u = S.implicit((u) => u.mul(exp(u)).sub(g.series), 0);
    expect(g.highest()).toBe(-1);
    u.truncate(6);
    expect(g.highest()).toBe(6);
  });

  it("names what is undetermined, and keeps what is not", () => {
    const u = S.implicit((u) => u.diff("x").mul(x).sub(u.mul(3)).sub(x));
    expect(failure(() => u.truncate(5)).message).toMatch(/^u\[3\] is undetermined/);
    expect(listed(u, 2)).toBe("0 -1/2 0");
  });

  it("refuses an equation that reads its solution from a callback", () => {
    const u = S.implicit((u) => u.sub(S.fromCoefficients((index) => u.coefficient(index))));
    expect(failure(() => u.value()).code).toBe("not-causal");
  });
});

describe("solve, on equations with no solved form", () => {
  it.each([
    ["w*exp(w) = x; w(0) = 0", "0 1 -1 3/2 -8/3 125/24"],
    ["x*y'' + y' + x*y = 0; y(0) = 1; y'(0) = 0", "1 0 -1/4 0 1/64 0"],
    ["x*y'' + y' + x*y = 0; y(0) = 1", "1 0 -1/4 0 1/64 0"],
    ["y'' + y'/x + (1 - 1/x^2)*y = 0; y(0) = 0; y'(0) = 1/2", "0 1/2 0 -1/16 0 1/384"],
    ["x^2*y'' + x*y' + (x^2 - 4)*y = 0; y''(0) = 1/4", "0 0 1/8 0 -1/96 0"],
    ["x^2*y' = y - x; y(0) = 0", "0 1 1 2 6 24"],
    ["(1 - x^2)*y'' - 2x*y' + 6y = 0; y(1) = 1", "1 3 3/2 0 0 0"],
  ])("%s", (equations, expected) => expect(listed(solution(Rational, equations), 5)).toBe(expected));

  it.each([
    ["y'' + 2y'/x + y^5 = 0; y(0) = 1; y'(0) = 0", "1/sqrt(1 + x^2/3)"],
    ["y'^2 + y^2 = 1; y(0) = 0; y'(0) = -1", "-sin(t)"],
    ["w^2 = x^2*(1 + x); w(0) = 0; w'(0) = 1", "x*sqrt(1 + x)"],
    ["y*y' = x; y(0) = 0; y'(0) = -1", "-x"],
    ["u' + v' = u + v; u - v = 2x; u(0) = 1; v(0) = 1", "exp(x) + x"],
    ["u*v = 1; u + x*v = exp(x) + x*exp(-x); u(0) = 1; v(0) = 1", "exp(x)"],
    ["exp(u) = 1 + x + y; u(0,0) = 0", "log(1 + x + y)"],
    ["u_y^2 = u_x^2; u(x,0) = exp(x); u_y(0,0) = -1", "exp(x - y)"],
    ["y' = y*x/x; y(0) = 1", "exp(x)"],
  ])("%s gives %s", (equations, formula) =>
    expectEqual(solution(Rational, equations), orThrow(expand(Rational, formula)).functions.f, 8),
  );

  it.each([
    ["x*y' = 2y; y(0) = 0", "conditions", /^y''\(0\) is undetermined: the equations leave it free/],
    ["y' = y/x; y(0) = 0", "conditions", /^y'\(0\) is undetermined/],
    ["y'^2 + y^2 = 1; y(0) = 0", "conditions", /^y'\(0\) is undetermined: the equations are not linear/],
    ["x*y' = 2y + x^2; y(0) = 0", "conditions", /term in x\^2 of the equation is off by -1 .* y''\(0\)/],
    ["x*y'' + y' + x*y = 0; y(0) = 1; y'(0) = 1", "conditions", /constant term .* y'\(0\)/],
    ["w^2 = 1 + x; w(0) = 2", "conditions", /off by 3/],
    ["w^2 = x^2; w(0) = 0; w'(0) = 2", "conditions", /term in x\^2/],
    ["y' = 1/x; y(0) = 0", "domain", /no power series/],
  ])("%s fails with %s", (equations, code, message) => {
    for (const K of [Rational, Real]) {
      const error = failure(() => solution(K, equations).truncate(4));
      expect([error.code, error.message]).toEqual([code, expect.stringMatching(message)]);
    }
  });

  it("allows for rounding in binary64, in a condition and in a factor that cancels", () => {
    expect(solution(Real, "w^2 = 2 + x; w(0) = sqrt(2)").coefficient([1])).toBeCloseTo(Math.SQRT2 / 4, 15);
    expect(failure(() => solution(Real, "0.1*x*y' = 0.3*y; y(0) = 0").truncate(4)).message).toMatch(/^y'''\(0\) is/);
  });

  it.each([Interval, Ball(100)])("encloses the exact solution tightly (%#)", (K: any) => {
    for (const equations of ["w + sinc(w)/3 = 1/3 + x; w(0) = 0", "x*y'' + 0.7*y' + x*y^2 = 0; y(0) = 0.1"]) {
      const [enclosed, exact] = [K, Rational].map((D) => solution(D, equations).truncate(10));
      for (const { index, value } of exact.terms()) {
        const [lo, hi] = K.bounds(enclosed.coefficient(index));
        expect([Rational.sub(value, lo), Rational.sub(hi, value)].every((d) => d.numerator >= 0n)).toBe(true);
        expect(Real.constant(Rational.sub(hi, lo))).toBeLessThan(1e-12);
      }
    }
  });
});
