import { inspect } from "node:util";
import { describe, expect, it } from "vitest";
import * as C from "../../src/index.js";

const { Interval, Rational, Real, exp, orThrow, sin, space } = C;
const S = space(Real, ["x"]);
const [{ x }, on] = [S.variables, "x=0..1"];
const GROWTH = "y' = y; y(0) = 1";
const exactly = (n: number) => Rational.constant(n);
const isAtMost = (a: any, b: any) => Rational.sub(b, a).numerator >= 0n;

describe("every result prints the same in String and in console.log", () => {
  const plain = () => orThrow(C.flow(GROWTH, { to: 1, events: ["y - 2"] }));
  const proved = () => orThrow(C.flow(GROWTH, { to: 1, events: ["y - 2"], certify: true }));
  it.each<[string, () => any, RegExp]>([
    ["a flow", plain, /^y - 2 rises through 0 at t = 0.693[^]*At t = 1:\n {2}y = 2.718/],
    ["a point of it", () => orThrow(plain().at(0)), /^At t = 0:\n {2}y = 1$/],
    ["a proved flow", proved, /Proved at t = 1:\n {2}y = \[2.718/],
    ["a proved crossing", () => proved().crossings[0], /^Proved: y - 2 rises/],
    ["a transition map", () => orThrow(C.transitionMap(GROWTH, { to: 1, order: 1 })), /y = 2.718.*dy/],
    ["an expansion", () => orThrow(C.solve(Real, GROWTH)), /of y at 0/],
    ["an integral", () => orThrow(C.integral("x", { on })), /^0.5$/],
    ["extrema", () => orThrow(C.range("x", { on })), /^min/],
    ["roots", () => orThrow(C.roots("x", { on })), /^1 root/],
    ["a range form", () => orThrow(C.rangeForm("x^2", { on })), /^f in .*\nf' in/],
    ["a norm", () => orThrow(C.supNorm("sin(x)", { on })), /^\[0.841/],
    ["a formula", () => orThrow(C.parseFormula("2x")), /^2x$/],
    ["a fraction", () => Rational.constant("1/3"), /^1\/3$/],
    [
      "a scheme",
      () => orThrow(C.twoLevel("exp(x)", { from: 1, step: "1e-6", count: 99, tolerance: "1e-9" })),
      /99 values/,
    ],
  ])("%s", (_, make, text) => {
    const result = make();
    expect(String(result)).toMatch(text);
    expect(inspect(result)).toBe(String(result));
  });
});

describe("Number", () => {
  it("rounds a fraction to nearest, and leaves its text alone", () => {
    const third = Rational.constant("1/3");
    expect([Number(third), `${third}`, "" + third]).toEqual([1 / 3, "1/3", "1/3"]);
  });

  it("rounds the ends of an enclosure outward", () => {
    for (const f of ["x^2", "-x^2", "x^4"]) {
      const { lo, hi } = orThrow(C.integral(f, { on, tolerance: "1e-40" })).enclosure;
      expect(isAtMost(exactly(Number(lo)), lo) && isAtMost(hi, exactly(Number(hi)))).toBe(true);
      expect(Number(hi) - Number(lo)).toBeLessThan(1e-16);
    }
  });

  it("gives no bound of 0 for one that underflows", () => {
    expect(Number(orThrow(C.certify(exp(x), { on: "x=0..1e-200", order: 2 })).bound)).toBeGreaterThan(0);
  });
});

describe.each<[string, () => C.CertifiedFunction]>([
  ["a certificate", () => orThrow(C.certify(exp(x), { on, order: 9 }))],
  ["an approximation", () => orThrow(C.approx(exp(x), { on, order: 6 }))],
  ["a model", () => orThrow(C.models(Interval, { on, order: 6 }).of(exp(x)))],
  ["a spectral solution", () => orThrow(C.spectral("y' = y; y(0) = 1", { on, order: 6 }))],
])("%s", (_, make) => {
  const f = make();

  it("has the printed bound, which Number rounds up", () => {
    const [[name, { bound }]] = Object.entries(f.toJSON().functions);
    expect([f.bound, f.bounds[name]].map(String)).toEqual(Array(2).fill(String(Rational.constant(bound!))));
    expect(isAtMost(f.bound, exactly(Number(f.bound)))).toBe(true);
  });

  it("encloses the function at a point, however that is written", () => {
    const cases: [any, string][] = [
      [["log(2)"], "2"],
      [{ x: "log(3/2)" }, "3/2"],
      ["x = 0", "1"],
      [["[0, 1]"], "5/2"],
    ];
    for (const [point, value] of cases) {
      const [{ lo, hi }, exact] = [f.enclose(point), Rational.constant(value)];
      expect(isAtMost(lo, exact) && isAtMost(exact, hi)).toBe(true);
      if (value !== "5/2") expect(Number(hi) - Number(lo)).toBeLessThan(2.1 * Number(f.bound));
    }
  });

  it("refuses a point outside the box, a wrong variable and a wrong name", () => {
    for (const point of [[2], ["[0, 1.1]"], [0, 0], { y: 0 }])
      expect(() => f.enclose(point as any)).toThrow(C.CotensorError);
    expect(() => f.enclose([0], "g")).toThrow(/no function g/);
  });
});

describe("a series that was built from a formula", () => {
  const json = (result: any) => JSON.stringify(orThrow(result));

  it("is that formula to every solver, far past its radius", () => {
    const [f, text, box] = [S.math`1/(1 + x^2) - 0.1`, "1/(1 + x^2) - 0.1", { on: "x=0..5" }];
    for (const solver of [C.range, C.roots, C.integral] as any[])
      expect(json(solver(f, box))).toBe(json(solver(text, box)));
    expect(json(C.approx(f, { ...box, order: 4 }))).toBe(json(C.approx(text, { ...box, order: 4 })));
  });

  it("may hold derivatives, compositions and a centre", () => {
    const { f } = orThrow(C.expand(Real, "log(x)", { at: "x=2" })).functions;
    expect(Number(orThrow(C.integral(f.diff("x"), { on: "x=1..10" })).enclosure)).toBeCloseTo(Math.LN10, 14);
    expect(Number(orThrow(C.range(exp(x).compose([sin(x)]), { on: "x=0..3" })).max)).toBeCloseTo(Math.E, 8);
  });

  it("keeps a pole that a zero factor hides", () => {
    expect(C.range(S.math`1/(1 - x)`.mul(0), { on: "x=0..2" })._tag).toBe(
      C.range("0*(1/(1 - x))", { on: "x=0..2" })._tag,
    );
  });

  it.each<[any, string, RegExp]>([
    [S.fix((y) => y.integrate("x").add(1)), on, /has an integral/],
    [S.fix((c) => c.pow(2).lift("x").add(1)), on, /is recursive/],
    [S.fromCoefficients(() => 1), on, /from a callback/],
    [space(C.Complex, ["x"]).variables.x, on, /complex/],
    [x, "z=0..1", /no variable z/],
  ])("is refused if it is no real formula on the box: %#", (f, on, message) => {
    expect(() => orThrow(C.range(f, { on }))).toThrow(message);
  });
});
