/** The values and the expansions of a function on the pieces of its box. */
import type { BoxFunction } from "../box/function.js";
import { type Box, type Span, centerOf, isPoint, pointSpan, radiusOf, simplestIn } from "../box/span.js";
import { hasCode, ifDefined } from "../common/error.js";
import { once } from "../common/once.js";
import { wideJet } from "../model/basic.js";
import { modelSpace } from "../model/space.js";
import type { Enclosing } from "../number/enclosing.js";
import * as Q from "../number/fraction.js";
import type { Fraction } from "../number/fraction.js";
import { type Coefficient, termsOf } from "../polynomial/coefficient.js";
import { substituted } from "../polynomial/monomial.js";
import { jetOf } from "../series/jet.js";
import { number } from "../graph/expression.js";
import { bitLength } from "../number/fraction/bigint.js";
import { log2Of } from "../number/fraction/binary64.js";
import { FIRST_ORDER, MOST_CANCELLED, type Near, near } from "../model/germ/near.js";

/** A span of length w holds by chance a fraction whose denominator is about 1/√w. One far simpler is likely to matter. */
export const isRemarkable = (z: Fraction, span: Span): boolean =>
  z.denominator <= 2n || 2 * bitLength(z.denominator) + log2Of(radiusOf(span)) < -4;

/** The order up to which a cancellation is sought at a point that the search came upon. Users write short fractions. */
export const cancelledAt = (z: Fraction): number => (bitLength(z.denominator) <= 10 ? MOST_CANCELLED : 3 * FIRST_ORDER);

interface Beside<A> {
  readonly z: Fraction;
  /** The expansion at the first order, and at any other. */
  readonly first: Near<A>;
  readonly at: (order: number) => Near<A> | undefined;
}

/**
 * f beside a point of a piece where a singularity is likely to sit exactly: an end of the box, or the simplest one. A
 * piece that is a point has the limit from within the box.
 */
const nearIn = <A>(
  K: Enclosing<A>,
  { f, box: [whole] }: BoxFunction,
  span: Span,
  isBounded: boolean = false,
): Beside<A> | undefined => {
  const simplest = simplestIn(span);
  const ends = span.filter((end, i) => Q.compare(end, whole[i]) === 0 && Q.compare(end, simplest) !== 0);
  for (const z of isBounded && !isRemarkable(simplest, span) ? ends : [...ends, simplest]) {
    const step = K.scale2(K.one, -K.bits);
    const distances = isPoint(span)
      ? whole.map((end) => (Q.compare(end, z) === 0 && !isPoint(whole) ? K.zero : step))
      : [Q.sub(z, span[0]), Q.sub(span[1], z)].map(K.constant);
    const at = (order: number): Near<A> | undefined =>
      ifDefined(() =>
        near(K, f, number(z), distances, order, Q.compare(z, simplest) === 0 ? cancelledAt(z) : undefined),
      );
    const first = at(FIRST_ORDER);
    if (first !== undefined) return { z, first, at };
  }
  return undefined;
};

/** Contains the values on a piece, which may be a point. Throws a `domain` error if f may be undefined there. */
export const valuesOn = <A>(K: Enclosing<A>, subject: BoxFunction, box: Box): A => {
  try {
    return subject.f(K, ...box.map((side) => K.fromBounds(...side)));
  } catch (error) {
    if (box.length > 1 || !hasCode(error, "domain")) throw error;
    const found = nearIn(K, subject, box[0])?.first;
    if (found === undefined) throw error;
    return isPoint(box[0]) ? found.limit : found.range;
  }
};

export const valueAt = <A>(K: Enclosing<A>, subject: BoxFunction, point: readonly Fraction[]): A =>
  valuesOn(K, subject, point.map(pointSpan));

/** f is within `error` of a polynomial in the piece's t. The terms cost more, and are computed only if asked for. */
export interface Expanded<A> {
  readonly error: A;
  readonly terms: () => readonly Coefficient<A>[];
}

/** Expands f on a piece, at no higher an order than an error of 2^`enough` needs. Undefined if it finds no bound. */
export type Expander<A> = (box: Box, enough: number) => Expanded<A> | undefined;

