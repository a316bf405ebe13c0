/** The rows of a running recurrence, and the instructions on them: for any domain, and for `Real` without boxing. */
import type { Domain } from "../number/domain.js";
import { type Instruction, Op } from "./recurrence-program.js";

export interface Tape<A> {
  readonly heads: { [slot: number]: A };
  /** Makes room for the degrees up to n, and keeps what is there. */
  reserve(n: number): void;
  /** Runs the instructions from `first` to before `last` at degree n. */
  run(n: number, first: number, last: number): void;
  at(row: number, n: number): A;
  /** Σ aₙxⁿ over 1 ≤ n ≤ order, or its derivative by x. */
  sum(row: number, order: number, x: A, differentiated: boolean): A;
}

/** Coefficient n of the row of a `Sinc` instruction. It is asked for n = 1, 2, … in turn. */
export type SincRule<A> = (instruction: Instruction, n: number) => A;

export class GenericTape<A> implements Tape<A> {
  readonly heads: A[];
  private readonly rows: A[][];
  private readonly naturals: A[] = [];

  constructor(
    private readonly K: Domain<A>,
    private readonly code: readonly Instruction[],
    headCount: number,
    private readonly sinc: SincRule<A>,
  ) {
    this.heads = new Array<A>(headCount).fill(K.zero);
    this.rows = Array.from({ length: code.length + 1 }, (): A[] => []);
  }

  reserve(n: number): void {
    const { K, naturals, rows } = this;
    while (naturals.length <= n) {
      naturals.push(K.constant(naturals.length));
      for (const row of rows) row.push(K.zero);
    }
  }

  at(row: number, n: number): A {
    return this.rows[row][n];
  }

  run(n: number, first: number, last: number): void {
    for (let k = first; k < last; k++) if (n <= this.code[k].degree) this.rows[k + 1][n] = this.value(this.code[k], n);
  }

  sum(row: number, order: number, x: A, differentiated: boolean): A {
    const { K, naturals } = this;
    const a = this.rows[row];
    let s = K.zero;
    for (let n = order; n > 0; n--) s = K.add(K.mul(s, x), differentiated ? K.mul(naturals[n], a[n]) : a[n]);
    return differentiated ? s : K.mul(s, x);
  }

  private value(instruction: Instruction, n: number): A {
    const { K, heads, rows, naturals } = this;
    const a = rows[instruction.a];
    switch (instruction.op) {
      case Op.Sum:
        return K.add(a[n], rows[instruction.b][n]);
      case Op.Difference:
        return K.sub(a[n], rows[instruction.b][n]);
      case Op.Scale:
        return K.mul(heads[instruction.g], a[n]);
      case Op.Over:
        return K.div(a[n], heads[instruction.g]);
      case Op.Product:
        return this.product(instruction, n);
      case Op.Square:
        return this.square(instruction, n);
      case Op.Theta:
        return n === 1 ? a[n] : K.mul(naturals[n], a[n]);
      case Op.InverseTheta:
        return n === 1 ? a[n] : K.div(a[n], naturals[n]);
      case Op.Integral:
        return n === 1
          ? K.mul(heads[instruction.g], heads[instruction.h])
          : K.div(K.mul(heads[instruction.g], a[n - 1]), naturals[n]);
      default:
        return this.sinc(instruction, n);
    }
  }

  private dot(xs: A[], ys: A[]): A {
    return xs.length > 1 ? this.K.dot(xs, ys) : xs.length === 1 ? this.K.mul(xs[0], ys[0]) : this.K.zero;
  }

  /** A factor without a head leaves the other's coefficient n unread: it may not have been computed yet. */
  private product({ a, b, h, g, degreeA, degreeB }: Instruction, n: number): A {
    const [x, y] = [this.rows[a], this.rows[b]];
    const from = Math.max(h === 0 ? 1 : 0, n - degreeB);
    const count = Math.max(0, Math.min(g === 0 ? n - 1 : n, degreeA) - from + 1);
    const [xs, ys] = [new Array<A>(count), new Array<A>(count)];
    for (let k = 0, i = from; k < count; k++, i++) {
      xs[k] = i === 0 ? this.heads[h] : x[i];
      ys[k] = i === n ? this.heads[g] : y[n - i];
    }
    return this.dot(xs, ys);
  }

