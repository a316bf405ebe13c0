/** Which proof is used for which definition. */
import type { Tick } from "../common/budget.js";
import { CotensorError, attempt } from "../common/error.js";
import { once } from "../common/once.js";
import { exactValue, isZero } from "../graph/expression.js";
import { type Enclosing, log2Largest } from "../number/enclosing.js";
import { neg } from "../number/fraction.js";
import { withValues } from "../series/replay.js";
import type { Series } from "../series/series.js";
import type { Variables } from "../series/variables.js";
import { errorsClose, isVolterra } from "./replay/cycles.js";
import type { ErrorModel } from "./fixpoint/error-domain.js";
import { forcing, highestDegree } from "./tail/forcing.js";
import { replay } from "./replay/replay.js";
import { Pairs } from "./pairs/pairs.js";
import { type Chart, isFormula, piecesMethod } from "./pieces.js";
import { pinchedMethod } from "./pairs/taylor-model.js";
import { type Method, type Region, type Remainder, tryProof } from "./region.js";
import type { Replay, Subject } from "./subject.js";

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

const pinched = <B>(kept: Replay<B>, region: Region<B>, { errors, tick }: Strategy): Method<B> => {
  const { graph } = kept;
  const method =
    kept.pinched.get(errors) ??
    errors(graph.K, (domain) => {
      const pairs = new Pairs(graph, domain);
      return (on: Region<B>, clock: Tick) => pinchedMethod(graph, pairs, on, clock);
    });
  kept.pinched.set(errors, method);
  return method(region, tick);
};

/** A formula in one variable with its centre elsewhere may also cancel a zero at 0. */
const chartsOf = <A, B>(K: Enclosing<B>, { series, center, replayIn }: Subject<A>): Chart<B>[] => {
  const atCenter = { graph: replayIn(K).graph, origin: center.map(() => K.zero) };
  const c = exactValue(center[0]);
  if (center.length > 1 || c === undefined || isZero(center[0])) return [atCenter];
  const { variables, names } = series[0].space;
  const moved = series.map((f) => withValues(f, [variables[names[0]].sub(c)]));
  if (moved.includes(undefined)) return [atCenter];
  const graph = attempt(() => replay(K, moved as Series<A, Variables>[], []));
  return graph._tag === "Left" ? [atCenter] : [atCenter, { graph: graph.right, origin: [K.constant(neg(c))] }];
};

export const proverFor = <A, B>(
  K: Enclosing<B>,
  subject: Subject<A>,
  region: Region<B>,
  strategy: Strategy,
): Prover<B> => {
  const kept = subject.replayIn(K);
  const { graph } = kept;
  const { method, share, tick } = strategy;
  if (method === "fixpoint") {
    // Outside Volterra's class the errors prove no existence, so a convergent tail has to.
    if (!isVolterra(graph) && errorsClose(graph)) forcing(graph, region, share, tick).prove(0, K.scale2(K.one, 900));
    return { prove: pinched(kept, region, strategy), most: highestDegree(graph.dimension, false, 1 / 16) };
  }
  const byTail = forcing(graph, region, share, tick);
  /** These need the function only at real points, so they can succeed past the radius of convergence. */
  const onReals = once(() => {
    if (isFormula(graph)) return piecesMethod(chartsOf(K, subject), region, share, tick);
    return isVolterra(graph) ? pinched(kept, region, strategy) : undefined;
  });
  const size = (remainders: Remainder<B>[]): number =>
    log2Largest(
      K,
      remainders.map(({ bound }) => bound),
    );
  const prove: Method<B> = (order, goal) => {
    const forced = tryProof(() => byTail.prove(order, goal));
    const first = forced instanceof CotensorError ? forced : forced.remainders();
    if (!(forced instanceof CotensorError) && forced.isTight) return first as Remainder<B>[];
    const second = tryProof(() => onReals()?.(order));
    if (first instanceof CotensorError) {
      // Past the radius no order helps, so a search for one ends here.
      if (Array.isArray(second) && (goal === undefined || order < 16 || size(second) <= K.log2Size(goal)))
        return second;
      throw second instanceof CotensorError && isFormula(graph) ? second : first;
    }
    return Array.isArray(second) && size(second) < size(first) ? second : first;
  };
  return { prove, most: byTail.most };
};
