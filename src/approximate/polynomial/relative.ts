/**
 * The polynomial with the least relative error. Where f = Z·g for Z = Π (x − zⱼ), it is p = Z·q, and p/f − 1 = q/g − 1.
 *
 * q is printed first. Its text is then read back exactly, both into the formula q·(Z/f) − 1, whose largest size is
 * proved, and into the product Z·q, which is printed without rounding. So the bound holds of the printed p.
 */
import { type BoxFunction, withExpression } from "../../box/function.js";
import { centerOf, radiusOf } from "../../box/span.js";
import { ifDefined } from "../../common/error.js";
import { once } from "../../common/once.js";
import type { Expression } from "../../graph/expression.js";
import { storeChebyshev, storeTaylor, storedAs } from "../../model/store.js";
import type { Ball } from "../../number/ball.js";
import { readExact } from "../../number/constant.js";
import * as Q from "../../number/fraction.js";
import type { Fraction } from "../../number/fraction.js";
import { log2Of } from "../../number/fraction/binary64.js";
import { printBound, printExact } from "../../number/fraction/decimal.js";
import { Rational } from "../../number/rational.js";
import * as C from "../../polynomial/chebyshev.js";
import { listOf, termsOf, totalDegree } from "../../polynomial/coefficient.js";
import { fromChebyshev } from "../../polynomial/newton.js";
import type { Stored, StoredFunction } from "../../stored/format.js";
import { largestError } from "../norm/largest-error.js";
import { MOST_RETRIES, NEAR_BEST, TIGHTNESS, pointsRound } from "./best.js";
import { twoToThe } from "./candidate.js";
import type { Factored } from "./emit.js";
import { exactPolynomial } from "./exact.js";
import { type Factors, factorsOf } from "./factors.js";
import { leastDegree, tooHigh } from "./least-degree.js";
import { type Weighted, weightedMinimax } from "./weighted.js";

type Basis = "chebyshev" | "taylor";

export interface Relative {
  readonly stored: Stored;
  /** The same polynomial as a product, in which code keeps its relative accuracy near a zero. */
  readonly factored: () => Factored;
}

/** A printed q, and a bound on |q/g − 1|. */
interface Proved {
  readonly found: Weighted;
  readonly quotient: Stored;
  readonly bound: string;
}

const withBounds = (stored: Stored, bounds: Omit<StoredFunction, "terms">): Stored => ({
  ...stored,
  functions: { f: { terms: stored.functions.f.terms, ...bounds } },
});

const coefficientsOf = ({ functions: { f } }: Stored): Fraction[] => {
  const terms = f.terms.map(({ index, value }) => ({ index, value: readExact(value as string) }));
  return listOf(Q.ZERO, terms, Math.max(totalDegree(terms), 0));
};

/** q as it is printed, by Horner's rule in x − centre, or in t for the Chebyshev basis. */
const formulaOf = ({ graph, box: [side] }: BoxFunction, quotient: Stored): Expression => {
  const [R, c] = [graph.algebra, coefficientsOf(quotient)];
  const h = R.sub(graph.variables[0], R.constant(centerOf(side)));
  const isTaylor = quotient.basis === "taylor";
  const t = isTaylor ? h : R.mul(h, R.constant(Q.inverse(radiusOf(side))));
  const monomials = isTaylor ? c : fromChebyshev(Rational, [Q.ZERO], c);
  return monomials.map((a) => R.constant(a)).reduceRight((sum, a) => R.add(R.mul(sum, t), a));
};

const provedAt = (factors: Factors, basis: Basis, degree: number, enough: number, extra: number[]): Proved => {
  const { rest: g, inverse, zeros } = factors;
  const R = g.graph.algebra;
  let best: Proved | undefined;
  for (let round = 0; ; round++) {
    const found = weightedMinimax(g, degree - zeros.length, extra, enough);
    const { K, q, size, level, least, largest } = found;
    const digits = twoToThe(K, size + least);
    const quotient =
      basis === "taylor"
        ? storeTaylor(K, g, termsOf(fromChebyshev(K, [K.zero], q)), digits)
        : storeChebyshev(K, g, basis, q, digits);
    const error = withExpression(g, R.sub(R.mul(formulaOf(g, quotient), inverse), R.constant(1)));
    const aim = { scale: largest - least, absolute: Math.max(size, enough - 4) + TIGHTNESS, relative: TIGHTNESS };
    const { lower, upper, worst } = largestError(error, undefined, aim);
    const bound = printBound(K, upper);
    if (best === undefined || Q.compare(readExact(bound), readExact(best.bound)) < 0) best = { found, quotient, bound };
    if (K.log2Size(lower) <= Math.max(level + NEAR_BEST, enough) || round === MOST_RETRIES) return best;
    extra.push(...pointsRound(worst[0], g.box[0]));
  }
};

