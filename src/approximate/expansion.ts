/** The values and the expansions of a function on the pieces of its box. */
import type { BoxFunction } from "../box/function.js";
import { type Box, type Span, centerOf, isPoint, pointSpan, radiusOf, simplestIn } from "../box/span.js";
import { hasCode, ifDefined } from "../common/error.js";
import { once } from "../common/once.js";
import { type WideJet, fromList, wideJet } from "../model/basic.js";
import { modelSpace } from "../model/space.js";
import type { Enclosing } from "../number/enclosing.js";
import * as Q from "../number/fraction.js";
import type { Fraction } from "../number/fraction.js";
import { type Coefficient, termsOf } from "../polynomial/coefficient.js";
import { substituted } from "../polynomial/monomial.js";
import { jetOf } from "../series/jet.js";
import { type Laurent, laurentAround, laurentAt } from "./laurent.js";

/** Tries the points of a piece where a singularity is likely to sit exactly: an end of the box, and the simplest one. */
const laurentIn = <A>(K: Enclosing<A>, { f, box }: BoxFunction, span: Span): Laurent<A> => {
  if (isPoint(span) && Q.compare(span[0], box[0][1]) === 0) {
    const [z, radius] = [span[0], K.bounds(K.scale2(K.one, -K.bits))[1]];
    if (isPoint(box[0])) return laurentAround(K, f, z, radius);
    // At one point a kink is read from the right, but the upper end has the limit from the left.
    const left = ifDefined(() => laurentAt(K, f, [Q.sub(z, radius), z], z));
    if (left?.jet) return { ...left, range: left.jet("at", 0)[0] };
  }
  const simplest = simplestIn(span);
  const ends = span.filter((end, i) => Q.compare(end, box[0][i]) === 0 && Q.compare(end, simplest) !== 0);
  for (const z of ends) {
    const found = ifDefined(() => laurentAt(K, f, span, z));
    if (found && (found.jet || !ifDefined(() => laurentAt(K, f, span, simplest))?.jet)) return found;
  }
  return laurentAt(K, f, span, simplest);
};

/** Contains the values on a piece, which may be a point. Throws a `domain` error if f may be undefined there. */
export const valuesOn = <A>(K: Enclosing<A>, subject: BoxFunction, box: Box): A => {
  try {
    return subject.f(K, ...box.map((side) => K.fromBounds(...side)));
  } catch (error) {
    if (box.length > 1 || !hasCode(error, "domain")) throw error;
    const found = ifDefined(() => laurentIn(K, subject, box[0]));
    if (found === undefined) throw error;
    return found.range;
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

/** Lagrange's form: with k terms at z, the error is at most |f⁽ᵏ⁾/k!| over the piece times |x − z|ᵏ. Any k is sound. */
const byJets = <A>(K: Enclosing<A>, subject: BoxFunction, order: number): Expander<A> => {
  const [wide, atPoint] = [wideJet(K, subject.f), jetOf(K, subject.f)];
  return ([span], enough) => {
    const [m, r] = [centerOf(span), K.constant(radiusOf(span))];
    const lagrange = (over: WideJet<A>, z: Fraction, at: (order: number) => A[]): Expanded<A> | undefined => {
      const shift = K.constant(Q.sub(m, z));
      const reach = K.add(K.magnitude(shift), r);
      const [range, step] = [over.at(0), K.log2Size(reach)];
      const sizes = over.sizes.map((size, k) => (k === 0 ? K.log2Size(K.radius(range)) : size + k * step));
      const k = sizes.indexOf(sizes.reduce((best, size) => (best <= enough ? best : Math.min(best, size))));
      if (k === 0) return flat(K, range, 1);
      const error = K.magnitude(K.mul(over.at(k), K.powInteger(reach, k)));
      return { error, terms: () => substituted(K, termsOf(at(k - 1)), 0, r, shift) };
    };
    const over = ifDefined(() => wide(K.fromBounds(...span), 0, order));
    if (over !== undefined) return lagrange(over, m, (n) => atPoint(K.constant(m), n));
    return ifDefined(() => {
      const { range, jet, z } = laurentIn(K, subject, span);
      return jet ? lagrange(fromList(K, jet("over", order)), z, (n) => jet("at", n)) : flat(K, range, 1);
    });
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

export const expanderOf = <A>(K: Enclosing<A>, subject: BoxFunction, order: number): Expander<A> =>
  subject.names.length === 1 ? byJets(K, subject, order) : byModels(K, subject, order);
