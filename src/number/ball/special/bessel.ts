/**
 * Bessel functions of a rational order ν, by their power series or by Hankel's expansions. Those have the coefficients
 * aₖ = aₖ₋₁·(4ν² − (2k − 1)²)/8k. The bounds on their remainders are Olver's (DLMF 10.17(iii), 10.40(ii) and (iii)).
 */
import { DEFAULT_LIMITS } from "../../../common/limits.js";
import * as Q from "../../fraction.js";
import type { Fraction } from "../../fraction.js";
import { toNumber } from "../../fraction/binary64.js";
import type { BesselFunction } from "../../functions/kernel.js";
import { add, div, mul, ofFraction, powInteger, sqrt, sub, widen } from "../arithmetic.js";
import { pi } from "../constants.js";
import { exp, log, sinCos } from "../elementary.js";
import { magnitude, radius } from "../order.js";
import { type Ball, ONE, WHOLE, ZERO, approximate, neg, ofNumber, point, scale2, top } from "../value.js";
import { gamma } from "./gamma.js";
import { confluent, hypergeometric } from "./sums.js";

/** No series is summed past this term. */
const MOST_TERMS = 1e6;

/** The numerator and the denominator of aₖ/aₖ₋₁. */
const ratiosOf = ({
  numerator: n,
  denominator: d,
}: Fraction): readonly [(k: number) => bigint, (k: number) => bigint] => {
  const [first, square] = [4n * n * n, d * d];
  return [(k) => first - BigInt((2 * k - 1) * (2 * k - 1)) * square, (k) => BigInt(8 * k) * square];
};

/** Whether the expansions reach w bits. Their least term is about e⁻²ˣ. */
export const isFar = (nu: number, x: number, w: number): boolean => x > 0.4 * w + 2 * Math.abs(nu) + 8;

/** The terms first grow to about e^(ν²/2x). */
const growthOf = (order: Fraction, x: Ball): number => toNumber(order) ** 2 / approximate(x);

/** Σ aₖ/xᵏ for x of either sign. For x > 0, a term from index |ν| on bounds the rest that begins with it. */
const expansion = (order: Fraction, x: Ball, w: number): Ball | undefined => {
  const [a, b] = ratiosOf(order);
  const most = Math.min(2 * Math.abs(approximate(x)), MOST_TERMS);
  return hypergeometric(div(ONE, x, w), w, { a, b, least: Math.abs(toNumber(order)) + 1, most });
};

/** K_ν(x) = √(π/2x)·e⁻ˣ·Σ aₖ/xᵏ */
export const farK = (order: Fraction, x: Ball, w: number): Ball | undefined => {
  const sum = expansion(order, x, w);
  return sum && mul(mul(sqrt(div(pi(w), scale2(x, 1), w), w), exp(neg(x), w), w), sum, w);
};

/**
 * I_ν(x) = (K_ν(x·e^(−πi)) − e^(νπi)·K_ν(x))/πi = eˣ/√(2πx)·(Σ aₖ/(−x)ᵏ + R + S). Let μ = (ν² + 1)/x.
 * (1) After ℓ terms, |R| ≤ 4(ℓ + 1)·e^(4μ) times the next one, which the radius of the sum bounds.
 * (2) S comes from K_ν(x) ≤ √(π/2x)·e^(−x)·(1 + μ·e^μ), so |S| ≤ e^(2μ − 2x).
 */
export const farI = (order: Fraction, x: Ball, p: number): Ball | undefined => {
  const w = p + 24 + Math.ceil(7.3 * growthOf(order, x));
  const sum = expansion(order, neg(x), w);
  if (sum === undefined) return undefined;
  const mu = magnitude(div(ofFraction(Q.add(Q.mul(order, order), Q.ONE), 64), x, 64));
  const R = mul(mul(radius(sum), ofNumber(4 * (MOST_TERMS + 1)), 64), exp(scale2(mu, 2), 64), 64);
  const S = exp(scale2(sub(mu, x, 64), 1), 64);
  return mul(div(exp(x, p), sqrt(mul(scale2(pi(p), 1), x, p), p), p), widen(widen(sum, R, w), S, w), p);
};

