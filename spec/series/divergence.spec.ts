import { describe, expect, it } from "vitest";
import { Ball, Complex, Rational, Real, evaluateStored, expand, loadPolynomial, loadStored } from "../../src/index.js";
import { type Domain, orThrow, saveExpansion, solve } from "../../src/index.js";
import { plot } from "../../src/plot/index.js";

const expansionOf = <A>(K: Domain<A>, text: string) => orThrow(text.includes("=") ? solve(K, text) : expand(K, text));
const cut = <A>(K: Domain<A>, text: string, order: number) =>
  Object.values(expansionOf(K, text).functions)[0].truncate(order);
const ORDERS = [6, 7, 12, 30];

describe("a truncation warns well outside the radius, and not inside it", () => {
  it.each([
    ["1/(1 - x)", 1],
    ["1/(1 + 25*x^2)", 0.2],
    ["1/(1 - x^5)", 1],
    ["log(1 + x)", 1],
    ["sqrt(4 + x)", 4],
    ["atan(x)", 1],
    ["tan(x)", Math.PI / 2],
    ["1/(1 - x - x^2)", (Math.sqrt(5) - 1) / 2],
    ["1/(1 + x + x^2)", 1],
    ["y' = y^2; y(0) = 1", 1],
  ])("%s", (text, radius) => {
    for (const order of ORDERS) {
      const p = cut(Real, text, order);
      for (const share of [0, 0.5, -0.9]) expect(p.warningsAt([share * radius])).toEqual([]);
      for (const share of [2, -10]) expect(p.warningsAt([share * radius]), `${order} ${share}`).toHaveLength(1);
    }
  });

  it("in any domain, and with the radius that it estimates", () => {
    const half = [expect.stringContaining("about 50%")];
    expect(cut(Rational, "1/(1 - x)", 10).warningsAt([2])).toEqual(half);
    expect(cut(Ball(99), "1/(1 - x)", 10).warningsAt([2])).toEqual(half);
    expect(cut(Complex, "1/(1 - i*x)", 10).warningsAt([2])).toEqual(half);
  });

  it("in several variables", () => {
    const p = cut(Real, "exp(x)/(1 - y)", 10);
    expect([p.warningsAt([2, 0.5]).length, p.warningsAt([0, 2]).length]).toEqual([0, 1]);
  });

  it("of radius 0, once its last terms are large", () => {
    const p = cut(Real, "u_t = u_xx; u(x,0) = 1/(1 - x)", 20);
    expect([p.warningsAt([0, 0.001]).length, p.warningsAt([0, 0.5]).length]).toEqual([0, 1]);
  });
});

it.each([
  "(1 + x)^6",
  "(1 + x)^40",
  "1 + x + x^2 + x^3 + x^4 + x^5 + x^6",
  "(1 - x^7)/(1 - x)",
  "(1 - x^2)*y'' - 2*x*y' + 42*y = 0; y(0) = 1; y'(0) = 0",
  "exp(x)",
  "sin(x)",
  "exp(-x^2)",
])("a polynomial or an entire function does not warn: %s", (text) => {
  for (const order of ORDERS)
    for (const x of [3, -20]) expect(cut(Real, text, order).warningsAt([x]), `${order} ${x}`).toEqual([]);
});

it("a saved series warns when it is loaded, evaluated or drawn", () => {
  const file = orThrow(loadStored(saveExpansion(orThrow(expand(Real, "1/x", { at: "x=10" })), 20)));
  const heard: string[] = [];
  const onWarning = (warning: string) => heard.push(warning);
  orThrow(evaluateStored(file, "x=15", { onWarning }));
  expect(orThrow(plot(file, { on: "x=2..18", onWarning }))).not.toContain("diverge");
  expect(heard).toEqual([]);
  orThrow(evaluateStored(file, "x=-10", { onWarning }));
  expect(orThrow(plot(file, { on: "x=2..30", onWarning }))).toContain("diverge");
  expect(heard).toEqual([expect.stringContaining("50%"), expect.stringContaining("50%")]);
  expect(orThrow(loadPolynomial(Real, file)).warningsAt([20])).toHaveLength(1);
});