  private square({ a, h, degreeA }: Instruction, n: number): A {
    const { K } = this;
    const x = this.rows[a];
    const [xs, ys]: A[][] = [[], []];
    for (let i = Math.max(h === 0 ? 1 : 0, n - degreeA); 2 * i < n; i++) {
      xs.push(i === 0 ? this.heads[h] : x[i]);
      ys.push(x[n - i]);
    }
    const half = this.dot(xs, ys);
    return n % 2 === 0 ? K.add(K.add(half, half), K.powInteger(x[n / 2], 2)) : K.add(half, half);
  }
}

const WIDTH = 8;

export class RealTape implements Tape<number> {
  readonly heads: Float64Array;
  private readonly words: Int32Array;
  /** Coefficient n of row r is at r·stride + n. */
  private cells = new Float64Array(0);
  private stride = 0;

  constructor(
    private readonly code: readonly Instruction[],
    headCount: number,
    private readonly sinc: SincRule<number>,
  ) {
    this.heads = new Float64Array(headCount);
    this.words = Int32Array.from(code.flatMap((i) => [i.op, i.a, i.b, i.h, i.g, i.degree, i.degreeA, i.degreeB]));
  }

  reserve(n: number): void {
    const { cells, stride, code } = this;
    if (n < stride) return;
    this.stride = Math.max(n + 1, 2 * stride);
    this.cells = new Float64Array((code.length + 1) * this.stride);
    for (let r = 0; r <= code.length; r++)
      this.cells.set(cells.subarray(r * stride, (r + 1) * stride), r * this.stride);
  }

  at(row: number, n: number): number {
    return this.cells[row * this.stride + n];
  }

  sum(row: number, order: number, x: number, differentiated: boolean): number {
    const { cells } = this;
    const a = row * this.stride;
    let s = 0;
    if (differentiated) for (let n = order; n > 0; n--) s = s * x + n * cells[a + n];
    else for (let n = order; n > 0; n--) s = (s + cells[a + n]) * x;
    return s;
  }

  /** The cases are the values of `Op`, written as numbers so that the engine makes a jump table. */
  run(n: number, first: number, last: number): void {
    const { cells: c, words, heads, stride } = this;
    for (let k = first, w = first * WIDTH; k < last; k++, w += WIDTH) {
      if (n > words[w + 5]) continue;
      const a = words[w + 1] * stride;
      const b = words[w + 2] * stride + n;
      let s = 0;
      switch (words[w]) {
        case 0:
          s = c[a + n] + c[b];
          break;
        case 1:
          s = c[a + n] - c[b];
          break;
        case 2:
          s = heads[words[w + 4]] * c[a + n];
          break;
        case 3:
          s = c[a + n] / heads[words[w + 4]];
          break;
        case 4: {
          const top = Math.min(n - 1, words[w + 6]);
          let i = Math.max(1, n - words[w + 7]);
          let t = 0;
          for (; i < top; i += 2) {
            s += c[a + i] * c[b - i];
            t += c[a + i + 1] * c[b - i - 1];
          }
          s += i === top ? t + c[a + i] * c[b - i] : t;
          if (words[w + 3] !== 0) s += heads[words[w + 3]] * c[b];
          if (words[w + 4] !== 0) s += heads[words[w + 4]] * c[a + n];
          break;
        }
        case 5:
          for (let i = Math.max(1, n - words[w + 6]); 2 * i < n; i++) s += c[a + i] * c[b - i];
          if (words[w + 3] !== 0) s += heads[words[w + 3]] * c[b];
          s = (n & 1) === 0 ? 2 * s + c[a + (n >> 1)] * c[a + (n >> 1)] : 2 * s;
          break;
        case 6:
          s = n * c[a + n];
          break;
        case 7:
          s = c[a + n] / n;
          break;
        case 8:
          s = (heads[words[w + 4]] * (n === 1 ? heads[words[w + 3]] : c[a + n - 1])) / n;
          break;
        default:
          s = this.sinc(this.code[k], n);
      }
      c[(k + 1) * stride + n] = s;
    }
  }
}
