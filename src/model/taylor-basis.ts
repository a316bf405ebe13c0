/** Taylor models, in any number of variables. */
import { type Enclosing, meet } from "../number/enclosing.js";
import { gradedBasis } from "../polynomial/graded.js";
import { hornerList } from "../polynomial/horner.js";
import { hasOneSign } from "./basic.js";
import type { Basis } from "./basis.js";

export const taylorBasis = <A>(K: Enclosing<A>, dimension: number, degree: number): Basis<A> => {
  /**
   * f is expanded at the constant term c of g. Its remainder R(y) is f⁽ⁿ⁺¹⁾(ξ)/(n + 1)!·(y − c)ⁿ⁺¹. If f⁽ⁿ⁺¹⁾ keeps its
   * sign, so does R′ on each side of c, by the same formula for f′. Then R lies between 0 and its values at the ends:
   * this is Lemma 2.2 with all nodes at c.
   */
  const compose: Basis<A>["compose"] = (M, f, g) => {
    const c = g.coefficients[0];
    const [y, jet] = [K.hull(g.range, c), f.jet(c, degree)];
    const [slope] = f.over(y, degree + 1);
    const errorAt = (end: A): A => K.sub(f.value(end), hornerList(K, jet, K.sub(end, c)));
    const lagrange = K.mul(slope, K.powInteger(K.sub(y, c), degree + 1));
    const remainder = hasOneSign(K, slope)
      ? meet(K, lagrange, K.hull(K.zero, K.hull(errorAt(K.lower(y)), errorAt(K.upper(y)))))
      : lagrange;
    const sum = hornerList(M, jet.map(M.flat), M.sub(g, M.flat(c)));
    return M.make(sum.coefficients, K.add(sum.remainder, remainder), f.value(g.range));
  };

  return { ...gradedBasis(K, dimension, degree), compose };
};
