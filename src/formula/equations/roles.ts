/** Which names of a set of equations are unknowns, which are constants, and which are the unknowns' arguments. */
import { CotensorError } from "../../common/error.js";
import { alphabetically } from "../../graph/walk.js";
import { type ParseOptions, plainNames } from "../formula.js";
import { isBuiltIn } from "../resolve.js";
import { type Source, errorAt } from "../syntax/source.js";
import { type NameSyntax, type Statement, type Syntax, namesIn } from "../syntax/syntax.js";

export interface Roles {
  readonly unknowns: readonly string[];
  readonly constants: ReadonlyMap<string, Statement>;
  /** The variables that an unknown is written with, in that order. An ODE has one. */
  readonly args: readonly string[];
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

export const findRoles = (source: Source, statements: readonly Statement[], options: ParseOptions): Roles => {
  const sides = statements.flatMap(({ left, right }) => [left, right]);
  const names = namesIn(sides);
  const heads = statements.flatMap(({ left }) => (left.kind === "name" ? [left] : []));

  // An unknown has a prime, or a condition, or a subscript on the left of a statement that does not name a constant.
  const primed = names.filter(({ primes }) => primes > 0).map(({ name }) => name);
  const conditioned = heads.filter(({ name, args }) => args !== undefined && !isBuiltIn(name)).map(({ name }) => name);
  const declared = new Set([
    ...primed,
    ...conditioned.map((name) => (primed.includes(name) ? name : splitSubscript(name)[0])),
  ]);
  const baseOf = (name: string): string => (declared.has(name) ? name : splitSubscript(name)[0]);

  const constants = new Map<string, Statement>();
  const plain = plainNames(sides, options);
  const isConstantName = (name: string): boolean =>
    constants.has(name) || (!plain.has(name) && isBuiltIn(name, options.complex));
  for (let before = -1; before < constants.size;) {
    before = constants.size;
    for (const statement of statements) {
      const { left, right } = statement;
      if (!isBare(left) || declared.has(baseOf(left.name)) || constants.get(left.name) === statement) continue;
      if (!namesIn([right]).every(({ name }) => isConstantName(name))) continue;
      if (constants.has(left.name) || options.variables?.includes(left.name))
        throw errorAt(source, left.at, `${left.name} already has a meaning.`, "usage");
      constants.set(left.name, statement);
    }
  }
  if (primed.length === 0)
    for (const { name } of heads) if (!constants.has(name) && baseOf(name) !== name) declared.add(baseOf(name));
  const uses = names.filter(({ name }) => !constants.has(name) && declared.has(baseOf(name)));
  const unknowns = [...new Set(uses.map(({ name }) => baseOf(name)))];
  const leibniz = names.find(({ name }) => /^d\p{L}$/u.test(name) && unknowns.includes(name.slice(1)));
  if (
    leibniz !== undefined &&
    !constants.has(leibniz.name) &&
    !declared.has(leibniz.name) &&
    !options.variables?.includes(leibniz.name)
  )
    throw errorAt(
      source,
      leibniz.at,
      `write a derivative of ${leibniz.name.slice(1)} with a prime or a subscript: y', u_t.`,
    );
  if (unknowns.length === 0)
    throw new CotensorError(
      "conditions",
      "there is no unknown. Write an equation and its conditions, such as y' = y; y(0) = 1.",
    );

  const calls = uses.flatMap(({ args }) => (args ? [args] : []));
  const arity = calls.reduce((most, args) => Math.max(most, args.length), 0);
  const slots = Array.from(
    { length: arity },
    (_, k) =>
      calls
        .map((args) => args[k])
        .find(
          (arg): arg is NameSyntax =>
            arg !== undefined && isBare(arg) && !isConstantName(arg.name) && !declared.has(arg.name),
        )?.name,
  );
  const named = [...slots.filter((name) => name !== undefined), ...(options.variables ?? [])];
  const subscripts = uses.map(({ name }) => name.slice(baseOf(name).length + 1)).sort((a, b) => a.length - b.length);
  const differentiated: string[] = [];
  for (const subscript of subscripts) differentiated.push(...newVariableIn(subscript, [...named, ...differentiated]));
  if (arity === 0 && differentiated.length > 0)
    throw new CotensorError(
      "conditions",
      `${unknowns[0]} has no condition. Give one such as ${unknowns[0]}(x, 0) = sin(x).`,
    );

  const free = [...plain].filter((name) => !constants.has(name) && !declared.has(baseOf(name))).sort(alphabetically);
  const inSubscript = (name: string): boolean => subscripts.some((subscript) => subscript.includes(name));
  const listed = options.variables ?? [];
  const spare = [...new Set([...listed.filter(inSubscript), ...differentiated, ...listed, ...free])].filter(
    (name) => !slots.includes(name),
  );
  if (arity <= 1 && slots[0] === undefined && listed.length === 0 && differentiated.length === 0 && free.length > 1)
    throw new CotensorError(
      "usage",
      `the names ${free.join(", ")} are all free. Give constants a value, as in ${free[0]} = 1, or list the variable and then the parameters in --vars.`,
    );
  if (!declared.has("t") && !constants.has("t") && !slots.includes("t")) spare.push("t");
  const args = (arity === 0 ? [undefined] : slots).map((name) => name ?? spare.shift());
  if (!args.every((name) => name !== undefined) || new Set(args).size < args.length)
    throw new CotensorError(
      "usage",
      `the arguments of ${unknowns[0]} cannot be told from the text. Name them with --vars.`,
    );
  return { unknowns, constants, args, variables: options.variables ?? args };
};
