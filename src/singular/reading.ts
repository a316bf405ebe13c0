/** An expression as a lazy series at a point, in a user's domain. */
import { attempt, CotensorError, orThrow } from "../common/error.js";
import type { Limits } from "../common/limits.js";
import { once } from "../common/once.js";
import { evaluator } from "../graph/evaluate.js";
import type { Expression } from "../graph/expression.js";
import { Ball } from "../number/ball.js";
import { type Domain, inexact, nativeOf, overflow } from "../number/domain.js";
import * as Q from "../number/fraction.js";
import { GermFunctions } from "./functions.js";
import { type Germ, oscillates } from "./germ.js";
import { inverseTheta, theta } from "./log-polynomials.js";
import { type Numbers, PRECISIONS, type Recorded, numbersIn } from "./numbers.js";
import { type Place, variableAt } from "./place.js";
import { type Puiseux, PuiseuxSeries, lastOf, powerAt } from "./puiseux.js";
import { LOGARITHM, compareScales, powerOfH, summand } from "./scale.js";

/** h^offset times a series. The offset is irrational, and most functions have one part without any. */
export interface Part {
  readonly offset?: Recorded;
  readonly series: Puiseux;
}

export interface Lazy {
  readonly R: PuiseuxSeries;
  readonly G: GermFunctions<Puiseux>;
  readonly germOf: (e: Expression) => Germ<Puiseux>;
}

export interface Reading<A> extends Lazy {
  /** A number as a value of the user's domain. */
  readonly valueOf: (c: Recorded) => A;
}

/** A leaf of an expression that makes its own germ. It stands as the `value` of that leaf. */
export class Source {
  constructor(readonly germ: (lazy: Lazy) => Germ<Puiseux>) {}
}

/** The parts of a germ. It throws if there is an essential singularity. */
export const partsOf = (R: PuiseuxSeries, germ: Germ<Puiseux>): Part[] =>
  germ.map(({ exponent, phase, factor }) => {
    if (phase.length > 0) throw oscillates();
    if (exponent.some((t) => compareScales(t, LOGARITHM) !== 0)) R.exponential(exponent);
    return { offset: exponent[0] && R.numbers.neg(exponent[0].value), series: factor };
  });

/** dx/dh is `side` at a point, and −side/h² at infinity. So d/dx is θ over h·dx/dh, and the integral undoes that. */
const calculus = ({ R, G }: Lazy, { point, side }: Place, isIntegral: boolean, given: Germ<Puiseux>): Germ<Puiseux> => {
  const N = R.numbers;
  const stretch = R.from([summand(N.constant(point ? side : -side), powerOfH(point ? Q.ONE : Q.neg(Q.ONE)))]);
  const blocks = partsOf(R, given).map(({ offset = N.zero, series }, k) => {
    const a = isIntegral ? R.mul(series, stretch) : series;
    const rule = isIntegral ? inverseTheta : theta;
    const body = R.tabulate(
      (n) => rule(N, N.add(offset, N.constant(powerAt(a, n))), a.body.coefficient([n])),
      lastOf(a),
    );
    return { ...given[k], factor: isIntegral ? { ...a, body } : R.div({ ...a, body }, stretch) };
  });
  return G.sum(blocks);
};

const readingIn = <A>(N: Numbers, place: Place, limits: Limits, valueOf: (c: Recorded) => A): Reading<A> => {
  const R = new PuiseuxSeries(N, limits);
  const G = new GermFunctions(R);
  const x = once(() => variableAt(G, place));
  const other = (e: Expression, a: Germ<Puiseux>): Germ<Puiseux> | undefined => {
    if (e.op === "value") return e.value instanceof Source ? e.value.germ(reading) : undefined;
    return e.op === "diff" || e.op === "integrate" ? calculus(reading, place, e.op === "integrate", a) : undefined;
  };
  const reading = { R, G, valueOf, germOf: evaluator(G.algebra, { variable: x, other }) };
  return reading;
};

/** The nearest binary64, or one next to it, from balls of rising precision. A true 0 ends below the least of them. */
const rounded = <A>(K: Domain<A>, N: Numbers, c: Recorded): A => {
  const B = Ball(PRECISIONS[0]);
  for (let [k, ball]: [number, Ball?] = [0, c.value as Ball]; ; ball = N.enclose(c, PRECISIONS[k])) {
    const error = ball && B.isFinite(ball) ? B.log2Size(B.radius(ball)) : Infinity;
    if (ball !== undefined && error < Math.max(B.log2Size(ball) - 60, -1080)) {
      if (!Number.isFinite(B.toNumber(ball))) throw overflow(K);
      return K.constant(B.containsZero(ball) ? 0 : B.toNumber(ball));
    }
    if (++k === PRECISIONS.length)
      throw new CotensorError(
        "inexact",
        `a coefficient is uncertain, or cancels beyond ${PRECISIONS[k - 1]} bits. Use the ball domain.`,
      );
  }
};

/**
 * A way to run work on the series at a place. `Real` is computed in balls, so cancellation costs it no digits. An exact
 * domain that meets an irrational number, as in cos √(2x), tries again in balls and takes the exact values of the results.
 */
export const readerAt = <A>(
  K: Domain<A>,
  place: Place,
  limits: Limits,
): (<T>(work: (reading: Reading<A>) => T) => T) => {
  const arithmetic = nativeOf(K)?.arithmetic;
  const direct = once((): Reading<A> => {
    const N = numbersIn(K, limits);
    return readingIn(N, place, limits, N.valueOf);
  });
  const inBalls = once((): Reading<A> => {
    const N = numbersIn(Ball(PRECISIONS[0]), limits);
    const exactly = (c: Recorded): A => {
      const q = N.rationalOf(c);
      if (q === undefined) throw inexact(`the coefficient ${N.approximate(c).toPrecision(6)}…`, K.name);
      return K.constant(q);
    };
    return readingIn(N, place, limits, arithmetic === "exact" ? exactly : (c) => rounded(K, N, c));
  });
  return (work) => {
    if (arithmetic === "binary64") return work(inBalls());
    const first = attempt(() => work(direct()));
    return arithmetic === "exact" && first._tag === "Left" && first.left.code === "inexact"
      ? work(inBalls())
      : orThrow(first);
  };
};
