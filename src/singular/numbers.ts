/**
 * The coefficients of singular expansions. An expansion turns on its first term that is not 0, and on that term's sign.
 * So each number remembers the operation that made it. Where its own value leaves a question open, it is computed again:
 * in exact numbers, which can show that it is 0, and in balls of rising precision, which can show that it is not.
 */
import { CotensorError, ifSucceeds } from "../common/error.js";
import type { Limits } from "../common/limits.js";
import { memoized, once } from "../common/once.js";
import { type Exact, exactDomain, rationalOf } from "../graph/exact/exact.js";
import { fold } from "../graph/walk.js";
import { Ball } from "../number/ball.js";
import type { Complex } from "../number/complex/value.js";
import type { Domain } from "../number/domain.js";
import { isEnclosing } from "../number/enclosing.js";
import type { Fraction } from "../number/fraction.js";
import { taylorAt } from "../number/functions/facts.js";
import { algebraFrom } from "../number/functions/index.js";
import { convert } from "../number/precision.js";
import { isRounded, mayBeZero, sizeOf } from "../number/zero.js";

export interface Recorded {
  /** A value of the domain in which the number was made. It is replaced when a better one is found. */
  value: unknown;
  readonly operation: <B>(K: Domain<B>, ...operands: B[]) => B;
  readonly operands: readonly Recorded[];
}

/** The arithmetic of recorded numbers, and the questions that an expansion asks of them. */
export interface Numbers extends Domain<Recorded> {
  readonly isComplex: boolean;
  /** Decides whether a number is 0, and throws if it cannot. */
  readonly isZero: (a: Recorded) => boolean;
  /** True only if a number is 0. It tries the zero test, and no higher precision. */
  readonly isProvedZero: (a: Recorded) => boolean;
  /** The sign of the real part. */
  readonly sign: (a: Recorded) => number;
  /** The number, if it is found to be rational. */
  readonly rationalOf: (a: Recorded) => Fraction | undefined;
  readonly exactOf: (a: Recorded) => Exact | undefined;
  /** An enclosure at a precision, unless the number is not real. */
  readonly enclose: (a: Recorded, bits: number) => Ball | undefined;
  /** Roughly the real part. */
  readonly approximate: (a: Recorded) => number;
}

export interface NumbersIn<A> extends Numbers {
  readonly valueOf: (a: Recorded) => A;
  /** How many irrational numbers the zero test has computed. They grow long, so this tells how dear more tests would be. */
  readonly irrationals: () => number;
}

/** More terms or another method might answer the question. It is thrown where an expansion has no known first term. */
export class Undecided extends CotensorError {}

/** A number that is not 0 exactly, nor different from 0 at the last of these precisions, is undecided. */
export const PRECISIONS = [128, 384, 1280, 4096];
/** A complex sum below this size may be a rounded 0. */
const NOISE = 1e-11;

/** Numbers as values of another domain, where they have one. */
export const recomputedIn = <B>(L: Domain<B>, seen: (b: B) => B = (b) => b): ((a: Recorded) => B | undefined) => {
  const done = new WeakMap<Recorded, B>();
  return (a) => ifSucceeds(() => fold(a, done, (e, operands) => seen(e.operation(L, ...operands))));
};

const dotOfHalves: Recorded["operation"] = (K, ...all) =>
  K.dot(all.slice(0, all.length / 2), all.slice(all.length / 2));

const arithmeticIn = <A>(K: Domain<A>): Domain<Recorded> => {
  const valueOf = (a: Recorded): A => a.value as A;
  const record = (operation: Recorded["operation"], operands: readonly Recorded[]): Recorded => {
    return { value: operation(K, ...operands.map(valueOf)), operation, operands };
  };
  const algebra = algebraFrom<Recorded>(record);
  return {
    ...algebra,
    name: `recorded ${K.name}`,
    zero: algebra.constant(0),
    one: algebra.constant(1),
    dot: (a, b) => ({ value: K.dot(a.map(valueOf), b.map(valueOf)), operation: dotOfHalves, operands: a.concat(b) }),
    equals: (a, b) => K.equals(valueOf(a), valueOf(b)),
    isKnownZero: (a) => K.isKnownZero(valueOf(a)),
    isFinite: (a) => K.isFinite(valueOf(a)),
    mayBeZero: (a, scale) => mayBeZero(K, valueOf(a), scale),
    show: (a) => K.show(valueOf(a)),
    liftTaylor: (rule, c) => {
      const taylor = taylorAt(K, rule, valueOf(c));
      return memoized((k) => ({ value: taylor(k), operation: (L, x) => taylorAt(L, rule, x)(k), operands: [c] }));
    },
  };
};

