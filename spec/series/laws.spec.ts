import fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as lib from "cotensor";
import { Rational, Real, cos, exp, getEq, getRing, getShow, log, sin, space, sqrt } from "cotensor";
import { failure } from "../support/errors.js";
import { indices, programs, scrambled } from "../support/programs.js";

const S = space(Rational, ["t", "x"]);
const { t, x } = S.variables;
const series = programs.map((program) => program(S));
const vanishing = series.map((f) => f.mul(t.add(x)));
const same = (f: any, g: any) => expect(String(f.truncate(4))).toBe(String(g.truncate(4)));
const law = (arbitraries: fc.Arbitrary<any>[], check: (...f: any[]) => void) =>
  fc.assert(
    fc.property(fc.tuple(...arbitraries), (fs) => void check(...fs)),
    { numRuns: 25 },
  );

describe("series over the rationals", () => {
  it("form a commutative ring", () => {
    const { add, sub, mul, zero, one } = getRing(S);
    law([series, series, series], (f, g, h) => {
      same(mul(f, mul(g, h)), mul(mul(f, g), h));
      same(mul(f, g), mul(g, f));
      same(mul(f, add(g, h)), add(mul(f, g), mul(f, h)));
      same(mul(one, add(f, zero)), f);
      same(sub(f, f), zero);
    });
  });

  it("multiply by the convolution of their coefficients", () => {
    const T = space(Rational, ["x", "y", "z"]);
    const [a, b] = [scrambled(1), scrambled(2)];
    const product = T.fromCoefficients(a).mul(T.fromCoefficients(b));
    for (const gamma of indices(3, 5)) {
      const below = indices(3, 5).filter((alpha) => alpha.every((k, i) => k <= gamma[i]));
      const sum = below.reduce((s, alpha) => s + a(alpha) * b(gamma.map((k, i) => k - alpha[i])), 0);
      expect(String(product.coefficient(gamma as any))).toBe(String(sum));
    }
  });

  it("multiply term by term under hadamard", () => {
    const product = S.fromCoefficients(scrambled(1)).hadamard(S.fromCoefficients(scrambled(2)));
    same(
      product,
      S.fromCoefficients((index) => scrambled(1)(index) * scrambled(2)(index)),
    );
  });

  it("division undoes multiplication", () =>
    law([series, vanishing], (f, g) => same(f.div(g.add(3)).mul(g.add(3)), f)));

  it("set undoes lift, and the derivative undoes the integral", () =>
    law([series, fc.constantFrom("t", "x")], (f, v) => {
      same(f.lift(v).set(v), f);
      same(f.integrate(v).diff(v), f);
    }));

  it("derivatives commute and obey Leibniz's rule", () =>
    law([series, series], (f, g) => {
      same(f.diff("x").diff("t"), f.diff("t").diff("x"));
      same(
        f.mul(g).diff("x"),
        f
          .diff("x")
          .mul(g)
          .add(f.mul(g.diff("x"))),
      );
    }));

  it("exp turns sums into products, and log undoes it", () =>
    law([vanishing, vanishing], (f, g) => {
      same(exp(f.add(g)), exp(f).mul(exp(g)));
      same(log(exp(f)), f);
    }));

  it("sin² + cos² is 1", () => law([vanishing], (f) => same(sin(f).pow(2).add(cos(f).pow(2)), S.constant(1))));

  it.each([
    ["sin", "asin"],
    ["tan", "atan"],
    ["sinh", "asinh"],
    ["tanh", "atanh"],
    ["expm1", "log1p"],
  ] as const)("%s is undone by %s", (f, inverse) => law([vanishing], (g) => same(lib[inverse](lib[f](g)), g)));

  it("powers add their exponents", () =>
    law([vanishing], (f) => {
      const g = f.add("9/4");
      same(g.pow("3/2").mul(g.pow(-2)).mul(sqrt(g)), S.constant(1));
    }));

  it("a whole power needs no constant term", () =>
    same(x.add(t).pow(S.constant(2)), x.mul(x).add(x.mul(t).mul(2)).add(t.mul(t))));

  it("are equal and shown up to an order", () => {
    expect([getEq(S, 2).equals(sin(x), x), getEq(S, 3).equals(sin(x), x)]).toEqual([true, false]);
    expect(getShow(S, 3).show(sin(x))).toMatch(/^x - 1\/6\*x\^3 \+ O\(/);
  });
});

describe("a function of a real series", () => {
  const R = space(Real, ["x"]);
  const own = { exp2: (v: number) => 2 ** v, sinc: (v: number) => Math.sin(v) / v };
  const names =
    "sqrt cbrt exp exp2 expm1 log log2 log10 log1p sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh abs sinc";

  it.each(names.split(" "))("%s sums to the function", (name) => {
    const centre = name === "acosh" ? 1.6 : name === "abs" || name === "cbrt" ? -0.6 : 0.6;
    const f = (own as any)[name] ?? (Math as any)[name];
    const p = (lib as any)[name](R.variables.x.add(centre)).truncate(30);
    expect(p.evaluate([0.1])).toBeCloseTo(f(centre + 0.1), 13);
  });

  it("erf, atan2 and a variable exponent sum to the function", () => {
    const { x } = R.variables;
    expect(lib.erf(x.add(0.75)).truncate(30).evaluate([0.25])).toBeCloseTo(0.8427007929497149, 14);
    expect(lib.atan2(x.add(1), x.sub(2)).truncate(30).evaluate([0.1])).toBeCloseTo(Math.atan2(1.1, -1.9), 14);
    expect(x.add(2).pow(x.add(1)).truncate(30).evaluate([0.1])).toBeCloseTo(2.1 ** 1.1, 14);
  });

  it("keeps its relative accuracy where the function saturates", () => {
    const { x } = R.variables;
    expect(lib.tanh(x.add(50)).coefficient([2]) / (-4 * Math.exp(-100))).toBeCloseTo(1, 12);
    expect(lib.expm1(x.sub(50)).coefficient([2]) / (Math.exp(-50) / 2)).toBeCloseTo(1, 12);
    expect(lib.tanh(x.add(1000)).coefficient([1])).toBe(0);
  });

  it.each([
    ["log", 0],
    ["sqrt", 0],
    ["cbrt", 0],
    ["abs", 0],
    ["asin", 1],
    ["acos", 2],
    ["acosh", 1],
    ["atanh", -1],
    ["log", -1],
  ])("%s at %d is a domain error that names it, even behind a zero factor", (name, centre) => {
    const f = (lib as any)[name](R.variables.x.add(centre)).mul(R.variables.x.pow(5));
    const error = failure(() => f.truncate(2));
    expect([error.code, error.message.startsWith(name)]).toEqual(["domain", true]);
  });
});

describe("abs of a complex series", () => {
  it("is refused, as it is not analytic", () => {
    const { x } = space(lib.Complex, ["x"]).variables;
    expect(failure(() => lib.abs(x.add(1)).truncate(1)).code).toBe("domain");
  });
});

describe("atan2 of enclosed series", () => {
  it("is refused on its cut, where the series would hold on one side only", () => {
    const S = space(lib.Interval, ["y"]);
    expect(failure(() => lib.atan2(S.variables.y, S.constant(-1)).truncate(1)).message).toMatch(/negative x-axis/);
    expect(lib.atan2(S.variables.y, S.constant(1)).coefficient([1])).toEqual(lib.Interval.one);
  });
});
