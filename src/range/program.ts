/** A function recorded once as a graph of operations, so that its parts can be evaluated and differentiated alone. */
import { CotensorError } from "../common/error.js";
import type { Limits } from "../common/limits.js";
import type { Algebra, GenericFunction } from "../number/algebra.js";
import { type Constant, readBounds } from "../number/constant.js";
import { checkWhole } from "../number/enclosing.js";
import { type FunctionName, functionsFrom } from "../number/functions/index.js";

/** The operations that only derivatives use. `partials.ts` gives their meaning. */
type SlopeOperation = "sign" | "steep" | "jump" | "sincTerm";
type Arithmetic = "add" | "sub" | "mul" | "div" | "neg" | "powInteger" | "pow" | "atan2";
export type Operation = "variable" | "constant" | "pi" | Arithmetic | FunctionName | SlopeOperation;

const degreeOf = (op: Operation, p: number, q: number, n: number): number => {
  if (op === "variable") return 1;
  if (op === "add" || op === "sub" || op === "neg") return Math.max(p, q);
  if (op === "mul") return p + q;
  if (op === "div" && q === 0) return p;
  if (op === "powInteger" && n >= 0) return p * Math.max(n, 1);
  return p + q === 0 ? 0 : Infinity;
};

export class Step {
  /** A bound on the degree as a polynomial: 0 just when no variable occurs, and infinite for any other function. */
  readonly degree: number;
  /** Whether an uncertain constant occurs. */
  readonly uncertain: boolean;
  #plan?: readonly Step[];

  /** Operands have smaller ids. `n` is a variable's position, an exponent, or 1 for an uncertain constant. */
  constructor(
    readonly id: number,
    readonly op: Operation,
    readonly operands: readonly Step[],
    readonly n: number,
    readonly constant: Constant,
  ) {
    this.degree = degreeOf(op, operands[0]?.degree ?? 0, operands[1]?.degree ?? 0, n);
    this.uncertain = op === "constant" ? n === 1 : operands.some((a) => a.uncertain);
  }

  /** Every step that this one needs, operands first, and itself last. */
  get plan(): readonly Step[] {
    if (this.#plan !== undefined) return this.#plan;
    const needed = new Set<Step>([this]);
    for (const step of needed) for (const operand of step.operands) needed.add(operand);
    return (this.#plan = [...needed].sort((a, b) => a.id - b.id));
  }

  /** The positions of the variables that occur. */
  get variables(): number[] {
    return this.plan.flatMap(({ op, n }) => (op === "variable" ? [n] : []));
  }
}

/** Equal steps are one object. Each uncertain constant is its own, since two that read alike may differ. */
export class Program {
  readonly algebra: Algebra<Step>;
  readonly #steps = new Map<string, Step>();

  constructor(limits: Limits) {
    const binary =
      (op: Operation) =>
      (a: Step, b: Step): Step =>
        this.step(op, [a, b]);
    this.algebra = {
      ...functionsFrom((name, x: Step) => this.step(name, [x])),
      constant: (c) => {
        const [lo, hi] = readBounds(c, limits);
        return lo === hi
          ? this.#intern(String(lo), "constant", [], 0, lo)
          : this.#intern(`?${this.size}`, "constant", [], 1, c);
      },
      pi: () => this.step("pi", []),
      add: binary("add"),
      sub: binary("sub"),
      // An enclosure of a square has no negative member.
      mul: (a, b) => (a === b ? this.step("powInteger", [a], 2) : this.step("mul", [a, b])),
      div: binary("div"),
      neg: (a) => this.step("neg", [a]),
      powInteger: (a, n) => (n === 1 ? a : this.step("powInteger", [a], checkWhole(n))),
      pow: binary("pow"),
      atan2: binary("atan2"),
    };
  }

  get size(): number {
    return this.#steps.size;
  }

  variable(position: number): Step {
    return this.step("variable", [], position);
  }

  step(op: Operation, operands: readonly Step[], n: number = 0): Step {
    return this.#intern(`${op} ${n} ${operands.map((a) => checkStep(a).id).join()}`, op, operands, n, 0);
  }

  record(f: GenericFunction, inputs: readonly Step[]): Step {
    return checkStep(f(this.algebra, ...inputs));
  }

  #intern(key: string, op: Operation, operands: readonly Step[], n: number, constant: Constant): Step {
    const step = this.#steps.get(key) ?? new Step(this.size, op, operands, n, constant);
    this.#steps.set(key, step);
    return step;
  }
}

const checkStep = (value: unknown): Step => {
  if (value instanceof Step) return value;
  throw new CotensorError(
    "usage",
    `the function used ${String(value)} as a value. Make numbers with K.constant, and give a range for each argument.`,
  );
};

/** One step of a recorded function, from the values of its operands. */
export const perform = <A>(K: Algebra<A>, step: Step, a: A, b: A): A => {
  const { op } = step;
  switch (op) {
    case "constant":
      return K.constant(step.constant);
    case "pi":
      return K.pi();
    case "add":
      return K.add(a, b);
    case "sub":
      return K.sub(a, b);
    case "mul":
      return K.mul(a, b);
    case "powInteger":
      return K.powInteger(a, step.n);
    case "div":
    case "pow":
    case "atan2":
      return K[op](a, b);
    default:
      return K[op as FunctionName | "neg"](a);
  }
};

/** The recorded function, to run in any algebra. */
export const functionOf =
  (result: Step): GenericFunction =>
  <A>(K: Algebra<A>, ...inputs: A[]) => {
    const values: A[] = [];
    for (const step of result.plan) {
      const [a, b] = step.operands;
      values[step.id] =
        step.op === "variable" ? inputs[step.n] : perform(K, step, a && values[a.id], b && values[b.id]);
    }
    return values[result.id];
  };
