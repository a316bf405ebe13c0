import { Interval, Rational as Q, Real, exp, space } from "cotensor";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { kernelAt } from "../../../src/number/ball/kernel.js";
import { isAnalyticOn, slopeAt } from "../../../src/number/functions/facts.js";
import { FUNCTIONS, FUNCTION_NAMES, applyFunction } from "../../../src/number/functions/index.js";
import { atMost, encloses, mpfr, tightest } from "../../support/mpfr.js";
import { double, ordinary, stepped } from "../arbitrary.js";
import { B, centresOf, coefficientOf, expectEncloses, expectNear, toNumber, valueOf } from "./oracle.js";

const RUNS = { numRuns: 40 };
/** Declares a test only for the records that state its fact. */
const when = (isStated: boolean) => (title: string, test: () => void) => isStated && it(title, test);
const WHOLE = [-8, -3, -2, -1, 0, 1, 2, 3, 8];

describe.each(FUNCTION_NAMES)("the record of %s", (name) => {
  const { value, kernel, domain, range, derivative, growth, form } = FUNCTIONS[name];
  const { edges, singular } = domain;
  const centres = centresOf(name);
  const isDefined = (x: number) => valueOf(name, x) !== undefined;
  const inside = ordinary.filter(isDefined);
  const f = (x: number) => toNumber(valueOf(name, x)!);

  it("has its edges where the values end", () => {
    const { lo, hi, open } = edges ?? { lo: -Infinity, hi: Infinity, open: true };
    const ends = [lo, hi].filter(Number.isFinite).flatMap((end) => [-1, 0, 1].map((ulps) => stepped(end, ulps)));
    for (const x of [...ends, ...WHOLE, ...fc.sample(ordinary, 20)])
      expect(isDefined(x), `at ${x}`).toBe(open ? lo < x && x < hi : lo <= x && x <= hi);
  });

  it("is called analytic exactly where its slopes from the left and the right agree", () => {
    const isSmoothAt = (x: number) => {
      if (![-0.25, 0, 0.25].every((d) => isDefined(x + d))) return false;
      const [left, right] = ["-0x1p-200", "0x1p-150"].map((h) => toNumber(coefficientOf(name, x, 1, h)));
      return Math.abs(left - right) <= 1e-12 * Math.max(1, Math.abs(left));
    };
    for (const x of WHOLE) expect(isAnalyticOn(Interval, name, Interval.of(x)), `at ${x}`).toBe(isSmoothAt(x));
    expect(isAnalyticOn(Interval, name, Interval.of(-Infinity, Infinity))).toBe(edges === null && singular === null);
  });

  it("is the quotient that it states, and has no other pole", () => {
    if (singular?.kind === "poles")
      for (const x of centres) {
        const [n, d] = [singular.numerator, singular.denominator].map((g) => g(B, B.constant(x)));
        expectEncloses(B, B.div(n, d), valueOf(name, x)!, 1e-50);
      }
    // Near a pole the value changes by its own size from one point of a grid to the next.
    const grid = Array.from({ length: 161 }, (_, i) => (i - 80) / 16).filter(isDefined);
    const values = grid.map(f);
    expect(values.some((y, i) => Math.abs(y - values[i - 1]) > 3 + Math.abs(y) / 2)).toBe(singular?.kind === "poles");
  });

  it("has the exact values that it states, and misses no binary one", () => {
    if (value.exact !== null) expect(tightest(name, [value.exact[0]])).toEqual([value.exact[1], value.exact[1]]);
    for (const x of [...WHOLE, 0.125, 0.25, 2.25, 27, 100].filter(isDefined)) {
      const [lo, hi] = mpfr(name, [x]);
      const stated = x === value.exact?.[0] ? Q.constant(value.exact[1]) : value.rational?.(Q.constant(x));
      if (stated !== undefined) expect(atMost(lo, stated) && atMost(stated, hi)).toBe(true);
      else expect(Q.equals(lo, hi), `at ${x}`).toBe(false);
    }
  });

  when(kernel.passesRadius)("passes a radius through its kernel, and hardly widens it", () => {
    for (const x of centres) {
      const y = kernel.at(kernelAt(200), B.widen(B.constant(x), B.constant(2 ** -45)));
      const ends = [x - 2 ** -45, x + 2 ** -45];
      for (const end of ends) expect(encloses(B, y, mpfr(name, [end]))).toBe(true);
      const spread = Math.abs(toNumber(Q.sub(valueOf(name, ends[1])!, valueOf(name, ends[0])!)));
      expect(B.size(B.radius(y))).toBeLessThan(spread);
    }
  });

  when(typeof range.shape === "string")("is monotone in the stated direction", () => {
    const property = fc.property(inside, inside, (x, y) => {
      const [lo, hi] = [Math.min(x, y), Math.max(x, y)];
      if (singular?.kind === "poles" && !isAnalyticOn(Interval, name, Interval.of(lo, hi))) return;
      const [a, b] = [valueOf(name, lo)!, valueOf(name, hi)!];
      expect(range.shape === "increasing" ? atMost(a, b) : atMost(b, a)).toBe(true);
    });
    fc.assert(property, RUNS);
  });

  when(range.bound !== null)("stays within its bound", () => {
    const bound = range.bound!(Interval).hi;
    const property = fc.property(double, (x) => tightest(name, [x]).every((y) => Math.abs(y) <= bound));
    fc.assert(property, RUNS);
  });

  it.each([-1, 1])("tends to its limit toward %i·∞, and is saturated from the stated size on", (sign) => {
    const limit = range.limits[sign > 0 ? 1 : 0];
    const far = [1e5, 1e100, 2e200, 3e300].map((x) => tightest(name, [sign * x])[0]);
    const [rises, falls] = [1, -1].map((way) => far.every((y, i) => i === 0 || way * y >= way * far[i - 1]));
    if (limit === null) expect(rises || falls).toBe(false);
    else if (Number.isFinite(limit)) expect(Math.abs(far[3] - limit)).toBeLessThan(1e-15);
    else expect((limit > 0 ? rises : falls) && Math.sign(limit) * far[3] > 100).toBe(true);
    if (range.saturation !== null)
      for (const x of [Q.constant(sign * Number.MAX_VALUE), Q.constant(BigInt(sign) << 5000n)])
        expect(tightest(name, [x])).toEqual(tightest(name, [sign * range.saturation]));
  });

  it("has the derivative that it states", () => {
    for (const x of centres) {
      const [at, slope] = [B.constant(x), coefficientOf(name, x, 1)];
      if (derivative.kind === "slope")
        for (const stable of [derivative.stable, null])
          expectEncloses(B, slopeAt(B, name, { ...derivative, stable }, at), slope, 1e-45);
      else if (derivative.kind === "kink") expect(f(x)).toBe(x * (x < 0 ? derivative.left : derivative.right));
      else {
        const nodes = Array.from({ length: 1000 }, (_, i) => derivative.integrand(Real, (i + 0.5) / 1000, x));
        expectNear(nodes.reduce(Real.add) / 1000, valueOf(name, x)!, 1e-5);
        expect(Math.abs(toNumber(slope))).toBeLessThanOrEqual(derivative.steepest);
      }
    }
  });

  when(derivative.kind === "taylor")("has its Taylor coefficients at points, at 0 and over wide sets", () => {
    const { coefficients } = derivative as Extract<typeof derivative, { kind: "taylor" }>;
    for (const c of [0, 1e-9, ...centres])
      for (let k = 0; k <= 4; k++) {
        const truth = coefficientOf(name, c, k);
        expectEncloses(Interval, coefficients(Interval, Interval.of(c))(k), truth, 1e-14);
        expectEncloses(Interval, coefficients(Interval, Interval.of(Math.min(c, -1), Math.max(c, 1)))(k), truth, 10);
        expectNear(coefficients(Real, c)(k), truth, 1e-14);
      }
  });

  when(growth.majorant !== null)("is majorised as it states", () => {
    const { h } = space(Real, ["h"]).variables;
    for (const v of [0, ...centres]) {
      const { size, linear, rate, square } = growth.majorant!(Interval, Interval.of(v));
      const majorant = exp(h.mul(square.hi).add(rate.hi).mul(h)).mul(h.mul(linear.hi).add(size.hi));
      for (let k = 0; k <= 4; k++)
        expect(Math.abs(toNumber(coefficientOf(name, v, k)))).toBeLessThan(majorant.coefficient([k]) * (1 + 1e-12));
    }
  });

  when(growth.likeIdentity)("is within a factor 2 of the identity near 0", () => {
    for (const x of [-0.5, -0.25, -1e-30, 1e-30, 0.25, 0.5]) expect(Math.abs(Math.log2(f(x) / x))).toBeLessThan(1);
  });

  when(growth.likeExp !== null)("is within a factor 4 of exp|x| far out", () => {
    for (const x of growth.likeExp === "both" ? [-300, -1, 1, 2.5, 300] : [1, 2.5, 300]) {
      const [size, most] = [Q.abs(valueOf(name, x)!), mpfr("exp", [Math.abs(x)], 1200)[1]];
      expect(atMost(size, most) && atMost(most, Q.mul(size, Q.constant(4)))).toBe(true);
    }
  });

  when(form !== null)("has the closed form that it states", () => {
    for (const x of centres) {
      const at = B.constant(x);
      if (form!.kind === "root")
        expectEncloses(B, B.powInteger(applyFunction(B, name, at), form!.degree), Q.constant(x), 1e-50);
      else {
        const logBase = form!.base === "e" ? B.one : B.log(B.constant(form!.base));
        const y = form!.kind === "exponential" ? B.exp(B.mul(at, logBase)) : B.div(B.log(at), logBase);
        expectEncloses(B, y, valueOf(name, x)!, 1e-50);
      }
    }
  });
});
