/** The indices at which a function may come near an integer, from its polynomial. No such index is left out. */
import { fromDyadic, toNumber } from "../../number/fraction/binary64.js";
import * as Q from "../../number/fraction.js";
import type { Fraction } from "../../number/fraction.js";
import { DifferenceTable, PER_WORD, WORD, WORD_BITS, layoutFor } from "../scheme/difference-table.js";
import { ceilScaled } from "../dyadic.js";
import type { LevelOne } from "../scheme/level-one.js";
import { differenceBound, levelTwo, truncationError } from "../scheme/level-two.js";
import { LONGEST_PIECE, SCANNED, Sieve } from "./sieve.js";

export interface Observer {
  /** Gets each candidate, in increasing order. */
  readonly candidate: (m: number) => void;
  /** Is told now and then that every index below m is done. */
  readonly reached: (m: number) => void;
}

const REPORT_EVERY = 1 << 14;
/** The share of pieces that Lefèvre's test may be expected to fail on. Speed is flat around this value. */
const FAILURES = 0.4;

/** The sum, rounded up to units of the first word. */
const inUnits = (...parts: Fraction[]): number => Number(ceilScaled(parts.reduce(Q.add), WORD_BITS));

/** An error at which false candidates cost little: beside the true ones, or beside the work on `length` points. */
const negligibleError = (window: Fraction, length: number): Fraction =>
  Q.add(Q.mul(window, fromDyadic(1n, -3)), Q.div(fromDyadic(1n, -14), fromDyadic(BigInt(length), 0)));

/** The length of quadratic pieces, or undefined if P bends too much for them. It keeps |Δ²P|·N² ≤ 1/2, as `Sieve` needs. */
export const pieceLength = (P: LevelOne, window: Fraction): number | undefined => {
  const [curvature, width] = [toNumber(fromDyadic(differenceBound(P, 2, P.count), -P.bits), "up"), toNumber(window)];
  for (let N = LONGEST_PIECE; N >= 16; N /= 2) {
    const failures = 3 * N * (width + (curvature * N * N) / 16 + 3 * N * PER_WORD);
    if (N >= 2 * P.count || curvature * N * N > 0.5 || (N > 2 * SCANNED && failures > FAILURES)) continue;
    if (Q.compare(truncationError(P, 2, N), negligibleError(window, N)) <= 0) return N;
  }
  return undefined;
};

/**
 * Lefèvre's test on each piece. Reading one word of a₀ and a₁ moves a value by less than 1 + N units. Reading two of a₂
 * as a signed binary64 moves it by less than 2 more: (2⁻⁵² + 2⁻⁵³·|c|)·N²/2, with |c|·N² ≤ 2⁵².
 */
const siftPieces = (P: LevelOne, window: Fraction, N: number, { candidate, reached }: Observer): void => {
  const { pieces, error, tables } = levelTwo(P, 2, N, fromDyadic(1n, -44));
  const [a0, a1, a2] = tables();
  let first = 0;
  const visit = (m: number): void => void (first + m < P.count && candidate(first + m));
  const sieve = new Sieve(N, inUnits(window, P.error, truncationError(P, 2, N), error) + N + 3, visit);
  for (let k = 0; k < pieces; k++) {
    first = k * N;
    if (k % REPORT_EVERY === 0) reached(first);
    const high = a2.cells[0];
    sieve.sift(a0.cells[0], a1.cells[0], (high < WORD / 2 ? high : high - WORD) + a2.cells[1] * PER_WORD);
    a0.advance();
    a1.advance();
    a2.advance();
  }
};

/** Every value of P, by one difference table. Reading one word moves it by less than 1 unit. */
const scanValues = (P: LevelOne, window: Fraction, { candidate, reached }: Observer): void => {
  const layout = layoutFor(P.a.length - 1, P.count, fromDyadic(1n, -30));
  const table = new DifferenceTable(P.a, P.bits, layout);
  const reach = inUnits(window, P.error, layout.error) + 1;
  for (let m = 0; m < P.count; m++, table.advance()) {
    if (m % REPORT_EVERY === 0) reached(m);
    if (table.cells[0] <= reach || table.cells[0] >= WORD - reach) candidate(m);
  }
};

/** Offers every m < count at which g, the function that P approximates, is within `window` of an integer. */
export const filter = (P: LevelOne, window: Fraction, observer: Observer): void => {
  // Up to 1/8, the window and the errors of the pieces stay under the 1/2 that `Sieve` allows.
  const narrow = Q.compare(Q.add(window, P.error), fromDyadic(1n, -3)) <= 0;
  const N = narrow ? pieceLength(P, window) : undefined;
  if (N === undefined) scanValues(P, window, observer);
  else siftPieces(P, window, N, observer);
};
