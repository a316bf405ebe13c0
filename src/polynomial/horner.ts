/** Horner's rule: the value of a polynomial in the monomial basis. */
import type { Algebra } from "../number/algebra.js";
import { type Coefficient, groupedBy } from "./coefficient.js";

/** Σ pₖtᵏ in any ring, for a list that is not empty. */
export const hornerList = <A>(R: Pick<Algebra<A>, "add" | "mul">, p: readonly A[], t: A): A =>
  p.reduceRight((sum, c) => R.add(R.mul(sum, t), c));

/** Σ embed(value)·point^index in any algebra, at about one product for each term. Indices must be distinct. */
export const horner = <C, A>(
  K: Pick<Algebra<A>, "constant" | "add" | "mul" | "powInteger">,
  terms: readonly Coefficient<C>[],
  embed: (value: C) => A,
  point: readonly A[],
): A => {
  const timesPower = (a: A, k: number, n: number): A =>
    n === 0 ? a : K.mul(a, n === 1 ? point[k] : K.powInteger(point[k], n));
  /** The sum over terms that agree in the variables before k, without those variables. */
  const from = (k: number, group: readonly Coefficient<C>[]): A => {
    if (k === point.length) return embed(group[0].value);
    const byExponent = groupedBy(group, k);
    let last = byExponent.length - 1;
    let sum = from(k + 1, byExponent[last]);
    for (let i = last - 1; i >= 0; i--) {
      if (byExponent[i] === undefined) continue;
      sum = K.add(timesPower(sum, k, last - i), from(k + 1, byExponent[i]));
      last = i;
    }
    return timesPower(sum, k, last);
  };
  return terms.length === 0 ? K.constant(0) : from(0, terms);
};
