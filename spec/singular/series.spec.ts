import * as C from "cotensor";
import {
  Ball,
  Complex,
  Interval,
  Rational,
  Real,
  asymptotic,
  expand,
  frobenius,
  limit,
  orThrow,
  residue,
} from "cotensor";
import { describe, expect, it } from "vitest";
import { json } from "../support/cli.js";
import { failure } from "../support/errors.js";

const exactly = (f: string, options = {}) => orThrow(asymptotic(Rational, f, options));
const listed = (f: any, order: number | string) => f.terms(order).map((t: any) => `${t.value} ${t.power} ${t.log}`);

describe("a singular expansion", () => {
  // The terms are value, power and power of the logarithm. They are those of DLMF, or of SymPy's `series`.
  it.each([
    ["1/(cos(x) - sec(x))^3", {}, -2, ["-1 -6 0", "1/2 -4 0", "11/120 -2 0"]],
    ["tan(x)", { at: "x=pi/2", side: "below" }, 1, ["1 -1 0", "-1/3 1 0"]],
    ["sqrt(2x)*sqrt(2*sin(x))", {}, 3, ["2 1 0", "-1/6 3 0"]],
    ["1/(log(x) + x)", {}, 1, ["1 0 -1", "-1 1 -2"]],
    ["cbrt(x^3 + x)", { at: "x=-inf" }, 1, ["-1 -1 0", "-1/3 1 0"]],
    ["digamma(x) - log(x)", { at: "x=inf" }, 6, ["-1/2 1 0", "-1/12 2 0", "1/120 4 0", "-1/252 6 0"]],
    ["sqrt(pi)*erfc(x)*exp(x^2)", { at: "x=inf" }, 5, ["1 1 0", "-1/2 3 0", "3/4 5 0"]],
    ["lambertw(x^2/(2e) - 1/e)", {}, 4, ["-1 0 0", "1 1 0", "-1/3 2 0", "11/72 3 0", "-43/540 4 0"]],
    ["floor(cos(x)) + sign(x)/x", { side: "below" }, 4, ["1 -1 0"]],
  ])("of %s at %o has the known terms", (f, options, order, terms) =>
    expect(listed(exactly(f, options), order)).toEqual(terms),
  );

  it.each([
    ["acos(x)", -1, 1],
    ["acosh(x)", 1, 1],
    ["atanh(x)", 1, -1],
    ["gamma(x)", -2, -1],
    ["lgamma(x) + digamma(x)", 0, 1],
    ["besselj(-1/3, x) + besseli(1/2, x)", 0, 1],
    ["atan2(x, x^2 - x)", 0, -1],
    ["x^(x + pi)", 0, 1],
    ["asinh(1/x) + atan(1/x)", 0, -1],
    ["lgamma(1/x)", 0, 1],
    ["besseli(1, 1/x)*exp(-1/x)", 0, 1],
    ["airyai(1/x)*airybi(1/x)", 0, 1],
  ])("of %s at %d is near the function", (f, at, side) => {
    const [K, h] = [Ball(160), 2 ** -10];
    const terms = orThrow(asymptotic(Real, f, { at: { x: at }, side: side > 0 ? "above" : "below" })).terms(10);
    const powerOf = (t: any) => Number(t.power.numerator) / Number(t.power.denominator) + (t.offset ?? 0);
    const sum = terms.reduce((s, t) => s + t.value * h ** powerOf(t) * Math.log(h) ** t.log, 0);
    expect(sum / K.toNumber(orThrow(C.parseFormula(f)).evaluate(K, { x: K.constant(at + side * h) }))).toBeCloseTo(
      1,
      12,
    );
  });

  it("obeys the laws of its algebra", () => {
    const f = exactly("sqrt(x)/sin(x) + x*log(x)");
    for (const same of [C.exp(C.log(f)), C.sqrt(f).pow(2), f.integrate().diff(), f.mul(f).div(f)])
      expect(listed(same, 3)).toEqual(listed(f, 3));
    expect(failure(() => f.add(exactly("x", { at: "x=1" }))).message).toMatch(/cannot mix/);
  });

  it("reads a Taylor series only as far as it is asked, and only once", () => {
    const read: number[] = [];
    const g = C.space(Rational, ["x"]).fromCoefficients(([n]) => (read.push(n), n));
    const f = orThrow(asymptotic(g)).pow(-1);
    expect(read).toEqual([]);
    expect([listed(f, 0), listed(f, 1)[2], read]).toEqual([["1 -1 0", "-2 0 0"], "1 1 0", [0, 1, 2, 3]]);
  });

  it("tells a small first term from none, in every domain", () => {
    const f = "1/(sin(pi + x) + (1 + 1e-60) - sin(1)^2 - cos(1)^2)";
    expect(orThrow(asymptotic(Real, f)).leading()?.value).toBeCloseTo(1e60, -46);
    expect(Interval.contains(orThrow(asymptotic(Interval, f)).coefficient(0), Interval.constant("1e60"))).toBe(true);
    expect(failure(() => asymptotic(Real, "1/(x + atan(1/2) + atan(1/3) - pi/4)")).message).toMatch(/told from 0/);
  });

  it.each([
    ["exp(1/x)", /essential/],
    ["tanh(1/x)", /essential/],
    ["log(-log(x))", /log\(log h\)/],
    ["sqrt(-x)", /negative/],
    ["1/(x - x)", /division by zero/],
    ["x*y", /one variable/],
  ])("of %s is refused with its cause", (f, cause) =>
    expect(failure(() => asymptotic(Real, f)).message).toMatch(cause),
  );

  it("is printed by the command", async () =>
    expect((await json("asymptotic", "log(x)/sqrt(x)", "--at", "x=inf", "--order", "1/2")).functions).toEqual({
      f: { terms: [{ power: "1/2", log: 1, value: "-1" }] },
    }));
});

