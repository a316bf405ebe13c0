/** The record of how a solution was proved. */

/** The Newton-like operator that validated one piece of the interval. */
export interface SpectralPiece {
  /** The exact ends of the piece. */
  readonly on: readonly [string, string];
  /**
   * The order at which the integral operator was truncated. For a system or a nonlinear problem, the degree on the
   * piece.
   */
  readonly n: number;
  /** The approximate inverse has the dense rows 0…h′, and d′ diagonals on each side. It is dense if d′ = n. */
  readonly hPrime: number;
  readonly dPrime: number;
  /** A decimal below 1 that bounds the operator's Lipschitz constant. */
  readonly contraction: string;
}

/** How a solution was proved. */
export interface SpectralValidation {
  readonly bits: number;
  readonly pieces: readonly SpectralPiece[];
  /**
   * Any other solution differs from this one by more than `radius`, somewhere, in one of the functions or constants `in`.
   * The key is absent if there is no other solution at all.
   */
  readonly isolation?: { readonly radius: string; readonly in: readonly string[] };
  /**
   * Where the equations are singular at an end, only the solutions are counted for which these functions stay bounded.
   */
  readonly bounded?: readonly string[];
  /** For a system or a nonlinear problem, the number of parts of the interval on which its linearisation was enclosed. */
  readonly cells?: number;
}
