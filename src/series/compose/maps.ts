/** Maps: lists of series of one space. */
import { Series, type Space, composeMap, spaceOf } from "../series.js";
import { type ForEach, type ForEachOf, type Variables, checkLength, forEach } from "../variables.js";
import { invertMap } from "./inversion.js";

/** A name for the compiler to give in its message. */
interface OneForEachVariable<V extends Variables> {
  readonly length: V["length"];
}

/** f∘g for each f of a map. It is `f.compose(inner)` for each, with the powers of the inner series shared. */
export const compose = <A, V extends Variables, W extends Variables, const M extends readonly unknown[]>(
  map: M & readonly Series<A, V>[],
  inner: readonly Series<NoInfer<A>, W>[] & OneForEachVariable<NoInfer<V>>,
): ForEachOf<M, Series<A, W>> => {
  const composed = composeMap<A, V, W>(map, inner);
  return forEach<M, Series<A, W>>(map, (_, i) => composed[i]);
};

/** The matrix of first derivatives at 0, with a row for each series. */
export const jacobian = <A, V extends Variables, const M extends readonly unknown[]>(
  map: M & readonly Series<A, V>[],
): ForEachOf<M, ForEach<V, A>> => {
  spaceOf<A, V>(map);
  return map.map((f) => (f as Series<A, V>).gradient()) as ForEachOf<M, ForEach<V, A>>;
};

/**
 * The map h with F∘h = h∘F = identity, for an F that vanishes at 0 and has an invertible Jacobian there. It has one
 * series for each variable of F. They are series of `into`, whose variables stand for the components of F, or else of
 * the space of F.
 */
export const invert = <A, V extends Variables, W extends Variables = V>(
  map: readonly Series<A, V>[] & OneForEachVariable<NoInfer<V>>,
  into?: Space<NoInfer<A>, W> & { readonly names: { readonly length: NoInfer<V>["length"] } },
): ForEach<V, Series<A, W>> => {
  const S = spaceOf<A, V>(map);
  const T = into ?? (S.centredAt() as unknown as Space<A, W>);
  checkLength(S.names, map, "a map to invert");
  S.checkDomain(T);
  checkLength(S.names, T.names, "the variables of the inverse");
  const given = map.map((f) => f.term);
  const terms = invertMap(T.engine, S.names, given);
  return forEach(S.names, (_, k) => Series.opaque(T, terms[k], "by inversion"));
};
