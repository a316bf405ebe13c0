/** Polynomials that are proposed for certification. How they were found has no bearing on their bound. */
import { showPlace } from "../../box/frame.js";
import type { BoxFunction } from "../../box/function.js";
import { centerOf, pointSpan, radiusOf } from "../../box/span.js";
import { CotensorError, hasCode } from "../../common/error.js";
import { storeTaylor, weightIn } from "../../model/store.js";
import type { Enclosing } from "../../number/enclosing.js";
import * as Q from "../../number/fraction.js";
import { horner } from "../../polynomial/horner.js";
import { space } from "../../series/space.js";
import type { Stored } from "../../stored/format.js";
import { laurentAt } from "../laurent.js";
import { type Sampled, type Sizes, atResolvingPrecision, sampled, scatter, valueAtT } from "../sampling.js";
import { type Coefficient, termsOf } from "../../polynomial/coefficient.js";

/** A first look at a degree, which is cheap. */
export interface Sketch extends Sampled {
  readonly finish: () => Candidate;
}

export interface Candidate extends Sizes {
  /** Its bound is a guess, which sets how many digits are printed. */
  readonly stored: Stored;
  /** Roughly log₂ of an error that no polynomial of this degree gets below, where that is known. */
  readonly level?: number;
}

/** The precision past which an error that is still unseen is taken for 0. */
export const mostBits = (degree: number): number => 1024 + 24 * degree;

export const twoToThe = <A>(K: Enclosing<A>, exponent: number): A => K.scale2(K.one, Math.floor(exponent));

/** Whether a coefficient would be printed as 0 beside an error of 2^`size`. */
export const isNegligible = <A>(K: Enclosing<A>, c: A, size: number): boolean => K.log2Size(c) < size - 64;

/** The Taylor terms at the centre, in x − center. */
const taylorTerms = <A>(K: Enclosing<A>, { f, names, box }: BoxFunction, degree: number): Coefficient<A>[] => {
  const center = box.map(centerOf);
  if (names.length === 1) {
    // A sliver round the centre tells a kink, such as that of |x|, from an analytic function.
    const sliver = Q.mul(radiusOf(box[0]), K.bounds(twoToThe(K, -K.bits / 2))[1]);
    const { smooth } = laurentAt(K, f, [Q.sub(center[0], sliver), Q.add(center[0], sliver)], center[0]);
    if (smooth) return termsOf(Array.from({ length: degree + 1 }, (_, k) => smooth.at.coefficient([k])));
  }
  const S = space<A, string[]>(K, [...names]);
  const variables = names.map((name, k) => S.variables[name].add(center[k]));
  return f(S.algebra, ...variables)
    .truncate(degree)
    .terms();
};

export const sketchTaylor = (subject: BoxFunction, degree: number, enough?: number): Sketch => {
  const look = <A>(K: Enclosing<A>): Sampled & { readonly store: (size: number) => Stored } => {
    const weight = weightIn(K, subject);
    const terms = taylorTerms(K, subject, degree).map(({ index, value }) => ({
      index,
      value: K.mul(value, weight(index)),
    }));
    const points = scatter(subject.names.length);
    const values = points.map((t) => valueAtT(K, subject, t));
    const errors = points.map((t, j) => {
      subject.tick();
      return K.sub(
        values[j],
        horner(K, terms, (c) => c, t.map(K.constant)),
      );
    });
    return {
      ...sampled(K, values, errors),
      store: (size) =>
        storeTaylor(
          K,
          subject,
          terms.filter(({ value }) => !isNegligible(K, value, size)),
          twoToThe(K, size),
        ),
    };
  };
  try {
    const { size, scale, noise, store } = atResolvingPrecision(subject, { most: mostBits(degree), enough }, look);
    return { size, scale, noise, finish: () => ({ size, scale, stored: store(size) }) };
  } catch (error) {
    if (!hasCode(error, "domain")) throw error;
    const place = showPlace(subject.names, subject.box.map(centerOf).map(pointSpan));
    throw new CotensorError("domain", `there is no Taylor polynomial at ${place}. Move the box, or use another basis.`);
  }
};
