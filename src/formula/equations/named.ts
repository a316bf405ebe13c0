/**
 * Which statements of a system only give a name to something: a constant, a subexpression or a function.
 *
 * `r = sqrt(x^2 + y^2)` and `x = w*exp(w)` have one shape, and the second is an equation for w. They differ in that the first
 * is one more than the unknowns need.
 */
import { type Definition, asDefinition, inOrder, namesUsedBy, referent } from "../../language/definitions.js";
import { isCallable } from "../../language/derived.js";
import { isBuiltIn } from "../../language/scope.js";
import { isCoordinate, isGreek } from "../../language/syntax/names.js";
import { type Source, errorAt } from "../../language/syntax/source.js";
import {
  type NameSyntax,
  type Statement,
  isBare,
  namesIn,
  sidesOf,
  splitSubscript,
  subtreesOf,
} from "../../language/syntax/syntax.js";
import { type ParseOptions, plainNames } from "../formula.js";
import { baseIn, declaredIn, headsOf } from "./declared.js";

export interface SystemOptions extends ParseOptions {
  /** Whether an unknown may have other arguments than its variables, as in A(x²). */
  readonly takesCompositions?: boolean;
  /** Whether `f(x) = …` is always an equation for one more unknown. */
  readonly hasNoFunctions?: boolean;
  /** Names that are variables, and are parameters unless the unknowns are written with them. */
  readonly centred?: readonly string[];
}

export interface Named {
  readonly declared: ReadonlySet<string>;
  readonly constants: ReadonlyMap<string, Statement>;
  /** The other definitions, each after those that it uses. */
  readonly definitions: readonly Definition[];
  /** The equations and the conditions. */
  readonly rest: readonly Statement[];
  readonly isConstant: (use: NameSyntax) => boolean;
}

/** A statement names a constant if its right side has only constants, which may be named later in the text. */
const findConstants = (
  source: Source,
  statements: readonly Statement[],
  declared: ReadonlySet<string>,
  options: SystemOptions,
): Pick<Named, "constants" | "isConstant"> => {
  const [constants, plain] = [new Map<string, Statement>(), plainNames(namesIn(sidesOf(statements)), options)];
  const isConstant = ({ name, args }: NameSyntax): boolean =>
    constants.has(name) ||
    (!plain.has(name) &&
      (isBuiltIn(name, options.complex) || (args !== undefined && !declared.has(name) && isCallable(name))));
  for (let before = -1; before < constants.size;) {
    before = constants.size;
    for (const statement of statements) {
      const { left, right } = statement;
      if (!isBare(left) || declared.has(baseIn(declared, left.name))) continue;
      if (constants.get(left.name) === statement || !namesIn([right]).every(isConstant)) continue;
      if (constants.has(left.name) || options.variables?.includes(left.name) || options.centred?.includes(left.name))
        throw errorAt(source, left.at, `${left.name} already has a meaning.`, "usage");
      constants.set(left.name, statement);
    }
  }
  return { constants, isConstant };
};

/** Without primes, a subscript on the left also marks an unknown, unless it is a label, as in `f_a = sin(x)`. */
const markedBySubscript = (statements: readonly Statement[], declared: ReadonlySet<string>): string[] => {
  const all = namesIn(sidesOf(statements));
  const heads = headsOf(statements).filter(({ name }) => baseIn(declared, name) !== name);
  if (all.some(({ primes }) => primes > 0) || heads.every(({ name }) => declared.has(baseIn(declared, name))))
    return [];
  const uses = all.filter(({ name }) => declared.has(baseIn(declared, name)));
  const written = uses.flatMap(({ name, by = [], args = [] }) => [
    splitSubscript(name)[1],
    ...by,
    ...namesIn(args).map((x) => x.name),
  ]);
  const letters = new Set(`t${written.join("")}`);
  const isLabel = (head: NameSyntax): boolean =>
    uses.length > 0 &&
    [...splitSubscript(head.name)[1]].some((letter) => !letters.has(letter)) &&
    all.some((use) => use.name === head.name && use !== head);
  return heads.filter((head) => !isLabel(head)).map(({ name }) => baseIn(declared, name));
};

