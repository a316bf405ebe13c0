/** What the cycles of a definition allow. Forcing finds a cycle only where it reads; a proof is about all coefficients. */
import { CotensorError } from "../../common/error.js";
import { origin } from "../../cotensor/monomial.js";
import { isEmpty } from "../../cotensor/support.js";
import type { Graph } from "./replay.js";
import type { Node } from "./node.js";

interface Edge<A> {
  readonly from: Node<A>;
  readonly to: Node<A>;
  /** For an operand of a product, the other one. */
  readonly factor?: Node<A>;
}

/** Only recursive nodes can lie on a cycle. */
const edgesOf = <A>({ nodes }: Graph<A>): Edge<A>[] =>
  nodes.flatMap((from) =>
    from.args
      .map((to, k) => ({ from, to, factor: from.op === "mul" ? from.args[1 - k] : undefined }))
      .filter(({ to }) => to.isRecursive),
  );

/**
 * The weight of the heaviest path from each node, or undefined if a cycle has positive weight (Bellman–Ford). Only the
 * edge from a knot leads to a later node, so a path without a cycle needs one pass for each knot on it.
 */
const heaviest = <A>(
  edges: readonly Edge<A>[],
  weight: (edge: Edge<A>) => number,
): ((node: Node<A>) => number) | undefined => {
  const found = new Map<Node<A>, number>();
  const of = (node: Node<A>): number => found.get(node) ?? 0;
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
const stepOf = <A>({ op }: Node<A>): number =>
  op === "integrate" ? -1 : op === "diff" || op === "set" || op === "divide" ? 1 : 0;

/**
 * Throws unless every coefficient rests on finitely many others.
 *
 * Measure an index by one exponent, or by its degree. If no cycle raises the measure, then measure + heaviest path is a
 * natural number that no read raises, so an endless chain of reads ends up on the edges that keep it. Repeat on those
 * with another measure. If no cycle is left, there is no endless chain.
 */
export const checkCausal = <A>(graph: Graph<A>): void => {
  const { K, dimension } = graph;
  const inDegree = ({ from, factor }: Edge<A>): number => {
    if (factor === undefined) return stepOf(from);
    return -Math.max(factor.series.term.support.valuation, K.isKnownZero(factor.series.value()) ? 1 : 0);
  };
  const inExponent =
    (k: number) =>
    ({ from, factor }: Edge<A>): number =>
      factor ? -factor.series.term.support.low[k] : "variable" in from && from.variable === k ? stepOf(from) : 0;
  const measures = [inDegree, ...origin(dimension).map((_, k) => inExponent(k))];
  let edges = edgesOf(graph).filter(({ factor }) => !(factor && isEmpty(factor.series.term.support)));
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
export const isKovalevskaya = <A>(graph: Graph<A>): boolean =>
  heaviest(edgesOf(graph), ({ from }) =>
    from.op === "diff" || from.op === "integrate" || graph.dimension > 1 ? stepOf(from) : 0,
  ) !== undefined;

export const hasCycleThrough = <A>(graph: Graph<A>, ...ops: Node<A>["op"][]): boolean =>
  heaviest(edgesOf(graph), ({ from }) => (ops.includes(from.op) ? 1 : 0)) === undefined;

/** Whether every cycle has an integral, and none has a derivative: an ODE, or an integral equation such as u_xy = f(u). */
export const isVolterra = <A>(graph: Graph<A>): boolean =>
  !hasCycleThrough(graph, "diff", "set", "divide") &&
  isAcyclic(edgesOf(graph).filter(({ from }) => from.op !== "integrate"));

/** For each variable, whether a recursion integrates by it. */
export const timeVariables = <A>({ nodes, dimension }: Graph<A>): boolean[] =>
  origin(dimension).map((_, k) => nodes.some((n) => n.op === "integrate" && n.isRecursive && n.variable === k));

/** Whether each error of a pair needs finitely many others: no cycle has more derivatives than integrals by one variable. */
export const errorsClose = <A>(graph: Graph<A>): boolean =>
  origin(graph.dimension).every(
    (_, k) =>
      heaviest(edgesOf(graph), ({ from }) => ("variable" in from && from.variable === k ? stepOf(from) : 0)) !==
      undefined,
  );

/** The most by which a path from a root raises the count of derivatives, those in time counted twice, if that is finite. */
export const parabolicHeight = <A>(graph: Graph<A>): number | undefined => {
  const isTime = timeVariables(graph);
  const height = heaviest(
    edgesOf(graph),
    ({ from }) => ("variable" in from && isTime[from.variable] ? 2 : 1) * stepOf(from),
  );
  return height && Math.max(...graph.roots.map(height));
};
