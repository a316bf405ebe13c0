/** How the values of a domain lie in arrays, and arithmetic on ranges of them. */

/** C holds the coefficients of one series by rank. */
export interface Storage<C> {
  /** Cells of this length that start as the old ones do, and go on with zeros. */
  grow(old: C | undefined, length: number): C;
  /** Copies a range of `a` to the ranks from `at` on. */
  copy(out: C, at: number, a: C, from: number, to: number): void;
  discardOverflows(cells: C): void;
}

/** Runs of pairs (i, j), (i + 1, j − 1), … of ranks. Up to `end`, `runs` holds i, j and the length of each. */
export interface Runs {
  readonly runs: readonly number[];
  readonly end: number;
}

/** The terms of a product of two dense series. */
export interface DenseProduct {
  /** For each rank below `to`, how many terms its coefficient has. */
  counts(to: number): readonly number[];
  /** The terms of a rank that has been counted. They hold until the next call. */
  termsOf(rank: number): Runs;
}

/** The sums that make the ranks at hand of one product, as far as the supports allow. */
export interface Convolution {
  /**
   * Computes them for two planes of finite binary64 numbers. Every way of running it adds the same terms in the same
   * order, and so gives the same bits.
   */
  run(out: Float64Array, a: Float64Array, b: Float64Array): void;
  /** Lists the terms of each. */
  forEach(visit: (rank: number, terms: Runs) => void): void;
}

/**
 * Each operation sets `out` on the ranks from `from` up to, but not including, `to`, which every operand but those of
 * `convolve` holds. A result must not depend on the range that it is computed in, and a sum of products with exact
 * zeros must be an exact zero. An operation returns false if a result has overflowed.
 */
export interface Packing<A, C> extends Storage<C> {
  get(cells: C, rank: number): A;
  /** The value is finite. */
  set(cells: C, rank: number, value: A): void;
  add(out: C, a: C, b: C, from: number, to: number): boolean;
  subtract(out: C, a: C, b: C, from: number, to: number): boolean;
  multiply(out: C, a: C, b: C, from: number, to: number): boolean;
  /** a·c */
  scale(out: C, a: C, c: A, from: number, to: number): boolean;
  /** a/c, for a c that the domain can divide by. */
  divide(out: C, a: C, c: A, from: number, to: number): boolean;
  /** The product of series. No result has more than `to` terms. */
  convolve(out: C, a: C, b: C, sums: Convolution, from: number, to: number): boolean;
}
