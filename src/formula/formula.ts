/** Formulas: text that stands for a function, in any algebra. */
import { Printed } from "../common/printing.js";
import { CotensorError, type Result, attempt } from "../common/error.js";
import { type Limits, withDefaults } from "../common/limits.js";
import { Graph } from "../graph/graph.js";
import { variablesIn } from "../graph/walk.js";
import type { Algebra, GenericFunction } from "../number/algebra.js";
import { printExpression } from "../graph/print.js";
import { formulaOfSeries } from "./equations/lazy/unfolding.js";
import type { LazyValue } from "./lazy-value.js";
import { Series, type Space } from "../series/series.js";
import type { Variables } from "../series/variables.js";
import { evaluator, functionOf } from "../graph/evaluate.js";
import type { Expression } from "../graph/expression.js";
import { gluedHint } from "./misreadings/glued.js";
import { type Misreading, findMisreadings, warningsLeft } from "./misreadings/misreadings.js";
import { parseExpression } from "../language/syntax/parser.js";
import { Resolver, isBuiltIn } from "../language/resolve.js";
import { sourceOf } from "../language/syntax/source.js";
import { type Syntax, namesIn } from "../language/syntax/syntax.js";

export interface ParseOptions {
  /** The variables, in order. By default they are the free names, alphabetically. */
  readonly variables?: readonly string[];
  /** Whether `i` is the imaginary unit. */
  readonly complex?: boolean;
  readonly limits?: Partial<Limits>;
}

export class Formula extends Printed {
  readonly text: string;
  readonly variables: readonly string[];
  /** What may not be as it was meant, and how to settle it. */
  readonly warnings: readonly string[];
  /** @internal */
  readonly expression: Expression;
  /** @internal */
  readonly misreadings: readonly Misreading[];

  /** @internal */
  constructor(text: string, variables: readonly string[], expression: Expression, misreadings: readonly Misreading[]) {
    super();
    this.text = text;
    this.variables = variables;
    this.expression = expression;
    this.misreadings = misreadings;
    this.warnings = warningsLeft(misreadings);
  }

  /** The value in any algebra: `Real`, `Interval`, a space's `algebra`, a model's. */
  evaluate<A>(K: Algebra<A>, values: Readonly<Record<string, A>> = {}): A {
    const variable = (name: string): A | undefined => (Object.hasOwn(values, name) ? values[name] : undefined);
    return evaluator(K, { variable })(this.expression);
  }

  toString(): string {
    return this.text;
  }
}

/** The given variables, and the names that stand on their own somewhere. Such a name before a parenthesis is a factor. */
export const plainNames = (trees: readonly Syntax[], { variables = [], complex }: ParseOptions): Set<string> =>
  new Set([
    ...variables,
    ...namesIn(trees).flatMap(({ name, args }) => (args || isBuiltIn(name, complex) ? [] : [name])),
  ]);

/** Refuses a list of variables with a repeated name, or without one of `free`. */
export const checkVariables = (variables: readonly string[], free: readonly string[]): void => {
  const listed = new Set(variables);
  if (listed.size < variables.length)
    throw new CotensorError("usage", `a variable is named twice in ${variables.join(", ")}.`);
  const missing = free.find((name) => !listed.has(name));
  if (missing !== undefined)
    throw new CotensorError(
      "usage",
      `${missing} has no value, and is not among the variables (${variables.join(", ")}).${gluedHint([missing], variables)}`,
    );
};

/** `needsVariable` says that a constant would be of little use. */
export const readFormula = (text: string, options: ParseOptions = {}, needsVariable: boolean = false): Formula => {
  const source = sourceOf(text, options.limits);
  const syntax = parseExpression(source);
  const scope = { variables: plainNames([syntax], options), complex: options.complex };
  const expression = new Resolver(source, scope).resolve(syntax);
  const free = variablesIn([expression]);
  checkVariables(options.variables ?? free, free);
  const variables = options.variables ?? free;
  const misreadings = findMisreadings(source, [syntax], {
    guessed: options.variables === undefined ? free : [],
    isGiven: (name) => variables.includes(name),
    lacksVariable: needsVariable && variables.length === 0,
  });
  return new Formula(text, variables, expression, misreadings);
};

export const parseFormula = (text: string, options: ParseOptions = {}): Result<Formula> =>
  attempt(() => readFormula(text, options));

/** The series that a formula stands for. Its names are the space's variables, and the series in `named`. */
export const parseSeries = <A, V extends Variables>(
  S: Space<A, V>,
  text: string,
  named: Readonly<Record<string, Series<A, V>>> = {},
): Result<Series<A, V>> =>
  attempt(() => {
    const values = { ...S.variables, ...named };
    const options = { variables: Object.keys(values), complex: S.domain.numbers === "complex", limits: S.limits };
    return S.own(readFormula(text, options).evaluate<Series<A, V>>(S.algebra, values));
  });

/** A function as users give it to the rigorous routines. */
export type FunctionInput = string | Formula | GenericFunction;

/** The same, or a series that was built from a formula. */
export type FormulaInput<Variable extends string = string> = FunctionInput | LazyValue<Variable>;

/** The formula that a series was built from, in the variables themselves and not in their offsets from a centre. */
const formulaOf = <A>({ space: S, expression: written }: Series<A, Variables>): Formula => {
  if (S.domain.numbers === "complex")
    throw new CotensorError("usage", "a real function is needed, but this series is complex.");
  const expression = formulaOfSeries(S, written);
  return new Formula(printExpression(expression), S.names, expression, []);
};

/** Text is read in the graph's variables. */
export const parsedFor = ({ names, limits }: Graph, f: FormulaInput): Formula | GenericFunction => {
  if (f instanceof Series) return formulaOf(f);
  return typeof f === "function" || f instanceof Formula ? f : readFormula(f as string, { variables: names, limits });
};

/** A function, whose arguments are the graph's variables, as an expression of that graph. */
export const recordFunction = (graph: Graph, given: FormulaInput): Expression => {
  const f = parsedFor(graph, given);
  if (typeof f === "function") return graph.record(f);
  const { expression } = f;
  checkVariables(graph.names, variablesIn([expression]));
  return graph.record(graph.functionOf(expression));
};

/** The same, to run in any algebra. */
export const readFunction = (
  f: FormulaInput,
  variables: readonly string[],
  limits?: Partial<Limits>,
): GenericFunction => functionOf(recordFunction(new Graph(variables, withDefaults(limits)), f), variables);
