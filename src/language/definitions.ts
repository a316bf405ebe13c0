/** Statements that name a subexpression, `r = sqrt(x^2 + y^2)`, or a function, `f(x) = x^2`. */
import { isFunctionName } from "../number/functions/index.js";
import { isCallable } from "./derived.js";
import { isBuiltIn } from "./scope.js";
import { isGreek, isSymbol } from "./syntax/names.js";
import { type Source, errorAt } from "./syntax/source.js";
import {
  type Clause,
  type NameSyntax,
  type Statement,
  type Syntax,
  isBare,
  isPlainName,
  namesIn,
  splitSubscript,
} from "./syntax/syntax.js";

export interface Definition {
  readonly name: string;
  /** None for a subexpression. */
  readonly parameters: readonly string[];
  readonly statement: Statement;
}

/** The definition that a statement has the shape of. Whether it is one depends on the rest of the text. */
export const asDefinition = (statement: Statement): Definition | undefined => {
  const { left } = statement;
  if (!isPlainName(left) || isFunctionName(left.name) || left.name === "pi" || left.name === "atan2") return undefined;
  const args = left.args ?? [];
  const parameters = args.flatMap((arg) => (isBare(arg) && arg.name !== "pi" ? [arg.name] : []));
  return new Set(parameters).size === args.length ? { name: left.name, parameters, statement } : undefined;
};

/** The names in a definition's right side, other than its parameters. */
export const namesUsedBy = ({ parameters, statement }: Definition): NameSyntax[] =>
  namesIn([statement.right]).filter(({ name }) => !parameters.includes(name));

/** The one of `names` that a use refers to, which `F_x` does to `F`. */
export const referent = (
  names: { has(name: string): boolean },
  { name }: Pick<NameSyntax, "name">,
): string | undefined => [name, splitSubscript(name)[0]].find((candidate) => names.has(candidate));

/**
 * The definitions with each after those that it uses. One that uses itself is an equation, and is left out. So are those
 * that use one another, and any that use these. `isOwnName` says that a name such as `k_on` is no derivative of `k`.
 */
export const inOrder = (candidates: readonly Definition[], isOwnName: (name: string) => boolean): Definition[] => {
  const definitions = candidates.filter((d) => namesUsedBy(d).every(({ name }) => name !== d.name));
  const users = new Map(definitions.map(({ name }): [string, Definition[]] => [name, []]));
  const waiting = new Map<Definition, number>();
  for (const d of definitions) {
    const used = new Set(namesUsedBy(d).flatMap((use) => (isOwnName(use.name) ? [] : (referent(users, use) ?? []))));
    for (const name of used) users.get(name)?.push(d);
    waiting.set(d, used.size);
  }
  const ordered = definitions.filter((d) => waiting.get(d) === 0);
  for (const { name } of ordered)
    for (const user of users.get(name) ?? []) {
      waiting.set(user, (waiting.get(user) as number) - 1);
      if (waiting.get(user) === 0) ordered.push(user);
    }
  return ordered;
};

/** The names of trees and definitions that no parameter hides. A function that is used without arguments lends its own. */
export const openNames = (trees: readonly Syntax[], definitions: readonly Definition[]): NameSyntax[] => {
  if (definitions.length === 0) return namesIn(trees);
  const used = [...namesIn(trees), ...definitions.flatMap(namesUsedBy)];
  const bare = new Set(used.flatMap(({ name, args }) => (args ? [] : [name, splitSubscript(name)[0]])));
  return [
    ...used,
    ...definitions.flatMap(({ name, statement }) => (bare.has(name) ? namesIn([statement.left]).slice(1) : [])),
  ];
};

export interface Sorted {
  readonly definitions: readonly Definition[];
  /** The formulas and equations. If there are none, these are the names of the definitions that nothing uses. */
  readonly results: readonly Clause[];
}

/**
 * The clauses of a text without unknown functions. The first that has a name on its left defines it, unless the name is
 * listed as a variable. With `takesEquations`, a word that nothing else calls is taken for a function that is meant to be known.
 */
export const sortClauses = (source: Source, clauses: readonly Clause[], takesEquations: boolean): Sorted => {
  if (clauses.every(({ right }) => right === undefined)) return { definitions: [], results: clauses };
  const [candidates, listed] = [new Map<string, Definition>(), new Set(source.listed)];
  const uses = new Map<string, number>();
  for (const { name } of namesIn(clauses.flatMap(({ left, right }) => (right ? [left, right] : [left]))))
    for (const key of new Set([name, splitSubscript(name)[0]])) uses.set(key, (uses.get(key) ?? 0) + 1);
  const isKnown = ({ name, parameters }: Definition): boolean =>
    parameters.length > 0 &&
    (isCallable(name) ? takesEquations || !isGreek(name) : takesEquations && uses.get(name) === 1 && !isSymbol(name));
  for (const clause of clauses) {
    const found = clause.right && asDefinition(clause);
    if (found && !listed.has(found.name) && !candidates.has(found.name) && !isKnown(found))
      candidates.set(found.name, found);
  }
  const definitions = inOrder([...candidates.values()], (name) => !candidates.has(name) && listed.has(name));
  const taken = new Set<Clause>(definitions.map(({ statement }) => statement));
  const others = clauses.filter((clause) => !taken.has(clause));
  if (others.length > 0) return { definitions, results: others };
  // In y = f(x) = x² both have one right side.
  const unused = new Map(definitions.filter(({ name }) => uses.get(name) === 1).map((d) => [d.statement.right, d]));
  const varying = [...unused.values()].filter(
    (d) => d.parameters.length > 0 || namesUsedBy(d).some(({ name }) => !isBuiltIn(name) && !isCallable(name)),
  );
  if (varying.length === 0)
    throw errorAt(source, clauses[clauses.length - 1].left.at, "this names a constant, and no formula follows.");
  return { definitions, results: varying.map(({ statement }) => ({ left: statement.left })) };
};
