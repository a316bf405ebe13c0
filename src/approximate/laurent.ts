/**
 * A function of one variable on a piece X, seen from an exact point z in it. This gets through what stops plain jets: a
 * removable singularity at z, and an argument that touches the end of its domain at z.
 *
 * If u vanishes to order v at z, then w = u/(x − z)ᵛ is analytic, and w⁽ᵏ⁾(x)/k! is a weighted mean of
 * u⁽ᵏ⁺ᵛ⁾/(k + v)! between z and x. So dropping v terms from the series of u over X gives a series of w over X. A term is
 * dropped only if it is exactly 0 at z, by an enclosure that is a point or by rational arithmetic.
 */
import type { Span } from "../box/span.js";
import { CotensorError, ifDefined, unless } from "../common/error.js";
import type { Algebra, GenericFunction } from "../number/algebra.js";
import { type Enclosing, meet } from "../number/enclosing.js";
import * as Q from "../number/fraction.js";
import type { Fraction } from "../number/fraction.js";
import { functionsFrom } from "../number/functions/index.js";
import { Rational } from "../number/rational.js";
import type { Series } from "../series/series.js";
import { space } from "../series/space.js";

type S<A> = Series<A, ["h"]>;

/** u/(x − z)^pole, for an analytic u. */
export interface Smooth<A> {
  readonly pole: number;
  /** The series of u at z, in rationals as far as they reach. */
  readonly exact: S<Fraction> | undefined;
  readonly at: S<A>;
  /** It contains the series of u at every point of the piece. */
  readonly over: S<A>;
}

type Value<A> = Smooth<A> | { readonly rough: A };
type Operation = <B>(R: Algebra<B>, ...args: B[]) => B;

export interface Laurent<A> {
  readonly range: A;
  /** Absent where f is defined but not known to be analytic. */
  readonly smooth?: Smooth<A>;
}

/** The highest order of a zero that is cancelled. */
const MOST_CANCELLED = 64;

/** Rational arithmetic only adds knowledge, so it may give up for any reason. */
const ifRational = <T>(work: () => T): T | undefined => unless(["domain", "inexact", "limit"], work);

