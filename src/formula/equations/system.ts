/** Equations and their conditions, read but not yet solved for anything. */
import { type Expression, type Unknown, expression } from "../../graph/expression.js";
import { unknownsIn, variablesIn } from "../../graph/walk.js";
import { type ParseOptions, checkVariables, plainNames } from "../formula.js";
import { factorsOf } from "../misreadings/glued.js";
import { type Misreading, findMisreadings } from "../misreadings/misreadings.js";
import { Resolver, variablesOf } from "../../language/resolve.js";
import { type Roles, findRoles, splitSubscript } from "./roles.js";
import { type Source, errorAt } from "../../language/syntax/source.js";
import { type NameSyntax, type Statement, type Syntax, namesIn, sidesOf } from "../../language/syntax/syntax.js";

export interface Equation {
  readonly left: Expression;
  readonly right: Expression;
  /** Where it starts in the source, for `errorAt`. */
  readonly at: number;
}

/** Equal subexpressions are one object throughout, so unknowns and points compare with `===`. */
export interface System {
  readonly source: Source;
  readonly variables: readonly string[];
  /** The variables that the unknowns are written with. The other variables are parameters. */
  readonly args: readonly string[];
  readonly unknowns: readonly string[];
  /** The named constants, which are already substituted. */
  readonly constants: ReadonlyMap<string, Expression>;
  /** No unknown in these has a `point`. */
  readonly equations: readonly Equation[];
  /** Every unknown in these has a `point`. */
  readonly conditions: readonly Equation[];
  readonly misreadings: readonly Misreading[];
}

/** How a derivative is written: `y''` in an ODE, else `u_xt`. */
export const derivativeName = (
  system: Pick<System, "variables" | "args">,
  name: string,
  orders: readonly number[],
): string => {
  const subscript = system.variables.map((variable, k) => variable.repeat(orders[k])).join("");
  const primes = system.args.length === 1 ? orders[system.variables.indexOf(system.args[0])] : 0;
  return subscript === system.args[0].repeat(primes) ? name + "'".repeat(primes) : `${name}_${subscript}`;
};

const ordersOf = (source: Source, { variables, args }: Roles, use: NameSyntax, subscript: string): number[] => {
  const orders = variables.map(() => 0);
  if (use.primes > 0 && args.length > 1)
    throw errorAt(
      source,
      use.at,
      `a prime is ambiguous with several variables. Write ${use.name}_${args[args.length - 1]}.`,
    );
  orders[variables.indexOf(args[0])] = use.primes;
  for (const variable of variablesOf(source, use.at, subscript, variables)) orders[variables.indexOf(variable)]++;
  return orders;
};

/** In y'' + xy' = 0 the name xy is a second unknown, which has no equation. */
const checkNoGluedUnknown = (source: Source, sides: readonly Syntax[], unknowns: readonly string[]): void => {
  for (const { name, primes, at } of namesIn(sides)) {
    const factors = factorsOf(name);
    if (primes > 0 && factors.length > 1 && unknowns.includes(factors[factors.length - 1])) {
      const product = factors.join("*") + "'".repeat(primes);
      throw errorAt(source, at, `${name} is read as one more unknown. For a product write ${product}.`, "conditions");
    }
  }
};

export const systemOf = (source: Source, statements: readonly Statement[], options: ParseOptions): System => {
  const roles = findRoles(source, statements, options);
  const { variables, args, unknowns } = roles;
  checkVariables(variables, args);
  const constants = new Map<string, Expression>();

  const pointOf = (use: NameSyntax, given: readonly Syntax[]): Unknown["point"] => {
    if (given.length !== args.length)
      throw errorAt(source, use.at, `an unknown takes the arguments (${args.join(", ")}).`, "conditions");
    const point = variables.map((variable) => {
      const arg = given[args.indexOf(variable)];
      if (arg === undefined || (arg.kind === "name" && arg.name === variable && arg.args === undefined))
        return undefined;
      const value = resolver.resolve(arg);
      if (variablesIn([value]).length + unknownsIn([value]).length === 0) return value;
      throw errorAt(
        source,
        arg.at,
        `this argument must be ${variable} or a constant. For a product write ${use.name}*(…).`,
      );
    });
    return point.some((value) => value !== undefined) ? point : undefined;
  };

  const lookUp = (use: NameSyntax): Expression | undefined => {
    if (roles.constants.has(use.name)) return use.args || use.primes > 0 ? undefined : constants.get(use.name);
    const [name, subscript] = unknowns.includes(use.name) ? [use.name, ""] : splitSubscript(use.name);
    if (!unknowns.includes(name)) return undefined;
    const orders = ordersOf(source, roles, use, subscript);
    return expression({ op: "unknown", name, orders, point: use.args && pointOf(use, use.args) });
  };

  const sides = sidesOf(statements);
  const resolver = new Resolver(source, {
    variables: plainNames(sides, { ...options, variables }),
    complex: options.complex,
    lookUp,
    independent: variables,
    primed: args.length === 1 ? args[0] : undefined,
  });
  for (const [name, { right }] of roles.constants) constants.set(name, resolver.resolve(right));

  const definitions = new Set(roles.constants.values());
  const [equations, conditions]: Equation[][] = [[], []];
  for (const statement of statements.filter((s) => !definitions.has(s))) {
    const equation = {
      left: resolver.resolve(statement.left),
      right: resolver.resolve(statement.right),
      at: statement.left.at,
    };
    const found = unknownsIn([equation.left, equation.right]);
    const held = found.filter(({ point }) => point !== undefined).length;
    if (found.length === 0)
      throw errorAt(source, equation.at, "this has no unknown in it, and does not name a constant.", "usage");
    if (held > 0 && held < found.length)
      throw errorAt(
        source,
        equation.at,
        "this mixes an unknown with its value at a point. Make them two statements.",
        "usage",
      );
    checkVariables(variables, variablesIn([equation.left, equation.right]));
    (held > 0 ? conditions : equations).push(equation);
  }
  if (equations.length < unknowns.length) checkNoGluedUnknown(source, sides, unknowns);
  const hasDerivative = unknownsIn(sidesOf(equations)).some(({ orders }) => orders.some((order) => order > 0));
  const misreadings = findMisreadings(source, sides, {
    guessed: roles.guessed,
    isGiven: (name) => variables.includes(name) || unknowns.includes(name) || constants.has(name),
    differentiated: hasDerivative ? unknowns : undefined,
  });
  return { source, variables, args, unknowns, constants, equations, conditions, misreadings };
};
