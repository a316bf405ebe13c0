/**
 * What is known, without reading a coefficient, of where a series may be non-zero.
 *
 * Lower bounds keep a product from reading what a zero factor makes irrelevant, which is what makes `c = 1 + x·c²`
 * causal. Upper bounds make polynomials finite trees, and their products cheap.
 */
import { type MultiIndex, degreeOf, divides, forEachMonomial, monomialsOfDegree, moved, origin } from "./monomial.js";

/** The monomials α with low ≤ α ≤ high and valuation ≤ |α| ≤ degree. Invariant: both degrees are attained. */
export interface Support {
  readonly low: MultiIndex;
  readonly high: MultiIndex;
  /** Infinite when the support is empty. */
  readonly valuation: number;
  /** −1 when the support is empty. */
  readonly degree: number;
}

export const nowhere = (dimension: number): Support => {
  const zeros = origin(dimension);
  return { low: zeros, high: zeros, valuation: Infinity, degree: -1 };
};

export const isEmpty = (s: Support): boolean => s.degree < 0;

/** Takes over `high`, and tightens each bound by the others. */
export const region = (low: MultiIndex, high: number[], valuation: number, degree: number): Support => {
  const least = degreeOf(low);
  if (degree !== Infinity) for (let k = 0; k < high.length; k++) high[k] = Math.min(high[k], degree - least + low[k]);
  const [from, to] = [Math.max(valuation, least), Math.min(degree, degreeOf(high))];
  return from > to || !divides(low, high) ? nowhere(low.length) : { low, high, valuation: from, degree: to };
};

/** All monomials with a degree in the range. */
export const degrees = (dimension: number, valuation: number = 0, degree: number = Infinity): Support =>
  region(origin(dimension), new Array<number>(dimension).fill(Infinity), valuation, degree);

export const contains = (s: Support, index: MultiIndex): boolean => {
  const degree = degreeOf(index);
  return s.valuation <= degree && degree <= s.degree && divides(s.low, index) && divides(index, s.high);
};

export const monomialsOf = (s: Support, degree: number): number[][] =>
  degree < s.valuation || degree > s.degree ? [] : monomialsOfDegree(degree, s.low, s.high);

/** The same without a list. They all come in the same array. */
export const forEachMonomialOf = (s: Support, degree: number, visit: (index: MultiIndex) => void): void => {
  if (s.valuation <= degree && degree <= s.degree) forEachMonomial(degree, s.low, s.high, visit);
};

export const areEqual = (s: Support, t: Support): boolean =>
  s.valuation === t.valuation &&
  s.degree === t.degree &&
  s.low.every((exponent, k) => exponent === t.low[k] && s.high[k] === t.high[k]);

const isWithin = (s: Support, t: Support): boolean =>
  isEmpty(s) ||
  (t.valuation <= s.valuation && s.degree <= t.degree && divides(t.low, s.low) && divides(s.high, t.high));

const zip = (alpha: MultiIndex, beta: MultiIndex, f: (a: number, b: number) => number): number[] => {
  const result = alpha.slice();
  for (let k = 0; k < result.length; k++) result[k] = f(alpha[k], beta[k]);
  return result;
};

const plus = (a: number, b: number): number => a + b;

/** Whether it is one monomial, whose two bounds can then be one array. */
const isMonomial = (s: Support): boolean => s.valuation === s.degree && (s.low === s.high || s.degree === 0);

/** The support of a sum. */
export const join = (s: Support, t: Support): Support => {
  if (isWithin(s, t)) return t;
  if (isWithin(t, s)) return s;
  // A long sum in many variables shares its bounds, which would otherwise take most of its memory.
  const low = divides(s.low, t.low) ? s.low : zip(s.low, t.low, Math.min);
  const high = zip(s.high, t.high, Math.max);
  return region(low, high, Math.min(s.valuation, t.valuation), Math.max(s.degree, t.degree));
};

/** The support of a Hadamard product. */
export const meet = (s: Support, t: Support): Support => {
  if (isWithin(s, t)) return s;
  if (isWithin(t, s)) return t;
  const [low, high] = [zip(s.low, t.low, Math.max), zip(s.high, t.high, Math.min)];
  return region(low, high, Math.max(s.valuation, t.valuation), Math.min(s.degree, t.degree));
};

/** The support of a product. */
export const times = (s: Support, t: Support): Support => {
  if (isEmpty(s) || t.degree === 0) return s;
  if (isEmpty(t) || s.degree === 0) return t;
  const low = zip(s.low, t.low, plus);
  const high = isMonomial(s) && isMonomial(t) ? low : zip(s.high, t.high, plus);
  return { low, high, valuation: s.valuation + t.valuation, degree: s.degree + t.degree };
};

/** The support after `lift` (step 1) or `set` (step −1) of variable k. */
export const shifted = (s: Support, k: number, step: 1 | -1): Support => {
  if (isEmpty(s)) return s;
  const low = s.low[k] + step < 0 ? s.low : moved(s.low, k, step);
  if (step === 1 && isMonomial(s)) return { low, high: low, valuation: s.degree + 1, degree: s.degree + 1 };
  return region(low, moved(s.high, k, step), s.valuation + step, s.degree + step);
};

export const withoutConstant = (s: Support): Support =>
  s.valuation > 0 ? s : region(s.low, s.high.slice(), 1, s.degree);

/** All monomials in the variables that occur in s: the support of a function of such a series. */
export const generatedBy = (s: Support): Support =>
  region(
    origin(s.low.length),
    s.high.map((exponent) => (exponent > 0 ? Infinity : 0)),
    0,
    Infinity,
  );

/** The α in s with γ − α in t: all that coefficient γ of a product reads of its first factor. */
export const factorsOf = (gamma: MultiIndex, s: Support, t: Support): Support => {
  const [low, high, degree] = [gamma.slice(), gamma.slice(), degreeOf(gamma)];
  for (let k = 0; k < gamma.length; k++) {
    low[k] = Math.max(s.low[k], gamma[k] - t.high[k]);
    high[k] = Math.min(s.high[k], gamma[k] - t.low[k]);
  }
  return region(low, high, Math.max(s.valuation, degree - t.degree), Math.min(s.degree, degree - t.valuation));
};

/** Whether it holds every monomial of each of its degrees. */
export const isByDegree = (s: Support): boolean =>
  s.low.length === 1 || s.low.every((exponent, k) => exponent === 0 && s.high[k] >= s.degree);
