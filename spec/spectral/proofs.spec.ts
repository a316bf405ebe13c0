/** The steps that a bound rests on, each against exact arithmetic or a known expansion. */
import { Ball, Interval, Rational } from "cotensor";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as C from "../../src/polynomial/chebyshev.js";
import { forEachEntry } from "../../src/linear/almost-banded.js";
import { coefficientAlgebra, ofPolynomial, product } from "../../src/spectral/piece/coefficient.js";
import { kernelOf } from "../../src/spectral/piece/kernel.js";
import { solveLocal, validateEquation } from "../../src/spectral/piece/local.js";
import { IntegralOperator } from "../../src/spectral/piece/operator.js";
import { K } from "./support.js";

const polynomial = fc.array(fc.integer({ min: -5, max: 5 }), { minLength: 1, maxLength: 4 });
const polynomials = fc.array(polynomial, { minLength: 1, maxLength: 4 });
const exact = (p: number[]) => p.map(Rational.constant);
const T = (i: number) => exact([...Array(i).fill(0), 1]);
const toFloat = (q: Rational) => K.toNumber(K.constant(q));
const operatorOf = (kernel: number[][]) => new IntegralOperator(kernel.map((b) => Float64Array.from(b)));

/** (I + K)Tᵢ, exactly, from the definition. */
const imageOf = (kernel: Rational[][], i: number) =>
  kernel.reduce(
    (sum, b, j) => C.add(Rational, sum, C.mul(Rational, b, C.integral(Rational, C.mul(Rational, T(j), T(i))))),
    T(i),
  );

describe("the integral operator", () => {
  it("has the kernel of Σ aⱼJʳ⁻ʲ", () =>
    fc.assert(
      fc.property(polynomials, fc.nat(9), (a, i) => {
        let [integral, expected] = [T(i), T(i)];
        for (const p of a.toReversed()) {
          integral = C.integral(Rational, integral);
          expected = C.add(Rational, expected, C.mul(Rational, exact(p), integral));
        }
        const kernel = kernelOf(a.map((p) => p.map(Interval.constant))).map((b) => exact(b.map(Interval.toNumber)));
        for (const x of C.sub(Rational, imageOf(kernel, i), expected)) expect(toFloat(x)).toBeCloseTo(0, 12);
      }),
      { numRuns: 25 },
    ));

  it("is inverted by its QR decomposition, column by column too", () =>
    fc.assert(
      fc.property(polynomials, fc.integer({ min: 30, max: 60 }), (kernel, n) => {
        const operator = operatorOf(kernel);
        const qr = operator.truncation(n);
        const [inverse, y] = [qr.inverse(n - 1, n - 1), Float64Array.from({ length: n }, (_, k) => (k % 3) - 1)];
        const [x, back, viaInverse] = [qr.solve(y), new Float64Array(n + 20), new Float64Array(n)];
        x.forEach((value, k) => forEachEntry(operator.column(k), (i, entry) => void (back[i] += entry * value)));
        y.forEach((value, k) => forEachEntry(inverse[k], (i, entry) => void (viaInverse[i] += entry * value)));
        const slack = 1e-11 * Math.max(...x.map(Math.abs));
        y.forEach((value, k) => expect(Math.abs(back[k] - value) + Math.abs(viaInverse[k] - x[k])).toBeLessThan(slack));
      }),
      { numRuns: 20 },
    ));
});

