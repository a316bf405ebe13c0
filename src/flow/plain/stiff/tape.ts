/**
 * The field at a point, with its derivatives and its rounding.
 *
 * The terms of a stiff field are far larger than their sum, and a long step multiplies what rounding leaves of them. So
 * constants, sums, products and quotients carry a second binary64 with their error. Only functions round to one.
 */
import { ifDefined } from "../../../common/error.js";
import { evaluator, perform } from "../../../graph/evaluate.js";
import type { Expression } from "../../../graph/expression.js";
import { nodesOf } from "../../../graph/walk.js";
import { Ball } from "../../../number/ball.js";
import { productError, sumError } from "../../../number/interval/rounding.js";
import { Real } from "../../../number/real.js";
import type { Dynamics } from "../../dynamics.js";
import { slopesOf } from "../enclosure.js";

const [ADD, SUB, MUL, DIV, FUNCTION] = [0, 1, 2, 3, 4];
const CODES: Partial<Record<Expression["op"], number>> = { add: ADD, sub: SUB, mul: MUL, div: DIV };
/** An instruction is its code and the slots of its result and of its two operands. */
const WORDS = 4;

/** How far each source of rounding is taken to err, as a share of its size. */
export interface Disturbance {
  /** The time errs by this much itself. */
  readonly time: number;
  readonly state: number;
  readonly operands: number;
  readonly functions: number;
}

/** A number from 1/2 to 1 in size, whose size and sign vary with k as if at random. */
export const scatter = (k: number): number => {
  const share = (Math.imul(Math.imul(k + 1, 0x9e3779b1) >>> 7, Math.imul(k + 7, 0x85ebca6b) | 1) >> 8) / 2 ** 24;
  return share + (share < 0 ? -0.5 : 0.5);
};

/** The slots are the state, the time, and then constants and results. */
export class FieldTape {
  /** For each rate, the components that it reads, and its derivatives by them after `differentiate`. */
  readonly columns: readonly (readonly number[])[];
  readonly jacobian: readonly number[][];
  private readonly high: Float64Array;
  private readonly low: Float64Array;
  private readonly words: Int32Array;
  private readonly functions = new Map<number, Expression>();
  private readonly slots = new Map<Expression, number>();
  private readonly outputs: readonly number[];
  /** For each rate, where the instructions that it needs are, from the last. */
  private readonly needs: readonly (readonly number[])[];
  /** The derivatives of each slot by its two operands. */
  private readonly byFirst: Float64Array;
  private readonly bySecond: Float64Array;
  private readonly changes: Float64Array;

  constructor(dynamics: Dynamics) {
    const n = dynamics.dimension;
    const B = Ball(128);
    const constant = evaluator(B);
    const state = [...dynamics.rates.keys()];
    const high = new Array<number>(n + 1).fill(0);
    const low = high.slice();
    const words: number[] = [];
    const made: number[] = [];
    const slotOf = (value: number, error: number = 0): number => (low.push(error), high.push(value) - 1);
    const emit = (code: number, a: number, b: number): number => {
      made[high.length] = words.length;
      words.push(code, high.length, a, b);
      return slotOf(0);
    };
    const [zero, one] = [slotOf(0), slotOf(1)];
    const power = (a: number, k: number): number => {
      if (k < 2) return k < 0 ? emit(DIV, one, power(a, -k)) : k === 0 ? one : a;
      const half = power(a, Math.floor(k / 2));
      return k % 2 === 0 ? emit(MUL, half, half) : emit(MUL, emit(MUL, half, half), a);
    };
    const compile = (e: Expression): number => {
      if (e.degree === 0) {
        const c = ifDefined(() => constant(e));
        const value = c !== undefined && B.isFinite(c) ? B.toNumber(c) : NaN;
        return slotOf(value, Number.isFinite(value) ? B.toNumber(B.sub(c!, B.constant(value))) : 0);
      }
      if (e.operands.length === 0) return dynamics.leafAt(e, n, state);
      const [a, b = zero] = e.operands.map((operand) => this.slots.get(operand)!);
      if (e.op === "neg") return emit(SUB, zero, a);
      if (e.op === "powInteger") return power(a, e.n);
      if (CODES[e.op] === undefined) this.functions.set(high.length, e);
      return emit(CODES[e.op] ?? FUNCTION, a, b);
    };
    for (const e of nodesOf(dynamics.rates)) this.slots.set(e, compile(e));
    this.outputs = dynamics.rates.map((rate) => this.slots.get(rate)!);
    const reached = this.outputs.map((output) => {
      const found = new Set([output]);
      for (const slot of found) if (slot in made) found.add(words[made[slot] + 2]).add(words[made[slot] + 3]);
      return [...found].sort((a, b) => b - a);
    });
    this.needs = reached.map((slots) => slots.flatMap((slot) => made[slot] ?? []));
    this.columns = reached.map((slots) => slots.filter((slot) => slot < n));
    this.jacobian = this.columns.map((columns) => columns.map(() => 0));
    this.words = Int32Array.from(words);
    this.high = Float64Array.from(high);
    this.low = Float64Array.from(low);
    [this.byFirst, this.bySecond, this.changes] = [0, 1, 2].map(() => new Float64Array(high.length));
  }

