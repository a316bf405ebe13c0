/** What the monomial, the Chebyshev and the Newton basis can each do on the box [−1, 1]ᵈ. */
import type { MultiIndex } from "../cotensor/monomial.js";

/**
 * A polynomial in t ∈ [−1, 1]ᵈ is a list of coefficients by rising degree, and the first basis function is 1. A list may
 * stop early, and that of a product or an integral may run past the degree. Results hold for all members of the
 * coefficients.
 */
export interface PolynomialBasis<A> {
  /** How many coefficients reach up to a degree. */
  readonly count: (degree: number) => number;
  readonly index: (position: number) => MultiIndex;
  /** The polynomial tₖ. */
  readonly variable: (k: number) => A[];
  /** The product, and the range of any part of it that is not listed. */
  readonly mul: (p: readonly A[], q: readonly A[]) => readonly [A[], A];
  /** The integral in tₖ from 0. */
  readonly integral: (p: readonly A[], k: number) => readonly A[];
  readonly range: (p: readonly A[]) => A;
  readonly evaluate: (p: readonly A[], t: readonly A[]) => A;
}

/** In one variable, the position of a coefficient is its degree. */
export const UNIVARIATE: Pick<PolynomialBasis<unknown>, "count" | "index"> = { count: (n) => n + 1, index: (k) => [k] };
