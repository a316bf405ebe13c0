import { Rational as Q, integral, orThrow, supNorm } from "cotensor";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { largestError } from "../../src/approximate/norm/largest-error.js";
import { FINE, formulas, valueOf } from "../model/oracle.js";
import { readBoxFunction } from "../../src/box/function.js";
import { json } from "../support/cli.js";
import { failure } from "../support/errors.js";
import { atMost } from "../support/mpfr.js";

const expectEncloses = ({ lo, hi }: { lo: Q; hi: Q }, truth: string, width: string) => {
  expect(FINE.intersect(FINE.fromBounds(lo, hi), valueOf(truth, {}))).toBeDefined();
  expect(atMost(Q.sub(hi, lo), Q.constant(width))).toBe(true);
};

describe("an integral", () => {
  it.each([
    ["4/(1 + x^2)", "0..1", "pi", "1e-60"],
    ["x^7", "0..1", "1/8", "0.5"],
    ["exp(x)", "0..1", "e - 1", "0.01"],
    ["sin(x)", "0..pi", "2", "1e-40"],
    ["1/x", "sqrt(2)..e", "1 - log(2)/2", "1e-30"],
    ["sin(200x)", "0..3", "(1 - cos(600))/200", "1e-15"],
    ["exp(x)*cos(exp(x))", "0..5", "sin(exp(5)) - sin(1)", "1e-12"],
    ["exp(-1e12*(x - 0.3141)^2)", "0..1", "sqrt(pi)/1e6", "1e-15"],
    ["sqrt(1 - x^2)", "-1..1", "pi/2", "1e-10"],
    ["sqrt(x - 0.1)", "0.1..1.1", "2/3", "1e-10"],
    ["abs(sin(x))", "0..4", "3 + cos(4)", "1e-12"],
    ["(x*cos(x) - sin(x))/x^2", "-1..2", "sin(2)/2 - sin(1)", "1e-25"],
    ["(pi*(x - 1)*cos(pi*x) - sin(pi*x))/(x - 1)^2", "0.5..2.5", "8/3", "1e-20"],
    ["(1/x)/(1/x + 2)", "-0.25..0.5", "log(2)", "1e-20"],
    ["atan2(x, -1)", "-1..2", "pi - 2atan(2) + log(5/2)/2 + pi/4", "1e-8"],
    ["exp(x)", "0..200", "exp(200) - 1", "1e-5"],
    ["exp(-x)", "1e9..1e9+1", "exp(-1e9)*(1 - 1/e)", "1e-15"],
    ["x", "1..1", "0", "1e-99"],
    ["x", "pi..pi", "0", "1e-40"],
  ])("of %s over %s is %s", (f, range, truth, tolerance) =>
    expectEncloses(orThrow(integral(f, { on: `x=${range}`, tolerance })).enclosure, truth, tolerance),
  );

  it("is additive over ranges", () =>
    fc.assert(
      fc.property(formulas("x"), (f) => {
        const [a, b, whole] = ["-1..0.3", "0.3..1", "-1..1"].map(
          (range) => orThrow(integral(f, { on: `x=${range}`, tolerance: "1e-6" })).enclosure,
        );
        expect([atMost(Q.add(a.lo, b.lo), whole.hi), atMost(whole.lo, Q.add(a.hi, b.hi))]).toEqual([true, true]);
      }),
      { numRuns: 15 },
    ));

  it("covers an uncertain constant, and refuses a tolerance below its effect", () => {
    expect(String(orThrow(integral("[1, 2]*x", { on: "x=0..1" })))).toBe("[0.5, 1]");
    expect(failure(() => integral("[1, 2]*x", { on: "x=0..1", tolerance: "0.1" })).message).toMatch(/uncertain/);
  });

  it.each([
    "sin(pi*x)/(x - 1)^2",
    "sinc(pi*x)/(x - 1)^2",
    "(sin(pi*x) + 1e-300)/(x - 1)",
    "([1, 2]*x - [1, 2])/(x - 1)",
    "1/(exp(sin(x + 1))*exp(-sin(x + 1)) - 1)",
  ])("of %s is refused, since no zero cancels its pole", (f) =>
    expect(failure(() => integral(f, { on: "x=0.5..2" })).code).toBe("domain"),
  );

  it("refuses a pole, several variables and too few bits", () => {
    expect(failure(() => integral("1/x", { on: "x=-1..2" })).message).toMatch(/pole.* at x = 0/);
    expect(failure(() => integral("x*y", { on: "x=0..1,y=0..1" })).code).toBe("usage");
    expect(failure(() => integral("exp(x)", { on: "x=0..1", tolerance: "1e-40", bits: 64 })).message).toMatch(
      /64 bits/,
    );
  });

  it.each([
    ["sin(1e9*x)", "x=0..1", /too fast: it needs more than/],
    ["sin(exp(x))", "x=0..30", /too fast/],
    ["sin(1/x)", "x=1e-9..1", /too fast near x = /],
  ])("of %s over %s is given up without spending the budget", (f, on, message) => {
    let pieces = 0;
    const signal = {
      get aborted() {
        return ++pieces > 1000;
      },
    } as AbortSignal;
    expect(failure(() => integral(f, { on, signal })).message).toMatch(message);
  });

  it("is printed outward by the command", async () => {
    const [lo, hi] = (await json("integral", "x^2", "--on", "x=0..1")).enclosure.map((end: string) => Q.constant(end));
    expectEncloses({ lo, hi }, "1/3", "1e-15");
  });
});

