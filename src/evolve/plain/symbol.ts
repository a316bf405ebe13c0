/** Counts of the roots of determinants, by which a problem with frozen coefficients is judged to be well posed or not. */
import { eliminate, onEnclosures } from "../../linear/elimination.js";
import { add, scale } from "../../linear/vector.js";
import { Ball, type BallDomain } from "../../number/ball.js";

/** A term value·∂ᵅ(column) in the equation of `row`, on the side of the rates if it is of the mass. */
export interface SymbolTerm {
  readonly row: number;
  readonly column: number;
  readonly orders: readonly number[];
  readonly isMass: boolean;
  readonly value: number;
}

const determinant = (K: BallDomain, matrix: Ball[][]): Ball => {
  const rows = [...matrix];
  if (eliminate(onEnclosures(K), "echelon", rows, rows.length) < rows.length) return K.zero;
  const order = rows.map((row) => matrix.indexOf(row));
  const inversions = order.reduce((count, a, i) => count + order.slice(i).filter((b) => b < a).length, 0);
  return rows.reduce((product, row, i) => K.mul(product, row[i]), K.constant(inversions % 2 === 0 ? 1 : -1));
};

/** The coefficients of the polynomial with these values at 0, 1, 2 and so on, from the highest that is not zero down. */
const interpolated = (K: BallDomain, values: readonly Ball[]): Ball[] => {
  const d = [...values];
  for (let j = 1; j < d.length; j++)
    for (let i = d.length - 1; i >= j; i--) d[i] = K.div(K.sub(d[i], d[i - 1]), K.constant(j));
  const p = d.reduceRight<Ball[]>((q, c, j) => add(K, [c, ...q], scale(K, q, K.constant(-j))), []);
  return p.slice(0, p.findLastIndex((c) => !K.containsZero(c)) + 1).reverse();
};

/** The roots of det(matrix(z)) left and right of the imaginary axis, by Routh's table. Undefined if it cannot tell. */
const rootsBySide = (K: BallDomain, degree: number, matrix: (z: Ball) => Ball[][]): [number, number] | undefined => {
  const values = Array.from({ length: degree + 1 }, (_, j) => determinant(K, matrix(K.constant(j))));
  const p = interpolated(K, values);
  if (p.length === 0) return undefined;
  const counts: [number, number] = [0, 0];
  let [above, below] = [0, 1].map((parity) => p.filter((_, k) => k % 2 === parity));
  while (below.length > 0) {
    if (K.containsZero(below[0])) return undefined;
    const ratio = K.div(above[0], below[0]);
    counts[K.isKnownLess(ratio, K.zero) ? 1 : 0]++;
    const last = below;
    [above, below] = [below, above.slice(1).map((c, k) => K.sub(c, K.mul(ratio, last[k + 1] ?? K.zero)))];
  }
  return counts;
};

const zeros = (K: BallDomain, n: number): Ball[][] => Array.from({ length: n }, () => new Array<Ball>(n).fill(K.zero));

/** 2 to this power times the largest coefficient is more than any bounded rate of growth. */
const BEYOND_GROWTH = 40;
/** log₂ of a frequency at which growth that has no bound is past that. */
const HIGH_FREQUENCY = 200;

const rateBeyond = (K: BallDomain, terms: readonly SymbolTerm[]): Ball =>
  K.scale2(K.constant(Math.max(...terms.map(({ value }) => Math.abs(value)))), BEYOND_GROWTH);

/**
 * How many conditions the low and the high end of an axis need. For a large λ, each solution exp(λt + κx) that decays into
 * the interval needs one. Those with Re κ < 0 belong to the low end. A shift of κ keeps Routh's table regular.
 */
export const conditionsNeeded = (all: readonly SymbolTerm[], n: number, axis: number): [number, number] | undefined => {
  const terms = all.filter(({ orders }) => orders.every((order, k) => k === axis || order === 0));
  const orderOf = (i: number): number => Math.max(0, ...terms.map(({ row, orders }) => (row === i ? orders[axis] : 0)));
  const degree = Array.from({ length: n }, (_, i) => orderOf(i)).reduce((a, b) => a + b);
  const K = Ball(128 * (n + degree));
  const λ = rateBeyond(K, terms);
  return rootsBySide(K, degree, (z) => {
    const [matrix, κ] = [zeros(K, n), K.add(z, K.constant(2 ** -20))];
    for (const { row, column, orders, isMass, value } of terms) {
      const term = K.mul(K.constant(value), K.powInteger(κ, orders[axis]));
      matrix[row][column] = K.add(matrix[row][column], isMass ? K.mul(λ, term) : K.neg(term));
    }
    return matrix;
  });
};

/** Whether waves exp(λt + ik·x), with k a large multiple of `direction`, grow faster than any bound (Petrovskii). */
export const growsWithFrequency = (terms: readonly SymbolTerm[], n: number, direction: readonly number[]): boolean => {
  const highest = Math.max(...terms.map(({ orders }) => orders.reduce((a, b) => a + b)));
  const K = Ball(Math.min(2 * n * HIGH_FREQUENCY * (highest + 1), 20_000));
  const bound = rateBeyond(K, terms);
  // A complex entry a + ib is the block (a, −b; b, a), which adds the conjugate of each root.
  const counts = rootsBySide(K, 2 * n, (z) => {
    const matrix = zeros(K, 2 * n);
    for (const { row, column, orders, isMass, value } of terms) {
      const total = orders.reduce((a, b) => a + b);
      const factor = orders.reduce((p, order, k) => p * direction[k] ** order, total % 4 < 2 ? 1 : -1);
      const entry = K.scale2(K.mul(K.constant(value), K.constant(factor)), HIGH_FREQUENCY * total);
      const term = isMass ? K.mul(K.add(z, bound), entry) : K.neg(entry);
      for (const part of [0, 1]) {
        const [i, j] = [2 * row + ((part + total) % 2), 2 * column + part];
        matrix[i][j] = K.add(matrix[i][j], part === 1 && total % 2 === 1 ? K.neg(term) : term);
      }
    }
    return matrix;
  });
  return counts !== undefined && counts[1] > 0;
};
