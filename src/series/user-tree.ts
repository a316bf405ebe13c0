/** A tree that a user built, checked node by node as it is forced. */
import { CotensorError } from "../common/error.js";
import { type Pred, pred } from "../cotensor/dimension.js";
import { Directory, lookUp } from "../cotensor/directory.js";
import type { MultiIndex } from "../cotensor/monomial.js";
import { Thunk, map, run } from "../cotensor/thunk.js";
import { type Tree, node } from "../cotensor/tree.js";
import { type Domain, valueIn } from "../number/domain.js";

const checked = <A, N extends number>(K: Domain<A>, n: N, tree: Tree<A, N>, isLeft: boolean): Tree<A, N> => {
  if (!(tree instanceof Thunk))
    throw new CotensorError("usage", "a tree is made with Tree.node, Tree.leaf, Tree.nil or Tree.defer.");
  return map(tree, (s) => {
    if (s.tag !== "Node") return { tag: n === 0 ? "Nil" : "Leaf" };
    if (s.dimension !== n)
      throw new CotensorError("usage", `the tree has a node in ${s.dimension} variables where one in ${n} belongs.`);
    const value = valueIn(K, s.value);
    if (isLeft && !K.isKnownZero(value))
      throw new CotensorError("usage", `the root of a left branch holds ${K.show(value)}. Put that in its parent.`);
    return node(n, checked<A, Pred<N>>(K, pred(n), s.left, true), value, checked(K, n, s.right, false));
  });
};

export const readUserTree = <A, N extends number>(
  K: Domain<A>,
  dimension: N,
  given: Tree<A, N>,
): { readonly tree: Tree<A, N>; readonly at: (index: MultiIndex) => A } => {
  const tree = checked(K, dimension, given, false);
  const directory = new Directory<A>(tree);
  return { tree, at: (index) => run(lookUp(K.zero, directory, index)) };
};
