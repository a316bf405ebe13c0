/** A function that is written as a polynomial with rational coefficients is its own approximation, with the bound 0. */
import type { BoxFunction } from "../../box/function.js";
import { centerOf, radiusOf } from "../../box/span.js";
import { ifDefined } from "../../common/error.js";
import type { ModelBasis } from "../../model/basis.js";
import { storeNewton, storedAs } from "../../model/store.js";
import * as Q from "../../number/fraction.js";
import type { Fraction } from "../../number/fraction.js";
import { printExact } from "../../number/fraction/decimal.js";
import { Rational } from "../../number/rational.js";
import { type Coefficient, listOf, termsOf } from "../../polynomial/coefficient.js";
import { toChebyshev } from "../../polynomial/newton.js";
import { space } from "../../series/space.js";
import type { Stored, StoredFunction } from "../../stored/format.js";

/** Past this degree, fractions in the Newton basis are too long to be of use. */
const MOST_NEWTON = 20;

export const exactPolynomial = (subject: BoxFunction, basis: ModelBasis, most: number): Stored | undefined => {
  const { f, names, box, limits } = subject;
  const degree = subject.expression.degree;
  if (degree > most || (basis === "newton" && degree > MOST_NEWTON)) return undefined;
  const S = space<Fraction, string[]>(Rational, [...names], { limits });
  const variables = names.map((name, k) =>
    S.variables[name].mul(basis === "taylor" ? 1 : radiusOf(box[k])).add(centerOf(box[k])),
  );
  const p = ifDefined(() => f(S.algebra, ...variables).truncate(degree));
  if (p === undefined) return undefined;
  const print = (terms: readonly Coefficient<Fraction>[]): StoredFunction => {
    const printed = terms.map(({ index, value }) => ({ index, value: printExact(value) }));
    return { terms: printed.filter(({ value }) => value !== "0"), bound: "0" };
  };
  if (basis === "taylor") return storedAs(subject, basis, print(p.terms()));
  const chebyshev = toChebyshev(Rational, [Q.ZERO], listOf(Q.ZERO, p.terms(), degree));
  return basis === "newton"
    ? storeNewton(Rational, subject, chebyshev, print)
    : storedAs(subject, basis, print(termsOf(chebyshev)));
};
