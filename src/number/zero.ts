/** Telling zero from not zero, in exact, rounded and enclosing domains. */
import type { Domain } from "./domain.js";
import { isEnclosing } from "./enclosing.js";

/** A rounded result may lose this many bits before it counts as different from 0. In binary64 that is about 1e-12. */
const LOST_BITS = 13;

/** Whether arithmetic rounds without keeping track, as `Real` and `Complex` do. */
export const isRounded = <A>(K: Domain<A>): boolean => K.bits !== undefined && K.size !== undefined && !isEnclosing(K);

/** Roughly |a|. A domain without sizes has 1 for all but zero. */
export const sizeOf = <A>(K: Domain<A>, a: A): number => K.size?.(a) ?? (K.isKnownZero(a) ? 0 : 1);

/**
 * Whether a value may stand for 0: it is 0, or an enclosure of 0, or no more than the rounding of a sum whose terms had
 * about the size `scale`. Only `isKnownZero` proves anything.
 */
export const mayBeZero = <A>(K: Domain<A>, a: A, scale: number = 0): boolean => {
  if (K.isKnownZero(a)) return true;
  if (isEnclosing(K)) return K.containsZero(a);
  return K.mayBeZero?.(a, scale) ?? (isRounded(K) && sizeOf(K, a) <= scale * 2 ** (LOST_BITS - (K.bits as number)));
};

/** Whether two values that were computed separately may stand for one number. */
export const agree = <A>(K: Domain<A>, a: A, b: A): boolean =>
  mayBeZero(K, K.sub(a, b), isRounded(K) ? Math.max(1, sizeOf(K, a), sizeOf(K, b)) : 0);
