import { Ball, Interval, Rational, Real } from "cotensor";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { backSubstitute, eliminate, inverseOf, onEnclosures, solveLinear } from "../../src/linear/elimination.js";
import { applied, identity, orthonormal, timesTransposed, transposed } from "../../src/linear/matrix.js";
import { encloses } from "../support/mpfr.js";

const Q = Rational;
const matrix = (rows: number, columns: number) =>
  fc.array(fc.array(fc.integer({ min: -4, max: 4 }), { minLength: columns, maxLength: columns }), {
    minLength: rows,
    maxLength: rows,
  });
const square = fc.integer({ min: 1, max: 4 }).chain((n) => matrix(n, n));
const into = (K: any, a: number[][]) => a.map((row) => row.map((x) => K.constant(x)));

/** By expansion along the first row, which divides by nothing. */
const determinant = (a: number[][]): number =>
  a.length === 0
    ? 1
    : a[0].reduce((sum, x, j) => sum + (-1) ** j * x * determinant(a.slice(1).map((row) => row.toSpliced(j, 1))), 0);

const cramer = (a: number[][], b: number[]) =>
  b.map((_, j) => Q.div(Q.constant(determinant(a.map((row, i) => row.with(j, b[i])))), Q.constant(determinant(a))));

/** The x with ax = b, by the echelon form of the rows (a, −b). */
const enclosedSolution = (K: any, a: any[][], b: any[]) => {
  const rows = a.map((row, i) => [...row, K.neg(b[i])]);
  return eliminate(onEnclosures(K), "echelon", rows, a.length) < a.length
    ? undefined
    : backSubstitute(K, rows, []).flat();
};

describe("elimination", () => {
  it("inverts exactly the matrices whose determinant is not zero", () =>
    fc.assert(
      fc.property(square, (a) => {
        const inverse = inverseOf(Q, into(Q, a));
        const product = inverse && timesTransposed(Q, into(Q, a), transposed(inverse));
        expect(product).toEqual(determinant(a) === 0 ? undefined : identity(Q, a.length));
      }),
    ));

  it("agrees with Cramer's rule, and its enclosures lose few bits", () =>
    fc.assert(
      fc.property(matrix(4, 4), matrix(1, 4), (a, [b]) => {
        const K = Ball(100);
        const found = enclosedSolution(K, into(K, a), b.map(K.constant));
        if (determinant(a) === 0) return void expect(found).toBeUndefined();
        const truth = cramer(a, b);
        expect(solveLinear(Q, into(Q, a), transposed(into(Q, [b])))!.flat()).toEqual(truth);
        truth.forEach((x, j) => {
          expect(encloses(K, found![j], [x, x])).toBe(true);
          expect(K.log2Size(K.radius(found![j] as Ball))).toBeLessThan(-75);
        });
      }),
    ));

  it("encloses the solution of every member of a wide system", () =>
    fc.assert(
      fc.property(matrix(3, 3), matrix(3, 3), matrix(1, 3), (small, offsets, [b]) => {
        // The diagonal dominates, so every member is regular.
        const a = small.map((row, i) => row.map((x, j) => 16 * (x + (i === j ? 20 : 0))));
        const wide = a.map((row) => row.map((x) => Interval.constant(`[${x - 4}, ${x + 4}]`)));
        const found = enclosedSolution(Interval, wide, b.map(Interval.constant))!;
        const member = a.map((row, i) => row.map((x, j) => x + offsets[i][j]));
        cramer(member, b).forEach((x, j) => expect(encloses(Interval, found[j], [x, x])).toBe(true));
      }),
    ));

  it("refuses a wide system with a singular member", () => {
    const a = [
      [Interval.one, Interval.of(2)],
      [Interval.of(2), Interval.constant("[3.9, 4.1]")],
    ];
    expect(enclosedSolution(Interval, a, [Interval.one, Interval.one])).toBeUndefined();
    expect(inverseOf(Interval, a)).toBeUndefined();
  });

  it("takes no pivot from the rows past the candidates, but reduces them", () => {
    const rows = into(Interval, [
      [0, 1],
      [2, 4],
      [100, 7],
    ]);
    expect(eliminate(onEnclosures(Interval), "echelon", rows, 1, 2)).toBe(1);
    [4, 1, -193].forEach((x, i) => expect(Interval.toNumber(rows[i][1])).toBeCloseTo(x, 10));
    expect(
      eliminate(
        onEnclosures(Interval),
        "echelon",
        into(Interval, [
          [0, 1],
          [2, 4],
        ]),
        1,
        1,
      ),
    ).toBe(0);
  });

  it("pivots past a tiny entry in binary64, and takes rounding for zero", () => {
    const [[x], [y]] = solveLinear(
      Real,
      [
        [1e-20, 1],
        [1, 1],
      ],
      [[1], [2]],
    )!;
    expect(Math.hypot(x - 1, y - 1)).toBeLessThan(1e-15);
    expect(
      inverseOf(Real, [
        [0.1, 0.3],
        [0.3, 0.9],
      ]),
    ).toBeUndefined();
  });
});

it("Gram–Schmidt gives an orthonormal basis in which the vectors are triangular, even dependent ones", () =>
  fc.assert(
    fc.property(square, (vectors) => {
      const q = orthonormal(vectors, vectors.length);
      expect(q).toHaveLength(vectors.length);
      timesTransposed(Real, q, q).forEach((row, i) =>
        row.forEach((x, j) => expect(x).toBeCloseTo(Number(i === j), 13)),
      );
      vectors.forEach((v, j) => expect(Math.hypot(...applied(Real, q, v).slice(j + 1))).toBeLessThan(1e-12));
    }),
  ));
