/**
 * Models in the Newton basis at the Chebyshev nodes. The nodes repeat past the degree, so the part of a product that is
 * kept interpolates it. A function is composed by Horner's rule (Algorithm 1). Rounding costs up to 3 bits a degree.
 */
import type { Enclosing } from "../number/enclosing.js";
import type { Basis } from "./basis.js";
import * as C from "../polynomial/chebyshev.js";
import { composeAtNodes } from "./interpolant.js";
import { dividedDifferences, fromChebyshev, timesLinear, toChebyshev } from "../polynomial/newton.js";

export const newtonBasis = <A>(K: Enclosing<A>, degree: number): Basis<A> => {
  const nodes = C.nodes(K, degree);
  const at = (p: readonly A[], t: A): A => p.reduceRight((sum, c, k) => K.add(K.mul(sum, K.sub(t, nodes[k])), c));

  /** Ranges are far tighter in the Chebyshev basis. Row k is Nₖ in it. */
  const rows = [[K.one]];
  const range = (p: readonly A[]): A => {
    for (let k = rows.length; k < p.length; k++)
      rows.push(C.mul(K, [K.neg(nodes[(k - 1) % nodes.length]), K.one], rows[k - 1]));
    const column = (j: number): A[] => rows.slice(j, p.length).map((row) => row[j]);
    return C.range(
      K,
      p.map((_, j) => K.dot(p.slice(j), column(j))),
    );
  };

  const mul = (p: readonly A[], q: readonly A[]): A[] =>
    p.length > q.length
      ? mul(q, p)
      : p.reduceRight<A[]>(
          (sum, c, k) => C.add(K, sum.length === 0 ? sum : timesLinear(K, nodes, sum, nodes[k]), C.scale(K, q, c)),
          [],
        );

  return {
    count: (n) => n + 1,
    index: (k) => [k],
    variable: () => [nodes[0], K.one],
    mul: (p, q) => [mul(p, q), K.zero],
    integral: (p) => fromChebyshev(K, nodes, C.integral(K, toChebyshev(K, nodes, p), 0)),
    range,
    evaluate: (p, [t]) => at(p, t),
    compose: composeAtNodes(K, () => nodes, {
      through: (values) => dividedDifferences(K, nodes, values),
      at: (p, end) => at(p, K.constant(end)),
      // An error e in step k of Horner's rule changes the result by e·Nₖ(u), so each is set aside with that weight.
      // The steps keep a second round of nodes, as their high terms largely cancel by the end.
      substitute: (M, p, u) => {
        const [errors, count]: [A[], number] = [[], 2 * nodes.length];
        const sum = p.reduceRight((total, c, k) => {
          const b = M.add(M.mul(M.sub(u, M.flat(nodes[k])), total, count), M.flat(c), count);
          errors[k] = b.remainder;
          return { ...b, remainder: K.zero, range: b.spread };
        }, M.flat(K.zero));
        const weights = errors.map((_, k) => range([...new Array<A>(k).fill(K.zero), K.one]));
        return M.make(sum.coefficients, K.dot(errors, weights));
      },
    }),
  };
};
