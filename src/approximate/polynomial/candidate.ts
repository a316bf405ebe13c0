/** Polynomials that are proposed for certification. How they were found has no bearing on their bound. */
import { showPlace } from "../../box/frame.js";
import type { BoxFunction } from "../../box/function.js";
import { centerOf, pointSpan } from "../../box/span.js";
import { CotensorError, hasCode } from "../../common/error.js";
import { storeTaylor, weightIn } from "../../model/store.js";
import type { Enclosing } from "../../number/enclosing.js";
import type { Coefficient } from "../../polynomial/coefficient.js";
import { horner } from "../../polynomial/horner.js";
import { space } from "../../series/space.js";
import type { Stored } from "../../stored/format.js";
import { centredAt } from "../../formula/expansion.js";
import { taylorSeriesOf } from "../../formula/singular-parts.js";
import { number } from "../../graph/expression.js";
import { type Sampled, type Sizes, atResolvingPrecision, sampled, scatter, valueAtT } from "../sampling.js";

/** A cheap estimate of the error at one degree, from which a candidate can then be made. */
export interface Sketch extends Sampled {
  /** It takes the sizes that the search for a precision settled on, which may exceed those of the samples. */
  readonly finish: (sizes: Sizes) => Candidate;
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
const taylorTerms = <A>(K: Enclosing<A>, { expression, names, box }: BoxFunction, degree: number): Coefficient<A>[] => {
  const center = box.map((side) => number(centerOf(side)));
  const S = space<A, string[]>(K, [...names]).centredAt(center);
  return taylorSeriesOf(S, centredAt(S, center), expression).truncate(degree).terms();
};

export const sketchTaylor = (subject: BoxFunction, degree: number, enough?: number): Sketch => {
  const sketchIn = <A>(K: Enclosing<A>): Sketch => {
    const weight = weightIn(K, subject);
    const unscaled = taylorTerms(K, subject, degree);
    const terms = unscaled.map(({ index, value }) => ({ index, value: K.mul(value, weight(index)) }));
    const points = scatter(subject.names.length);
    const values = points.map((t) => valueAtT(K, subject, t));
    const errors = points.map((t, j) => {
      subject.tick();
      const value = horner(K, terms, (c) => c, t.map(K.constant));
      return K.sub(values[j], value);
    });
    const finish = ({ size, scale }: Sizes): Candidate => {
      const kept = terms.filter(({ value }) => !isNegligible(K, value, size));
      return { size, scale, stored: storeTaylor(K, subject, kept, twoToThe(K, size)) };
    };
    return { ...sampled(K, values, errors), finish };
  };
  try {
    return atResolvingPrecision(subject, { most: mostBits(degree), enough }, sketchIn);
  } catch (error) {
    if (!hasCode(error, "domain")) throw error;
    const place = showPlace(subject.names, subject.box.map(centerOf).map(pointSpan));
    throw new CotensorError("domain", `there is no Taylor polynomial at ${place}. Move the box, or use another basis.`);
  }
};
