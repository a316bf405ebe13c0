/** Which names of a set of equations are unknowns, which are constants, and which are the unknowns' arguments. */
import { CotensorError } from "../../common/error.js";
import { alphabetically } from "../../graph/walk.js";
import { type ParseOptions, plainNames } from "../formula.js";
import { gluedHint } from "../misreadings/glued.js";
import { isBuiltIn } from "../../language/resolve.js";
import { specialCall } from "../../language/special.js";
import { type Source, errorAt } from "../../language/syntax/source.js";
import {
  type NameSyntax,
  type Statement,
  type Syntax,
  namesIn,
  sidesOf,
  subtreesOf,
} from "../../language/syntax/syntax.js";

export interface Roles {
  readonly unknowns: readonly string[];
  readonly constants: ReadonlyMap<string, Statement>;
  /** The variables that an unknown is written with, in that order. An ODE has one. */
  readonly args: readonly string[];
  /** Those of `args` that are neither written as an argument or a subscript, nor listed. */
  readonly guessed: readonly string[];
  /** `args` and any parameters, in the order of the result. */
  readonly variables: readonly string[];
}

/** `u_xx` as `u` and `xx`. Digits, as in `x_0`, are part of a name. */
export const splitSubscript = (name: string): readonly [string, string] => {
  const parts = /^(.+)_(\p{L}[\p{L}\d]*)$/u.exec(name);
  return parts === null ? [name, ""] : [parts[1], parts[2]];
};

const isBare = (tree: Syntax): tree is NameSyntax =>
  tree.kind === "name" && tree.primes === 0 && tree.args === undefined;

/** What is left of a subscript without the known variables, as one name: `xtt` less `x` is `t`. */
const newVariableIn = (subscript: string, known: readonly string[]): string[] => {
  const rest = known
    .toSorted((a, b) => b.length - a.length)
    .reduce((text, name) => text.replaceAll(name, ""), subscript);
  return rest === "" ? [] : [/^(.+?)\1*$/u.exec(rest)?.[1] ?? rest];
};

const headsOf = (statements: readonly Statement[]): NameSyntax[] =>
  statements.flatMap(({ left }) => (left.kind === "name" ? [left] : []));

/** The names that have a prime or a condition, and so are unknowns. */
export const declaredIn = (statements: readonly Statement[]): Set<string> => {
  const primed = new Set(namesIn(sidesOf(statements)).flatMap(({ name, primes }) => (primes > 0 ? [name] : [])));
  const conditioned = headsOf(statements).filter(({ name, args }) => args !== undefined && !isBuiltIn(name));
  return new Set([...primed, ...conditioned.map(({ name }) => (primed.has(name) ? name : splitSubscript(name)[0]))]);
};

/** What is known of the names before the variables are chosen. */
interface Names {
  readonly source: Source;
  readonly options: ParseOptions;
  readonly declared: ReadonlySet<string>;
  readonly constants: ReadonlyMap<string, Statement>;
  /** The names that stand on their own somewhere. */
  readonly plain: ReadonlySet<string>;
  /** The subscripts on expressions. */
  readonly subscripts: readonly string[];
}

const baseOf = ({ declared }: Names, name: string): string => (declared.has(name) ? name : splitSubscript(name)[0]);

const isConstantName = ({ constants, plain, options }: Names, name: string): boolean =>
  constants.has(name) || (!plain.has(name) && isBuiltIn(name, options.complex));

/** A statement names a constant if its right side has only constants, which may be named later in the text. */
const findConstants = (known: Names, statements: readonly Statement[]): Map<string, Statement> => {
  const constants = new Map<string, Statement>();
  const names = { ...known, constants };
  for (let before = -1; before < constants.size;) {
    before = constants.size;
    for (const statement of statements) {
      const { left, right } = statement;
      if (!isBare(left) || names.declared.has(baseOf(names, left.name))) continue;
      if (constants.get(left.name) === statement) continue;
      const isCall = ({ name, args }: NameSyntax): boolean =>
        args !== undefined && specialCall(name) !== undefined && !names.plain.has(name) && !names.declared.has(name);
      if (!namesIn([right]).every((use) => isCall(use) || isConstantName(names, use.name))) continue;
      if (constants.has(left.name) || names.options.variables?.includes(left.name))
        throw errorAt(names.source, left.at, `${left.name} already has a meaning.`, "usage");
      constants.set(left.name, statement);
    }
  }
  return constants;
};

