import { CotensorError } from "../../common/error.js";
import type { Algebra } from "../algebra.js";
import type { Domain } from "../domain.js";
import { isEnclosing } from "../enclosing.js";

export const onCut = <A>(K: Domain<A>, y: A, x: A): CotensorError =>
  new CotensorError(
    "domain",
    `atan2 jumps across the negative x-axis, where the point (${K.show(x)}, ${K.show(y)}) may lie.`,
  );

/**
 * The angle of (x, y) jumps across the negative x-axis, which its derivatives do not show. So an enclosure that may lie
 * there has a value, but no Taylor series.
 */
export const checkOffCut = <A>(K: Domain<A>, y: A, x: A): void => {
  if (isEnclosing(K) && K.containsZero(y) && !K.isKnownLess(K.zero, x)) throw onCut(K, y, x);
};

/** The constant term of the angle of a point that moves. */
export const angleOffCut = <A>(K: Domain<A>, y: A, x: A): A => {
  checkOffCut(K, y, x);
  return (K.angleOffCut ?? K.atan2)(y, x);
};

/** K, refusing the enclosures on which a formula may jump. Only atan2 has values on both sides of a jump. */
export const continuous = <A>(K: Domain<A>): Algebra<A> => ({
  ...K,
  atan2: (y, x) => (checkOffCut(K, y, x), K.atan2(y, x)),
});
