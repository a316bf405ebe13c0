/** What differs between Taylor, Chebyshev and Newton models. Everything else is in `arithmetic.ts`. */
import type { MultiIndex } from "../cotensor/monomial.js";
import type { Arithmetic, Enclosed } from "./arithmetic.js";
import type { Basic } from "./basic.js";

export const BASES = ["chebyshev", "newton", "taylor"] as const;

export type ModelBasis = (typeof BASES)[number];

/**
 * A polynomial in t ∈ [−1, 1]ᵈ is a list of coefficients by rising degree, and the first basis function is 1. A list may
 * stop early, and that of a product or an integral may run past the degree. Results hold for all members of the
 * coefficients.
 */
export interface Basis<A> {
  /** How many coefficients reach up to a degree. */
  readonly count: (degree: number) => number;
  readonly index: (position: number) => MultiIndex;
  /** The polynomial tₖ. */
  readonly variable: (k: number) => A[];
  /** The product, and the range of any part of it that is not listed. */
  readonly mul: (p: readonly A[], q: readonly A[]) => readonly [A[], A];
  /** The integral in tₖ from 0. */
  readonly integral: (p: readonly A[], k: number) => A[];
  readonly range: (p: readonly A[]) => A;
  readonly evaluate: (p: readonly A[], t: readonly A[]) => A;
  /** A model of f∘g. It throws a `domain` error unless f is analytic on the range of g. */
  readonly compose: (M: Arithmetic<A>, f: Basic<A>, g: Enclosed<A>) => Enclosed<A>;
}
