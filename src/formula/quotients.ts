/**
 * Series with poles, as quotients. A formula such as 1/x − 1/sin(x) has a series although its parts have none, and an
 * equation such as y'' + y'/x = 0 is solved with its denominator cleared.
 */
import { hasCode } from "../common/error.js";
import { settle } from "../cotensor/settle.js";
import { degrees } from "../cotensor/support.js";
import { Term } from "../cotensor/term.js";
import type { Algebra } from "../number/algebra.js";
import { constantTerm, isKnownConstant } from "../series/calculus/constant.js";
import { Series } from "../series/series.js";
import type { Space } from "../series/space.js";
import type { Variables } from "../series/variables.js";
import { type Bindings, evaluator } from "../graph/evaluate.js";
import type { Expression } from "../graph/expression.js";
import { functionsFrom } from "../number/functions/index.js";

/** There is a denominator only if it vanishes at the centre. */
export interface Quotient<S> {
  readonly numerator: S;
  readonly denominator?: S;
}

/** The series that a quotient is, unless it has a pole. */
export const dividedOut = <A, V extends Variables>({ numerator, denominator }: Quotient<Series<A, V>>): Series<A, V> =>
  denominator === undefined ? numerator : numerator.div(denominator);

/** A division reads the constant term of its divisor at once. */
const quotients = <A, V extends Variables>(S: Space<A, V>): Algebra<Quotient<Series<A, V>>> => {
  type F = Series<A, V>;
  type Q = Quotient<F>;
  const times = (a: F, b?: F): F => (b === undefined ? a : a.mul(b));
  const both = (a?: F, b?: F): F | undefined => (a === undefined ? b : times(a, b));
  const linear =
    (op: "add" | "sub") =>
    (a: Q, b: Q): Q =>
      a.denominator === b.denominator
        ? { numerator: a.numerator[op](b.numerator), denominator: a.denominator }
        : {
            numerator: times(a.numerator, b.denominator)[op](times(b.numerator, a.denominator)),
            denominator: both(a.denominator, b.denominator),
          };
  const div = (a: Q, b: Q): Q => {
    const [numerator, { term }] = [times(a.numerator, b.denominator), b.numerator];
    return !isKnownConstant(term) && S.domain.isKnownZero(constantTerm(S.engine, term))
      ? { numerator, denominator: both(a.denominator, b.numerator) }
      : { numerator: numerator.div(b.numerator), denominator: a.denominator };
  };
  const powInteger = (a: Q, n: number): Q =>
    n < 0
      ? powInteger(div({ numerator: S.constant(1) }, a), -n)
      : { numerator: a.numerator.pow(n), denominator: n === 0 ? undefined : a.denominator?.pow(n) };
  return {
    ...functionsFrom<Q>((name, a) => ({ numerator: dividedOut(a).apply(name) })),
    constant: (c) => ({ numerator: S.constant(c) }),
    pi: () => ({ numerator: S.algebra.pi() }),
    add: linear("add"),
    sub: linear("sub"),
    mul: (a, b) => ({ numerator: a.numerator.mul(b.numerator), denominator: both(a.denominator, b.denominator) }),
    div,
    neg: (a) => ({ ...a, numerator: a.numerator.neg() }),
    powInteger,
    pow: (a, b) => ({ numerator: dividedOut(a).pow(dividedOut(b)) }),
    atan2: (y, x) => ({ numerator: S.algebra.atan2(dividedOut(y), dividedOut(x)) }),
  };
};

/** Each expression over one denominator. */
export const quotientEvaluator = <A, V extends Variables>(
  S: Space<A, V>,
  { variable, unknown }: Bindings<Series<A, V>>,
): ((e: Expression) => Quotient<Series<A, V>>) =>
  evaluator(quotients(S), {
    variable: (name) => {
      const numerator = variable?.(name);
      return numerator && { numerator };
    },
    unknown: unknown && ((u) => ({ numerator: unknown(u) })),
  });

/** The series of a formula as it is written, or over one denominator if a part of it turns out to have a pole. */
export const seriesWithPoles = <A, V extends Variables>(
  S: Space<A, V>,
  bindings: Bindings<Series<A, V>>,
  e: Expression,
): Series<A, V> => {
  const written = evaluator(S.algebra, bindings)(e);
  if (written.term.support.degree !== Infinity) return written;
  const define = (): Term<A> => {
    try {
      return settle(S.engine, written.term);
    } catch (error) {
      if (!hasCode(error, "domain")) throw error;
      return dividedOut(quotientEvaluator(S, bindings)(e)).term;
    }
  };
  return new Series(S, new Term({ kind: "knot", define }, [], degrees(S.names.length)), written.definition);
};
