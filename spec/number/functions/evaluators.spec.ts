import {
  Complex,
  type Enclosing,
  type GenericFunction,
  Interval,
  Rational as Q,
  Real,
  certify,
  defineDomain,
  expand,
  flow,
  integral,
  max,
  min,
  models,
  orThrow,
  range,
  roots,
  space,
} from "cotensor";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { duals, independent } from "../../../src/flow/certified/dual.js";
import { FUNCTIONS, FUNCTION_NAMES, applyFunction } from "../../../src/number/functions/index.js";
import { jetOf } from "../../../src/series/jet.js";
import { failure } from "../../support/errors.js";
import { mpfr } from "../../support/mpfr.js";
import { ordinary } from "../arbitrary.js";
import { B, centresOf, coefficientOf, expectBetween, expectEncloses, expectNear, toNumber, valueOf } from "./oracle.js";

const ORDERS = [0, 1, 2, 3, 4];
const ENCLOSING: [Enclosing<any>, number][] = [
  [Interval, 1e-12],
  [B, 1e-45],
];

describe.each(FUNCTION_NAMES)("%s agrees with MPFR", (name) => {
  const f: GenericFunction = (K, x) => applyFunction(K, name, x);
  const truth = (x: number) => valueOf(name, x)!;
  const centres = centresOf(name);
  // The solvers work on one short side, on which every listed function is analytic and strictly monotone.
  const c = centres.includes(0.375) ? 0.375 : centres[0];
  const [lo, hi] = [c - 0.125, c + 0.0625];
  const on = { x: [lo, hi] as const };

  it("in Real, Complex, Interval and Ball, each of which refuses a number outside the domain or continues it", () => {
    const property = fc.property(ordinary, (x) => {
      const y = valueOf(name, x);
      if (y === undefined) {
        for (const K of [Real, Q, Interval, B] as any[]) expect(failure(() => f(K, K.constant(x))).code).toBe("domain");
        return;
      }
      expect(Math.abs(f(Real, x) - toNumber(y))).toBeLessThanOrEqual(1e-14 * Math.abs(toNumber(y)));
      // The principal root of a negative number is not the real one.
      if (x > 0 || FUNCTIONS[name].form?.kind !== "root") expectNear(f(Complex, Complex.of(x)).re, y, 1e-13);
      for (const [K, width] of ENCLOSING) expectEncloses(K, f(K, K.constant(x)), y, width);
    });
    fc.assert(property, { numRuns: 25 });
  });

  it("in Rational and in a user's domain, at its exact point", () => {
    const { add, sub, mul, div, equals } = Q;
    const Own = defineDomain<Q>({ name: "Own", fromInteger: Q.constant, add, sub, mul, div, equals });
    const { exact } = FUNCTIONS[name].value;
    if (exact !== null)
      for (const K of [Q, Own]) expect(String(f(K, K.constant(exact[0])))).toBe(String(truth(exact[0])));
    expect(failure(() => f(Own, Own.constant(c))).code).toBe("inexact");
  });

  it("as a lazy series, as a recurrence and on duals", () => {
    for (const x of centres) {
      const truths = ORDERS.map((k) => coefficientOf(name, x, k));
      const both = (K: any): any[][] => {
        const S = space<any, ["h"]>(K, ["h"]);
        const series = f(S.algebra, S.variables.h.add(x));
        return [ORDERS.map((k) => series.coefficient([k])), jetOf<any>(K, f)(K.constant(x), 4)];
      };
      for (const jet of both(Real)) jet.forEach((a, k) => expectNear(a, truths[k], 1e-12));
      for (const [K, width] of ENCLOSING)
        for (const jet of both(K)) jet.forEach((a, k) => expectEncloses(K, a, truths[k], width));
      // The slope of coefficient k by the centre is k + 1 times the next one.
      jetOf(duals(Interval), f)(independent(Interval, [Interval.of(x)])[0], 3).forEach(({ slopes }, k) =>
        expectEncloses(Interval, slopes[0] ?? Interval.zero, Q.mul(Q.constant(k + 1), truths[k + 1]), 1e-11),
      );
    }
  });

  it.each(["taylor", "chebyshev"] as const)("as a %s model", (basis) => {
    const M = models(Interval, { on, degree: 8, basis });
    const model = f(M.algebra, M.variables.x);
    for (const x of [lo, c, hi]) expectEncloses(Interval, model.evaluate([x]), truth(x), 1e-5);
  });

  it("in a certificate", () => {
    const expansion = orThrow(expand(Interval, `${name}(x)`, { at: `x=${c}` }));
    const certificate = orThrow(certify(expansion, { on, order: 8 }));
    for (const x of [lo, c, hi]) {
      const enclosure = certificate.enclose([x]);
      expectBetween([enclosure.lo, enclosure.hi], truth(x), 1e-4);
    }
  });

  it("in a range and a root", () => {
    const { min, max } = orThrow(range(`${name}(x)`, { on }));
    const [least, most] = [truth(lo), truth(hi)].sort((a, b) => toNumber(a) - toNumber(b));
    expectBetween([min.lo, min.hi], least, 1e-9);
    expectBetween([max.lo, max.hi], most, 1e-9);
    const found = orThrow(roots(`${name}(x) - ${mpfr(name, [c], 200)[0]}`, { on })).roots;
    expect(found).toHaveLength(1);
    expectBetween([found[0].lo, found[0].hi], Q.constant(c), 0.2);
  });

  it("in an integral and a flow", () => {
    const steps = 64;
    const h = (hi - lo) / steps;
    const weight = (i: number) => (i === 0 || i === steps ? 1 : i % 2 === 0 ? 2 : 4);
    const terms = Array.from({ length: steps + 1 }, (_, i) => weight(i) * toNumber(truth(lo + i * h)));
    // Simpson's rule is good to about 1e-11 here.
    const area = Q.constant((h / 3) * terms.reduce(Real.add));
    const equations = `x' = 1; y' = ${name}(x); x(0) = ${lo}; y(0) = 0`;
    const { y } = orThrow(flow(equations, { to: hi - lo, certify: true })).state;
    for (const enclosure of [orThrow(integral(`${name}(x)`, { on })).enclosure, y])
      for (const end of [enclosure.lo, enclosure.hi]) expectNear(toNumber(end), area, 1e-8);
  });
});

describe("an algebra that lacks a function", () => {
  it("is told so", () => {
    const error = failure(() => applyFunction({ ...Real, erf: undefined } as any, "erf", 1));
    expect([error.code, error.message]).toEqual(["usage", expect.stringContaining("no erf")]);
  });
});

describe("min and max with a limit that is far away", () => {
  it("lose nothing of the other argument, nor of the limit", () => {
    const { x } = space(Real, ["x"]).variables;
    const valueOf = (text: string) => orThrow(expand(Real, text)).functions.f.value();
    expect([min(x.add(1.1), 1e20).value(), max(x.add(1.1), -1e20).value()]).toEqual([1.1, 1.1]);
    expect([valueOf("min(1e20, x + 1.1)"), valueOf("max(x + 1.1, -10^20)")]).toEqual([1.1, 1.1]);
    expect(valueOf("min(exp(x + 60), 1e6)")).toBeCloseTo(1e6, 8);
    expect(valueOf("max(-exp(x + 60), -1e6)")).toBeCloseTo(-1e6, 8);
  });
});
