import { Ball, type Enclosure, type RangeOptions, Rational, orThrow, parseFormula, range } from "cotensor";
import fc from "fast-check";
import { expect, it } from "vitest";
import { json } from "../support/cli.js";
import { failure } from "../support/errors.js";
import { type Bounds, atMost, mpfr } from "../support/mpfr.js";
import { family } from "./families.js";
import { formulas, holds, isNoWider, printings, q } from "./support.js";

const find = (f: string, on: string, options: Partial<RangeOptions> = {}) => orThrow(range(f, { on, ...options }));
const cube = (names: string, side: string) => [...names].map((name) => `${name}=${side}`).join();
type Truth = string | number | Bounds;

it.each<[string, string, Truth, Truth, string]>([
  ["1 + 2t + 2t^2", "t=-1..1", 0.5, 5, "1e-40"],
  ["x", "x=0..pi", 0, mpfr("const_pi", []), "1e-40"],
  ["sqrt(x - x^2)", "x=0..1", 0, 0.5, "1e-20"],
  ["sqrt(sin(x))", "x=0..pi", 0, 1, "1e-20"],
  ["sqrt(x - 0.1)", "x=0.1..1.1", 0, 1, "1e-20"],
  ["x^0.01", "x=0..1", 0, 1, "1e-60"],
  ["sin(x)", "x=0..1e15", -1, 1, "1e-20"],
  ["atan2(y, -1)/pi", "y=-1..1", -1, 1, "1e-6"],
  ["abs(x - 1/3) + abs(y)", cube("xy", "-1..1"), 0, "7/3", "1e-20"],
  [[..."abcd"].map((v) => `abs(${v} - 1/3)`).join("+"), cube("abcd", "-1..1"), 0, "16/3", "1e-9"],
  ["abs(x - y) + x*y", cube("xy", "-1..1"), 0, 1, "1e-9"],
  ["x^2 - 2x*y + y^2", cube("xy", "-1..2"), 0, 9, "1e-20"],
  ["x^4 + 2x^2*y^2 + y^4 - 2x^2 - 2y^2", cube("xy", "0..2"), -1, 48, "1e-5"],
  ["(x^2 + y^2 + z^2)*exp(-x^2 - y^2 - z^2)", cube("xyz", "-2..2"), 0, mpfr("exp", [-1]), "1e-12"],
  ["sin(x)^2 + cos(x)^2 - 1", "x=0..3", 0, 0, "1e-12"],
  ["sin(x + y) - sin(x)*cos(y) - cos(x)*sin(y)", cube("xy", "0..1"), 0, 0, "1e-9"],
  ["a^2 - a + b^2 - b + c*d + f*g - f", cube("abcdfg", "0..1"), -1.5, 1, "1e-12"],
  [[..."abcdfg"].map((v) => `${v}^2 - cos(2*pi*${v})`).join("+") + "+ 1", cube("abcdfg", "-1..1.5"), -5, 20.5, "1e-12"],
  ["exp(x)*y", "x=1..1,y=1..1", mpfr("exp", [1]), mpfr("exp", [1]), "1e-30"],
  [family("T20").text, "x=-0.99..0.99", -1, 1, "1e-12"],
])("case %#: both extrema are enclosed within the tolerance, as printed", (f, on, min, max, tolerance) => {
  const found = find(f, on, { tolerance });
  for (const [e, truth] of [
    [found.min, min],
    [found.max, max],
  ] as [Enclosure, Truth][])
    for (const printed of printings(e))
      expect([holds(printed, truth), isNoWider(printed, tolerance)]).toEqual([true, true]);
});

it("the default tolerance holds where large summands cancel", () => {
  const { min } = find("1e8*exp(x) - 1e8*exp(y)", "x=1..2,y=0..1");
  expect([holds(min, 0), isNoWider(min, "1e-9")]).toEqual([true, true]);
});

it("the least of thousands of local minima is found and located", () => {
  // Problem 4 of the SIAM hundred-digit challenge.
  const f = "exp(sin(50x)) + sin(60*exp(y)) + sin(70*sin(x)) + sin(sin(80y)) - sin(10*(x + y)) + (x^2 + y^2)/4";
  const { min, argmin } = find(f, cube("xy", "-1..1"), { tolerance: "1e-10" });
  expect(holds(min, "-3.30686864747523728")).toBe(true);
  expect(
    argmin.map(({ x, y }) => holds(x, "-0.0244030797") && holds(y, "0.2106124272") && isNoWider(x, "1e-5")),
  ).toEqual([true]);
});

