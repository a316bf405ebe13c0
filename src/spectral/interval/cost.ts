/** An estimate of the work of solving on every piece, so that what would be slow is refused before it starts. */
import { CotensorError } from "../../common/error.js";
import type { Piece } from "./pieces.js";

/** In products of short balls. A product takes about a tenth of a microsecond. */
const MOST_WORK = 1e8;

/** A model that is longer than this is taken for one whose degree grows with the precision. */
const SHORT = 8;

/**
 * The share of the allowed work that it takes to solve at `bits`, on pieces that were found at `found` bits. Each of the
 * r + 1 solutions on a piece takes a round for every 40 bits, and a round integrates the candidate r times and multiplies
 * it by every coefficient.
 */
export const costOf = (pieces: readonly Piece<unknown>[], found: number, bits: number): number => {
  const perRound = ({ equation: { coefficients } }: Piece<unknown>): number => {
    const lengths = coefficients
      .map(({ l1 }) => l1.coefficients.length)
      .map((n) => (n > SHORT ? (n * bits) / found : n));
    const degree = Math.max(bits / 6, ...lengths);
    return (lengths.length + 1) * degree * lengths.reduce((sum, length) => sum + 2 * length + 10, 0);
  };
  const perProduct = 1 + (bits / 1300) * (bits / 1300);
  return (pieces.reduce((sum, piece) => sum + perRound(piece), 0) * (bits / 40) * perProduct) / MOST_WORK;
};

export const tooCostly = (bits: number): CotensorError =>
  new CotensorError(
    "limit",
    `this needs about ${Math.ceil(bits)} bits, at which this equation is slow to solve. Raise \`tolerance\`, which is absolute, shorten \`on\`, or insist by giving \`bits\`.`,
  );
