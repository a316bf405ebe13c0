/**
 * Polynomials Σ pₖNₖ(t), where Nₖ = (t − y₀)…(t − yₖ₋₁). The nodes y repeat when they run out, so the one node 0 gives
 * the monomial basis.
 */
import { add, scale } from "../linear/vector.js";
import type { Domain } from "../number/domain.js";
import type { Enclosing } from "../number/enclosing.js";
import { type PolynomialBasis, UNIVARIATE } from "./basis.js";
import * as C from "./chebyshev.js";

type List<A> = readonly A[];

/** Horner's rule, for a p that is not empty. */
export const evaluate = <A>(K: Domain<A>, nodes: List<A>, p: List<A>, t: A): A =>
  p.reduceRight((sum, c, k) => K.add(K.mul(sum, K.sub(t, nodes[k % nodes.length])), c));

/** (t − c)·p, from t·Nₖ = Nₖ₊₁ + yₖNₖ. */
const timesLinear = <A>(K: Domain<A>, nodes: List<A>, p: List<A>, c: A): A[] => {
  const unshifted = p.map((a, k) => K.mul(a, K.sub(nodes[k % nodes.length], c)));
  return p.length === 0 ? [] : add(K, [K.zero, ...p], unshifted);
};

/** p·q by Horner's rule in p. The nodes `from` are those of p, and `to` those of q and of the product. */
const product = <A>(K: Domain<A>, from: List<A>, p: List<A>, to: List<A>, q: List<A>): A[] =>
  p.reduceRight<A[]>((sum, c, k) => add(K, timesLinear(K, to, sum, from[k % from.length]), scale(K, q, c)), []);

export const toMonomials = <A>(K: Domain<A>, nodes: List<A>, p: List<A>): A[] =>
  product(K, nodes, p, [K.zero], [K.one]);

/** The polynomial with these Chebyshev coefficients. In Clenshaw's recurrence, the list [c] stands for the factor c·t. */
export const fromChebyshev = <A>(K: Domain<A>, nodes: List<A>, p: List<A>): List<A> =>
  C.substitute(K, p, [K.one], ([c], b) => scale(K, timesLinear(K, nodes, b, K.zero), c));

/** The Chebyshev coefficients, by Horner's rule. */
export const toChebyshev = <A>(K: Domain<A>, nodes: List<A>, p: List<A>): A[] =>
  p.reduceRight<A[]>((sum, c, k) => add(K, C.mul(K, [K.neg(nodes[k % nodes.length]), K.one], sum), [c]), []);

/** The polynomial with these values at distinct nodes. */
export const dividedDifferences = <A>(K: Domain<A>, nodes: List<A>, values: List<A>): A[] => {
  const p = values.slice();
  for (let k = 1; k < p.length; k++)
    for (let j = p.length - 1; j >= k; j--) p[j] = K.div(K.sub(p[j], p[j - 1]), K.sub(nodes[j], nodes[j - k]));
  return p;
};

export const basis = <A>(K: Enclosing<A>, nodes: List<A>): PolynomialBasis<A> => {
  /** Ranges are far tighter in the Chebyshev basis. Row k is Nₖ in it. */
  const rows = [[K.one]];
  const range = (p: List<A>): A => {
    for (let k = rows.length; k < p.length; k++)
      rows.push(C.mul(K, [K.neg(nodes[(k - 1) % nodes.length]), K.one], rows[k - 1]));
    const column = (j: number): A[] => rows.slice(j, p.length).map((row) => row[j]);
    const inChebyshev = p.map((_, j) => K.dot(p.slice(j), column(j)));
    return C.range(K, inChebyshev);
  };

  return {
    ...UNIVARIATE,
    variable: () => [nodes[0], K.one],
    mul: (p, q) => [p.length > q.length ? product(K, nodes, q, nodes, p) : product(K, nodes, p, nodes, q), K.zero],
    integral: (p) => fromChebyshev(K, nodes, C.integral(K, toChebyshev(K, nodes, p), 0)),
    range,
    evaluate: (p, [t]) => evaluate(K, nodes, p, t),
  };
};
