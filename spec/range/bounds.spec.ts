/** The single bounds that the searches rest on. A search can end well though one of them is wrong. */
import { Ball, Interval, Rational } from "cotensor";
import fc from "fast-check";
import { expect, it } from "vitest";
import { ifDefined } from "../../src/common/error.js";
import { functionOf } from "../../src/graph/evaluate.js";
import { exactValueAt } from "../../src/graph/exact/exact.js";
import { Evaluator } from "../../src/box/values.js";
import { highOrderForm } from "../../src/range/extrema/high-order.js";
import { Bounder } from "../../src/range/extrema/lower-bound.js";
import { enclosedBox } from "../../src/box/segments.js";
import { rootlessTest } from "../../src/roots/poles.js";
import { cubicRange, polynomialRange } from "../../src/range/forms/polynomial-range.js";
import { readCertainBox } from "../../src/range/input.js";
import { quadraticBound } from "../../src/range/extrema/quadratic.js";
import { scaledInteger, unscaled } from "../../src/range/forms/scaled.js";
import { atMost } from "../support/mpfr.js";
import { formulas, q } from "./support.js";

const I = Interval;

const recorded = (text: string, on: string) => {
  const problem = readCertainBox(text, { on }, "a test");
  const { graph, expression: f, sides } = problem;
  const at = (...point: number[]) => graph.functionOf(f)(I, ...point.map((x) => I.of(x)));
  return { problem, f, at, box: enclosedBox(I, sides), evaluator: new Evaluator(I, graph) };
};

/** A square, with a grid of points on it. */
const squares = fc
  .tuple(fc.integer({ min: -8, max: 0 }), fc.integer({ min: -8, max: 0 }), fc.constantFrom(1, 0.5, 0.125))
  .map(([a, b, side]) => ({
    on: `x=${a / 8}..${a / 8 + side},y=${b / 8}..${b / 8 + side}`,
    grid: Array.from({ length: 25 }, (_, n) => [a / 8 + (side * (n % 5)) / 4, b / 8 + (side * Math.floor(n / 5)) / 4]),
  }));

it("a slope holds every divided difference, across kinks, roots and cuts", () => {
  const rough = fc.constantFrom("atan2(x + 0.3, y - 2)", "(x + 1)^0.3", "acos(x)", "acosh(2 + y)", "abs(x)^1.5");
  fc.assert(
    fc.property(fc.oneof(formulas, rough), squares, (text, { on, grid }) => {
      const { f, at, box, evaluator } = recorded(text, on);
      const values = evaluator.on(box);
      values.value(f);
      grid.forEach((u, n) =>
        [n % 5 === 4 ? undefined : grid[n + 1], grid[n + 5]].forEach((v, i) => {
          const difference = v && I.div(I.sub(at(...v), at(...u)), I.of(v[i] - u[i]));
          if (difference) expect(I.intersect(values.slope(f, i), difference)).toBeDefined();
        }),
      );
    }),
    { numRuns: 80 },
  );
});

it("the lower bound on a box, and the form of high order, are below the function", () =>
  fc.assert(
    fc.property(formulas, formulas, squares, (a, b, { on, grid }) => {
      // Terms that cancel leave the plain enclosure too wide to hide a wrong form.
      const { problem, f, at, box, evaluator } = recorded(`${a} + ${b} + 9x*y - 9y*x`, on);
      const form = highOrderForm(I, problem);
      const least = Math.min(...grid.map((point) => at(...point).hi));
      expect(new Bounder(evaluator, f, box, () => undefined).assess(box)!.bound!.lo).toBeLessThanOrEqual(least);
      const sides = box.map(({ lo, hi }) => I.hull(lo.value, hi.value));
      if (evaluator.on(box).isSmooth(f)) expect(form(sides)?.lo ?? least).toBeLessThanOrEqual(least);
    }),
    { numRuns: 25 },
  ));

it.each([
  ["x^3 + y^3 + x*y - y*x", -2],
  ["x^41 + y^41", -2],
])("the forms see %s, whose first terms vanish at the centre", (text, least) => {
  const { problem, f, box, evaluator } = recorded(text, "x=-1..1,y=-1..1");
  expect(new Bounder(evaluator, f, box, () => undefined).assess(box)!.bound!.lo).toBeLessThanOrEqual(least);
  expect(highOrderForm(I, problem)([I.of(-1, 1), I.of(-1, 1)])!.lo).toBeLessThanOrEqual(least);
});

it("the mean value form reaches the corners", () => {
  const { f, box, evaluator } = recorded("-abs(x) - abs(y)", "x=-1..1,y=-1..1");
  expect(new Bounder(evaluator, f, box, () => undefined).assess(box)!.bound!.lo).toBe(-2);
});

