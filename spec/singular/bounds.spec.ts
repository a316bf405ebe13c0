import { Ball, Rational as Q, approx, integral, orThrow, range } from "cotensor";
import { describe, expect, it } from "vitest";
import { readFunction } from "../../src/formula/formula.js";
import { ZERO } from "../../src/graph/expression.js";
import { withGerm } from "../../src/model/germ/near.js";
import { Reach } from "../../src/model/germ/reach.js";
import { FINE, valueOf } from "../model/oracle.js";
import { failure } from "../support/errors.js";
import { atMost } from "../support/mpfr.js";

const expectEncloses = ({ lo, hi }: { lo: Q; hi: Q }, truth: string, width: string) => {
  expect(FINE.intersect(FINE.fromBounds(lo, hi), valueOf(truth, {}))).toBeDefined();
  expect(atMost(Q.sub(hi, lo), Q.constant(width))).toBe(true);
};

describe("a sum with a remainder", () => {
  // At a low order and a long reach the remainder is large, so an error in it shows.
  it.each([
    "x^x/(1 - cos(x))",
    "sqrt(tan(x) + x^(3/2))*log(x)^2",
    "1/(1 - log(x)) + log(-log(x))",
    "acos(1 - x)*exp(sqrt(x))",
    "1/(1 + x^pi) + tanh(1/x)",
    "x^3*log(x)^7 + sin(x)",
    "lgamma(1/x) + erfc(1/x)",
    "besselj(5/2, 1/x) + airybi(-1/x)",
    "exp(-exp(1/x)) + x*floor(1/x)",
  ])("holds %s at every h in its reach", (text) => {
    const [K, f] = [Ball(128), readFunction(text, ["x"])];
    const { R, G, germ } = withGerm(f, { point: ZERO, side: 1 }, new Reach(K, K.constant(0.125)), 2, (found) => found);
    const { terms, rest } = G.over(germ, []);
    for (const h of [0.125, 0.1, 0.06, 0.03125]) {
      const at = new Reach(K, K.constant(h));
      const parts = [
        ...terms.map((t) => K.mul(R.numbers.valueOf(t.value), at.at(t))),
        K.mul(rest!.value, at.at(rest!)),
      ];
      expect(K.intersect(parts.reduce(K.add), f(K, at.end))).toBeDefined();
    }
  });
});

describe("an improper integral", () => {
  it.each([
    ["log(x)*log(1 - x)", "0..1", "2 - pi^2/6"],
    ["sqrt(tan(x))", "0..pi/2", "pi/sqrt(2)"],
    ["sqrt(2 - x^2)", "0..sqrt(2)", "pi/2"],
    ["x^(-1/pi)", "0..1", "pi/(pi - 1)"],
    ["1/(x*log(x)^2)", "2..inf", "1/log(2)"],
    ["x/(exp(x) - 1)", "0..inf", "pi^2/6"],
    ["exp(-(x - 30)^2)", "-inf..inf", "sqrt(pi)"],
    ["cos(x)/(1 + x^2)", "-inf..0", "pi/(2e)"],
    ["sin(x)/sqrt(x)", "0..inf", "sqrt(pi/2)"],
    ["log(abs(x - 1/3))", "0..1", "2/3*log(2) - log(3) - 1"],
    ["floor(x)", "1..6", "15"],
    ["exp(-x)", "inf..0", "-1"],
  ])("of %s over %s is %s", (f, on, truth) =>
    expectEncloses(orThrow(integral(f, { on: `x=${on}`, tolerance: "1e-10" })).enclosure, truth, "1e-10"),
  );

  it("covers an uncertain constant", () => {
    const { lo, hi } = orThrow(integral("[1, 2]*exp(-x)", { on: { x: [0, Infinity] } })).enclosure;
    expect([atMost(lo, Q.one), atMost(Q.constant(2), hi), atMost(hi, Q.constant(2.1))]).toEqual([true, true, true]);
  });

  it.each([
    ["1/sin(x)", "0..1", /diverges.* x = 0/],
    ["1/(x*log(x))", "2..inf", /diverges.* x = inf/],
    ["exp(-x) + 1e-40/x", "1..inf", /diverges/],
    ["cos(x)", "-inf..0", /seems to diverge.* x = -inf/],
    ["x", "inf..inf", /same infinity/],
    ["x", "0..2*inf", /alone/],
  ])("of %s over %s is refused", (f, on, message) =>
    expect(failure(() => integral(f, { on: `x=${on}` })).message).toMatch(message),
  );
});

describe("a function with a limit at an end", () => {
  it("has a range", () => {
    const { min, max } = orThrow(range("x^x", { on: "x=0..1/2", tolerance: "1e-9" }));
    expectEncloses(min, "exp(-1/e)", "1e-9");
    expectEncloses(max, "1", "1e-9");
    expect(failure(() => range("log(x)", { on: "x=0..1" })).code).toBe("domain");
  });

  it("has an approximation, whose bound is the minimax error", () => {
    // x·log x falls from 0 to −1/e and returns, so the best constant errs by 1/(2e).
    const bound = Number(orThrow(approx("x*log(x)", { on: "x=0..1", order: 0 })).toJSON().functions.f.bound);
    expect(bound * 2 * Math.E).toBeGreaterThanOrEqual(1);
    expect(bound * 2 * Math.E).toBeLessThan(1.03);
  });
});
