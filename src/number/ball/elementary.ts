/**
 * exp, log, sin, cos, atan and erf of a point or a narrow ball, at p bits. Each reduces its argument by an identity, in
 * ball arithmetic, and sums one series. Binary64 only chooses among identities that all hold.
 */
import { DEFAULT_LIMITS } from "../../common/limits.js";
import { shift } from "../fraction/bigint.js";
import { add, div, mul, sqrt, sub, widen } from "./arithmetic.js";
import { ln2, pi, remembered } from "./constants.js";
import { isKnownLess, magnitude, midpoint, radius } from "./order.js";
import {
  Ball,
  ONE,
  RANGE,
  WHOLE,
  ZERO,
  approximate,
  between,
  endsAt,
  isPoint,
  isWhole,
  isZero,
  neg,
  ofNumber,
  point,
  rounded,
  scale2,
  top,
} from "./value.js";

const TWO = ofNumber(2);
export const UNIT = between(-1n, 1n, 0);

/**
 * Σ tₖ with t₀ = 1 and tₖ = tₖ₋₁·z·a(k)/b(k), for |z| ≤ 1/2 and whole 0 < a ≤ b, in units of 2⁻ᵖ.
 * (1) A step halves the error of a term and adds two truncations, so no term is off by more than 4.
 * (2) The last term is at most 1 + 4, and bounds the sum of those after it.
 * (3) The derivative in z is at most Σ k/2ᵏ⁻¹ = 4.
 */
const series = (z: Ball, p: number, b: (k: number) => number, a?: (k: number) => number): Ball => {
  if (top(z) > -1) throw new Error("the argument of a series was not reduced");
  const [lo, hi] = endsAt(z, -p);
  const unit = BigInt(p);
  let [sum, term, k] = [1n << unit, 1n << unit, 0];
  while (term > 1n || term < -1n) {
    k++;
    term = (term * lo) >> unit;
    sum += term = (a === undefined ? term : term * BigInt(a(k))) / BigInt(b(k));
  }
  return new Ball(sum, BigInt(4 * k + 5) + 4n * (hi - lo), -p);
};

/** How often to halve x, so that doubling back costs about as much as the series. */
const halvings = (x: Ball, p: number, share: number): number =>
  Math.max(top(x) + 2 + Math.floor(share * Math.sqrt(p)), 0);

/** eˣ − 1 = x·Σ xᵏ/(k + 1)! for small x, and e²ˣ − 1 = u(u + 2) for u = eˣ − 1. */
const smallExpm1 = (x: Ball, p: number): Ball => {
  if (isZero(x)) return x;
  const s = halvings(x, p, 0.35);
  const y = scale2(x, -s);
  let u = mul(
    y,
    series(y, p, (k) => k + 1),
    p,
  );
  for (let i = 0; i < s; i++) u = mul(u, add(u, TWO, p), p);
  return u;
};

/** eˣ = 2ᵏ·e^(x − k·log 2). Past the range of balls, 0 < eˣ < 2^(−RANGE/2) for x < −RANGE/2. */
export const exp = (x: Ball, p: number): Ball => {
  if (isWhole(x)) return x;
  if (top(x) > 50) {
    if (isKnownLess(x, ofNumber(-RANGE / 2))) return between(0n, 1n, -RANGE / 2);
    if (top(x) > 52) return WHOLE;
  }
  const k = top(x) < -4 ? 0 : Math.floor(approximate(x) / Math.LN2);
  const y = k === 0 ? x : sub(x, mul(ofNumber(k), ln2(p + 56), p + 56), p);
  return scale2(add(ONE, smallExpm1(y, p), p), k);
};

export const expm1 = (x: Ball, p: number): Ball => (top(x) <= 1 ? smallExpm1(x, p) : sub(exp(x, p), ONE, p));

/** atanh z = z·Σ z²ᵏ/(2k + 1) for small z. With the signs alternating it is atan z. */
const oddSeries = (z: Ball, alternating: boolean, p: number): Ball => {
  const square = mul(z, z, p);
  return mul(
    z,
    series(
      alternating ? neg(square) : square,
      p,
      (k) => 2 * k + 1,
      (k) => 2 * k - 1,
    ),
    p,
  );
};

/** For any guess g and v = eᵍ − 1, log(1 + u) = g + 2·atanh((u − v)/(2 + u + v)). */
const smallLog1p = (u: Ball, p: number): Ball => {
  const g = top(u) < -20 ? ZERO : ofNumber(Math.log1p(approximate(u)));
  const v = smallExpm1(g, p);
  return add(g, scale2(oddSeries(div(sub(u, v, p), add(TWO, add(u, v, p), p), p), false, p), 1), p);
};

