/**
 * A function of one variable on a piece X, as u/hᵛ with h = x − z for an exact point z of X. This gets through what stops
 * plain jets: a removable singularity at z, and an argument that touches the end of its domain at z.
 *
 * If u vanishes to order v at z, then w = u/hᵛ is analytic, and w⁽ᵏ⁾(x)/k! is a weighted mean of u⁽ᵏ⁺ᵛ⁾/(k + v)! between z
 * and x. So dropping v terms from the series of u over X gives a series of w over X. A term is dropped only if it is
 * exactly 0 at z, by an enclosure that is a point or by the zero test.
 */
import type { Span } from "../box/span.js";
import { CotensorError, ifDefined, unless } from "../common/error.js";
import { type Exact, exactDomain, rationalOf } from "../graph/exact/exact.js";
import { type Quotient, quotients } from "../graph/quotients.js";
import type { GenericFunction } from "../number/algebra.js";
import { type Enclosing, meet } from "../number/enclosing.js";
import type { Fraction } from "../number/fraction.js";
import * as Q from "../number/fraction.js";
import { isOneNumber, linearPiece } from "../number/functions/facts.js";
import { type FunctionName, algebraFrom, applyFunction, functionsFrom, recordOf } from "../number/functions/index.js";
import type { Series } from "../series/series.js";
import { space } from "../series/space.js";

type S<A> = Series<A, ["h"]>;

/** A function that is analytic on the piece. */
interface Smooth<A> {
  /** Its series at z in exact numbers, of which `readable` coefficients may be read. */
  readonly exact: S<Exact>;
  readonly readable: number;
  readonly at: S<A>;
  /** It contains its series at every point of the piece. */
  readonly over: S<A>;
}

/** A function that is defined on the piece. */
interface OnPiece<A> {
  readonly range: A;
  /** Absent unless it is known to be analytic. */
  readonly smooth?: Smooth<A>;
}

export interface Laurent<A> {
  readonly z: Fraction;
  readonly range: A;
  /** The Taylor coefficients up to an order, at z or over the piece. Absent unless f is known to be analytic. */
  readonly jet?: (where: "at" | "over", order: number) => A[];
}

/** The highest order of a zero that is cancelled. */
const MOST_CANCELLED = 64;
/** Exact coefficients grow long once an irrational number enters, so only this many are then read. */
const MOST_IRRATIONAL = 6;

/** Exact arithmetic only adds knowledge, so it may give up for any reason. */
const ifExact = <T>(work: () => T): T | undefined => unless(["domain", "inexact", "limit"], work);

const exactAt = <A>(u: Smooth<A>, k: number): Exact | undefined =>
  k < u.readable ? ifExact(() => u.exact.coefficient([k])) : undefined;

const vanishes = <A>(K: Enclosing<A>, u: Smooth<A>, k: number): boolean => {
  const c = u.at.coefficient([k]);
  return K.isKnownZero(c) || (K.containsZero(c) && exactAt(u, k)?.size === 0);
};

/** Narrows the values by Taylor's formula u(z) + uᵥ(ξ)·hᵛ. `offset` contains h. */
const narrowed = <A>(K: Enclosing<A>, offset: A, u: Smooth<A>): OnPiece<A> => {
  let v = 1;
  while (v < 4 && vanishes(K, u, v)) v++;
  const exact = exactAt(u, 0);
  const rational = exact && rationalOf(exact);
  const value = rational ? K.constant(rational) : u.at.coefficient([0]);
  const range = meet(K, u.over.coefficient([0]), K.add(value, K.mul(u.over.coefficient([v]), K.powInteger(offset, v))));
  const withConstant = (s: S<A>, c: A): S<A> => s.set("h").lift("h").add(c);
  const readable = rational ? u.readable : Math.min(u.readable, exact ? MOST_IRRATIONAL : 0);
  return { range, smooth: { ...u, readable, at: withConstant(u.at, value), over: withConstant(u.over, range) } };
};

/** u/hᵛ and v, for the largest v up to `most` to which u is known to vanish. */
const deflated = <A>(K: Enclosing<A>, offset: A, given: OnPiece<A>, most: number): [OnPiece<A>, number] => {
  let [u, v] = [given.smooth, 0];
  for (; u !== undefined && v < most && vanishes(K, u, 0); v++)
    u = { exact: u.exact.set("h"), readable: u.readable - 1, at: u.at.set("h"), over: u.over.set("h") };
  return [u === undefined || v === 0 ? given : narrowed(K, offset, u), v];
};

