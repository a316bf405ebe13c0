/** Enclosures that also carry their exact value. This is what proves a case exact: no enclosure of positive width can. */
import { hasCode } from "../../common/error.js";
import { withDefaults } from "../../common/limits.js";
import { type Exact, exactDomain, rationalOf } from "../../graph/exact/exact.js";
import type { Algebra, GenericFunction } from "../../number/algebra.js";
import type { Enclosing } from "../../number/enclosing.js";
import * as Q from "../../number/fraction.js";
import {
  type FunctionName,
  algebraFrom,
  applyFunction,
  functionsFrom,
  recordOf,
} from "../../number/functions/index.js";

/** A number in `enclosure`. The enclosures prove it defined, which makes `exact` its value. */
export interface ExactlyEnclosed<A> {
  readonly enclosure: A;
  readonly exact: Exact;
}

/** An enclosure reaches outside a function's domain, but the number in it may not. */
export class Undecided extends Error {}

/** Exact powers larger than this are left to the enclosure. */
const LIMITS = withDefaults({ exactBits: 50_000 });

/** In this algebra a `domain` error is proved. Where K only fails to exclude one, it throws `Undecided`. */
export const trackingExact = <A>(K: Enclosing<A>): Algebra<ExactlyEnclosed<A>> => {
  type T = ExactlyEnclosed<A>;
  const X = exactDomain(LIMITS);
  const track = (f: GenericFunction, args: readonly T[], isOutside?: () => boolean): T => {
    const exact = f(X, ...args.map((a) => a.exact));
    const q = rationalOf(exact);
    // An operation on rationals that has a rational result is defined.
    if (q && args.every((a) => rationalOf(a.exact))) return { enclosure: K.constant(q), exact };
    try {
      const enclosure = f(K, ...args.map((a) => a.enclosure));
      return { enclosure: q ? K.constant(q) : enclosure, exact };
    } catch (error) {
      throw hasCode(error, "domain") && !isOutside?.() ? new Undecided(error.message) : error;
    }
  };
  const isOutside = (name: FunctionName, x: A): boolean => {
    const { lo = -Infinity, hi = Infinity } = recordOf(name).domain.edges ?? {};
    return (lo > -Infinity && K.isKnownLess(x, K.constant(lo))) || (hi < Infinity && K.isKnownLess(K.constant(hi), x));
  };
  const power: GenericFunction = (R, x, y) => R.pow(x, y);
  const hasNoPower = (a: T, b: T): boolean =>
    !Q.isInteger(rationalOf(b.exact) ?? Q.ONE) && K.isKnownLess(a.enclosure, K.zero);

  return {
    ...algebraFrom(track),
    ...functionsFrom<T>((name, a) => {
      const f: GenericFunction = (R, x) => applyFunction(R, name, x);
      return track(f, [a], () => isOutside(name, a.enclosure));
    }),
    pow: (a, b) => track(power, [a, b], () => hasNoPower(a, b)),
  };
};
