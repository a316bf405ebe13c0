/**
 * The product (§4.2): (S·T)_γ = Σ S_α·T_β over α + β = γ.
 *
 * As in the paper, the sum is a list of pairs of subtrees. Each variable in turn distributes its exponent over every
 * pair, and at the end the roots of the pairs are multiplied. Only pairs that both supports allow are ever made, so
 * nothing is read that a known zero would cancel.
 */
import type { Domain } from "../number/domain.js";
import type { Directory } from "./directory.js";
import { type MultiIndex, degreeOf } from "./monomial.js";
import { type Support, factorsOf, isEmpty } from "./support.js";
import type { Steps } from "./thunk.js";

export interface Factor<A> {
  readonly directory: Directory<A>;
  readonly support: Support;
}

/** Subtrees of S and T, and the degree of the path to the first. */
interface Pair<A> {
  readonly s: Directory<A>;
  readonly t: Directory<A>;
  readonly degree: number;
}

/** Coefficient γ of S·T. It costs one multiplication for each pair of non-zero coefficients. */
export function* convolve<A>(K: Domain<A>, S: Factor<A>, T: Factor<A>, gamma: MultiIndex): Steps<A> {
  const alphas = factorsOf(gamma, S.support, T.support);
  if (isEmpty(alphas)) return K.zero;
  const { low, high } = alphas;
  let pairs: Pair<A>[] = [{ s: S.directory, t: T.directory, degree: 0 }];
  // What the variables still to come can add to |α|, and what they hold of γ.
  let [least, most, remaining] = [degreeOf(low), degreeOf(high), degreeOf(gamma)];
  let k = gamma.length;
  do {
    k--;
    [least, most, remaining] = [least - low[k], most - high[k], remaining - gamma[k]];
    const distributed: Pair<A>[] = [];
    for (const pair of pairs) {
      const last = Math.min(high[k], alphas.degree - pair.degree - least);
      for (let i = Math.max(low[k], alphas.valuation - pair.degree - most); i <= last; i++) {
        const j = gamma[k] - i;
        for (let wait; (wait = pair.s.waitsFor(i) ?? pair.t.waitsFor(j)) !== undefined;) yield wait;
        const s = pair.s.row(i);
        const t = pair.t.row(j);
        if (s !== undefined && t !== undefined) distributed.push({ s, t, degree: pair.degree + i });
      }
    }
    pairs = distributed;
  } while (remaining > 0);
  const [a, b]: A[][] = [[], []];
  for (const { s, t } of pairs) {
    if (K.isKnownZero(s.constant as A) || K.isKnownZero(t.constant as A)) continue;
    a.push(s.constant as A);
    b.push(t.constant as A);
  }
  return a.length === 0 ? K.zero : a.length === 1 ? K.mul(a[0], b[0]) : K.dot(a, b);
}
