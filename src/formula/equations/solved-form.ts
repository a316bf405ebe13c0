/** A system solved for the highest derivative of each unknown (§4.4 of the paper). */
import { CotensorError } from "../../common/error.js";
import { type Expression, type Unknown, ZERO, isZero } from "../../graph/expression.js";
import { type Pivoting, eliminate } from "../../linear/elimination.js";
import { minus, negated, quotient, times } from "../../graph/simplify.js";
import { type Datum, type InitialData, highestOrders } from "./initial-data.js";
import { isDiagonal, linearForm } from "./linear.js";
import { errorAt } from "../../language/syntax/source.js";
import { type System, derivativeName } from "./system.js";

/** An unknown with all its conditions. */
export interface Posed {
  readonly name: string;
  /** Its highest derivative. There is one datum for each variable and each lower order in it. */
  readonly orders: readonly number[];
  readonly data: readonly Datum[];
}

/** A system in solved form. */
export interface Problem {
  readonly system: System;
  readonly center: readonly Expression[];
  readonly unknowns: readonly Posed[];
  /** The highest derivative of each unknown. */
  readonly rates: readonly Expression[];
}

export const pose = (system: System, initial: InitialData): Posed[] => {
  const { unknowns, equations } = system;
  const posed = unknowns.map((name) => ({
    name,
    orders: highestOrders(system, initial, name),
    data: initial.dataOf(name),
  }));
  if (equations.length !== unknowns.length)
    throw new CotensorError(
      "conditions",
      `the unknowns ${unknowns.join(", ")} need one equation each, but there are ${equations.length} in all.`,
    );
  return posed;
};

const over = (a: Expression, pivot: Expression): Expression =>
  isZero(a) && pivot.op === "number" ? ZERO : quotient(a, pivot);

/**
 * The highest derivative of each unknown in terms of lower ones, by Gauss–Jordan elimination on expressions.
 * `size` estimates a pivot at the centre. It only makes the choice: a division checks its divisor in any case.
 */
export const solveForHighest = (
  system: System,
  posed: readonly Posed[],
  size: (pivot: Expression) => number,
): Expression[] => {
  const n = posed.length;
  const columns = new Map(posed.map(({ name }, j) => [name, j]));
  const columnOf = ({ name, orders }: Unknown): number => {
    const j = columns.get(name) ?? -1;
    return posed[j]?.orders.every((order, k) => order === orders[k]) ? j : -1;
  };
  const highest = (j: number): string => derivativeName(system, posed[j].name, posed[j].orders);
  const forms = system.equations.map(({ left, right, at }) => {
    const form = linearForm(minus(right, left), (u) => columnOf(u) >= 0);
    if (form === undefined)
      throw errorAt(
        system.source,
        at,
        `this is not linear in ${posed.map((_, j) => highest(j)).join(", ")}. Solve it for the highest derivative first.`,
        "usage",
      );
    return form;
  });
  if (isDiagonal(forms) && !forms.some(({ coefficients }) => [...coefficients.values()].some(isZero))) {
    const rates = posed.map(() => ZERO);
    for (const { coefficients, rest } of forms)
      for (const [u, coefficient] of coefficients) rates[columnOf(u)] = over(rest, negated(coefficient));
    return rates;
  }
  const rows = forms.map((form) => {
    const row = [...posed.map(() => ZERO), form.rest];
    for (const [u, coefficient] of form.coefficients) row[columnOf(u)] = negated(coefficient);
    return row;
  });
  const onExpressions: Pivoting<Expression> = {
    isKnownZero: isZero,
    mayBeZero: isZero,
    size,
    div: over,
    subProduct: (a, factor, b) => minus(a, times(factor, b)),
  };
  const rank = eliminate(onExpressions, "reduced", rows, n);
  if (rank < n) throw new CotensorError("conditions", `the equations do not determine ${highest(rank)}.`);
  return rows.map((row) => row[n]);
};
