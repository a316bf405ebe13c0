/**
 * Where a series that was cut still resembles its function. This is a guess, which only frames the picture: the
 * *error estimate* at a point is the size there of the last terms, and of the rounding of all.
 */
import type { Tick } from "../../common/budget.js";
import { degreeOf } from "../../cotensor/monomial.js";
import { Ball } from "../../number/ball.js";
import { readExact } from "../../number/constant.js";
import * as Q from "../../number/fraction.js";
import { ERROR_SHARE, isLastDegree } from "../../series/divergence.js";
import type { Stored } from "../../stored/format.js";
import { type Range, extent } from "../svg/range.js";
import { ROUGH, type Sum, type RoughCoefficient, midpointIn, sampleSum, sumOf } from "../samples.js";
import { type Grid, type Window, windowOf } from "./window.js";

/** A binary64 is printed as a decimal of at most this many characters. */
const FLOAT_LENGTH = 24;

const isRounded = ({ functions }: Stored): boolean =>
  Object.values(functions).some(({ terms }) =>
    terms.some(({ value }) => {
      const digits = String(Array.isArray(value) ? value[0] : value);
      return digits.includes(".") && digits.length > 15 && digits.length <= FLOAT_LENGTH;
    }),
  );

const majorant = (sum: Sum, weight: (degree: number) => number): Sum => ({
  ...sum,
  isMajorant: true,
  terms: sum.terms.flatMap(({ index, value }) => {
    const w = weight(degreeOf(index));
    return w === 0 ? [] : [{ index, value: ROUGH.midpoint(ROUGH.mul(ROUGH.abs(value), ROUGH.constant(w))) }];
  }),
});

const estimateOf = (sum: Sum): Sum => {
  const { order = Infinity } = sum.stored;
  const rounding = isRounded(sum.stored) ? Number.EPSILON : 0;
  return majorant(sum, (degree) => (isLastDegree(degree, order) ? 1 : rounding));
};

/** The range of the values whose error estimate is small beside the more accurate values, and beside the first terms. */
export const trustedRange = (sum: Sum, grid: Grid, values: readonly number[], tick: Tick): Range | undefined => {
  const { order = Infinity } = sum.stored;
  const errors = sampleSum(estimateOf(sum), grid, tick);
  const head = majorant(sum, (degree) => Number(degree <= Math.max(order / 2, 1)));
  const heads = sampleSum(head, grid, tick);
  const byError = [...values.keys()].filter((k) => Number.isFinite(errors[k])).sort((a, b) => errors[a] - errors[b]);
  const trusted: number[] = [];
  let size = 0;
  for (const k of byError) {
    size = Math.max(size, Math.abs(values[k]));
    if (!(errors[k] <= ERROR_SHARE * Math.min(size, heads[k])) && trusted.length >= values.length / 50) break;
    trusted.push(values[k]);
  }
  return extent(trusted);
};

/** log₂ of the radius at which the error estimate reaches the two lowest terms, or of 1 for a polynomial without an error. */
const reachOf = (sum: Sum): number => {
  const line = ({ index, value }: RoughCoefficient): [number, number] => [degreeOf(index), ROUGH.log2Size(value)];
  const low = sum.terms.slice(0, 2).map(line);
  const reach = estimateOf(sum)
    .terms.map(line)
    .reduce((least, [n, size]) => {
      const meets = low.filter(([m]) => m < n).map(([m, first]) => (first - size) / (n - m));
      return meets.length === 0 ? least : Math.min(least, Math.max(...meets));
    }, Infinity);
  return Math.abs(reach) < 900 ? reach : 0;
};

/** A box round the centre, out to a `share` of where the series runs away. A curve goes a little past that. */
export const guessWindow = (stored: Stored, share: number = stored.variables.length === 1 ? 1.2 : 0.5): Window => {
  const reach = Math.min(...Object.keys(stored.functions).map((name) => reachOf(sumOf(stored, name))));
  const radius = readExact((share * 2 ** reach).toPrecision(2));
  const K = Ball(128);
  return windowOf(
    stored.variables,
    stored.variables.map((_, k) => {
      const [centre] = K.bounds(midpointIn(K, stored.center?.[k]));
      return [Q.sub(centre, radius), Q.add(centre, radius)];
    }),
  );
};
