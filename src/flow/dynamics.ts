/** An ODE as a first-order system x′ = f(t, x). */
import { CotensorError, hasCode, ifDefined } from "../common/error.js";
import { withDefaults } from "../common/limits.js";
import type { Term } from "../cotensor/term.js";
import { readConstant } from "../formula/box.js";
import { tellingOf, warningsLeft } from "../formula/misreadings/misreadings.js";
import { type Equations, type EquationsInput, readEquations } from "../formula/equations/input.js";
import { readSystem } from "../formula/equations/notation.js";
import { perform } from "../graph/evaluate.js";
import { type Expression, ZERO, expression, variable } from "../graph/expression.js";
import { Graph } from "../graph/graph.js";
import { parseExpression } from "../language/syntax/parser.js";
import { Resolver } from "../language/resolve.js";
import { readProblem } from "../formula/equations/solve.js";
import { type NameSyntax, isBare, sidesOf } from "../language/syntax/syntax.js";
import { substituted, withLeaves } from "../graph/substitute.js";
import { sourceOf } from "../language/syntax/source.js";
import type { System } from "../formula/equations/system.js";
import { degreesIn, fold, nodesOf, variablesIn } from "../graph/walk.js";
import type { Algebra } from "../number/algebra.js";
import type { Constant } from "../number/constant.js";
import type { Domain } from "../number/domain.js";
import type { TapeMaker } from "../series/recurrence/tape.js";
import { type Recorder, Recurrence } from "../series/recurrence/recurrence.js";
import type { FlowOptions } from "./options.js";

/** Gives the value of an operation from those of its operands, or leaves it to the algebra. */
export type Rule<A> = (K: Algebra<A>, e: Expression, a: A, b: A) => A | undefined;

const primed = (name: string, order: number): string => name + "'".repeat(order);

const uncertainIn = (roots: readonly Expression[]): Expression[] =>
  nodesOf(roots).filter(({ op }) => op === "uncertain");

