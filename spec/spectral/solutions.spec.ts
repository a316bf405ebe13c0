import { Interval, models, spectral, spectralError } from "cotensor";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { K, airy, boundOf, closed, degreeOf, expectWithin, orThrow } from "./support.js";

const solved = (equations: string, on: string, options = {}) => orThrow(spectral(equations, { on, ...options }));
const AIRY = "y'' = x*y; y(0) = 0.35; y'(0) = -0.26";

describe("the printed polynomial is within its bound of the solution, and meets the tolerance", () => {
  it.each([
    ["first order", "y' = x*y; y(0) = 1", "x=-1..2", "exp(x^2/2)", "1e-100"],
    ["mixed conditions", "y'' + y = 0; y(0) = 0; y'(1) + y(1) = 1", "x=0..1", "sin(x)/(sin(1) + cos(1))", "1e-30"],
    ["third order", "y''' + y' = 1; y(1) = 1 + sin(1); y'(0) = 2; y''(2) = -sin(2)", "x=0..2", "x + sin(x)", "1e-20"],
    ["a clamped beam", "y'''' = 24; y(0) = 0; y'(0) = 0; y(1) = 0; y'(1) = 0", "x=0..1", "x^2*(1 - x)^2", "1e-20"],
    ["irrational ends", "y'' + y = 0; y(pi/2) = 1; y(6*pi) = 0", "x=0..6*pi", "sin(x)", "1e-40"],
    ["periodic conditions", "y'' - y = -2cos(x); y(0) = y(2*pi); y'(0) = y'(2*pi)", "x=0..2*pi", "cos(x)", "1e-20"],
    ["a condition outside", "y' = -y; y(0) = 1", "x=2..2.7", "exp(-x)", "1e-25"],
    ["a condition on the highest derivative", "y' = 2y; y'(0) = 2", "x=0..1", "exp(2x)", "1e-20"],
    ["a leading coefficient", "(1 + x^2)*y' = 1; y(0) = 0", "x=-3..3", "atan(x)", "1e-20"],
    ["a square root", "sqrt(1 + x^2)*y' = y; y(0) = 1", "x=-1..1", "x + sqrt(1 + x^2)", "1e-25"],
    ["nested functions", "y' = cos(x)*exp(sin(x)); y(0) = 1", "x=0..2", "exp(sin(x))", "1e-20"],
    ["a kink", "y' = abs(x - 1/3); y(1/3) = 0", "x=0..1", "(x - 1/3)*abs(x - 1/3)/2", "1e-4"],
    ["a branch point at an end", "y' = 3sqrt(x)/2; y(0) = 0", "x=0..1", "x*sqrt(x)", "1e-4"],
    ["a thin layer", "0.01y'' = y'; y(0) = 0; y(1) = 1", "x=0..1", "expm1(100x)/expm1(100)", "1e-15"],
    ["fast oscillation", "y'' + 90000y = 0; y(0) = 0; y'(0) = 300", "x=-1..1", "sin(300x)", "1e-10"],
    ["tiny values", "y' = y; y(0) = 1e-60", "x=0..1", "1e-60*exp(x)", "1e-80"],
    ["huge values", "y' = y; y(0) = 1", "x=0..100", "exp(x)", "1e-3"],
    ["a tiny interval", "y'' = y; y(1) = e; y'(1) = e", "x=1..1+1e-30", "exp(x)", "1e-70"],
  ])("%s", (_, equations, on, truth, tolerance) => {
    const stored = solved(equations, on, { tolerance }).toJSON();
    expectWithin(stored, closed(truth));
    expect(boundOf(stored)).toBeLessThanOrEqual(Number(tolerance));
  });
});

