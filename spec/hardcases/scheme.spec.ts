import { Rational as Q, orThrow, twoLevel } from "cotensor";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { DifferenceTable, layoutFor } from "../../src/hardcases/scheme/difference-table.js";
import { levelTwo, truncationError } from "../../src/hardcases/scheme/level-two.js";
import { failure } from "../support/errors.js";
import { atMost, mpfr } from "../support/mpfr.js";

const choose = (n: number, k: number): bigint => (k === 0 ? 1n : (choose(n, k - 1) * BigInt(n - k + 1)) / BigInt(k));
const value = (a: readonly bigint[], m: number) => a.reduce((sum, c, j) => sum + c * choose(m, j), 0n);
const delta = (a: readonly bigint[], i: number, m: number): bigint =>
  i === 0 ? value(a, m) : delta(a, i - 1, m + 1) - delta(a, i - 1, m);
const fixed = (n: bigint, bits: number) => Q.div(Q.constant(n), Q.constant(1n << BigInt(bits)));
const largest = (values: Q[]) => values.reduce((a, b) => (atMost(a, b) ? b : a));
const combine = (a: readonly Q[], m: number) =>
  Q.dot(
    a,
    a.map((_, j) => Q.constant(choose(m, j))),
  );

/** The distance from a to b, modulo 1. */
const apart = (a: Q, b: Q) => {
  const { numerator: n, denominator: d } = Q.abs(Q.sub(a, b));
  return Q.div(Q.constant(2n * (n % d) > d ? d - (n % d) : n % d), Q.constant(d));
};

const BITS = 260;
const ONES = (1n << BigInt(BITS)) - 1n;
const coefficient = fc.oneof(fc.bigInt(-4n * ONES, 4n * ONES), fc.constant(ONES));
const polynomial = fc.array(coefficient, { minLength: 1, maxLength: 6 });

describe("a difference table", () => {
  const worstError = (a: bigint[], length: number, budget: Q) => {
    const layout = layoutFor(a.length - 1, length, budget);
    const table = new DifferenceTable(a, BITS, layout);
    const errors = [];
    for (let m = 0; m < length; m++, table.advance())
      errors.push(apart(fixed(table.value(), table.bits), fixed(value(a, m), BITS)));
    return { ...layout, worst: largest(errors) };
  };

  it("errs by no more than its bound, which is within its budget", () =>
    fc.assert(
      fc.property(polynomial, fc.integer({ min: 1, max: 80 }), fc.integer({ min: 20, max: 160 }), (a, length, bits) => {
        const { worst, error } = worstError(a, length, fixed(1n, bits));
        return atMost(worst, error) && atMost(error, fixed(1n, bits));
      }),
    ));

  it.each([0, 1, 2, 3])("of degree %i reaches half its bound when every dropped bit is 1", (degree) => {
    const { worst, error } = worstError(Array(degree + 1).fill(ONES), 200, fixed(1n, 20));
    expect([atMost(worst, error), atMost(error, Q.add(worst, worst))]).toEqual([true, true]);
  });

  it("takes no more words than the slides' bound asks", () =>
    // C(2³⁰, i + 1) is about 2³⁰, 2⁵⁹, 2⁸⁷ and 2¹¹⁵, and each needs some 22 bits more.
    expect(layoutFor(4, 2 ** 30, fixed(1n, 20)).words).toEqual([1, 2, 3, 3, 3]));
});

describe("the pieces of a polynomial", () => {
  const shapes = [polynomial, fc.nat(3), fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 60 })] as const;
  const levelOne = (a: bigint[], count: number) => ({ a, bits: BITS, count, error: Q.zero });
  const piece = (a: bigint[], degree: number, first: number) =>
    Array.from({ length: degree + 1 }, (_, i) => delta(a, i, first));
  const truncation = (a: bigint[], degree: number, length: number, m: number) =>
    Q.abs(fixed(value(a, m) - value(piece(a, degree, m - (m % length)), m % length), BITS));

  it("differ from it by no more than the truncation bound", () =>
    fc.assert(
      fc.property(...shapes, (a, degree, length, count) => {
        const bound = truncationError(levelOne(a, count), degree, length);
        return Array.from({ length: count }).every((_, m) => atMost(truncation(a, degree, length, m), bound));
      }),
    ));

  it("attain that bound when the coefficients have one sign", () => {
    const a = [5n, 4n, 3n, 7n, 2n, 9n];
    expect(truncationError(levelOne(a, 40), 2, 8)).toEqual(truncation(a, 2, 8, 39));
  });

  it("keep within the bound on their tables, which is within its budget", () =>
    fc.assert(
      fc.property(...shapes, fc.integer({ min: 30, max: 120 }), (a, degree, length, count, bits) => {
        const { tables, pieces, error } = levelTwo(levelOne(a, count), degree, length, fixed(1n, bits));
        const running = tables();
        for (let k = 0; k < pieces; k++, running.forEach((table) => table.advance())) {
          const computed = running.map((table) => fixed(table.value(), table.bits));
          const exact = fixed(value(piece(a, degree, k * length), length - 1), BITS);
          expect(atMost(apart(combine(computed, length - 1), exact), error)).toBe(true);
        }
        expect(atMost(error, fixed(1n, bits))).toBe(true);
      }),
    ));
});

