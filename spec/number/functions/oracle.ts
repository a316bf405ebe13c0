/** Values and Taylor coefficients of each listed function, from MPFR alone. */
import { Ball, type Enclosing, type FunctionName, Rational as Q, Real } from "cotensor";
import { expect } from "vitest";
import { atMost, mpfr } from "../../support/mpfr.js";

export const B = Ball(200);

/** f(x) to 1200 bits, or undefined where it has no real value. */
export const valueOf = (name: FunctionName, x: number | Q): Q | undefined => {
  try {
    return mpfr(name, [x], 1200)[0];
  } catch (error: any) {
    if (error.message === "MPFR has no finite value here") return undefined;
    throw error;
  }
};

/** f⁽ᵏ⁾(x)/k! = Σ (−1)ᵏ⁻ʲ·f(x + jh)/(j!·(k − j)!·hᵏ) + O(h). Where f is analytic it is good to 1e-50. */
export const coefficientOf = (name: FunctionName, x: number, k: number, step = "0x1p-200"): Q => {
  const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));
  const h = Q.constant(step);
  let sum = Q.zero;
  for (let j = 0; j <= k; j++) {
    const y = valueOf(name, Q.add(Q.constant(x), Q.mul(Q.constant(j), h)))!;
    sum = Q.add(sum, Q.div(y, Q.constant((-1) ** (k - j) * factorial(j) * factorial(k - j))));
  }
  return Q.div(sum, Q.powInteger(h, k));
};

/** Binary fractions at least 1/8 from 0, ±1 and the multiples of π/2, at which MPFR has a value. */
export const centresOf = (name: FunctionName): number[] =>
  [-2.75, -0.625, 0.375, 2.25, 7.5].filter((x) => valueOf(name, x) !== undefined);

export const toNumber = (q: Q): number => Real.constant(q);

const ORACLE_ERROR = Q.constant("1e-50");

/** The bounds hold the truth, as far as the oracle knows it, and are no more than `width` apart for its size. */
export const expectBetween = ([lo, hi]: readonly Q[], truth: Q, width: number) => {
  const where = `${toNumber(truth)} in [${toNumber(lo)}, ${toNumber(hi)}]`;
  expect(atMost(lo, Q.add(truth, ORACLE_ERROR)) && atMost(Q.sub(truth, ORACLE_ERROR), hi), where).toBe(true);
  expect(toNumber(Q.sub(hi, lo)), where).toBeLessThanOrEqual(width * Math.max(1, Math.abs(toNumber(truth))));
};

export const expectEncloses = <A>(K: Enclosing<A>, a: A, truth: Q, width: number) =>
  expectBetween(K.bounds(a), truth, width);

export const expectNear = (x: number, truth: Q, tolerance: number) =>
  expect(Math.abs(x - toNumber(truth))).toBeLessThanOrEqual(tolerance * Math.max(1, Math.abs(toNumber(truth))));
