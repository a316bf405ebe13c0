/** A member of a model is a longer exact polynomial, whose distance to the model's own is known in ℓ¹. */
import { Interval, Rational } from "cotensor";
import fc from "fast-check";
import { expect, it } from "vitest";
import { chopped, combination, degreeWithin, negated, normOf, rounded, sum } from "../../src/polynomial/remainder.js";
import { atMost } from "../support/mpfr.js";

const [Q, I] = [Rational, Interval];
const LENGTH = 8;
const fraction = fc.integer({ min: -30, max: 30 }).map((n) => Q.constant(`${n}/7`));
const l1 = (p: Rational[]) => p.map(Q.abs).reduce(Q.add, Q.zero);

const member = fc
  .tuple(fc.array(fraction, { minLength: LENGTH, maxLength: LENGTH }), fc.integer({ min: 1, max: LENGTH }))
  .map(([truth, n]) => ({
    truth,
    model: { coefficients: truth.slice(0, n).map(I.constant), remainder: I.constant(l1(truth.slice(n))) },
  }));

const expectHolds = (f: any, truth: Rational[]) => {
  const distance = l1(truth.map((c, k) => Q.sub(c, I.bounds(f.coefficients[k] ?? I.zero)[0])));
  expect(f.coefficients.every((c: Interval) => c.lo === c.hi)).toBe(true);
  expect(atMost(distance, I.bounds(f.remainder)[1])).toBe(true);
  return I.toNumber(I.constant(distance));
};

it("rounding and truncation keep the function, and add only what they drop", () =>
  fc.assert(
    fc.property(member, fc.integer({ min: 1, max: LENGTH }), ({ truth, model }, count) => {
      expect(rounded(I, model, count).coefficients.length).toBeLessThanOrEqual(count);
      for (const f of [rounded(I, model, count), chopped(I, model, 1)])
        expect(f.remainder.hi).toBeLessThan(expectHolds(f, truth) + 1e-12);
    }),
  ));

it("sums, differences and combinations hold those of their members", () =>
  fc.assert(
    fc.property(member, member, fraction, fraction, (f, g, a, b) => {
      const both = (op: (x: Rational, y: Rational) => Rational) => f.truth.map((x, k) => op(x, g.truth[k]));
      expectHolds(rounded(I, sum(I, f.model, g.model)), both(Q.add));
      expectHolds(rounded(I, sum(I, f.model, negated(I, g.model))), both(Q.sub));
      const combined = combination(I, [a, b].map(I.constant), [f.model, g.model]);
      expectHolds(
        rounded(I, combined),
        both((x, y) => Q.dot([a, b], [x, y])),
      );
    }),
  ));

it("the norm of a model bounds that of a member, to rounding", () =>
  fc.assert(
    fc.property(member, ({ truth, model }) => {
      const found = normOf(I, model);
      expect(atMost(l1(truth), I.bounds(found)[1])).toBe(true);
      expect(found.hi).toBeCloseTo(I.toNumber(I.constant(l1(truth))), 11);
    }),
  ));

it("the least degree within an allowance drops the longest tail that fits", () => {
  const p = [8, -4, 2, -1].map(I.constant);
  expect([0.5, 1.5, 3.5, 100].map((allowed) => degreeWithin(I, p, I.constant(allowed)))).toEqual([3, 2, 1, 0]);
});
