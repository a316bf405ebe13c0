/** The conditions of a system as initial data: each gives one derivative of one unknown where one variable is held. */
import { CotensorError } from "../common/error.js";
import { type Expression, ZERO, isZero, minus, negated, quotient, unknownsIn, variablesIn } from "./expression.js";
import { linearForm } from "./linear.js";
import { errorAt } from "./source.js";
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
  readonly data: readonly Datum[];
}

export const readInitialData = (system: System): InitialData => {
  const { source, variables } = system;
  const center: (Expression | undefined)[] = variables.map((): undefined => undefined);
  const data: Datum[] = [];
  const read = ({ left, right, at }: Equation): Datum => {
    const refuse = (why: string): CotensorError => errorAt(source, at, why, "conditions");
    const form = linearForm(minus(left, right), (): boolean => true);
    const [first, second] = form?.coefficients ?? [];
    if (form === undefined || second !== undefined || isZero(first[1]))
      throw refuse(
        "a condition must give one value, as in y(0) = 1. For boundary conditions of a linear ODE, use spectral.",
      );
    const [{ name, orders, point = [] }, coefficient] = first;
    const variable = point.findIndex((x): boolean => x !== undefined);
    if (point.some((x, k): boolean => k !== variable && (x !== undefined || orders[k] > 0)))
      throw refuse("a condition must hold one variable constant, and differentiate by no other, as in u_t(x, 0) = 1.");
    if ((center[variable] ??= point[variable]) !== point[variable])
      throw refuse(
        `the conditions hold ${variables[variable]} at different values, but a series has one centre. For a linear ODE, use spectral.`,
      );
    const value = quotient(negated(form.rest), coefficient);
    if (variablesIn([value]).includes(variables[variable]))
      throw refuse(`this holds ${variables[variable]} constant, so its value cannot depend on ${variables[variable]}.`);
    if (
      data.some(
        (other): boolean => other.name === name && other.variable === variable && other.order === orders[variable],
      )
    )
      throw refuse(`${derivativeName(system, name, orders)} already has a condition there.`);
    return { name, variable, order: orders[variable], value, at };
  };
  for (const condition of system.conditions) data.push(read(condition));
  return { center: center.map((x): Expression => x ?? ZERO), data };
};

/** The orders of the derivative that an unknown's conditions leave to its equation. Throws unless they are complete. */
export const highestOrders = (system: System, { data }: InitialData, name: string): number[] => {
  const { source, variables, args, equations } = system;
  const own = data.filter((datum): boolean => datum.name === name);
  const uses = unknownsIn(equations.flatMap(({ left, right }): Expression[] => [left, right])).filter(
    (u): boolean => u.name === name,
  );
  if (uses.length === 0) throw new CotensorError("conditions", `${name} has a condition but is in no equation.`);
  const isHeld = (k: number): boolean =>
    args.length === 1 ? variables[k] === args[0] : own.some(({ variable }): boolean => variable === k);
  const orders = variables.map((_, k): number => (isHeld(k) ? Math.max(...uses.map((u): number => u.orders[k])) : 0));
  const written = (k: number, order: number): string =>
    derivativeName(
      system,
      name,
      variables.map((_, i): number => (i === k ? order : 0)),
    );
  if (own.length === 0 && args.length > 1) throw new CotensorError("conditions", `${name} has no condition.`);
  if (!uses.some((u): boolean => u.orders.every((order, k): boolean => order === orders[k])))
    throw new CotensorError(
      "conditions",
      `the conditions on ${name} fit an equation for ${derivativeName(system, name, orders)}, and there is none. Hold only the variable that the equation advances in.`,
    );
  const extra = own.find(({ variable, order }): boolean => order >= orders[variable]);
  if (extra !== undefined)
    throw errorAt(
      source,
      extra.at,
      `this condition is one too many: the equation determines ${written(extra.variable, extra.order)}.`,
      "conditions",
    );
  orders.forEach((count, k): void => {
    for (let order = 0; order < count; order++)
      if (!own.some((datum): boolean => datum.variable === k && datum.order === order))
        throw new CotensorError(
          "conditions",
          `a condition is missing: an equation of order ${count} in ${variables[k]} needs the initial value of ${written(k, order)} too.`,
        );
  });
  return orders;
};
