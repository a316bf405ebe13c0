/** The factorials between partial derivatives and Taylor coefficients. */
import type { MultiIndex } from "../cotensor/monomial.js";
import { type Domain, overflow } from "../number/domain.js";

/** Multiplies or divides by α!, one factor at a time: α! itself may overflow where the result does not. */
export const byFactorial = <A>(K: Domain<A>, op: "mul" | "div", value: A, alpha: MultiIndex): A => {
  let result = value;
  for (const exponent of alpha) for (let k = 2; k <= exponent; k++) result = K[op](result, K.constant(k));
  if (!K.isFinite(result)) throw overflow(K, "a derivative");
  return result;
};
