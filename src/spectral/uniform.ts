/** Functions known to within a uniform error of a Chebyshev polynomial on [−1, 1]. */
import * as C from "../polynomial/chebyshev.js";
import { type Enclosing, meet } from "../number/enclosing.js";

/** |f − Σ cₖTₖ| ≤ error on [−1, 1]. The coefficients and the error are points. Nothing is claimed in the ℓ¹ norm. */
export interface Uniform<A> {
  readonly coefficients: readonly A[];
  readonly error: A;
}

/** How many coefficients are left without the trailing ones below 2^floor. There is always one. */
export const significant = <A>(K: Enclosing<A>, p: readonly A[], floor: number): number =>
  Math.max(1, p.findLastIndex((c) => K.log2Size(c) > floor) + 1);

/** The midpoints of the first `count` coefficients, and a bound on the ℓ¹ norm of all that this leaves out. */
export const centred = <A>(K: Enclosing<A>, p: readonly A[], count: number = p.length): [A[], A] => [
  p.slice(0, count).map(K.midpoint),
  C.norm(
    K,
    p.map((c, k) => (k < count ? K.radius(c) : c)),
  ),
];

/** From enclosures of the coefficients, of which at most `count` are kept. It rests on |Tₖ| ≤ 1. */
export const uniform = <A>(K: Enclosing<A>, p: readonly A[], error: A, count?: number): Uniform<A> => {
  const [coefficients, lost] = centred(K, p, count);
  return { coefficients, error: K.magnitude(K.add(K.magnitude(error), lost)) };
};

export const truncated = <A>(K: Enclosing<A>, f: Uniform<A>, degree: number): Uniform<A> =>
  uniform(K, f.coefficients, f.error, degree + 1);

/** Without the trailing coefficients below 2^floor. */
export const chopped = <A>(K: Enclosing<A>, f: Uniform<A>, floor: number): Uniform<A> =>
  truncated(K, f, significant(K, f.coefficients, floor) - 1);

/** The lowest degree at which the coefficients left out have a norm of at most `allowed`. It only steers. */
export const degreeWithin = <A>(K: Enclosing<A>, p: readonly A[], allowed: A): number => {
  let degree = p.length - 1;
  for (let tail = K.zero; degree > 0; degree--) {
    tail = K.add(tail, K.magnitude(p[degree]));
    if (!K.isKnownAtMost(tail, allowed)) break;
  }
  return degree;
};

/** p over t ⊆ [−1, 1]. On a wide t the mean value form, nested `depth` times, overestimates far less. */
const rangeOver = <A>(K: Enclosing<A>, p: readonly A[], t: A, depth: number): A => {
  const plain = C.evaluate(K, p, t);
  if (depth === 0 || p.length < 2 || K.log2Size(K.radius(t)) < -K.bits / 2) return plain;
  const m = K.midpoint(t);
  if (!K.isKnownAtMost(K.magnitude(m), K.one)) return plain;
  const slope = rangeOver(K, C.derivative(K, p), t, depth - 1);
  return meet(K, plain, K.add(C.evaluate(K, p, m), K.mul(slope, K.sub(t, m))));
};

/** Contains f at every member of t that lies in [−1, 1]. */
export const valueAt = <A>(K: Enclosing<A>, f: Uniform<A>, t: A): A =>
  K.widen(rangeOver(K, f.coefficients, t, 4), f.error);
