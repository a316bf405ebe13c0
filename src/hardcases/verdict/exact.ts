/**
 * Enclosures that also carry their exact value, for as long as that is a rational or a rational multiple of π. This is
 * what proves a case exact: no enclosure of positive width can.
 */
import { hasCode, unless } from "../../common/error.js";
import type { Algebra } from "../../number/algebra.js";
import { bitLength } from "../../number/fraction/bigint.js";
import { readExact } from "../../number/constant.js";
import type { Enclosing } from "../../number/enclosing.js";
import * as Q from "../../number/fraction.js";
import { Fraction } from "../../number/fraction.js";
import { FUNCTIONS, type FunctionName, functionsFrom } from "../../number/functions/index.js";
import { Rational } from "../../number/rational.js";

/** A number in `enclosure`. If `rational` is there it is that, and if `halfTurns` is, that times π. Zero has both. */
export interface Tracked<A> {
  readonly enclosure: A;
  readonly rational?: Fraction;
  readonly halfTurns?: Fraction;
}

/** An enclosure reaches outside a function's domain, but the number in it may not. */
export class Doubt extends Error {}

/** Exact powers larger than this are left to the enclosure. */
const EXACT_BITS = 50_000;

const fraction = (n: number, d: number): Fraction => Fraction.of(BigInt(n), BigInt(d));

/** 2·sin(kπ/6) for k from 0 to 5, where it is rational. By Niven's theorem no other rational multiple of π has one. */
const SINES = [0, 1, undefined, 2, undefined, 1];
/** tan(kπ/4) for k from 0 to 3. */
const TANGENTS = [0, 1, undefined, -1];

/** The whole number t·parts modulo `period`, if t·parts is whole. */
const residue = (t: Fraction, parts: number, period: number): number | undefined => {
  const k = Q.mul(t, fraction(parts, 1));
  return Q.isInteger(k) ? (Number(k.numerator % BigInt(period)) + period) % period : undefined;
};

/** f(tπ), where it is rational. */
const atHalfTurns = (name: FunctionName, t: Fraction): Fraction | undefined => {
  if (name === "cos") return atHalfTurns("sin", Q.add(t, fraction(1, 2)));
  if (name === "sinc") return Q.isInteger(t) && Q.sign(t) !== 0 ? Q.ZERO : undefined;
  const k = name === "sin" ? residue(t, 6, 12) : name === "tan" ? residue(t, 4, 4) : undefined;
  if (k === undefined) return undefined;
  if (name === "tan") return fraction(TANGENTS[k] ?? 1, TANGENTS[k] === undefined ? 0 : 1);
  const twice = SINES[k % 6];
  return twice === undefined ? undefined : fraction(k < 6 ? twice : -twice, 2);
};

/** f(x)/π, where it is rational: the angle in the principal range, among the twelfths of π, whose image is x. */
const inHalfTurns = (name: FunctionName, x: Fraction): Fraction | undefined => {
  if (name !== "asin" && name !== "acos" && name !== "atan") return undefined;
  const [inverse, from, to] = ({ asin: ["sin", -6, 6], acos: ["cos", 0, 12], atan: ["tan", -3, 3] } as const)[name];
  for (let k = from; k <= to; k++) {
    const image = atHalfTurns(inverse, fraction(k, 12));
    if (image !== undefined && Q.compare(image, x) === 0) return fraction(k, 12);
  }
  return undefined;
};

/** The rational result, if there is one of a fair size. A `domain` error passes: it is proved. */
const ifRational = (work: () => Fraction): Fraction | undefined => unless(["inexact", "limit"], work);

const isSmallPower = (a: Fraction, n: Fraction): boolean =>
  Math.max(bitLength(a.numerator), bitLength(a.denominator)) * Math.abs(Number(n.numerator / n.denominator)) <
  EXACT_BITS;

