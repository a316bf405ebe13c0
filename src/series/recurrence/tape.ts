/** The rows of a running recurrence, and the instructions on them in any domain. */
import type { Domain } from "../../number/domain.js";
import { type Instruction, Op, type Program } from "./program.js";

export interface Tape<A> {
  readonly heads: { [slot: number]: A };
  /** Takes note of new heads. */
  load(): void;
  /** Carries the outputs from the degree `from` up to `to`, and all rows to the degree before. */
  extend(from: number, to: number): void;
  /** For the row of an output, or the argument of a `Compose`. */
  at(row: number, n: number): A;
  /** Σ aₙxⁿ over 1 ≤ n ≤ order, or its derivative by x. */
  sum(row: number, order: number, x: A, differentiated: boolean): A;
}

/** Coefficient n of the row of a `Compose` instruction. It is asked for n = 1, 2, … in turn. */
export type Composer<A> = (instruction: Instruction, n: number) => A;

export type TapeMaker<A> = (K: Domain<A>, program: Program<A>, compose: Composer<A>) => Tape<A>;

/** A tape that runs the instructions as they are, one by one. */
export abstract class StepwiseTape<A> implements Tape<A> {
  readonly heads: A[];

  constructor(
    protected readonly K: Domain<A>,
    protected readonly program: Program<A>,
  ) {
    this.heads = new Array<A>(program.headCount).fill(K.zero);
  }

  load(): void {}

  extend(from: number, to: number): void {
    const { needed, instructions } = this.program;
    this.reserve(to);
    for (let n = from; n < to; n++) {
      if (n > 0) this.run(n, needed, instructions.length);
      this.run(n + 1, 0, needed);
    }
  }

  abstract at(row: number, n: number): A;

  sum(row: number, order: number, x: A, differentiated: boolean): A {
    const { K } = this;
    let s = K.zero;
    for (let n = order; n > 0; n--)
      s = K.add(K.mul(s, x), differentiated ? K.mul(this.natural(n), this.at(row, n)) : this.at(row, n));
    return differentiated ? s : K.mul(s, x);
  }

  /** Makes room for the degrees up to n, and keeps what is there. */
  protected abstract reserve(n: number): void;

  /** Writes coefficient n of the instruction's row. */
  protected abstract compute(instruction: Instruction, row: number, n: number): void;

  protected natural(n: number): A {
    return this.K.constant(n);
  }

  private run(n: number, first: number, last: number): void {
    const { instructions } = this.program;
    for (let k = first; k < last; k++) if (n <= instructions[k].degree) this.compute(instructions[k], k + 1, n);
  }
}

export class GenericTape<A> extends StepwiseTape<A> {
  private readonly rows: A[][];
  private readonly naturals: A[] = [];

  constructor(
    K: Domain<A>,
    program: Program<A>,
    private readonly compose: Composer<A>,
  ) {
    super(K, program);
    this.rows = Array.from({ length: program.instructions.length + 1 }, () => []);
  }

  at(row: number, n: number): A {
    return this.rows[row][n];
  }

  protected reserve(n: number): void {
    const { K, naturals, rows } = this;
    while (naturals.length <= n) {
      naturals.push(K.constant(naturals.length));
      for (const row of rows) row.push(K.zero);
    }
  }

  protected compute(instruction: Instruction, row: number, n: number): void {
    this.rows[row][n] = this.value(instruction, n);
  }

  protected override natural(n: number): A {
    return this.naturals[n];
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
        return this.compose(instruction, n);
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
