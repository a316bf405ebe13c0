/** The special functions on balls, to about p bits. */
import type { SpecialKernel } from "../../functions/kernel.js";
import { add, div, mul, widen } from "../arithmetic.js";
import { midpoint, radius } from "../order.js";
import { type Ball, ONE, isPoint, ofNumber, scale2, top } from "../value.js";
import { airy } from "./airy.js";
import { bessel } from "./bessel.js";
import { erfc } from "./erfc.js";
import { digamma, gamma, lgamma, zeta } from "./gamma.js";
import { lambertw } from "./lambert.js";
import { accurately } from "./sums.js";

/** The precision of a bound on a slope. */
const FEW = 32;

/** |ψ| ≤ |log x| + 1/x for x > 0, and every member of a narrow x is within a factor 16 of 2^top. */
const ofDigamma = (x: Ball): Ball => add(ofNumber(0.75 * (Math.abs(top(x)) + 4)), div(ONE, x, FEW), FEW);

/** If |f′/f| ≤ L and L·r ≤ 1, then f moves by at most 2L·r times its value y. */
const relative = (L: Ball, y: Ball): Ball => scale2(mul(L, y, FEW), 1);

export const specialAt = (p: number): SpecialKernel<Ball> => {
  /** f at a point, or on a narrow positive ball, over which f moves by at most its radius times `slope`. */
  const narrow =
    (f: (x: Ball, w: number) => Ball, slope: (x: Ball, y: Ball) => Ball) =>
    (x: Ball): Ball => {
      const y = accurately(midpoint(x), p, f);
      return isPoint(x) ? y : widen(y, mul(radius(x), slope(x, y), FEW), p);
    };
  return {
    // erfc x ≥ 2e^(−x²)/(√π·(x + √(x² + 2))). Where L·r is large, the enclosure at the midpoint holds for all of x.
    erfc: narrow(erfc, (x, y) => relative(scale2(add(x, ONE, FEW), 1), y)),
    gamma: narrow(gamma, (x, y) => relative(ofDigamma(x), y)),
    lgamma: narrow(lgamma, ofDigamma),
    // ψ′ ≤ 1/x + 1/x²
    digamma: narrow(digamma, (x) => div(add(ONE, div(ONE, x, FEW), FEW), x, FEW)),
    // W′ = 1/(x + e^W)
    lambertw: narrow(lambertw, (x) => div(ONE, add(x, ONE, FEW), FEW)),
    zeta: (s, x) => accurately(x, p, (a, w) => zeta(s, a, w)),
    airy: (which, x) => accurately(x, p, (a, w) => airy(which, a, w)),
    bessel: (which, x) => accurately(x, p, (a, w) => bessel(which, a, w)),
  };
};
