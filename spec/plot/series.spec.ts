import {
  Complex,
  Rational,
  Real,
  certify,
  defineDomain,
  exp,
  expand,
  loadStored,
  orThrow,
  saveStored,
  solve,
  space,
  spectral,
} from "cotensor";
import { type PlotOptions, plot } from "cotensor/plot";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { draw, farthest, panelsOf, wordsOf } from "./reading.js";

const series = (text: string, at?: string) => orThrow(expand(Real, text, { at }));

describe("a curve", () => {
  it("passes through the values of its polynomial, read off the axes", () => {
    const [{ lines, pixel }] = panelsOf(draw(series("log(x)", "x=2"), { order: 40, on: "x=1..3" }));
    expect(lines[0].flat().length).toBeGreaterThan(8);
    expect(farthest(lines[0].flat(), Math.log)).toBeLessThan(pixel / 2);
  });

  it("is right where its terms cancel, and leave the range of binary64", () => {
    const svg = draw(orThrow(expand(Rational, "sin(x)")), { order: 220, on: "x=60..70" });
    const [{ lines, pixel }] = panelsOf(svg);
    expect(farthest(lines[0].flat(), Math.sin)).toBeLessThan(pixel);
  });

  it.each([
    ["sin(x)", 15, "x=-30..30", [-1, 1]],
    ["1/(1 + x^2)", 150, "x=-3..3", [0.55, 1]],
    ["cos(x)", 150, "x=-55..55", [-1, 1]],
  ])("of %s that runs away leaves a frame that fits the rest", (text, order, on, [lo, hi]) => {
    const [{ range }] = panelsOf(draw(series(text), { order, on }));
    expect(range[0] <= lo && hi <= range[1]).toBe(true);
    expect(range[1] - range[0]).toBeLessThan(3 * (hi - lo));
  });

  it("that truly grows is shown whole", () => {
    expect(panelsOf(draw(series("exp(x)"), { order: 60, on: "x=0..10" }))[0].range[1]).toBeGreaterThan(Math.exp(10));
  });

  it("with no box goes a little past the radius of convergence", () => {
    const xs = panelsOf(draw(series("1/(3 - x)", "x=1"), { order: 80, f: "1/(3 - x)" }))[0].dashed[0].flat();
    expect(xs[0][0]).toBeCloseTo(1 - 2.4, 0);
  });

  it("is the same for a series, its polynomial and its file", () => {
    const f = exp(space(Rational, ["x"]).variables.x);
    const svg = draw(f, { order: 5 });
    expect(draw(f.truncate(5))).toBe(svg);
    const certificate = orThrow(certify(f, { on: "x=0..1", order: 5 }));
    expect(wordsOf(draw(orThrow(loadStored(saveStored(certificate)))))).toContain("proved to be at most");
    expect(wordsOf(svg)).toContain("no bound on the error is proved");
  });

  it("in the Chebyshev basis passes through the solution", () => {
    const solution = orThrow(spectral("u'' = -u; u(1) = sin(1); u(3) = sin(3)", { on: "x=1..3", degree: 14 }));
    const [{ lines, pixel }, { dots }] = panelsOf(draw(solution));
    expect(farthest(lines[0].flat(), Math.sin)).toBeLessThan(pixel / 2);
    expect(dots[0].length).toBe(15);
  });
});