it("an argument is narrowed only to what it reaches", () => {
  const { f, box, evaluator } = recorded("sqrt(x - x^2)", "x=0..0.25");
  expect(I.contains(evaluator.on(box).value(f), I.of(0, 0.433))).toBe(true);
  const outside = [{ lo: { value: I.of(-1e-30) }, hi: box[0].hi }];
  expect(ifDefined(() => evaluator.on(outside).value(f))).toBeUndefined();
});

it("the bound on a quadratic is below it all over the box", () => {
  const small = (length: number) => fc.array(fc.integer({ min: -6, max: 6 }), { minLength: length, maxLength: length });
  fc.assert(
    fc.property(small(3), small(6), (g, m) => {
      const M = [
        [m[0] + 3, m[1], m[2]],
        [m[1], m[3] + 3, m[4]],
        [m[2], m[4], m[5] + 3],
      ];
      const of = (row: number[]) => row.map((x) => I.of(x));
      const { least } = quadraticBound(I, of(g), M.map(of), of([1, 2, 0.5]));
      const values = Array.from({ length: 729 }, (_, n) => {
        const h = [(n % 9) / 4 - 1, (Math.floor(n / 9) % 9) / 2 - 2, Math.floor(n / 81) / 8 - 0.5];
        return h.reduce((sum, x, i) => sum + x * (g[i] + M[i].reduce((s, a, j) => s + a * h[j], 0) / 2), 0);
      });
      expect(least.lo).toBeLessThanOrEqual(Math.min(...values));
    }),
    { numRuns: 300 },
  );
});

it("the range of a polynomial holds its values, for every member of its coefficients", () =>
  fc.assert(
    fc.property(fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 1, maxLength: 9 }), fc.nat(9), (c, error) => {
      const ranges = [
        cubicRange(
          I,
          c.slice(0, 4).map((a) => I.of(a, a + 1)),
        ),
        polynomialRange(
          I,
          c.map((a) => I.of(a)),
          I.of(error),
        ),
      ];
      for (let t = -1; t <= 1; t += 1 / 16)
        [c.slice(0, 4), c].forEach((p, k) =>
          expect(I.contains(ranges[k], I.of(p.reduceRight((sum, a) => sum * t + a, 0)))).toBe(true),
        );
    }),
    { numRuns: 60 },
  ));

it("a long integer lies in its scaled enclosure", () =>
  fc.assert(
    fc.property(fc.bigInt(-(2n ** 200n), 2n ** 200n), (n) => {
      const [lo, hi] = I.bounds(unscaled(I, scaledInteger(I, n)));
      expect(atMost(lo, Rational.constant(n)) && atMost(Rational.constant(n), hi)).toBe(true);
    }),
  ));

it("a value that is found exactly is the true one", () => {
  const K = Ball(100);
  const texts = ["sqrt(3)^2", "(2*sqrt(3))^2", "log(2*exp(3))", "exp(2*log(3))", "log(exp(3))", "pi/(2pi)", "sinc(pi)"];
  for (let k = -13; k <= 25; k++) {
    const a = `(${k}*pi/12)`;
    texts.push(`sin${a}`, `cos${a}`, `sin${a}/sin(pi/12)`, `cos${a}/sin(pi/4)`, `tan(${a} + pi/24)/tan(pi/24)`);
    if (k % 6 !== 0) texts.push(`tan${a}`, `sinc${a}*pi`);
  }
  for (const x of [-1, -0.5, 0, 0.25, 0.5, 1]) texts.push(...["asin", "acos", "atan"].map((f) => `${f}(${x})/pi`));
  const found = texts.filter((text) => {
    const { f } = recorded(text, "x=0..0");
    const exact = exactValueAt(functionOf(f), [q(0)]);
    if (exact !== undefined)
      expect([text, K.containsZero(K.sub(functionOf(f)(K), K.constant(exact)))]).toEqual([text, true]);
    return exact !== undefined;
  });
  expect(found.length).toBeGreaterThan(70);
});

it.each([
  ["1/x - 100", -0.02, 0.02],
  ["x^-2 - 1e4", -0.02, 0.02],
  ["tan(x) - 100", 1.5, 1.6],
  ["log(x) + 30", 0, 1e-13],
  ["atan(1/x) - 1.5", 0, 0.1],
  ["abs(1/x) - 100", -0.02, 0],
])("the root of %s beside a pole is not ruled out", (text, lo, hi) =>
  expect(rootlessTest(I, functionOf(recorded(text, "x=0..1").f, ["x"]))(I.of(lo, hi))).toBe(false),
);
