import { type Domain, Interval, Rational, exp, sin, space } from "cotensor";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { double } from "../number/arbitrary.js";
import { CENTRE, PLANES, complete, put } from "../../src/number/packing/interval-cells.js";
import { failure } from "../support/errors.js";
import { atMost, encloses } from "../support/mpfr.js";

/** The same arithmetic in another object, which the tree serves. */
const OnTree: Domain<Interval> = { ...Interval };
const namesOf = (n: number) => Array.from({ length: n }, (_, k) => `x${k}`);
const width = (a: Interval) => a.hi - a.lo;

/** A number from 0 to 1 that depends on the seed and the index alone. */
const hash = (seed: number, index: readonly number[]) =>
  Math.abs(Math.sin(index.reduce((h, e) => (h * 31 + e + 1) % 1000003, seed)) * 1e4) % 1;

const size = fc.constantFrom([1, 45], [2, 11], [3, 6], [5, 4]);

describe("interval series on typed arrays", () => {
  it("a product encloses the exact product of ends, at any scale and width", () => {
    const scale = fc.constantFrom(1, 1, 1e-160, 1e-200, 1e140);
    const blur = fc.constantFrom(0, 0, 1e-15, 1e-9, 0.3, 3);
    fc.assert(
      fc.property(size, fc.nat(1e6), scale, blur, fc.constantFrom(0, 0.5), ([n, order], seed, s, b, offset) => {
        const value = (k: number) => (index: readonly number[]) => {
          const x = hash(seed + k, index) < 0.2 ? 0 : s * (hash(seed + k + 2, index) - offset);
          return Interval.of(x - b * Math.abs(x), x + b * Math.abs(x));
        };
        const product = <A>(K: Domain<A>, read: (a: Interval) => A) => {
          const S = space(K, namesOf(n));
          const [f, g] = [0, 1].map((k) => S.fromCoefficients((index) => read(value(k)(index))));
          return f.mul(g).sub(g.mul(s).mul(-3)).add(f.mul(s).div(7)).truncate(order);
        };
        const packed = product(Interval, (a) => a);
        for (const end of ["lo", "hi"] as const)
          for (const { index, value } of product(Rational, (a) => Rational.constant(a[end])).terms())
            expect(encloses(Interval, packed.coefficient(index), [value, value])).toBe(true);
        for (const { index, value } of product(OnTree, (a) => a).terms())
          expect(width(packed.coefficient(index))).toBeLessThanOrEqual(1.01 * width(value) + 1e-12 * s * s + 1e-304);
      }),
      { numRuns: 40 },
    );
  });

  it("a centre lies between 0 and the midpoint", () => {
    const Q = Rational;
    fc.assert(
      fc.property(double, double, (x, y) => {
        const cells = Array.from({ length: PLANES }, () => new Float64Array(1));
        put(cells, 0, Interval.of(Math.min(x, y), Math.max(x, y)));
        complete(cells, 0, 1);
        const [twice, sum] = [Q.mul(Q.constant(cells[CENTRE][0]), Q.constant(2)), Q.add(Q.constant(x), Q.constant(y))];
        expect(atMost(Q.mul(twice, twice), Q.mul(twice, sum))).toBe(true);
      }),
    );
  });

  it("a recursion encloses the exact series narrowly, whichever way it is forced", () => {
    for (const [n, order] of [
      [1, 60],
      [2, 14],
      [4, 6],
    ]) {
      const build = <A>(K: Domain<A>) => {
        const S = space(K, namesOf(n));
        const x = S.names.reduce((sum, name, k) => sum.add(S.variables[name].div(k + 3)), S.constant(0));
        return exp(x.div(x.neg().add(1))).div(x.mul(x).neg().add(1));
      };
      const [whole, single] = [build(Interval).truncate(order), build(Interval)];
      for (const { index, value } of build(Rational).truncate(order).terms().reverse()) {
        const a = whole.coefficient(index);
        expect(encloses(Interval, a, [value, value])).toBe(true);
        expect(width(a)).toBeLessThan(1e-12 * a.hi);
        expect(single.coefficient(index)).toEqual(a);
      }
    }
  });

  it("a product that cancels encloses the roundings of its terms", () => {
    for (const n of [1, 2]) {
      const product = <A>(K: Domain<A>) => {
        const S = space(K, namesOf(n));
        const g = S.fromCoefficients(([i]) => K.constant(i % 2 === 0 ? 0.3 : -0.30001));
        return S.fromCoefficients((index) => K.constant(0.1 + 1e-5 * hash(1, index)))
          .mul(g)
          .truncate(n === 1 ? 60 : 12);
      };
      const packed = product(Interval);
      for (const { index, value } of product(Rational).terms())
        expect(encloses(Interval, packed.coefficient(index), [value, value])).toBe(true);
    }
  });

  it("zeros stay exact, and so do the first coefficients of exact factors", () => {
    for (const n of [1, 2]) {
      const { x0: x } = space(Interval, namesOf(n)).variables;
      expect(
        sin(x)
          .mul(sin(x))
          .truncate(60)
          .terms()
          .filter(({ index }) => index[0] % 2 === 1),
      ).toEqual([]);
      expect(
        x
          .add(1)
          .pow(5)
          .truncate(5)
          .terms()
          .map(({ value }) => String(value)),
      ).toEqual(["1", "5", "10", "10", "5", "1"]);
    }
  });

  it("an underflowed coefficient is never zero, and an overflow is an error", () => {
    for (const n of [1, 2]) {
      const S = space(Interval, namesOf(n));
      const square = (c: number) =>
        S.fromCoefficients(() => Interval.of(c))
          .pow(2)
          .truncate(40)
          .terms();
      expect(square(1e-200).filter(({ value }) => value.hi > 0)).toHaveLength(n === 1 ? 41 : 861);
      expect(failure(() => square(4e153)).code).toBe("inexact");
    }
  });
});
