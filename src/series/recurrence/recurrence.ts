/**
 * Series in one variable whose definition is recorded once and run again for new constants.
 *
 * The terms come from the one calculus, so no function's recurrence is written here. Each run repeats every check that
 * the calculus attached to a divisor or a function. A divisor must be a unit: nothing is ever cancelled, since a zero
 * at one input says nothing of the next.
 */
import type { Tick } from "../../common/budget.js";
import { CotensorError } from "../../common/error.js";
import type { Engine } from "../../cotensor/engine.js";
import { degrees, generatedBy, shifted, withoutConstant } from "../../cotensor/support.js";
import { Term, sum } from "../../cotensor/term.js";
import type { Algebra } from "../../number/algebra.js";
import { constant, wholeValue } from "../../graph/expression.js";
import type { Constant } from "../../number/constant.js";
import { type Domain, nativeOf } from "../../number/domain.js";
import { taylorAt } from "../../number/functions/facts.js";
import { calculus } from "../calculus/calculus.js";
import { type Head, INTEGRAL, type Instruction, type Program, Composed, compile } from "./program.js";
import { RealTape } from "./real.js";
import { GenericTape, type Tape, type TapeMaker } from "./tape.js";

/** What a definition is written with. */
export interface Recorder<A> {
  readonly algebra: Algebra<Term<A, 1>>;
  /** The constants that each run gives. */
  readonly inputs: readonly Term<A, 1>[];
  /** start + rate·∫a, for constant series `start` and `rate`. */
  readonly integral: (start: Term<A, 1>, rate: Term<A, 1>, a: Term<A, 1>) => Term<A, 1>;
  /** A series that may refer to itself through `integral`. */
  readonly lazy: (define: () => Term<A, 1>) => Term<A, 1>;
}

const unknowable = (): never => {
  throw new CotensorError("usage", "a recurrence that is being recorded has no coefficients yet.");
};

const recorder = <A>(engine: Engine<A, 1>, inputCount: number): Recorder<A> => {
  const C = calculus(engine, undefined, (rule, g) => {
    const primitive = { kind: "source", series: new Composed(rule), at: unknowable } as const;
    return new Term<A, 1>(primitive, [g], withoutConstant(generatedBy(g.support)));
  });
  const literals = new Map<Term<A, 1>, Constant>();
  /** The power 0 exists only where its base does, so the base stays in the program. */
  const powInteger = (g: Term<A, 1>, n: number): Term<A, 1> =>
    n === 0 ? C.add(C.constant(1), C.mul(C.constant(0), g)) : C.powInteger(g, n);
  const algebra: Algebra<Term<A, 1>> = {
    ...C,
    powInteger,
    constant: (c) => {
      const term = C.constant(c);
      literals.set(term, c);
      return term;
    },
    pow: (g, p) => {
      const literal = literals.get(p);
      const n = literal === undefined ? undefined : wholeValue(constant(literal));
      return n === undefined ? C.pow(g, p) : powInteger(g, n);
    },
  };
  return {
    algebra,
    inputs: Array.from(
      { length: inputCount },
      () => new Term<A, 1>({ kind: "constant", value: unknowable }, [], degrees(1, 0, 0)),
    ),
    integral: (start, rate, a) =>
      sum(
        start,
        new Term<A, 1>({ kind: "source", series: INTEGRAL, at: unknowable }, [a, rate], shifted(a.support, 0, 1)),
      ),
    lazy: (define) => new Term({ kind: "knot", define }, [], degrees(1)),
  };
};

/** The powers of g − g₀, each up to the degree reached, and the Taylor coefficients of f at g₀. */
interface Composition<A> {
  readonly powers: A[][];
  readonly taylor: (k: number) => A;
  readonly coefficients: A[];
}

/** A definition as a program. Its checks read the heads of whichever run is starting. */
interface Recording<A> {
  readonly program: Program<A>;
  heads: Tape<A>["heads"];
}

type Definition<A> = (recorder: Recorder<A>) => readonly Term<A, 1>[];

const record = <A>(K: Domain<A>, inputCount: number, define: Definition<A>, leading: number): Recording<A> => {
  const coefficient = (term: Term<A, 1>): A => recording.heads[recording.program.headOf.get(term) ?? unknowable()];
  const idle = { clock: {}, stepsPerCoefficient: 0, through: unknowable, tree: unknowable };
  const R = recorder({ domain: K, dimension: 1, constants: degrees(1, 0, 0), coefficient, ...idle }, inputCount);
  const recording: Recording<A> = { program: compile(R.inputs, define(R), leading), heads: [] };
  return recording;
};

const realTape: TapeMaker<number> = (_K, program, compose) => new RealTape(program, compose);
const genericTape = <A>(...made: Parameters<TapeMaker<A>>): Tape<A> => new GenericTape(...made);

/** Fused code where A is `number`, which is what binary64 arithmetic says and the cast rests on. */
const usualTape = <A>(K: Domain<A>): TapeMaker<A> => {
  const make = nativeOf(K)?.arithmetic === "binary64" ? realTape : genericTape<A>;
  return make as TapeMaker<A>;
};

