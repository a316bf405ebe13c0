/** The stored format, which `expand`, `solve`, `approx` and `spectral` also print. Numbers are text, read exactly. */

/** A decimal or a fraction; an enclosure `[lo, hi]`; or a complex number. */
export type StoredNumber = string | readonly [string, string] | { readonly re: string; readonly im: string };

export interface StoredTerm {
  readonly index: readonly number[];
  readonly value: StoredNumber;
}

export interface StoredFunction {
  /** Zero terms may be left out. */
  readonly terms: readonly StoredTerm[];
  /** A theorem about the text: everywhere in the box, the function is within this of the polynomial as printed. */
  readonly bound?: string;
  /** Likewise: everywhere in the box, that distance is at most this times the size of the function. */
  readonly relativeBound?: string;
}

export interface Stored {
  readonly format: 1;
  readonly variables: readonly string[];
  /**
   * Term k multiplies (x − center)ᵏ for `taylor`, Tₖ((2x − a − b)/(b − a)) on the box [a, b] for `chebyshev`, and
   * (x − nodes[0])…(x − nodes[k − 1]) for `newton`.
   */
  readonly basis: "taylor" | "chebyshev" | "newton";
  readonly center?: readonly StoredNumber[];
  readonly nodes?: readonly string[];
  /** The order at which a series was cut. */
  readonly order?: number;
  readonly box?: readonly (readonly [string, string])[];
  readonly functions: Readonly<Record<string, StoredFunction>>;
  /** What may not be as it was meant. The key is left out when there is nothing. */
  readonly warnings?: readonly string[];
}
