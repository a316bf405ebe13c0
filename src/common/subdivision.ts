/**
 * The one subdivision loop: split the most urgent piece until it is good enough, or the budget is spent.
 *
 * The loop loses nothing: a piece leaves the queue only through `split`. So if the pieces that `split` returns cover
 * whatever of their parent still matters, then so do the pieces that the loop returns, however it ends.
 */
import type { Tick } from "./budget.js";

/** A piece `P` carries its own bound, of any type. */
export interface Subdivision<P> {
  readonly start: readonly P[];
  /** Whether a is to be split before b. The order of two pieces must never change. */
  readonly before: (a: P, b: P) => boolean;
  /** What replaces a piece: its parts with their bounds, less those that are settled or cannot matter. */
  readonly split: (piece: P) => readonly P[];
  /** Whether to stop, given the most urgent piece. By default the loop runs until no piece is left. */
  readonly isDone?: (first: P) => boolean;
  /** The most calls of `split`. */
  readonly budget: number;
  readonly tick: Tick;
  /** The share done, for `tick`. */
  readonly fraction?: (first: P) => number;
}

export interface Subdivided<P> {
  /** The pieces left. The most urgent is first, and the others are in no order. */
  readonly pieces: P[];
  /** False if the budget ran out. */
  readonly done: boolean;
  readonly splits: number;
}

/** The queue is a binary heap: no piece is to be split before the one at (its index − 1)/2. */
const push = <P>(heap: P[], piece: P, before: (a: P, b: P) => boolean): void => {
  let k = heap.length;
  for (; k > 0 && before(piece, heap[(k - 1) >> 1]); k = (k - 1) >> 1) heap[k] = heap[(k - 1) >> 1];
  heap[k] = piece;
};

const dropFirst = <P>(heap: P[], before: (a: P, b: P) => boolean): void => {
  const last = heap.pop() as P;
  if (heap.length === 0) return;
  let k = 0;
  for (let child = 1; child < heap.length; k = child, child = 2 * k + 1) {
    if (child + 1 < heap.length && before(heap[child + 1], heap[child])) child++;
    if (!before(heap[child], last)) break;
    heap[k] = heap[child];
  }
  heap[k] = last;
};

/** Costs O(log n) comparisons for each piece, with n pieces in the queue. */
export const subdivide = <P>(subdivision: Subdivision<P>): Subdivided<P> => {
  const { start, before, split, isDone, budget, tick, fraction } = subdivision;
  const pieces: P[] = [];
  for (const piece of start) push(pieces, piece, before);
  for (let splits = 0; ; splits++) {
    const first = pieces[0];
    if (pieces.length === 0 || isDone?.(first)) return { pieces, done: true, splits };
    if (splits >= budget) return { pieces, done: false, splits };
    tick(fraction?.(first));
    dropFirst(pieces, before);
    for (const part of split(first)) push(pieces, part, before);
  }
};
