import { CotensorError } from "../../common/error.js";
import type { Algebra } from "../algebra.js";
import type { Domain } from "../domain.js";
import { type Enclosing, isEnclosing } from "../enclosing.js";
import { isOneNumber } from "./facts.js";
import { type Functions, applyFunction, recordOf } from "./index.js";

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

/** K, refusing the enclosures on which a formula may jump: across the cut of atan2, or where a step has two values. */
export const continuous = <A>(K: Enclosing<A>): Algebra<A> & Pick<Functions<A>, "applySpecial"> => ({
  ...K,
  atan2: (y, x) => (checkOffCut(K, y, x), K.atan2(y, x)),
  applySpecial: (name, x) => {
    const y = applyFunction(K, name, x);
    if (recordOf(name).derivative.kind !== "step" || isOneNumber(K, y)) return y;
    throw new CotensorError("domain", `${name} may jump where its argument is ${K.show(x)}.`);
  },
});
