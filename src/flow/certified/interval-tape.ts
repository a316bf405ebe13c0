/**
 * A recurrence on binary64 intervals, or on their duals, without an object for each number. Its sums of products are a
 * few units in the last place wider than those of `Interval`. That is nothing to a tube or a Jacobian. The centre takes
 * the low degrees, which are most of its change, with the tight operations.
 *
 * A *jet* is a value and its slopes, each as a lower and an upper end, side by side in one array.
 */
import type { Domain } from "../../number/domain.js";
import { div, dot, mul } from "../../number/interval/arithmetic.js";
import { HUGE, TINY, U, addDown, addUp, nextUp } from "../../number/interval/rounding.js";
import { Interval, ONE, ZERO } from "../../number/interval/value.js";
import { type Instruction, Op, type Program } from "../../series/recurrence/program.js";
import { type Composer, StepwiseTape, type TapeMaker } from "../../series/recurrence/tape.js";
import type { Dual } from "./dual.js";

const { abs, max, min } = Math;

/** Values A as lists of intervals: the value, then the slopes. */
interface Parts<A> {
  readonly count: number;
  readonly part: (a: A, j: number) => Interval;
  readonly whole: (value: Interval, slopes: Interval[]) => A;
}

/** The jets that come before the heads: 1, a constant factor, and three for intermediate results. */
const [UNIT, FACTOR, FIRST, SECOND, THIRD, HEADS] = [0, 1, 2, 3, 4, 5];

class IntervalTape<A> extends StepwiseTape<A> {
  /** The numbers in a jet. */
  private readonly size: number;
  /** Coefficient n of row r is jet number firstRow + n·rowCount + r. */
  private readonly firstRow: number;
  private readonly rowCount: number;
  private cells: Float64Array;
  /** The positions of the factors of a sum of products. */
  private left = new Int32Array(4);
  private right = new Int32Array(4);
  private isTight = false;

  constructor(
    K: Domain<A>,
    program: Program<A>,
    private readonly compose: Composer<A>,
    private readonly parts: Parts<A>,
    private readonly tightDegrees: number,
  ) {
    super(K, program);
    this.size = 2 * parts.count;
    this.firstRow = HEADS + program.headCount;
    this.rowCount = program.instructions.length + 1;
    this.cells = new Float64Array((this.firstRow + this.rowCount) * this.size);
    this.put(UNIT * this.size, ONE);
  }

  override load(): void {
    for (let slot = 1; slot < this.heads.length; slot++) this.write(this.head(slot), this.heads[slot]);
  }

  at(row: number, n: number): A {
    return this.read(this.place(row, n));
  }

  override sum(row: number, order: number, x: A, differentiated: boolean): A {
    if (differentiated) return super.sum(row, order, x, true);
    const { size } = this;
    const [sum, spare] = [FIRST * size, SECOND * size];
    this.write(THIRD * size, x);
    this.cells.fill(0, sum, sum + size);
    for (let n = order; n > 0; n--) {
      this.isTight = n <= this.tightDegrees;
      this.add(spare, sum, this.place(row, n));
      this.product(sum, spare, THIRD * size);
    }
    return this.read(sum);
  }

  protected reserve(n: number): void {
    const { cells } = this;
    if (this.place(0, n + 1) <= cells.length) return;
    this.cells = new Float64Array(this.place(0, 2 * n + 1));
    this.cells.set(cells);
    [this.left, this.right] = [new Int32Array(4 * n + 4), new Int32Array(4 * n + 4)];
  }

