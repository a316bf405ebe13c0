/** A tree that a user built, checked node by node as it is forced. */
import { CotensorError } from "../common/error.js";
import { Directory, lookUp } from "../cotensor/directory.js";
import type { MultiIndex } from "../cotensor/monomial.js";
import { Thunk, map, run } from "../cotensor/thunk.js";
import { type Tree, node } from "../cotensor/tree.js";
import { type Domain, valueIn } from "../number/domain.js";

const checked = <A>(K: Domain<A>, n: number, tree: Tree<A, number>, isLeft: boolean): Tree<A, number> => {
  if (!(tree instanceof Thunk))
    throw new CotensorError("usage", "a tree is made with Tree.node, Tree.leaf, Tree.nil or Tree.defer.");
  return map(tree, (s) => {
    if (s.tag !== "Node") return { tag: n === 0 ? "Nil" : "Leaf" };
    if (s.dimension !== n)
      throw new CotensorError("usage", `the tree has a node in ${s.dimension} variables where one in ${n} belongs.`);
    const value = valueIn(K, s.value);
    if (isLeft && !K.isKnownZero(value))
      throw new CotensorError("usage", `the root of a left branch holds ${K.show(value)}. Put that in its parent.`);
    return node(n, checked(K, n - 1, s.left, true), value, checked(K, n, s.right, false));
  });
};

export const readUserTree = <A>(
  K: Domain<A>,
  dimension: number,
  given: Tree<A, number>,
): { readonly tree: Tree<A, number>; readonly at: (index: MultiIndex) => A } => {
  const tree = checked(K, dimension, given, false);
  const directory = new Directory(tree);
  return { tree, at: (index) => run(lookUp(K.zero, directory, index)) };
};
