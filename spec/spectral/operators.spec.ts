/** The bounds that are proved in binary64, each against the same quantity at 450 bits. */
import { type Ball, Interval } from "cotensor";
import fc from "fast-check";
import { expect, it } from "vitest";
import * as C from "../../src/polynomial/chebyshev.js";
import { type Column, denseColumn, forEachEntry } from "../../src/linear/almost-banded.js";
import { roundedOperator } from "../../src/spectral/piece/kernel.js";
import {
  ApproximateInverse,
  findNewtonOperator,
  measure,
  perturbedContraction,
} from "../../src/spectral/piece/newton.js";
import { IntegralOperator } from "../../src/spectral/piece/operator.js";
import { K } from "./support.js";

const balls = (p: ArrayLike<number>) => Array.from(p, (x) => K.constant(x));
const T = (i: number) => balls([...Array(i).fill(0), 1]);
const operatorOf = (kernel: number[][]) => new IntegralOperator(kernel.map((b) => Float64Array.from(b)));
const inverseOf = (columns: number[][]) =>
  new ApproximateInverse(columns.map((c) => denseColumn(Float64Array.from(c))));
const identity = (n: number) => Array.from({ length: n + 1 }, (_, i) => [...Array(i).fill(0), 1]);

const listOf = (column: Column) => {
  const x = Array(column.start + column.band.length).fill(0);
  forEachEntry(column, (i, value) => void (x[i] = value));
  return x;
};

/** Σ |pₖ|, from below. */
const normOf = (p: Ball[]) => K.lower(p.map(K.mignitude).reduce((a, b) => K.add(a, b), K.zero));
const expectAtMost = (truth: Ball, bound: number) =>
  expect(K.isKnownAtMost(truth, K.constant(bound)), `${K.show(truth)} > ${bound}`).toBe(true);

/** (I + K)Tᵢ from the definition. */
const imageOf = (kernel: number[][], i: number) =>
  kernel.reduce((sum, b, j) => C.add(K, sum, C.mul(K, balls(b), C.integral(K, C.mul(K, T(j), T(i))))), T(i));

/** Av, for the matrix with these columns, extended by the identity. */
const apply = (columns: number[][], v: Ball[]) =>
  columns.reduce(
    (sum, column, k) => (k >= v.length || K.isKnownZero(v[k]) ? sum : C.add(K, sum, C.scale(K, balls(column), v[k]))),
    v.map((x, k) => (k < columns.length ? K.zero : x)),
  );

/** The largest of the first `count` columns of I − A(I + K). */
const defectOf = (kernel: number[][], columns: number[][], count: number) =>
  Array.from({ length: count }, (_, i) => normOf(C.sub(K, apply(columns, imageOf(kernel, i)), T(i)))).reduce((a, b) =>
    K.isKnownLess(a, b) ? b : a,
  );

const float = fc
  .tuple(fc.integer({ min: -999, max: 999 }), fc.integer({ min: -8, max: 8 }))
  .map(([m, e]) => m * 7 ** e);
