/** How the values of a fixed-width domain lie in typed arrays, and arithmetic on ranges of them. */

/** Coefficients by rank, in one or more planes of equal length. Planes of zeros stand for zero. */
export type Cells = readonly Float64Array[];

/**
 * The product of two planes as series of binary64 numbers, on the ranks at hand. It writes those of `out` that the
 * supports allow. The planes must be finite; entries past their ends count as zero.
 *
 * Every way of running it adds the same terms in the same order, and so gives the same bits.
 */
export interface Convolution {
  run(out: Float64Array, a: Float64Array, b: Float64Array): void;
}

/**
 * Each operation sets `out` on the ranks from `from` up to, but not including, `to`, which every operand but those of
 * `convolve` holds. A result must not depend on the range that it is computed in, and a sum of products with exact
 * zeros must be an exact zero. An operation returns false if a result has overflowed.
 */
export interface Packing<A> {
  readonly planes: number;
  readonly get: (cells: Cells, rank: number) => A;
  /** The value is finite. */
  readonly set: (cells: Cells, rank: number, value: A) => void;
  readonly add: (out: Cells, a: Cells, b: Cells, from: number, to: number) => boolean;
  readonly subtract: (out: Cells, a: Cells, b: Cells, from: number, to: number) => boolean;
  readonly multiply: (out: Cells, a: Cells, b: Cells, from: number, to: number) => boolean;
  /** a·c */
  readonly scale: (out: Cells, a: Cells, c: A, from: number, to: number) => boolean;
  /** a/c, for a c that the domain can divide by. */
  readonly divide: (out: Cells, a: Cells, c: A, from: number, to: number) => boolean;
  /** The product of series. No result has more than `to` terms. */
  readonly convolve: (out: Cells, a: Cells, b: Cells, sums: Convolution, from: number, to: number) => boolean;
}
