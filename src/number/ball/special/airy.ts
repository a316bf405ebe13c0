/** Ai, Bi and their derivatives at a point: Maclaurin's series near 0, and Bessel functions of ζ = ⅔·|x|^(3/2) far out. */
import { DEFAULT_LIMITS } from "../../../common/limits.js";
import { Fraction, neg as negative } from "../../fraction.js";
import type { AiryFunction } from "../../functions/kernel.js";
import { add, div, mul, nthRoot, sqrt, sub } from "../arithmetic.js";
import { pi, remembered } from "../constants.js";
import { hull } from "../order.js";
import { type Ball, ONE, WHOLE, approximate, neg, ofNumber, scale2, top } from "../value.js";
import { farI, farJ, farK, isFar } from "./bessel.js";
import { confluent } from "./sums.js";

const THREE = ofNumber(3);
const [THIRD, TWO_THIRDS] = [Fraction.of(1n, 3n), Fraction.of(2n, 3n)];

const rootOfThree = remembered((p) => sqrt(THREE, p));

/** Γ(1/3)³ = ∛16·π²/(3^(1/4)·M), where the arithmetic-geometric mean M of 1 and cos 15° lies between each pair of means. */
const cubeOfGamma = (p: number): Ball => {
  let [a, b] = [ONE, scale2(sqrt(add(ofNumber(2), rootOfThree(p), p), p), -1)];
  for (let bits = 4; bits < p; bits *= 2) [a, b] = [scale2(add(a, b, p), -1), sqrt(mul(a, b, p), p)];
  const above = mul(nthRoot(ofNumber(16), 3, p), mul(pi(p), pi(p), p), p);
  return div(above, mul(sqrt(rootOfThree(p), p), hull(a, b, p), p), p);
};

/** −Ai′(0) = 1/∛(3·Γ(1/3)³) */
const slopeAtZero = remembered((p) => div(ONE, nthRoot(mul(THREE, cubeOfGamma(p), p), 3, p), p));
/** The Wronskian of Ai and Bi is 1/π, so Ai(0) = −1/(2π√3·Ai′(0)). */
const valueAtZero = remembered((p) => div(ONE, mul(mul(scale2(pi(p), 1), rootOfThree(p), p), slopeAtZero(p), p), p));

/** Ai = f − g and Bi = √3·(f + g), for f = Ai(0)·₀F₁(; 2/3; x³/9) and g = −Ai′(0)·x·₀F₁(; 4/3; x³/9). */
const near = ({ isBi, isSlope }: AiryFunction, x: Ball, w: number): Ball => {
  const square = mul(x, x, w + 32);
  const z = div(mul(square, x, w + 32), ofNumber(9), w + 32);
  const [first, second] = isSlope
    ? [mul(scale2(square, -1), confluent(TWO_THIRDS, z, w), w), confluent(negative(TWO_THIRDS), z, w)]
    : [confluent(negative(THIRD), z, w), mul(x, confluent(THIRD, z, w), w)];
  const [f, g] = [mul(valueAtZero(w), first, w), mul(slopeAtZero(w), second, w)];
  return isBi ? mul(rootOfThree(w), add(f, g, w), w) : sub(f, g, w);
};

/** DLMF 9.6.2 to 9.6.9. The order is 1/3 for a value and 2/3 for a slope. */
const far = ({ isBi, isSlope }: AiryFunction, x: Ball, w: number): Ball | undefined => {
  const isNegative = x.mantissa < 0n;
  const [t, v] = [isNegative ? neg(x) : x, w + 2 * Math.min(top(x), isNegative ? Infinity : 64)];
  if (v > 2 * DEFAULT_LIMITS.precision) return WHOLE;
  const root = sqrt(t, v);
  const zeta = div(scale2(mul(t, root, v), 1), THREE, v);
  const [order, factor] = [isSlope ? TWO_THIRDS : THIRD, div(isSlope ? t : root, rootOfThree(w), w)];
  if (!isNegative) {
    // I of the orders ν and −ν has one expansion, with one bound.
    const y = (isBi ? farI : farK)(order, zeta, w);
    return y && (isBi ? scale2(mul(factor, y, w), 1) : div(mul(isSlope ? neg(factor) : factor, y, w), pi(w), w));
  }
  const [up, down] = [farJ(order, zeta, w), farJ(negative(order), zeta, w)];
  if (up === undefined || down === undefined) return undefined;
  if (isBi) return mul(factor, (isSlope ? add : sub)(down, up, w), w);
  return div(mul(factor, (isSlope ? sub : add)(up, down, w), w), rootOfThree(w), w);
};

/** The terms of the series grow to e^ζ, and Ai falls to e^(−ζ). */
export const airy = (which: AiryFunction, x: Ball, w: number): Ball => {
  const zeta = (2 / 3) * Math.abs(approximate(x)) ** 1.5;
  const lost = x.mantissa < 0n ? 1.45 : which.isBi ? 0 : 2.9;
  return (isFar(1, zeta, w) ? far(which, x, w) : undefined) ?? near(which, x, w + Math.ceil(lost * zeta));
};
