/** Polynomials in the monomial basis: affine substitution and ranges. `horner.ts` evaluates them. */
import { type MultiIndex, degreeOf } from "../cotensor/monomial.js";
import { norm } from "../linear/vector.js";
import type { Domain } from "../number/domain.js";
import type { Enclosing } from "../number/enclosing.js";
import type { Coefficient } from "./coefficient.js";

/** The terms of p(…, xₖ + c, …), by repeated synthetic division along each line of terms that differ only in xₖ. */
export const taylorShift = <A>(
  K: Domain<A>,
  terms: readonly Coefficient<A>[],
  k: number,
  c: A,
): readonly Coefficient<A>[] => {
  if (K.isKnownZero(c)) return terms;
  const lines = new Map<string, { readonly start: MultiIndex; readonly values: A[] }>();
  for (const { index, value } of terms) {
    const start = index.with(k, 0);
    const line = lines.get(start.join()) ?? { start, values: [] };
    lines.set(start.join(), line);
    line.values[index[k]] = value;
  }
  return [...lines.values()].flatMap(({ start, values }) => {
    const a = Array.from(values, (value) => value ?? K.zero);
    for (let i = 0; i + 1 < a.length; i++)
      for (let j = a.length - 2; j >= i; j--) a[j] = K.add(a[j], K.mul(c, a[j + 1]));
    return a.map((value, n) => ({ index: start.with(k, n), value }));
  });
};

/** The terms of p(…, a·tₖ + b, …). */
export const substituted = <A>(
  K: Domain<A>,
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

/** The range of Σ pₖ·t^index(k) on [−1, 1]ᵈ, where an even monomial lies in [0, 1]. */
export const monomialRange = <A>(K: Enclosing<A>, p: readonly A[], index: (position: number) => MultiIndex): A => {
  const [odd, rising, falling]: A[][] = [[], [], []];
  let constant = K.zero;
  p.forEach((c, k) => {
    if (K.isKnownZero(c)) return;
    const alpha = index(k);
    if (degreeOf(alpha) === 0) constant = c;
    else if (alpha.some((n) => n % 2 === 1) || K.containsZero(c)) odd.push(c);
    else (K.isKnownLess(K.zero, c) ? rising : falling).push(c);
  });
  const even = rising.length + falling.length === 0 ? K.zero : K.hull(K.neg(norm(K, falling)), norm(K, rising));
  return K.widen(K.add(constant, even), norm(K, odd));
};
