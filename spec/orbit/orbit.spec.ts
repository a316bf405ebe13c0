import { Interval, Rational, Real, orThrow, orbit, space } from "cotensor";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { gershgorinRectangles } from "../../src/linear/eigenvalues.js";
import { inverseOf } from "../../src/linear/elimination.js";
import { product } from "../../src/linear/matrix.js";
import { toNumber } from "../../src/number/fraction/binary64.js";
import { linearised, withShortArcs } from "../../src/orbit/correction.js";
import { Paths } from "../../src/orbit/paths.js";
import { OrbitProblem } from "../../src/orbit/problem.js";
import { provedOrbit } from "../../src/orbit/proof.js";
import { closedPathOf } from "../../src/orbit/search.js";
import { plot } from "../../src/plot/plot.js";
import { expectToContain, widthOf } from "../flow/support.js";
import { cotensor, json } from "../support/cli.js";
import { failure } from "../support/errors.js";

/** The unit circle, at the angular speed w. The radius solves r′ = a·r·(1 − r²), so its multiplier is exp(−4πa/w). */
const circle = (a: string | number, w: string | number = 1) =>
  `a = ${a}; w = ${w}; x' = a*x*(1 - x^2 - y^2) - w*y; y' = a*y*(1 - x^2 - y^2) + w*x; x(0) = 1.02; y(0) = 0`;
const VAN_DER_POL = "y'' = (1 - y^2)*y' - y; y(0) = 2; y'(0) = 0";
const proved = (text: string, period: number, options = {}) => orThrow(orbit(text, { period, ...options }));

const expectTight = (enclosure: any, formula: string, width: number) => {
  expectToContain(enclosure, formula);
  expect(widthOf(enclosure)).toBeLessThanOrEqual(width);
};

