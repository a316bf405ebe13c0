/**
 * Replaying a user's definitions in a domain of enclosures, with their exact constants.
 *
 * On the way a value is a node over a monomial, so that the parts of sin(x)/x or 1/x − 1/sin(x) may have poles. The
 * monomial is divided out where a series is needed, and what it cancels is then checked to be exactly zero.
 */
import { CotensorError } from "../../common/error.js";
import { type MultiIndex, moved, origin } from "../../cotensor/monomial.js";
import { type Constant, isConstant } from "../../number/constant.js";
import { type Enclosing, isEnclosing } from "../../number/enclosing.js";
import { convert } from "../../number/precision.js";
import { checkOffCut } from "../../series/calculus/cut.js";
import { fold, unfolded } from "../../series/replay.js";
import type { Series } from "../../series/series.js";
import type { Variables } from "../../series/variables.js";
import { type TailAssumption, checkAssumed, readAssumption } from "./assumption.js";
import { checkCausal } from "./cycles.js";
import { type Node, Nodes } from "./node.js";
import { uncertified } from "../region.js";
import { vanishing } from "./vanishing.js";

export interface Graph<A> {
  readonly K: Enclosing<A>;
  readonly dimension: number;
  readonly builder: Nodes<A>;
  /** The nodes of the definitions, without slopes. Operands come first, except the bodies of knots. */
  readonly nodes: readonly Node<A>[];
  readonly roots: readonly Node<A>[];
  /** Whether a constant is so wide that more precision would not help. */
  readonly isUncertain: boolean;
}

/** node / x^pole */
interface Laurent<A> {
  readonly node: Node<A>;
  readonly pole: MultiIndex;
}

const MOST_KNOTS = 2000;
const MOST_CANCELLED = 1000;

const NOT_CANCELLED =
  "a divisor vanishes at the centre, and a proof cancels only powers of the variables, from terms that are shown to be exactly 0. Simplify the quotient.";