/** With parameters, the time is what a reading with their values written in leaves free. */
const readWith = (
  text: EquationsInput,
  { variables, limits }: FlowOptions,
  parameters: readonly string[],
): Equations => {
  if (parameters.length === 0 || typeof text !== "string")
    return readEquations(text, { variables, limits, isOrdinary: true });
  const odd = parameters.find((name) => !/^\p{L}[\p{L}\d_]*$/u.test(name));
  if (odd !== undefined) throw new CotensorError("usage", `the parameter ${JSON.stringify(odd)} needs a plain name.`);
  const valued = [sourceOf(text, limits).text, ...parameters.map((name) => `${name} = 1`)].join("\n");
  const { args, misreadings } = readSystem(valued, { variables, limits });
  const read = readEquations(text, { variables: [...args, ...parameters], limits });
  return { ...read, system: { ...read.system, misreadings } };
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
  /** The initial values of the components that move, before the parameters are given their values. */
  readonly initialInParameters: readonly Expression[];
  /** Every uncertain constant of the field and the initial state. */
  readonly uncertain: readonly Expression[];
  readonly autonomous: boolean;
  /** The derivative of each component. Equal parts of these are one expression. */
  readonly rates: readonly Expression[];
  private readonly positions: ReadonlyMap<string | Expression, number>;
  private readonly clock: number;
  private readonly system: System;
  /** The given lazy values that are functions of the time and the state. */
  private readonly derived: ReadonlyMap<string, Expression>;

  constructor(equations: EquationsInput, options: FlowOptions) {
    const parameters = Object.entries(options.parameters ?? {});
    const given = parameters.map(([name]) => name);
    const { system, derived, isComplex } = readWith(equations, options, given);
    [this.system, this.derived] = [system, derived];
    if (isComplex)
      throw new CotensorError(
        "usage",
        "a flow is real. Write the real and the imaginary part as two series over Real.",
      );
    if (system.args.length > 1)
      throw new CotensorError(
        "usage",
        `flow takes an ODE, but this has the variables ${system.args.join(", ")}. Use evolve to follow a PDE, or solve for its series.`,
      );
    this.time = system.args[0];
    const sides = [...sidesOf([...system.equations, ...system.conditions]), ...derived.values()];
    const isText = typeof equations === "string";
    const free = (isText ? system.variables : variablesIn(sides)).find((x) => x !== this.time && !given.includes(x));
    if (free !== undefined) {
      const how = isText ? `${free} = 1` : `{ parameters: { ${free}: 1 } }`;
      throw new CotensorError("usage", `${free} has no value. Give it one, as in ${how}.`);
    }
    const taken = given.find((name) => name === this.time || system.unknowns.includes(name) || derived.has(name));
    if (taken !== undefined) throw new CotensorError("usage", `the parameter ${taken} already has a meaning.`);
    const { center, unknowns, rates: written } = tellingOf(system.misreadings, () => readProblem(system));
    const graph = new Graph([], withDefaults(options.limits));
    const rates = written.map((rate) => graph.share(rate));
    const clock = (this.clock = system.variables.indexOf(this.time));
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
    const values = parameters.map(([name, c]) => readConstant(c, `the value of ${name}`, options));
    this.initialInParameters = rows.map(({ value }) => value);
    for (const row of rows) if (row.value.degree > 0) row.value = substituted(row.value, given, values) as Expression;
    rows.push(...given.map((name, k) => ({ name, value: values[k], rate: ZERO })));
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

  /** Whether an expression has a component in it other than the parameters. */
  moves(e: Expression): boolean {
    const isMoving = this.rates.map((_, i) => i < this.moving);
    return nodesOf([e]).some(
      (leaf) => leaf.operands.length === 0 && leaf.degree > 0 && this.leafAt(leaf, false, isMoving),
    );
  }

  /** The time or the component of the state that a leaf stands for. An uncertain constant may be neither. */
  leafAt<A>(leaf: Expression, t: A, x: readonly A[]): A {
    if (leaf.op === "variable" && leaf.name === this.time) return t;
    const key =
      leaf.op === "unknown" ? primed(leaf.name, leaf.orders[this.clock]) : leaf.op === "variable" ? leaf.name : leaf;
    return x[this.positions.get(key) as number];
  }

  /** The value of any expression at a time and a state. */
  valuesAt<A>(K: Algebra<A>, t: A, x: readonly A[], rule?: Rule<A>): (e: Expression) => A {
    const values = new Map<Expression, A>();
    const uncertain = (e: Expression): A => this.leafAt(e, t, x);
    const valueOf = (e: Expression, [a, b]: A[]): A =>
      e.op === "variable" || e.op === "unknown"
        ? this.leafAt(e, t, x)
        : (rule?.(K, e, a, b) ?? perform(K, e, a, b, { uncertain }));
    return (root) => fold(root, values, valueOf);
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
   * step, coefficients neither overflow nor underflow. The outputs are the state, and then the series of `parts`,
   * which run a degree behind.
   */
  recurrence<A>(
    K: Domain<A>,
    makeTape?: TapeMaker<A>,
    parts: readonly Expression[] = [],
    rule?: Rule<Term<A, 1>>,
  ): Recurrence<A> {
    const n = this.dimension;
    const define = ({ algebra, inputs, integral, lazy }: Recorder<A>): Term<A, 1>[] => {
      const [t, unit] = inputs.slice(n);
      const x = this.rates.map((rate, i) => (rate === ZERO ? inputs[i] : lazy(() => integral(inputs[i], unit, f[i]))));
      const value = this.valuesAt(algebra, integral(t, unit, algebra.constant(1)), x, rule);
      const f: Term<A, 1>[] = this.rates.map(value);
      return [...x, ...parts.map(value)];
    };
    return new Recurrence(K, n + 2, define, makeTape, n);
  }

  /** A formula in the time, the state and the named constants. */
  read(formula: Constant, what: string): Expression {
    if (typeof formula !== "string") return readConstant(formula, what);
    const { source: written, constants, named, variables, unknowns } = this.system;
    const known = [this.time, ...this.names];
    const source = { ...sourceOf(formula, written.limits, known), derivatives: written.derivatives };
    const orders = (primes: number): number[] => variables.map((_, k) => (k === this.clock ? primes : 0));
    const lookUp = ({ name, primes, args }: NameSyntax): Expression | undefined => {
      if (args && !(args.length === 1 && isBare(args[0]) && args[0].name === this.time && unknowns.includes(name)))
        return undefined;
      if (unknowns.includes(name)) return expression({ op: "unknown", name, orders: orders(primes) });
      return primes > 0 ? undefined : (constants.get(name) ?? named?.get(name) ?? this.derived.get(name));
    };
    const resolver = new Resolver(source, { variables: new Set(known), independent: variables, lookUp });
    const e = withLeaves(resolver.resolve(parseExpression(source, true)), (leaf) =>
      leaf.op === "unknown" ? variable(primed(leaf.name, leaf.orders[this.clock])) : undefined,
    );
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

  /**
   * The named components of a state, and the derived values that exist there. `t` gives the time, where it is known.
   * In a domain of enclosures each derived value is enclosed for all such times and states.
   */
  record<A, T>(K: Domain<A>, t: (() => A) | undefined, x: readonly A[], value: (a: A) => T): Record<string, T> {
    const entries = this.names.map((name, i): [string, T] => [name, value(x[i])]);
    for (const [name, e] of this.derived) {
      if (t === undefined && variablesIn([e]).includes(this.time)) continue;
      const a = ifDefined(() => this.valuesAt(K, t?.() ?? K.zero, x)(e));
      if (a !== undefined && K.isFinite(a)) entries.push([name, value(a)]);
    }
    return Object.fromEntries(entries);
  }
}
