import { Real, expand, orThrow } from "cotensor";
import { describe, expect, it } from "vitest";
import { readSystem } from "../../src/formula/equations/notation.js";
import { derivativeName } from "../../src/formula/equations/system.js";
import { partialDerivative } from "../../src/graph/derivative.js";
import { Graph } from "../../src/graph/graph.js";
import { printExpression } from "../../src/graph/print.js";
import { unknownsIn } from "../../src/graph/walk.js";
import { FUNCTION_NAMES } from "../../src/number/functions/index.js";

describe("the derivative of an expression", () => {
  it.each([
    ...FUNCTION_NAMES.map((f) => `${f}(${f === "acosh" ? "1 + " : ""}x*y)`),
    ...["abs(x - y^2 - 1)", "atan2(x, y - x^2)", "x^y", "x^(1/3)*y^(5/2)", "(x + y)^-3/(1 - x)", "2^x - y"],
  ])("of %s has the derivative of its series", (f) => {
    const seriesOf = (text: string) => orThrow(expand(Real, text, { at: "x=0.7,y=0.4" })).functions.f;
    const [found, expected] = [seriesOf(`(${f})_xxy + 0*x*y`), seriesOf(f).partial([2, 1])];
    for (const index of [
      [0, 0],
      [1, 1],
    ])
      expect(found.coefficient(index)).toBeCloseTo(expected.coefficient(index), 7);
  });

  it.each([
    ["(u*u_x)_x", "u u_x u_xx"],
    ["(u + x*t)_xt", "u_xt"],
    ["(x*u - 0*u_x)_t", "u_t"],
    ["((u^2)_x - (u^2)_x + u)_x", "u_x"],
  ])("%s has just the unknowns %s", (text, names) => {
    const system = readSystem(`u_t = ${text}; u(x,0) = x`);
    const found = unknownsIn([system.equations[0].right]).map((u) => derivativeName(system, u.name, u.orders));
    expect(found.sort().join(" ")).toBe(names);
  });

  it("by one unknown holds the others constant", () => {
    const { right } = readSystem("u_t = sin(x)*u_xx + u^2; u(x,0) = x").equations[0];
    const slopes = unknownsIn([right]).map((u) => printExpression(partialDerivative(new Graph(), right, u)));
    expect(slopes).toEqual(["sin(x)", "2*u"]);
  });
});