it("every point that attains an extremum is in a region", () => {
  const { argmin, argmax } = find("(x^2 - 1)^2 + abs(y)", "x=-1.5..1.5,y=-1..2");
  expect(argmin.map(({ x, y }, k) => holds(x, 2 * k - 1) && holds(y, 0))).toEqual([true, true]);
  expect(argmax.map(({ x, y }, k) => holds(x, 3 * k - 1.5) && holds(y, 2))).toEqual([true, true]);
  // The kink is where the box is split, and the function is monotone on either side.
  expect(find("abs(x) + x/2", "x=-1..1").argmin.map(({ x }) => holds(x, 0))).toEqual([true]);
});

it("no value of a random formula lies outside its range, and the two methods agree", () =>
  fc.assert(
    fc.property(formulas, (text) => {
      const on = "x=-1..0.5,y=-0.5..1";
      const found = range(text, { on, tolerance: "1e-5", budget: 500 });
      if (found._tag === "Left") return void expect(found.left.code).toBe("uncertified");
      const [{ min, max }, K, f] = [found.right, Ball(100), orThrow(parseFormula(text))];
      for (let i = 0; i < 49; i++) {
        const [lo, hi] = K.bounds(
          f.evaluate(K, { x: K.constant((i % 7) / 4 - 1), y: K.constant(Math.floor(i / 7) / 4 - 0.5) }),
        );
        expect(atMost(min.lo, hi) && atMost(lo, max.hi)).toBe(true);
      }
      const fine = range(text, { on, tolerance: 1, method: "fine", budget: 500 });
      if (fine._tag === "Right")
        for (const [a, b] of [
          [min, fine.right.min],
          [max, fine.right.max],
        ])
          expect(atMost(a.lo, b.hi) && atMost(b.lo, a.hi)).toBe(true);
    }),
    { numRuns: 40 },
  ));

it("Algorithm 1 encloses both extrema within its tolerance", () => {
  const { min, max } = find("x^2*y - y", cube("xy", "0..1"), { method: "fine", tolerance: "0.1" });
  expect([holds(min, -1), holds(max, 0), isNoWider(min, "0.1"), isNoWider(max, "0.1")]).toEqual([
    true,
    true,
    true,
    true,
  ]);
});

it("an extremum is enclosed for every value of an uncertain constant", () => {
  expect(holds(find("[0.95, 1.05]*sin(x)", "x=0..3", { tolerance: "0.2" }).max, [q("0.95"), q("1.05")])).toBe(true);
  expect(failure(() => find("[0.95, 1.05]*sin(x)", "x=0..3", { tolerance: "1e-3" })).message).toMatch(
    /uncertain constant/,
  );
});

it("a callback gives what its formula gives", () => {
  const found = orThrow(range((K, x, y) => K.mul(x, K.sin(y)), { on: { x: [0, 2], y: [0, 3] } }));
  expect(found).toEqual(find("x*sin(y)", "x=0..2,y=0..3"));
  expect(holds(found.enclosure, [Rational.zero, q(2)])).toBe(true);
});

it("what cannot be proved is refused with its cause", () => {
  const why = (f: string, options = {}) => failure(() => find(f, "x=-1..2", options));
  expect(why("tan(x)").message).toMatch(/near x = 1\.570796/);
  expect(["1/x", "log(x)", "sin(1/x)"].map((f) => why(f).code)).toEqual(["domain", "domain", "domain"]);
  expect(why("exp(x)", { bits: 53, tolerance: "1e-30" }).message).toMatch(/`bits`/);
  expect(why("sin(50x) + x^2", { budget: 2 }).message).toMatch(/`budget`/);
  expect(why("x", { tolerance: -1 }).code).toBe("usage");
});

it("the command prints both extrema and their places", async () =>
  expect(await json("range", "x*y", "--on", "x=0..2,y=1..3")).toMatchObject({
    min: ["0", "0"],
    max: ["6", "6"],
    argmax: [{ x: ["2", "2"], y: ["3", "3"] }],
  }));
