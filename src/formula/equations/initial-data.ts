/** The conditions of a system as initial data: each gives one derivative of one unknown where one variable is held. */
import { CotensorError } from "../../common/error.js";
import { type Expression, type Unknown, ZERO, isZero } from "../../graph/expression.js";
import { Graph } from "../../graph/graph.js";
import { printExpression } from "../../graph/print.js";
import { unknownsIn, variablesIn } from "../../graph/walk.js";
import { minus, negated, quotient } from "../../graph/simplify.js";
import { linearForm } from "./linear.js";
import { errorAt } from "../../language/syntax/source.js";
import { type Equation, type System, derivativeName } from "./system.js";

/** The derivative of this order by `variable`, with that variable at the centre, is `value`. */
export interface Datum {
  readonly name: string;
  readonly variable: number;
  readonly order: number;
  readonly value: Expression;
  readonly at: number;
}

export interface InitialData {
  /** Where the conditions hold each variable, or 0. */
  readonly center: readonly Expression[];
  readonly dataOf: (name: string) => readonly Datum[];
  /** The derivatives of an unknown that the equations have. */
  readonly usesOf: (name: string) => readonly Unknown[];
}

/** The items that have a given name, in their order. */
export const byName = <T extends { readonly name: string }>(items: readonly T[]): ((name: string) => readonly T[]) => {
  const groups = new Map<string, T[]>(items.map(({ name }) => [name, []]));
  for (const item of items) groups.get(item.name)?.push(item);
  return (name) => groups.get(name) ?? [];
};

/** The derivative with these orders, with the `held` variables at the centre, is `value`. */
export interface Condition {
  readonly name: string;
  readonly orders: readonly number[];
  /** Only these variables have an order above 0. */
  readonly held: readonly number[];
  readonly value: Expression;
  readonly at: number;
}

export interface Conditions {
  /** Where the conditions hold each variable, or 0. */
  readonly center: readonly Expression[];
  readonly conditions: readonly Condition[];
}

const ONE_VARIABLE = "a condition must hold one variable constant, and differentiate by no other, as in u_t(x, 0) = 1.";

/** Where the conditions hold a variable, or else where it was asked to be centred, or else 0. */
const centreOf = ({ center }: System, name: string, held?: Expression): Expression => {
  const [asked, graph] = [center?.get(name), new Graph()];
  if (held === undefined || asked === undefined || graph.share(held) === graph.share(asked))
    return held ?? asked ?? ZERO;
  throw new CotensorError(
    "conditions",
    `the conditions hold ${name} at ${printExpression(held)}, so the series is centred there. Leave ${name} out of \`at\`, or use flow to go on to another point.`,
  );
};

export const readConditions = (system: System): Conditions => {
  const { source, variables } = system;
  const center: (Expression | undefined)[] = variables.map(() => undefined);
  const seen = new Set<Unknown>();
  const other = system.args.length > 1 ? "a PDE, use evolve" : "an ODE, use spectral";
  const read = ({ left, right, at }: Equation): Condition => {
    const refuse = (why: string): CotensorError => errorAt(source, at, why, "conditions");
    const form = linearForm(minus(left, right), () => true);
    const [first, second] = form?.coefficients ?? [];
    if (form === undefined || second !== undefined || isZero(first[1]))
      throw refuse(`a condition must give one value, as in y(0) = 1. For boundary conditions of ${other}.`);
    const [unknown, coefficient] = first;
    const { name, orders, point = [] } = unknown;
    if (point.some((x, k) => x === undefined && orders[k] > 0)) throw refuse(ONE_VARIABLE);
    const held = point.flatMap((x, k) => (x === undefined ? [] : [k]));
    const value = quotient(negated(form.rest), coefficient);
    for (const k of held) {
      if ((center[k] ??= point[k]) !== point[k])
        throw refuse(
          `the conditions hold ${variables[k]} at different values, but a series has one centre. For ${other}.`,
        );
      if (variablesIn([value]).includes(variables[k]))
        throw refuse(`this holds ${variables[k]} constant, so its value cannot depend on ${variables[k]}.`);
    }
    if (seen.has(unknown)) throw refuse(`${derivativeName(system, name, orders)} already has a condition there.`);
    seen.add(unknown);
    return { name, orders, held, value, at };
  };
  const conditions = system.conditions.map(read);
  return { center: center.map((held, k) => centreOf(system, variables[k], held)), conditions };
};

export const readInitialData = (system: System): InitialData => {
  const { center, conditions } = readConditions(system);
  const data = conditions.map(({ name, orders, held, value, at }) => {
    if (held.length > 1) throw errorAt(system.source, at, ONE_VARIABLE, "conditions");
    return { name, variable: held[0], order: orders[held[0]], value, at };
  });
  const uses = unknownsIn(system.equations.flatMap(({ left, right }) => [left, right]));
  return { center, dataOf: byName(data), usesOf: byName(uses) };
};

/** The orders of the derivative that an unknown's conditions leave to its equation. Throws unless they are complete. */
export const highestOrders = (system: System, { dataOf, usesOf }: InitialData, name: string): number[] => {
  const { source, variables, args } = system;
  const own = dataOf(name);
  const uses = usesOf(name);
  if (uses.length === 0) throw new CotensorError("conditions", `${name} has a condition but is in no equation.`);
  const isHeld = (k: number): boolean =>
    args.length === 1 ? variables[k] === args[0] : own.some(({ variable }) => variable === k);
  const orders = variables.map((_, k) => (isHeld(k) ? Math.max(...uses.map((u) => u.orders[k])) : 0));
  const written = (k: number, order: number): string =>
    derivativeName(
      system,
      name,
      variables.map((_, i) => (i === k ? order : 0)),
    );
  if (own.length === 0 && args.length > 1) throw new CotensorError("conditions", `${name} has no condition.`);
  if (!uses.some((u) => u.orders.every((order, k) => order === orders[k])))
    throw new CotensorError(
      "conditions",
      `the conditions on ${name} fit an equation for ${derivativeName(system, name, orders)}, and there is none. Hold only the variable that the equation advances in, or use evolve for boundary conditions.`,
    );
  const extra = own.find(({ variable, order }) => order >= orders[variable]);
  if (extra !== undefined)
    throw errorAt(
      source,
      extra.at,
      `this condition is one too many: the equation determines ${written(extra.variable, extra.order)}.`,
      "conditions",
    );
  orders.forEach((count, k) => {
    for (let order = 0; order < count; order++)
      if (!own.some((datum) => datum.variable === k && datum.order === order))
        throw new CotensorError(
          "conditions",
          `a condition is missing: an equation of order ${count} in ${variables[k]} needs the initial value of ${written(k, order)} too.`,
        );
  });
  return orders;
};