describe("a periodic orbit", () => {
  it("has the period, the point and the multipliers of its closed form, whether it attracts or repels", () => {
    const rate = fc.integer({ min: -12, max: 12 }).filter((k) => k !== 0);
    fc.assert(
      fc.property(rate, fc.integer({ min: 1, max: 5 }), (k, w) => {
        const found = proved(circle(k / 8, w), 6.5 / w);
        expectTight(found.period, `2*pi/${w}`, 1e-11);
        expectTight(found.state.x, "1", 1e-11);
        expectTight(found.state.y, "0", 0);
        const { re, im } = found.multipliers[k > 0 ? 1 : 0];
        expectTight(re, `exp(-4*pi*(${k / 8})/${w})`, 1e-8 * toNumber(re.hi));
        expect([String(im), found.stability, found.isLeastPeriod]).toEqual(["0", k > 0 ? "stable" : "unstable", true]);
      }),
      { numRuns: 3 },
    );
  });

  it("has complex multipliers, and tiny ones to their own digits", () => {
    const found = proved(`${circle(2)}; u' = 0.1u - 0.3v; v' = 0.3u + 0.1v; u(0) = 0; v(0) = 0`, 6.3);
    const pair = found.multipliers.slice(0, 2).sort((p, q) => toNumber(p.im.lo) - toNumber(q.im.lo));
    pair.forEach(({ re, im }, k) => {
      expectTight(re, "exp(pi/5)*cos(0.6*pi)", 1e-10);
      expectTight(im, `${2 * k - 1}*exp(pi/5)*sin(0.6*pi)`, 1e-10);
    });
    expectTight(found.multipliers[3].re, "exp(-8*pi)", 1e-19);
    expect(found.stability).toBe("unstable");
  });

  it("encloses the multiplier of a fast direction in which the orbit itself rests", () => {
    expectTight(proved(`${circle(0.25, 6)}; z' = -60z; z(0) = 0`, 1).multipliers[2].re, "exp(-20*pi)", 1e-35);
  });

  // The product of the multipliers is exp of the divergence times the period.
  it("the shortest of the Lorenz system is unstable", () => {
    const lorenz = "x' = 10*(y - x); y' = x*(28 - z) - y; z' = x*y - 8/3*z; x(0) = -13.8; y(0) = -19.6; z(0) = 27";
    const { period, multipliers, stability } = proved(lorenz, 1.56);
    expectTight(period, "1.55865221071617472756787", 1e-12);
    const [largest, , smallest] = multipliers.map(({ re }) => toNumber(re.lo));
    expect(Math.log(largest * smallest)).toBeCloseTo((-41 / 3) * toNumber(period.lo), 7);
    expect(stability).toBe("unstable");
  });

  it("is narrowed to any tolerance", () => {
    expectTight(proved(circle(0.5), 6, { tolerance: "1e-25" }).period, "2*pi", 1e-25);
  });

  it("is found from a poor start, and from twice its period, with a warning", () => {
    for (const found of [proved(VAN_DER_POL.replace("= 2", "= 0.1"), 5), proved(VAN_DER_POL, 13.3)]) {
      expectTight(found.period, "6.66328685932313018969968", 1e-12);
      expect(found.warnings).toEqual([expect.stringMatching(/far from the guess/)]);
    }
  });

  it("run through twice, is not said to have its least period", () => {
    const problem = new OrbitProblem(circle(0.5), { period: 6 });
    const paths = new Paths(problem);
    const once = closedPathOf(paths);
    const twice = { ...once, ...withShortArcs(paths, { ...once, period: 2 * once.period }) };
    const { loop, variations } = provedOrbit(problem, twice, linearised(paths, twice, twice.axis)!);
    expect([
      Interval.contains(loop.period, Interval.mul(Interval.of(4), Interval.pi())),
      variations.passage.isLeast,
    ]).toEqual([true, false]);
  });

  it("holds for each value of an uncertain constant", () => {
    const { period } = proved(circle(0.5, "[0.99999, 1.00001]"), 6);
    for (const w of ["0.99999", "1.00001"]) expectTight(period, `2*pi/${w}`, 1.4e-4);
  });

  it("may cross a kink, even at its start", () => {
    // The angular speed 2 + |y| leaves the radius alone.
    const found = proved(
      "g = 0.5; x' = g*x*(1 - x^2 - y^2) - (2 + abs(y))*y; y' = g*y*(1 - x^2 - y^2) + (2 + abs(y))*x; x(0) = 1; y(0) = 0",
      2.4,
    );
    expectTight(found.period, "4*pi/sqrt(27)", 1e-11);
    expectTight(found.multipliers[1].re, "exp(-4*pi/sqrt(27))", 1e-6);
  });

  it("is picked from a family by a conserved quantity", () => {
    const found = proved("y'' = -y^3; y(0) = 1; y'(0) = 0", 7, { conserved: ["2y'^2 + y^4"] });
    expectTight(found.period, "gamma(1/4)^2/sqrt(pi)", 1e-11);
    expectTight(found.state.y, "1", 1e-11);
    expect(found.multipliers.map(({ re }) => String(re))).toEqual(["1", "1"]);
  });

  it("with multipliers on the unit circle is neither stable nor unstable", () => {
    const text = "x'' = -x; y'' = -2y; x(0) = 1; x'(0) = 0; y(0) = 0; y'(0) = 0";
    const found = proved(text, 6.3, { conserved: ["x^2 + x'^2 + 2y^2 + y'^2"] });
    const turning = found.multipliers.filter(({ im }) => String(im) !== "0");
    expect([turning.length, found.stability]).toEqual([2, "undecided"]);
    for (const { re } of turning) expectTight(re, "cos(2*pi*sqrt(2))", 1e-10);
  });

  it("takes lazy values", () => {
    const system = space(Real, ["t"]).system(["y", "v"], ({ y, v }) => ({
      y: v.integrate("t").add(2),
      v: v.sub(y.mul(y).mul(v)).sub(y).integrate("t"),
    }));
    const found = orThrow(orbit(system, { period: 6.5 }));
    expectTight(found.period, "6.66328685932313018969968", 1e-12);
    expect(Object.keys(found.state).sort()).toEqual(["v", "y"]);
  });

  it.each<[string, object, string, RegExp]>([
    ["y'' = -y - y'; y(0) = 1; y'(0) = 0", {}, "uncertified", /^Newton's method ended at the equilibrium/],
    ["y'' = -y; y(0) = 0; y'(0) = 0", {}, "uncertified", /is an equilibrium/],
    ["y'' = y^3; y(0) = 1; y'(0) = 1", {}, "uncertified", /^Newton's method cannot start.*blows up/],
    ["y'' = -y; y(0) = 1; y'(0) = 0", {}, "uncertified", /conserves a quantity/],
    [circle(0.5, "[0.7, 1.3]"), {}, "uncertified", /the proof failed.*Narrower uncertain/],
    [
      "y'' = -y - 1e-30*y'; y(0) = 1; y'(0) = 0",
      { conserved: ["y^2 + y'^2"] },
      "uncertified",
      /not proved to be conserved/,
    ],
    ["y'' = sin(t) - y; y(0) = 1; y'(0) = 0", {}, "usage", /autonomous/],
    [VAN_DER_POL, { period: -1 }, "usage", /the period must be/],
  ])("%s fails with its cause", (text, options, code, cause) => {
    expect(failure(() => proved(text, 6.3, options))).toMatchObject({ code, message: expect.stringMatching(cause) });
  });

  it("the command prints the enclosures, and a picture states them", async () => {
    const found = await json("orbit", circle(0.5), "--period", "6");
    expect(found).toMatchObject({ state: { y: ["0", "0"] }, stability: "stable", isLeastPeriod: true });
    expect(Number(found.period[0])).toBeCloseTo(2 * Math.PI, 11);
    expect((await cotensor("orbit", circle(0.5))).err).toMatch(/--period is needed/);
    const orbit = proved(circle(0.5), 6);
    for (const view of ["phase", "graph"] as const)
      expect(orThrow(plot(orbit, { view }))).toMatch(/proved to be stable/);
  });
});

describe("Gershgorin's rectangles", () => {
  it("hold each eigenvalue tightly, and a defective one to a root of the rounding", () => {
    const small = fc.integer({ min: -3, max: 3 });
    const rows = fc.array(fc.array(small, { minLength: 4, maxLength: 4 }), { minLength: 4, maxLength: 4 });
    fc.assert(
      fc.property(rows, small, small, small, small, (basis, a, b, c, d) => {
        const exact = (m: number[][]) => m.map((row) => row.map(Rational.constant));
        const inverse = inverseOf(Rational, exact(basis));
        if (inverse === undefined) return;
        const blocks = exact([
          [a, -b, 0, 0],
          [b, a, 0, 0],
          [0, 0, c, 1],
          [0, 0, 0, d],
        ]);
        const matrix = product(Rational, product(Rational, exact(basis), blocks), inverse);
        const found = gershgorinRectangles(matrix.map((row) => row.map(Interval.constant)));
        const isSimple = b !== 0 && c !== d;
        for (const [x, y] of [
          [a, b],
          [a, -b],
          [c, 0],
          [d, 0],
        ]) {
          const holding = found.filter(({ re, im }) => re.lo <= x && x <= re.hi && im.lo <= y && y <= im.hi);
          expect(holding.length).toBeGreaterThan(0);
          expect(holding[0].re.hi - holding[0].re.lo).toBeLessThan(isSimple ? 1e-8 : 1e-2);
        }
      }),
      { numRuns: 40 },
    );
  });
});
