/** Foresees that a subdivision will run out of pieces. It only decides when to give up: no bound rests on this file. */
import { type Span, isUnresolved } from "../box/span.js";
import { pointOf } from "./sampling.js";

/** A part of the range, 2^−`depth` of its length. */
export interface Piece {
  readonly span: Span;
  readonly depth: number;
}

/** Values of t, spread by the golden ratio. Every t is within a quarter of one of them. */
const PROBES = Array.from({ length: 8 }, (_, j) => 2 * (((j + 1) * 0.6180339887) % 1) - 1);
const DEEPEST = 48;

const partAt = ({ span, depth }: Piece, t: number, deeper: number): Piece => ({
  span: [pointOf(span, t - 2 ** -deeper), pointOf(span, t + 2 ** -deeper)],
  depth: depth + deeper,
});

/**
 * A piece that alone needs more than `most` parts, as two of its probes fail although they are eight times finer than that.
 * The search closes in on the worst probe. `excess` is log₂ of a piece's least error over its allowance.
 */
export const pieceOverBudget = (
  whole: Span,
  most: number,
  bits: number,
  excess: (piece: Piece) => number,
): Piece | undefined => {
  const finer = Math.ceil(Math.log2(most)) + 3;
  for (let piece: Piece = { span: whole, depth: 0 }; piece.depth < DEEPEST && excess(piece) > 0;) {
    const probes = PROBES.map((t) => partAt(piece, t, finer));
    if (isUnresolved(probes[0].span, bits)) break;
    const sizes = probes.map(excess);
    if (sizes.filter((size) => size > 0).length >= 2) return piece;
    const worst = PROBES[sizes.indexOf(Math.max(...sizes))];
    piece = partAt(piece, Math.max(-0.75, Math.min(0.75, worst)), 2);
  }
  return undefined;
};
