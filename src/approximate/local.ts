/** A function on one piece of a subdivision: monomials in the piece's own t ∈ [−1, 1]ᵈ, and a remainder. */
import { norm } from "../linear/vector.js";
import type { Enclosing } from "../number/enclosing.js";
import type { Coefficient } from "../polynomial/coefficient.js";
import { monomialRange, substituted } from "../polynomial/monomial.js";
import type { WithRemainder } from "../polynomial/remainder.js";

export type Local<A> = WithRemainder<A, "uniform", Coefficient<A>>;

export const rangeOf = <A>(K: Enclosing<A>, { coefficients: terms, remainder }: Local<A>): A => {
  const values = terms.map(({ value }) => value);
  const range = monomialRange(K, values, (k) => terms[k].index);
  return K.widen(range, remainder);
};

/** The values of the polynomial alone, where tₖ = 0 on every side but the `whole` ones. */
export const atMiddle = <A>(K: Enclosing<A>, { coefficients }: Local<A>, whole: readonly boolean[]): A =>
  rangeOf(K, {
    coefficients: coefficients.filter(({ index }) => index.every((n, k) => n === 0 || whole[k])),
    remainder: K.zero,
  });

export const difference = <A>(K: Enclosing<A>, f: Local<A>, g: Local<A>): Local<A> => {
  const terms = new Map(f.coefficients.map((term) => [term.index.join(), term]));
  for (const { index, value } of g.coefficients)
    terms.set(index.join(), { index, value: K.sub(terms.get(index.join())?.value ?? K.zero, value) });
  return { coefficients: [...terms.values()], remainder: K.magnitude(K.add(f.remainder, g.remainder)) };
};

/** The function on half `which` (0 or 1) of side k. Terms that sum to less than 2^`negligible` go to the remainder. */
export const restricted = <A>(K: Enclosing<A>, f: Local<A>, k: number, which: number, negligible: number): Local<A> => {
  const terms = substituted(K, f.coefficients, k, K.constant(0.5), K.constant(which - 0.5));
  const floor = negligible - Math.log2(terms.length + 1);
  const isKept = ({ value }: Coefficient<A>): boolean => K.log2Size(value) > floor;
  const dropped = terms.filter((term) => !isKept(term)).map(({ value }) => value);
  return { coefficients: terms.filter(isKept), remainder: norm(K, [f.remainder, ...dropped]) };
};
