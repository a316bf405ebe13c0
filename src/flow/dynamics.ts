/** An ODE as a first-order system x′ = f(t, x). */
import { CotensorError, hasCode } from "../common/error.js";
import type { Term } from "../cotensor/term.js";
import { readConstant } from "../formula/box.js";
import { tellingOf, warningsLeft } from "../formula/misreadings/misreadings.js";
import { readSystem } from "../formula/equations/notation.js";
import { evaluator } from "../graph/evaluate.js";
import { type Expression, ZERO, variable } from "../graph/expression.js";
import { parseExpression } from "../formula/syntax/parser.js";
import { Resolver } from "../formula/resolve.js";
import { readProblem } from "../formula/equations/solve.js";
import { sourceOf } from "../formula/syntax/source.js";
import type { System } from "../formula/equations/system.js";
import { degreesIn, nodesOf, variablesIn } from "../graph/walk.js";
import type { Algebra } from "../number/algebra.js";
import type { Constant } from "../number/constant.js";
import type { Domain } from "../number/domain.js";
import type { TapeMaker } from "../series/recurrence/tape.js";
import { type Recorder, Recurrence } from "../series/recurrence/recurrence.js";
import type { FlowOptions } from "./options.js";

const primed = (name: string, order: number): string => name + "'".repeat(order);

const uncertainIn = (roots: readonly Expression[]): Expression[] =>
  nodesOf(roots).filter(({ op }) => op === "uncertain");

/** With parameters, the time is what a reading with their values written in leaves free. */
const readWith = (text: string, { variables, limits }: FlowOptions, parameters: readonly string[]): System => {
  if (parameters.length === 0) return readSystem(text, { variables, limits });
  const odd = parameters.find((name) => !/^\p{L}[\p{L}\d_]*$/u.test(name));
  if (odd !== undefined) throw new CotensorError("usage", `the parameter ${JSON.stringify(odd)} needs a plain name.`);
  const valued = [sourceOf(text, limits).text, ...parameters.map((name) => `${name} = 1`)].join("\n");
  const { args, misreadings } = readSystem(valued, { variables, limits });
  return { ...readSystem(text, { variables: [...args, ...parameters], limits }), misreadings };
};

export class Dynamics {
  readonly time: string;
  /**
   * The unknowns with their lower derivatives, then the parameters. The state has one more component, without a name,
   * for each uncertain constant of the field: that keeps it one number for all time.
   */
  readonly names: readonly string[];
  /** How many components come before the parameters. */
  readonly moving: number;
  readonly start: Expression;
  readonly initial: readonly Expression[];
  /** Every uncertain constant of the field and the initial state. */
  readonly uncertain: readonly Expression[];
  readonly autonomous: boolean;
  private readonly rates: readonly Expression[];
  private readonly positions: ReadonlyMap<string | Expression, number>;
  private readonly system: System;

  constructor(text: string, options: FlowOptions) {
    const parameters = Object.entries(options.parameters ?? {});
    const given = parameters.map(([name]) => name);
    const system = (this.system = readWith(text, options, given));
    if (system.args.length > 1)
      throw new CotensorError(
        "usage",
        `flow takes an ODE, but this has the variables ${system.args.join(", ")}. Use solve.`,
      );
    this.time = system.args[0];
    const free = system.variables.find((name) => name !== this.time && !given.includes(name));
    if (free !== undefined) throw new CotensorError("usage", `${free} has no value. Give it one, as in ${free} = 1.`);
    const { center, unknowns, rates } = tellingOf(system.misreadings, () => readProblem(system));
    const clock = system.variables.indexOf(this.time);
    const algebraic = unknowns.find(({ orders }) => orders[clock] === 0);
    if (algebraic !== undefined)
      throw new CotensorError("usage", `${algebraic.name} has no derivative in the equations. Substitute it first.`);
    const rows = unknowns.flatMap(({ name, orders, data }, j) =>
      data
        .toSorted((a, b) => a.order - b.order)
        .map(({ order, value }) => ({
          name: primed(name, order),
          value,
          rate: order + 1 < orders[clock] ? variable(primed(name, order + 1)) : rates[j],
        })),
    );
    const dependent = rows.find(({ value }) => variablesIn([value]).length > 0);
    if (dependent !== undefined)
      throw new CotensorError(
        "usage",
        `the initial value of ${dependent.name} must be a constant, without parameters.`,
      );
    for (const [name, c] of parameters)
      rows.push({ name, value: readConstant(c, `the value of ${name}`, options), rate: ZERO });
    const hidden = uncertainIn(rates);
    this.names = rows.map(({ name }) => name);
    this.moving = rows.length - parameters.length;
    this.start = center[clock];
    this.initial = [...rows.map(({ value }) => value), ...hidden];
    this.rates = [...rows.map(({ rate }) => rate), ...hidden.map(() => ZERO)];
    this.positions = new Map([...this.names, ...hidden].map((key, k) => [key, k]));
    this.uncertain = uncertainIn(this.initial);
    this.autonomous = !variablesIn(rates).includes(this.time);
  }