describe("a tube", () => {
  it.each(["best", "fixpoint"] as const)("by the method %s holds the function, and is pinched", (method) => {
    const certificate = orThrow(certify(series("exp(x)"), { on: "x=-1..1", order: 2, method }));
    const [{ bands, pixel }] = panelsOf(draw(certificate));
    const turn = bands[0].findIndex(([x]) => x > 0.999) + 1;
    for (const [x, y] of bands[0].slice(0, turn)) expect(y).toBeGreaterThan(Math.exp(x) - pixel / 2);
    for (const [x, y] of bands[0].slice(turn)) expect(y).toBeLessThan(Math.exp(x) + pixel / 2);
    const nearCentre = bands[0].filter(([x]) => Math.abs(x) < 0.2);
    expect(nearCentre.length).toBeGreaterThan(1);
    expect(farthest(nearCentre, Math.exp)).toBeLessThan(0.1);
    expect(wordsOf(draw(certificate))).toContain(`at most ${certificate.toJSON().functions.f.bound} for -1 ≤ x ≤ 1`);
  });

  it("ends where its box does", () => {
    const certificate = orThrow(certify(series("exp(x)"), { on: "x=0..1", order: 2 }));
    const xs = panelsOf(draw(certificate, { on: "x=-2..2" }))[0].bands[0].map(([x]) => x);
    expect([Math.min(...xs), Math.max(...xs)]).toEqual([expect.closeTo(0, 2), expect.closeTo(1, 2)]);
    expect(panelsOf(draw(certificate, { on: "x=2..3" }))[0].bands).toEqual([]);
  });

  it("too thin to see has its half-width and the error drawn below", () => {
    const certificate = orThrow(certify(orThrow(expand(Rational, "1/(1 - x/3)")), { on: "x=0..1", order: 120 }));
    const [, { lines, range }] = panelsOf(draw(certificate, { f: "1/(1 - x/3)" }));
    const error = (x: number) => 121 * Math.log10(x / 3) - Math.log10(1 - x / 3);
    const [halfWidth, sampled] = lines.map((line) => line.flat().filter(([, y]) => y > range[0]));
    expect(farthest(sampled, error)).toBeLessThan(0.3);
    for (const [x, y] of halfWidth) expect(y).toBeGreaterThan(error(x) - 0.3);
    expect(halfWidth.at(-1)![1]).toBeCloseTo(error(1), 0);
  });
});

describe("the sampled error", () => {
  it.each([-200, 0, 200])("is the known remainder of a function of size 1e%i, with or without a bound", (power) => {
    const f = `1e${power}/(1 - x)`;
    const expansion = orThrow(expand(Rational, f));
    const on = "x=0.3..0.5";
    for (const subject of [expansion, orThrow(certify(expansion, { on, order: 70 }))]) {
      const points = panelsOf(draw(subject, { f, on, order: 70 }))[1]
        .lines.at(-1)!
        .flat()
        .filter(([x]) => x > 0.4);
      expect(farthest(points, (x) => power + 71 * Math.log10(x) - Math.log10(1 - x))).toBeLessThan(0.1);
    }
  });
});

describe("a heat map", () => {
  it("has the level curves of its function", () => {
    const [{ regions }] = panelsOf(draw(series("x^2 + 2*y^2"), { order: 8, on: "x=-1..1,y=-1..1" }));
    // The range 0..3 has a level at every tenth.
    for (const k of [2, 5, 9]) {
      const inside = regions[k].flat().filter(([x, y]) => Math.abs(x) < 1 && Math.abs(y) < 1);
      expect(inside.length).toBeGreaterThan(20);
      for (const [x, y] of inside) expect(Math.abs(x * x + 2 * y * y - k / 10)).toBeLessThan(0.01);
    }
  });

  it("is a curve once a side is fixed", () => {
    const svg = draw(orThrow(solve(Real, "u_t = u_xx; u(x,0) = sin(x)")), { order: 30, on: "x=-3..3,t=0.1..0.1" });
    const [{ lines, pixel }] = panelsOf(svg);
    expect(farthest(lines[0].flat(), (x) => Math.exp(-0.1) * Math.sin(x))).toBeLessThan(pixel);
    expect(wordsOf(svg)).toContain("At t = 0.1.");
  });

  it("and its surface take under 100 kB", () => {
    for (const view of ["graph", "surface"] as const)
      expect(draw(series("sin(x)*cos(y)"), { order: 40, on: "x=-6..6,y=-6..6", view }).length).toBeLessThan(100_000);
  });
});

