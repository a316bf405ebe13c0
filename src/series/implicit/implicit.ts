/** Series defined by equations F(u) = 0 that a user writes with the operations of a space. */
import { CotensorError } from "../../common/error.js";
import { type MultiIndex, degreeOf } from "../../cotensor/monomial.js";
import { trackedValue } from "../../graph/exact/tracked.js";
import type { Expression } from "../../graph/expression.js";
import { isConstant } from "../../number/constant.js";
import { valueIn } from "../../number/domain.js";
import { replayIn } from "../replay.js";
import type { Series, Space } from "../series.js";
import type { Given, Variables } from "../variables.js";
import { solveImplicit } from "./undetermined.js";

/** F is called once, on the solutions themselves. What it built is then made again over numbers with unknowns. */
export const implicitSystem = <A, V extends Variables>(
  S: Space<A, V>,
  F: (unknowns: readonly Series<A, V>[]) => readonly Series<A, V>[],
  given: readonly (Given<A, V> | undefined)[],
): Series<A, V>[] => {
  if (typeof F !== "function" || !Array.isArray(given) || given.length === 0)
    throw new CotensorError("usage", "an implicit definition takes a function, and what is given of each unknown.");
  let residuals: Expression[] | undefined = undefined;
  const built = (): Expression[] => {
    if (residuals === undefined) throw new CotensorError("not-causal", "u is forced inside its own equation.");
    return residuals;
  };
  const solutions: Series<A, V>[] = solveImplicit(S, ({ domain: L }) => ({
    count: given.length,
    given: (j, index) => {
      const rule = given[j];
      const isRule = typeof rule === "function";
      const value = isRule ? rule(index.slice()) : degreeOf(index) === 0 ? rule : undefined;
      return value === undefined ? undefined : trackedValue(L, isConstant(value) ? value : valueIn<A>(S.domain, value));
    },
    equations: (unknowns, embed) => {
      const replaced = new Map(solutions.map((u, j) => [u.expression, unknowns[j]]));
      return built().map(replayIn(unknowns[0].space, (value: A) => embed(trackedValue(L, value)), replaced));
    },
    describe: (j: number, index: MultiIndex) => `u${given.length > 1 ? j + 1 : ""}[${index.join(", ")}]`,
  }));
  const list = F(solutions.slice());
  if (!Array.isArray(list)) throw new CotensorError("usage", "a system's function must return a list of series.");
  residuals = list.map((residual) => S.own(residual).expression);
  return solutions;
};
