import { describe, expect, it } from "vitest";
import { Rational, Real, exp, expand, orThrow, parseFormula, parseSeries, sin, space } from "cotensor";
import { readBox } from "../../src/formula/box.js";
import { evaluateConstant } from "../../src/graph/evaluate.js";
import { failure } from "../support/errors.js";

const value = (text: string) => orThrow(parseFormula(text)).evaluate(Real, { x: 3, y: 5 });

describe("a formula", () => {
  it.each([
    ["-x^2", -9],
    ["2^3^2", 512],
    ["2^-x", 0.125],
    ["2x^2", 18],
    ["2x y", 30],
    ["x(y + 1) + x", 21],
    ["(x + 1)(y - 1)", 16],
    ["12/x/2", 2],
    ["y - x - 1", 1],
    ["x*-y", -15],
    ["0x1.8p1 + .5 + 1e1", 13.5],
    ["2 pi", 2 * Math.PI],
    ["e^x", Math.exp(3)],
    ["atan2(y, x)", Math.atan2(5, 3)],
  ])("%s is %d", (text, expected) => expect(value(text)).toBe(expected));

  it("reads decimals exactly", () => {
    expect(String(orThrow(parseFormula("0.1 + 0.2 - 3/10")).evaluate(Rational))).toBe("0");
  });

  it("lists its variables alphabetically", () => {
    expect(orThrow(parseFormula("x10 + b + x2*A + pi")).variables).toEqual(["A", "b", "x2", "x10"]);
  });

  it.each(["", "1/2x", "sin(x", "f(x)", "x +", "1 2", "x = 1", "atan2(x)", "x'"])("%j is a syntax error", (text) => {
    expect(failure(() => parseFormula(text)).code).toBe("syntax");
  });

  it("may be a sum of 20,000 terms, but not nested without end", () => {
    expect(value(Array(20_000).fill("x").join(" + "))).toBe(60_000);
    expect(failure(() => parseFormula(`${"(".repeat(100_000)}x${")".repeat(100_000)}`)).code).toBe("limit");
  });

  it("stands in for a chain of method calls", () => {
    const S = space(Rational, ["x", "t"]);
    const { x, t } = S.variables;
    const parsed = orThrow(parseSeries(S, "g*exp(-t)/(1 - x)", { g: sin(x) }));
    expect(String(parsed.truncate(5))).toBe(String(sin(x).mul(exp(t.neg())).div(x.neg().add(1)).truncate(5)));
    expect(failure(() => parseSeries(S, "x + y")).message).toMatch(/y has no value/);
  });

  it("expands round a centre", () => {
    const { center, functions } = orThrow(expand(Rational, "x^2*y", { at: { x: "1/2" } }));
    expect([center.join(), String(functions.f.truncate(3))]).toEqual(["1/2,0", "1/4*y + (x - 1/2)*y + (x - 1/2)^2*y"]);
    expect(failure(() => expand(Real, "x", { at: "z=1" })).code).toBe("usage");
  });
});

describe("a box", () => {
  const ends = (box: any, variables?: string[]) =>
    readBox(box, { variables }).map(({ name, lo, hi }) => [
      name,
      evaluateConstant(Real, lo),
      evaluateConstant(Real, hi),
    ]);

  it("is text or a record, and its ends are constant formulas", () => {
    const expected = [
      ["t", 0, 2 * Math.PI],
      ["x", -1, 0.5],
    ];
    expect(ends("x=-1..0x1p-1, t=0..2*pi", ["t", "x"])).toEqual(expected);
    expect(ends({ t: [0, "2*pi"], x: [-1n, "1/2"] })).toEqual(expected);
  });

  it.each(["x=0..y", "x=0..1,x=0..2", "y=0..1"])("%s is refused", (box) => {
    expect(failure(() => ends(box, ["x"])).code).toBe("usage");
  });
});

describe("a series that a domain cannot hold", () => {
  it("is refused where rounding hides 0/0, and not where a divisor is only small", () => {
    const first = (domain: any, text: string) => orThrow(expand(domain, text, { at: "x=0.1" })).functions.f.value();
    expect(first(Real, "(x-0.1)/(x^2-0.01)")).toBeCloseTo(5, 14);
    expect(String(first(Rational, "(x-0.1)/(x^2-0.01)"))).toBe("5");
    expect(first(Real, "(x-0.1)/(x-0.1+1e-13)")).toBe(0);
  });

  it("is refused before a huge exact power is begun", () => {
    const slope = (text: string) => orThrow(expand(Rational, text)).functions.f.coefficient([1]);
    expect(failure(() => slope("(2+x)^1e9")).code).toBe("limit");
    expect(String(slope("(1+x)^1e9"))).toBe("1000000000");
  });
});
