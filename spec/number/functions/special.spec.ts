import {
  Ball,
  Complex,
  Interval,
  Rational as Q,
  Real,
  besselj,
  defineDomain,
  expand,
  floor,
  gamma,
  min,
  max,
  orThrow,
  sec,
  space,
} from "cotensor";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ifDefined } from "../../../src/common/error.js";
import { besselOf } from "../../../src/number/functions/bessel.js";
import { zeta } from "../../../src/number/functions/gamma.js";
import { applyFunction, recordOf } from "../../../src/number/functions/index.js";
import { failure } from "../../support/errors.js";
import { encloses, mpfr } from "../../support/mpfr.js";
import REFERENCE from "./data/mpmath.json" with { type: "json" };

const [B, W] = [Ball(200), Ball(400)];
const { values, taylor, complex }: any = REFERENCE;

const named = (label: string): any => {
  const [name, order] = label.split(" ");
  return order === undefined ? name : name === "zeta" ? zeta(Number(order)) : besselOf(name === "besseli", order);
};
const at = (K: any, label: string, x: number): any => applyFunction(K, named(label), K.constant(x));
const goodBits = (K: any, y: any): number => K.log2Size(y) - K.log2Size(K.radius(y));

/** The enclosure meets the decimal, as far as its digits go, and has so many good bits. */
const expectTight = (K: any, y: any, decimal: string, bits: number) => {
  const truth = W.constant(decimal);
  const near = W.widen(truth, W.mul(truth, W.constant(decimal.length > 55 ? "1e-68" : "1e-38")));
  expect(W.intersect(W.fromBounds(...(K.bounds(y) as [Q, Q])), near), `${K.show(y)} and ${decimal}`).toBeDefined();
  expect(goodBits(K, y)).toBeGreaterThan(bits);
};

describe("values at points", () => {
  const NEAR_POLES_AND_ZEROS = [1e-30, -3 + 2 ** -40, Math.PI, 1.4616321449683622, 5, 26.5, -150.5];
  it.each(["cot", "sec", "csc", "coth", "sech", "csch", "erfc", "gamma", "digamma"])("%s agrees with MPFR", (name) => {
    for (const x of [
      ...NEAR_POLES_AND_ZEROS,
      ...fc.sample(fc.integer({ min: -4000, max: 4000 }), 6).map((n) => n / 128 + 2 ** -9),
    ]) {
      const truth = mpfr(name, [x], 280);
      for (const K of [Interval, B] as any[]) {
        const y = at(K, name, x);
        if (K === B || Interval.size(y) > 1e-300) expect(goodBits(K, y), `at ${x}`).toBeGreaterThan(K.bits - 2);
        expect(encloses(K, y, truth), `at ${x}`).toBe(true);
      }
      const y = Real.constant(truth[0]);
      const scale = name === "digamma" ? Math.max(Math.abs(y), 1) : Math.abs(y);
      expect(Math.abs(at(Real, name, x) - y), `at ${x}`).toBeLessThanOrEqual(1e-14 * scale + 1e-320);
    }
  });

  it("the others agree with mpmath, far out and near their zeros", () => {
    for (const [label, x, decimal] of values) {
      for (const K of [Interval, B] as any[]) expectTight(K, at(K, label, x), decimal, K.bits - 2);
      const isNearZero = Math.abs(Number(decimal)) < 1e-15 && Math.abs(x) > 1 && Math.abs(x) < 3;
      const error = Math.abs(at(Real, label, x) - Number(decimal));
      expect(error, `${label} at ${x}`).toBeLessThan(isNearZero ? 2e-15 : 1e-13 * Math.abs(Number(decimal)));
    }
  });

  it("hold at 2100 bits, by the recurrence of gamma and the Wronskian of J", () => {
    const K = Ball(2100);
    const x = K.constant(0.375);
    const wronskian = K.add(
      K.mul(K.besselj("1/2", x), K.besselj("1/2", x)),
      K.mul(K.besselj("-1/2", x), K.besselj("-1/2", x)),
    );
    for (const [a, b] of [
      [K.gamma(K.constant(2.5)), K.mul(K.constant(0.75), K.sqrt(K.pi()))],
      [wronskian, K.div(K.constant(2), K.mul(K.pi(), x))],
    ]) {
      expect(K.containsZero(K.sub(a, b))).toBe(true);
      expect(goodBits(K, a)).toBeGreaterThan(2090);
    }
  });

  it("in Complex are the principal branches, or a refusal", () => {
    for (const [name, [re, im], truth] of complex) {
      const error = Complex.sub((Complex as any)[name](Complex.of(re, im)), Complex.of(truth[0], truth[1]));
      expect(Complex.size!(error), `${name} at ${re}, ${im}`).toBeLessThan(1e-13 * Math.hypot(truth[0], truth[1]));
    }
    for (const label of ["airyai", "besselj 0", "floor"])
      expect(failure(() => applyFunction(Complex, named(label), Complex.i)).message).toContain("only real arguments");
  });

  it("are exact where they are whole", () => {
    expect(String(gamma(Q, Q.constant(21)))).toBe("2432902008176640000");
    expect([Interval.gamma(Interval.of(5)), Interval.lgamma(Interval.of(2))]).toEqual([Interval.of(24), Interval.zero]);
    expect(Interval.max(Interval.of(-1e20, 1e-20), Interval.of(-1, -1))).toEqual(Interval.of(-1, 1e-20));
    expect([floor(Real, -0.5), String(floor(Q, Q.constant("-7/2"))), min(Real, 1, 1e20)]).toEqual([-1, "-4", 1]);
  });

  it.each([
    ["cot", 0],
    ["csch", 0],
    ["gamma", -2],
    ["lgamma", 0],
    ["digamma", -1],
    ["lambertw", -0.375],
    ["besselj 1/2", -1],
    ["besseli -1/2", 0],
  ])("%s has none at %d", (label, x) => {
    for (const K of [Real, Q, Interval, B]) expect(failure(() => at(K, label, x)).code).toBe("domain");
  });
});

