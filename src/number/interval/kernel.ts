/**
 * The basic functions on pairs, to about 58 bits. Each moves its argument to within 2⁻⁷ of a point of a table, and sums
 * a short Taylor series there. Balls fill the tables, an entry at a time as it is needed.
 */
import { once } from "../../common/once.js";
import { kernelAt } from "../ball/kernel.js";
import { magnitude } from "../ball/order.js";
import { type Ball, approximate, ofNumber } from "../ball/value.js";
import { exponentOf } from "../fraction/bigint.js";
import { twoTo } from "../fraction/binary64.js";
import type { Kernel } from "../functions/kernel.js";
import {
  FAILED,
  Pair,
  add,
  around,
  cbrt,
  div,
  mul,
  neg,
  of,
  plus,
  powInteger,
  scale2,
  size,
  sqrt,
  sub,
} from "./pair.js";
import { U, productError } from "./rounding.js";
import { specialOn } from "./special.js";
import { ofBall } from "./value.js";

const { abs, round } = Math;
const BALLS = kernelAt(128);

/** The guesses hi and lo are subtracted in ball arithmetic, and what is left is the radius. */
const pairOf = (a: Ball): Pair => {
  const hi = approximate(a);
  const rest = BALLS.sub(a, ofNumber(hi));
  const lo = approximate(rest);
  return around(hi, lo, ofBall(magnitude(BALLS.sub(rest, ofNumber(lo)))).hi);
};

/** j ↦ f(j/steps) for |j| ≤ `most`. */
const table = (steps: number, most: number, f: (c: Ball) => Ball): ((j: number) => Pair) => {
  const entries: (Pair | undefined)[] = new Array<undefined>(2 * most + 1).fill(undefined);
  return (j) => (abs(j) <= most ? (entries[j + most] ??= pairOf(f(ofNumber(j / steps)))) : FAILED);
};

const STEPS = 128;
const EXPM1 = table(STEPS, 64, BALLS.expm1);
const LOG1P = table(STEPS, 64, BALLS.log1p);
const SIN = table(STEPS, 128, (c) => BALLS.sinCos(c)[0]);
const COS = table(STEPS, 128, (c) => BALLS.sinCos(c)[1]);
const ATAN = table(STEPS, 128, BALLS.atan);
const ERF = table(32, 192, BALLS.erf);
const ERF_SLOPE = table(32, 192, (c) =>
  BALLS.div(BALLS.scale2(BALLS.exp(BALLS.neg(BALLS.mul(c, c))), 1), BALLS.sqrt(BALLS.pi())),
);
const pi = once(() => pairOf(BALLS.pi()));
const ln2 = once(() => pairOf(BALLS.ln2()));
const ln10 = once(() => pairOf(BALLS.ln10()));
const QUARTER = Math.PI / 2;
const restOfQuarter = once(() => pairOf(BALLS.sub(BALLS.scale2(BALLS.pi(), -1), ofNumber(QUARTER))));

/**
 * The part g(r) of degree 2 and up of a Taylor series, for |r| ≤ 2⁻⁷, from its value q by Horner's rule at r.hi. In each
 * series below, a term is under 2⁻⁷ of the one before and the leading degree is 2 or 3. As shares of |q|:
 * (1) the leading coefficient, its sum and its three products err by 5U, and all later ones by U/4;
 * (2) the first term left out is below 2⁻⁵⁶, so they all are below U/4;
 * (3) r.lo changes g by less than 3.5U.
 * And |g′| < 1/64 carries the radius of r.
 */
const higherTerms = (r: Pair, q: number): Pair =>
  size(r) <= 1 / 128 ? around(q, 0, 10 * U * abs(q) + r.rad / 64) : FAILED;

const tinyExpm1 = (r: Pair): Pair => {
  const h = r.hi;
  const tail = 1 / 120 + h * (1 / 720 + h * (1 / 5040 + h / 40320));
  return add(r, higherTerms(r, h * h * (1 / 2 + h * (1 / 6 + h * (1 / 24 + h * tail)))));
};

const tinyLog1p = (r: Pair): Pair => {
  const h = r.hi;
  const tail = 1 / 6 - h * (1 / 7 - h * (1 / 8 - h / 9));
  return add(r, higherTerms(r, -h * h * (1 / 2 - h * (1 / 3 - h * (1 / 4 - h * (1 / 5 - h * tail))))));
};

const tinySin = (r: Pair): Pair => {
  const s = r.hi * r.hi;
  return add(r, higherTerms(r, -r.hi * s * (1 / 6 - s * (1 / 120 - s * (1 / 5040 - s / 362880)))));
};

const tinyCosMinusOne = (r: Pair): Pair => {
  const s = r.hi * r.hi;
  return higherTerms(r, -s * (1 / 2 - s * (1 / 24 - s * (1 / 720 - s / 40320))));
};

const tinyAtan = (r: Pair): Pair => {
  const s = r.hi * r.hi;
  return add(r, higherTerms(r, -r.hi * s * (1 / 3 - s * (1 / 5 - s * (1 / 7 - s / 9)))));
};

/** e^(c + r) − 1 = t + u + tu, for t = eᶜ − 1 and u = eʳ − 1. */
const smallExpm1 = (x: Pair): Pair => {
  const j = round(x.hi * STEPS);
  if (j === 0) return tinyExpm1(x);
  const t = EXPM1(j);
  return add(t, mul(plus(t, 1), tinyExpm1(plus(x, -j / STEPS))));
};

