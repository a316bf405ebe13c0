/** A linear ODE and its conditions, read from text and checked to be of that kind. */
import { CotensorError } from "../common/error.js";
import type { Warned } from "../common/warnings.js";
import type { Side } from "../formula/box.js";
import { type LinearForm, linearForm } from "../formula/equations/linear.js";
import type { Equation, System } from "../formula/equations/system.js";
import { tellingOf, warningsLeft } from "../formula/misreadings/misreadings.js";
import { errorAt } from "../language/syntax/source.js";
import { type Expression, ZERO, isZero } from "../graph/expression.js";
import { minus, negated } from "../graph/simplify.js";
import { variablesIn } from "../graph/walk.js";
import { MOST_ORDER } from "./piece/newton.js";
import type { WrittenProblem } from "./written.js";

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

const counted = (n: number, noun: string): string => `${n} ${noun}${n === 1 ? "" : "s"}`;

/** Whether the problem is one linear equation in one unknown under linear conditions, with no constant to solve for. */
export const isOneLinearEquation = ({ system, sought, derived }: WrittenProblem): boolean =>
  system.unknowns.length === 1 &&
  sought.length + derived.size === 0 &&
  [...system.equations, ...system.conditions].every((statement) => formOf(statement) !== undefined);

const formOf = ({ left, right }: Equation): LinearForm | undefined => linearForm(minus(left, right), () => true);

/** The terms in the unknown, and what is left on the other side. */
const splitLinear = (system: System, equation: Equation): [Condition["terms"], Expression] => {
  const refuse = (message: string): CotensorError => errorAt(system.source, equation.at, message, "usage");
  const form = formOf(equation);
  if (form === undefined) throw refuse(`this is not linear in ${system.unknowns[0]}.`);
  const terms = [...form.coefficients].map(([{ orders, point }, weight]) => {
    if (orders.slice(1).some((k) => k > 0))
      throw refuse(`spectral differentiates by ${system.variables[0]} only. For a PDE use evolve.`);
    return { weight, order: orders[0], point: point?.[0] ?? ZERO };
  });
  return [terms.filter(({ weight }) => !isZero(weight)), negated(form.rest)];
};

const readCondition = (system: System, condition: Equation, order: number): Condition => {
  const refuse = (message: string): CotensorError => errorAt(system.source, condition.at, message, "conditions");
  const [terms, value] = splitLinear(system, condition);
  const [free] = variablesIn([condition.left, condition.right]);
  if (free !== undefined) throw refuse(`a condition is between constants, but this one has ${free} in it.`);
  if (terms.length === 0) throw refuse(`${system.unknowns[0]} cancels out of this condition.`);
  if (terms.some((term) => term.order > order))
    throw refuse(`a condition may use derivatives up to the order of the equation, which is ${order}.`);
  return { terms, value };
};

export const readLinearProblem = ({ system, side }: WrittenProblem): LinearProblem => {
  const { unknowns, equations, conditions } = system;
  const [unknown] = unknowns;
  if (equations.length !== 1)
    throw new CotensorError(
      "usage",
      `the unknown ${unknown} takes one differential equation, but there are ${equations.length}.`,
    );

  const [terms, rightSide] = tellingOf(system.misreadings, () => splitLinear(system, equations[0]));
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
