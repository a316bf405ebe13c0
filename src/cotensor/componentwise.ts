/** Operations that keep every coefficient in its place (§4.1). Each node reads the same node of the operands. */
import type { Domain } from "../number/domain.js";
import { both, map } from "./thunk.js";
import { type Tree, node } from "./tree.js";

/** Applies f to every stored value. It is linear in the series when f is. */
export const mapValues = <A, B, N extends number>(tree: Tree<A, N>, f: (a: A) => B): Tree<B, N> =>
  map(tree, (s) => (s.tag === "Node" ? node(s.dimension, mapValues(s.left, f), f(s.value), mapValues(s.right, f)) : s));

/** λ·S = λ·Sᴸ + X·(λ·Sᴿ) + λ·v */
export const scale = <A, N extends number>(K: Domain<A>, lambda: A, tree: Tree<A, N>): Tree<A, N> =>
  mapValues(tree, (v) => K.mul(lambda, v));

/** S + T = (Sᴸ + Tᴸ) + X·(Sᴿ + Tᴿ) + (v + w) */
export const sum = <A, N extends number>(K: Domain<A>, first: Tree<A, N>, second: Tree<A, N>): Tree<A, N> =>
  both(first, second, (s, t) => {
    if (s.tag !== "Node") return t;
    if (t.tag !== "Node") return s;
    return node(s.dimension, sum(K, s.left, t.left), K.add(s.value, t.value), sum(K, s.right, t.right));
  });

/** S ⊙ T = (Sᴸ ⊙ Tᴸ) + X·(Sᴿ ⊙ Tᴿ) + v·w, where `times` is any operation that is 0 wherever v is. */
export const hadamard = <A, N extends number>(
  times: (v: A, w: A) => A,
  first: Tree<A, N>,
  second: Tree<A, N>,
): Tree<A, N> =>
  both(first, second, (s, t) => {
    if (s.tag !== "Node") return s;
    if (t.tag !== "Node") return t;
    const value = times(s.value, t.value);
    return node(s.dimension, hadamard(times, s.left, t.left), value, hadamard(times, s.right, t.right));
  });
