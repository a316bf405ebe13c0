/** What differs between Taylor, Chebyshev and Newton models. Everything else is in `arithmetic.ts`. */
import type { PolynomialBasis } from "../polynomial/basis.js";
import type { Arithmetic, Enclosed } from "./arithmetic.js";
import type { Basic } from "./basic.js";

export const BASES = ["chebyshev", "newton", "taylor"] as const;

export type ModelBasis = (typeof BASES)[number];

export interface Basis<A> extends PolynomialBasis<A> {
  /** A model of f∘g. It throws a `domain` error unless f is analytic on the range of g. */
  readonly compose: (M: Arithmetic<A>, f: Basic<A>, g: Enclosed<A>) => Enclosed<A>;
}
