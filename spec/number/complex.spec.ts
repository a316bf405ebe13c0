import { Ball, Complex, Real, expand, orThrow } from "cotensor";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { FUNCTION_NAMES } from "../../src/number/functions/index.js";
import { failure } from "../support/errors.js";
import { double, ordinary } from "./arbitrary.js";

const C = Complex;
const complex = fc.tuple(ordinary, ordinary).map(([x, y]) => C.of(x / 4, y / 4));
const expectClose = (a: Complex, b: Complex, tolerance = 1e-14) => {
  if (!(C.size!(C.sub(a, b)) <= tolerance * C.size!(b))) expect.fail(`${a} is not ${b}`);
};

/** Σ cₖzᵏ in balls of 300 bits, where cancellation does no harm. */
const B = Ball(300);
const bySeries = (z: Complex, coefficient: (k: number, inverseFactorial: Ball) => Ball) => {
  const [x, y] = [B.constant(z.re), B.constant(z.im)];
  let [re, im, u, v, f] = [B.zero, B.zero, B.one, B.zero, B.one];
  for (let k = 0; k < 700; f = B.div(f, B.constant(++k))) {
    const c = coefficient(k, f);
    [re, im] = [B.add(re, B.mul(c, u)), B.add(im, B.mul(c, v))];
    [u, v] = [B.sub(B.mul(u, x), B.mul(v, y)), B.add(B.mul(u, y), B.mul(v, x))].map(B.midpoint);
  }
  return C.of(B.toNumber(re), B.toNumber(im));
};

