/**
 * A range with rational ends to search in. Irrational ends a and b are met exactly by x = a + t·(b − a) for 0 ≤ t ≤ 1,
 * so that a root near an end is judged against the true end, and f is never asked for a value outside.
 */
import { showPlace } from "../box/frame.js";
import type { BoxFunction } from "../box/function.js";
import { type Span, pointSpan } from "../box/span.js";
import { evaluateConstant } from "../graph/evaluate.js";
import { exactValueAt } from "../graph/exact/exact.js";
import type { Expression } from "../graph/expression.js";
import { Ball } from "../number/ball.js";
import { Enclosure } from "../number/enclosure.js";
import * as Q from "../number/fraction.js";
import type { Fraction } from "../number/fraction.js";
import { bitLength } from "../number/fraction/bigint.js";
import { needsPrecision, withRisingPrecision } from "../number/precision.js";

export interface Parametrisation {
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

export const parametrise = ({ graph, names, sides: [side], box: [[a, b]], limits }: BoxFunction): Parametrisation => {
  const [t, P] = [graph.variables[0], graph.algebra];
  const isPoint = side.lo === side.hi;
  const named = (x: Span): string => showPlace(names, [x], 8);
  if (side.lo.op === "number" && side.hi.op === "number") {
    const enclose = (lo: Fraction, hi: Fraction): Enclosure => new Enclosure(lo, hi);
    return { x: t, lo: a, hi: isPoint ? a : b, stretch: Q.ONE, enclose, show: (x) => named(pointSpan(x)) };
  }
  const length = P.sub(side.hi, side.lo);
  const x = isPoint ? side.lo : P.add(side.lo, P.mul(t, length));
  const stretch = isPoint ? Q.ONE : Q.sub(b, a);
  const xOf = graph.functionOf(x);
  const image = (at: Fraction, scale: Fraction): Span => {
    const exact = exactValueAt(xOf, [at]);
    if (exact !== undefined) return pointSpan(exact);
    return withRisingPrecision({ start: 64 + Math.max(-sizeOf(scale), 0), limits }, (K) => {
      const value = xOf(K, K.constant(at));
      const allowed = K.mul(K.constant(scale), isPoint ? K.one : evaluateConstant(K, length));
      const isTight = K.isKnownLess(K.scale2(K.radius(value), 9), allowed);
      return isTight ? K.bounds(value) : needsPrecision("the ends of the range cannot be told apart");
    });
  };
  const rough = Ball(64);
  return {
    x,
    lo: Q.ZERO,
    hi: isPoint ? Q.ZERO : Q.ONE,
    stretch,
    enclose: (lo, hi, scale) => new Enclosure(image(lo, scale)[0], image(hi, scale)[1]),
    show: (at) => named(rough.bounds(xOf(rough, rough.constant(at)))),
  };
};