/** eˣ = 2ᵏ·e^(x − k·log 2), and it is below 2⁻¹⁰⁰⁰ for x < −699. */
const exp = (x: Pair): Pair => {
  if (x.hi < -700 && x.rad < -x.hi / 1024) return new Pair(0, 0, twoTo(-1000));
  const k = round(x.hi / Math.LN2);
  return k === 0 ? plus(smallExpm1(x), 1) : scale2(plus(smallExpm1(add(x, mul(of(-k), ln2()))), 1), k);
};

/** log(1 + u) = log(1 + c) + log(1 + (u − c)/(1 + c)) */
const smallLog1p = (u: Pair): Pair => {
  const j = round(u.hi * STEPS);
  return j === 0 ? tinyLog1p(u) : add(LOG1P(j), tinyLog1p(div(plus(u, -j / STEPS), of(1 + j / STEPS))));
};

const log = (x: Pair): Pair => {
  const k = exponentOf(x.hi * Math.SQRT2);
  return k === 0 ? smallLog1p(plus(x, -1)) : add(mul(of(k), ln2()), smallLog1p(plus(scale2(x, -k), -1)));
};

/** x − kπ/2 takes k·QUARTER exactly, in two parts. Then come the addition theorems, and k quarter turns. */
const sinCos = (x: Pair): readonly [Pair, Pair] => {
  const k = round(x.hi / QUARTER);
  if (!(abs(k) < 1e14)) return [FAILED, FAILED];
  const p = k * QUARTER;
  const y = k === 0 ? x : add(plus(plus(x, -p), -productError(k, QUARTER, p)), mul(of(-k), restOfQuarter()));
  const j = round(y.hi * STEPS);
  const r = j === 0 ? y : plus(y, -j / STEPS);
  const u = tinySin(r);
  const v = plus(tinyCosMinusOne(r), 1);
  const s = j === 0 ? u : add(mul(SIN(j), v), mul(COS(j), u));
  const c = j === 0 ? v : sub(mul(COS(j), v), mul(SIN(j), u));
  const turns = ((k % 4) + 4) % 4;
  return turns === 0 ? [s, c] : turns === 1 ? [c, neg(s)] : turns === 2 ? [neg(s), neg(c)] : [neg(c), s];
};

/** atan x = atan c + atan((x − c)/(1 + xc)), and ±π/2 − atan(1/x) past 1. */
const atan = (x: Pair): Pair => {
  if (abs(x.hi) > 1.002) return sub(scale2(x.hi > 0 ? pi() : neg(pi()), -1), atan(div(of(1), x)));
  const j = round(x.hi * STEPS);
  return j === 0 ? tinyAtan(x) : add(ATAN(j), tinyAtan(div(plus(x, -j / STEPS), plus(mul(x, of(j / STEPS)), 1))));
};

/**
 * For a point x = c + r, erf x = erf c + erf′(c)·r·Σ bₙ/(n + 1), where b₀ = 1 and (n + 1)bₙ₊₁ = −2cr·bₙ − 2r²·bₙ₋₁. The
 * same recurrence on sizes gives mₙ ≥ |bₙ|. Term n errs by 5nU·mₙ and the sum adds 15U of it, so 16U·Σ mₙ covers
 * rounding. With |2cr| < 0.19 and 2r² < 2⁻¹⁰, the last two mₙ bound all that follow. Past 6, 1 − erf x < 2.2e-17.
 */
const erf = (x: Pair): Pair => {
  if (x.lo !== 0 || x.rad !== 0) return FAILED;
  if (x.hi > 6) return around(1, -1.1e-17, 1.1e-17);
  const j = round(x.hi * 32);
  const r = x.hi - j / 32;
  const linear = (j / 16) * r;
  const quadratic = 2 * r * r;
  let before = 0,
    b = 1,
    sizeBefore = 0,
    m = 1,
    sum = 0,
    sizes = 0;
  for (let n = 1; n <= 14; n++) {
    const next = -(linear * b + quadratic * before) / n;
    const nextSize = (abs(linear) * m + quadratic * sizeBefore) / n;
    before = b;
    sizeBefore = m;
    sum += (b = next) / (n + 1);
    sizes += m = nextSize;
  }
  return add(ERF(j), mul(mul(ERF_SLOPE(j), of(r)), around(1, sum, 16 * U * sizes + m + sizeBefore)));
};

const SPECIAL = specialOn({ log, exp, pi });

export const PAIRS: Kernel<Pair> = {
  bits: 64,
  of,
  approximate: (a) => a.hi,
  isNegative: (a) => a.hi < 0,
  neg,
  scale2,
  widen: (a, error) => around(a.hi, a.lo, a.rad + size(error)),
  add,
  sub,
  mul,
  div,
  sqrt,
  cbrt,
  powInteger,
  pi,
  ln2,
  ln10,
  exp,
  expm1: (x) => (abs(x.hi) < 0.5 ? smallExpm1(x) : plus(exp(x), -1)),
  log,
  log1p: (u) => (abs(u.hi) < 0.4 ? smallLog1p(u) : log(plus(u, 1))),
  sinCos,
  atan,
  erf,
  floor: (x) => (x.lo === 0 && x.rad === 0 ? of(Math.floor(x.hi)) : FAILED),
  special: (f) => f(SPECIAL),
};
