/**
 * A function f known by a polynomial P on [−1, 1]ᵈ and a remainder. The arithmetic here holds in any basis whose
 * functions are at most 1 in size, and in both norms: each is at most the ℓ¹ norm of the coefficients.
 */
import { add, norm, scale } from "../linear/vector.js";
import type { Enclosing } from "../number/enclosing.js";

/**
 * `uniform` is the largest |f − P|, and `l1` is the sum of the sizes of the coefficients of f − P. A uniform bound gives
 * no ℓ¹ bound, since a function can be small and have a divergent Chebyshev series.
 */
export type Norm = "uniform" | "l1";

/**
 * For some P with coefficients in these enclosures, the norm N of f − P is at most the upper end of `remainder`. With
 * `signed`, each value of f − P lies in `remainder`.
 */
export interface WithRemainder<A, N extends Norm | "signed", C = A> {
  readonly coefficients: readonly C[];
  readonly remainder: A;
  /** Never set. It keeps the compiler from taking one kind of remainder for another. */
  readonly kind?: N;
}

export type Uniform<A> = WithRemainder<A, "uniform">;

/** The polynomial itself. */
export const exactly = <A, N extends Norm>(K: Enclosing<A>, p: readonly A[]): WithRemainder<A, N> => ({
  coefficients: p,
  remainder: K.zero,
});

export const sum = <A, N extends Norm>(
  K: Enclosing<A>,
  f: WithRemainder<A, N>,
  g: WithRemainder<A, NoInfer<N>>,
): WithRemainder<A, N> => ({
  coefficients: add(K, f.coefficients, g.coefficients),
  remainder: K.add(f.remainder, g.remainder),
});

export const negated = <A, N extends Norm>(K: Enclosing<A>, f: WithRemainder<A, N>): WithRemainder<A, N> => ({
  coefficients: f.coefficients.map(K.neg),
  remainder: f.remainder,
});

/** Σ weightₘ·fₘ */
export const combination = <A, N extends Norm>(
  K: Enclosing<A>,
  weights: readonly A[],
  fs: readonly WithRemainder<A, N>[],
): WithRemainder<A, N> => {
  const remainders = fs.map(({ remainder }) => remainder);
  return {
    coefficients: fs.map((f, m) => scale(K, f.coefficients, weights[m])).reduce((p, q) => add(K, p, q)),
    remainder: K.dot(weights.map(K.magnitude), remainders),
  };
};

/** Its upper end is at least the norm of f. */
export const normOf = <A>(K: Enclosing<A>, f: WithRemainder<A, Norm>): A => K.add(norm(K, f.coefficients), f.remainder);

/** The midpoints of the first `count` coefficients, and a bound on the ℓ¹ norm of all that this leaves out. */
export const centred = <A>(K: Enclosing<A>, p: readonly A[], count: number = p.length): [A[], A] => {
  const lost = p.map((c, k) => (k < count ? K.radius(c) : c));
  return [p.slice(0, count).map(K.midpoint), norm(K, lost)];
};

/** The same function with at most `count` coefficients. They and the remainder are points. */
export const rounded = <A, N extends Norm>(
  K: Enclosing<A>,
  f: WithRemainder<A, N>,
  count?: number,
): WithRemainder<A, N> => {
  const [coefficients, lost] = centred(K, f.coefficients, count);
  return { coefficients, remainder: K.magnitude(K.add(K.magnitude(f.remainder), lost)) };
};

/** How many coefficients are left without the trailing ones below 2^floor. There is always one. */
export const significant = <A>(K: Enclosing<A>, p: readonly A[], floor: number): number =>
  Math.max(1, p.findLastIndex((c) => K.log2Size(c) > floor) + 1);

/** Rounded, and without the trailing coefficients below 2^floor. */
export const chopped = <A, N extends Norm>(
  K: Enclosing<A>,
  f: WithRemainder<A, N>,
  floor: number,
): WithRemainder<A, N> => rounded(K, f, significant(K, f.coefficients, floor));

/** The lowest degree at which the coefficients left out have a norm of at most `allowed`. It only steers. */
export const degreeWithin = <A>(K: Enclosing<A>, p: readonly A[], allowed: A): number => {
  let degree = p.length - 1;
  for (let tail = K.zero; degree > 0; degree--) {
    tail = K.add(tail, K.magnitude(p[degree]));
    if (!K.isKnownAtMost(tail, allowed)) break;
  }
  return degree;
};
