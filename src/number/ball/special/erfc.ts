/** The complementary error function at a point. */
import { div, mul, sqrt, sub } from "../arithmetic.js";
import { pi, remembered } from "../constants.js";
import { exp } from "../elementary.js";
import { type Ball, ONE, RANGE, approximate, between, neg, ofNumber, scale2, top } from "../value.js";
import { hypergeometric } from "./sums.js";

const inverseRootOfPi = remembered((p) => div(ONE, sqrt(pi(p), p), p));

/** erfc x = e^(−x²)/(x√π)·Σ (−1)ᵏ(2k − 1)!!/(2x²)ᵏ for x > 0, within the first term left out. And erfc x < e^(−x²). */
const far = (x: Ball, w: number): Ball | undefined => {
  if (top(x) > 30) return between(0n, 1n, -RANGE / 2);
  const square = mul(x, x, w + 64);
  const terms = { a: (k: number) => 1 - 2 * k, b: () => 2, least: 1, most: approximate(square) };
  const sum = hypergeometric(div(ONE, square, w), w, terms);
  return sum && mul(mul(exp(neg(square), w), div(sum, x, w), w), inverseRootOfPi(w), w);
};

/**
 * Near 0, erf x = 2x/√π·Σ (−x²)ᵏ/(k!·(2k + 1)), whose terms halve from k = 2x² on. They grow to e^(x²) first, and for
 * x > 0 the result is e^(−x²).
 */
export const erfc = (x: Ball, w: number): Ball => {
  const [isNegative, size] = [x.mantissa < 0n, approximate(x) * approximate(x)];
  const tail = size > 0.7 * w + 4 ? far(isNegative ? neg(x) : x, w) : undefined;
  if (tail !== undefined) return isNegative ? sub(ofNumber(2), tail, w) : tail;
  const v = w + Math.ceil((isNegative ? 1.45 : 2.9) * size) + 8;
  const terms = { a: (k: number) => 1 - 2 * k, b: (k: number) => k * (2 * k + 1), least: 2 * size + 2 };
  const sum = hypergeometric(mul(x, x, v), v, terms) as Ball;
  return sub(ONE, mul(mul(scale2(x, 1), sum, v), inverseRootOfPi(v), v), v);
};
