import { Interval, Rational, Real, certify, exp, orThrow, parseFormula, range, sin, space } from "cotensor";
import { describe, expect, it } from "vitest";
import { recordFunction } from "../../src/formula/formula.js";
import { Graph } from "../../src/graph/graph.js";
import { degreesIn, nodesOf } from "../../src/graph/walk.js";
import { failure } from "../support/errors.js";

describe("the graph", () => {
  it("is the same for a text, a callback and a series", () => {
    const graph = new Graph(["x", "y"]);
    const { x, y } = space(Real, ["x", "y"]).variables;
    const text = recordFunction(graph, "sin(x*y) + exp(x)/0.5");
    expect(recordFunction(graph, (K, x, y) => K.add(K.sin(K.mul(x, y)), K.div(K.exp(x), K.constant("1/2"))))).toBe(
      text,
    );
    expect(graph.share(sin(x.mul(y)).add(exp(x).div(0.5)).expression)).toBe(text);
  });

  it("holds equal parts once, but never merges two uncertain constants", () => {
    const size = (text: string) => nodesOf([orThrow(parseFormula(text)).expression]).length;
    expect(size("sin(x + 1) - sin(x + 1)")).toBe(5);
    expect(size("[1, 2] - [1, 2]")).toBe(3);
    expect(orThrow(parseFormula("[1, 2] - [1, 2]")).evaluate(Interval)).toEqual(Interval.of(-1, 1));
  });

  it.each([
    ["3 + sin(pi)", 0, 0],
    ["(x + y)^3/2 - x", 3, 3],
    ["x*y^2*exp(2)", 3, 1],
    ["x*sin(y)", Infinity, 1],
    ["y/x", Infinity, Infinity],
    ["log(x)^0", Infinity, Infinity],
  ])("gives %s the degree %d, and %d in x alone", (text, total, inX) => {
    const { expression } = orThrow(parseFormula(text));
    expect(expression.degree).toBe(total);
    expect(degreesIn([expression], (e) => e.op === "variable" && e.name === "x")).toEqual([inX]);
  });

  it("calls a callback once, and names a value that is none", () => {
    let calls = 0;
    orThrow(range((K, x) => (calls++, K.sin(x)), { on: "x=0..3" }));
    expect(calls).toBe(1);
    for (const f of [(K: any, x: any) => K.add(x, 1), (K: any, x: any, y: any) => K.mul(x, y)])
      expect(failure(() => orThrow(range(f, { on: "x=0..1" }))).message).toMatch(/as a value/);
  });

  it("may be deeper than the call stack", () => {
    const graph = new Graph(["x"]);
    const sum = graph.record((K, x) => Array.from({ length: 30_000 }).reduce<typeof x>((a) => K.add(a, x), x));
    expect(graph.functionOf(sum)(Real, 2)).toBe(60_002);
  });
});

it("a series whose coefficients are not those of its expression is not certified", () => {
  const { x } = space(Rational, ["x"]).variables;
  const forged = Object.assign(exp(x.mul(2)), { expression: exp(x).expression });
  const error = failure(() => orThrow(certify(forged, { on: "x=0..1", order: 3 })));
  expect([error.code, error.message]).toEqual(["uncertified", expect.stringMatching(/\[1\] of the series is 2/)]);
});
