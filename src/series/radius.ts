/**
 * An estimate of the radius of convergence. Finitely many coefficients prove nothing about it.
 *
 * Let sₙ be the sum of the sizes of the coefficients of degree n. Near one singularity, log sₙ ≈ a − n·log R + b·log n,
 * and a further term in n·log n marks a radius of ∞ or 0. Where no such curve fits, as when several singularities make the
 * sizes oscillate, R comes from the slope of the upper hull.
 */
import { CotensorError } from "../common/error.js";
import { degreeOf } from "../cotensor/monomial.js";
import { solveLinear } from "../linear/elimination.js";
import { applied, timesTransposed, transposed } from "../linear/matrix.js";
import { bitLength } from "../number/fraction/bigint.js";
import type { Domain } from "../number/domain.js";
import { isEnclosing } from "../number/enclosing.js";
import { Fraction } from "../number/fraction.js";
import { Real } from "../number/real.js";
import type { Coefficient } from "../polynomial/coefficient.js";
import { sizeOf } from "../number/zero.js";

export const LEAST_ORDER = 8;
/** A size this far below the line through its neighbours, in natural logarithms, is taken for a rounded zero. */
const DIP = 12;
const GOOD_FIT = 0.01;
/** The least multiple of n·log n that counts. It is −1 for exp, −1/3 for Airy's function, and 1 for Σ n!·xⁿ. */
const FACTORIAL = 0.1;

type Point = readonly [degree: number, logSize: number];

/** log |a|, also past the range of binary64. */
export const logSize = <A>(K: Domain<A>, a: A): number => {
  if (isEnclosing(K)) return K.containsZero(a) ? -Infinity : K.log2Size(a) * Math.LN2;
  if (!(a instanceof Fraction)) return Math.log(sizeOf(K, a));
  const log = (n: bigint): number => {
    const shift = Math.max(0, bitLength(n) - 64);
    return Math.log(Math.abs(Number(n >> BigInt(shift)))) + shift * Math.LN2;
  };
  return log(a.numerator) - log(a.denominator);
};

/** How far the middle point lies below the line through the others. */
const depth = ([a, u]: Point, [b, v]: Point, [c, w]: Point): number => u + ((w - u) * (b - a)) / (c - a) - v;

/** The least-squares multiples of the basis functions, if they meet every point closely. */
const fit = (points: readonly Point[], basis: (n: number) => number[]): number[] | undefined => {
  const [rows, values] = [points.map(([n]) => basis(n)), points.map(([, y]) => y)];
  if (rows.length <= rows[0].length) return undefined;
  const columns = transposed(rows);
  const multiples = solveLinear(
    Real,
    timesTransposed(Real, columns, columns),
    timesTransposed(Real, columns, [values]),
  )?.flat();
  const isClose = multiples && applied(Real, rows, multiples).every((y, k) => Math.abs(y - values[k]) < GOOD_FIT);
  return isClose ? multiples : undefined;
};

/** The slope of the upper hull over the middle of the points. */
const hullSlope = (points: readonly Point[]): number => {
  const hull: Point[] = [];
  for (const point of points) {
    while (hull.length > 1 && depth(hull[hull.length - 2], hull[hull.length - 1], point) >= 0) hull.pop();
    hull.push(point);
  }
  const middle = (points[0][0] + points[points.length - 1][0]) / 2;
  const k = hull.findIndex(([n]) => n > middle);
  return (hull[k][1] - hull[k - 1][1]) / (hull[k][0] - hull[k - 1][0]);
};

/** log sₙ, with each variable scaled by the exponential of its entry in `logPoint`. Where sₙ is 0 the list has a hole. */
export const logSizesOf = <A>(
  K: Domain<A>,
  terms: readonly Coefficient<A>[],
  logPoint: readonly number[],
): number[] => {
  if (K.size === undefined) throw new CotensorError("usage", `the domain ${K.name} has no sizes, and so no radius.`);
  const logs: number[] = [];
  for (const { index, value } of terms) {
    const n = degreeOf(index);
    const y = logPoint.reduce((sum, x, k) => (index[k] === 0 ? sum : sum + index[k] * x), logSize(K, value));
    const [high, low] = [Math.max(y, logs[n] ?? -Infinity), Math.min(y, logs[n] ?? -Infinity)];
    if (y > -Infinity) logs[n] = high + Math.log1p(Math.exp(low - high));
  }
  return logs;
};

export const radiusOf = (logs: readonly number[], order: number): number => {
  const all = logs.flatMap((y, n): Point[] => (n > 0 ? [[n, y]] : []));
  const isDip = (point: Point, k: number): boolean =>
    k > 0 &&
    all.length > 2 &&
    (k + 1 < all.length
      ? depth(all[k - 1], point, all[k + 1]) > DIP
      : k > 1 && depth(all[k - 2], all[k - 1], point) < -DIP / 2);
  const kept = all.filter((point, k) => !isDip(point, k));
  if (!kept.some(([n]) => n > order / 2)) return Infinity;
  const late = kept.filter(([n]) => n >= order / 3);
  const points = late.length >= 2 ? late : kept.slice(-2);
  if (points.length < 2) return Math.exp(-points[0][1] / points[0][0]);
  const curve = (n: number): number[] => [1, n / order, Math.log(n / order)];
  const growth = fit(points, (n) => [...curve(n), (n / order) * Math.log(n / order)]);
  if (growth !== undefined && Math.abs(growth[3] / order) > FACTORIAL) return growth[3] < 0 ? Infinity : 0;
  const smooth = fit(points, curve);
  return Math.exp(-(smooth === undefined ? hullSlope(points) : smooth[1] / order));
};
