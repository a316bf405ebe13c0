/**
 * Error domains (§7.1 of the paper). An error is a convex set of deviations that holds 0, and ⟨v, e⟩ stands for the
 * numbers v + d with d in e. The value v is an enclosure of one number, so rounding never enters the error.
 */
import type { Enclosing } from "../../number/enclosing.js";
import type { Guesses } from "./fixpoint.js";

/** Errors of type E round values of type A. Each operation's result holds every result on members. */
export interface ErrorDomain<A, E> extends Guesses<E> {
  /** An error that holds 0 and every member of `deviations`. */
  readonly enclose: (deviations: A) => E;
  /** An enclosure of every deviation in the error. */
  readonly deviations: (e: E) => A;
  readonly add: (d: E, e: E) => E;
  readonly mul: (d: E, e: E) => E;
  readonly scale: (factor: A, e: E) => E;
}

/** An error domain for each precision. It passes its errors, whose type is its own affair, to `use`. */
export type ErrorModel = <A, T>(K: Enclosing<A>, use: <E>(domain: ErrorDomain<A, E>) => T) => T;

/** A guess exceeds the last value by 2⁻⁷ of it, and by a trace so that it has an interior. */
const margin = <A>(K: Enclosing<A>, e: A): A =>
  K.add(K.scale2(K.magnitude(e), -7), K.scale2(K.one, K.bits > 53 ? -1000 - 2 * K.bits : -1000));

const log2Size = <A>(K: Enclosing<A>, e: A): number => (K.isFinite(e) ? K.log2Size(e) : Infinity);

/** |d| ≤ e, where e is read as its upper end. Norms are solved for in this domain too. */
export const magnitudes = <A>(K: Enclosing<A>): ErrorDomain<A, A> => ({
  zero: K.zero,
  enclose: (deviations) => (K.isFinite(deviations) ? K.magnitude(deviations) : deviations),
  deviations: (e) => K.widen(K.zero, e),
  add: K.add,
  mul: K.mul,
  scale: (factor, e) => K.mul(K.abs(factor), e),
  inflate: (e) => K.magnitude(K.add(K.magnitude(e), margin(K, e))),
  isInside: (inner, outer) => K.isKnownLess(K.magnitude(inner), outer),
  log2Size: (e) => log2Size(K, e),
});

const intervals = <A>(K: Enclosing<A>): ErrorDomain<A, A> => ({
  zero: K.zero,
  enclose: (deviations) => K.hull(K.zero, deviations),
  deviations: (e) => e,
  add: K.add,
  mul: K.mul,
  scale: K.mul,
  inflate: (e) => K.widen(e, margin(K, e)),
  isInside: (inner, outer) => K.contains(outer, K.widen(inner, K.scale2(margin(K, inner), -20))),
  log2Size: (e) => log2Size(K, e),
});

/** The paper's errors, which bound the size of a deviation. */
export const CentredErrors: ErrorModel = (K, use) => use(magnitudes(K));

/** Errors that keep the sign of a deviation. They are the tighter on a box to one side of the centre. */
export const IntervalErrors: ErrorModel = (K, use) => use(intervals(K));
