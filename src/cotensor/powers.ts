/** Monomials in a form whose size does not grow with the number of variables. */
import { type MultiIndex, countMonomials, origin } from "./monomial.js";

/** Each variable that occurs and then its exponent, by rising variable: x₀²·x₅ is [0, 2, 5, 1]. */
export type Powers = readonly number[];

export const powersIn = (index: MultiIndex): Powers => {
  const powers: number[] = [];
  for (let k = 0; k < index.length; k++) if (index[k] > 0) powers.push(k, index[k]);
  return powers;
};

export const indexOfPowers = (powers: Powers, dimension: number): number[] => {
  const index = origin(dimension);
  for (let i = 0; i < powers.length; i += 2) index[powers[i]] = powers[i + 1];
  return index;
};

export const exponentIn = (powers: Powers, k: number): number => {
  for (let i = 0; i < powers.length; i += 2) if (powers[i] === k) return powers[i + 1];
  return 0;
};

/** The product. An exponent of q may be negative, if p makes up for it. */
export const mulPowers = (p: Powers, q: Powers): Powers => {
  const product: number[] = [];
  for (let i = 0, j = 0; i < p.length || j < q.length;) {
    const k = Math.min(p[i] ?? Infinity, q[j] ?? Infinity);
    const exponent = (p[i] === k ? p[(i += 2) - 1] : 0) + (q[j] === k ? q[(j += 2) - 1] : 0);
    if (exponent !== 0) product.push(k, exponent);
  }
  return product;
};

/**
 * How many monomials come before this one in the graded order. With sₖ = αₖ + … + αₙ₋₁, and C(m, s) monomials of degree
 * up to s in m variables, that is Σ C(n − k, sₖ − 1). Where sₖ stays s the sum telescopes, since
 * C(m, s − 1) = C(m, s) − C(m − 1, s).
 */
export const rankOf = (powers: Powers, n: number, degree: number): number => {
  let rank = 0;
  for (let i = 0, from = 0, s = degree; i < powers.length; from = powers[i] + 1, s -= powers[i + 1], i += 2)
    rank += countMonomials(n - from, s) - countMonomials(n - powers[i] - 1, s);
  return rank;
};

/** Whether `rankOf` is exact through this degree. */
export const canRank = (n: number, degree: number): boolean =>
  countMonomials(n, degree) * (n + degree) <= Number.MAX_SAFE_INTEGER;
