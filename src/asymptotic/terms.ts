/** The terms of a singular expansion, as values, as text and as JSON. */
import { isZero } from "../graph/expression.js";
import { printExpression } from "../graph/print.js";
import { minus } from "../graph/simplify.js";
import { variable } from "../graph/expression.js";
import type { Domain } from "../number/domain.js";
import type { Fraction } from "../number/fraction.js";
import { printTerms } from "../series/text/print.js";
import type { Place } from "../singular/place.js";
import type { StoredNumber } from "../stored/format.js";
import { storeNumber } from "../stored/numbers.js";
import { combined, negated } from "../graph/simplify.js";
import { exactValue } from "../graph/expression.js";

/** value·h^power·log(h)^log */
export interface AsymptoticTerm<A> {
  readonly power: Fraction;
  readonly log: number;
  readonly value: A;
  /** An irrational number that is added to the power, as in x^π. Most terms have none. */
  readonly offset?: A;
}

export const offsetText = (name: string, { point, side }: Place): string => {
  if (point === undefined) return `${side}/${name}`;
  const x = variable(name);
  if (isZero(point) || side < 0) return printExpression(side < 0 ? minus(point, x) : x);
  const isNegative = point.op === "neg" || (exactValue(point)?.numerator ?? 0n) < 0n;
  return printExpression(isNegative ? combined("add", x, negated(point)) : minus(x, point));
};

const powerOf = <A>(K: Domain<A>, { power, offset }: AsymptoticTerm<A>): A | undefined =>
  offset === undefined ? undefined : K.add(offset, K.constant(power));

export const storeTerm = <A>(
  K: Domain<A>,
  term: AsymptoticTerm<A>,
): { power: StoredNumber; log: number; value: StoredNumber } => {
  const power = powerOf(K, term);
  return {
    power: power === undefined ? String(term.power) : storeNumber(K, power),
    log: term.log,
    value: storeNumber(K, term.value),
  };
};

const raised = (base: string, power: string): string[] =>
  power === "0" ? [] : [power === "1" ? base : /^\d+$/.test(power) ? `${base}^${power}` : `${base}^(${power})`];

/** The variable stands for itself at 0. Anywhere else the sum is in h, and says what that is. */
export const printSum = <A>(
  K: Domain<A>,
  terms: readonly AsymptoticTerm<A>[],
  order: Fraction,
  name: string,
  offset: string,
): string => {
  const h = offset === name ? name : name === "h" ? "s" : "h";
  const monomials = terms.map((term) => {
    const power = powerOf(K, term);
    return [
      ...raised(h, power === undefined ? String(term.power) : K.show(power)),
      ...raised(`log(${h})`, String(term.log)),
    ].join("*");
  });
  const listed = terms.map(({ value }, k) => ({ value, index: [monomials[k] === "" ? 0 : k + 1] }));
  const sum = printTerms(listed, K.show, (_, n) => monomials[n - 1]).join(" ");
  return `${sum} + o(${raised(h, String(order))[0] ?? 1})${h === name ? "" : `, where ${h} = ${offset}`}`;
};
