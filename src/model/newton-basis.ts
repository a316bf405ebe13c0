/**
 * Models in the Newton basis at the Chebyshev nodes. The nodes repeat past the degree, so the part of a product that is
 * kept interpolates it. A function is composed by Horner's rule (Algorithm 1). Rounding costs up to 3 bits a degree.
 */
import type { Enclosing } from "../number/enclosing.js";
import * as C from "../polynomial/chebyshev.js";
import * as N from "../polynomial/newton.js";
import type { Basis } from "./basis.js";
import { composeAtNodes } from "./interpolant.js";

export const newtonBasis = <A>(K: Enclosing<A>, degree: number): Basis<A> => {
  const nodes = C.nodes(K, degree);
  const basis = N.basis(K, nodes);
  return {
    ...basis,
    compose: composeAtNodes(K, () => nodes, {
      through: (values) => N.dividedDifferences(K, nodes, values),
      at: (p, end) => N.evaluate(K, nodes, p, K.constant(end)),
      // An error e in step k of Horner's rule changes the result by e·Nₖ(u), so each is set aside with that weight.
      // The steps keep a second round of nodes, as their high terms largely cancel by the end.
      substitute: (M, p, u) => {
        const [errors, count]: [A[], number] = [[], 2 * nodes.length];
        const sum = p.reduceRight((total, c, k) => {
          const b = M.add(M.mul(M.sub(u, M.flat(nodes[k])), total, count), M.flat(c), count);
          errors[k] = b.remainder;
          return { ...b, remainder: K.zero, range: b.spread };
        }, M.flat(K.zero));
        const weights = errors.map((_, k) => basis.range([...new Array<A>(k).fill(K.zero), K.one]));
        return M.make(sum.coefficients, K.dot(errors, weights));
      },
    }),
  };
};
