/** A linear ODE and its conditions, read from text and checked to be of that kind. */
import { CotensorError } from "../common/error.js";
import type { Limits } from "../common/limits.js";
import type { Warned } from "../common/warnings.js";
import { type BoxInput, type Side, readBox } from "../formula/box.js";
import { linearForm } from "../formula/equations/linear.js";
import { readSystem } from "../formula/equations/notation.js";
import type { Equation, System } from "../formula/equations/system.js";
import { tellingOf, warningsLeft } from "../formula/misreadings/misreadings.js";
import { errorAt } from "../language/syntax/source.js";
import { type Expression, ZERO, isZero } from "../graph/expression.js";
import { minus, negated } from "../graph/simplify.js";
import { variablesIn } from "../graph/walk.js";
import { MOST_ORDER } from "./piece/newton.js";

/** Σ weight·y⁽ᵒʳᵈᵉʳ⁾(point) = value. */
export interface Condition {
  readonly terms: readonly { readonly weight: Expression; readonly order: number; readonly point: Expression }[];
  readonly value: Expression;
}

/** Σ coefficients[j]·y⁽ʲ⁾ = rightSide, with as many conditions as its order. */
export interface LinearProblem extends Warned {
  readonly unknown: string;
  readonly side: Side;
  readonly order: number;
  readonly coefficients: readonly Expression[];
  readonly rightSide: Expression;
  readonly conditions: readonly Condition[];
}

const usage = (message: string): CotensorError => new CotensorError("usage", message);

const counted = (n: number, noun: string): string => `${n} ${noun}${n === 1 ? "" : "s"}`;

/** The terms in the unknown, and what is left on the other side. */
const splitLinear = (system: System, { left, right, at }: Equation, what: string): [Condition["terms"], Expression] => {
  const refuse = (message: string): CotensorError => errorAt(system.source, at, message, "usage");
  const form = linearForm(minus(left, right), () => true);
  if (form === undefined)
    throw refuse(
      `this ${what} is not linear in ${system.unknowns[0]}, and spectral solves linear problems only. For a nonlinear initial value problem use flow or solve.`,
    );
  const terms = [...form.coefficients].map(([{ orders, point }, weight]) => {
    if (orders.slice(1).some((k) => k > 0))
      throw refuse(`spectral differentiates by ${system.variables[0]} only. For a PDE use solve.`);
    return { weight, order: orders[0], point: point?.[0] ?? ZERO };
  });
  return [terms.filter(({ weight }) => !isZero(weight)), negated(form.rest)];
};

const readCondition = (system: System, condition: Equation, order: number): Condition => {
  const refuse = (message: string): CotensorError => errorAt(system.source, condition.at, message, "conditions");
  const [terms, value] = splitLinear(system, condition, "condition");
  const [free] = variablesIn([condition.left, condition.right]);
  if (free !== undefined) throw refuse(`a condition is between constants, but this one has ${free} in it.`);
  if (terms.length === 0) throw refuse(`${system.unknowns[0]} cancels out of this condition.`);
  if (terms.some((term) => term.order > order))
    throw refuse(`a condition may use derivatives up to the order of the equation, which is ${order}.`);
  return { terms, value };
};

/** `named` are the names that stand for known functions of the variable. */
export const readLinearProblem = (
  text: string,
  on: BoxInput,
  named: readonly string[],
  limits: Limits,
): LinearProblem => {
  const [side, ...others] = readBox(on, { limits });
  if (others.length > 0)
    throw usage("spectral solves ODEs, so it takes one range, such as x=-1..1. For a PDE use solve.");
  if (named.includes(side.name)) throw usage(`${side.name} is the variable, so it cannot name a model.`);
  const system = readSystem(text, { variables: [side.name, ...named], limits });
  const { unknowns, equations, conditions } = system;
  const [unknown] = unknowns;
  const clash = unknowns.find((name) => system.variables.includes(name));
  if (clash !== undefined) throw usage(`${clash} is the variable or a model, so it takes no prime and no argument.`);
  if (system.args.length > 1 || system.args[0] !== side.name)
    throw usage(`${unknown} must be a function of ${side.name} alone. For a PDE use solve.`);
  if (unknowns.length > 1)
    throw usage(
      `spectral solves one equation in one unknown, but this is a system in ${unknowns.join(", ")}. Eliminate all but one, or use flow for an initial value problem.`,
    );
  if (equations.length !== 1)
    throw usage(`spectral solves one differential equation, but there are ${equations.length}.`);

  const [terms, rightSide] = tellingOf(system.misreadings, () => splitLinear(system, equations[0], "equation"));
  const order = Math.max(0, ...terms.map((term) => term.order));
  const [{ at }] = equations;
  if (order === 0)
    throw errorAt(system.source, at, `this has no derivative of ${unknown}. For a formula use approx.`, "usage");
  if (order > MOST_ORDER)
    throw new CotensorError("limit", `the order of the equation is ${order}, and spectral goes up to ${MOST_ORDER}.`);
  if (conditions.length !== order)
    throw new CotensorError(
      "conditions",
      `an equation of order ${order} needs ${counted(order, "condition")}, but it has ${conditions.length}. Give initial values such as ${unknown}(0) = 1, or boundary values.`,
    );
  const coefficients = new Array<Expression>(order + 1).fill(ZERO);
  for (const term of terms) coefficients[term.order] = term.weight;
  return {
    unknown,
    side,
    order,
    coefficients,
    rightSide,
    conditions: conditions.map((condition) => readCondition(system, condition, order)),
    warnings: warningsLeft(system.misreadings),
  };
};
