/** The tree of a rule for its coefficients. */
import type { Named } from "./causality.js";
import { type Pred, pred } from "./dimension.js";
import { type MultiIndex, degreeOf, moved, origin } from "./monomial.js";
import { type Support, contains } from "./support.js";
import { type Steps, Thunk } from "./thunk.js";
import { type Cotensor, type Tree, empty, node } from "./tree.js";

export interface Rule<A> {
  readonly zero: A;
  /** `at` is asked only inside this, and the tree ends in leaves outside it. */
  readonly support: Support;
  readonly at: (index: MultiIndex) => Steps<A>;
  /** Names the series in a report of a cycle. */
  readonly series?: Named;
}

/** Whether the support meets the multiples of `index` by the first n variables. */
const reaches = ({ low, high, degree }: Support, index: MultiIndex, n: number): boolean =>
  degreeOf(index) <= degree && index.every((exponent, k) => exponent <= high[k] && (k < n || exponent >= low[k]));

function* nodeSteps<A, N extends number>(rule: Rule<A>, n: N, index: MultiIndex, read: boolean): Steps<Cotensor<A, N>> {
  const value = read ? yield* rule.at(index) : rule.zero;
  return node(n, branch<A, Pred<N>>(rule, pred(n), index, true), value, branch(rule, n, moved(index, n - 1, 1), false));
}

const branch = <A, N extends number>(rule: Rule<A>, n: N, index: MultiIndex, isLeft: boolean): Tree<A, N> => {
  if (n === 0 || !reaches(rule.support, index, n)) return empty(n);
  const read = !isLeft && contains(rule.support, index);
  const demand = read && rule.series !== undefined ? { series: rule.series, index } : undefined;
  return Thunk.suspend(() => nodeSteps(rule, n, index, read), demand);
};

export const tabulate = <A, N extends number>(n: N, rule: Rule<A>): Tree<A, N> => branch(rule, n, origin(n), false);

/** A rule's `at`, from a function that waits for nothing. */
// eslint-disable-next-line require-yield
export function* immediately<A>(value: A): Steps<A> {
  return value;
}