  get warnings(): readonly string[] {
    return warningsLeft(this.system.misreadings);
  }

  get dimension(): number {
    return this.rates.length;
  }

  /** Whether the field is affine in the state. */
  get linear(): boolean {
    const isState = (e: Expression): boolean =>
      e.op === "variable" ? e.name !== this.time : e.op === "unknown" || e.isUncertain;
    return degreesIn(this.rates, isState).every((degree) => degree <= 1);
  }

  /** The value of any expression at a time and a state. */
  valuesAt<A>(K: Algebra<A>, t: A, x: readonly A[]): (e: Expression) => A {
    const at = (key: string | Expression): A => x[this.positions.get(key) as number];
    const clock = this.system.variables.indexOf(this.time);
    return evaluator(K, {
      variable: (name) => (name === this.time ? t : at(name)),
      unknown: ({ name, orders }) => at(primed(name, orders[clock])),
      uncertain: at,
    });
  }

  field<A>(K: Algebra<A>, t: A, x: readonly A[]): A[] {
    return this.rates.map(this.valuesAt(K, t, x));
  }

  /** The same where a segment starts. A field that has no value there is a mistake in the problem. */
  fieldAtStart<A>(K: Algebra<A>, t: A, x: readonly A[]): A[] {
    try {
      return this.field(K, t, x);
    } catch (error) {
      if (!hasCode(error, "domain")) throw error;
      throw new CotensorError(
        "domain",
        `the equations are singular at the start: ${error.message} Start at a regular point.`,
      );
    }
  }

  /**
   * The series in τ of the solution at the time t + στ. The inputs are the state, t and σ. With σ near the length of a
   * step, coefficients neither overflow nor underflow.
   */
  recurrence<A>(K: Domain<A>, makeTape?: TapeMaker<A>): Recurrence<A> {
    const n = this.dimension;
    const define = ({ algebra, inputs, integral, lazy }: Recorder<A>): Term<A, 1>[] => {
      const [t, unit] = inputs.slice(n);
      const x = this.rates.map((rate, i) => (rate === ZERO ? inputs[i] : lazy(() => integral(inputs[i], unit, f[i]))));
      const f: Term<A, 1>[] = this.field(algebra, integral(t, unit, algebra.constant(1)), x);
      return x;
    };
    return new Recurrence(K, n + 2, define, makeTape);
  }

  /** A formula in the time, the state and the named constants. */
  read(formula: Constant, what: string): Expression {
    if (typeof formula !== "string") return readConstant(formula, what);
    const {
      source: { limits, derivatives },
      constants,
    } = this.system;
    const known = [this.time, ...this.names];
    const source = { ...sourceOf(formula, limits), derivatives };
    const e = new Resolver(source, {
      variables: new Set(known),
      lookUp: ({ name, primes, args }) =>
        args ? undefined : primes > 0 ? variable(primed(name, primes)) : constants.get(name),
    }).resolve(parseExpression(source));
    const stray = variablesIn([e]).find((name) => !known.includes(name));
    if (stray !== undefined)
      throw new CotensorError("usage", `${what} has ${stray} in it, but may use only ${known.join(", ")}.`);
    return e;
  }

  /** The new value of each component of the state. */
  readChanges(changes: Readonly<Record<string, Constant>>): (Expression | undefined)[] {
    const stray = Object.keys(changes).find((name) => !this.names.includes(name));
    if (stray !== undefined)
      throw new CotensorError(
        "usage",
        `${stray} is not part of the state (${this.names.join(", ")}). A constant that changes belongs in "parameters".`,
      );
    const given = new Map(Object.entries(changes));
    return this.rates.map((_, i) => {
      const formula = given.get(this.names[i]);
      return formula === undefined ? undefined : this.read(formula, `the new value of ${this.names[i]}`);
    });
  }

  /** The named components of a state. */
  record<A, T>(x: readonly A[], value: (a: A) => T): Record<string, T> {
    return Object.fromEntries(this.names.map((name, i) => [name, value(x[i])]));
  }
}
