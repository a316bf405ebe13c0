import { CentredErrors, IntervalErrors, Rational, Real, certify, orThrow, space } from "cotensor";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { closedForm, expectContains, generic, pointsOf, size, solved } from "./support.js";

describe("a bound holds at the corners and inside, and is near the true error", () => {
  it.each<[string, string, number, string, number]>([
    ["y' = 1 + y^2; y(0) = 0", "t=-1..1", 21, "tan(t)", 1.1],
    ["y' = -y; y(0) = 1", "t=0..30", 110, "exp(-t)", 1.2],
    ["y' = y; y(pi) = 1", "t=3..4", 25, "exp(t - pi)", 1.1],
    ["y' = 1/(2y); y(1) = 1", "t=1.2..1.7", 9, "sqrt(t)", 1.1],
    ["y' = 30t^29*y; y(0) = 1", "t=0..1", 10, "exp(t^30)", 1.1],
    ["y'' = -sin(y); y(0) = 0; y'(0) = 2", "t=-1..0.5", 15, "2*asin(tanh(t))", 1.1],
    ["x' = -y; y' = x; x(0) = 1; y(0) = 0", "t=0..2", 12, "cos(t)", 1.1],
    ["u_xy = exp(u); u(x,0) = 0; u(0,y) = 0", "x=0..1,y=-0.5..0.5", 12, "-2*log(1 - x*y/2)", 1.1],
    ["u_t + u*u_x = 0; u(x,0) = x", "x=-0.3..0.3,t=-0.1..0.1", 8, "x/(1 + t)", 1.1],
    ["u_t = u_x^2; u(x,0) = x^2", "x=-0.3..0.3,t=0..0.05", 10, "x^2/(1 - 4t)", 1.1],
    ["u_t = (1 + x^2)*u_x; u(x,0) = x", "x=-0.3..0.3,t=0..0.2", 10, "tan(atan(x) + t)", 1.1],
    ["u_t = x*u_x; u(x,0) = sin(x)", "x=-1..1,t=0..0.5", 14, "sin(x*exp(t))", 3],
    ["u_t = v_x; v_t = u_x; u(x,0) = 1/(2 - x); v(x,0) = 1/(2 - x)", "x=-0.4..0.4,t=0..0.3", 9, "1/(2 - x - t)", 1.1],
    ["u_tt = u_xx - u; u(x,0) = cos(x); u_t(x,0) = 0", "x=-3..3,t=0..2", 30, "cos(x)*cos(sqrt(2)*t)", 3],
    ["u_tt = u_xx - sin(u); u(x,0) = 0; u_t(x,0) = 4/cosh(x)", "x=-0.2..0.2,t=0..0.1", 9, "4*atan(t/cosh(x))", 3],
    [
      "u_tt = u_xx + u_yy; u(x,y,0) = 1/(9 + 3x + 4y); u_t(x,y,0) = -5/(9 + 3x + 4y)^2",
      "x=-0.1..0.1,y=-0.1..0.1,t=0..0.1",
      6,
      "1/(9 + 3x + 4y + 5t)",
      1.2,
    ],
    ["u_t = u_xx; u(x,0) = sin(x)", "x=-1..1,t=0..0.5", 15, "sin(x)*exp(-t)", 8],
    [
      "u_t = u_xx + u_yy + 2u_x + 2t; u(x,y,0) = sin(x)*cos(2y)",
      "x=-0.5..0.5,y=0..0.5,t=0..0.2",
      12,
      "exp(-5t)*sin(x + 2t)*cos(2y) + t^2",
      8,
    ],
    ["u_tt = 4u_xx; u(x,0) = 1/(1 - x); u_t(x,0) = 2/(1 - x)^2", "x=0..0.3,t=0..0.2", 14, "1/(1 - x - 2t)", 1.1],
    ["u_t = u_x; u(x,0) = sin(x)/x", "x=0.5..1,t=0..0.5", 8, "sinc(x + t)", 1.2],
    ["u_t = u_xx; u(x,0) = sin(x)/exp(x)", "x=0..1,t=0..0.1", 10, "sin(x - 2t)*exp(-x)", 3],
    ["u_t = u_xx; u(x,0) = erf(x)", "x=0..0.5,t=0..0.02", 10, "erf(x/sqrt(1 + 4t))", 3],
    ["u_t = -u_xxx; u(x,0) = sin(x)", "x=0..1,t=0..0.5", 10, "sin(x + t)", 1.1],
    ["u_t = u_xx; u(x,0) = exp(-x^2)", "x=-0.5..0.5,t=0..0.05", 10, "exp(-x^2/(1 + 4t))/sqrt(1 + 4t)", 3],
  ])("%s on %s", (equations, on, order, solution, factor) => {
    const certificate = orThrow(solved(equations, { on, order }));
    expect(expectContains(certificate, closedForm(solution, certificate.variables))).toBeLessThan(factor);
  });

  it("with a parameter as a variable, by both methods", () => {
    for (const method of ["best", "fixpoint"]) {
      const result = solved("y' = a*y; y(0) = 1", { on: "t=-0.5..0.5,a=0..0.5", order: 12, method }, ["t", "a"]);
      expect(expectContains(orThrow(result), closedForm("exp(a*t)", ["t", "a"]))).toBeLessThan(1e4);
    }
  });

  it("for every member of an uncertain constant or centre", () => {
    const wide = orThrow(solved("y' = [0.9, 1.1]*y; y([0, 0.1]) = 1", { on: "t=0..1", order: 8 }));
    for (const member of ["exp(0.9*(t - 0.1))", "exp(1.1*t)"]) expectContains(wide, closedForm(member, ["t"]));
    expect(size(wide.bound)).toBeLessThan(0.5);
  });
});

