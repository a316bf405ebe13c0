/** A polynomial in several variables, or one with gaps, is a list of coefficients that carry their indices. */
import type { MultiIndex } from "../cotensor/monomial.js";

/** `value` multiplies the basis function that `index` names. */
export interface Coefficient<A> {
  readonly index: MultiIndex;
  readonly value: A;
}

/** The terms of a polynomial in one variable, from its coefficients by rising degree. */
export const termsOf = <A>(p: readonly A[]): Coefficient<A>[] => p.map((value, k) => ({ index: [k], value }));
