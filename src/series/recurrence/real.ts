/** The tape of `Real`: fused instructions on one typed array. */
import { Real } from "../../number/real.js";
import { type Fused, Weighing, fuse } from "./fusion.js";
import { Op, type Program } from "./program.js";
import { GenericTape, type Composer, type Tape } from "./tape.js";

/** What is done with the value of a form at degree m. */
const [KEEP, INTEGRATE, DIVIDE, MULTIPLY, COMPOSE] = [0, 1, 2, 3, 4] as const;
const ENDINGS = new Map<number, number>([
  [Op.Integral, INTEGRATE],
  [Op.InverseTheta, DIVIDE],
  [Op.Theta, MULTIPLY],
  [Op.Compose, COMPOSE],
]);
const HEADER = 8;
/** Fusing moves factors, and so may overflow or underflow where the formula does not. It is for heads of modest size. */
const [LEAST, MOST] = [1e-100, 1e100];

export class RealTape implements Tape<number> {
  /** The heads, then the weights. */
  readonly heads: Float64Array;
  private readonly fused: Fused;
  private readonly weighings: Int32Array;
  private words = new Int32Array(0);
  /** Where the instructions that the outputs need begin. The others come first, and run one degree behind. */
  private firstNeeded = 0;
  /** Coefficient n of row r is at r·stride + n. */
  private cells = new Float64Array(0);
  private stride = 0;
  /** Takes over a run that has an extreme head or weight. */
  private unfused: GenericTape<number> | undefined;
  private isExtreme = false;

  constructor(
    private readonly program: Program<number>,
    private readonly compose: Composer<number>,
  ) {
    this.fused = fuse(program);
    this.weighings = new Int32Array(this.fused.weighings);
    this.heads = new Float64Array(program.headCount + 2 + this.weighings.length / 3);
    this.heads[program.headCount] = 1;
    this.heads[program.headCount + 1] = -1;
  }

  load(): void {
    const { heads, weighings } = this;
    for (let w = 0, slot = this.program.headCount + 2; w < weighings.length; w += 3) {
      const how = weighings[w];
      const x = heads[weighings[w + 1]];
      const y = heads[weighings[w + 2]];
      heads[slot++] = how === Weighing.Product ? x * y : how === Weighing.Sum ? x + y : x / y;
    }
    this.isExtreme = false;
    for (let slot = 1; slot < heads.length; slot++) {
      const size = Math.abs(heads[slot]);
      if (size > MOST || (size < LEAST && size > 0)) this.isExtreme = true;
    }
    if (!this.isExtreme) return;
    this.unfused ??= new GenericTape(Real, this.program, this.compose);
    for (let slot = 1; slot < this.program.headCount; slot++) this.unfused.heads[slot] = heads[slot];
  }

  at(row: number, n: number): number {
    if (this.isExtreme) return (this.unfused as Tape<number>).at(row, n);
    return this.cells[row * this.stride + n];
  }

  /** Even and odd degrees are summed apart, as two short chains of operations overlap in the processor. */
  sum(row: number, order: number, x: number, differentiated: boolean): number {
    if (this.isExtreme) return (this.unfused as Tape<number>).sum(row, order, x, differentiated);
    const { cells } = this;
    const a = row * this.stride;
    const square = x * x;
    let n = order;
    let odd = 0;
    let even = 0;
    if (order === 0) return 0;
    if (differentiated) {
      if ((n & 1) === 0) even = n * cells[a + n--];
      for (; n > 1; n -= 2) {
        odd = odd * square + n * cells[a + n];
        even = even * square + (n - 1) * cells[a + n - 1];
      }
      return cells[a + 1] + x * (even + x * odd);
    }
    if ((n & 1) === 0) even = cells[a + n--];
    for (; n > 1; n -= 2) {
      odd = odd * square + cells[a + n];
      even = even * square + cells[a + n - 1];
    }
    return x * (cells[a + 1] + x * (even + x * odd));
  }

