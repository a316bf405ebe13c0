/**
 * Proof that f has no root on an interval that holds a pole. A value is a pair of enclosures (N, D): wherever the
 * function is defined, it is n/d for some n ∈ N and some d ∈ D other than 0. So it has no root if N excludes 0.
 */
import { ifDefined } from "../common/error.js";
import type { Algebra, GenericFunction } from "../number/algebra.js";
import type { Enclosing } from "../number/enclosing.js";
import { type FunctionName, functionsFrom } from "../number/functions/index.js";

type Ratio<A> = readonly [A, A];

const ratios = <A>(K: Enclosing<A>): Algebra<Ratio<A>> => {
  const plain = (a: A): Ratio<A> => [a, K.one];
  const quotient = ([n, d]: Ratio<A>): A => K.div(n, d);
  const reduced = (a: Ratio<A>): Ratio<A> => (K.containsZero(a[1]) ? a : plain(quotient(a)));
  const apply = (name: FunctionName, a: Ratio<A>): Ratio<A> => {
    if (name === "abs") return [K.abs(a[0]), K.abs(a[1])];
    if (K.containsZero(a[1]) && ["sin", "cos", "tanh", "erf", "sinc", "atan"].includes(name))
      return plain(K.widen(K.zero, K.constant(name === "atan" ? 2 : 1)));
    const x = quotient(a);
    if (name === "tan") return reduced([K.sin(x), K.cos(x)]);
    // On (0, h] with h < 1, a logarithm is −1/d for a d in (0, −1/log h].
    const logarithm = name === "log" || name === "log2" || name === "log10";
    if (logarithm && K.containsZero(x) && K.isKnownAtMost(K.zero, x) && K.isKnownLess(x, K.one))
      return [K.neg(K.one), K.hull(K.zero, K.div(K.neg(K.one), K[name](K.upper(x))))];
    return plain(K[name](x));
  };
  return {
    ...functionsFrom(apply),
    constant: (c) => plain(K.constant(c)),
    pi: () => plain(K.pi()),
    add: ([n, d], [m, e]) => [K.add(K.mul(n, e), K.mul(m, d)), K.mul(d, e)],
    sub: ([n, d], [m, e]) => [K.sub(K.mul(n, e), K.mul(m, d)), K.mul(d, e)],
    mul: ([n, d], [m, e]) => [K.mul(n, m), K.mul(d, e)],
    div: ([n, d], [m, e]) => reduced([K.mul(n, e), K.mul(d, m)]),
    neg: ([n, d]) => [K.neg(n), d],
    powInteger: ([n, d], k) =>
      reduced([K.powInteger(k < 0 ? d : n, Math.abs(k)), K.powInteger(k < 0 ? n : d, Math.abs(k))]),
    pow: (a, b) => plain(K.pow(quotient(a), quotient(b))),
    atan2: (y, x) => plain(K.atan2(quotient(y), quotient(x))),
  };
};

/** A test that is true only if f is not 0 at any member of x at which it is defined. */
export const rootlessTest = <A>(K: Enclosing<A>, f: GenericFunction): ((x: A) => boolean) => {
  const R = ratios(K);
  return (x) => {
    const ratio = ifDefined(() => f(R, [x, K.one]));
    return ratio !== undefined && !K.containsZero(ratio[0]) && !K.isKnownZero(ratio[1]);
  };
};
