/** One linear homogeneous ODE, and its basis of solutions at a singular point. */
import { ifSucceeds } from "../../common/error.js";
import { withDefaults } from "../../common/limits.js";
import { type Expression, ZERO, isZero, variable } from "../../graph/expression.js";
import { printExpression } from "../../graph/print.js";
import { minus } from "../../graph/simplify.js";
import * as Q from "../../number/fraction.js";
import { Fraction } from "../../number/fraction.js";
import { Real } from "../../number/real.js";
import { type FrobeniusSolution, frobeniusBasis } from "../../singular/frobenius.js";
import { positionOf } from "../../singular/puiseux.js";
import { type Lazy, readerAt } from "../../singular/reading.js";
import type { Misreading } from "../misreadings/misreadings.js";
import { readConditions } from "./initial-data.js";
import { linearForm } from "./linear.js";
import type { System } from "./system.js";

/** The aⱼ of Σ aⱼ·y⁽ʲ⁾ + rest = 0, if the system is one such equation with a derivative in it. */
export const linearOdeOf = ({
  equations,
  unknowns,
  variables,
}: System): { coefficients: Expression[]; isHomogeneous: boolean } | undefined => {
  if (equations.length !== 1 || unknowns.length !== 1 || variables.length !== 1) return undefined;
  const form = linearForm(minus(equations[0].left, equations[0].right), () => true);
  const byOrder: Expression[] = [];
  for (const [{ orders }, a] of form?.coefficients ?? []) if (!isZero(a)) byOrder[orders[0]] = a;
  if (form === undefined || byOrder.length < 2) return undefined;
  return { coefficients: Array.from(byOrder, (a) => a ?? ZERO), isHomogeneous: isZero(form.rest) };
};

/** Whether a solution is a Taylor series. A logarithm can enter only up to the largest exponent, `top`. */
const isTaylor = ({ R }: Lazy, { germ: [{ exponent, factor }] }: FrobeniusSolution, top: number): boolean => {
  const last = positionOf(factor, Fraction.of(BigInt(Math.ceil(Math.min(top, MOST_CHECKED)) + 1)));
  const terms = Array.from({ length: Math.max(last, 0) + 1 }, (_, n) => R.termsAt(factor, n, R.numbers.isZero)).flat();
  return (
    exponent.length === 0 &&
    terms.every(({ power, log }) => Q.isInteger(power) && Q.sign(power) >= 0 && Q.sign(log) === 0)
  );
};

const MOST_CHECKED = 100;

/** A warning if the centre is a regular singular point, and a solution there has no Taylor series. */
export const solutionsLeftOut = (system: System): Misreading[] => {
  const [ode, [point]] = [linearOdeOf(system), readConditions(system).center];
  const place = { point, side: 1 } as const;
  const [x] = system.variables;
  const h = isZero(point) ? x : `(${printExpression(minus(variable(x), point))})`;
  const find = (lazy: Lazy): string[] => {
    const basis = ode ? frobeniusBasis(lazy.R, lazy.G, place, ode.coefficients.map(lazy.germOf)) : [];
    const { rationalOf, approximate } = lazy.R.numbers;
    return basis
      .filter((y) => !isTaylor(lazy, y, approximate(basis[0].exponent)))
      .map(({ exponent, log }) => {
        const power = String(rationalOf(exponent) ?? approximate(exponent).toPrecision(6));
        const factors = [power !== "0" && `${h}^(${power})`, log > 0 && (log > 1 ? `log(${h})^${log}` : `log(${h})`)];
        return factors.filter(Boolean).join("*") || "1";
      });
  };
  const leads = (ode && ifSucceeds(() => readerAt(Real, place, withDefaults(system.source.limits))(find))) ?? [];
  if (leads.length === 0) return [];
  const at = `${x}=${printExpression(point)}`;
  const warning =
    `${at} is a regular singular point, where a solution that starts with ${leads.join(" or ")} has no Taylor series and is left out. ` +
    `For all solutions, give the ${ode?.isHomogeneous ? "" : "homogeneous "}equation without conditions to the command asymptotic, with \`at: "${at}"\`.`;
  return [{ warning }];
};