describe("the error against the order", () => {
  it.each([undefined, "1/(1 - x)"])("is the known remainder, under the proved bound (f = %s)", (f) => {
    const svg = draw(series("1/(1 - x)"), { view: "orders", order: 40, on: "x=0..0.5", f });
    const [{ lines, dots, pixel }] = panelsOf(svg);
    const remainder = (n: number) => -n * Math.log10(2);
    expect(farthest(lines[0].flat(), remainder)).toBeLessThan(pixel);
    expect(dots[0].length).toBe(21);
    for (const [n, bound] of dots[0]) expect(bound).toBeGreaterThan(remainder(n) - pixel);
  });

  it("rises where the series diverges, and claims no bound", () => {
    const svg = draw(series("1/(1 - x)"), { view: "orders", order: 20, on: "x=0..2" });
    const points = panelsOf(svg)[0].lines[0].flat();
    expect(points.at(-1)![1] - points[0][1]).toBeCloseTo(20 * Math.log10(2), 1);
    expect(wordsOf(svg)).not.toContain("proved bound");
  });
});

describe("any picture", () => {
  it("holds any title and names as plain text", () => {
    const hostile = fc.string({
      unit: fc.oneof(fc.constantFrom(..."<>&\"'\0\ud800\uffff"), fc.string({ unit: "binary", maxLength: 1 })),
    });
    const line = space(Real, ["x"]).variables.x.truncate(1);
    fc.assert(
      fc.property(hostile, (title) => void draw(line, { title })),
      { numRuns: 20 },
    );
    expect(wordsOf(draw(line, { title: "</text><script>&amp;" }))).toContain("</text><script>&amp;");
  });

  it("is well formed at every scale", () => {
    const size = fc.constantFrom("0", "1", "-1e-9", "1e-200", "1e-320", "1e200", "1e308");
    const box = fc.constantFrom(undefined, "x=-1..1", "x=1..1.0000000001", "x=-1e200..1e200", "x=0..1e-200");
    const property = fc.property(size, size, box, fc.nat(5), (a, b, on, order) => {
      const f = `${a} + ${b}*x^2*exp(x)`;
      expect(panelsOf(draw(orThrow(expand(Rational, f)), { order, on }))[0].range.every(Number.isFinite)).toBe(true);
    });
    fc.assert(property, { numRuns: 40 });
  });

  const bits = defineDomain<bigint>({
    name: "Z2",
    fromInteger: (n) => n & 1n,
    add: (a, b) => a ^ b,
    sub: (a, b) => a ^ b,
    mul: (a, b) => a & b,
    div: (a) => a,
    equals: (a, b) => a === b,
  });

  it.each<[any, PlotOptions, RegExp]>([
    [series("x*y*z"), { order: 100_000 }, /one or two variables, not x, y, z/],
    [orThrow(expand(Complex, "exp(i*x)")), { order: 3 }, /complex/],
    [space(bits, ["x"]).variables.x, { order: 3 }, /not real numbers/],
    [series("x"), {}, /needs an order/],
    [series("x"), { order: 1.5 }, /whole number/],
    [series("x"), { order: 1, on: "x=1..1" }, /single point/],
    [series("x"), { order: 1, on: "x=1..1+1e-30" }, /too narrow/],
    [series("x"), { order: 1, view: "surface" }, /two variables/],
    [series("x"), { order: 1, view: "phase" }, /no view phase/],
    [series("x"), { order: 1, names: ["g"] }, /no g\. The names are f/],
    [series("x"), { order: 1, width: NaN }, /width/],
    [series("x"), { order: 1, values: [1, 0] }, /lower one first/],
    [expand(Real, "x"), {}, /Either/],
    [null, {}, /no result/],
    [[], {}, /empty/],
  ])("that cannot be drawn is a usage error that names the cause (%#)", (subject, options, message) => {
    expect(plot(subject, options)).toMatchObject({ left: { code: "usage", message: expect.stringMatching(message) } });
  });

  it("stops when it is aborted", () => {
    expect(plot(series("x"), { order: 3, signal: AbortSignal.abort() })).toMatchObject({ left: { code: "limit" } });
  });
});