  protected compute(instruction: Instruction, row: number, n: number): void {
    const { cells: c, size } = this;
    const target = this.place(row, n);
    const a = this.place(instruction.a, n);
    const b = this.place(instruction.b, n);
    const g = this.head(instruction.g);
    this.isTight = n <= this.tightDegrees;
    switch (instruction.op) {
      case Op.Sum:
        return this.add(target, a, b);
      case Op.Difference:
        for (let j = 0; j < size; j += 2) {
          c[target + j] = addDown(c[a + j], -c[b + j + 1]);
          c[target + j + 1] = addUp(c[a + j + 1], -c[b + j]);
        }
        return;
      case Op.Scale:
        return this.product(target, a, g);
      case Op.Over:
        return this.quotient(target, a, g);
      case Op.Product:
      case Op.Square:
        return this.convolution(target, instruction, n);
      case Op.Theta:
        c[FACTOR * size] = c[FACTOR * size + 1] = n;
        return this.product(target, a, FACTOR * size);
      case Op.InverseTheta:
        return this.share(target, a, n);
      case Op.Integral:
        this.product(target, n === 1 ? this.head(instruction.h) : this.place(instruction.a, n - 1), g);
        return this.share(target, target, n);
      default:
        return this.write(target, this.compose(instruction, n));
    }
  }

  private head(slot: number): number {
    return (HEADS + slot) * this.size;
  }

  private place(row: number, n: number): number {
    return (this.firstRow + n * this.rowCount + row) * this.size;
  }

  private get(p: number): Interval {
    return new Interval(this.cells[p], this.cells[p + 1]);
  }

  private put(p: number, { lo, hi }: Interval): void {
    this.cells[p] = lo;
    this.cells[p + 1] = hi;
  }

  private read(p: number): A {
    const slopes: Interval[] = [];
    for (let j = 2; j < this.size; j += 2) slopes.push(this.get(p + j));
    return this.parts.whole(this.get(p), slopes);
  }

  private write(p: number, a: A): void {
    for (let j = 0; j < this.parts.count; j++) this.put(p + 2 * j, this.parts.part(a, j));
  }

  private add(target: number, a: number, b: number): void {
    const { cells: c } = this;
    for (let j = 0; j < this.size; j += 2) {
      c[target + j] = addDown(c[a + j], c[b + j]);
      c[target + j + 1] = addUp(c[a + j + 1], c[b + j + 1]);
    }
  }

  /** a/n. The neighbours of a rounded quotient enclose it. */
  private share(target: number, a: number, n: number): void {
    const { cells: c } = this;
    for (let j = 0; j < this.size; j += 2)
      if (this.isTight) this.put(target + j, div(this.get(a + j), new Interval(n, n)));
      else {
        c[target + j] = c[a + j] === 0 ? 0 : -nextUp(-c[a + j] / n);
        c[target + j + 1] = c[a + j + 1] === 0 ? 0 : nextUp(c[a + j + 1] / n);
      }
  }

  /** q = a/g has q′ = (a′ − q·g′)/g. The start of the run has checked that g is not 0. */
  private quotient(target: number, a: number, g: number): void {
    const { cells: c, left, right, size } = this;
    const divisor = this.get(g);
    const minusQ = FIRST * size;
    this.put(target, div(this.get(a), divisor));
    c[minusQ] = -c[target + 1];
    c[minusQ + 1] = -c[target];
    left[0] = a;
    right[0] = UNIT * size;
    left[1] = g;
    right[1] = minusQ;
    for (let j = 2; j < size; j += 2) {
      this.dot(target, j, 2);
      this.put(target + j, div(this.get(target + j), divisor));
    }
  }

  private product(target: number, a: number, b: number): void {
    this.left[0] = a;
    this.right[0] = b;
    this.products(target, 1);
  }

  /** A factor without a head leaves the other's coefficient n unread: it may not have been computed yet. */
  private convolution(target: number, { a, b, h, g, degreeA, degreeB }: Instruction, n: number): void {
    const { left, right } = this;
    let count = 0;
    for (let i = max(h === 0 ? 1 : 0, n - degreeB), last = min(g === 0 ? n - 1 : n, degreeA); i <= last; i++) {
      left[count] = i === 0 ? this.head(h) : this.place(a, i);
      right[count++] = i === n ? this.head(g) : this.place(b, n - i);
    }
    this.products(target, count);
  }

