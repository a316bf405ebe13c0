import { Interval, Rational, Real, orThrow, parseFormula, roots, sin, space } from "cotensor";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { recordFunction } from "../../src/formula/formula.js";
import { Graph } from "../../src/graph/graph.js";
import { bestCombinations } from "../../src/linear/simplex.js";
import { plot } from "../../src/plot/plot.js";
import { Propagation } from "../../src/roots/system/propagation.js";
import { expectToContain, widthOf } from "../flow/support.js";
import { cotensor, json } from "../support/cli.js";
import { failure } from "../support/errors.js";
import { atMost } from "../support/mpfr.js";

const BOX = "x=-2..2,y=-2..2";
const solve = (text: string, on = BOX, options = {}) => orThrow(roots([text], { on, ...options }));
const holds = (box: any, point: (number | string)[]) =>
  Object.values<any>(box).every(({ lo, hi }, i) => {
    const x = Rational.constant(point[i]);
    return atMost(lo, x) && atMost(x, hi);
  });

/** The roots are these closed forms, in this order, and nothing is left. */
const expectRoots = (found: any, points: string[][], width = 1e-12) => {
  expect([found.roots.length, found.undecided, found.warnings]).toEqual([points.length, [], []]);
  points.forEach((point, k) =>
    Object.values(found.roots[k]).forEach((side, i) => {
      expectToContain(side, point[i]);
      expect(widthOf(side)).toBeLessThanOrEqual(width);
    }),
  );
};

const UNARY = "exp log log2 log1p sqrt cbrt abs sin tan cot atanh acos exp2 floor -".split(" ");
const { formula } = fc.letrec<{ formula: string }>((tie) => ({
  formula: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom("x", "y", "x", "y", "0.5", "2"),
    fc
      .tuple(tie("formula"), fc.constantFrom("+", "-", "*", "/", "^"), tie("formula"))
      .map(([a, op, b]) => `(${a})${op}(${b})`),
    fc.tuple(fc.constantFrom(...UNARY), tie("formula")).map(([f, a]) => `${f}(${a})`),
    fc.tuple(tie("formula"), fc.constantFrom(2, 3, 4, -1, -2, -3, 1.5)).map(([a, n]) => `(${a})^(${n})`),
    fc
      .tuple(fc.constantFrom("atan2", "max", "min"), tie("formula"), tie("formula"))
      .map(([f, a, b]) => `${f}(${a}, ${b})`),
  ),
}));
const eighths = (least: number, most: number) => fc.integer({ min: 8 * least, max: 8 * most }).map((k) => k / 8);