describe("twoLevel", () => {
  it.each([
    ["exp", { from: 0.5, step: 2 ** -20, count: 700, scale: 30, tolerance: 2 ** -30 }],
    ["sin", { from: -3, step: 2 ** -10, count: 333, scale: 8, tolerance: 2 ** -90, pieceDegree: 9 }],
    ["log", { from: 7, step: 2 ** -8, count: 100, tolerance: 2 ** -12, pieceDegree: 1, degree: 6 }],
    ["atan", { from: 1, step: 2 ** -9, count: 50, scale: 3, tolerance: 2 ** -60, pieceDegree: 0 }],
    ["erf", { from: 1, step: 1, count: 1, tolerance: 2 ** -40 }],
  ])("gives every value of %s within its bounds, and those within the tolerance", (name, options: any) => {
    const scheme = orThrow(twoLevel(name, options));
    const { errors, pieceLength } = scheme;
    const [values, pieces] = [[...scheme.values()], [...scheme.pieces()]];
    expect([values.length, pieces.length]).toEqual([options.count, Math.ceil(options.count / pieceLength)]);
    expect(atMost(errors.total, Q.constant(options.tolerance))).toBe(true);
    values.forEach((computed, m) => {
      const piece = combine(pieces[Math.floor(m / pieceLength)], m % pieceLength);
      const polynomial = combine(scheme.polynomial, m);
      expect(atMost(apart(piece, polynomial), Q.add(errors.truncation, errors.coefficients))).toBe(true);
      expect(atMost(apart(computed, piece), errors.values)).toBe(true);
      for (const end of mpfr(name, [options.from + m * options.step], 400)) {
        const truth = Q.mul(end, Q.constant(2 ** (options.scale ?? 0)));
        expect(atMost(Q.abs(Q.sub(polynomial, truth)), errors.approximation)).toBe(true);
        expect(atMost(apart(computed, truth), errors.total)).toBe(true);
      }
    });
    const scanned: number[] = [];
    scheme.scan((v, m) => (scanned[m] = v));
    expect(scanned).toEqual(values.map((v) => Number((v.numerator << 52n) / v.denominator) / 2 ** 52));
  });

  it("has an approximation bound that its true error nearly reaches", () => {
    const { polynomial, errors } = orThrow(
      twoLevel("exp", { from: 0, step: 2 ** -14, count: 101, tolerance: 2 ** -22 }),
    );
    const error = Q.abs(Q.sub(combine(polynomial, 0), Q.one));
    expect([atMost(error, errors.approximation), atMost(errors.approximation, Q.mul(error, Q.constant(4)))]).toEqual([
      true,
      true,
    ]);
  });

  it.each([
    ["exp", { count: 0 }, "usage", /count/],
    ["exp", { step: -1 }, "usage", /step/],
    ["exp", { tolerance: 0 }, "usage", /tolerance/],
    ["exp", { degree: 1 }, "uncertified", /degree 1/],
    ["exp", { pieceLength: 1000 }, "uncertified", /length 1000/],
    ["exp", { scale: 900_000 }, "limit", /precision/],
    ["log", { from: -0.5 }, "domain", /log/],
  ])("refuses %s with %j", (f, change, code, message) => {
    const error = failure(() => twoLevel(f, { from: 1, step: "1/1000", count: 1000, tolerance: "1e-9", ...change }));
    expect([error.code, error.message]).toEqual([code, expect.stringMatching(message)]);
  });
});