export const flat = <A>(K: Enclosing<A>, range: A, dimension: number): Expanded<A> | undefined =>
  K.isFinite(range)
    ? { error: K.radius(range), terms: () => [{ index: new Array(dimension).fill(0), value: K.midpoint(range) }] }
    : undefined;

/** Expands f on a piece where it is not known to be analytic. `isBounded` tells that its plain enclosure exists. */
export type Fallback<A> = (
  K: Enclosing<A>,
  subject: BoxFunction,
  span: Span,
  order: number,
  enough: number,
  isBounded: boolean,
) => Expanded<A> | undefined;

const better = <A>(K: Enclosing<A>, a?: Expanded<A>, b?: Expanded<A>): Expanded<A> | undefined =>
  a === undefined || (b !== undefined && K.log2Size(b.error) < K.log2Size(a.error)) ? b : a;

/** A higher order helps only if f has whole powers alone so far. */
const byGerms = <A>(
  ...[K, subject, span, order, enough, isBounded]: Parameters<Fallback<A>>
): Expanded<A> | undefined => {
  const beside = nearIn(K, subject, span, isBounded);
  if (beside === undefined) return undefined;
  const { z, first, at } = beside;
  const [r, shift] = [radiusOf(span), Q.sub(centerOf(span), z)].map(K.constant);
  const expanded = (found?: Near<A>): Expanded<A> | undefined =>
    found && { error: found.error, terms: () => substituted(K, termsOf(found.coefficients), 0, r, shift) };
  const best = better(K, flat(K, first.range, 1), expanded(first));
  if (first.reached === undefined || K.log2Size(first.error) <= enough) return best;
  return better(K, best, expanded(at(order + Math.max(FIRST_ORDER - first.reached, 0))));
};

/** Lagrange's form: with k terms at the centre, the error is at most |f⁽ᵏ⁾/k!| over the piece times rᵏ. Any k is sound. */
const byJets = <A>(K: Enclosing<A>, subject: BoxFunction, order: number, fallback: Fallback<A>): Expander<A> => {
  const [wide, atPoint] = [wideJet(K, subject.f), jetOf(K, subject.f)];
  return ([span], enough) => {
    const over = ifDefined(() => wide(K.fromBounds(...span), 0, order));
    if (over === undefined) {
      const values = ifDefined(() => subject.f(K, K.fromBounds(...span)));
      const plain = values === undefined ? undefined : flat(K, values, 1);
      if (plain !== undefined && K.log2Size(plain.error) <= enough) return plain;
      return better(K, plain, fallback(K, subject, span, order, enough, plain !== undefined));
    }
    const r = K.constant(radiusOf(span));
    const [range, step] = [over.at(0), K.log2Size(r)];
    const sizes = over.sizes.map((size, k) => (k === 0 ? K.log2Size(K.radius(range)) : size + k * step));
    const k = sizes.indexOf(sizes.reduce((best, size) => (best <= enough ? best : Math.min(best, size))));
    if (k === 0) return flat(K, range, 1);
    const error = K.magnitude(K.mul(over.at(k), K.powInteger(r, k)));
    return { error, terms: () => substituted(K, termsOf(atPoint(K.constant(centerOf(span)), k - 1)), 0, r, K.zero) };
  };
};

const byModels = <A>(K: Enclosing<A>, subject: BoxFunction, order: number): Expander<A> => {
  const M = once(() => modelSpace(K, subject, "taylor", order, subject));
  return (box) =>
    ifDefined(() => {
      // The space only lends its arithmetic: t runs through this piece, not through the whole box.
      const model = subject.f(M().algebra, ...box.map((side, k) => M().sweep(k, side)));
      return { error: K.magnitude(model.remainder), terms: () => model.terms() };
    });
};

export const expanderOf = <A>(
  K: Enclosing<A>,
  subject: BoxFunction,
  order: number,
  fallback: Fallback<A> = byGerms,
): Expander<A> => (subject.names.length === 1 ? byJets(K, subject, order, fallback) : byModels(K, subject, order));