const valueOf = <A>({ numerator, denominator }: Quotient<OnPiece<A>, number>): OnPiece<A> => {
  if (denominator === 0) return numerator;
  throw new CotensorError("domain", "division by zero, which is not known to cancel.");
};

/** Throws a `domain` error if f may be undefined on the piece. */
export const laurentAt = <A>(K: Enclosing<A>, f: GenericFunction, [lo, hi]: Span, z: Fraction): Laurent<A> => {
  const [E, T] = [space(exactDomain(), ["h"]), space(K, ["h"])];
  const offset = K.fromBounds(Q.sub(lo, z), Q.sub(hi, z));
  const analytic = (op: GenericFunction, args: readonly Smooth<A>[]): OnPiece<A> => {
    const exact = ifExact(() => op(E.algebra, ...args.map((u) => u.exact)));
    const readable = exact === undefined ? 0 : Math.min(...args.map((u) => u.readable));
    const [at, over] = [op(T.algebra, ...args.map((u) => u.at)), op(T.algebra, ...args.map((u) => u.over))];
    // This throws unless the operation is analytic on all of the piece.
    over.truncate(1);
    return narrowed(K, offset, { exact: exact ?? E.variables.h, readable, at, over });
  };
  const lifted = algebraFrom<OnPiece<A>>((op, args) => {
    const range = op(K, ...args.map((a) => a.range));
    const series = args.map((a) => a.smooth);
    return (series.every((u) => u !== undefined) ? ifDefined(() => analytic(op, series)) : undefined) ?? { range };
  });
  const apply = (name: FunctionName, a: OnPiece<A>): OnPiece<A> => {
    const { derivative } = recordOf(name);
    if (derivative.kind === "slope" || derivative.kind === "taylor") return applyFunction(lifted, name, a);
    const slope = derivative.kind === "kink" ? linearPiece(K, derivative, a.range) : undefined;
    if (slope !== undefined) return slope === 1 ? a : lifted.neg(a);
    const range = applyFunction(K, name, a.range);
    return isOneNumber(K, range) ? lifted.constant(K.bounds(range)[0]) : { range };
  };
  const N = { ...lifted, ...functionsFrom(apply) };
  /** h + c, where c is `start` at z and `values` over the piece. */
  const linear = (start: Fraction, values: A): OnPiece<A> => {
    const { h } = T.variables;
    const smooth = { exact: E.variables.h.add(start), readable: Infinity, at: h.add(start), over: h.add(values) };
    return { range: values, smooth };
  };
  const checkOrder = (v: number): number => {
    if (v <= MOST_CANCELLED) return v;
    throw new CotensorError("domain", "division by zero.");
  };
  // A denominator is the exponent of h.
  const R = quotients<OnPiece<A>, number>(N, {
    one: 0,
    mul: (d, e) => d + e,
    power: (d, n) => checkOrder(d * n),
    cofactors: (d, e) => [Math.max(e - d, 0), Math.max(d - e, 0)],
    scale: (a, d) => (d === 0 ? a : N.mul(a, N.powInteger(linear(Q.ZERO, offset), d))),
    divide: (a, b, d) => {
      const [divisor, v] = deflated(K, offset, b, MOST_CANCELLED + 1);
      return { denominator: d + checkOrder(v), numerator: N.div(a, divisor) };
    },
    reduce: ({ numerator, denominator }) => {
      const [rest, v] = deflated(K, offset, numerator, denominator);
      return { numerator: rest, denominator: denominator - v };
    },
    valueOf,
  });
  const { range, smooth } = valueOf(f(R, { numerator: linear(z, K.fromBounds(lo, hi)), denominator: 0 }));
  const jet: Laurent<A>["jet"] =
    smooth && ((where, n) => Array.from({ length: n + 1 }, (_, k) => smooth[where].coefficient([k])));
  return { z, range, jet };
};

/** The same within `radius` of z. One point could not show that a limit is the same from both sides: think of |x|/x. */
export const laurentAround = <A>(K: Enclosing<A>, f: GenericFunction, z: Fraction, radius: Fraction): Laurent<A> =>
  laurentAt(K, f, [Q.sub(z, radius), Q.add(z, radius)], z);
