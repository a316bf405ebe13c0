/** Monomials in any number of variables, listed in the graded order. */
import { once } from "../common/once.js";
import { type MultiIndex, countMonomials, degreeOf, monomialsOfDegree, moved, origin } from "../cotensor/monomial.js";
import { norm } from "../linear/vector.js";
import type { Enclosing } from "../number/enclosing.js";
import type { PolynomialBasis } from "./basis.js";
import { termsOf } from "./coefficient.js";
import { horner } from "./horner.js";
import { monomialRange } from "./monomial.js";

/** The factors of a product have at most this degree. */
export const gradedBasis = <A>(K: Enclosing<A>, dimension: number, degree: number): PolynomialBasis<A> => {
  const count = (n: number): number => countMonomials(dimension, n);
  /** In several variables the terms of a product past the degree are far too many, so only their norms are taken. */
  const reach = dimension === 1 ? 2 * degree : degree;
  const zero = origin(dimension);
  const indices = Array.from({ length: Math.max(reach, degree + 1) + 1 }, (_, n) =>
    monomialsOfDegree(n, zero, new Array<number>(dimension).fill(n)),
  ).flat();
  const positions = new Map(indices.map((alpha, k) => [alpha.join(), k]));
  const position = (alpha: MultiIndex): number => positions.get(alpha.join()) as number;
  const index = (k: number): MultiIndex => indices[k];

  /** For each position of a product, the positions i, j of the factors of its terms, one pair after the other. */
  const pairs = once(() => {
    const table = Array.from({ length: count(reach) }, (): number[] => []);
    for (let i = 0; i < count(degree); i++)
      for (let j = 0, end = count(Math.min(degree, reach - degreeOf(indices[i]))); j < end; j++)
        table[dimension === 1 ? i + j : position(indices[i].map((n, k) => n + indices[j][k]))].push(i, j);
    return table;
  });

  const topDegree = (p: readonly A[]): number => degreeOf(indices[p.length - 1]);
  const norms = (p: readonly A[]): A[] =>
    Array.from({ length: topDegree(p) + 1 }, (_, n) => norm(K, p.slice(count(n - 1), count(n))));

  /** Σ ‖pᵢ‖‖qⱼ‖ over the homogeneous parts with i + j past the reach. */
  const unlisted = (p: readonly A[], q: readonly A[]): A => {
    const [left, tails] = [norms(p), norms(q)];
    for (let j = tails.length - 2; j >= 0; j--) tails[j] = K.add(tails[j], tails[j + 1]);
    const right = left.map((_, i) => tails[reach + 1 - i] ?? K.zero);
    return K.widen(K.zero, K.dot(left, right));
  };

  const mul = (p: readonly A[], q: readonly A[]): [A[], A] => {
    const top = topDegree(p) + topDegree(q);
    const product = pairs()
      .slice(0, count(Math.min(top, reach)))
      .map((list) => {
        const [left, right]: A[][] = [[], []];
        for (let k = 0; k < list.length && list[k] < p.length; k += 2) {
          if (list[k + 1] >= q.length) continue;
          left.push(p[list[k]]);
          right.push(q[list[k + 1]]);
        }
        return K.dot(left, right);
      });
    return [product, top > reach ? unlisted(p, q) : K.zero];
  };

  const integral = (p: readonly A[], k: number): A[] => {
    const q = new Array<A>(count(topDegree(p) + 1)).fill(K.zero);
    p.forEach((c, i) => void (q[position(moved(indices[i], k, 1))] = K.div(c, K.constant(indices[i][k] + 1))));
    return q;
  };

  return {
    count,
    index,
    variable: (k) => [...new Array<A>(k + 1).fill(K.zero), K.one],
    mul,
    integral,
    range: (p) => monomialRange(K, p, index),
    evaluate: (p, t) => horner(K, termsOf(p, index), (c) => c, t),
  };
};
