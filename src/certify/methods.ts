/** Which proof is used for which definition. */
import type { Tick } from "../common/budget.js";
import { CotensorError, ifSucceeds } from "../common/error.js";
import { once } from "../common/once.js";
import { exactValue, isZero, number, variable } from "../graph/expression.js";
import { minus } from "../graph/simplify.js";
import { substituted } from "../graph/substitute.js";
import { type Enclosing, log2Largest } from "../number/enclosing.js";
import { neg } from "../number/fraction.js";
import type { Claim } from "./claim.js";
import type { ErrorModel } from "./fixpoint/error-domain.js";
import { type Chart, isFormula, piecesMethod } from "./pieces.js";
import { type Method, type Region, type Remainder, boundOf, tryProof } from "./region.js";
import { errorsClose, isVolterra } from "./replay/cycles.js";
import { replay } from "./replay/replay.js";
import { forcing, highestDegree } from "./tail/forcing.js";

export interface Strategy {
  readonly method: "best" | "fixpoint";
  readonly errors: ErrorModel;
  /** The part of the budgets to spend. */
  readonly share: number;
  readonly tick: Tick;
}

export interface Prover<B> {
  readonly prove: Method<B>;
  /** The highest order that a search may try. */
  readonly most: number;
}

/** A formula in one variable with its centre elsewhere may also cancel a zero at 0. */
const chartsOf = <A, B>(K: Enclosing<B>, { series, center, replayIn }: Claim<A>): Chart<B>[] => {
  const atCenter = { replayed: replayIn(K).replayed, origin: center.map(() => K.zero) };
  const c = exactValue(center[0]);
  if (center.length > 1 || c === undefined || isZero(center[0])) return [atCenter];
  const { space } = series[0];
  const offset = minus(variable(space.names[0]), number(c));
  const moved = series.map((f) => substituted(f.expression, space.names, [offset]));
  const again = moved.every((e) => e !== undefined) ? ifSucceeds(() => replay(K, space, moved)) : undefined;
  return again ? [atCenter, { replayed: again, origin: [K.constant(neg(c))] }] : [atCenter];
};

export const proverFor = <A, B>(K: Enclosing<B>, claim: Claim<A>, region: Region<B>, strategy: Strategy): Prover<B> => {
  const { replayed, taylorModel } = claim.replayIn(K);
  const { method, errors, share, tick } = strategy;
  if (method === "fixpoint") {
    // Outside Volterra's class the errors prove no existence, so a convergent tail has to.
    if (!isVolterra(replayed) && errorsClose(replayed))
      forcing(replayed, region, share, tick).prove(0, K.scale2(K.one, 900));
    return { prove: taylorModel(errors)(region, tick), most: highestDegree(replayed.dimension, false, 1 / 16) };
  }
  const byTail = forcing(replayed, region, share, tick);
  /** These need the function only at real points, so they can succeed past the radius of convergence. */
  const onReals = once(() => {
    if (isFormula(replayed)) return piecesMethod(chartsOf(K, claim), region, share, tick);
    return isVolterra(replayed) ? taylorModel(errors)(region, tick) : undefined;
  });
  const size = (remainders: Remainder<B>[]): number => log2Largest(K, remainders.map(boundOf));
  const prove: Method<B> = (order, goal) => {
    const forced = tryProof(() => byTail.prove(order, goal));
    const first = forced instanceof CotensorError ? forced : forced.remainders();
    if (!(forced instanceof CotensorError) && forced.isTight) return first as Remainder<B>[];
    const second = tryProof(() => onReals()?.(order));
    if (first instanceof CotensorError) {
      // Past the radius no order helps, so a search for one ends here.
      if (Array.isArray(second) && (goal === undefined || order < 16 || size(second) <= K.log2Size(goal)))
        return second;
      throw second instanceof CotensorError && isFormula(replayed) ? second : first;
    }
    return Array.isArray(second) && size(second) < size(first) ? second : first;
  };
  return { prove, most: byTail.most };
};
