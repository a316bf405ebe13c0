/**
 * A range with rational ends to search in. Irrational ends a and b are met exactly by x = a + t·(b − a) for 0 ≤ t ≤ 1,
 * so that a root near an end is judged against the true end, and f is never asked for a value outside.
 */
import { functionOf } from "../graph/evaluate.js";
import type { Expression } from "../graph/expression.js";
import { exactValueAt } from "../graph/exact/exact.js";
import { Ball } from "../number/ball.js";
import { bitLength } from "../number/fraction/bigint.js";
import { printRounded } from "../number/fraction/decimal.js";
import { Enclosure } from "../number/enclosure.js";
import * as Q from "../number/fraction.js";
import type { Fraction } from "../number/fraction.js";
import { type NeedsPrecision, needsPrecision, withRisingPrecision } from "../number/precision.js";
import type { Enclosing } from "../number/enclosing.js";
import type { Axis, Problem } from "../range/problem.js";

export interface Chart {
  /** x as a function of t. */
  readonly x: Expression;
  /** The range of t. The ends are one object for a point. */
  readonly lo: Fraction;
  readonly hi: Fraction;
  /** At or above dx/dt. */
  readonly stretch: Fraction;
  /** Contains x for t from lo to hi. It stays within the image of that range widened by `scale`/256. */
  readonly enclose: (lo: Fraction, hi: Fraction, scale: Fraction) => Enclosure;
  readonly show: (t: Fraction) => string;
}

/** About log₂|q|. */
export const sizeOf = (q: Fraction): number => bitLength(q.numerator) - bitLength(q.denominator);

export const chartOf = ({ graph, limits }: Problem, axis: Axis): Chart => {
  const [t, [a, b], P] = [graph.variables[0], axis.outer, graph.algebra];
  const isPoint = axis.lo === axis.hi;
  const named = (x: Fraction): string => `${axis.name} = ${printRounded(x, 8, "nearest")}`;
  if (axis.isRational)
    return {
      x: t,
      lo: a,
      hi: isPoint ? a : b,
      stretch: Q.ONE,
      enclose: (lo, hi) => new Enclosure(lo, hi),
      show: named,
    };
  const length = P.sub(axis.hi, axis.lo);
  const x = isPoint ? axis.lo : P.add(axis.lo, P.mul(t, length));
  const stretch = isPoint ? Q.ONE : Q.sub(b, a);
  const image = (at: Fraction, scale: Fraction): readonly [Fraction, Fraction] => {
    const exact = exactValueAt(graph.functionOf(x), [at]);
    if (exact !== undefined) return [exact, exact];
    return withRisingPrecision({ start: 64 + Math.max(-sizeOf(scale), 0), limits }, <A>(K: Enclosing<A>) => {
      const value = graph.functionOf(x)(K, K.constant(at));
      const allowed = K.mul(K.constant(scale), isPoint ? K.one : functionOf(length)(K));
      const isTight = K.isKnownLess(K.scale2(K.radius(value), 9), allowed);
      return isTight
        ? K.bounds(value)
        : (needsPrecision("the ends of the range cannot be told apart") as NeedsPrecision);
    });
  };
  const rough = Ball(64);
  return {
    x,
    lo: Q.ZERO,
    hi: isPoint ? Q.ZERO : Q.ONE,
    stretch,
    enclose: (lo, hi, scale) => new Enclosure(image(lo, scale)[0], image(hi, scale)[1]),
    show: (at) => named(rough.bounds(graph.functionOf(x)(rough, rough.constant(at)))[0]),
  };
};
