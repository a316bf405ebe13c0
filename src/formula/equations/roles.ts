/** Which names of a set of equations are unknowns, and which are the unknowns' arguments. */
import { CotensorError } from "../../common/error.js";
import { alphabetically } from "../../graph/walk.js";
import { openNames, referent } from "../../language/definitions.js";
import { type Source, errorAt } from "../../language/syntax/source.js";
import {
  type NameSyntax,
  type Statement,
  type Syntax,
  isBare,
  namesIn,
  sidesOf,
  subtreesOf,
} from "../../language/syntax/syntax.js";
import { plainNames } from "../formula.js";
import { gluedHint } from "../misreadings/glued.js";
import { baseIn } from "./declared.js";
import { type Named, type SystemOptions, findNamed } from "./named.js";

export interface Roles extends Named {
  readonly unknowns: readonly string[];
  /** Every use of an unknown. */
  readonly uses: readonly NameSyntax[];
  /** The names that stand on their own somewhere. */
  readonly plain: ReadonlySet<string>;
  /** Whether a name is an unknown, a constant or defined, or a derivative of one of these. */
  readonly isTaken: (name: string) => boolean;
  /** The variables that an unknown is written with, in that order. An ODE has one. */
  readonly args: readonly string[];
  /** Those of `args` that are neither written as an argument or in a derivative, nor listed. */
  readonly guessed: readonly string[];
  /** `args` and any parameters, in the order of the result. */
  readonly variables: readonly string[];
}

/** What is known of the names before the variables are chosen. */
interface Names extends Omit<Roles, "args" | "guessed" | "variables"> {
  readonly source: Source;
  readonly options: SystemOptions;
  /** Every use of a name. */
  readonly all: readonly NameSyntax[];
}

/** What is left of a subscript without the known variables, as one name: `xtt` less `x` is `t`. */
const newVariableIn = (subscript: string, known: readonly string[]): string[] => {
  if (subscript === "") return [];
  const rest = known
    .toSorted((a, b) => b.length - a.length)
    .reduce((text, name) => text.replaceAll(name, ""), subscript);
  return rest === "" ? [] : [/^(.+?)\1*$/u.exec(rest)?.[1] ?? rest];
};

/** Refuses dy, where y is an unknown and dy has no meaning of its own. */
const checkNoDifferential = ({ source, unknowns, isTaken, options, all }: Names): void => {
  const glued = all.find(
    ({ name, at }) =>
      /.d\p{L}$/u.test(name) &&
      source.text.startsWith("/d", at + name.length) &&
      !isTaken(name) &&
      unknowns.includes(name.slice(-1)),
  );
  if (glued !== undefined && !options.variables?.includes(glued.name))
    throw errorAt(
      source,
      glued.at,
      `${glued.name} is read as one name. Write ${glued.name.slice(0, -2)}*${glued.name.slice(-2)}.`,
    );
  const found = all.find(({ name }) => /^d\p{L}$/u.test(name) && unknowns.includes(name.slice(1)));
  if (found === undefined || isTaken(found.name) || options.variables?.includes(found.name)) return;
  const y = found.name.slice(1);
  throw errorAt(
    source,
    found.at,
    `${found.name} is read only in a derivative such as d${y}/dt, where dt has no value of its own. Write the derivative so, or as ${y}'.`,
  );
};

/** For each argument of the unknowns, the variable that is written there in some use. */
const slotsOf = ({ uses, definitions, isConstant, isTaken }: Names): (string | undefined)[] => {
  // The parameter of a definition is no variable of the system.
  const hidden = new Set<Syntax>(
    definitions.flatMap(({ parameters, statement }) =>
      namesIn([statement.right]).filter(({ name }) => parameters.includes(name)),
    ),
  );
  const calls = uses.flatMap(({ args }) => (args ? [args] : []));
  const isVariable = (arg: Syntax | undefined): arg is NameSyntax =>
    arg !== undefined && isBare(arg) && !isConstant(arg) && !isTaken(arg.name) && !hidden.has(arg);
  const arity = calls.reduce((most, args) => Math.max(most, args.length), 0);
  return Array.from({ length: arity }, (_, k) => calls.map((args) => args[k]).find(isVariable)?.name);
};

/** The variables that derivatives and values at a point are written with, by name or in subscripts. */
const writtenIn = ({
  rest,
  definitions,
  uses,
  declared,
  isTaken,
}: Names): { explicit: string[]; subscripts: string[]; isHeld: boolean } => {
  const explicit = new Set<string>();
  const subscripts = uses.map(({ name }) => name.slice(baseIn(declared, name).length + 1));
  const functions = new Map(definitions.map(({ name, parameters }) => [name, parameters]));
  let isHeld = false;
  for (const tree of subtreesOf([
    ...sidesOf(rest),
    ...definitions.flatMap((d) => (d.parameters.length > 0 ? [] : [d.statement.right])),
  ])) {
    const own = tree.kind === "name" ? functions.get(tree.name) : undefined;
    for (const x of ("by" in tree && tree.by) || []) if (!own?.includes(x)) explicit.add(x);
    if (tree.kind === "derivative") subscripts.push(tree.subscript);
    if (tree.kind === "evaluation" && tree.variable !== undefined) isHeld = explicit.add(tree.variable).size > 0;
  }
  return {
    explicit: [...explicit].filter((x) => !isTaken(x)),
    subscripts: subscripts.sort((a, b) => a.length - b.length),
    isHeld,
  };
};