describe("random equations made from known solutions", () => {
  const tenth = fc.integer({ min: -9, max: 9 }).map((n) => `${n}/10`);
  const outer = fc.constantFrom<(K: any, x: any) => any>(
    (K, x) => K.sin(x),
    (K, x) => K.exp(x),
    (K, x) => K.atan(x),
    (K, x) => K.mul(x, x),
    (K, x) => K.sinc(x),
    (K, x) => K.div(K.constant(1), K.add(x, K.constant(5))),
    (K, x) => K.sqrt(K.add(x, K.constant(4))),
    (K, x) => K.log(K.add(x, K.constant(5))),
  );
  const solutions = fc.tuple(outer, tenth, tenth, tenth).map(([f, ...c]) => (K: any, t: any, x = K.constant(0)) => {
    const [a, b, d] = c.map((text) => K.constant(text));
    return K.mul(K.constant("1/2"), f(K, K.add(K.add(K.mul(a, t), K.mul(b, x)), K.mul(d, K.cos(K.sub(x, t))))));
  });
  const side = (unit: number) =>
    fc
      .tuple(fc.integer({ min: -4, max: 2 }), fc.integer({ min: 1, max: 2 }))
      .map(([a, w]) => [a * unit, (a + w) * unit] as const);
  const shares = fc.array(
    fc.double({ min: 0, max: 1, noNaN: true }).map((s) => Math.round(s * 4096) / 4096),
    { minLength: 2, maxLength: 2 },
  );
  const withPoint = (c: any, s: number[]) => [
    ...pointsOf(c),
    c.box.map(([lo, hi]: any, k: number) =>
      Rational.add(lo, Rational.mul(Rational.constant(s[k]), Rational.sub(hi, lo))),
    ),
  ];

  it("y′ = F(y) − F(g) + g′ has g within its bound, by every method", () => {
    const ways = fc.constantFrom(
      {},
      { method: "fixpoint", errors: CentredErrors },
      { method: "fixpoint", errors: IntervalErrors },
    );
    const property = fc.property(solutions, outer, side(1 / 32), fc.nat(9), ways, shares, (g, F, t, order, way, s) => {
      const S = space(Real, ["t"]);
      const [K, known] = [S.algebra, g(S.algebra, S.variables.t)];
      const y = S.fix((y) =>
        F(K, y)
          .sub(F(K, known))
          .add(known.diff("t"))
          .integrate("t")
          .add(g(K, K.constant(0))),
      );
      const certificate = orThrow(certify(y, { on: { t }, order, ...(way as object) }));
      expectContains(certificate, generic(g), undefined, withPoint(certificate, s));
    });
    fc.assert(property, { numRuns: 25 });
  });

  it("u_t = F(u)·u_x + a source has g within its bound", () => {
    const property = fc.property(
      solutions,
      outer,
      side(1 / 256),
      side(1 / 64),
      fc.nat(6),
      shares,
      (g, F, t, x, order, s) => {
        const S = space(Real, ["t", "x"]);
        const [K, known] = [S.algebra, g(S.algebra, S.variables.t, S.variables.x)];
        const flux = (u: any) => F(K, u).mul(u.diff("x"));
        const u = S.fix((u) =>
          flux(u)
            .sub(flux(known))
            .add(known.diff("t"))
            .integrate("t")
            .add(g(K, K.constant(0), S.variables.x)),
        );
        const certificate = orThrow(certify(u, { on: { t, x }, order }));
        expectContains(certificate, generic(g), undefined, withPoint(certificate, s));
      },
    );
    fc.assert(property, { numRuns: 6 });
  });
});