  extend(from: number, to: number): void {
    if (this.isExtreme) return (this.unfused as Tape<number>).extend(from, to);
    if (to >= this.stride) this.reserve(to);
    const { cells: c, words, heads } = this;
    for (let n = from + 1; n <= to; n++)
      for (let w = n === 1 ? this.firstNeeded : 0, next: number; w < words.length; w = next) {
        next = words[w];
        const m = (n - words[w + 1]) | 0;
        if (m > words[w + 2]) continue;
        const linearEnd = words[w + 3];
        let p = (w + HEADER) | 0;
        let s = 0;
        if (m === 0) s = heads[words[w + 7]];
        else {
          for (; p < linearEnd; p = (p + 2) | 0) s += heads[words[p]] * c[(words[p + 1] + m) | 0];
          for (; p < next; p = (p + 5) | 0) {
            const a = words[p + 1];
            const b = words[p + 2];
            const first = m > words[p + 4] ? (m - words[p + 4]) | 0 : 1;
            const last = a === b ? (m - 1) >> 1 : m > words[p + 3] ? words[p + 3] : (m - 1) | 0;
            const end = (a + last) | 0;
            let i = (a + first) | 0;
            let j = (b + m - first) | 0;
            let u = 0;
            let v = 0;
            for (; i < end; i = (i + 2) | 0, j = (j - 2) | 0) {
              u += c[i] * c[j];
              v += c[(i + 1) | 0] * c[(j - 1) | 0];
            }
            if (i === end) u += c[i] * c[j];
            u += v;
            if (a === b) u = (m & 1) === 0 ? 2 * u + c[a + (m >> 1)] * c[a + (m >> 1)] : 2 * u;
            s += heads[words[p]] * u;
          }
        }
        const ending = words[w + 4];
        const target = (words[w + 5] + m) | 0;
        // The cases are KEEP, INTEGRATE, DIVIDE and MULTIPLY.
        if (ending === 0) c[target] = s;
        else if (ending === 1) c[target] = (heads[words[w + 6]] * s) / (m + 1);
        else if (ending === 2) c[target] = s / m;
        else if (ending === 3) c[target] = s * m;
        else c[target] = this.compose(this.program.instructions[words[w + 5] / this.stride - 1], m);
      }
  }

  /** Makes room for the degrees up to n, and keeps what is there. */
  private reserve(n: number): void {
    const { cells, stride } = this;
    this.stride = Math.max(n + 1, 2 * stride, 32);
    this.cells = new Float64Array((this.program.instructions.length + 1) * this.stride);
    if (stride > 0)
      for (const { row } of this.fused.rows)
        this.cells.set(cells.subarray(row * stride, (row + 1) * stride), row * this.stride);
    this.encode();
  }

  /**
   * An instruction is: its end, the lag n − m of the degree m of its form, the greatest m, the end of its linear parts,
   * its ending, its target at m = 0, the heads g and h of an integral, and then the parts.
   */
  private encode(): void {
    const { stride } = this;
    const { instructions, needed } = this.program;
    const words: number[] = [];
    for (const isNeeded of [false, true]) {
      this.firstNeeded = words.length;
      for (const { row, form } of this.fused.rows) {
        if (row <= needed !== isNeeded) continue;
        const { op, degree, g, h } = instructions[row - 1];
        const shift = op === Op.Integral ? 1 : 0;
        const linearEnd = words.length + HEADER + 2 * form.linear.length;
        const [end, lag] = [linearEnd + 5 * form.convolutions.length, shift + (isNeeded ? 0 : 1)];
        words.push(end, lag, degree - shift, linearEnd, ENDINGS.get(op) ?? KEEP, row * stride + shift, g, h);
        for (const { weight, a } of form.linear) words.push(weight, a * stride);
        for (const { weight, a, b, degreeA, degreeB } of form.convolutions)
          words.push(weight, a * stride, b * stride, degreeA, degreeB);
      }
    }
    this.words = new Int32Array(words);
  }
}
