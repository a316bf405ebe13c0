/**
 * The cotensor: all coefficients of a series in N variables as one lazy tree (§3 of the paper).
 *
 * With X the last variable, `Node(left, value, right)` stands for value + left + X·right, where `left` is a series in
 * the other N − 1 variables whose own root holds zero. `Leaf` is the series 0, and `Nil` is what remains when no variable
 * does. A polynomial is a finite tree.
 */
import { type Pred, pred } from "./dimension.js";
import { Thunk, chain, map } from "./thunk.js";

export interface Nil {
  readonly tag: "Nil";
}

export interface Leaf {
  readonly tag: "Leaf";
}

export interface Node<A, in out N extends number> {
  readonly tag: "Node";
  readonly dimension: N;
  readonly left: Tree<A, Pred<N>>;
  readonly value: A;
  readonly right: Tree<A, N>;
}

export type Cotensor<A, N extends number> = Nil | Leaf | Node<A, N>;

/** A cotensor with coefficients in A and N variables, not yet forced. */
export type Tree<A, N extends number> = Thunk<Cotensor<A, N>>;

export const NIL: Thunk<Nil> = Thunk.of({ tag: "Nil" });
export const LEAF: Thunk<Leaf> = Thunk.of({ tag: "Leaf" });

/** The zero series in n variables. */
export const empty = (n: number): Thunk<Nil | Leaf> => (n === 0 ? NIL : LEAF);

export const node = <A, N extends number>(n: N, left: Tree<A, Pred<N>>, value: A, right: Tree<A, N>): Node<A, N> => ({
  tag: "Node",
  dimension: n,
  left,
  value,
  right,
});

/** The right branch, without forcing the tree yet. */
export const rightOf = <A, N extends number>(tree: Tree<A, N>): Tree<A, N> =>
  chain(tree, (s) => (s.tag === "Node" ? s.right : tree));

/** The series at X = 0, which is the left branch with the root's value put back. Needs at least two variables. */
export const sectionOf = <A, N extends number>(tree: Tree<A, N>): Tree<A, Pred<N>> =>
  chain(tree, (s): Tree<A, Pred<N>> => {
    if (s.tag !== "Node") return LEAF;
    const m = pred(s.dimension);
    return map(s.left, (l): Cotensor<A, Pred<N>> =>
      l.tag === "Node" ? node(m, l.left, s.value, l.right) : node<A, Pred<N>>(m, empty(m - 1), s.value, LEAF),
    );
  });