/** In this algebra a `domain` error is proved. Where K only fails to exclude one, it throws `Doubt`. */
export const trackingExact = <A>(K: Enclosing<A>): Algebra<Tracked<A>> => {
  type T = Tracked<A>;
  const rational = (q: Fraction): T => ({
    enclosure: K.constant(q),
    rational: q,
    halfTurns: Q.sign(q) === 0 ? q : undefined,
  });
  const halfTurns = (t: Fraction): T =>
    Q.sign(t) === 0 ? rational(t) : { enclosure: K.mul(K.pi(), K.constant(t)), halfTurns: t };
  const enclosed = (work: () => A, isOutside = (): boolean => false): T => {
    try {
      return { enclosure: work() };
    } catch (error) {
      throw hasCode(error, "domain") && !isOutside() ? new Doubt(error.message) : error;
    }
  };
  const isZero = (a: T): boolean => a.rational !== undefined && Q.sign(a.rational) === 0;

  const apply = (name: FunctionName, x: T): T => {
    const q = x.rational;
    const small = q !== undefined && (name !== "exp2" || isSmallPower(fraction(2, 1), q));
    const value = (small && ifRational(() => Rational[name](q))) || (x.halfTurns && atHalfTurns(name, x.halfTurns));
    if (value) return rational(value);
    const angle = q && inHalfTurns(name, q);
    if (angle) return halfTurns(angle);
    const { lo = -Infinity, hi = Infinity } = FUNCTIONS[name].domain.edges ?? {};
    return enclosed(
      () => K[name](x.enclosure),
      () =>
        (lo > -Infinity && K.isKnownLess(x.enclosure, K.constant(lo))) ||
        (hi < Infinity && K.isKnownLess(K.constant(hi), x.enclosure)),
    );
  };
  const neg = (a: T): T => ({
    enclosure: K.neg(a.enclosure),
    rational: a.rational && Q.neg(a.rational),
    halfTurns: a.halfTurns && Q.neg(a.halfTurns),
  });
  const add = (a: T, b: T): T => {
    if (a.rational && b.rational) return rational(Q.add(a.rational, b.rational));
    if (a.halfTurns && b.halfTurns) return halfTurns(Q.add(a.halfTurns, b.halfTurns));
    return { enclosure: K.add(a.enclosure, b.enclosure) };
  };
  const mul = (a: T, b: T): T => {
    if (isZero(a) || isZero(b)) return rational(Q.ZERO);
    if (a.rational && b.rational) return rational(Q.mul(a.rational, b.rational));
    if (a.rational && b.halfTurns) return halfTurns(Q.mul(a.rational, b.halfTurns));
    if (a.halfTurns && b.rational) return mul(b, a);
    return { enclosure: K.mul(a.enclosure, b.enclosure) };
  };
  const div = (a: T, b: T): T => {
    if (b.rational) return mul(a, rational(Q.inverse(b.rational)));
    if (a.halfTurns && b.halfTurns) return rational(Q.div(a.halfTurns, b.halfTurns));
    const quotient = enclosed(() => K.div(a.enclosure, b.enclosure));
    return isZero(a) ? a : quotient;
  };
  /** aᵇ, where `enclose` is the way to it in K. */
  const power = (a: T, b: T, enclose: () => A): T => {
    const [x, n] = [a.rational, b.rational];
    if (isZero(b) || (x && Q.compare(x, Q.ONE) === 0)) return rational(Q.ONE);
    if (isZero(a) && K.isKnownLess(K.zero, b.enclosure)) return a;
    const value = x && n && (isZero(a) || isSmallPower(x, n)) && ifRational(() => Rational.pow(x, n));
    return value
      ? rational(value)
      : enclosed(enclose, () => !!n && !Q.isInteger(n) && K.isKnownLess(a.enclosure, K.zero));
  };
  return {
    ...functionsFrom(apply),
    constant: (c) => rational(readExact(c)),
    pi: () => halfTurns(Q.ONE),
    neg,
    add,
    sub: (a, b) => add(a, neg(b)),
    mul,
    div,
    powInteger: (a, n) => power(a, rational(fraction(n, 1)), () => K.powInteger(a.enclosure, n)),
    pow: (a, b) => power(a, b, () => K.pow(a.enclosure, b.enclosure)),
    atan2: (y, x) => {
      const [p, q] = [y.rational, x.rational];
      if (p && q && Q.sign(q) === 0) return halfTurns(fraction(Q.sign(p), 2 * Math.abs(Q.sign(p))));
      const angle = p && q && inHalfTurns("atan", Q.div(p, q));
      if (p && q && angle) return halfTurns(Q.add(angle, fraction(Q.sign(q) > 0 ? 0 : Q.sign(p) || 1, 1)));
      return enclosed(() => K.atan2(y.enclosure, x.enclosure));
    },
  };
};
