/**
 * Proof that f has no root on an interval that holds a pole. A value is a quotient of enclosures N and D: wherever the
 * function is defined, it is n/d for some n ∈ N and some d ∈ D other than 0. So it has no root if N excludes 0.
 */
import { ifDefined } from "../common/error.js";
import { type Denominators, type Quotient, quotients } from "../graph/quotients.js";
import type { Algebra, GenericFunction } from "../number/algebra.js";
import type { Enclosing } from "../number/enclosing.js";
import { allValues, isAnalyticOn, isSize } from "../number/functions/facts.js";
import { type FunctionName, applyFunction, functionsFrom, recordOf } from "../number/functions/index.js";

const ratios = <A>(K: Enclosing<A>): Algebra<Quotient<A, A>> => {
  const valueOf = ({ numerator, denominator }: Quotient<A, A>): A => K.div(numerator, denominator);
  const over = (numerator: A, denominator: A = K.one): Quotient<A, A> =>
    K.containsZero(denominator)
      ? { numerator, denominator }
      : { numerator: K.div(numerator, denominator), denominator: K.one };
  const apply = (name: FunctionName, a: Quotient<A, A>): Quotient<A, A> => {
    const { domain, derivative, form } = recordOf(name);
    // A multiple of |x| takes n/d to its value at n, over |d|.
    if (isSize(derivative)) return over(applyFunction(K, name, a.numerator), K.abs(a.denominator));
    const anyValue = K.containsZero(a.denominator) && domain.edges === null ? allValues(K, name) : undefined;
    if (anyValue !== undefined) return over(anyValue);
    const x = valueOf(a);
    if (domain.singular?.kind === "poles")
      return over(domain.singular.numerator(K, x), domain.singular.denominator(K, x));
    if (domain.singular?.kind === "reflected" && K.isKnownLess(x, K.one) && !isAnalyticOn(K, name, x))
      return domain.singular.reflection(R, over(x));
    // On (0, h] with h < 1, a logarithm is −1/d for a d in (0, −1/log h].
    if (form?.kind === "logarithm" && K.containsZero(x) && K.isKnownAtMost(K.zero, x) && K.isKnownLess(x, K.one))
      return over(K.neg(K.one), K.hull(K.zero, K.div(K.neg(K.one), applyFunction(K, name, K.upper(x)))));
    return over(applyFunction(K, name, x));
  };
  const denominators: Denominators<A, A> = {
    one: K.one,
    mul: K.mul,
    power: K.powInteger,
    cofactors: (d, e) => [e, d],
    scale: K.mul,
    divide: (a, b, d) => ({ numerator: a, denominator: K.mul(d, b) }),
    reduce: ({ numerator, denominator }) => over(numerator, denominator),
    valueOf,
  };
  const R: Algebra<Quotient<A, A>> = { ...quotients(K, denominators), ...functionsFrom(apply) };
  return R;
};

/** A test that is true only if f is not 0 at any point of a box at which it is defined. */
export const rootlessTest = <A>(K: Enclosing<A>, f: GenericFunction): ((...box: A[]) => boolean) => {
  const R = ratios(K);
  return (...box) => {
    const ratio = ifDefined(() => f(R, ...box.map((x) => ({ numerator: x, denominator: K.one }))));
    return ratio !== undefined && !K.containsZero(ratio.numerator) && !K.isKnownZero(ratio.denominator);
  };
};