describe("the roots of a system", () => {
  it("propagation never loses a solution", () => {
    const side = fc.tuple(eighths(-3, 3), eighths(0, 3), eighths(0, 3));
    fc.assert(
      fc.property(formula, side, side, (text, ...sides) => {
        const [x, y] = sides.map(([c]) => Interval.constant(c));
        let value;
        try {
          value = orThrow(parseFormula(text)).evaluate(Interval, { x, y });
        } catch {
          return;
        }
        if (!Interval.isFinite(value)) return;
        const graph = new Graph(["x", "y"]);
        const level = graph.algebra.constant(`[${Interval.bounds(value).join(", ")}]`);
        const equation = graph.algebra.sub(recordFunction(graph, text), level);
        const box = new Propagation(graph, [equation]).narrowed(sides.map(([c, a, b]) => Interval.of(c - a, c + b)));
        expect([x, y].map((c, i) => box !== undefined && Interval.contains(box[i], c))).toEqual([true, true]);
      }),
      { numRuns: 600 },
    );
  });

  it("a product of lines has exactly their crossings in the box, also on its edges", () => {
    const levels = fc.uniqueArray(fc.integer({ min: -5, max: 5 }), { minLength: 1, maxLength: 3 });
    fc.assert(
      fc.property(levels, levels, (sums, differences) => {
        const product = (line: string, values: number[]) => values.map((c) => `(${line} - (${c}))`).join("*");
        const found = solve(`${product("x + y", sums)}; ${product("x - y", differences)}`);
        const points = sums
          .flatMap((s) => differences.map((d) => [(s + d) / 2, (s - d) / 2]))
          .filter((p) => p.every((c) => Math.abs(c) <= 2))
          .sort((p, q) => p[0] - q[0] || p[1] - q[1]);
        expectRoots(
          found,
          points.map((p) => p.map(String)),
          0,
        );
      }),
      { numRuns: 20 },
    );
  });

  it.each<[string, string, string[][]]>([
    [
      "x^2 + y^2 = r^2; y = x; r = 2",
      BOX,
      [
        ["-sqrt(2)", "-sqrt(2)"],
        ["sqrt(2)", "sqrt(2)"],
      ],
    ],
    ["x^2 + y^2 = 1; x + y = sqrt(2) + 1e-25", BOX, []],
    ["x + y = 2; x + (1 + 1e-9)*y = 2 + 1e-9", BOX, [["1", "1"]]],
    ["1/(x - y) + 1/(x + y) = 1; y = 1", "x=0..4,y=0..4", [["1 + sqrt(2)", "1"]]],
    ["log(x) + log(y) = 0; x = 2y", "x=-5..5,y=-5..5", [["sqrt(2)", "1/sqrt(2)"]]],
    ["atan2(y, x) = 3; x^2 + y^2 = 1", BOX, [["cos(3)", "sin(3)"]]],
    ["abs(x) + 2x + y; y", BOX, [["0", "0"]]],
    ["x*(y + 1); y^3 - 2 + x", "x=0..1,y=0..2", [["0", "cbrt(2)"]]],
    ["sin(x + y); sin(x - y)", "x=0..1,y=1..pi", [["0", "pi"]]],
    ["x + 1e-40; y - x", "x=0..1,y=-1..1", []],
    ["x^2 = 2e30; 3y = x", "x=0..1e100,y=-1e100..1e100", [["sqrt(2e30)", "sqrt(2e30)/3"]]],
  ])("%s on %s", (text, on, points) => expectRoots(solve(text, on), points));

  it("two roots far closer than binary64 can tell are parted, and narrowed as far as asked", () => {
    const found = solve("x^2 + y^2 = 2 + 2e-30; x + y = 2", BOX, { tolerance: "1e-60" });
    expectRoots(
      found,
      [
        ["1 - 1e-15", "1 + 1e-15"],
        ["1 + 1e-15", "1 - 1e-15"],
      ],
      1e-60,
    );
  });

  it("Broyden's tridiagonal system in ten variables has two roots, and Katsura's in five has twelve", () => {
    const names = Array.from({ length: 10 }, (_, i) => `x${i}`);
    const broyden = names.map((x, i) => `(3 - 2${x})*${x} + 1 = ${names[i - 1] ?? 0} + 2*${names[i + 1] ?? 0}`);
    const found = solve(broyden.join(";"), names.map((x) => `${x}=-100..100`).join());
    expect([found.roots.length, found.undecided.length]).toEqual([2, 0]);
    const katsura = solve(
      "a^2 + 2*(b^2 + c^2 + d^2 + f^2) = a; 2*(a*b + b*c + c*d + d*f) = b; b^2 + 2*(a*c + b*d + c*f) = c; 2*(a*d + b*c + b*f) = d; a + 2*(b + c + d + f) = 1",
      [..."abcdf"].map((x) => `${x}=-1..1`).join(),
    );
    expect([katsura.roots.length, katsura.undecided.length]).toEqual([12, 0]);
    expect(katsura.roots.filter((box) => holds(box, [1, 0, 0, 0, 0]))).toHaveLength(1);
  });

  it("a singular root is one narrow undecided box", () => {
    const found = solve("x^2 + y^2 = 2; x + y = 2");
    expect([found.roots.length, found.undecided.length, holds(found.undecided[0], [1, 1])]).toEqual([0, 1, true]);
    expect(widthOf(found.undecided[0].x)).toBeLessThan(1e-7);
  });

  it("a curve of roots is one box, found in few steps, and a root beside it is still proved", () => {
    const found = solve("(x - 1.5)*(x^2 + y^2 - 1); y*(x^2 + y^2 - 1)");
    expect([found.roots.length, holds(found.roots[0], [1.5, 0]), found.undecided.length]).toEqual([1, true, 1]);
    for (const point of [
      [1, 0],
      [-1, 0],
      [0, 1],
      [0, -1],
      ["3/5", "4/5"],
    ])
      expect(holds(found.undecided[0], point)).toBe(true);
    expect(widthOf(found.undecided[0].x)).toBeLessThan(2.01);
    expect(found.nodes).toBeLessThan(4000);
  });

  it("a budget that runs out loses no root, and says so", () => {
    const found = solve("sin(pi*(x + y)); sin(pi*(x - y))", BOX, { budget: 5 });
    expect(found.warnings).toEqual([expect.stringMatching(/budget/)]);
    for (let x = -2; x <= 2; x++)
      for (let y = -2; y <= 2; y++)
        expect([...found.roots, ...found.undecided].some((box) => holds(box, [x, y]))).toBe(true);
  });

  it("a root that cannot be told from an edge is listed once, with a warning", () => {
    const found = solve("cos(y) = y + x; cos(y) = y - 2x", "x=0..1,y=0..2");
    expect([found.roots.length, found.undecided, found.warnings]).toEqual([1, [], [expect.stringMatching(/edge/)]]);
  });

  it("with an uncertain constant, a box holds the root for each of its values", () => {
    const found = solve("x^2 + y^2 = [1.98, 2.02]; y = x", "x=0..2,y=0..2");
    expect([found.roots.length, found.undecided]).toEqual([1, []]);
    for (const end of ["sqrt(0.99)", "sqrt(1.01)"]) expectToContain(found.roots[0].x, end);
    expect(widthOf(found.roots[0].x)).toBeLessThan(0.011);
  });

  it("texts, callbacks and lazy values mix", () => {
    const { x, y } = space(Real, ["x", "y", "z"]).variables;
    const on = "x=0..2,y=0..2,z=0..2";
    const found = roots([sin(x).sub(y), (K, _x, y) => K.sub(K.add(y, y), K.constant(1)), "z = x"], { on });
    expectRoots(orThrow(found), [["pi/6", "1/2", "pi/6"]]);
  });

  it("linear programming shows that three inequalities exclude each other", () => {
    const rows = [
      [1, 1, 0],
      [0, 1, 1],
      [1, 2, 1],
    ];
    const [{ weights }] = bestCombinations(rows, [0, 0, 1], [0.1, 0.1, 0.1]);
    weights.forEach((w, i) => expect(w / weights[0]).toBeCloseTo([1, 1, -1][i], 9));
  });

  it.each([
    ["x + y", {}, /one equation for each variable, and has 1 equation in x, y/],
    ["x + a; y", {}, /a has no value/],
    ["x = 3; y = log(-1)", {}, /log: the argument/],
    ["x; y", { form: "taylor2" }, /range form/],
  ])("%s is refused with its cause", (text, options, cause) => {
    expect(failure(() => solve(text, BOX, options)).message).toMatch(cause);
  });

  it("the command prints boxes, and a picture has the curves and the roots", async () => {
    const args = ["roots", "x^2 + y^2 = 25; y = x + 1", "--on", "x=0..5,y=0..5"];
    expect((await json(...args)).roots).toEqual([{ x: ["3", "3"], y: ["4", "4"] }]);
    expect((await cotensor(...args)).out).toBe("1 root:\n  x = 3, y = 4\n");
    expect(orThrow(plot(solve(args[1], args[3])))).toMatch(/equation 2.*proved root/s);
    expect(orThrow(plot(solve("x; y; z", `${BOX},z=-1..1`), { names: ["z", "x"] }))).toContain("onto z and x");
  });
});
