/** What the packed engine keeps for one term. Invariant: the known coefficients are closed downward in the support. */
import type { Term } from "../cotensor/term.js";

export const UNKNOWN = 0;
export const WAITING = 1;
export const KNOWN = 2;

const NO_MARKS = new Uint8Array(0);

export class Store {
  /** The packing's cells, once `length` is above 0. They are finite everywhere, and zero outside the support. */
  cells: unknown = undefined;
  length = 0;
  /** Every degree below this is known. */
  complete = 0;
  /** The state of each coefficient of a higher degree, by rank. */
  marks: Uint8Array = NO_MARKS;
  /** Whether a whole degree of it is being computed. */
  waiting = false;
  /** Whether a degree has been seen to need itself, as in a PDE. It is then filled one coefficient at a time. */
  staircase = false;

  mark(rank: number, state: number): void {
    if (rank >= this.marks.length) {
      const old = this.marks;
      (this.marks = new Uint8Array(Math.max(rank + 1, 2 * old.length))).set(old);
    }
    this.marks[rank] = state;
  }

  stateOf(rank: number, degree: number): number {
    return degree < this.complete ? KNOWN : rank < this.marks.length ? this.marks[rank] : UNKNOWN;
  }
}

export const storeOf = <A, N extends number>(term: Term<A, N>): Store => (term.packed ??= new Store()) as Store;
