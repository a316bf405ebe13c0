/** The Chebyshev routines that run on integers. */
import { Ball, Rational } from "cotensor";
import fc from "fast-check";
import { expect, it } from "vitest";
import * as C from "../../src/polynomial/chebyshev.js";
import { ofFixed, toFixed } from "../../src/polynomial/chebyshev/fixed-point.js";
import { recurOnHalf } from "../../src/polynomial/chebyshev/halving.js";
import { Resampling } from "../../src/polynomial/chebyshev/resampling.js";
import { restrict } from "../../src/polynomial/chebyshev/restriction.js";
import { interpolateFast } from "../../src/polynomial/chebyshev/transform.js";

const K = Ball(450);

it("a restriction is within its error of the polynomial, and loses few bits", () =>
  fc.assert(
    fc.property(
      fc.array(fc.integer({ min: -99, max: 99 }), { minLength: 2, maxLength: 60 }),
      fc.constantFrom(["-1", "0"], ["0", "1"], ["-1/3", "0.9"], ["0.999", "1"]),
      (p, ends) => {
        const L = Ball(60);
        const f = restrict(L, { coefficients: p.map(L.constant), remainder: L.zero }, ends.map(Rational.constant));
        const [lo, hi] = ends.map(K.constant);
        for (const tau of [-1, -0.375, 0.5, 1].map(K.constant)) {
          const u = K.scale2(K.add(K.add(lo, hi), K.mul(K.sub(hi, lo), tau)), -1);
          const difference = K.sub(C.evaluate(K, p.map(K.constant), u), C.evaluate(K, f.coefficients, tau));
          expect(K.isKnownAtMost(K.mignitude(difference), f.remainder)).toBe(true);
        }
        expect(L.toNumber(f.remainder)).toBeLessThan(2 ** -50);
      },
    ),
    { numRuns: 20, examples: [[Array.from({ length: 300 }, (_, k) => (k % 5) - 2), ["0.7", "0.8"]]] },
  ));

it("the recurrence on limbs is the one on integers, also where they grow fastest", () => {
  const integers = fc.array(fc.bigInt({ min: -(2n ** 140n), max: 2n ** 140n }), { minLength: 2, maxLength: 40 });
  const equal = fc.tuple(fc.integer({ min: 2, max: 80 }), fc.bigInt({ min: 0n, max: 90n }), fc.constantFrom(1n, -1n));
  const lists = fc.oneof(
    integers,
    equal.map(([n, e, s]) => Array<bigint>(n).fill(s << e)),
  );
  fc.assert(
    fc.property(lists, fc.constantFrom(1, -1), (c, sign) => {
      let [next, later] = [0, 1].map(() => Array<bigint>(c.length + 1).fill(0n));
      for (const ck of c.slice(1).reverse()) {
        const sides = (j: number) => (j === 1 ? 2n : 1n) * (next[j - 1] ?? 0n) + (next[j + 1] ?? 0n);
        [next, later] = [later.map((x, j) => (sides(j) >> 1n) + BigInt(sign) * next[j] - x + (j ? 0n : ck)), next];
      }
      expect(recurOnHalf(c, sign, () => undefined)).toEqual([next, later]);
    }),
    { numRuns: 60 },
  );
});

it("the fast interpolation recovers a polynomial", () => {
  const p = Array.from({ length: 32 }, (_, k) => K.constant(((k * k) % 7) - 3));
  const f = (t: bigint) => toFixed(K, K.midpoint(C.evaluate(K, p, ofFixed(K, t, -440))), -440);
  const q = interpolateFast(32, 440, f).map((m) => ofFixed(K, m, -440));
  expect(K.toNumber(C.norm(K, C.sub(K, p, q)))).toBeLessThan(1e-120);
});

it("a restriction holds every member of wide coefficients", () => {
  // c·T₂ with c in [1, 3] is c at the right end of [0, 1].
  const f = { coefficients: [K.zero, K.zero, K.constant("[1, 3]")], remainder: K.zero };
  const g = restrict(K, f, [Rational.zero, Rational.one]);
  expect(K.contains(K.widen(C.atEnd(K, g.coefficients, 1), g.remainder), K.constant("[1.000001, 2.999999]"))).toBe(
    true,
  );
  expect(K.toNumber(g.remainder)).toBeLessThan(1.001);
});

it.each([
  ["-1", "-7/8"],
  ["0.3", "0.35"],
  ["-0.9", "1"],
  ["0.999999", "1"],
])("a polynomial that is resampled on [%s, %s] is within its error, and loses few bits", (...ends) => {
  const L = Ball(60);
  // Coefficients that do not fall make every term of the error as large as it can be.
  const p = Array.from({ length: 250 }, (_, k) => ((k * k) % 11) - 5);
  const resampling = new Resampling(L, { coefficients: p.map(L.constant), remainder: L.zero }, () => undefined);
  const f = resampling.on(ends.map(Rational.constant));
  const [lo, hi] = ends.map(K.constant);
  for (const tau of [-1, -0.375, 0.5, 0.99, 1].map(K.constant)) {
    const u = K.scale2(K.add(K.add(lo, hi), K.mul(K.sub(hi, lo), tau)), -1);
    const difference = K.sub(C.evaluate(K, p.map(K.constant), u), C.evaluate(K, f.coefficients, tau));
    expect(K.isKnownAtMost(K.mignitude(difference), f.remainder)).toBe(true);
  }
  expect(L.toNumber(f.remainder)).toBeLessThan(2 ** -52);
});
