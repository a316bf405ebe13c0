/** A function on one piece of a subdivision: monomials in the piece's own t ∈ [−1, 1]ᵈ, and an error. */
import { norm } from "../linear/vector.js";
import { monomialRange } from "../model/taylor-basis.js";
import type { Enclosing } from "../number/enclosing.js";
import { taylorShift } from "../polynomial/taylor-shift.js";
import type { Coefficient } from "../polynomial/coefficient.js";

/** The function is within `error`, a point, of a polynomial with coefficients in these enclosures. */
export interface Local<A> {
  readonly terms: readonly Coefficient<A>[];
  readonly error: A;
}

export const rangeOf = <A>(K: Enclosing<A>, { terms, error }: Local<A>): A => {
  const values = terms.map(({ value }) => value);
  return K.widen(
    monomialRange(K, values, (k) => terms[k].index),
    error,
  );
};

/** The values of the polynomial alone, where tₖ = 0 on every side but the `whole` ones. */
export const atMiddle = <A>(K: Enclosing<A>, { terms }: Local<A>, whole: readonly boolean[]): A =>
  rangeOf(K, {
    terms: terms.filter(({ index }) => index.every((n, k) => n === 0 || whole[k])),
    error: K.zero,
  });

export const difference = <A>(K: Enclosing<A>, f: Local<A>, g: Local<A>): Local<A> => {
  const terms = new Map(f.terms.map((term) => [term.index.join(), term]));
  for (const { index, value } of g.terms)
    terms.set(index.join(), { index, value: K.sub(terms.get(index.join())?.value ?? K.zero, value) });
  return { terms: [...terms.values()], error: K.magnitude(K.add(f.error, g.error)) };
};

/** The terms of p(…, a·tₖ + b, …). */
export const substituted = <A>(
  K: Enclosing<A>,
  terms: readonly Coefficient<A>[],
  k: number,
  a: A,
  b: A,
): Coefficient<A>[] => {
  const powers = [K.one];
  return taylorShift(K, terms, k, b).map(({ index, value }) => {
    while (powers.length <= index[k]) powers.push(K.mul(powers[powers.length - 1], a));
    return { index, value: K.mul(value, powers[index[k]]) };
  });
};

/** The function on half `which` (0 or 1) of side k. Terms that sum to less than 2^`negligible` go to the error. */
export const restricted = <A>(K: Enclosing<A>, f: Local<A>, k: number, which: number, negligible: number): Local<A> => {
  const terms = substituted(K, f.terms, k, K.constant(0.5), K.constant(which - 0.5));
  const floor = negligible - Math.log2(terms.length + 1);
  const isKept = ({ value }: Coefficient<A>): boolean => K.log2Size(value) > floor;
  const dropped = terms.filter((term) => !isKept(term)).map(({ value }) => value);
  return { terms: terms.filter(isKept), error: norm(K, [f.error, ...dropped]) };
};
