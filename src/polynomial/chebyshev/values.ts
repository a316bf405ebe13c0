/** The values of a function that is near a Chebyshev polynomial, at a point or on a part of [−1, 1]. */
import { type Enclosing, meet } from "../../number/enclosing.js";
import * as C from "../chebyshev.js";
import type { Uniform } from "../remainder.js";

/** p over t ⊆ [−1, 1]. On a wide t the mean value form, nested `depth` times, overestimates far less. */
const rangeOver = <A>(K: Enclosing<A>, p: readonly A[], t: A, depth: number): A => {
  const plain = C.evaluate(K, p, t);
  if (depth === 0 || p.length < 2 || K.log2Size(K.radius(t)) < -K.bits / 2) return plain;
  const m = K.midpoint(t);
  if (!K.isKnownAtMost(K.magnitude(m), K.one)) return plain;
  const slope = rangeOver(K, C.derivative(K, p), t, depth - 1);
  return meet(K, plain, K.add(C.evaluate(K, p, m), K.mul(slope, K.sub(t, m))));
};

/** Contains f at every member of t that lies in [−1, 1]. */
export const valueAt = <A>(K: Enclosing<A>, f: Uniform<A>, t: A): A =>
  K.widen(rangeOver(K, f.coefficients, t, 4), f.remainder);
