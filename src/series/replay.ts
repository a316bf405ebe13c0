/** Making a series again from its definition, with other series for its variables or in another domain. */
import type { Constant } from "../number/constant.js";
import type { Series } from "./series.js";
import type { Space } from "./space.js";
import type { Variables } from "./variables.js";

type Any<A> = Series<A, Variables>;

/**
 * How to make a series again in any domain, for the operations that a `Definition` has no word for. A series with
 * one has a `lazy` definition that is not recursive. Without `apply`, its coefficients are simply carried over.
 */
export interface Recipe<A> {
  readonly operands: readonly Any<A>[];
  readonly apply?: <B>(operands: readonly Any<B>[]) => Any<B>;
}

/** The operands in a definition. A lazy value has none. */
const operandsOf = <A>({ definition: d }: Any<A>): readonly Any<A>[] => ("b" in d ? [d.a, d.b] : "a" in d ? [d.a] : []);

/**
 * Folds a graph without cycles from its leaves, each node once. `done` may hold results already. It uses a work list,
 * since a sum built in a loop is as deep as it is long.
 */
export const fold = <N, T>(
  root: N,
  done: Map<N, T>,
  parts: (node: N) => readonly N[],
  rule: (node: N, parts: T[]) => T,
): T => {
  for (const work = [root]; work.length > 0;) {
    const s = work[work.length - 1];
    const missing = done.has(s) ? [] : parts(s).filter((part) => !done.has(part));
    work.push(...missing);
    if (missing.length > 0) continue;
    if (!done.has(s))
      done.set(
        s,
        rule(
          s,
          parts(s).map((part) => done.get(part) as T),
        ),
      );
    work.pop();
  }
  return done.get(root) as T;
};

/** The operands, where a lazy value with a recipe, which is not recursive, stands for its body. */
export const unfolded = <A>(s: Any<A>): readonly Any<A>[] =>
  s.recipe !== undefined && s.definition.op === "lazy" ? [s.definition.body()] : operandsOf(s);

/** The operation of `s` on other operands, if it acts on values point by point. */
const pointwise = <A, B>(
  { definition: d }: Any<A>,
  T: Space<B, Variables>,
  [a, b]: readonly Any<B>[],
  leaves: { readonly variable: (k: number) => Any<B>; readonly constant: (c: A | Constant) => B | Constant },
): Any<B> | undefined => {
  switch (d.op) {
    case "constant":
      return T.constant(leaves.constant(d.value));
    case "pi":
      return T.algebra.pi();
    case "variable":
      return leaves.variable(d.variable);
    case "add":
    case "sub":
    case "mul":
    case "div":
    case "pow":
    case "atan2":
      return a.combine(d.op, b);
    case "neg":
      return a.neg();
    case "powInteger":
      return a.pow(d.n);
    case "apply":
      return a.apply(d.name);
    case "lift":
      return a.mul(leaves.variable(d.variable));
    default:
      return undefined;
  }
};

/** The formula of f with the `values` for its variables, if f is a formula and nothing else. */
export const withValues = <A>(f: Any<A>, values: readonly Any<A>[]): Any<A> | undefined => {
  const leaves = { variable: (k: number): Any<A> => values[k], constant: (c: A | Constant): A | Constant => c };
  return fold<Any<A>, Any<A> | undefined>(f, new Map(), unfolded, (s, operands) => {
    if (!operands.every((operand) => operand !== undefined)) return undefined;
    return s.recipe !== undefined ? operands[0] : pointwise(s, values[0].space, operands, leaves);
  });
};

/** Carries series to the domain of `T` by `embed`, with the `replaced` ones standing for others. */
export const inDomainOf = <A, B>(
  T: Space<B, Variables>,
  embed: (value: A | Constant) => B,
  replaced: Iterable<readonly [Any<A>, Any<B>]>,
): ((s: Any<A>) => Any<B>) => {
  const done = new Map(replaced);
  const spaces = new Map([[JSON.stringify(T.names), T]]);
  const rule = (s: Any<A>, operands: Any<B>[]): Any<B> => {
    if (s.recipe?.apply !== undefined) return s.recipe.apply(operands);
    const { definition: d, space } = s;
    const key = JSON.stringify(space.names);
    const U = spaces.get(key) ?? T.sibling(T.domain, space.names);
    spaces.set(key, U);
    const [a, b] = operands;
    if (d.op === "hadamard") return a.hadamard(b);
    if (d.op === "diff" || d.op === "integrate" || d.op === "set") return a[d.op](U.names[d.variable]);
    if (d.op === "lazy" && s.recipe === undefined) return U.lazy(() => carry(d.body()), d.name);
    return (
      pointwise(s, U, operands, { variable: (k) => U.variables[U.names[k]], constant: embed }) ??
      U.source("in another domain", (index) => embed(space.engine.coefficient(s.term, index)), s.term.support)
    );
  };
  const carry = (s: Any<A>): Any<B> => fold(s, done, (t) => t.recipe?.operands ?? operandsOf(t), rule);
  return carry;
};