describe("complex functions", () => {
  it("the entire functions are their power series", () => {
    const alternating = (k: number, a: Ball) => (k % 4 < 2 ? a : B.neg(a));
    const erf = [B.div(B.constant(2), B.sqrt(B.pi()))];
    for (let n = 1; n < 350; n++) erf.push(B.div(erf[n - 1], B.constant(-n)));
    const SERIES: Record<string, (k: number, f: Ball) => Ball> = {
      exp: (_k, f) => f,
      expm1: (k, f) => (k > 0 ? f : B.zero),
      sin: (k, f) => (k % 2 === 1 ? alternating(k, f) : B.zero),
      cos: (k, f) => (k % 2 === 0 ? alternating(k, f) : B.zero),
      sinh: (k, f) => (k % 2 === 1 ? f : B.zero),
      cosh: (k, f) => (k % 2 === 0 ? f : B.zero),
      sinc: (k, f) => (k % 2 === 0 ? alternating(k, B.div(f, B.constant(k + 1))) : B.zero),
      erf: (k) => (k % 2 === 1 ? B.div(erf[k >> 1], B.constant(k)) : B.zero),
    };
    for (const z of [
      ...fc.sample(complex, 6),
      C.of(0.9, 6.5),
      C.of(1.01, 0.3),
      C.of(0.2, 7.5),
      C.of(-5, 5),
      C.of(1e-9, -1e-9),
    ])
      for (const [name, series] of Object.entries(SERIES)) expectClose((C as any)[name](z), bySeries(z, series), 1e-13);
  });

  it("each inverse undoes its function, and lands in the principal strip", () => {
    const strip = (part: "re" | "im", lo: number, hi: number) => (w: Complex) =>
      lo * Math.PI <= w[part] && w[part] <= hi * Math.PI;
    const INVERSES: [(z: Complex) => Complex, (z: Complex) => Complex, (w: Complex) => boolean][] = [
      [C.sqrt, (w) => C.mul(w, w), (w) => w.re >= 0],
      [C.cbrt, (w) => C.powInteger(w, 3), (w) => Math.abs(w.im) <= 1.7321 * w.re],
      [C.log, C.exp, strip("im", -1, 1)],
      [C.log2, C.exp2, strip("im", -1.443, 1.443)],
      [C.log10, (w) => C.pow(C.of(10), w), strip("im", -0.435, 0.435)],
      [C.log1p, C.expm1, strip("im", -1, 1)],
      [C.asin, C.sin, strip("re", -0.5, 0.5)],
      [C.acos, C.cos, strip("re", 0, 1)],
      [C.atan, C.tan, strip("re", -0.5, 0.5)],
      [C.asinh, C.sinh, strip("im", -0.5, 0.5)],
      [C.acosh, C.cosh, (w) => w.re >= 0 && strip("im", -1, 1)(w)],
      [C.atanh, C.tanh, strip("im", -0.5, 0.5)],
    ];
    fc.assert(
      fc.property(complex, (z) => {
        for (const [inverse, f, principal] of INVERSES) {
          expectClose(f(inverse(z)), z, 1e-12);
          expect(principal(inverse(z))).toBe(true);
        }
      }),
    );
  });

  // The function, a point on its cut, and the direction from which the value there is the limit.
  it.each([
    ["sqrt", "-2", "i"],
    ["cbrt", "-2", "i"],
    ["log", "-2", "i"],
    ["log1p", "-2", "i"],
    ["acosh", "-2", "i"],
    ["acosh", "0.5", "i"],
    ["asin", "2", "-i"],
    ["asin", "-2", "i"],
    ["acos", "2", "-i"],
    ["acos", "-2", "i"],
    ["atanh", "2", "-i"],
    ["atanh", "-2", "i"],
    ["atan", "2i", "1"],
    ["atan", "-2i", "-1"],
    ["asinh", "2i", "1"],
    ["asinh", "-2i", "-1"],
  ])("the series of %s at %s continues the side of %s", (name, centre, side) => {
    const series = orThrow(expand(C, `${name}(${centre} + t*(${side}))`)).functions.f;
    const value = orThrow(expand(C, `${name}(${centre} + 0.1*(${side}))`)).functions.f.coefficient([0]);
    expectClose(series.truncate(25).evaluate([0.1]), value);
  });

  it.each(FUNCTION_NAMES.filter((name) => name !== "abs"))(
    "the series of %s gives its values nearby, in every quadrant",
    (name) => {
      for (const [x, y] of [
        [1.5, 0.7],
        [-1.5, 0.7],
        [-0.6, -1.7],
        [0.6, -1.7],
      ]) {
        const series = orThrow(expand(C, `${name}(${x} + (${y})*i + t)`)).functions.f;
        expectClose(series.truncate(24).evaluate([C.of(0.05, 0.05)]), C[name](C.of(x + 0.05, y + 0.05)), 1e-13);
      }
    },
  );

  it("no function gives NaN, and real arguments give the real values", () => {
    fc.assert(
      fc.property(fc.constantFrom(...FUNCTION_NAMES), double, fc.oneof(double, fc.constant(0)), (name, x, y) => {
        let w, real;
        try {
          w = C[name](C.of(x, y));
          real = y === 0 && !(name === "cbrt" && x < 0) ? Real[name](x) : NaN;
        } catch (error: any) {
          return void expect(["domain", "inexact"]).toContain(error.code);
        }
        expect(Number.isNaN(w.re) || Number.isNaN(w.im)).toBe(false);
        if (Number.isFinite(real) && Math.abs(real) > 1e-300) expectClose(w, C.of(real));
      }),
      { numRuns: 3000 },
    );
    expect([C.tanh(C.of(1000)), C.tan(C.of(0, -1000)), C.erf(C.of(1e200, 1))]).toEqual([C.one, C.neg(C.i), C.one]);
    for (const formula of ["tanh(1000 + t)", "tanh(1000 + i + t)", "tan(1 + 1000i + t)/i"])
      expect(String(orThrow(expand(C, formula)).functions.f.truncate(3))).toBe("1");
  });

  it("i is exact, division does not overflow early, and a branch point is a domain error", () => {
    expect([C.sqrt(C.neg(C.one)), C.pow(C.of(-4), C.of(0.5)), C.powInteger(C.i, 6)]).toEqual([
      C.i,
      C.of(0, 2),
      C.of(-1),
    ]);
    expectClose(C.div(C.of(1e308, 1e308), C.of(1e308, -1e308)), C.i);
    expectClose(C.pow(C.i, C.i), C.of(Math.exp(-Math.PI / 2)));
    expectClose(C.tan(C.atan2(C.of(1, 2), C.of(-3, 1))), C.div(C.of(1, 2), C.of(-3, 1)));
    for (const work of [
      () => C.log(C.zero),
      () => C.atan(C.i),
      () => C.div(C.one, C.zero),
      () => C.pow(C.zero, C.i),
      () => C.powInteger(C.zero, -1),
    ])
      expect(failure(work).code).toBe("domain");
  });
});
