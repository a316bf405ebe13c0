/** An expression's value in any algebra. */
import { CotensorError } from "../common/error.js";
import type { Algebra, GenericFunction } from "../number/algebra.js";
import { applyFunction } from "../number/functions/index.js";
import { type Expression, type ExpressionOf, type Unknown, exactValue } from "./expression.js";
import { fold, nodesOf } from "./walk.js";

/** The values of what an algebra has no operation for. */
export interface Bindings<A> {
  readonly variable?: (name: string) => A | undefined;
  readonly unknown?: (unknown: Unknown) => A | undefined;
  /** Replaces the plain enclosure of an uncertain constant, for a caller that tracks it as a parameter. */
  readonly uncertain?: (constant: ExpressionOf<"uncertain">) => A | undefined;
  /** The operations of series, from the values of their operands. */
  readonly other?: (e: Expression, a: A, b: A) => A | undefined;
}

const uncertainIn = <A>(K: Algebra<A>, { ends }: ExpressionOf<"uncertain">): A => {
  const [a, b] = ends.map(exactValue);
  if (a && b) return K.constant(`[${a}, ${b}]`);
  const [lo, hi] = ends.map(evaluator(K));
  return K.add(lo, K.mul(K.constant("[0, 1]"), K.sub(hi, lo)));
};

/** The error for an operation that only series have. */
export const notFormula = (e: Expression): CotensorError =>
  new CotensorError("usage", `a formula is needed here, and this has the operation ${e.op} in it.`);

const bound = <A>(e: Expression, value: A | undefined): A => {
  if (value !== undefined) return value;
  throw e.op === "variable" || e.op === "unknown"
    ? new CotensorError("usage", `${e.name} has no value.`)
    : notFormula(e);
};

const UNBOUND = {};

/** One operation, from the values a and b of its operands. */
export const perform = <A>(K: Algebra<A>, e: Expression, a: A, b: A, bindings: Bindings<A> = UNBOUND): A => {
  switch (e.op) {
    case "add":
      return K.add(a, b);
    case "sub":
      return K.sub(a, b);
    case "mul":
      return K.mul(a, b);
    case "div":
    case "pow":
    case "atan2":
      return K[e.op](a, b);
    case "neg":
      return K.neg(a);
    case "powInteger":
      return K.powInteger(a, e.n);
    case "apply":
      return applyFunction(K, e.name, a);
    case "reciprocal":
      return K.div(K.constant(1), a);
    case "conj":
      return bound(e, K.conj?.(a) ?? bindings.other?.(e, a, b));
    case "number":
      return K.constant(e.value);
    case "pi":
      return K.pi();
    case "uncertain":
      return bindings.uncertain?.(e) ?? uncertainIn(K, e);
    case "variable":
      return bound(e, bindings.variable?.(e.name));
    case "unknown":
      return bound(e, bindings.unknown?.(e));
    default:
      return bound(e, bindings.other?.(e, a, b));
  }
};

/** A function from expressions to values, which computes a shared subexpression once across all its calls. */
export const evaluator = <A>(K: Algebra<A>, bindings: Bindings<A> = UNBOUND): ((e: Expression) => A) => {
  const values = new Map<Expression, A>();
  return (root) => fold(root, values, (e, [a, b]) => perform(K, e, a, b, bindings));
};

/** The value of an expression without variables. */
export const evaluateConstant = <A>(K: Algebra<A>, e: Expression): A => evaluator(K)(e);

/** Binds `names[k]` to `values[k]`. */
export const byPosition = <A>(names: readonly string[], values: readonly A[]): Bindings<A> => ({
  variable: (name) => values[names.indexOf(name)],
});

/** An expression with the places of its value and of its operands' values in an array. A missing operand is at 0. */
export interface Scheduled {
  readonly expression: Expression;
  readonly place: number;
  readonly a: number;
  readonly b: number;
  /** The position of a variable among the names, and −1 for anything else. */
  readonly position: number;
  readonly isConstant: boolean;
}

/** All that `root` needs, with operands first, for a caller that evaluates it often. `places` grows by what is new. */
export const schedule = (root: Expression, names: readonly string[], places: Map<Expression, number>): Scheduled[] =>
  nodesOf([root]).map((e) => {
    const place = places.get(e) ?? places.size;
    places.set(e, place);
    const [a = 0, b = 0] = e.operands.map((operand) => places.get(operand));
    const position = e.op === "variable" ? names.indexOf(e.name) : -1;
    return { expression: e, place, a, b, position, isConstant: e.degree === 0 };
  });

/** The function whose arguments are the named variables, in that order. */
export const functionOf = (root: Expression, names: readonly string[] = []): GenericFunction => {
  const entries = schedule(root, names, new Map());
  return <A>(K: Algebra<A>, ...inputs: A[]): A => {
    const values: A[] = [];
    for (const { expression, a, b, position } of entries)
      values.push(position < 0 ? perform(K, expression, values[a], values[b]) : inputs[position]);
    return values[values.length - 1];
  };
};
