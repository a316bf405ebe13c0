/** Polynomials Σ pₖNₖ(t), where Nₖ = (t − y₀)…(t − yₖ₋₁). The nodes y repeat when they run out. */
import type { Domain } from "../number/domain.js";
import * as C from "./chebyshev.js";

/** (t − c)·p, from t·Nₖ = Nₖ₊₁ + yₖNₖ. With all nodes at 0, this is the monomial basis. */
export const timesLinear = <A>(K: Domain<A>, nodes: readonly A[], p: readonly A[], c: A): A[] =>
  C.add(
    K,
    [K.zero, ...p],
    p.map((a, k) => K.mul(a, K.sub(nodes[k % nodes.length], c))),
  );

/** The polynomial with these Chebyshev coefficients. Clenshaw's recurrence multiplies only by t and by 2t. */
export const fromChebyshev = <A>(K: Domain<A>, nodes: readonly A[], p: readonly A[]): A[] =>
  C.clenshaw<A[]>(
    {
      constant: () => [],
      add: (a, b) => C.add(K, a, b),
      sub: (a, b) => C.sub(K, a, b),
      mul: ([factor], b) => (b.length === 0 ? b : C.scale(K, timesLinear(K, nodes, b, K.zero), factor)),
    },
    p.map((c) => [c]),
    [K.one],
  );

/** The Chebyshev coefficients, by Horner's rule. */
export const toChebyshev = <A>(K: Domain<A>, nodes: readonly A[], p: readonly A[]): A[] =>
  p.reduceRight<A[]>((sum, c, k) => C.add(K, C.mul(K, [K.neg(nodes[k % nodes.length]), K.one], sum), [c]), []);

/** The polynomial with these values at distinct nodes. */
export const dividedDifferences = <A>(K: Domain<A>, nodes: readonly A[], values: readonly A[]): A[] => {
  const p = values.slice();
  for (let k = 1; k < p.length; k++)
    for (let j = p.length - 1; j >= k; j--) p[j] = K.div(K.sub(p[j], p[j - 1]), K.sub(nodes[j], nodes[j - k]));
  return p;
};
