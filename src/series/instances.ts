/**
 * fp-ts instances of series. The laws hold exactly over an exact domain, and up to rounding over the others.
 * There is no `Field`, as only some series have inverses. The functor is `Tree.Functor`, since mapping a series would
 * need a domain for its results.
 */
import type { Eq } from "fp-ts/lib/Eq.js";
import type { Ring } from "fp-ts/lib/Ring.js";
import type { Show } from "fp-ts/lib/Show.js";
import type { Series, Space } from "./series.js";
import type { Variables } from "./variables.js";

export const getRing = <A, V extends Variables>(S: Space<A, V>): Ring<Series<A, V>> => {
  const { add, sub, mul } = S.algebra;
  return { zero: S.constant(0), one: S.constant(1), add, sub, mul };
};

/** Equality of all terms up to a total degree. That of whole series cannot be decided. */
export const getEq = <A, V extends Variables>(S: Space<A, V>, order: number): Eq<Series<A, V>> => ({
  equals: (f, g) => {
    const [p, q] = [S.own(f).truncate(order), S.own(g).truncate(order)];
    return [...p.terms(), ...q.terms()].every(({ index }) =>
      S.domain.equals(p.coefficient(index), q.coefficient(index)),
    );
  },
});

/** The terms up to a total degree. */
export const getShow = <A, V extends Variables>(S: Space<A, V>, order: number): Show<Series<A, V>> => ({
  show: (f) => S.own(f).print(order),
});
