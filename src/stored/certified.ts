/** From enclosed coefficients to a stored function whose bound is a theorem about its text. */
import { printBound, printNear } from "../number/fraction/decimal.js";
import type { Enclosing } from "../number/enclosing.js";
import type { Coefficient } from "../polynomial/coefficient.js";
import type { StoredFunction } from "./format.js";

/** Printing may raise a bound by about 2⁻²⁰ of itself. */
const PRINTING_BITS = 20;

/**
 * Suppose |f − Σ cₖbₖ| ≤ `bound` on the box for some cₖ in the terms' values, and |bₖ| ≤ `weight(k)` there. With pₖ the
 * printed decimals, |f − Σ pₖbₖ| ≤ bound + Σ |cₖ − pₖ|·weight(k), and that is printed upward.
 */
export const storeCertified = <A>(
  K: Enclosing<A>,
  terms: readonly Coefficient<A>[],
  weight: (index: readonly number[]) => A,
  bound: A,
): StoredFunction => {
  const weights = terms.map(({ index }) => K.magnitude(weight(index)));
  const radii = terms.map(({ value }) => K.radius(value));
  const unavoidable = K.magnitude(K.add(K.magnitude(bound), K.dot(radii, weights)));
  const share = K.scale2(unavoidable, -PRINTING_BITS - Math.ceil(Math.log2(terms.length + 1)));
  const printed = terms.map(({ value }, k) =>
    printNear(K, value, K.isKnownZero(weights[k]) ? K.zero : K.div(share, weights[k])),
  );
  const errors = printed.map(({ error }) => error);
  return {
    terms: terms.map(({ index }, k) => ({ index, value: printed[k].text })).filter(({ value }) => value !== "0"),
    bound: printBound(K, K.add(K.magnitude(bound), K.dot(errors, weights))),
  };
};
