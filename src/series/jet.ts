/** Taylor coefficients of one function at many points. */
import type { GenericFunction } from "../number/algebra.js";
import type { Domain } from "../number/domain.js";
import { space } from "./space.js";

/**
 * The function (c, order) ↦ f⁽ᵏ⁾(c)/k! for k from 0 to `order`, for f in one variable. In a domain of enclosures they
 * hold at every member of c, and it throws a `domain` error unless f is analytic at every member.
 */
export const jetOf = <A>(K: Domain<A>, f: GenericFunction): ((c: A, order: number) => A[]) => {
  const S = space(K, ["x"]);
  return (c, order): A[] => {
    const p = f(S.algebra, S.variables.x.add(c)).truncate(order);
    return Array.from({ length: order + 1 }, (_, k): A => p.coefficient([k]));
  };
};
