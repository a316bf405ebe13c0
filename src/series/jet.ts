/** Taylor coefficients of one function at many points. */
import { DEFAULT_LIMITS, checkLimit, checkNatural } from "../common/limits.js";
import { once } from "../common/once.js";
import type { GenericFunction } from "../number/algebra.js";
import { type Domain, overflow } from "../number/domain.js";
import { Recurrence } from "./recurrence/recurrence.js";

/**
 * The function (c, order) ↦ f⁽ᵏ⁾(c)/k! for k from 0 to `order`, for f in one variable. In a domain of enclosures they
 * hold at every member of c, and it throws a `domain` error unless f is analytic at every member. A quotient whose
 * divisor vanishes is refused even if the singularity is removable. f itself is called once.
 */
export const jetOf = <A>(K: Domain<A>, f: GenericFunction): ((c: A, order: number) => A[]) => {
  const prepared = once(
    () =>
      new Recurrence(K, 1, ({ algebra, inputs, integral }) => {
        const one = algebra.constant(1);
        return [f(algebra, integral(inputs[0], one, one))];
      }),
  );
  return (c, order) => {
    checkNatural(order, "the order");
    checkLimit(DEFAULT_LIMITS, "order", order, "the order");
    const recurrence = prepared();
    recurrence.start([c]);
    recurrence.extend(order);
    const jet = recurrence.coefficients(0, order);
    for (const coefficient of jet) if (!K.isFinite(coefficient)) throw overflow(K);
    return jet;
  };
};