  /** The jet Σ leftᵢ·rightᵢ, whose slopes are Σ leftᵢ′·rightᵢ + rightᵢ′·leftᵢ. The target is none of the factors. */
  private products(target: number, count: number): void {
    const { left, right, size } = this;
    this.dot(target, 0, count);
    if (size === 2) return;
    for (let i = 0; i < count; i++) {
      left[count + i] = right[i];
      right[count + i] = left[i];
    }
    for (let j = 2; j < size; j += 2) this.dot(target, j, 2 * count);
  }

  /**
   * Part j of the target is the sum of m products: part j of leftᵢ times the value of rightᵢ.
   *
   * Each end is a sum of m products of ends, rounded to nearest. Let S be the sum of the sizes of the rounded products.
   * The products err by at most U·S, and by m·2⁻¹⁰⁷⁵ from underflow. Their sum errs by (m − 1)·U·S, and applying the
   * slack by U·S, to the first order (Higham, §4.2). One more U·S covers the higher orders, which are below 4m²·U²·S,
   * for m < 2²⁴, and the underflow, for S > TINY. Any other S, or a NaN from 0·∞, is left to `Interval`.
   */
  private dot(target: number, j: number, m: number): void {
    const { cells: c, left, right } = this;
    let lo = 0;
    let hi = 0;
    let sizes = 0;
    for (let i = 0; i < m; i++) {
      const p = c[left[i] + j];
      const q = c[left[i] + j + 1];
      const r = c[right[i]];
      const s = c[right[i] + 1];
      let low: number, high: number;
      if (p >= 0) {
        low = (r >= 0 ? p : q) * r;
        high = (s >= 0 ? q : p) * s;
      } else if (q <= 0) {
        low = (s >= 0 ? p : q) * s;
        high = (r >= 0 ? q : p) * r;
      } else {
        low = min(p * s, q * r);
        high = max(p * r, q * s);
      }
      lo += low;
      hi += high;
      sizes += abs(low) + abs(high);
    }
    if (this.isTight || !(sizes > TINY && sizes < HUGE)) return this.put(target + j, this.tightDot(j, m));
    const slack = (m + 2) * U * sizes;
    c[target + j] = lo - slack;
    c[target + j + 1] = hi + slack;
  }

  /** A sum whose products each have a factor 0 is exactly 0, which keeps parameters and invariant planes exact. */
  private tightDot(j: number, m: number): Interval {
    const { cells: c, left, right } = this;
    let i = 0;
    while (
      i < m &&
      ((c[left[i] + j] === 0 && c[left[i] + j + 1] === 0) || (c[right[i]] === 0 && c[right[i] + 1] === 0))
    )
      i++;
    if (i === m) return ZERO;
    return m === 1
      ? mul(this.get(left[0] + j), this.get(right[0]))
      : dot(this.gathered(left, j, m), this.gathered(right, 0, m));
  }

  private gathered(positions: Int32Array, j: number, m: number): Interval[] {
    const parts: Interval[] = [];
    for (let i = 0; i < m; i++) parts.push(this.get(positions[i] + j));
    return parts;
  }
}

/** This tape if L is `Interval`, which the casts of `part` and `whole` rest on. */
export const quickTape = <C>(L: Domain<C>, tightDegrees: number = 0): TapeMaker<C> | undefined => {
  if (!(L.zero instanceof Interval)) return undefined;
  const parts: Parts<C> = { count: 1, part: (a) => a as Interval, whole: (value) => value as C };
  return (K, program, compose) => new IntervalTape(K, program, compose, parts, tightDegrees);
};

/** The same for the duals of L with this many slopes. */
export const quickDualTape = <C>(L: Domain<C>, slopeCount: number): TapeMaker<Dual<C>> | undefined => {
  if (!(L.zero instanceof Interval)) return undefined;
  const parts: Parts<Dual<C>> = {
    count: slopeCount + 1,
    part: ({ value, slopes }, j) => (j === 0 ? value : slopes.length === 0 ? ZERO : slopes[j - 1]) as Interval,
    whole: (value, slopes) => ({ value: value as C, slopes: slopes as C[] }),
  };
  return (K, program, compose) => new IntervalTape(K, program, compose, parts, 0);
};
