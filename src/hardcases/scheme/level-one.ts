/** The first level: one certified polynomial for g(m) = 2ˢ·f(start + m·step) on 0 ≤ m < count. */
import { bitLength } from "../../number/fraction/bigint.js";
import { fromDyadic } from "../../number/fraction/binary64.js";
import type { Enclosing } from "../../number/enclosing.js";
import * as Q from "../../number/fraction.js";
import { Fraction } from "../../number/fraction.js";
import { differences } from "./binomial-basis.js";
import { ceilScaled, floorScaled } from "../dyadic.js";

/** The points start + m·step for 0 ≤ m < count, with step > 0. */
export interface Grid {
  readonly start: Fraction;
  readonly step: Fraction;
  readonly count: number;
}

export const gridPoint = ({ start, step }: Grid, m: number): Fraction =>
  Q.add(start, Q.mul(Fraction.of(BigInt(m)), step));

/** The index that expansions are centred at. No index of the grid is farther from it than 0 is. */
export const centreOf = ({ count }: Grid): number => Math.floor(count / 2);

/** At every index m of the grid, f is within `remainder` of Σ termsⱼ·(m − centre)ʲ, for some member of each term. */
export interface GridExpansion<A> {
  readonly centre: number;
  readonly terms: readonly A[];
  readonly remainder: A;
}

/**
 * Taylor's formula, of the least degree from `least` to `most` whose remainder is within `tolerance`, if there is one.
 * The remainder is Lagrange's: the next coefficient over the whole grid, times the radius to that power.
 */
export const expandOnGrid = <A>(
  K: Enclosing<A>,
  jet: (c: A, order: number) => A[],
  grid: Grid,
  tolerance: A,
  [least, most]: readonly [number, number],
): GridExpansion<A> | undefined => {
  const [centre, step] = [centreOf(grid), K.constant(grid.step)];
  const radius = K.mul(K.constant(centre), step);
  const wide = jet(K.fromBounds(grid.start, gridPoint(grid, grid.count - 1)), most + 1);
  for (let degree = least; degree <= most; degree++) {
    const rest = K.mul(wide[degree + 1], K.powInteger(radius, degree + 1));
    if (!K.isFinite(rest) || !K.isKnownAtMost(K.magnitude(rest), tolerance)) continue;
    const terms = jet(K.constant(gridPoint(grid, centre)), degree).map((c, j) => K.mul(c, K.powInteger(step, j)));
    return { centre, terms, remainder: K.magnitude(rest) };
  }
  return undefined;
};

/** A bound on how far f strays, over the grid, from its value at the centre. */
export const variationOf = <A>(K: Enclosing<A>, { centre, terms, remainder }: GridExpansion<A>): A => {
  const r = K.constant(centre);
  const sum = terms.slice(1).reduceRight((s, t) => K.mul(K.add(s, K.magnitude(t)), r), K.zero);
  return K.magnitude(K.add(sum, remainder));
};

/** P(m) = 2^−bits·Σ aⱼ·C(m, j), with |g(m) − P(m)| ≤ error for 0 ≤ m < count. */
export interface LevelOne {
  readonly a: readonly bigint[];
  readonly bits: number;
  readonly count: number;
  readonly error: Fraction;
}

/** Whole numbers around every member. A tiny value is not turned into a fraction, which could be huge. */
const wholeBounds = <A>(K: Enclosing<A>, v: A): [bigint, bigint] => {
  if (K.isKnownAtMost(K.magnitude(v), K.one)) return [-1n, 1n];
  const [lo, hi] = K.bounds(v);
  return [floorScaled(lo, 0), ceilScaled(hi, 0)];
};

/**
 * Scales the expansion by 2^`scale` and puts it in fixed point, adding less than 2^−`accuracy` to the error. Term j is
 * replaced by a whole number below it, which moves a value by at most its width times centreʲ. The change of basis is
 * then exact: the slides' evaluation error e is 0.
 */
export const levelOne = <A>(
  K: Enclosing<A>,
  { centre, terms, remainder }: GridExpansion<A>,
  count: number,
  scale: number,
  accuracy: number,
): LevelOne => {
  const r = BigInt(centre);
  const bits = accuracy + (terms.length - 1) * bitLength(r) + 4;
  const fixed = terms.map((t) => wholeBounds(K, K.scale2(t, scale + bits)));
  const rounding = fixed.reduceRight((sum, [lo, hi]) => sum * r + hi - lo, 0n);
  const values = fixed.map((_, m) => fixed.reduceRight((sum, [lo]) => sum * (BigInt(m) - r) + lo, 0n));
  const [, rest] = wholeBounds(K, K.scale2(remainder, scale + bits));
  return { a: differences(values), bits, count, error: fromDyadic(rounding + rest, -bits) };
};
