/**
 * The instructions of a recurrence merged into few, for plain binary64, where an instruction costs more to start than
 * to do. Each row that must be kept becomes one *form*: a weighted sum of coefficients of other rows and of their
 * convolutions. The weights follow from the heads, once for each run.
 *
 * This distributes products over sums. It would widen enclosures, so none is computed this way.
 */
import { type Instruction, Op, type Program } from "./program.js";

/** weight·aₙ */
export interface Linear {
  readonly weight: number;
  readonly a: number;
}

/** weight·Σ aᵢbₙ₋ᵢ over 0 < i < n */
export interface Convolution extends Linear {
  readonly b: number;
  readonly degreeA: number;
  readonly degreeB: number;
}

export interface Form {
  readonly linear: readonly Linear[];
  readonly convolutions: readonly Convolution[];
}

export const Weighing = { Sum: 0, Product: 1, Quotient: 2 } as const;

export interface Fused {
  /** Weights are slots after the heads: 1, −1, and then one for each triple (`Weighing`, slot, slot) in this list. */
  readonly weighings: readonly number[];
  /** The rows that are kept, in order. `Theta`, `InverseTheta`, `Integral` and `Compose` apply to their form. */
  readonly rows: readonly { readonly row: number; readonly form: Form }[];
}

/** A longer form is kept as a row, so that fusing takes linear time. */
const MOST_PARTS = 16;
const EMPTY: Form = { linear: [], convolutions: [] };

const isProduct = ({ op }: Instruction): boolean => op === Op.Product || op === Op.Square;

export const fuse = <A>({ instructions, outputs, headCount }: Program<A>): Fused => {
  const [one, minusOne] = [headCount, headCount + 1];
  const weighings: number[] = [];
  const weigh = (how: number, v: number, w: number): number => minusOne + weighings.push(how, v, w) / 3;
  const times = (v: number, w: number): number => (v === one ? w : w === one ? v : weigh(Weighing.Product, v, w));
  const scaled = ({ linear, convolutions }: Form, w: number): Form => ({
    linear: linear.map(({ weight, a }) => ({ weight: times(weight, w), a })),
    convolutions: convolutions.map((part) => ({ ...part, weight: times(part.weight, w) })),
  });
  const added = (f: Form, g: Form): Form => {
    const linear = f.linear.slice();
    for (const part of g.linear) {
      const k = linear.findIndex(({ a }) => a === part.a);
      if (k < 0) linear.push(part);
      else linear[k] = { weight: weigh(Weighing.Sum, linear[k].weight, part.weight), a: part.a };
    }
    return { linear, convolutions: f.convolutions.concat(g.convolutions) };
  };

  // A row whose earlier coefficients are read counts as used twice.
  const uses = new Array<number>(instructions.length + 1).fill(0);
  for (const { row } of outputs) uses[row] += 2;
  for (const instruction of instructions) {
    const count = isProduct(instruction) || instruction.op === Op.Compose ? 2 : 1;
    uses[instruction.a] += count;
    uses[instruction.b] += count;
  }

  const forms: Form[] = [EMPTY];
  /** What stands for a row: its form if that is a multiple of one row or has no other use, and else the row itself. */
  const read = (a: number): Form => {
    if (a === 0) return EMPTY;
    const { linear, convolutions } = forms[a];
    const isMultiple = linear.length === 1 && convolutions.length === 0;
    const merges = isMultiple || (uses[a] === 1 && linear.length + convolutions.length <= MOST_PARTS);
    return merges && instructions[a - 1].op < Op.Theta ? forms[a] : { linear: [{ weight: one, a }], convolutions: [] };
  };
  const formOf = (instruction: Instruction): Form => {
    const { op, a, b, h, g, degreeA, degreeB } = instruction;
    if (op === Op.Sum) return added(read(a), read(b));
    if (op === Op.Difference) return added(read(a), scaled(read(b), minusOne));
    if (op === Op.Scale) return g === 0 ? EMPTY : scaled(read(a), g);
    if (op === Op.Over) return scaled(read(a), weigh(Weighing.Quotient, one, g));
    if (!isProduct(instruction)) return op === Op.Theta || op === Op.InverseTheta ? read(a) : EMPTY;
    const ends = added(h === 0 ? EMPTY : scaled(read(b), h), g === 0 ? EMPTY : scaled(read(a), g));
    return { linear: ends.linear, convolutions: [{ weight: one, a, b, degreeA, degreeB }] };
  };
  for (const instruction of instructions) forms.push(formOf(instruction));

  // Integrals and convolutions read lower degrees of rows that may come later, so they are finished last.
  const finished = (part: Convolution): Convolution => {
    const [[x], [y]] = [read(part.a).linear, read(part.b).linear];
    return { ...part, weight: times(part.weight, times(x.weight, y.weight)), a: x.a, b: y.a };
  };
  const kept = new Set(outputs.map(({ row }) => row));
  const rows: { row: number; form: Form }[] = [];
  for (const row of kept) {
    if (row === 0) continue;
    const { op, a } = instructions[row - 1];
    const { linear, convolutions } = op === Op.Integral ? read(a) : forms[row];
    const form = { linear, convolutions: convolutions.map(finished) };
    rows.push({ row, form });
    if (op === Op.Compose) kept.add(a);
    for (const part of linear) kept.add(part.a);
    for (const part of form.convolutions) kept.add(part.a).add(part.b);
  }
  return { weighings, rows: rows.sort((p, q) => p.row - q.row) };
};