export const replay = <A, B>(
  K: Enclosing<B>,
  sources: readonly Series<A, Variables>[],
  assumptions: readonly TailAssumption<A, Variables>[],
): Graph<B> => {
  type S = Series<A, Variables>;
  type L = Laurent<B>;
  const { domain, names } = sources[0].space;
  const builder = new Nodes(K, sources[0].space.sibling(K, names));
  const { algebra: C, space: T } = builder;
  const { atCentre, isMultiple } = vanishing(builder);
  const assumed = new Map(assumptions.map((given) => [given?.series, readAssumption(K, given)] as const));
  const knots: [Node<B>, () => S][] = [];
  const dividends: [Node<B>, number][] = [];
  let isUncertain = false;

  const embed = (c: A | Constant): B => {
    const value = isConstant(c) || !isEnclosing(domain) ? K.constant(c as Constant) : convert(domain, K, c);
    isUncertain ||= K.isFinite(value) && K.log2Size(K.radius(value)) > Math.max(K.log2Size(value) - 40, -1000);
    return value;
  };
  const regular = (node: Node<B>): L => ({ node, pole: origin(names.length) });
  const repeat = (node: Node<B>, times: MultiIndex, step: (a: Node<B>, k: number) => Node<B>): Node<B> => {
    if (times.some((n) => n > MOST_CANCELLED)) throw uncertified(NOT_CANCELLED);
    return times.reduce((a, n, k) => Array.from({ length: n }).reduce<Node<B>>((b) => step(b, k), a), node);
  };
  const lifted = (node: Node<B>, by: MultiIndex): Node<B> => repeat(node, by, (a, k) => C.mul(a, builder.variable(k)));
  const whole = ({ node, pole }: L): Node<B> =>
    repeat(node, pole, (a, k) => {
      dividends.push([a, k]);
      return builder.operate({ op: "divide", variable: k }, a);
    });
  /** Cancels at once what can be read already, which keeps the division out of the cycles that use the quotient. */
  const reduced = ({ node, pole }: L): L => {
    for (let k = 0; k < pole.length && !node.isRecursive; k++)
      while (pole[k] > 0 && pole[k] <= MOST_CANCELLED && isMultiple(node, k))
        [node, pole] = [builder.operate({ op: "divide", variable: k }, node), moved(pole, k, -1)];
    return { node, pole };
  };
  /** A recursive divisor cannot be read yet, and is taken for a unit. */
  const div = (a: L, b: L): L => {
    let [unit, pole] = [b.node, a.pole];
    const mayVanish = (): boolean => !unit.isRecursive && unit.op !== "constant" && atCentre(unit);
    for (let count = 0; mayVanish(); count++) {
      const k = names.findIndex((_, i) => isMultiple(unit, i));
      if (k < 0 || count > MOST_CANCELLED) throw uncertified(NOT_CANCELLED);
      [unit, pole] = [builder.operate({ op: "divide", variable: k }, unit), moved(pole, k, 1)];
    }
    return { node: C.div(lifted(a.node, b.pole), unit), pole };
  };
  const powInteger = (a: L, n: number): L =>
    n < 0
      ? powInteger(div(regular(C.constant(1)), a), -n)
      : { node: C.powInteger(a.node, n), pole: a.pole.map((m) => m * n) };

  const parts = (s: S): readonly S[] => (assumed.has(s) ? [] : unfolded(s));
  const rule = (s: S, [a, b]: L[]): L => {
    const given = assumed.get(s);
    if (given !== undefined) {
      const at = (alpha: MultiIndex): B => checkAssumed(K, given, alpha, embed(s.coefficient(alpha)));
      return regular(builder.make({ op: "assumed", assumed: given }, [], T.source("by assumption", at)));
    }
    const d = s.definition;
    switch (d.op) {
      case "constant":
        return regular(builder.constant(T.constant(embed(d.value)), isConstant(d.value) ? d.value : undefined));
      case "pi":
        return regular(C.pi());
      case "variable":
        return regular(builder.variable(d.variable));
      case "add":
      case "sub": {
        const pole = a.pole.map((m, k) => Math.max(m, b.pole[k]));
        const [p, q] = [a, b].map((x) =>
          lifted(
            x.node,
            pole.map((m, k) => m - x.pole[k]),
          ),
        );
        return { node: C[d.op](p, q), pole };
      }
      case "neg":
        return { node: C.neg(a.node), pole: a.pole };
      case "mul":
        return { node: C.mul(a.node, b.node), pole: a.pole.map((m, k) => m + b.pole[k]) };
      case "lift":
        return { node: C.mul(a.node, builder.variable(d.variable)), pole: a.pole };
      case "div":
        return div(a, b);
      case "powInteger":
        return powInteger(a, d.n);
      case "pow":
      case "atan2":
        return regular(C[d.op](whole(a), whole(b)));
      case "apply":
        return regular(C[d.name](whole(a)));
      case "diff":
      case "integrate":
      case "set":
        return regular(builder.operate({ op: d.op, variable: d.variable }, whole(a)));
      case "lazy": {
        if (a !== undefined) return a;
        const knot: Node<B> = builder.make(
          { op: "knot" },
          [],
          T.lazy(() => knot.args[0].series, d.name),
        );
        if (knots.push([knot, d.body]) > MOST_KNOTS)
          throw uncertified(`the definition unfolds into over ${MOST_KNOTS} lazy values. A proof needs finitely many.`);
        return regular(knot);
      }
      default:
        throw uncertified(
          `nothing is known of the tail of a series made ${d.op === "opaque" ? d.origin : "by a Hadamard product"}. ` +
            "Define it by a formula or an explicit differential equation, or give certify a bound for it in the option assume.",
        );
    }
  };

  const done = new Map<S, L>();
  const nodeOf = (goal: S): Node<B> => whole(fold(goal, done, parts, (s, operands: L[]) => reduced(rule(s, operands))));
  const roots = sources.map(nodeOf);
  for (const [knot, body] of knots) knot.args.push(nodeOf(body()));
  const nodes = builder.made.slice();
  for (const node of nodes) {
    node.series.value();
    if (node.op === "apply" && node.name === "atan2")
      checkOffCut(K, node.args[0].series.value(), node.args[1].series.value());
  }
  for (const [a, k] of dividends) {
    if (!K.containsZero(a.series.value())) throw new CotensorError("domain", "there is a pole at the centre.");
    if (!isMultiple(a, k)) throw uncertified(NOT_CANCELLED);
  }
  const graph = {
    K,
    dimension: names.length,
    builder,
    nodes,
    roots,
    get isUncertain(): boolean {
      return isUncertain;
    },
  };
  checkCausal(graph);
  return graph;
};
