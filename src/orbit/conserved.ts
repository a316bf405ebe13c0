/** The proof that a field f conserves a quantity H: the zero test shows that ∇H·f is 0. */
import { CotensorError, ifDefined } from "../common/error.js";
import type { Limits } from "../common/limits.js";
import type { Dynamics, Rule } from "../flow/dynamics.js";
import { partialDerivative } from "../graph/derivative.js";
import { evaluateConstant } from "../graph/evaluate.js";
import { type Exact, exactDomain, rationalOf } from "../graph/exact/exact.js";
import { type Expression, variable } from "../graph/expression.js";
import { Graph } from "../graph/graph.js";
import { nodesOf, variablesIn } from "../graph/walk.js";
import type { Domain } from "../number/domain.js";
import { isSquareRoot } from "../number/functions/facts.js";
import { recordOf } from "../number/functions/index.js";

/** A number of which nothing is known. */
const anyNumber = (X: Domain<Exact>): Exact => X.constant("[0, 1]");

/**
 * The zero test multiplies out the powers of a sum, and then cannot cancel them, as the force 1/r³ needs. Here each such sum
 * is the square of a number of which nothing is known. What is 0 for every such number is 0 for the true root, real or not.
 */
const withOpaqueSums = (X: Domain<Exact>): Rule<Exact> => {
  const roots: (readonly [Exact, Exact])[] = [];
  const power = (a: Exact, halves: number): Exact | undefined => {
    if (a.size < 2 || !Number.isSafeInteger(halves)) return undefined;
    if (!roots.some(([sum]) => X.equals(sum, a))) roots.push([a, anyNumber(X)]);
    const [[, root]] = roots.filter(([sum]) => X.equals(sum, a));
    return X.powInteger(root, halves);
  };
  return (_, e, a, b) => {
    if (e.op === "powInteger") return power(a, 2 * e.n);
    if (e.op === "apply") return isSquareRoot(recordOf(e.name).form) ? power(a, 1) : undefined;
    if (e.op === "div") return b.size < 2 ? undefined : X.mul(a, power(b, -2) as Exact);
    const exponent = e.op === "pow" ? rationalOf(X.add(b, b)) : undefined;
    return exponent?.denominator === 1n ? power(a, Number(exponent.numerator)) : undefined;
  };
};

/** A formula in the state, which is constant along every solution on which it is smooth. */
export const readConserved = (dynamics: Dynamics, text: string, limits: Limits): Expression => {
  const { moving, initial, names, rates, time } = dynamics;
  const H = dynamics.read(text, "a conserved quantity");
  const isStray = (e: Expression): boolean => e.op === "uncertain" && !initial.slice(moving).includes(e);
  if (variablesIn([H]).includes(time) || nodesOf([H]).some(isStray))
    throw new CotensorError("usage", `${text} may have only the state and the constants of the equations in it.`);
  const [X, graph] = [exactDomain(limits), new Graph([], limits)];
  const state = initial.map((e, i) => (i < moving || e.isUncertain ? anyNumber(X) : evaluateConstant(X, e)));
  const gradient = names.slice(0, moving).map((name) => partialDerivative(graph, H, variable(name)));
  const vanishes = (rule?: Rule<Exact>): boolean => {
    const value = dynamics.valuesAt(X, X.zero, state, rule);
    return ifDefined(() => X.isKnownZero(X.dot(gradient.map(value), rates.slice(0, moving).map(value)))) === true;
  };
  if (vanishes() || vanishes(withOpaqueSums(X))) return H;
  throw new CotensorError(
    "uncertified",
    `${text} is not proved to be conserved: its derivative along the field does not simplify to 0. Check it, and write its parts as the equations do.`,
  );
};
