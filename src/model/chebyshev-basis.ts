/** Chebyshev models. A product is truncated, and a function is composed by Clenshaw's recurrence (Algorithm 2). */
import type { Tick } from "../common/budget.js";
import { once } from "../common/once.js";
import type { Enclosing } from "../number/enclosing.js";
import * as C from "../polynomial/chebyshev.js";
import { centred } from "../polynomial/remainder.js";
import type { Enclosed } from "./arithmetic.js";
import type { Basis } from "./basis.js";
import { composeAtNodes } from "./interpolant.js";

/** A polynomial and a remainder. */
type Composed<A> = [readonly A[], A];

/** A linear argument maps to u = t, up to rounding δ. By Markov's |Tₖ′| ≤ k², p(u) is then within δ·Σ k²|pₖ| of p(t). */
const nearIdentity = <A>(K: Enclosing<A>, p: readonly A[], u: Enclosed<A>): Composed<A> | undefined => {
  if (u.coefficients.length !== 2) return undefined;
  const delta = C.norm(K, [u.coefficients[0], K.sub(u.coefficients[1], K.one), u.remainder]);
  if (K.log2Size(delta) > 8 - K.bits) return undefined;
  const squares = p.map((_, k) => K.constant(k * k));
  const slope = K.dot(p.map(K.magnitude), squares);
  return [p, K.widen(K.zero, K.mul(delta, slope))];
};

/**
 * Each bₖ is cut to a polynomial with point coefficients. What that drops is set aside, and so is the effect of the
 * remainder of u. As |u| ≤ 1, these errors only add up: see `clenshaw`.
 */
const byClenshaw = <A>(K: Enclosing<A>, p: readonly A[], u: Enclosed<A>, degree: number, tick: Tick): Composed<A> => {
  const [dropped, multiplied]: A[][] = [[], []];
  const mul = (factor: readonly A[], b: readonly A[]): A[] => {
    tick();
    multiplied.push(...b);
    return C.mul(K, factor, b);
  };
  const sum = C.substitute(K, p, u.coefficients, mul, (b) => {
    const [kept, lost] = centred(K, b, degree + 1);
    dropped.push(lost);
    return kept;
  });
  // The factor of each product is u or 2u.
  const carried = K.mul(K.scale2(u.remainder, 1), C.norm(K, multiplied));
  return [sum, K.widen(K.widen(K.zero, carried), C.norm(K, dropped))];
};

export const chebyshevBasis = <A>(K: Enclosing<A>, degree: number, tick: Tick = () => undefined): Basis<A> => {
  const interpolation = once(() => C.interpolation(K, degree));
  return {
    ...C.basis(K),
    compose: composeAtNodes(K, () => interpolation().nodes, {
      through: (values) => interpolation().interpolate(values),
      at: (p, end) => C.atEnd(K, p, end),
      substitute: (M, p, u) => M.make(...(nearIdentity(K, p, u) ?? byClenshaw(K, p, u, degree, tick))),
    }),
  };
};
