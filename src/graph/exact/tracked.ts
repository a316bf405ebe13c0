/**
 * Numbers of any domain that also carry their exact value. A value that is exactly rational is rounded once, so cos(π/2)
 * is 0 and not a trace of rounding.
 *
 * An exact number that differs from 0 as it is written may still be 0. Here the domain's own value decides what divides, and
 * an enclosure shows that it may. So in a domain of enclosures every exact value is right, also past a cancelled zero.
 */
import type { GenericFunction } from "../../number/algebra.js";
import { type Constant, isConstant } from "../../number/constant.js";
import type { Domain } from "../../number/domain.js";
import { bitLength } from "../../number/fraction/bigint.js";
import { checkOffCut, onCut } from "../../number/functions/cut.js";
import { taylorAt } from "../../number/functions/facts.js";
import { algebraFrom } from "../../number/functions/index.js";
import { conjugateIn, isReal } from "../../number/conjugate.js";
import { isRounded, mayBeZero } from "../../number/zero.js";
import { type Exact, exactDomainFor, rationalOf } from "./exact.js";

export interface Tracked<A> {
  readonly value: A;
  readonly exact?: Exact;
  /** Whether a rounded number went into it, such as `Math.SQRT2`. Its exact value may then not be the one that was meant. */
  readonly hasRoundedInput?: boolean;
}

/** Longer exact values are dropped, so that high orders cost little more than they do without. */
const [MOST_TERMS, MOST_BITS] = [16, 256];

const isShort = (a: Exact): boolean =>
  a.size <= MOST_TERMS &&
  [...a.values()].every(({ coefficient: q }) => bitLength(q.numerator * q.denominator) <= MOST_BITS);

const mayBeRounded = (c: Constant): boolean => typeof c === "number" && !Number.isSafeInteger(c);

/** For a value that is 0: whether it is the rounding of a rational number that is not. */
const hasUnderflowed = <A>({ exact, hasRoundedInput }: Tracked<A>): boolean =>
  exact?.size === 1 && !hasRoundedInput && rationalOf(exact) !== undefined;

/** A value of K, with its exact value if it is a constant. */
export const trackedValue = <A>(L: Domain<Tracked<A>>, value: A | Constant): Tracked<A> =>
  isConstant(value) ? L.constant(value) : { value };

/** X is the domain of the exact values, and `keeps` says which of them are worth carrying on. */
export const tracked = <A>(K: Domain<A>, X = exactDomainFor(K), keeps = isShort): Domain<Tracked<A>> => {
  type T = Tracked<A>;
  /** The domain's own operation comes first, which shows that the exact one is defined. */
  const track = (value: A, args: readonly T[], exactly: (X: Domain<Exact>, args: Exact[]) => Exact): T => {
    const known = args.map((a) => a.exact);
    const exact = X !== undefined && known.every((a) => a !== undefined) ? exactly(X, known) : undefined;
    if (exact === undefined || !keeps(exact)) return { value };
    const hasRoundedInput = args.some((a) => a.hasRoundedInput);
    const q = hasRoundedInput && exact.size > 0 ? undefined : rationalOf(exact);
    return { value: q ? K.constant(q) : value, exact, hasRoundedInput };
  };
  const valuesOf = (args: readonly T[]): A[] => args.map((a) => a.value);
  const algebra = algebraFrom<T>((f: GenericFunction, args) =>
    track(f(K, ...valuesOf(args)), args, (X, exact) => f(X, ...exact)),
  );
  const L: Domain<T> = {
    ...algebra,
    name: K.name,
    // Of the exact numbers only the rational ones are known to be real.
    conj: (a) => (isReal(K) || (a.exact && rationalOf(a.exact)) ? a : { value: conjugateIn(K)(a.value) }),
    constant: (c) => ({ ...algebra.constant(c), hasRoundedInput: isRounded(K) && mayBeRounded(c) }),
    zero: algebra.constant(0),
    one: algebra.constant(1),
    bits: isRounded(K) ? K.bits : undefined,
    size: K.size && ((a) => K.size?.(a.value) ?? 0),
    dot: (a, b) =>
      track(K.dot(valuesOf(a), valuesOf(b)), [...a, ...b], (X, all) =>
        X.dot(all.slice(0, a.length), all.slice(a.length)),
      ),
    equals: (a, b) => K.equals(a.value, b.value),
    isKnownZero: (a) => K.isKnownZero(a.value) && !hasUnderflowed(a),
    mayBeZero: (a, scale) => mayBeZero(K, a.value, scale),
    isFinite: (a) => K.isFinite(a.value),
    show: (a) => K.show(a.value),
    liftTaylor: (rule, c) => {
      const taylor = taylorAt(K, rule, c.value);
      return (k) => track(taylor(k), [c], (X, [x]) => taylorAt(X, rule, x)(k));
    },
    angleOffCut: (y, x) => {
      checkOffCut(K, y.value, x.value);
      if (K.numbers === "real" && K.isKnownZero(y.value) && !K.equals(K.abs(x.value), x.value))
        throw onCut(K, y.value, x.value);
      return L.atan2(y, x);
    },
  };
  return L;
};
