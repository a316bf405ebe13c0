/**
 * The product (§4.2): (S·T)_γ = Σ S_α·T_β over α + β = γ.
 *
 * As in the paper, the sum is a list of pairs of subtrees. Each variable in turn distributes its exponent over every
 * pair, and at the end the roots of the pairs are multiplied. Only pairs that both supports allow are ever made, so
 * nothing is read that a known zero would cancel.
 */
import { type Domain, sumOfProducts } from "../number/domain.js";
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

/** Adds the pairs that share the exponent n of the root's variable, with `first` to `last` of it in S. */
const distribute = <A>(pair: Pair<A>, n: number, first: number, last: number, pairs: Pair<A>[]): void => {
  for (let i = first; i <= last; i++) {
    const s = pair.s.row(i);
    const t = pair.t.row(n - i);
    if (s !== undefined && t !== undefined) pairs.push({ s, t, degree: pair.degree + i });
  }
};

/** The same for the last exponent, where only the roots of the pairs are wanted. */
const collectRoots = <A>(K: Domain<A>, pair: Pair<A>, n: number, first: number, last: number, a: A[], b: A[]): void => {
  for (let i = first; i <= last; i++) {
    const v = pair.s.row(i)?.constant;
    const w = pair.t.row(n - i)?.constant;
    if (v === undefined || w === undefined || K.isKnownZero(v) || K.isKnownZero(w)) continue;
    a.push(v);
    b.push(w);
  }
};

/** Coefficient γ of S·T. It costs one multiplication for each pair of non-zero coefficients. */
export function* convolve<A>(K: Domain<A>, S: Factor<A>, T: Factor<A>, gamma: MultiIndex): Steps<A> {
  const alphas = factorsOf(gamma, S.support, T.support);
  if (isEmpty(alphas)) return K.zero;
  const { low, high } = alphas;
  let pairs: Pair<A>[] = [{ s: S.directory, t: T.directory, degree: 0 }];
  // What the variables still to come can add to |α|, and what they hold of γ.
  let [least, most, remaining] = [degreeOf(low), degreeOf(high), degreeOf(gamma)];
  const [a, b]: A[][] = [[], []];
  for (let k = gamma.length - 1; pairs.length > 0; k--) {
    [least, most, remaining] = [least - low[k], most - high[k], remaining - gamma[k]];
    const distributed: Pair<A>[] = [];
    for (const pair of pairs) {
      const first = Math.max(low[k], alphas.valuation - pair.degree - most);
      const last = Math.min(high[k], alphas.degree - pair.degree - least);
      for (let wait; (wait = pair.s.waitsFor(last) ?? pair.t.waitsFor(gamma[k] - first)) !== undefined;) yield wait;
      if (remaining > 0) distribute(pair, gamma[k], first, last, distributed);
      else collectRoots(K, pair, gamma[k], first, last, a, b);
    }
    pairs = distributed;
  }
  return sumOfProducts(K, a, b);
}
