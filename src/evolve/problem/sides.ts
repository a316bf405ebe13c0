/** The conditions of a system, sorted into initial data, periodicity, and conditions on each side of the box. */
import { CotensorError } from "../../common/error.js";
import type { Side } from "../../formula/box.js";
import { linearForm } from "../../formula/equations/linear.js";
import type { Equation, System } from "../../formula/equations/system.js";
import { isProvedZero } from "../../graph/exact/proved.js";
import { errorAt } from "../../language/syntax/source.js";
import { evaluateConstant } from "../../graph/evaluate.js";
import { type Expression, type Unknown, isZero } from "../../graph/expression.js";
import { printExpression } from "../../graph/print.js";
import { minus, negated } from "../../graph/simplify.js";
import { unknownsIn, variablesIn } from "../../graph/walk.js";
import { Real } from "../../number/real.js";

/** Expressions that vanish at the low end of a variable, and those that vanish at its high end. */
export type Vanishing = readonly [Expression[], Expression[]];

export interface SortedConditions {
  readonly initial: readonly Equation[];
  /** For each side of the box. */
  readonly vanishing: readonly Vanishing[];
  /** The variables in which the conditions say that the solution is periodic. */
  readonly periodic: readonly string[];
}

/** A box given in binary64 has the end `Math.PI` where the text has `pi`. That is the same end. */
const isSameEnd = (a: Expression, b: Expression): boolean => {
  if (a.isUncertain) return false;
  const [x, y] = [a, b].map((e) => evaluateConstant(Real, e));
  return Math.abs(x - y) <= 4 * Number.EPSILON * Math.abs(y) || isSameConstant(a, b);
};

const isSameConstant = (a: Expression, b: Expression): boolean =>
  variablesIn([a, b]).length === 0 && isProvedZero(minus(a, b));

/** The derivative that a condition says is the same at two points. */
const repeatedIn = (difference: Expression): Unknown | undefined => {
  const form = linearForm(difference, () => true);
  if (form?.coefficients.size !== 2 || !isZero(form.rest)) return undefined;
  const [[u, p], [v, q]] = form.coefficients;
  return u.name === v.name && u.orders.join() === v.orders.join() && isSameConstant(p, negated(q)) ? u : undefined;
};

/** A proof is about the problem as it is written, so with `isExact` a point that is only near an end is refused. */
export const sortConditions = (
  system: System,
  box: readonly Side[],
  time: string,
  isExact: boolean = false,
): SortedConditions => {
  const { source, variables } = system;
  const initial: Equation[] = [];
  const vanishing = box.map((): Vanishing => [[], []]);
  const repeated = box.map((): Unknown[] => []);
  for (const condition of system.conditions) {
    const refuse = (why: string): CotensorError => errorAt(source, condition.at, why, "conditions");
    const difference = minus(condition.left, condition.right);
    const points = unknownsIn([difference]).map(({ point = [] }) => point);
    const held = variables.filter((_, k) => points.some((point) => point[k] !== undefined));
    if (held.length > 1)
      throw refuse(
        `this holds ${held.join(" and ")}. A condition gives the solution at one time, or on one whole side.`,
      );
    if (held[0] === time) {
      initial.push(condition);
      continue;
    }
    const axis = box.findIndex(({ name }) => name === held[0]);
    const { name, lo, hi } = box[axis];
    const ends = points.map((point) => {
      const at = point[variables.indexOf(name)] as Expression;
      const end = [lo, hi].findIndex((x) => (isExact ? isSameConstant(at, x) : isSameEnd(at, x)));
      if (end >= 0) return end;
      if ([lo, hi].some((x) => isSameEnd(at, x)))
        throw refuse(`a proof needs this point to be exactly an end of ${name}. Write both as the same text.`);
      const [given, a, b] = [at, lo, hi].map((e) => printExpression(e));
      throw refuse(`${name} = ${given} is no end of ${name}=${a}..${b}. A boundary condition stands at an end.`);
    });
    if (ends.every((end) => end === ends[0])) {
      vanishing[axis][ends[0]].push(difference);
      continue;
    }
    const same = repeatedIn(difference);
    if (same === undefined)
      throw refuse(
        "a condition that joins the two ends must say that the solution is periodic, as u(0,t) = u(1,t) does.",
      );
    repeated[axis].push(same);
  }
  const periodic = box.filter((_, axis) => repeated[axis].length > 0);
  for (const side of periodic) {
    const values = repeated[box.indexOf(side)].filter(({ orders }) => orders.every((order) => order === 0));
    const left = system.unknowns.find((unknown) => !values.some(({ name }) => name === unknown));
    if (left !== undefined)
      throw new CotensorError(
        "conditions",
        `some conditions join the ends of ${side.name}, but none says that ${left} is the same at both. Add that one, or use \`periodic: true\`.`,
      );
  }
  return { initial, vanishing, periodic: periodic.map(({ name }) => name) };
};
