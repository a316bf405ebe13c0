/** What the cycles of a definition allow. Forcing finds a cycle only where it reads; a proof is about all coefficients. */
import { CotensorError } from "../../common/error.js";
import { origin } from "../../cotensor/monomial.js";
import { isEmpty } from "../../cotensor/support.js";
import { type Replay, type Replayed, inputsOf } from "./node.js";

interface Edge<A> {
  readonly from: Replayed<A>;
  readonly to: Replayed<A>;
  /** For an operand of a product, the other one. */
  readonly factor?: Replayed<A>;
}

/** Only recursive nodes can lie on a cycle. */
const edgesOf = <A>({ nodes }: Replay<A>): Edge<A>[] =>
  nodes.flatMap((from) =>
    inputsOf(from)
      .map((to, k) => ({ from, to, factor: from.op === "mul" ? from.operands[1 - k] : undefined }))
      .filter(({ to }) => to.isRecursive),
  );

/**
 * The weight of the heaviest path from each node, or undefined if a cycle has positive weight (Bellman–Ford). Only the
 * edge from a knot leads to a later node, so a path without a cycle needs one pass for each knot on it.
 */
const heaviest = <A>(
  edges: readonly Edge<A>[],
  weight: (edge: Edge<A>) => number,
): ((node: Replayed<A>) => number) | undefined => {
  const found = new Map<Replayed<A>, number>();
  const of = (node: Replayed<A>): number => found.get(node) ?? 0;
  const weights = edges.map(weight);
  for (let passes = edges.filter(({ from }) => from.op === "knot").length + 2; passes > 0; passes--) {
    let changed = false;
    edges.forEach(({ from, to }, k) => {
      if (weights[k] + of(to) <= of(from)) return;
      found.set(from, weights[k] + of(to));
      changed = true;
    });
    if (!changed) return of;
  }
  return undefined;
};

const isAcyclic = <A>(edges: readonly Edge<A>[]): boolean => heaviest(edges, () => 1) !== undefined;

/** How much higher than its own coefficient a node reads: +1 under a derivative, −1 under an integral. */
const stepOf = <A>({ op }: Replayed<A>): number =>
  op === "integrate" ? -1 : op === "diff" || op === "set" || op === "divide" ? 1 : 0;

const stepIn = <A>(k: number, node: Replayed<A>): number => (node.axis === k ? stepOf(node) : 0);

/**
 * Throws unless every coefficient rests on finitely many others.
 *
 * Measure an index by one exponent, or by its degree. If no cycle raises the measure, then measure + heaviest path is a
 * natural number that no read raises, so an endless chain of reads ends up on the edges that keep it. Repeat on those
 * with another measure. If no cycle is left, there is no endless chain.
 */
export const checkCausal = <A>(replayed: Replay<A>): void => {
  const { K, dimension } = replayed;
  const inDegree = ({ from, factor }: Edge<A>): number => {
    if (factor === undefined) return stepOf(from);
    return -Math.max(factor.series.term.support.valuation, K.isKnownZero(factor.series.value()) ? 1 : 0);
  };
  const inExponent = (k: number, { from, factor }: Edge<A>): number =>
    factor ? -factor.series.term.support.low[k] : stepIn(k, from);
  const measures = [inDegree, ...origin(dimension).map((_, k) => (edge: Edge<A>) => inExponent(k, edge))];
  let edges = edgesOf(replayed).filter(({ factor }) => !(factor && isEmpty(factor.series.term.support)));
  for (let before = Infinity; edges.length < before;) {
    before = edges.length;
    for (const measure of measures) {
      const height = heaviest(edges, measure);
      if (height) edges = edges.filter((edge) => height(edge.from) === measure(edge) + height(edge.to));
    }
  }
  if (!isAcyclic(edges))
    throw new CotensorError(
      "not-causal",
      "the definition is not known to be causal: some cycle gains no more from its integrals and vanishing factors than its derivatives lose.",
    );
};

/** Whether no cycle has more derivatives than integrals. */
export const isKovalevskaya = <A>(replayed: Replay<A>): boolean =>
  heaviest(edgesOf(replayed), ({ from }) =>
    from.op === "diff" || from.op === "integrate" || replayed.dimension > 1 ? stepOf(from) : 0,
  ) !== undefined;

export const hasCycleThrough = <A>(replayed: Replay<A>, ...ops: Replayed<A>["op"][]): boolean =>
  heaviest(edgesOf(replayed), ({ from }) => (ops.includes(from.op) ? 1 : 0)) === undefined;

/** Whether every cycle has an integral, and none has a derivative: an ODE, or an integral equation such as u_xy = f(u). */
export const isVolterra = <A>(replayed: Replay<A>): boolean =>
  !hasCycleThrough(replayed, "diff", "set", "divide") &&
  isAcyclic(edgesOf(replayed).filter(({ from }) => from.op !== "integrate"));

/** For each variable, whether a recursion integrates by it. */
export const timeVariables = <A>({ nodes, dimension }: Replay<A>): boolean[] =>
  origin(dimension).map((_, k) => nodes.some((n) => n.op === "integrate" && n.isRecursive && n.axis === k));

/** Whether each error of a pair needs finitely many others: no cycle has more derivatives than integrals by one variable. */
export const errorsClose = <A>(replayed: Replay<A>): boolean =>
  origin(replayed.dimension).every((_, k) => heaviest(edgesOf(replayed), ({ from }) => stepIn(k, from)));

/** The most by which a path from a root raises the count of derivatives, those in time counted twice, if that is finite. */
export const parabolicHeight = <A>(replayed: Replay<A>): number | undefined => {
  const isTime = timeVariables(replayed);
  const height = heaviest(edgesOf(replayed), ({ from }) => (isTime[from.axis] ? 2 : 1) * stepOf(from));
  return height && Math.max(...replayed.roots.map(height));
};
