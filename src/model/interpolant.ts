/** A basic function at Chebyshev nodes, which the Chebyshev and the Newton basis share (Brisebarre and Joldeș, §5.1). */
import { type Enclosing, meet } from "../number/enclosing.js";
import type { Arithmetic, Enclosed } from "./arithmetic.js";
import { type Basic, hasOneSign } from "./basic.js";

export interface Interpolant<A> {
  /** The coefficients from the values at the nodes. */
  readonly through: (values: readonly A[]) => A[];
  readonly at: (p: readonly A[], end: 1 | -1) => A;
  /** p∘u, for a u with values in [−1, 1]. */
  readonly substitute: (M: Arithmetic<A>, p: readonly A[], u: Enclosed<A>) => Enclosed<A>;
}

/**
 * Let g range within m ± r, and let P interpolate f(m + ru) at the n + 1 nodes. Then f − P = f[y₀, …, yₙ, y]·W(y), where
 * |W| ≤ rⁿ⁺¹/2ⁿ with equality at both ends, and the divided difference is some f⁽ⁿ⁺¹⁾(ξ)/(n + 1)!. If f⁽ⁿ⁺²⁾ keeps its
 * sign, the divided difference is monotone (Lemma 2.2), so |f − P| is largest at an end.
 */
export const composeAtNodes =
  <A>(K: Enclosing<A>, nodes: () => readonly A[], { through, at, substitute }: Interpolant<A>) =>
  (M: Arithmetic<A>, f: Basic<A>, g: Enclosed<A>): Enclosed<A> => {
    const [m, r, n] = [K.midpoint(g.range), K.radius(g.range), nodes().length - 1];
    const [slope, curvature] = f.over(K.widen(m, r), n + 1);
    const valueAt = (u: A): A => f.value(K.add(m, K.mul(r, u)));
    const p = through(nodes().map(valueAt));
    const errorAt = (end: 1 | -1): A => K.sub(valueAt(K.constant(end)), at(p, end));
    const lagrange = K.widen(K.zero, K.mul(slope, K.scale2(K.powInteger(r, n + 1), -n)));
    const remainder = hasOneSign(K, curvature)
      ? meet(K, lagrange, K.widen(K.zero, K.hull(errorAt(-1), errorAt(1))))
      : lagrange;
    const shifted = M.sub(g, M.flat(m));
    const scaled = shifted.coefficients.map((c) => K.div(c, r));
    const sum = substitute(M, p, M.make(scaled, K.div(shifted.remainder, r), K.widen(K.zero, K.one)));
    return M.make(sum.coefficients, K.add(sum.remainder, remainder), f.value(g.range));
  };
