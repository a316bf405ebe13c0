/** Formulas: text that stands for a function, in any algebra. */
import { Printed } from "../common/printing.js";
import { CotensorError, type Result, attempt } from "../common/error.js";
import { type Limits, withDefaults } from "../common/limits.js";
import { Graph } from "../graph/graph.js";
import { alphabetically, variablesIn } from "../graph/walk.js";
import type { Algebra, GenericFunction } from "../number/algebra.js";
import { printExpression } from "../graph/print.js";
import { formulaOfSeries } from "./equations/lazy/unfolding.js";
import type { LazyValue } from "./lazy-value.js";
import { Series, type Space } from "../series/series.js";
import type { Variables } from "../series/variables.js";
import { evaluator, functionOf } from "../graph/evaluate.js";
import { type Expression, type Unknown, expression } from "../graph/expression.js";
import { gluedHint } from "./misreadings/glued.js";
import { type Misreading, findMisreadings, warningsLeft } from "./misreadings/misreadings.js";
import { openNames, referent, sortClauses } from "../language/definitions.js";
import { isBuiltIn } from "../language/scope.js";
import { parseClauses, secondFormula } from "../language/syntax/parser.js";
import { Resolver } from "../language/resolve.js";
import { errorAt, sourceOf } from "../language/syntax/source.js";
import type { NameSyntax } from "../language/syntax/syntax.js";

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
export const plainNames = (uses: readonly NameSyntax[], { variables, complex }: ParseOptions): Set<string> => {
  const names = new Set(variables);
  for (const { name, args } of uses) if (!args && !isBuiltIn(name, complex)) names.add(name);
  return names;
};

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

/** What a reader of formulas wants of them. */
export interface Purpose {
  /** Whether a constant would be of little use. */
  readonly needsVariable?: boolean;
  /** Whether an equation stands for the difference of its sides. */
  readonly takesEquations?: boolean;
  readonly takesMany?: boolean;
  /** Those of the variables that stand for functions of the others. They become unknowns. */
  readonly functions?: readonly string[];
}

const NO_EQUATION =
  "this is an equation, and a formula is needed here. Use roots to find where it holds, or solve for an unknown function.";

/** The formulas of a text, with its definitions written in. The parameters of `f(y, x) = …` are the first variables. */
export const readFormulas = (text: string, options: ParseOptions, purpose: Purpose): Formula[] => {
  const { needsVariable = false, takesEquations = false, takesMany = false, functions = [] } = purpose;
  const source = sourceOf(text, options.limits, options.variables);
  const { definitions, results } = sortClauses(source, parseClauses(source), takesEquations);
  const equation = takesEquations ? undefined : results.find(({ right }) => right !== undefined);
  if (equation !== undefined) throw errorAt(source, equation.left.at, NO_EQUATION);
  if (results.length > 1 && !takesMany) throw secondFormula(source, results[1].left.at);

  const trees = results.flatMap(({ left, right }) => (right ? [left, right] : [left]));
  const defined = new Set(definitions.map(({ name }) => name));
  const isOpen = (use: NameSyntax): boolean => defined.size === 0 || referent(defined, use) === undefined;
  const plain = plainNames(openNames(trees, definitions).filter(isOpen), options);
  const independent = [...(options.variables ?? plain)].filter((name) => !functions.includes(name));
  const lookUp = ({ name, args, primes }: NameSyntax): Expression | undefined =>
    functions.includes(name) && !args && primes === 0
      ? expression({ op: "unknown", name, orders: independent.map(() => 0) })
      : undefined;
  const resolver = new Resolver(source, { variables: plain, independent, complex: options.complex, lookUp });
  for (const definition of definitions) resolver.define(definition);
  const expressions = results.map(({ left, right }) =>
    right ? resolver.difference(left, right) : resolver.resolve(left),
  );

  const occurring = variablesIn(expressions);
  checkVariables(options.variables ?? occurring, occurring);
  const heads = definitions.filter(({ statement }) => statement.left === trees[0]).flatMap((d) => d.parameters);
  // A variable stays one where a derivative has removed it.
  const written = resolver.hasDifferentiated ? [...new Set([...occurring, ...plain])].sort(alphabetically) : occurring;
  const variables = options.variables ?? [...new Set([...heads, ...written])];
  const misreadings = findMisreadings(source, [...trees, ...definitions.map(({ statement }) => statement.right)], {
    guessed: options.variables === undefined ? variables.slice(heads.length) : [],
    isGiven: (name) => variables.includes(name) || defined.has(name),
    lacksVariable: needsVariable && variables.length === 0,
  });
  return expressions.map((e) => new Formula(text, variables, e, misreadings));
};

export const readFormula = (text: string, options: ParseOptions = {}, purpose: Purpose = {}): Formula =>
  readFormulas(text, options, purpose)[0];

export const parseFormula = (text: string, options: ParseOptions = {}): Result<Formula> =>
  attempt(() => readFormula(text, options));

/** The series that a formula stands for. Its names are the space's variables, and the series in `named`. */
export const parseSeries = <A, V extends Variables>(
  S: Space<A, V>,
  text: string,
  named: Readonly<Record<string, Series<A, V>>> = {},
): Result<Series<A, V>> =>
  attempt(() => {
    const values: Readonly<Record<string, Series<A, V>>> = { ...S.variables, ...named };
    const options = {
      variables: [...new Set([...S.names, ...Object.keys(named)])],
      complex: S.domain.numbers === "complex",
      limits: S.limits,
    };
    const functions = Object.keys(named).filter((name) => !S.names.includes(name));
    const variable = (name: string): Series<A, V> => values[name];
    const unknown = ({ name, orders, point }: Unknown): Series<A, V> => {
      if (point !== undefined) throw new CotensorError("usage", `${name} takes no arguments here. Use compose.`);
      return orders.reduce((f, order, k) => (order > 0 ? f.diff(S.names[k], order) : f), values[name]);
    };
    return S.own(evaluator(S.algebra, { variable, unknown })(readFormula(text, options, { functions }).expression));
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
export const parsedFor = ({ names, limits }: Graph, f: FormulaInput, purpose?: Purpose): Formula | GenericFunction => {
  if (f instanceof Series) return formulaOf(f);
  return typeof f === "function" || f instanceof Formula
    ? f
    : readFormula(f as string, { variables: names, limits }, purpose);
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