export const numbersIn = <A>(K: Domain<A>, limits: Limits): NumbersIn<A> => {
  const isComplex = K.numbers === "complex";
  const valueOf = (a: Recorded): A => a.value as A;
  let irrationals = 0;
  const counted = (x: Exact): Exact => ((irrationals += rationalOf(x) ? 0 : 1), x);
  const exactly = once(() => recomputedIn(exactDomain(limits, isComplex), counted));
  const ballsAt = memoized((bits: number) => Ball(bits));
  const replayAt = memoized((bits: number) => recomputedIn(ballsAt(bits)));
  const enclose = (a: Recorded, bits: number): Ball | undefined => replayAt(bits)(a);

  /** The domain's own operations came first and showed the number to be defined, so its exact value is right. */
  const isProvedZero = (a: Recorded): boolean => {
    if (K.isKnownZero(valueOf(a))) return true;
    if (K.bits === undefined || (isEnclosing(K) && !K.containsZero(valueOf(a)))) return false;
    if (exactly()(a)?.size !== 0) return false;
    a.value = K.zero;
    return true;
  };
  /** The sign of a real number that is not 0. */
  const signFromBalls = (a: Recorded): number | undefined => {
    for (const bits of PRECISIONS.filter((bits) => bits <= limits.precision)) {
      const [B, ball] = [ballsAt(bits), enclose(a, bits)];
      if (ball === undefined || B.containsZero(ball)) continue;
      if (isEnclosing(K)) a.value = convert(B, K, ball);
      return B.isKnownLess(ball, B.zero) ? -1 : 1;
    }
    return undefined;
  };
  const undecided = (a: Recorded): never => {
    throw new CotensorError(
      "domain",
      `the expansion turns on a coefficient, ${K.show(valueOf(a))}, that cannot be told from 0. Simplify the formula.`,
    );
  };
  const isZero = (a: Recorded): boolean => {
    if (isProvedZero(a)) return true;
    if (K.bits === undefined || (isEnclosing(K) && !K.containsZero(valueOf(a)))) return false;
    if (isRounded(K) && (sizeOf(K, valueOf(a)) > NOISE || exactly()(a)?.size === 1)) return false;
    return signFromBalls(a) === undefined && undecided(a);
  };
  const approximate = (a: Recorded): number => {
    if (isComplex) return (a.value as Complex).re;
    return isEnclosing(K) ? K.toNumber(valueOf(a)) : ballsAt(128).toNumber(enclose(a, 128) ?? undecided(a));
  };
  const sign = (a: Recorded): number => {
    if (isZero(a)) return 0;
    if (isEnclosing(K) && !K.containsZero(valueOf(a))) return K.isKnownLess(valueOf(a), K.zero) ? -1 : 1;
    if (!isComplex) return signFromBalls(a) ?? undecided(a);
    return Math.abs(approximate(a)) > NOISE * sizeOf(K, valueOf(a)) ? Math.sign(approximate(a)) : 0;
  };
  const exactOf = (a: Recorded): Exact | undefined => exactly()(a);
  const asRational = (a: Recorded): Fraction | undefined => {
    const exact = exactOf(a);
    return exact && rationalOf(exact);
  };
  const questions = { isZero, isProvedZero, sign, exactOf, rationalOf: asRational, enclose, approximate };
  return { ...arithmeticIn(K), ...questions, isComplex, valueOf, irrationals: () => irrationals };
};