/** Z·q in the basis of q, where x − z is h + (centre − z), and h is radius·T₁. */
const multipliedOut = (subject: BoxFunction, zeros: readonly Fraction[], quotient: Stored): Stored => {
  const [side] = subject.box;
  const times = (p: readonly Fraction[], z: Fraction): Fraction[] => {
    const shift = Q.sub(centerOf(side), z);
    return quotient.basis === "taylor"
      ? C.add(Rational, C.scale(Rational, p, shift), [Q.ZERO, ...p])
      : C.mul(Rational, [shift, radiusOf(side)], p);
  };
  const terms = termsOf(zeros.reduce(times, coefficientsOf(quotient)))
    .filter(({ value }) => Q.sign(value) !== 0)
    .map(({ index, value }) => ({ index, value: printExact(value) }));
  return storedAs(subject, quotient.basis, { terms });
};

/** A bound on |1/g|. */
const largestInverse = ({ rest, inverse }: Factors, least: number): Ball =>
  largestError(withExpression(rest, inverse), undefined, { scale: -least, absolute: -least - 8, relative: -8 }).upper;

const finished = (subject: BoxFunction, factors: Factors, { found, quotient, bound }: Proved): Relative => {
  const { zeros } = factors;
  const p = multipliedOut(subject, zeros, quotient);
  const scale = found.largest + zeros.length * (log2Of(radiusOf(subject.box[0])) + 1);
  const absolute = scale - zeros.length + Math.max(log2Of(readExact(bound)), found.size) + TIGHTNESS;
  const { upper } = largestError(subject, p, { scale, absolute, relative: TIGHTNESS });
  return {
    stored: withBounds(p, { bound: printBound(found.K, upper), relativeBound: bound }),
    factored: once(() => ({ zeros, quotient, bound, inverse: largestInverse(factors, found.least) })),
  };
};

export const relativeAt = (subject: BoxFunction, basis: Basis, degree: number): Relative => {
  const numerically = once(() => {
    const factors = factorsOf(subject, degree);
    return finished(subject, factors, provedAt(factors, basis, degree, -Infinity, []));
  });
  const exact = exactPolynomial(subject, basis, degree);
  if (exact === undefined) return numerically();
  return { stored: withBounds(exact, { bound: "0", relativeBound: "0" }), factored: () => numerically().factored() };
};

export const relativeWithin = (subject: BoxFunction, basis: Basis, tolerance: Fraction, most: number): Relative => {
  const own = exactPolynomial(subject, basis, most) && subject.expression.degree;
  // A polynomial is exact at its own degree, whatever its zeros are.
  const factors = own === undefined ? factorsOf(subject, most) : ifDefined(() => factorsOf(subject, own));
  if (factors === undefined) return relativeAt(subject, basis, own as number);
  const target = log2Of(tolerance) - 0.01;
  const extra: number[] = [];
  const sizeAt = (degree: number): number =>
    degree >= (own ?? Infinity)
      ? -Infinity
      : weightedMinimax(factors.rest, degree - factors.zeros.length, extra, target).size;
  for (let least = factors.zeros.length, round = 0; ; round++) {
    const degree = leastDegree(sizeAt, target, least, most);
    if (own !== undefined && degree >= own) return relativeAt(subject, basis, own);
    const proved = provedAt(factors, basis, degree, target, extra);
    const bound = readExact(proved.bound);
    if (Q.compare(bound, tolerance) <= 0) return finished(subject, factors, proved);
    if (degree === most || round === MOST_RETRIES) throw tooHigh(degree, log2Of(bound));
    least = Math.min(degree + 2 ** round, most);
  }
};