describe("limits and residues", () => {
  it.each([
    ["(1 - cos(x))/x^2", "x=0", "1/2"],
    ["x^x", "x=0", "1"],
    ["-1/x^2", "x=0", "-inf"],
    ["x^9*exp(-x) + sin(x)/x + tanh(x)", "x=inf", "1"],
    ["log(x)/(1 + 2*log(x))", "x=inf", "1/2"],
    ["exp(x)/x^9", "x=inf", "inf"],
  ])("%s tends at %s to %s", (f, at, value) => expect(String(orThrow(limit(Rational, f, { at })))).toBe(value));

  it.each(["abs(x)/x", "1/x", "sin(1/x)", "exp(1/x)"])("%s has no limit at 0", (f) =>
    expect(failure(() => limit(Real, f)).code).toBe("domain"),
  );

  it("finds residues at real, complex and infinite points, and none at a branch point", () => {
    expect(String(orThrow(residue(Rational, "gamma(x)", { at: "x=-3" })))).toBe("-1/6");
    expect(orThrow(residue(Complex, "1/(1 + x^2)^2", { at: "x=i" })).im).toBeCloseTo(-0.25, 14);
    expect(String(orThrow(residue(Rational, "x/(x^2 - 1)", { at: "x=inf" })))).toBe("-1");
    expect(failure(() => residue(Real, "1/x + sqrt(x)")).message).toMatch(/branch point/);
  });
});

describe("Frobenius's method", () => {
  it("gives solutions of the equation, each with its own leading term", () => {
    const basis = orThrow(frobenius(Rational, "x^3*y''' + x^2*y'' + sin(x)*y = 0"));
    const x = exactly("x");
    for (const y of basis)
      expect(
        listed(
          x
            .pow(3)
            .mul(y.diff(3))
            .add(x.pow(2).mul(y.diff(2)))
            .add(C.sin(x).mul(y)),
          5,
        ),
      ).toEqual([]);
    const leads = basis.map((y) => [y.coefficient(1), y.coefficient(1, 1), y.coefficient(0)].join());
    expect(leads).toEqual(["1,0,0", "0,1,0", "0,0,1"]);
  });

  it("works at infinity, and with irrational exponents", () => {
    const [Q1] = orThrow(frobenius(Rational, "(1 - x^2)*y'' - 2x*y' + 2y = 0", { at: "x=inf" }));
    expect(listed(Q1, 6)).toEqual(["1 2 0", "3/5 4 0", "3/7 6 0"]);
    expect(orThrow(frobenius(Real, "x^2*y'' + x*y' = 2y"))[1].leading()?.offset).toBeCloseTo(-Math.SQRT2, 14);
  });

  it("names an irregular point", () =>
    expect(failure(() => frobenius(Real, "y'' = x*y", { at: "x=inf" })).message).toMatch(/irregular singular/));

  it("lets solve warn of a solution that is left out, and of no other", () => {
    const warnings = (text: string) => orThrow(C.solve(Rational, text)).warnings;
    expect(warnings("x^2*y'' + x*y' + (x^2 - 1/4)*y = 0; y(0) = 0")[0]).toContain("x^(1/2)");
    expect(warnings("x*y' = (1 + x)*y; y(0) = 0; y'(0) = 1")).toEqual([]);
  });
});

describe("expand, where a part is singular", () => {
  const series = (f: string, order: number) => String(orThrow(expand(Rational, f)).functions.f.truncate(order));

  it.each([
    ["log(sin(x)) - log(x)", "log(sinc(x))"],
    ["cosh(sqrt(-2x^2 + x)^2/x - 1)", "cosh(2x)"],
    ["cbrt(x^3 + x^4)", "x*cbrt(1 + x)"],
    ["abs(x^2 - x^3)", "x^2 - x^3"],
    ["(1 + x)^(1/x)/e", "exp(log1p(x)/x - 1)"],
    ["y*cos(sqrt(x^2 + 2x*y + y^2))", "y*cos(x + y)"],
  ])("finds that %s is %s", (f, same) => expect(series(f, 6)).toBe(series(same, 6)));

  it("sees a small difference between the two sides", () =>
    expect(failure(() => orThrow(expand(Real, "1 + 1e-30*abs(x)")).functions.f.truncate(1)).code).toBe("domain"));

  it.each(["sqrt(x^2)", "abs(x)^3", "x^(5/2)", "1 + x^(101/2)", "x^3*log(x)", "abs(x)/x"])(
    "refuses %s, and names the command to run",
    (f) => expect(failure(() => series(f, 1)).message).toContain(`asymptotic "${f}"`),
  );
});
