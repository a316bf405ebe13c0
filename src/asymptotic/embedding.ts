/** A user's own values and Taylor series, as parts of a singular expansion. */
import { exactValueOf } from "../graph/exact/exact.js";
import { type Expression, expression } from "../graph/expression.js";
import { type Domain, inexact } from "../number/domain.js";
import { isEnclosing } from "../number/enclosing.js";
import * as Q from "../number/fraction.js";
import { replayIn } from "../series/replay.js";
import type { Series } from "../series/series.js";
import { checkUnivariate, type Variables } from "../series/variables.js";
import { germOf } from "../singular/germ.js";
import { logPolynomial } from "../singular/log-polynomials.js";
import type { Numbers, Recorded } from "../singular/numbers.js";
import { Source } from "../singular/reading.js";

/** A value of a user's own domain is known in no other. */
export const embedded = <A>(N: Numbers, K: Domain<A>, value: A): Recorded => {
  if (K.numbers !== undefined || isEnclosing(K)) return exactValueOf(N, K, value);
  const operation = (): never => {
    throw inexact(K.show(value), "another domain");
  };
  return { value, operation, operands: [] };
};

/** The series is made again from its definition, so that the zero test sees through its rounding. */
export const sourceOf = <A>(f: Series<A, Variables>): Expression => {
  const { domain, names } = f.space;
  checkUnivariate(names, "a singular expansion");
  const source = new Source(({ R }) => {
    const N = R.numbers;
    const g = replayIn(f.space.sibling(N, names), (value: A) => embedded(N, domain, value))(f.expression);
    return germOf({
      shift: Q.ZERO,
      step: Q.ONE,
      body: R.tabulate((n) => logPolynomial(N, 0, [g.coefficient([n])]), g.term.support.degree),
    });
  });
  return expression({ op: "value", value: source });
};