it("a manufactured solution lies within the bound, at any degree and any precision", () => {
  const small = fc.integer({ min: -9, max: 9 });
  const coefficient = fc.tuple(small, fc.constantFrom("1", "x", "cos(x)", "1/(3 + x)", "sqrt(3 - x)"));
  const goal = fc.record({ degree: fc.nat(24), bits: fc.constantFrom(53, 54, 70) });
  fc.assert(
    fc.property(fc.array(coefficient, { minLength: 1, maxLength: 4 }), small, goal, (coefficients, k, options) => {
      const r = coefficients.length;
      const d = (j: number, x: string) => `(${k}/4)^${j}*exp(${k}/4*(${x}))`;
      const side = (y: (j: number) => string) =>
        [y(r), ...coefficients.map(([c, f], j) => `(${c})*(${f})*${y(j)}`)].join(" + ");
      const conditions = coefficients.map((_, j) => `y${"'".repeat(j)}(0.3) = ${d(j, "0.3")}`);
      const equation = `${side((j) => `y${"'".repeat(j)}`)} = ${side((j) => d(j, "x"))}`;
      const stored = solved([equation, ...conditions].join("; "), "x=-1..1", options).toStored(r);
      expect(degreeOf(stored)).toBeLessThanOrEqual(options.degree);
      for (let j = 0; j <= r; j++) expectWithin(stored, closed(d(j, "x")), `y${"'".repeat(j)}`, 5);
    }),
    { numRuns: 12 },
  );
});

describe("tightness", () => {
  it("Airy on [-10, 0] at degree 50 has a contracting operator, and a bound near its error", () => {
    const solution = solved(AIRY, "x=-10..0", { degree: 50 });
    const stored = solution.toJSON();
    expect(boundOf(stored)).toBeLessThan(1.78e-17);
    expect(boundOf(stored)).toBeLessThan(2 * expectWithin(stored, airy("0.35", "-0.26")));
    expect(solution.validation.pieces.length).toBeLessThan(4);
    for (const { contraction, dPrime, n } of solution.validation.pieces)
      expect([Number(contraction) < 1, dPrime < n]).toEqual([true, true]);
  });

  it("Airy on [0, 20] is split, and comes back as one polynomial", () => {
    const solution = solved(AIRY, "x=0..20", { tolerance: "1e-20" });
    expect(solution.validation.pieces.length).toBeGreaterThan(1);
    expectWithin(solution.toJSON(), airy("0.35", "-0.26"));
    expect(boundOf(solution.toJSON())).toBeLessThan(1e-20);
  });

  it("the boundary layer with ε = 0.01 is within 2⁻⁵³ at degree 72, and is even", () => {
    const layer = "y'' - 200x*(cos(x) - 0.8)*y' + 100*(cos(x) - 0.8)*y = 0; y(-1) = 1; y(1) = 1";
    const solution = solved(layer, "x=-1..1", { degree: 72 });
    expect(boundOf(solution.toJSON())).toBeLessThan(2 ** -53);
    const at = (x: string) => solution.model.evaluate([x]);
    expect(K.contains(at("1"), K.one) && K.containsZero(K.sub(at("0.7"), at("-0.7")))).toBe(true);
  });

  it("a tolerance gives a degree that one less would not meet", () => {
    const degree = degreeOf(solved(AIRY, "x=-3..0", { tolerance: "1e-20" }).toJSON());
    expect(boundOf(solved(AIRY, "x=-3..0", { degree: degree - 1 }).toJSON())).toBeGreaterThan(0.9e-20);
  });

  it("a dyadic polynomial solution is exact, and a very high degree costs nothing", () => {
    expect(solved("y'' = 6x; y(0) = 0; y(1) = 1", "x=0..1", { degree: 5 }).toJSON().functions.y.bound).toBe("0");
    expect(boundOf(solved(AIRY, "x=-10..0", { degree: 10_000 }).toJSON())).toBeLessThan(1e-100);
  });
});

