/** Division and multiplication by a variable (§4.3). Variables count from 0, and the root's is the last. */
import { type Pred, pred } from "./dimension.js";
import { Thunk, chain, map } from "./thunk.js";
import { type Cotensor, type Tree, empty, node, rightOf, sectionOf } from "./tree.js";

/** S[k] = (S − S at Xₖ = 0)/Xₖ. It is Sᴿ for the root's variable, and Sᴸ[k] + X·Sᴿ[k] for another. */
export const set = <A, N extends number>(zero: A, tree: Tree<A, N>, k: number): Tree<A, N> =>
  chain(tree, (s) => {
    if (s.tag !== "Node") return tree;
    if (k === s.dimension - 1) return s.right;
    return map(set(zero, s.left, k), (l) => {
      // The constant term of Sᴸ[k] moves up to the root.
      const left: Cotensor<A, Pred<N>> = l.tag === "Node" ? node(l.dimension, l.left, zero, l.right) : l;
      return node(s.dimension, Thunk.of(left), l.tag === "Node" ? l.value : zero, set(zero, s.right, k));
    });
  });

/**
 * S↑k = Xₖ·S. It is 0 + X·S for the root's variable, and (Sᴸ + v)↑k + X·(Sᴿ↑k) for another.
 * A node above the first Xₖ holds zero and reads nothing of S: this is the step ahead that recursion lives on.
 */
export const lift = <A, N extends number>(zero: A, n: N, tree: Tree<A, N>, k: number): Tree<A, N> =>
  map(Thunk.of(tree), (s) =>
    k === n - 1
      ? node<A, N>(n, empty(n - 1), zero, s)
      : node(n, lift(zero, pred(n), sectionOf(s), k), zero, lift(zero, n, rightOf(s), k)),
  );
