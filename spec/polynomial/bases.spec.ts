/** One suite for every basis. The oracle evaluates each basis function from its definition, in exact arithmetic. */
import { Ball, Rational } from "cotensor";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as C from "../../src/polynomial/chebyshev.js";
import { termsOf } from "../../src/polynomial/coefficient.js";
import { gradedBasis } from "../../src/polynomial/graded.js";
import { horner, hornerList } from "../../src/polynomial/horner.js";
import { substituted } from "../../src/polynomial/monomial.js";
import * as N from "../../src/polynomial/newton.js";
import { basisAt, sectionOf } from "../../src/stored/basis.js";
import { encloses } from "../support/mpfr.js";

const [Q, K] = [Rational, Ball(100)];
const fraction = fc.integer({ min: -12, max: 12 }).map((n) => Q.constant(`${n}/12`));
const list = (maxLength: number, minLength = 1) => fc.array(fraction, { minLength, maxLength });
const NODES = ["3/4", "-1/2", "0", "1/8", "-1"];

const FUNCTIONS = {
  taylor: (n: number, t: Rational) => Q.powInteger(t, n),
  chebyshev: (n: number, t: Rational): Rational =>
    n < 2
      ? Q.powInteger(t, n)
      : Q.sub(Q.mul(Q.add(t, t), FUNCTIONS.chebyshev(n - 1, t)), FUNCTIONS.chebyshev(n - 2, t)),
  newton: (n: number, t: Rational) => NODES.slice(0, n).reduce((p, y) => Q.mul(p, Q.sub(t, Q.constant(y))), Q.one),
};
type Name = keyof typeof FUNCTIONS;

const exactSum = (name: Name, terms: { index: readonly number[]; value: Rational }[], t: Rational[]) =>
  terms
    .map(({ index, value }) => index.reduce((p, n, k) => Q.mul(p, FUNCTIONS[name](n, t[k])), value))
    .reduce(Q.add, Q.zero);
const expectHolds = (found: Ball, truth: Rational) => expect(encloses(K, found, [truth, truth])).toBe(true);
const expectSharp = (found: Ball, truth: Rational) => {
  expectHolds(found, truth);
  expect(K.log2Size(K.radius(found))).toBeLessThan(-80);
};

describe.each([
  ["chebyshev", 1, C.basis(K)],
  ["newton", 1, N.basis(K, NODES.map(K.constant))],
  ["taylor", 1, gradedBasis(K, 1, 4)],
  ["taylor", 2, gradedBasis(K, 2, 4)],
] as const)("the %s basis in %i variables", (name, dimension, basis) => {
  const [polynomial, point] = [list(basis.count(4)), list(dimension, dimension)];
  const truth = (p: Rational[], t: Rational[]) => exactSum(name, termsOf(p, basis.index), t);
  const at = (p: readonly Ball[], t: Rational[]) => basis.evaluate(p, t.map(K.constant));

  it("encloses values tightly, and all of them in the range", () =>
    fc.assert(
      fc.property(polynomial, point, (p, t) => {
        expectSharp(at(p.map(K.constant), t), truth(p, t));
        expectHolds(basis.range(p.map(K.constant)), truth(p, t));
        t.forEach((x, k) => expectSharp(at(basis.variable(k), t), x));
      }),
    ));

  it("has a product that holds the product of the values, with nothing unlisted in one variable", () =>
    fc.assert(
      fc.property(polynomial, polynomial, point, (p, q, t) => {
        const [product, unlisted] = basis.mul(p.map(K.constant), q.map(K.constant));
        (dimension === 1 ? expectSharp : expectHolds)(K.add(at(product, t), unlisted), Q.mul(truth(p, t), truth(q, t)));
      }),
    ));

  it("integrates as Boole's rule does, which is exact at this degree", () =>
    fc.assert(
      fc.property(polynomial, point, fc.nat(dimension - 1), (p, t, k) => {
        const values = [0, 1, 2, 3, 4].map((j) => truth(p, t.with(k, Q.mul(t[k], Q.constant(j / 4)))));
        const mean = Q.dot(
          values,
          [7, 32, 12, 32, 7].map((w) => Q.constant(`${w}/90`)),
        );
        expectSharp(at(basis.integral(p.map(K.constant), k), t), Q.mul(mean, t[k]));
      }),
    ));

  it("sums a stored polynomial alike by basis functions and by recurrences", () => {
    const d = name === "newton" ? 1 : 3;
    const stored: any = { basis: name, nodes: NODES };
    const term = fc.record({ index: fc.array(fc.nat(5), { minLength: d, maxLength: d }), value: fraction });
    const terms = fc.uniqueArray(term, { selector: ({ index }) => index.join() });
    fc.assert(
      fc.property(terms, list(d, d), fc.nat(d - 1), fc.nat(5), (p, t, axis, n) => {
        expect(sectionOf(Q, stored, p, axis, t)(t[axis])).toEqual(exactSum(name, p, t));
        expectSharp(basisAt(K, stored, K.constant(t[0]))(n), FUNCTIONS[name](n, t[0]));
      }),
    );
  });
});

it("the range of an even monomial has one sign", () => {
  const range = gradedBasis(K, 1, 2).range([K.zero, K.zero, K.one]);
  expect(K.toNumber(K.lower(range))).toBeCloseTo(0, 6);
  expect(K.toNumber(K.upper(range))).toBeCloseTo(1, 6);
});

it("a change of basis keeps the values", () =>
  fc.assert(
    fc.property(list(6), fraction, (p, t) => {
      const [nodes, truth] = [NODES.map(Q.constant), exactSum("newton", termsOf(p), [t])];
      expect(hornerList(Q, N.toMonomials(Q, nodes, p), t)).toEqual(truth);
      expect(exactSum("chebyshev", termsOf(N.toChebyshev(Q, nodes, p)), [t])).toEqual(truth);
    }),
  ));

it("divided differences interpolate", () =>
  fc.assert(
    fc.property(list(5, 5), (values) => {
      const nodes = NODES.map(Q.constant);
      const p = termsOf(N.dividedDifferences(Q, nodes, values));
      expect(nodes.map((y) => exactSum("newton", p, [y]))).toEqual(values);
    }),
  ));

it("an affine substitution moves the argument", () =>
  fc.assert(
    fc.property(list(15), list(4, 4), fc.nat(1), (p, [a, b, ...t], k) => {
      const terms = termsOf(p, gradedBasis(K, 2, 4).index);
      const found = horner(Q, substituted(Q, terms, k, a, b), (c) => c, t);
      expect(found).toEqual(exactSum("taylor", terms, t.with(k, Q.add(Q.mul(a, t[k]), b))));
    }),
  ));