/** `f(x) = …` defines f if no other statement has f alone on its left, and f does not lead back to itself. */
const findFunctions = (statements: readonly Statement[], options: SystemOptions): Definition[] => {
  const candidates = options.hasNoFunctions
    ? []
    : statements.flatMap((s) => (s.left.kind === "name" && s.left.args && asDefinition(s)) || []);
  if (candidates.length === 0) return [];
  const heads = headsOf(statements);
  const counts = new Map<string, number>();
  for (const { name } of heads)
    for (const key of new Set([name, splitSubscript(name)[0]])) counts.set(key, (counts.get(key) ?? 0) + 1);
  const valued = new Set(heads.filter(isBare).map(({ name }) => name));
  const primed = new Set(heads.flatMap(({ name, primes, by }) => (primes > 0 || by ? [name] : [])));
  // In y(a) = 1 the name a may have a value, and u_t(x, t) = … is an equation for u.
  const isOwn = ({ name, parameters }: Definition): boolean =>
    counts.get(name) === 1 &&
    splitSubscript(name)[1] === "" &&
    (isGreek(name) || !isCallable(name)) &&
    !parameters.some((x) => (valued.has(x) && !primed.has(x)) || isBuiltIn(x, options.complex));
  const found = inOrder(candidates.filter(isOwn), () => false);
  const [names, taken] = [new Set(found.map(({ name }) => name)), new Set(found.map(({ statement }) => statement))];
  const others = declaredIn(statements.filter((statement) => !taken.has(statement)));
  return [...others].some((name) => !names.has(name)) ? found : [];
};

/** The statements `r = …` that the unknowns can spare. One that has no unknown in it always can be. */
const findSubexpressions = (
  statements: readonly Statement[],
  { declared, isConstant, definitions: functions }: Omit<Named, "rest" | "constants">,
  options: SystemOptions,
): Definition[] => {
  const isUnknown = ({ name }: NameSyntax): boolean => declared.has(baseIn(declared, name));
  const candidates = new Map<string, Definition>();
  for (const statement of statements) {
    const { left } = statement;
    const found = isBare(left) && !isUnknown(left) && !candidates.has(left.name) && asDefinition(statement);
    if (found && !isConstant(left) && !options.variables?.includes(found.name)) candidates.set(found.name, found);
  }
  if (candidates.size === 0) return [];
  const known = new Set<string>();
  const defined = new Set([...candidates.keys(), ...functions.map(({ name }) => name)]);
  for (const d of inOrder([...candidates.values(), ...functions], (name) => !defined.has(name)))
    if (namesUsedBy(d).every((use) => !isUnknown(use) && (!defined.has(use.name) || known.has(use.name))))
      known.add(d.name);
  const isCondition = ({ left, right }: Statement): boolean =>
    subtreesOf([left, right]).some((tree) =>
      tree.kind === "name"
        ? isUnknown(tree) &&
          tree.args?.some((arg) => namesIn([arg]).every((use) => isConstant(use) || known.has(use.name)))
        : tree.kind === "evaluation" && tree.parts.slice(1).some((arg) => namesIn([arg]).every(isConstant)),
    );
  const all = namesIn(sidesOf(statements));
  const variables = new Set(
    all.filter(isUnknown).flatMap(({ args = [], by = [] }) => [...by, ...args.filter(isBare).map(({ name }) => name)]),
  );
  const used = new Set(
    [...all.filter((use) => candidates.get(use.name)?.statement.left !== use), ...functions.flatMap(namesUsedBy)].map(
      (use) => referent(candidates, use),
    ),
  );
  const open = [...candidates.values()].filter(
    ({ name, statement }) => !known.has(name) && !variables.has(name) && !isCondition(statement),
  );
  const certain = [...candidates.values()].filter(({ name }) => known.has(name));
  const spare = statements.filter((statement) => !isCondition(statement)).length - certain.length - declared.size;
  // Those that stay equations are first the ones that look most like an equation for a variable.
  const rank = ({ name }: Definition): number => 2 * Number(!used.has(name)) + Number(isCoordinate(name));
  return [...certain, ...open.toSorted((a, b) => rank(a) - rank(b)).slice(0, Math.max(spare, 0))];
};

export const findNamed = (source: Source, statements: readonly Statement[], options: SystemOptions): Named => {
  const functions = findFunctions(statements, options);
  const without = (list: readonly Statement[], taken: Iterable<Statement>): Statement[] => {
    const set = new Set(taken);
    return list.filter((statement) => !set.has(statement));
  };
  const others = without(
    statements,
    functions.map(({ statement }) => statement),
  );
  const declared = declaredIn(others);
  for (const { name } of functions) declared.delete(name);
  const { constants, isConstant } = findConstants(source, others, declared, options);
  const open = without(others, constants.values());
  for (const name of markedBySubscript(open, declared)) if (!functions.some((f) => f.name === name)) declared.add(name);
  const found = [...functions, ...findSubexpressions(open, { declared, isConstant, definitions: functions }, options)];
  const names = new Set(found.map(({ name }) => name));
  const definitions = inOrder(found, (name) => !names.has(name) && (constants.has(name) || declared.has(name)));
  const circular = found.length > definitions.length ? found.find((d) => !definitions.includes(d)) : undefined;
  if (circular !== undefined)
    throw errorAt(
      source,
      circular.statement.left.at,
      `${circular.name} is defined through a name that leads back to itself.`,
      "usage",
    );
  return {
    declared,
    constants,
    definitions,
    isConstant,
    rest: without(
      open,
      found.map(({ statement }) => statement),
    ),
  };
};
