/** A stored polynomial read back from its text, as monomials in t ∈ [−1, 1]ᵈ. What is certified is what was printed. */
import { centerOf, radiusOf } from "../box/span.js";
import { degreeOf } from "../cotensor/monomial.js";
import type { Frame } from "../box/frame.js";
import { fromChebyshev, timesLinear } from "../polynomial/newton.js";
import { weightIn } from "../model/store.js";
import { readExact } from "../number/constant.js";
import type { Enclosing } from "../number/enclosing.js";
import * as Q from "../number/fraction.js";
import type { Stored } from "../stored/format.js";
import { type Coefficient, termsOf } from "../polynomial/coefficient.js";

export const storedDegree = ({ functions }: Stored): number =>
  functions.f.terms.reduce((most, { index }) => Math.max(most, degreeOf(index)), 0);

/** For what `approx` stores: real coefficients, on this box and centred in it. */
export const monomialsOf = <A>(K: Enclosing<A>, frame: Frame, stored: Stored): Coefficient<A>[] => {
  const weight = weightIn(K, frame);
  const terms = stored.functions.f.terms.map(({ index, value }) => {
    const c = K.constant(value as string);
    return { index, value: stored.basis === "chebyshev" ? c : K.mul(c, weight(index)) };
  });
  if (stored.basis === "taylor") return terms;
  const p = new Array<A>(storedDegree(stored) + 1).fill(K.zero);
  for (const { index, value } of terms) p[index[0]] = value;
  if (stored.basis === "chebyshev") return termsOf(fromChebyshev(K, [K.zero], p));
  const [side] = frame.box;
  const nodes = (stored.nodes ?? []).map((x) => K.constant(Q.div(Q.sub(readExact(x), centerOf(side)), radiusOf(side))));
  const step = (sum: A[], c: A, k: number): A[] => {
    const product = timesLinear(K, [K.zero], sum, nodes[k]);
    return product.with(0, K.add(product[0], c));
  };
  return termsOf(p.reduceRight(step, []));
};
