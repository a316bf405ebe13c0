/** A polynomial in several variables, or one with gaps, is a list of coefficients that carry their indices. */
import { type MultiIndex, degreeOf } from "../cotensor/monomial.js";

/** `value` multiplies the basis function that `index` names. */
export interface Coefficient<A> {
  readonly index: MultiIndex;
  readonly value: A;
}

/** The terms of a list of coefficients. By default they are those of one variable, by rising degree. */
export const termsOf = <A>(p: readonly A[], index: (position: number) => MultiIndex = (k) => [k]): Coefficient<A>[] =>
  p.map((value, k) => ({ index: index(k), value }));

/** The coefficients of one variable up to a degree, which no term may exceed. */
export const listOf = <A>(zero: A, terms: readonly Coefficient<A>[], degree: number): A[] => {
  const p = new Array<A>(degree + 1).fill(zero);
  for (const { index, value } of terms) p[index[0]] = value;
  return p;
};

/** Entry n holds the terms with the index n in variable k. It is absent if there are none. */
export const groupedBy = <A>(terms: readonly Coefficient<A>[], k: number): Coefficient<A>[][] => {
  const groups: Coefficient<A>[][] = [];
  for (const term of terms) (groups[term.index[k]] ??= []).push(term);
  return groups;
};

/** The highest total degree, or 0 without terms. */
export const totalDegree = (terms: readonly Coefficient<unknown>[]): number =>
  terms.reduce((most, { index }) => Math.max(most, degreeOf(index)), 0);
