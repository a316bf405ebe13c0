/** Foresees that a subdivision will run out of pieces. It only decides when to give up: no bound rests on this file. */
import type { Span } from "../model/frame.js";
import { halves } from "./local.js";
import { isUnresolved } from "./subject.js";
import { pointOf } from "./survey.js";

/** A part of the range, halved `depth` times. */
export interface Piece {
  readonly span: Span;
  readonly depth: number;
}

export const halvesOf = ({ span, depth }: Piece): Piece[] =>
  halves([span], 0).map(([half]): Piece => ({ span: half, depth: depth + 1 }));

const [PROBES, DEEPEST] = [8, 64];
const GOLDEN = 0.6180339887;

/**
 * A piece that alone needs more than `most` parts, as all its probes fail although they are four times finer than that.
 * The search follows the worse half. `excess` is log₂ of a piece's error over its allowance.
 */
export const hopelessPiece = (
  whole: Span,
  most: number,
  bits: number,
  excess: (piece: Piece) => number,
): Piece | undefined => {
  const finer = Math.ceil(Math.log2(most)) + 2;
  for (let piece: Piece = { span: whole, depth: 0 }; piece.depth < DEEPEST;) {
    const { span, depth } = piece;
    const probes = Array.from({ length: PROBES }, (_, j): Piece => {
      const t = 2 * (((j + 1) * GOLDEN) % 1) - 1;
      return { span: [pointOf(span, t), pointOf(span, t + 2 ** (1 - finer))], depth: depth + finer };
    });
    if (isUnresolved(probes[0].span, bits)) return undefined;
    if (probes.every((probe): boolean => excess(probe) > 0)) return piece;
    const parts = halvesOf(piece);
    const [left, right] = parts.map(excess);
    if (Math.max(left, right) <= 0) return undefined;
    piece = parts[left < right ? 1 : 0];
  }
  return undefined;
};
