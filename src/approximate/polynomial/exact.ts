/** A function that is written as a polynomial with rational coefficients is its own approximation, with the bound 0. */
import type { BoxFunction } from "../../box/function.js";
import { centerOf, radiusOf } from "../../box/span.js";
import { ifDefined } from "../../common/error.js";
import type { ModelBasis } from "../../model/basis.js";
import { toChebyshev } from "../../polynomial/newton.js";
import { storeNewton, storedAs } from "../../model/store.js";
import type { Algebra } from "../../number/algebra.js";
import { printExact } from "../../number/fraction/decimal.js";
import * as Q from "../../number/fraction.js";
import type { Fraction } from "../../number/fraction.js";
import { functionsFrom } from "../../number/functions/index.js";
import { Rational } from "../../number/rational.js";
import { space } from "../../series/space.js";
import type { Stored, StoredFunction } from "../../stored/format.js";
import { type Coefficient, listOf, termsOf } from "../../polynomial/coefficient.js";

const ofConstants = (...degrees: number[]): number => (degrees.every((n) => n === 0) ? 0 : Infinity);

/** A bound on the total degree, which is infinite for what is not written as a polynomial. */
const DEGREES: Algebra<number> = {
  ...functionsFrom<number>((_, n) => ofConstants(n)),
  constant: () => 0,
  pi: () => 0,
  add: Math.max,
  sub: Math.max,
  mul: (m, n) => m + n,
  div: (m, n) => m + ofConstants(n),
  neg: (n) => n,
  powInteger: (n, power) => (power > 0 ? n * power : ofConstants(n)),
  pow: ofConstants,
  atan2: ofConstants,
};

/** Past this degree, fractions in the Newton basis are too long to be of use. */
const MOST_NEWTON = 20;

export const exactly = (subject: BoxFunction, basis: ModelBasis, most: number): Stored | undefined => {
  const { f, names, box, limits } = subject;
  const degree = f(DEGREES, ...names.map(() => 1));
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
