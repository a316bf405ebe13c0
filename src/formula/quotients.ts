/**
 * Series with poles, as quotients. A formula such as 1/x − 1/sin(x) has a series although its parts have none, and an
 * equation such as y'' + y'/x = 0 is solved with its denominator cleared.
 */
import { constantTerm, isKnownConstant } from "../series/calculus/constant.js";
import { type Quotient, quotients } from "../graph/quotients.js";
import { Series, type Space } from "../series/series.js";
import type { Variables } from "../series/variables.js";
import { type Bindings, evaluator } from "../graph/evaluate.js";
import type { Expression } from "../graph/expression.js";

/** There is a denominator only if it vanishes at the centre. */
type SeriesQuotient<A, V extends Variables> = Quotient<Series<A, V>, Series<A, V> | undefined>;

/** The series that a quotient is, unless it has a pole. */
export const dividedOut = <A, V extends Variables>({ numerator, denominator }: SeriesQuotient<A, V>): Series<A, V> =>
  denominator === undefined ? numerator : numerator.div(denominator);

/** Each expression over one denominator. A division reads the constant term of its divisor at once. */
export const quotientEvaluator = <A, V extends Variables>(
  S: Space<A, V>,
  { variable, unknown }: Bindings<Series<A, V>>,
): ((e: Expression) => SeriesQuotient<A, V>) => {
  type F = Series<A, V>;
  const scale = (a: F, d?: F): F => (d === undefined ? a : a.mul(d));
  const mul = (d?: F, e?: F): F | undefined => (d === undefined ? e : scale(d, e));
  const vanishes = (b: F): boolean =>
    !isKnownConstant(b.term) && S.domain.isKnownZero(constantTerm(S.engine, S.zeros.asDivisor(b)));
  const regular = (numerator?: F): SeriesQuotient<A, V> | undefined =>
    numerator && { numerator, denominator: undefined };
  const K = quotients<F, F | undefined>(S.algebra, {
    one: undefined,
    mul,
    power: (d, n) => (n === 0 ? undefined : d?.pow(n)),
    cofactors: (d, e) => (d === e ? [undefined, undefined] : [e, d]),
    scale,
    divide: (a, b, d) =>
      vanishes(b) ? { numerator: a, denominator: mul(d, b) } : { numerator: a.div(b), denominator: d },
    vanishes,
    reduce: (q) => q,
    valueOf: dividedOut,
  });
  return evaluator(K, { variable: (name) => regular(variable?.(name)), unknown: (u) => regular(unknown?.(u)) });
};
