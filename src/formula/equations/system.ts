/** Equations and their conditions, read but not yet solved for anything. */
import { type Expression, expression } from "../../graph/expression.js";
import { unknownsIn, variablesIn } from "../../graph/walk.js";
import type { Definition } from "../../language/definitions.js";
import { Resolver } from "../../language/resolve.js";
import { type Source, errorAt } from "../../language/syntax/source.js";
import {
  type NameSyntax,
  type Statement,
  type Syntax,
  isBare,
  namesIn,
  sidesOf,
} from "../../language/syntax/syntax.js";
import { checkVariables } from "../formula.js";
import { factorsOf } from "../misreadings/glued.js";
import { type Misreading, findMisreadings } from "../misreadings/misreadings.js";
import { baseIn } from "./declared.js";
import type { SystemOptions } from "./named.js";
import { type Roles, findRoles } from "./roles.js";
import { isComposed, unknownReader } from "./unknowns.js";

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
  /** The named subexpressions and functions of the variables, which are substituted too. */
  readonly named?: ReadonlyMap<string, Expression>;
  /** The functions that a solution is to have, if some of `named` are among them. */
  readonly results?: readonly string[];
  /** The centre of variables that no condition need hold. */
  readonly center?: ReadonlyMap<string, Expression>;
  /** No unknown in these has a `point`, unless it `isComposed`. */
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

/** The functions of a solution, by name. */
export const resultsOf = <T>(
  { variables, unknowns, named, results }: System,
  value: (e: Expression) => T,
): [string, T][] =>
  (results ?? unknowns).map((name) => [
    name,
    value(named?.get(name) ?? expression({ op: "unknown", name, orders: variables.map(() => 0) })),
  ]);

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

/** A function with the arguments of the unknowns is one of them to its writer, unless it is called with others. */
const isResult = ({ args }: Roles, { name, parameters }: Definition, all: readonly NameSyntax[]): boolean =>
  parameters.join() === args.join() &&
  all.every((use) => use.name !== name || !use.args || use.args.every((arg, k) => isBare(arg) && arg.name === args[k]));

/** Whether an equation is a condition. Throws unless it is that or an equation for the unknowns. */
const isCondition = (source: Source, { left, right, at }: Equation, options: SystemOptions): boolean => {
  const found = unknownsIn([left, right]);
  const refuse = (why: string): Error => errorAt(source, at, why, "usage");
  if (found.length === 0) throw refuse("this has no unknown in it, and does not name a constant.");
  const composed = found.find(isComposed);
  if (composed !== undefined && !options.takesCompositions)
    throw refuse(
      `only solve takes an unknown at other arguments than its variables or constants, so there is no delay here. For a product write ${composed.name}*(…).`,
    );
  const held = found.filter((u) => u.point !== undefined && !isComposed(u)).length;
  if (held > 0 && held < found.length)
    throw refuse("this mixes an unknown with its value at a point. Make them two statements.");
  return held > 0;
};

export const systemOf = (source: Source, statements: readonly Statement[], options: SystemOptions): System => {
  const roles = findRoles(source, statements, options);
  const { variables, args, unknowns, definitions } = roles;
  checkVariables(variables, args);
  const constants = new Map<string, Expression>();
  const readUnknown = unknownReader(source, roles, () => resolver);
  const resolver: Resolver = new Resolver(source, {
    variables: new Set([...variables, ...roles.plain]),
    complex: options.complex,
    lookUp: (use) => (use.args || use.primes > 0 ? undefined : constants.get(use.name)) ?? readUnknown(use),
    independent: variables,
    args,
  });
  for (const [name, { right }] of roles.constants) constants.set(name, resolver.resolve(right));
  const values = definitions.map((definition) => resolver.define(definition));

  const [equations, conditions]: Equation[][] = [[], []];
  for (const { left, right } of roles.rest) {
    const equation = { left: resolver.resolve(left), right: resolver.resolve(right), at: left.at };
    (isCondition(source, equation, options) ? conditions : equations).push(equation);
    checkVariables(variables, variablesIn([equation.left, equation.right]));
  }
  const sides = sidesOf(statements);
  if (equations.length < unknowns.length) checkNoGluedUnknown(source, sides, unknowns);
  const hasDerivative = unknownsIn(sidesOf(equations)).some(({ orders }) => orders.some((order) => order > 0));
  const misreadings = findMisreadings(source, sides, {
    guessed: roles.guessed,
    isGiven: (name) => variables.includes(name) || unknowns.includes(name) || constants.has(name),
    differentiated: hasDerivative ? unknowns : undefined,
  });
  const all = definitions.length > 0 ? namesIn(sides) : [];
  const named = new Map(
    definitions.flatMap((d, k) =>
      d.parameters.length === 0 || isResult(roles, d, all) ? [[d.name, values[k]] as const] : [],
    ),
  );
  const shown = new Set([...unknowns, ...definitions.filter((d) => isResult(roles, d, all)).map(({ name }) => name)]);
  const results =
    shown.size > unknowns.length
      ? [...new Set([...all.map(({ name }) => baseIn(shown, name)), ...shown])].filter((name) => shown.has(name))
      : undefined;
  return { source, variables, args, unknowns, constants, named, results, equations, conditions, misreadings };
};