/** One run at a time: `start` it, `extend` it to an order, and read it before the next `start`. */
export class Recurrence<A> {
  private readonly recording: Recording<A>;
  private readonly program: Program<A>;
  private readonly tape: Tape<A>;
  private readonly compositions = new Map<Instruction, Composition<A>>();
  private hasFixedHeads = false;
  /** The outputs are known up to this degree, and all rows up to the one before. */
  private reached = 0;

  /** A definition is called once, now, and gives the outputs. Those after the `leading` ones run a degree behind. */
  constructor(
    private readonly K: Domain<A>,
    private readonly inputCount: number,
    definition: Definition<A> | Recording<A>,
    private readonly makeTape: TapeMaker<A> = usualTape(K),
    leading: number = Infinity,
  ) {
    this.recording = typeof definition === "function" ? record(K, inputCount, definition, leading) : definition;
    this.program = this.recording.program;
    this.tape = makeTape(K, this.program, (instruction, n) => this.compose(instruction, n));
  }

  /** The same definition, with a run of its own. */
  twin(): Recurrence<A> {
    return new Recurrence(this.K, this.inputCount, this.recording, this.makeTape);
  }

  /** Begins a run. Throws a `domain` error unless every part of the definition has a series at these inputs. */
  start(inputs: readonly A[]): void {
    const { fixed, varying, checks } = this.program;
    const heads = (this.recording.heads = this.tape.heads);
    this.reached = 0;
    if (!this.hasFixedHeads) this.computeHeads(fixed);
    this.hasFixedHeads = true;
    for (let k = 0; k < inputs.length; k++) heads[k + 1] = inputs[k];
    this.computeHeads(varying);
    for (let k = 0; k < checks.length; k++) checks[k]();
    this.tape.load();
  }

  /** Continues the run until the outputs are known up to `order`. A `tick` is called before each degree. */
  extend(order: number, tick?: Tick): void {
    while (this.reached < order) {
      tick?.();
      const next = tick === undefined ? order : this.reached + 1;
      this.tape.extend(this.reached, next);
      this.reached = next;
    }
  }

  /** It may have overflowed, which the domain's `isFinite` tells. */
  coefficient(output: number, n: number): A {
    const { head, row } = this.program.outputs[output];
    return n === 0 ? this.tape.heads[head] : this.tape.at(row, n);
  }

  /** The coefficients from 0 to `order`. */
  coefficients(output: number, order: number): A[] {
    const all = new Array<A>(order + 1);
    for (let n = 0; n <= order; n++) all[n] = this.coefficient(output, n);
    return all;
  }

  /** The terms from degree 1 to `order`, summed at x. */
  increment(output: number, order: number, x: A): A {
    return this.tape.sum(this.program.outputs[output].row, order, x, false);
  }

  /** The derivative of `increment` by x. */
  slope(output: number, order: number, x: A): A {
    return this.tape.sum(this.program.outputs[output].row, order, x, true);
  }

  private computeHeads(list: readonly Head<A>[]): void {
    const { K } = this;
    const { heads } = this.tape;
    for (let k = 0; k < list.length; k++) {
      const { kind, slot, operands, value } = list[k];
      if (value !== undefined) heads[slot] = value(this.headsAt(operands));
      else if (kind === "product") heads[slot] = K.mul(heads[operands[0]], heads[operands[1]]);
      else if (kind === "sum") heads[slot] = K.add(heads[operands[0]], heads[operands[1]]);
      else if (kind === "difference") heads[slot] = K.sub(heads[operands[0]], heads[operands[1]]);
      else heads[slot] = K.div(heads[operands[0]], heads[operands[1]]);
    }
  }

  private headsAt(slots: readonly number[]): A[] {
    const { heads } = this.tape;
    return slots.map((slot) => heads[slot]);
  }

  /** f(g) = Σ cₖ·(g − g₀)ᵏ. Degree n costs n products of length n, or of the degree of g if that is lower. */
  private compose(instruction: Instruction, n: number): A {
    const { K, tape, compositions } = this;
    if (n === 1) {
      const taylor = taylorAt(K, this.program.rules[instruction.g], tape.heads[instruction.h]);
      compositions.set(instruction, { powers: [], taylor, coefficients: [] });
    }
    const { powers, taylor, coefficients } = compositions.get(instruction) as Composition<A>;
    // powers[k][j] is the coefficient of degree k + 1 + j in the power k + 1.
    powers.push([]);
    coefficients.push(taylor(n));
    powers[0].push(tape.at(instruction.a, n));
    for (let k = 1; k < n; k++) {
      const g = powers[0].slice(0, Math.min(n - k, instruction.degreeA));
      const lower = g.map((_, i) => powers[k - 1][n - k - 1 - i]);
      powers[k].push(K.dot(g, lower));
    }
    const column = powers.map((power) => power[power.length - 1]);
    return K.dot(coefficients, column);
  }
}
