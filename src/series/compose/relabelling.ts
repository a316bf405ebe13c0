/** Composition with single terms, as in f(x/2), f(x²) or a change of space. Coefficients only move and are scaled. */
import { once } from "../../common/once.js";
import type { Engine } from "../../cotensor/engine.js";
import { type MultiIndex, degreeOf, origin } from "../../cotensor/monomial.js";
import { type Support, isEmpty } from "../../cotensor/support.js";
import { Term } from "../../cotensor/term.js";
import { type Outer, reader } from "./outer.js";

/** Whether the series are zeros and single terms in separate variables. */
export const areSeparateMonomials = <A, N extends number>(gs: readonly Term<A, N>[]): boolean => {
  const live = gs.filter(({ support }) => !isEmpty(support));
  return (
    live.every(({ settled, support: s }) => settled && s.degree > 0 && degreeOf(s.low) === s.degree) &&
    origin(gs[0].dimension).every((_, k) => live.filter((g) => g.support.low[k] > 0).length <= 1)
  );
};

/** f∘g for separate monomials. One coefficient of the result reads one of f. */
export const relabel = <A, M extends number, N extends number>(
  engine: Engine<A, N>,
  f: Outer<A, M>,
  gs: readonly Term<A, N>[],
  support: Support,
): Term<A, N> => {
  const K = engine.domain;
  const read = reader(f);
  const betas = gs.map((g) => g.support.low);
  const firsts = betas.map((beta) => beta.findIndex((exponent) => exponent > 0));
  const factors = gs.map((g, i) => once(() => engine.coefficient(g, betas[i])));
  const scaled = (c: A, n: number, i: number): A =>
    n === 0 || K.equals(factors[i](), K.one) ? c : K.mul(c, K.powInteger(factors[i](), n));
  const at = (gamma: MultiIndex): A => {
    const alpha = firsts.map((k, i) => (k < 0 ? 0 : Math.floor(gamma[k] / betas[i][k])));
    const image = (k: number): number => alpha.reduce((sum, n, i) => sum + n * betas[i][k], 0);
    if (gamma.some((exponent, k) => exponent !== image(k))) return K.zero;
    return alpha.reduce(scaled, read(alpha));
  };
  return new Term({ kind: "source", series: { name: "a composition" }, at }, [], support);
};