  /** The number of operations, and whether any is a function. */
  get size(): number {
    return this.words.length / WORDS;
  }

  get hasFunctions(): boolean {
    return this.functions.size > 0;
  }

  /** Computes every part of the field. One that is undefined or overflows is not finite. */
  evaluate(t: number, x: ArrayLike<number>): void {
    const { high, low, words } = this;
    for (let i = 0; i < x.length; i++) high[i] = x[i];
    high[x.length] = t;
    for (let w = 0; w < words.length; w += WORDS) {
      const code = words[w];
      const slot = words[w + 1];
      const a = high[words[w + 2]];
      const b = high[words[w + 3]];
      const aLow = low[words[w + 2]];
      const bLow = low[words[w + 3]];
      let value: number;
      let error = 0;
      if (code === ADD) error = sumError(a, b, (value = a + b)) + (aLow + bLow);
      else if (code === SUB) error = sumError(a, -b, (value = a - b)) + (aLow - bLow);
      else if (code === MUL) error = productError(a, b, (value = a * b)) + (a * bLow + aLow * b);
      else if (code === DIV) {
        value = a / b;
        error = (a - value * b - productError(value, b, value * b) + aLow - value * bLow) / b;
      } else value = this.call(slot, a, b);
      // Near an overflow the error is not finite, and the value does without it.
      if (error - error !== 0) error = 0;
      high[slot] = value + error;
      low[slot] = error === 0 ? 0 : error - (high[slot] - value);
    }
  }

  rate(i: number): number {
    return this.high[this.outputs[i]];
  }

  valueOf(part: Expression): number {
    return this.high[this.slots.get(part)!];
  }

  /** Fills `jacobian` at the point last evaluated, by one reverse sweep for each rate. */
  differentiate(): void {
    const { high, words, byFirst, bySecond, changes: adjoints } = this;
    for (let w = 0; w < words.length; w += WORDS) {
      const code = words[w];
      const slot = words[w + 1];
      const a = high[words[w + 2]];
      const b = high[words[w + 3]];
      if (code === FUNCTION) [byFirst[slot], bySecond[slot]] = slopesOf(this.functions.get(slot)!, a, b);
      else {
        byFirst[slot] = code === MUL ? b : code === DIV ? 1 / b : 1;
        bySecond[slot] = code === MUL ? a : code === DIV ? -high[slot] / b || 0 : code === ADD ? 1 : -1;
      }
    }
    adjoints.fill(0);
    this.needs.forEach((needs, i) => {
      adjoints[this.outputs[i]] = 1;
      for (const w of needs) {
        const slot = words[w + 1];
        if (adjoints[slot] === 0) continue;
        adjoints[words[w + 2]] += adjoints[slot] * byFirst[slot];
        adjoints[words[w + 3]] += adjoints[slot] * bySecond[slot];
        adjoints[slot] = 0;
      }
      this.columns[i].forEach((j, k) => {
        this.jacobian[i][k] = Number.isFinite(adjoints[j]) ? adjoints[j] : 0;
        adjoints[j] = 0;
      });
    });
  }

  /** The change in the rates, at the point last differentiated, from one pattern of errors. Each seed has its own. */
  disturb({ time, state, operands, functions }: Disturbance, seed: number, out: Float64Array): void {
    const { high, words, byFirst, bySecond, changes } = this;
    const first = seed * high.length;
    changes.fill(0);
    for (let i = 0; i < out.length; i++) changes[i] = state * scatter(first + i) * high[i];
    changes[out.length] = time * scatter(first + out.length);
    for (let w = 0; w < words.length; w += WORDS) {
      const slot = words[w + 1];
      const a = words[w + 2];
      changes[slot] = byFirst[slot] * changes[a] + bySecond[slot] * changes[words[w + 3]] || 0;
      if (words[w] !== FUNCTION) continue;
      const size = functions * Math.abs(high[slot]) + operands * Math.abs(byFirst[slot] * high[a]);
      if (size < Infinity) changes[slot] += scatter(first + slot) * size;
    }
    for (let i = 0; i < out.length; i++) out[i] = changes[this.outputs[i]];
  }

  private call(slot: number, a: number, b: number): number {
    return ifDefined(() => perform(Real, this.functions.get(slot)!, a, b)) ?? NaN;
  }
}
