import type { Functor2 } from "fp-ts/lib/Functor.js";
import { mapValues } from "./componentwise.js";
import type { Pred } from "./dimension.js";
import { Thunk, defer } from "./thunk.js";
import { LEAF, NIL, type Tree as LazyTree, node } from "./tree.js";

export type { Thunk } from "./thunk.js";
export type { Cotensor, Leaf, Nil, Node } from "./tree.js";

/** A cotensor with coefficients in A and N variables, not yet forced. `force()` gives a `Nil`, a `Leaf` or a `Node`. */
export type Tree<A, N extends number> = LazyTree<A, N>;

declare module "fp-ts/HKT.js" {
  interface URItoKind2<E, A> {
    readonly "cotensor/Tree": Tree<A, Extract<E, number>>;
  }
}

const Functor: Functor2<"cotensor/Tree"> = { URI: "cotensor/Tree", map: mapValues };

/** The constructors of trees, for `space.fromTree`. */
export const Tree = Object.freeze({
  /** The tree in no variables. */
  nil: NIL,
  /** The series 0, in one variable or more. */
  leaf: LEAF,
  /** value + left + X·right in `dimension` variables, of which X is the last. The root of `left` holds zero. */
  node: <A, N extends number>(dimension: N, left: Tree<A, Pred<NoInfer<N>>>, value: A, right: Tree<A, NoInfer<N>>) =>
    Thunk.of(node(dimension, left, value, right)),
  /** A tree that is made when it is first forced. Infinite trees are written with this. */
  defer: <A, N extends number>(make: () => Tree<A, N>) => defer(make),
  /** Maps the stored values and keeps the shape, so leaves still stand for zeros. */
  Functor,
});