const kernels = (entry: fc.Arbitrary<number>) =>
  fc.array(fc.array(entry, { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 4 });

it("a computed column is within 2⁻⁴⁰(1 + 2Σ‖bⱼ‖) of the true one, in and past its band", () =>
  fc.assert(
    fc.property(kernels(float), fc.nat(30), (kernel, i) => {
      const error = normOf(C.sub(K, balls(listOf(operatorOf(kernel).column(i))), imageOf(kernel, i)));
      expectAtMost(error, 2 ** -40 * (1 + 2 * kernel.flat().reduce((sum, b) => sum + Math.abs(b), 0)));
    }),
    { numRuns: 40 },
  ));

it("the norms of a matrix and of its images hold the exact ones", () => {
  const vector = (length: number) => fc.array(float, { minLength: length, maxLength: length });
  fc.assert(
    fc.property(fc.array(vector(4), { minLength: 4, maxLength: 4 }), vector(7), fc.nat(6), (columns, v, i) => {
      const [A, image] = [inverseOf(columns), apply(columns, balls(v))];
      for (const column of columns) expectAtMost(normOf(balls(column)), A.norm);
      expectAtMost(normOf(image), A.normOfImage(Float64Array.from(v)));
      const { within, past } = A.image(denseColumn(Float64Array.from(v)), i);
      expectAtMost(K.sub(normOf(C.sub(K, image, T(i))), K.constant(past)), within);
    }),
    { numRuns: 40 },
  );
});

it("an image that rounds to zero keeps its true size, and the identity past n counts in the norm", () => {
  // In binary64, 3·(1/3) − 1 is 0.
  const v = [1 / 3, -1].map((x) => x * 2 ** 60);
  expectAtMost(normOf(apply([[3], [1]], balls(v))), inverseOf([[3], [1]]).normOfImage(Float64Array.from(v)));
  expect(inverseOf([[0.5]]).norm).toBe(1);
});

it("the contraction constant holds the exact defect of every column, far past the truncation too, and is near it", () => {
  for (const kernel of [[[3]], [[-2, 1]], [[0.1, 0.7, -1 / 3]], [[1], [2, -3], [-4], [0, 5]]]) {
    const operator = operatorOf(kernel);
    const { inverse, hPrime, dPrime, contraction } = findNewtonOperator(operator)!;
    const columns = operator.truncation(inverse.n + 1).inverse(hPrime, dPrime);
    const defect = defectOf(kernel, columns.map(listOf), 3 * inverse.n);
    expectAtMost(defect, contraction);
    if (kernel.length === 1) expect(contraction).toBeLessThan(1.5 * K.toNumber(defect));
  }
});

it("the contraction constant holds for any matrix, however it weighs the late columns", () =>
  fc.assert(
    fc.property(kernels(fc.integer({ min: -3, max: 3 }).map((k) => k / 256)), fc.nat(3), (kernel, extra) => {
      const operator = operatorOf(kernel);
      const columns = identity(operator.d + extra);
      const { contraction } = measure(operator, inverseOf(columns));
      expectAtMost(defectOf(kernel, columns, 40), contraction);
    }),
    { numRuns: 10 },
  ));

it("the bound on late columns has both corrections, for the diagonal and for the first rows", () => {
  const kernel = [[0.5], [0.25], [-0.5]];
  const [operator, r] = [operatorOf(kernel), kernel.length];
  const n = 6;
  const columns = operator.truncation(n + 1).inverse(n, n);
  const [i0, lists] = [n + operator.d + 1, columns.map(listOf)];
  const last = K.toNumber(normOf(C.sub(K, apply(lists, imageOf(kernel, i0)), T(i0))));
  const B = kernel.reduce((sum, [b]) => sum + Math.abs(b), 0);
  const AB = kernel.reduce((sum, b) => sum + K.toNumber(normOf(apply(lists, balls(b)))), 0);
  const { late } = measure(operator, new ApproximateInverse(columns));
  expect(late).toBeCloseTo(last + (r * B) / (i0 * (i0 - r)) + (r ** 3 * AB) / (i0 ** 2 * (i0 ** 2 - r ** 2)), 9);
});

it("the contraction constant holds the bound on late columns, and the rounding of both a column and its image", () => {
  const { contraction, late } = measure(operatorOf([...Array(7).fill([0]), [1 / 64]]), inverseOf([[1]]));
  expect(contraction).toBe(late);
  expect(measure(operatorOf([[0]]), inverseOf([[1]])).contraction).toBeGreaterThanOrEqual(3 * 2 ** -40);
});

it("a rounded operator is within its distance of every member, and the contraction pays for it", () => {
  const { operator, distance } = roundedOperator([[Interval.of(-2.0625, -1.9375)]])!;
  const newton = findNewtonOperator(operator)!;
  const columns = operator.truncation(newton.inverse.n + 1).inverse(newton.hPrime, newton.dPrime);
  for (const a of [-2.0625, -1.9375]) {
    expectAtMost(normOf(C.sub(K, imageOf([[a]], 0), imageOf([[operator.kernel[0][0]]], 0))), distance.hi);
    expectAtMost(defectOf([[a]], columns.map(listOf), 4), perturbedContraction(newton, distance).hi);
  }
});
