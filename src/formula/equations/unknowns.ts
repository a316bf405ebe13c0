/** The uses of unknowns as expressions: their derivatives, and what the parentheses after them mean. */
import { type Expression, type Unknown, expression } from "../../graph/expression.js";
import type { Resolver } from "../../language/resolve.js";
import { variablesOf } from "../../language/scope.js";
import { type Source, errorAt } from "../../language/syntax/source.js";
import { type NameSyntax, type Syntax, isBare, namesIn } from "../../language/syntax/syntax.js";
import { baseIn } from "./declared.js";
import type { Roles } from "./roles.js";

/** Whether an unknown is taken at arguments that vary, other than its own variables. */
export const isComposed = ({ point }: Unknown): boolean => point?.some((c) => c !== undefined && c.degree > 0) === true;

const ordersOf = (source: Source, { variables, args }: Roles, use: NameSyntax, name: string): number[] => {
  const { at, primes, by = [] } = use;
  if (primes > 0 && args.length > 1)
    throw errorAt(
      source,
      at,
      `a prime is ambiguous with several variables. Write ${use.name}_${args[args.length - 1]}.`,
    );
  const stray = by.find((x) => !variables.includes(x));
  if (stray !== undefined)
    throw errorAt(source, at, `this is a derivative by ${stray}, but the variables are ${variables.join(", ")}.`);
  const positional = use.orders ?? [primes];
  if (positional.length > args.length) throw errorAt(source, at, `${name} has no argument ${positional.length}.`);
  const orders = variables.map((x) => positional[args.indexOf(x)] ?? 0);
  for (const x of [...variablesOf(source, at, use.name.slice(name.length + 1), variables), ...by])
    orders[variables.indexOf(x)]++;
  return orders;
};

/** The meaning of each use of an unknown, and undefined for any other name. */
export const unknownReader = (
  source: Source,
  roles: Roles,
  resolver: () => Resolver,
): ((use: NameSyntax) => Expression | undefined) => {
  const { variables, args, declared, uses, definitions } = roles;
  const unknowns = new Set(roles.unknowns);
  const isUnknown = ({ name }: NameSyntax): boolean =>
    unknowns.has(baseIn(declared, name)) && !roles.constants.has(name);
  const isVariable = (arg: Syntax): boolean => isBare(arg) && variables.includes(arg.name);
  const withArguments = uses.some((use) => use.args?.some(isVariable));
  const isSometimesBare = uses.some((use) => use.args === undefined);
  const parameters = new Set(definitions.flatMap((definition) => definition.parameters));

  /**
   * y(1 − y) is a product, since one who means y at 1 − y(t) writes that so. y(1 − t) and y(t/2) look alike, and are values
   * of y only in a text that writes its unknowns with their arguments.
   */
  const isProduct = (use: NameSyntax, [arg, second]: readonly Syntax[]): boolean => {
    const inner = second === undefined && !isVariable(arg) ? namesIn([arg]) : [];
    const hasUnknown = inner.some((part) => isUnknown(part) && part.args === undefined);
    const hasVariable = inner.some(({ name }) => variables.includes(name));
    if (args.length > 1) return hasVariable || inner.some(isUnknown);
    if (hasUnknown && !(withArguments && hasVariable)) return true;
    const isDoubtful = hasUnknown || (isSometimesBare && !withArguments && (hasVariable || inner.some(isUnknown)));
    if (
      !isDoubtful ||
      inner.some(({ name }) => parameters.has(name) && !variables.includes(name) && !unknowns.has(name))
    )
      return false;
    throw errorAt(
      source,
      use.at,
      `${use.name}(…) may be a product or a value of ${use.name}. For a product write ${use.name}*(…). For a value, write every unknown with its argument, as in ${use.name}(${args[0]}).`,
    );
  };

  const pointOf = (use: NameSyntax, given: readonly Syntax[]): Unknown["point"] => {
    if (given.length !== args.length)
      throw errorAt(source, use.at, `an unknown takes the arguments (${args.join(", ")}).`, "conditions");
    const point = variables.map((x) => {
      const arg = given[args.indexOf(x)];
      const value = arg && resolver().resolve(arg);
      return value?.op === "variable" && value.name === x ? undefined : value;
    });
    return point.some((value) => value !== undefined) ? point : undefined;
  };

  return (use) => {
    if (!isUnknown(use)) return undefined;
    if (use.args && isProduct(use, use.args)) return resolver().product(use);
    const name = baseIn(declared, use.name);
    return expression({
      op: "unknown",
      name,
      orders: ordersOf(source, roles, use, name),
      point: use.args && pointOf(use, use.args),
    });
  };
};
