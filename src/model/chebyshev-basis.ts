/** Chebyshev models. A product is truncated, and a function is composed by Clenshaw's recurrence (Algorithm 2). */
import { once } from "../common/once.js";
import type { Enclosing } from "../number/enclosing.js";
import type { Enclosed } from "./arithmetic.js";
import type { Basis } from "./basis.js";
import * as C from "./chebyshev.js";
import { composeAtNodes } from "./interpolant.js";

export const chebyshevBasis = <A>(K: Enclosing<A>, degree: number): Basis<A> => {
  const interpolation = once((): C.Interpolation<A> => C.interpolation(K, degree));
  return {
    count: (n): number => n + 1,
    index: (k): number[] => [k],
    variable: (): A[] => [K.zero, K.one],
    mul: (p, q): [A[], A] => [C.mul(K, p, q), K.zero],
    integral: (p): A[] => C.integral(K, p, 0),
    range: (p): A => C.range(K, p),
    evaluate: (p, [t]): A => C.evaluate(K, p, t),
    compose: composeAtNodes(K, (): readonly A[] => interpolation().nodes, {
      through: (values): A[] => interpolation().interpolate(values),
      at: (p, end): A => C.atEnd(K, p, end),
      // As |u| ≤ 1, the remainder of each step is set aside and they are summed: see `clenshaw`.
      substitute: (M, p, u): Enclosed<A> => {
        const errors: A[] = [];
        const sum = C.clenshaw(M, p.map(M.flat), u, (b): Enclosed<A> => {
          errors.push(b.remainder);
          return { ...b, remainder: K.zero, range: b.spread };
        });
        return M.make(sum.coefficients, K.widen(K.zero, C.norm(K, errors)));
      },
    }),
  };
};