describe("models in the ℓ¹ norm", () => {
  // 1 − 2ρt + ρ² = |1 − ρz|² on the unit circle, with ρ = 1/2.
  const f = ofPolynomial(K, [K.constant("5/4"), K.constant(-1)]);
  const inRange = (model: any, truth: Ball[], slack: number) => {
    const distance = K.toNumber(C.norm(K, C.sub(K, model.l1.coefficients, truth)));
    expect(K.isKnownZero(model.sup)).toBe(true);
    expect(K.toNumber(model.l1.remainder)).toBeGreaterThanOrEqual(distance);
    expect(K.toNumber(model.l1.remainder)).toBeLessThan(slack * distance);
  };

  it("a reciprocal encloses the Poisson kernel's coefficients", () => {
    const truth = Array.from({ length: 200 }, (_, k) => K.scale2(K.constant("4/3"), k === 0 ? 0 : 1 - k));
    for (const degree of [4, 10, 30]) {
      const M = coefficientAlgebra(K, degree);
      inRange(M.div(M.constant(1), f), truth, 10);
    }
  });

  it("a square root encloses the coefficients of |1 − z/2|", () => {
    const b = [K.one];
    for (let k = 1; k < 150; k++) b.push(K.mul(b[k - 1], K.constant(`${2 * k - 3}/${4 * k}`)));
    const truth = b.map((_, k) => K.scale2(K.dot(b.slice(k), b.slice(0, b.length - k)), k === 0 ? 0 : 1));
    for (const degree of [4, 10, 30]) inRange(coefficientAlgebra(K, degree).sqrt(f), truth, 20);
  });

  it("a product pairs each remainder with the other factor, and keeps the two kinds apart", () => {
    const model = (c: number, l1: number, sup: number) => ({
      l1: { coefficients: [K.constant(c)], remainder: K.constant(l1) },
      sup: K.constant(sup),
    });
    const { l1, sup } = product(K, model(100, 1, 2), model(3, 5, 7));
    expect([l1.remainder, sup].map(K.toNumber)).toEqual([101 * 8 - 300, 103 * 15 - 101 * 8]);
  });

  it("a uniform remainder never becomes an ℓ¹ one", () => {
    const M = coefficientAlgebra(K, 40);
    const rough = { ...f, sup: K.constant("0.001") };
    for (const g of [M.div(M.constant(1), rough), M.sqrt(rough), M.exp(rough)]) {
      expect(K.toNumber(g.sup)).toBeGreaterThan(0.001);
      expect(K.toNumber(g.l1.remainder)).toBeLessThan(1e-9);
    }
  });
});

it("each remainder of an equation reaches the error of its local solution", () => {
  const L = Ball(80);
  const model = (c: number, l1 = 0, sup = 0) => ({
    l1: { coefficients: [L.constant(c)], remainder: L.constant(l1) },
    sup: L.constant(sup),
  });
  const small = 2 ** -12;
  // y' + ay = g with y(−1) = 1 has y(1) = (1 − g/a)·exp(−2a) + g/a.
  const atOne = (a: number, g: number) => (1 - g / a) * Math.exp(-2 * a) + g / a;
  for (const [a, g, truth] of [
    [model(-1, small), model(0), atOne(-1 - small, 0)],
    [model(-1, 0, small), model(0), atOne(-1 - small, 0)],
    [model(-1), model(0, small), atOne(-1, small)],
    [model(-1), model(0, 0, small), atOne(-1, small)],
  ] as const) {
    const [y] = solveLocal(L, validateEquation(L, [a])!, [L.one], g, () => undefined);
    const error = Math.abs(L.toNumber(C.atEnd(L, y.coefficients, 1)) - truth);
    expect(error).toBeGreaterThan(small);
    expect(L.toNumber(y.remainder)).toBeGreaterThan(error);
  }
});

describe("the error of a local solution", () => {
  const L = Ball(80);
  const none = { l1: { coefficients: [L.zero], remainder: L.zero }, sup: L.zero };

  it.each(["l1", "sup"])("holds the compounding of a large %s remainder, and little more", (kind) => {
    // y' = y/10 with y(−1) = 1, against the candidate y = 1.
    const equation = validateEquation(L, [
      { ...none, [kind]: kind === "l1" ? { ...none.l1, remainder: L.constant(0.1) } : L.constant(0.1) },
    ])!;
    const errors = solveLocal(L, equation, [L.one], none, () => undefined).map(({ remainder }) =>
      L.toNumber(remainder),
    );
    [Math.expm1(0.2), Math.exp(0.2) / 10].forEach((truth, j) => {
      expect(errors[j]).toBeGreaterThan(truth);
      expect(errors[j]).toBeLessThan(1.2 * truth);
    });
  });

  it.each([
    ["within the truncation", [L.one]],
    ["past it", [...Array(40).fill(L.zero), L.one]],
    ["that is all radius", [L.widen(L.zero, L.one)]],
  ])("holds the residual of a useless candidate, %s", (_, polynomial) => {
    // y' = g with max |g| = 1, against the candidate y = 0.
    const equation: any = { ...validateEquation(L, [none]), operator: { solve: () => new Float64Array(1) } };
    const [, slope] = solveLocal(
      L,
      equation,
      [L.zero],
      { ...none, l1: { ...none.l1, coefficients: polynomial } },
      () => undefined,
    );
    expect(L.isKnownAtMost(L.one, slope.remainder)).toBe(true);
    expect(L.toNumber(slope.remainder)).toBeLessThan(1.001);
  });
});