describe("uncertain data", () => {
  it("an uncertain initial value costs its true effect", () => {
    const stored = solved("y'' + y = 0; y(0) = [-0.01, 0.01]; y'(0) = 1", "x=0..30", { degree: 40 }).toJSON();
    for (const c of ["-0.01", "0.01"]) expectWithin(stored, closed(`sin(x) + (${c})*cos(x)`));
    expect(boundOf(stored)).toBeLessThan(0.0105);
  });

  it.each([
    ["a coefficient", "y' = [0.9, 1.1]*y; y(0) = 1", "exp(C*x)", 0.35],
    ["a coefficient inside a function", "y' = log(exp([0.9, 1.1]))*y; y(0) = 1", "exp(C*x)", 0.35],
    ["a boundary problem", "y'' + [0.9, 1.1]*y = 0; y(0) = 0; y(1) = 1", "sin(sqrt(C)*x)/sin(sqrt(C))", 0.05],
    ["a right side", "y' + y = [0.9, 1.1]; y(0) = 0", "-C*expm1(-x)", 0.2],
    ["a right side inside a function", "y' + y = log(exp([0.9, 1.1])); y(0) = 0", "-C*expm1(-x)", 0.2],
    ["a point between two pieces", "y' = 20y; y(0.49 + [0.9, 1.1]/100) = 1", "exp(20x - 9.8 - C/5)", 2e4],
  ])("every member of %s is within the bound", (_, equations, truth, most) => {
    const stored = solved(equations, "x=0..1", { degree: 30 }).toJSON();
    for (const c of ["0.9", "1.1"]) expectWithin(stored, closed(truth.replaceAll("C", `(${c})`)));
    expect(boundOf(stored)).toBeLessThan(most);
  });
});

describe("models as coefficients", () => {
  it("a solution and its derivative serve in the next problem, also on a part of their interval", () => {
    const sine = solved("s'' + s = 0; s(0) = 0; s'(0) = 1", "x=-1..3", { tolerance: "1e-30" });
    const named = { s: sine.model, c: sine.derivative() };
    const stored = solved("y' = c*exp(s); y(0) = 1", "x=0..2.1", { models: named, tolerance: "1e-22" }).toJSON();
    expectWithin(stored, closed("exp(sin(x))"));
    const one = named.s.mul(named.s).add(named.c.mul(named.c)).range();
    expect(K.contains(one, K.one) && K.size(K.radius(one)) < 1e-15).toBe(true);
  });

  it("a uniform remainder covers a function that is far from small in ℓ¹", () => {
    const a = models(Interval, { on: "x=0..1", degree: 1 }).fromCoefficients([1], "0.01");
    const stored = solved("y' = a*y; y(0) = 1", "x=0..1", { models: { a }, degree: 20 }).toStored(1);
    // a = 1 ± 0.01, and a = 1 + 0.01·sign(x − 0.4).
    for (const exponent of ["1.01x", "0.99x", "x + 0.01*(abs(x - 0.4) - 0.4)"])
      expectWithin(stored, closed(`exp(${exponent})`));
    expectWithin(stored, closed("1.01exp(1.01x)"), "y'");
    expect(boundOf(stored)).toBeLessThan(0.035);
  });
});

describe("the error of a user's approximation", () => {
  const errorOf = (approximation: any, equations = "y' = y; y(0) = 1", on = "x=0..1") => {
    const { lo, hi } = orThrow(spectralError(equations, { on, approximation }));
    return [K.constant(lo), K.constant(hi)];
  };

  it.each([
    ["a formula", "1 + x + x^2/2", "e - 2.5"],
    ["Chebyshev coefficients", ["1.5", 0.5], "e - 2"],
    [
      "a callback",
      (A: any, x: any) => A.add(A.exp(x), A.mul(A.constant("1e-60"), A.sin(A.mul(A.constant(9), x)))),
      "1e-60",
    ],
  ])("of %s is enclosed within a few percent", (_, approximation, truth) => {
    const [lo, hi] = errorOf(approximation);
    const error = closed(truth)(K.zero);
    expect(K.isKnownAtMost(lo, K.upper(error)) && K.isKnownAtMost(K.lower(error), hi)).toBe(true);
    expect(K.toNumber(K.div(hi, lo))).toBeLessThan(1.03);
  });

  it("is the one between irrational ends, not on the decimals outside them", () => {
    for (const on of ["x=0..pi", "x=-pi..1"]) {
      const [lo, hi] = errorOf("x", "y' = 0; y(0) = 0", on);
      expect(K.isKnownLess(lo, K.pi()) && K.isKnownLess(K.pi(), hi)).toBe(true);
      expect(K.toNumber(K.sub(hi, lo))).toBeLessThan(1e-18);
    }
  });

  it("of the solution itself has the lower bound 0", () => {
    const [lo, hi] = errorOf("exp(x)");
    expect(K.isKnownZero(lo)).toBe(true);
    expect(K.toNumber(hi)).toBeLessThan(1e-100);
  });
});