describe("a sup norm", () => {
  it.each([
    ["exp(x)", "1 + x + x^2/2", "x=0..1", "e - 2.5", "1e-30"],
    ["sin(x)", "0", "x=0..10", "1", "1e-30"],
    ["sin(x)/x", "1 - x^2/6", "x=-1..1", "sin(1) - 5/6", "1e-12"],
    ["sqrt(x)", "x", "x=0..1", "1/4", "1e-12"],
    ["sinc(pi*x)/(x - 1)", "0", "x=1..1", "1", "1e-12"],
    ["exp(-1e12*(x - 0.3141)^2)", "0", "x=0..1", "1", "1e-9"],
    ["sin(x)^2", "1 - cos(x)^2", "x=0..1", "0", "1e-20"],
    ["exp(x*y)", "1 + x*y", "x=-1..1,y=-1..1", "e - 2", "1e-8"],
    ["sin(x)*cos(y)", "0", "x=0..2,y=-1..0.7", "1", "1e-8"],
    ["x", "0", "x=0..pi", "pi", "1e-30"],
    ["1/x", "0", "x=sqrt(2)..2", "1/sqrt(2)", "1e-40"],
    ["x", "pi", "x=pi..pi", "0", "1e-30"],
    ["y*(x - pi)", "0", "x=pi..pi,y=0..1", "0", "1e-30"],
    ["x*exp(y)", "0", "x=pi..pi,y=0..1", "pi*e", "1e-8"],
  ])("of %s less %s on %s is %s", (f, minus, on, truth, tolerance) =>
    expectEncloses(orThrow(supNorm(f, { minus, on, tolerance })), truth, tolerance),
  );

  it("takes its lower end only from points that surely lie in the box", () => {
    const aim = { scale: 1, absolute: -10, relative: -Infinity, inner: [[Q.zero, Q.one] as const] };
    const { lower, upper } = largestError(readBoxFunction("x", { on: "x=0..2" }, "supNorm"), undefined, aim);
    expect(FINE.toNumber(lower)).toBeLessThanOrEqual(1);
    expect(FINE.toNumber(upper)).toBeGreaterThanOrEqual(2);
  });

  it("has about six digits by default, however small it is", () =>
    expectEncloses(orThrow(supNorm("exp(x)", { minus: "1 + x", on: "x=0..1e-20" })), "expm1(1e-20) - 1e-20", "1e-46"));
});