/**
 * J_ν(x) = √(2/πx)·(P·cos ω − Q·sin ω) with ω = x − (2ν + 1)π/4, P = Σ (−1)ʲa₂ⱼ/x²ʲ and Q = Σ (−1)ʲa₂ⱼ₊₁/x²ʲ⁺¹. In each sum a
 * term from j = |ν|/2 + 1 on bounds the rest that begins with it.
 */
export const farJ = (order: Fraction, x: Ball, p: number): Ball | undefined => {
  // So far out, the phase is not computed. P is near 1 and Q near 0, so that |J| < 1/√x.
  if (top(x) > DEFAULT_LIMITS.precision) return widen(ZERO, div(ONE, sqrt(x, 64), 64), 64);
  const [[a, b], w] = [ratiosOf(order), p + 8 + Math.ceil(0.73 * growthOf(order, x))];
  const z = neg(div(ONE, mul(x, x, w), w));
  const [even, odd] = [0, 1].map((i) =>
    hypergeometric(z, w, {
      a: (j) => a(2 * j + i - 1) * a(2 * j + i),
      b: (j) => b(2 * j + i - 1) * b(2 * j + i),
      least: Math.abs(toNumber(order)) / 2 + 2,
      most: Math.min(approximate(x), MOST_TERMS),
    }),
  );
  if (even === undefined || odd === undefined) return undefined;
  const shift = mul(scale2(add(scale2(ofFraction(order, w + 20), 1), ONE, w + 20), -2), pi(w + 20), w + 20);
  const [sin, cos] = sinCos(sub(x, shift, w + top(x)), p);
  const first = div(point(a(1), 0), mul(point(b(1), 0), x, w), w);
  const wave = sub(mul(even, cos, p), mul(mul(first, odd, w), sin, p), p);
  return mul(sqrt(div(ofNumber(2), mul(pi(p), x, p), p), p), wave, p);
};

/** (x/2)^ν/Γ(ν + 1)·₀F₁(; ν + 1; ∓x²/4). The terms of J are those of I, which is up to eˣ times as large. */
const near = ({ order, isModified }: BesselFunction, x: Ball, p: number): Ball => {
  const w = p + (isModified ? 0 : Math.ceil(1.45 * approximate(x)));
  const half = scale2(x, -1);
  const square = mul(half, half, w + 32);
  const v = p + 16 + Math.ceil(Math.log2(Math.abs(top(x)) + 1));
  const nu = ofFraction(order, v + 128);
  const power = Q.isInteger(order) ? powInteger(half, toNumber(order), p) : exp(mul(nu, log(half, v), v), p);
  const sum = confluent(order, isModified ? square : neg(square), w);
  return mul(div(power, gamma(add(nu, ONE, v + 128), p), p), sum, p);
};

/** At a point other than 0, which is positive unless the order is whole. J₋ₙ = (−1)ⁿJₙ and I₋ₙ = Iₙ have the parity of n. */
export const bessel = (which: BesselFunction, x: Ball, w: number): Ball => {
  const { order, isModified } = which;
  const signed = (y: Ball): Ball => (order.numerator % 2n === 0n ? y : neg(y));
  if (x.mantissa < 0n) return signed(bessel(which, neg(x), w));
  if (Q.isInteger(order) && Q.sign(order) < 0) {
    const y = bessel({ order: Q.neg(order), isModified }, x, w);
    return isModified ? y : signed(y);
  }
  const far = isFar(toNumber(order), approximate(x), w) ? (isModified ? farI : farJ)(order, x, w) : undefined;
  return far ?? (approximate(x) < MOST_TERMS ? near(which, x, w) : WHOLE);
};
