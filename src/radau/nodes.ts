/** The Radau nodes c₁ < … < cₛ = 1, and interpolation at them and at 0, in any floating-point domain. */
import type { Domain } from "../number/domain.js";

/** Drops what a domain tracks beyond a value, such as a radius, which a recurrence would let grow. */
type Round<A> = (a: A) => A;

/** The Legendre polynomials P₀ to Pₙ of [0, 1], at c. */
export const legendre = <A>(K: Domain<A>, n: number, c: A, round: Round<A> = (a) => a): A[] => {
  const P = [K.one, K.sub(K.add(c, c), K.one)];
  for (let k = 1; k < n; k++) {
    const sum = K.dot([K.constant(2 * k + 1), K.constant(-k)], [K.mul(P[1], P[k]), P[k - 1]]);
    P.push(round(K.div(sum, K.constant(k + 1))));
  }
  return P;
};

/** The zeros of Pₛ − Pₛ₋₁, whose derivative is s(Pₛ + Pₛ₋₁)/c, by Newton's method from their asymptotic places. */
export const radauNodes = <A>(K: Domain<A>, s: number, round: Round<A> = (a) => a): A[] =>
  Array.from({ length: s }, (_, i) => {
    if (i === s - 1) return K.one;
    let c = K.constant(Math.sin((Math.PI * (i + 0.75)) / (2 * s)) ** 2);
    for (let right = 2; right < 2 * K.bits!; right *= 2) {
      const [before, last] = legendre(K, s, c, round).slice(-2);
      c = round(K.sub(c, K.div(K.mul(c, K.sub(last, before)), K.mul(K.constant(s), K.add(last, before)))));
    }
    return c;
  });

/** Rows that act on the values at the nodes of a polynomial of degree s that vanishes at 0. */
export interface NodalBasis<A> {
  /** Its derivative at each node. */
  readonly derivative: A[][];
  /** Its value and its derivative at a point that is neither 0 nor a node. */
  readonly valueAt: (x: A) => A[];
  readonly slopeAt: (x: A) => A[];
}

/** The barycentric formulas. With ω(x) = x·Π(x − cⱼ), the polynomial of node j is ω(x)/((x − cⱼ)·ω′(cⱼ)). */
export const nodalBasis = <A>(K: Domain<A>, nodes: readonly A[]): NodalBasis<A> => {
  const gaps = (x: A, without: number): A[] => [x, ...nodes.filter((_, k) => k !== without).map((c) => K.sub(x, c))];
  const reciprocals = (x: A, without: number): A =>
    gaps(x, without)
      .map((gap) => K.div(K.one, gap))
      .reduce(K.add);
  const slopes = nodes.map((c, j) => gaps(c, j).reduce(K.mul));
  const share = (top: A, x: A, j: number): A => K.div(top, K.mul(K.sub(x, nodes[j]), slopes[j]));
  const valueAt = (x: A): A[] => {
    const ω = gaps(x, -1).reduce(K.mul);
    return nodes.map((_, j) => share(ω, x, j));
  };
  return {
    derivative: nodes.map((c, i) => nodes.map((_, j) => (i === j ? reciprocals(c, i) : share(slopes[i], c, j)))),
    valueAt,
    slopeAt: (x) => valueAt(x).map((value, j) => K.mul(value, reciprocals(x, j))),
  };
};