/** Refuses dy, where y is an unknown and dy has no meaning of its own. */
const checkNoLeibniz = (names: Names, all: readonly NameSyntax[], unknowns: readonly string[]): void => {
  const { source, constants, declared, options } = names;
  const found = all.find(({ name }) => /^d\p{L}$/u.test(name) && unknowns.includes(name.slice(1)));
  if (found === undefined || constants.has(found.name) || declared.has(found.name)) return;
  if (!options.variables?.includes(found.name))
    throw errorAt(
      source,
      found.at,
      `write a derivative of ${found.name.slice(1)} with a prime or a subscript: y', u_t.`,
    );
};

/** For each argument of the unknowns, the variable that is written there in some use. */
const slotsOf = (names: Names, uses: readonly NameSyntax[]): (string | undefined)[] => {
  const calls = uses.flatMap(({ args }) => (args ? [args] : []));
  const isVariable = (arg: Syntax | undefined): arg is NameSyntax =>
    arg !== undefined && isBare(arg) && !isConstantName(names, arg.name) && !names.declared.has(arg.name);
  const arity = calls.reduce((most, args) => Math.max(most, args.length), 0);
  return Array.from({ length: arity }, (_, k) => calls.map((args) => args[k]).find(isVariable)?.name);
};

/** An argument that is never written is a variable of a subscript, or else a listed one, a free name, or t. */
const findArguments = (names: Names, uses: readonly NameSyntax[]): Pick<Roles, "args" | "guessed"> => {
  const { constants, declared, plain } = names;
  const [slots, listed, first] = [slotsOf(names, uses), names.options.variables ?? [], baseOf(names, uses[0].name)];
  const named = [...slots.filter((name) => name !== undefined), ...listed];
  const subscripts = uses.map(({ name }) => name.slice(baseOf(names, name).length + 1));
  subscripts.push(...names.subscripts);
  subscripts.sort((a, b) => a.length - b.length);
  const differentiated: string[] = [];
  for (const subscript of subscripts) differentiated.push(...newVariableIn(subscript, [...named, ...differentiated]));
  if (slots.length === 0 && differentiated.length > 0)
    throw new CotensorError("conditions", `${first} has no condition. Give one such as ${first}(x, 0) = sin(x).`);

  const free = [...plain].filter((name) => !constants.has(name) && !declared.has(baseOf(names, name)));
  free.sort(alphabetically);
  const written = new Set([...named, ...differentiated]);
  if (slots.length <= 1 && written.size === 0 && free.length > 1)
    throw new CotensorError(
      "usage",
      `the names ${free.join(", ")} are all free. Give constants a value, as in ${free[0]} = 1, or list the variable and then the parameters in \`variables\`.${gluedHint(free, [...plain])}`,
    );
  const inSubscript = (name: string): boolean => subscripts.some((subscript) => subscript.includes(name));
  const spare = [...new Set([...listed.filter(inSubscript), ...differentiated, ...listed, ...free])].filter(
    (name) => !slots.includes(name),
  );
  if (!declared.has("t") && !constants.has("t") && !slots.includes("t")) spare.push("t");
  const args = (slots.length === 0 ? [undefined] : slots).map((name) => name ?? spare.shift());
  if (!args.every((name) => name !== undefined) || new Set(args).size < args.length)
    throw new CotensorError(
      "usage",
      `the arguments of ${first} cannot be told from the text. Name them with \`variables\`.`,
    );
  return { args, guessed: args.filter((name) => !written.has(name)) };
};

export const findRoles = (source: Source, statements: readonly Statement[], options: ParseOptions): Roles => {
  const sides = sidesOf(statements);
  const [all, declared] = [namesIn(sides), declaredIn(statements)];
  const subscripts = subtreesOf(sides).flatMap((tree) => (tree.kind === "derivative" ? [tree.subscript] : []));
  const known: Names = {
    subscripts,
    source,
    options,
    declared,
    constants: new Map(),
    plain: plainNames(sides, options),
  };
  const constants = findConstants(known, statements);
  const names = { ...known, constants };
  // Without primes, a subscript on the left of a statement that does not name a constant also marks an unknown.
  if (all.every(({ primes }) => primes === 0))
    for (const { name } of headsOf(statements))
      if (!constants.has(name) && baseOf(names, name) !== name) declared.add(baseOf(names, name));
  const uses = all.filter(({ name }) => !constants.has(name) && declared.has(baseOf(names, name)));
  const unknowns = [...new Set(uses.map(({ name }) => baseOf(names, name)))];
  checkNoLeibniz(names, all, unknowns);
  if (unknowns.length === 0)
    throw new CotensorError(
      "conditions",
      "there is no unknown. Write an equation and its conditions, such as y' = y; y(0) = 1.",
    );
  const { args, guessed } = findArguments(names, uses);
  return { unknowns, constants, args, guessed, variables: options.variables ?? args };
};
