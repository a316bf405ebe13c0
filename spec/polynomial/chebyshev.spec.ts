import { Ball, Interval, Rational } from "cotensor";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as C from "../../src/polynomial/chebyshev.js";
import { fromChebyshev, toChebyshev } from "../../src/polynomial/newton.js";
import { encloses } from "../support/mpfr.js";

const Q = Rational;
const fraction = fc.integer({ min: -16, max: 16 }).map((n) => Q.constant(n / 16));
const polynomial = fc.array(fraction, { minLength: 1, maxLength: 9 });

/** By the three-term recurrence of the Tₖ themselves. */
const value = (p: readonly Rational[], t: Rational) => {
  const T = [Q.one, t];
  while (T.length < p.length) T.push(Q.sub(Q.mul(Q.add(t, t), T.at(-1)!), T.at(-2)!));
  return Q.dot(p, T.slice(0, p.length));
};

describe("Chebyshev polynomials", () => {
  it("the value of a product is the product of the values", () =>
    fc.assert(
      fc.property(polynomial, polynomial, fraction, (p, q, t) => {
        expect(C.clenshaw(Q, C.mul(Q, p, q), t)).toEqual(Q.mul(value(p, t), value(q, t)));
      }),
    ));

  it("an integral vanishes where it starts, and its derivative is the integrand", () =>
    fc.assert(
      fc.property(polynomial, fc.constantFrom(-1 as const, 0 as const, 1 as const), (p, from) => {
        const P = C.integral(Q, p, from);
        expect(value(P, Q.constant(from))).toEqual(Q.zero);
        expect(C.derivative(Q, P)).toEqual(p);
      }),
    ));

  it("the change to any Newton basis and back is the identity", () =>
    fc.assert(
      fc.property(polynomial, polynomial, (p, nodes) => {
        expect(toChebyshev(Q, nodes, fromChebyshev(Q, nodes, p))).toEqual(p);
      }),
    ));

  it("interpolation recovers a polynomial from its values at the nodes", () => {
    const K = Ball(100);
    const p = [3, -1, 0, 2, 5, -4].map(K.constant);
    const values = C.nodes(K, 5).map((t) => C.evaluate(K, p, t));
    C.interpolation(K, 5)
      .interpolate(values)
      .forEach((c, k) => {
        expect(K.contains(c, p[k])).toBe(true);
        expect(K.log2Size(K.radius(c))).toBeLessThan(-90);
      });
  });

  it("evaluation at degree 300 encloses the value and does not blow up", () => {
    const p = Array.from({ length: 301 }, (_, k) => Q.constant(`1/${k + 3}`));
    for (const t of ["1/3", "-0.999", "1"]) {
      const [found, truth] = [C.evaluate(Interval, p.map(Interval.constant), Interval.of(t)), value(p, Q.constant(t))];
      expect(encloses(Interval, found, [truth, truth])).toBe(true);
      expect(found.hi - found.lo).toBeLessThan(1e-9);
    }
  });
});