/** An argument that is never written is a variable of a derivative, or else a listed one, a free name, or t. */
const findArguments = (names: Names): Pick<Roles, "args" | "guessed"> => {
  const { plain, isTaken, options } = names;
  const [slots, listed, [first]] = [slotsOf(names), options.variables ?? [], names.unknowns];
  const { explicit, subscripts, isHeld } = writtenIn(names);
  const named = [...slots.filter((name) => name !== undefined), ...listed, ...explicit];
  const differentiated: string[] = [];
  for (const subscript of subscripts) differentiated.push(...newVariableIn(subscript, [...named, ...differentiated]));
  if (slots.length === 0 && isHeld) {
    const all = [
      ...new Set([...explicit, ...differentiated, ...listed.filter((x) => subscripts.some((s) => s.includes(x)))]),
    ];
    return { args: all.sort((a, b) => Number(a === "t") - Number(b === "t") || alphabetically(a, b)), guessed: [] };
  }
  if (slots.length === 0 && (differentiated.length > 0 || explicit.length > 1))
    throw new CotensorError("conditions", `${first} has no condition. Give one such as ${first}(x, 0) = sin(x).`);

  const unbound = [...plain].filter((name) => !isTaken(name)).sort(alphabetically);
  // A name with a centre is a parameter, unless it is x or t and nothing else could be the variable.
  const uncentred = unbound.filter((name) => !options.centred?.includes(name));
  const free = uncentred.length > 0 ? uncentred : unbound.filter((name) => name === "x" || name === "t").slice(0, 1);
  const written = new Set([...named, ...differentiated]);
  if (slots.length <= 1 && written.size === 0 && free.length > 1)
    throw new CotensorError(
      "usage",
      `the names ${free.join(", ")} are all free. Give constants a value, as in ${free.find((name) => name !== "x" && name !== "t") ?? free[0]} = 1, or list the variable and then the parameters in \`variables\`.${gluedHint(free, [...plain])}`,
    );
  const inSubscript = (name: string): boolean => subscripts.some((subscript) => subscript.includes(name));
  const spare = [
    ...new Set([...explicit, ...listed.filter(inSubscript), ...differentiated, ...listed, ...free]),
  ].filter((name) => !slots.includes(name));
  // A function that no equation calls is one more result, with the arguments of the unknowns.
  const used = new Set(names.all.map(({ name }) => name));
  const idle = names.definitions.find(({ name }) => !used.has(name));
  if (slots.length <= 1) spare.push(...(idle?.parameters ?? []));
  if (!isTaken("t") && !slots.includes("t")) spare.push("t");
  const args = (slots.length === 0 ? [undefined] : slots).map((name) => name ?? spare.shift());
  if (!args.every((name) => name !== undefined) || new Set(args).size < args.length)
    throw new CotensorError(
      "usage",
      `the arguments of ${first} cannot be told from the text. Name them with \`variables\`.`,
    );
  return { args, guessed: args.filter((name) => !written.has(name)) };
};

export const findRoles = (source: Source, statements: readonly Statement[], options: SystemOptions): Roles => {
  const named = findNamed(source, statements, options);
  const { declared, constants, definitions, rest } = named;
  const all = openNames(sidesOf([...constants.values(), ...rest]), definitions).sort((a, b) => a.at - b.at);
  const defined = new Set(definitions.map(({ name }) => name));
  const uses = all.filter(
    ({ name }) => !constants.has(name) && !defined.has(name) && declared.has(baseIn(declared, name)),
  );
  const unknowns = [...new Set(uses.map(({ name }) => baseIn(declared, name)))];
  const isTaken = (name: string): boolean =>
    constants.has(name) || declared.has(baseIn(declared, name)) || referent(defined, { name }) !== undefined;
  const names = { ...named, source, options, all, uses, unknowns, isTaken, plain: plainNames(all, options) };
  checkNoDifferential(names);
  if (unknowns.length === 0)
    throw new CotensorError(
      "conditions",
      "there is no unknown. Write an equation and its conditions, such as y' = y; y(0) = 1.",
    );
  const { args, guessed } = findArguments(names);
  const parameters = options.centred?.filter((name) => names.plain.has(name) && !isTaken(name)) ?? [];
  return { ...names, args, guessed, variables: options.variables ?? [...new Set([...args, ...parameters])] };
};
