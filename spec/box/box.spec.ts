/** Boxes with exact ends, and the search for a place where a function is not defined. */
import { Rational } from "cotensor";
import fc from "fast-check";
import { expect, it } from "vitest";
import { readFrame, showPlace } from "../../src/box/frame.js";
import { readBoxFunction } from "../../src/box/function.js";
import { findSingularity } from "../../src/box/singularity.js";
import { type Box, type Span, bisect, covers, fromUnit, pointSpan, simplestIn, toUnit } from "../../src/box/span.js";
import { atMost, mpfr } from "../support/mpfr.js";

const q = (x: number | string) => Rational.constant(x);
const boxOf = (on: string) => readFrame(on, {}).box;
const spans = fc
  .tuple(fc.integer({ min: -99, max: 99 }), fc.integer({ min: 1, max: 40 }), fc.integer({ min: 1, max: 60 }))
  .map(([n, width, d]): Span => [q(`${n}/${d}`), q(`${n + width}/${d}`)]);

it("the map from [−1, 1] takes ends to ends, and has its inverse", () =>
  fc.assert(
    fc.property(spans, (span) => {
      expect([fromUnit(span, q(-1)), fromUnit(span, q(1))]).toEqual(span);
      expect(toUnit(span, fromUnit(span, q("3/7")))).toEqual(q("3/7"));
    }),
  ));

it("a bisection halves one side, and leaves the others", () =>
  expect(bisect(boxOf("x=0..1,y=1/3..1"), 1)).toEqual([boxOf("x=0..1,y=1/3..2/3"), boxOf("x=0..1,y=2/3..1")]));

it("no fraction in a span has a smaller denominator than the simplest", () =>
  fc.assert(
    fc.property(spans, (span) => {
      const simplest = simplestIn(span);
      expect(covers(span, pointSpan(simplest))).toBe(true);
      for (let d = 1; d < simplest.denominator; d++)
        for (let n = -99 * d; n <= 140 * d; n++) if (covers(span, pointSpan(q(`${n}/${d}`)))) expect.fail(`${n}/${d}`);
    }),
    { numRuns: 15 },
  ));

it("an irrational end moves outward, by less than 1e-18", () => {
  const [[lo, hi]] = boxOf("x=log(2)..exp(1)");
  const [a, b] = [mpfr("log", [2]), mpfr("exp", [1])];
  expect(covers([lo, hi], [a[0], b[1]])).toBe(true);
  expect([Rational.sub(a[0], lo), Rational.sub(hi, b[1])].every((gap) => atMost(gap, q("1e-18")))).toBe(true);
});

it("a range is refused if it runs backward by however little, or if an end is uncertain", () => {
  for (const on of ["x=2..1", "x=1+1e-600..1", "x=pi..3", "x=pi+1e-30..pi"])
    expect(() => boxOf(on)).toThrow(/range of x runs backward/);
  expect(() => boxOf("x=[0,1]..2")).toThrow(/end of x is uncertain/);
});

it("equal ends are accepted, although binary64 rounds them apart", () => {
  const [side] = boxOf("x=sqrt(2)^2..2");
  expect(covers(side, pointSpan(q(2)))).toBe(true);
  expect(atMost(Rational.sub(side[1], side[0]), q("1e-18"))).toBe(true);
});

it("a function takes its arguments in the order of the variables", () => {
  const { f, names, box } = readBoxFunction("x - 2y", { on: "x=0..1,y=2..3", variables: ["y", "x"] }, "a test");
  expect([names, box[0], f(Rational, q(1), q(5))]).toEqual([["y", "x"], [q(2), q(3)], q(3)]);
  expect(() => readBoxFunction("x", {} as any, "a test")).toThrow(/a test needs a box/);
});

const searchWith = (on: string, fails: (part: Box) => boolean, budget: number) =>
  findSingularity(boxOf(on), {
    test: (part) => (fails(part) ? "no" : undefined),
    halvings: 60,
    budget,
    tick: () => {},
  });

it("a singular point is found in one split for each halving, and is named exactly", () => {
  const point = boxOf("x=1/3..1/3,y=2..2,z=-0.7..-0.7");
  const found = searchWith("x=0..1,y=2..2,z=-1..1", (part) => part.every((side, k) => covers(side, point[k])), 120)!;
  expect([found.isLocated, showPlace(["x", "y", "z"], found.box)]).toEqual([true, "x = 0.3333333333, y = 2, z = -0.7"]);
});

it("a box passes only if all its parts do within the budget", () => {
  const isWide = ([[lo, hi]]: Box) => !atMost(Rational.sub(hi, lo), q("1/16"));
  expect(searchWith("x=0..1", isWide, 15)).toBeUndefined();
  expect(searchWith("x=0..1", isWide, 14)).toMatchObject({ isLocated: false, cause: "no" });
});
