/** Anderson's acceleration of an iteration x ← x + g(x). On a linear problem it converges as GMRES does. */
import { addMultiple } from "./block.js";

/** The differences that are kept before a restart. Each costs two vectors, and five passes in an iteration. */
const DEPTH = 10;
/** A difference is dropped, with the history, when less than this share of it is new. */
const LEAST_NEW_SHARE = 1e-7;

const dot = (a: Float64Array, b: Float64Array, length: number): number => {
  let sum = 0;
  for (let k = 0; k < length; k++) sum += a[k] * b[k];
  return sum;
};

export class Anderson {
  /** Orthonormal combinations of the differences of g, and the same combinations of those of x + g. */
  private readonly changes: Float64Array[] = [];
  private readonly moves: Float64Array[] = [];
  /** The differences held. The entry after them holds the last g and x + g, unless this is −1. */
  private count = -1;

  reset(): void {
    this.count = -1;
  }

  /** Replaces x by the combination of the recent x + g whose g is least in the Euclidean norm. */
  update(x: Float64Array, g: Float64Array, length: number): void {
    const { changes, moves } = this;
    addMultiple(x, 1, g, length);
    if (this.count >= 0 && this.count < DEPTH && this.extend(x, g, length)) this.count++;
    else this.count = 0;
    const { count } = this;
    if (!(changes[count]?.length >= length)) {
      changes[count] = new Float64Array(length);
      moves[count] = new Float64Array(length);
    }
    changes[count].set(g.subarray(0, length));
    moves[count].set(x.subarray(0, length));
    for (let j = 0; j < count; j++) addMultiple(x, -dot(changes[j], g, length), moves[j], length);
  }

  private extend(x: Float64Array, g: Float64Array, length: number): boolean {
    const change = this.changes[this.count];
    const move = this.moves[this.count];
    for (let k = 0; k < length; k++) {
      change[k] = g[k] - change[k];
      move[k] = x[k] - move[k];
    }
    const whole = Math.sqrt(dot(change, change, length));
    for (let j = 0; j < this.count; j++) {
      const share = dot(this.changes[j], change, length);
      addMultiple(change, -share, this.changes[j], length);
      addMultiple(move, -share, this.moves[j], length);
    }
    const rest = Math.sqrt(dot(change, change, length));
    if (!(rest > LEAST_NEW_SHARE * whole)) return false;
    for (let k = 0; k < length; k++) {
      change[k] /= rest;
      move[k] /= rest;
    }
    return true;
  }
}