describe("ranges over sets", () => {
  // prettier-ignore
  const LABELS = [
    "cot", "sec", "csc", "coth", "sech", "csch", "erfc", "gamma", "lgamma", "digamma", "zeta 2", "zeta 3", "lambertw", "airyai",
    "airybi", "besselj 0", "besselj -3", "besselj 1/3", "besselj -5/2", "besseli 1", "besseli -7/4", "sign", "floor",
  ];
  const slopes = ["airyai", "airybi"].map((name: any) => (recordOf(name).derivative as any).partner);

  it.each([...LABELS.map(named), ...slopes])("%s holds its value at every member, and is tight on a short set", (f) => {
    const widths = fc.constantFrom(2 ** -44, 2 ** -9, 0.125, 0.75, 3, 12);
    const property = fc.property(fc.integer({ min: -700, max: 700 }), widths, fc.boolean(), (n, width, onBalls) => {
      const [K, lo]: [any, number] = [onBalls ? B : Interval, n / 64 + 2 ** -8];
      const range = ifDefined(() => applyFunction(K, f, K.hull(K.constant(lo), K.constant(lo + width))));
      if (range === undefined) return;
      const members = [0, 1, 2, 3, 4, 5, 6, 7, 8].map((k) => applyFunction(K, f, K.constant(lo + (k * width) / 8)));
      for (const y of members) expect(K.intersect(range, y)).toBeDefined();
      const seen = K.size(K.radius(members.reduce(K.hull)));
      if (width < 0.01) expect(K.size(K.radius(range))).toBeLessThanOrEqual(2 * seen + 1e-4 * K.size(range));
    });
    fc.assert(property, { numRuns: 16 });
  });

  it("reach the turns inside", () => {
    const least = Interval.gamma(Interval.of(1, 3)).lo;
    expect(least <= 0.8856031944108887 && least > 0.88560319441088).toBe(true);
    expect(Interval.gamma(Interval.of(-0.9, -0.1)).hi).toBeGreaterThan(-3.544643611155006);
    expect(Interval.besselj(1, Interval.of(-2, 2)).hi).toBeGreaterThan(0.5818652242815963);
    expect(Interval.airyai(Interval.of(-Infinity, Infinity)).hi).toBeLessThan(0.73);
  });
});

describe("series", () => {
  it("have the Taylor coefficients of mpmath", () => {
    for (const [label, x, decimals] of taylor)
      for (const K of [Real, Interval, B] as any[]) {
        const S = space<any, ["h"]>(K, ["h"]);
        const series = applyFunction(S.algebra, named(label), S.variables.h.add(x));
        [0, 1, 2, 7].forEach((k, i) => {
          const c = series.coefficient([k]);
          if (K === Real) expect(Math.abs(c / Number(decimals[i]) - 1), `${label}, ${k}`).toBeLessThan(1e-11);
          else expectTight(K, c, decimals[i], K.bits - 20);
        });
      }
  });

  it("obey the stated reflections", () => {
    for (const label of ["gamma", "lgamma", "digamma", "zeta 2", "zeta 5"]) {
      const { reflection } = recordOf(named(label)).domain.singular as any;
      const difference = B.sub(reflection(B, B.constant(-2.25)), at(B, label, -2.25));
      expect(B.containsZero(difference) && B.size(difference) < 1e-50, label).toBe(true);
    }
  });

  it("are exact in rationals, and in a user's domain that has no such function", () => {
    const { add, sub, mul, div, equals } = Q;
    const Own = defineDomain<Q>({ name: "Own", fromInteger: Q.constant, add, sub, mul, div, equals });
    for (const K of [Q, Own]) {
      const { x } = space(K, ["x"]).variables;
      expect([besselj(1, x).coefficient([5]), sec(x).coefficient([4])].map(String)).toEqual(["1/384", "5/24"]);
    }
    expect(failure(() => gamma(Own, Own.constant("1/2"))).code).toBe("inexact");
    expect(String(max(2, space(Q, ["x"]).variables.x.add(3)).truncate(2))).toBe("3 + x");
  });
});

describe("text", () => {
  const series = (text: string, options = {}) => String(orThrow(expand(Q, text, options)).functions.f.truncate(3));

  it("keeps the new names free where they are not called, and a product where it was one", () => {
    expect(series("max*sec")).toBe("max*sec");
    expect(series("gamma(x + 1) - gamma")).toBe("gamma*x");
    expect(series("gamma(x + 1)", { variables: ["gamma", "x"] })).toBe("gamma + gamma*x");
    expect(series("max(x, 1, 2*x)*gamma(4)")).toBe("6");
  });

  it.each([
    ["besselj(x, 1)", "must be a rational number"],
    ["besselj(1001, x)", "at most 1000"],
    ["max(x)", "two or more"],
    ["floor(x, 2)", "one argument"],
  ])("refuses %s", (text, cause) => expect(failure(() => series(text)).message).toContain(cause));
});