/** Throws a `domain` error if f may be undefined on the piece. */
export const laurentAt = <A>(K: Enclosing<A>, f: GenericFunction, [lo, hi]: Span, z: Fraction): Laurent<A> => {
  const [E, T] = [space(Rational, ["h"]), space(K, ["h"])];
  const offset = K.fromBounds(Q.sub(lo, z), Q.sub(hi, z));
  const exactAt = (u: Smooth<A>, k: number): Fraction | undefined => ifRational(() => u.exact?.coefficient([k]));
  const vanishes = (u: Smooth<A>, k: number): boolean =>
    K.isKnownZero(u.at.coefficient([k])) || exactAt(u, k)?.numerator === 0n;
  const withConstant = (s: S<A>, c: A): S<A> => s.set("h").lift("h").add(c);

  const lowered = (u: Smooth<A>, pole: number): Smooth<A> => ({
    pole,
    exact: u.exact?.set("h"),
    at: u.at.set("h"),
    over: u.over.set("h"),
  });

  /** The same function over a higher power of x − z. */
  const raised = (u: Smooth<A>, pole: number): Smooth<A> => {
    if (pole === u.pole) return u;
    const n = pole - u.pole;
    const [exact, at] = [u.exact?.mul(E.variables.h.pow(n)), u.at.mul(T.variables.h.pow(n))];
    return { pole, exact, at, over: u.over.mul(T.variables.h.add(offset).pow(n)) };
  };

  /** Cancels the pole as far as u vanishes, and narrows the values by Taylor's formula u(z) + uᵥ(ξ)(x − z)ᵛ. */
  const settled = (given: Smooth<A>): Smooth<A> => {
    let u = given.pole < 0 ? raised(given, 0) : given;
    while (u.pole > 0 && vanishes(u, 0)) u = lowered(u, u.pole - 1);
    let v = 1;
    while (v < 4 && vanishes(u, v)) v++;
    const exact = exactAt(u, 0);
    const value = exact === undefined ? u.at.coefficient([0]) : K.constant(exact);
    const narrow = K.add(value, K.mul(u.over.coefficient([v]), K.powInteger(offset, v)));
    const over = withConstant(u.over, meet(K, u.over.coefficient([0]), narrow));
    return { ...u, at: withConstant(u.at, value), over };
  };

  const analytic = (op: Operation, pole: number, ...args: Smooth<A>[]): Smooth<A> => {
    const exacts = args.flatMap((u) => (u.exact === undefined ? [] : [u.exact]));
    const exact = exacts.length < args.length ? undefined : ifRational(() => op(E.algebra, ...exacts));
    const [at, over] = [op(T.algebra, ...args.map((u) => u.at)), op(T.algebra, ...args.map((u) => u.over))];
    over.truncate(1);
    return settled({ pole, exact: ifRational(() => exact?.coefficient([0])) && exact, at, over });
  };

  const rangeOf = (u: Value<A>): A => {
    if ("rough" in u) return u.rough;
    if (u.pole > 0) throw new CotensorError("domain", "division by zero, which is not known to cancel.");
    return u.over.coefficient([0]);
  };

  const isSmooth = (u: Value<A>): u is Smooth<A> => !("rough" in u);
  const roughly = (op: Operation, args: Value<A>[]): Value<A> => ({ rough: op(K, ...args.map(rangeOf)) });

  /** A function, whose arguments must have no pole. */
  const apply =
    (op: Operation) =>
    (...args: Value<A>[]): Value<A> => {
      const rough = roughly(op, args);
      return (args.every(isSmooth) ? ifDefined(() => analytic(op, 0, ...args)) : undefined) ?? rough;
    };

  const binary =
    (op: Operation, rule: (op: Operation, a: Smooth<A>, b: Smooth<A>) => Smooth<A>) =>
    (a: Value<A>, b: Value<A>): Value<A> =>
      isSmooth(a) && isSmooth(b) ? rule(op, a, b) : roughly(op, [a, b]);

  const linear = (op: Operation, a: Smooth<A>, b: Smooth<A>): Smooth<A> => {
    const pole = Math.max(a.pole, b.pole);
    return analytic(op, pole, raised(a, pole), raised(b, pole));
  };

  const quotient = (op: Operation, a: Smooth<A>, divisor: Smooth<A>): Smooth<A> => {
    let b = divisor;
    for (let v = 0; vanishes(b, 0); v++) {
      if (v === MOST_CANCELLED) throw new CotensorError("domain", "division by zero.");
      b = lowered(b, b.pole - 1);
    }
    return analytic(op, a.pole - b.pole, a, b === divisor ? b : settled({ ...b, pole: 0 }));
  };

  const constant = (op: Operation): Value<A> => analytic(op, 0);
  const neg = (a: Value<A>): Value<A> => R.sub(R.constant(0), a);
  const abs = (a: Value<A>): Value<A> =>
    K.isKnownAtMost(K.zero, rangeOf(a))
      ? a
      : K.isKnownAtMost(rangeOf(a), K.zero)
        ? neg(a)
        : { rough: K.abs(rangeOf(a)) };

  const R: Algebra<Value<A>> = {
    ...functionsFrom<Value<A>>((name, a) => apply((M, x) => M[name](x))(a)),
    abs,
    neg,
    constant: (c) => constant((M) => M.constant(c)),
    pi: () => constant((M) => M.pi()),
    add: binary((M, a, b) => M.add(a, b), linear),
    sub: binary((M, a, b) => M.sub(a, b), linear),
    mul: binary(
      (M, a, b) => M.mul(a, b),
      (op, a, b) => analytic(op, a.pole + b.pole, a, b),
    ),
    div: binary((M, a, b) => M.div(a, b), quotient),
    powInteger: (a, n) => {
      if (n < 0) return R.powInteger(R.div(R.constant(1), a), -n);
      const op: Operation = (M, x) => M.powInteger(x, n);
      if (!isSmooth(a) || a.pole * n > MOST_CANCELLED) return roughly(op, [a]);
      return analytic(op, a.pole * n, a);
    },
    pow: apply((M, a, b) => M.pow(a, b)),
    atan2: apply((M, y, x) => M.atan2(y, x)),
  };

  const { h } = T.variables;
  const value = f(R, { pole: 0, exact: E.variables.h.add(z), at: h.add(z), over: h.add(K.fromBounds(lo, hi)) });
  return { range: rangeOf(value), smooth: isSmooth(value) ? value : undefined };
};
