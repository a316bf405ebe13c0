/** Lists as vectors, such as the coefficients of a polynomial in any basis. Past its end a list is zero. */
import type { Domain } from "../number/domain.js";
import type { Enclosing } from "../number/enclosing.js";

export const add = <A>(K: Domain<A>, p: readonly A[], q: readonly A[]): A[] =>
  p.length < q.length ? add(K, q, p) : p.map((c, k) => (k < q.length ? K.add(c, q[k]) : c));

export const sub = <A>(K: Domain<A>, p: readonly A[], q: readonly A[]): A[] => add(K, p, q.map(K.neg));

export const scale = <A>(K: Domain<A>, p: readonly A[], factor: A): A[] => p.map((c) => K.mul(c, factor));

/** A point at or above the ℓ¹ norm Σ |pₖ|. */
export const norm = <A>(K: Enclosing<A>, p: readonly A[]): A =>
  K.magnitude(K.dot(p.map(K.magnitude), new Array<A>(p.length).fill(K.one)));