/** log x = k·log 2 + log(x/2ᵏ) */
export const log = (x: Ball, p: number): Ball => {
  if (isWhole(x)) return x;
  const size = x.exponent + x.length;
  const k = approximate(x, -size) < Math.SQRT1_2 ? size - 1 : size;
  const rest = smallLog1p(sub(scale2(x, -k), ONE, p), p);
  return k === 0 ? rest : add(mul(ofNumber(k), ln2(p), p), rest, p);
};

export const log1p = (u: Ball, p: number): Ball => (top(u) <= 0 ? smallLog1p(u, p) : log(add(ONE, u, p), p));

export const ln10 = remembered((p) => log(ofNumber(10), p));

/** k mod 4 and x − kπ/2, for the k that makes that small. The precision rises until it has p good bits. */
const reduce = (x: Ball, p: number): [number, Ball] => {
  if (top(x) <= 0) return [0, x];
  for (let w = p + top(x) + 16; ; w += w >> 1) {
    const quarter = scale2(pi(w), -1);
    const q = div(x, quarter, top(x) + 32);
    const k = (shift(q.mantissa, q.exponent + 1) + 1n) >> 1n;
    const y = sub(x, mul(point(k, 0), quarter, w), w);
    // It ends, as π is irrational.
    if (isPoint(y) || y.length - y.noise >= p) return [Number(k & 3n), rounded(y, p)];
  }
};

/** v = 1 − cos y = y²/2·Σ 2(−y²)ᵏ/(2k + 2)! doubles to 2v(2 − v), and sin²y = v(2 − v). */
export const sinCos = (x: Ball, p: number): readonly [Ball, Ball] => {
  if (isZero(x)) return [ZERO, ONE];
  if (top(x) > DEFAULT_LIMITS.precision) return [UNIT, UNIT];
  if (!isPoint(x)) {
    // Taylor's theorem: a step of at most r moves the sine by at most r·(|cos| + r), and likewise the cosine.
    const [[s, c], r] = [sinCos(midpoint(x), p), radius(x)];
    const moved = (value: Ball, slope: Ball): Ball => widen(value, mul(r, add(magnitude(slope), r, p), p), p);
    return [moved(s, c), moved(c, s)];
  }
  const [quadrant, y] = reduce(x, p);
  if (top(y) < -p) return turn(quadrant, widen(y, scale2(y, -p), p), widen(ONE, y, p));
  const s = halvings(y, p, 0.2);
  const square = scale2(mul(y, y, p), -2 * s);
  let v = mul(
    scale2(square, -1),
    series(neg(square), p, (k) => (2 * k + 1) * (2 * k + 2)),
    p,
  );
  for (let i = 0; i < s; i++) v = scale2(mul(v, sub(TWO, v, p), p), 1);
  const sine = sqrt(mul(v, sub(TWO, v, p), p), p);
  return turn(quadrant, y.mantissa < 0n ? neg(sine) : sine, sub(ONE, v, p));
};

const turn = (quadrant: number, s: Ball, c: Ball): readonly [Ball, Ball] =>
  quadrant === 0 ? [s, c] : turn(quadrant - 1, c, neg(s));

/** atan x = g + atan((x·cos g − sin g)/(cos g + x·sin g)) for a guess g of the sign of x, below π/2 in size. */
export const atan = (x: Ball, p: number): Ball => {
  if (isWhole(x)) return scale2(UNIT, 1);
  if (top(x) < -20) return oddSeries(x, true, p);
  const g = ofNumber(Math.max(-Math.PI / 2, Math.min(Math.PI / 2, Math.atan(approximate(x)))));
  const [s, c] = sinCos(g, p);
  return add(g, oddSeries(div(sub(mul(x, c, p), s, p), add(c, mul(x, s, p), p), p), true, p), p);
};

/**
 * erf x = 2x/√π·e^(−x²)·Σ (2x²)ᵏ/(2k + 1)!! for x > 0. Once 4x² < 2k + 3, a term bounds the sum of those after it.
 * And 0 < 1 − erf x < e^(−x²) < 2⁻ᵖ where x² > 0.7p.
 */
export const erf = (x: Ball, p: number): Ball => {
  if (top(x) > 30 || isKnownLess(ofNumber(0.7 * p), mul(x, x, p))) return between(shift(1n, p) - 1n, shift(1n, p), -p);
  const w = p + 16;
  const square = mul(x, x, w);
  let [sum, term] = [ONE, ONE];
  for (let k = 1; ; k++) {
    term = div(mul(term, square, w), ofNumber(k + 0.5), w);
    sum = add(sum, term, w);
    if (top(term) < top(sum) - w && isKnownLess(scale2(square, 2), ofNumber(2 * k + 3))) break;
  }
  return mul(mul(div(scale2(x, 1), sqrt(pi(w), w), w), exp(neg(square), w), w), widen(sum, term, w), p);
};
