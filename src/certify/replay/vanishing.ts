/**
 * Proofs that a series vanishes at the centre, or wherever one variable does. Only these may be cancelled: an enclosure
 * that merely holds 0 may hide a pole.
 *
 * The rules read how a function is written, as supports do, and no coefficient but constant terms. So what they show
 * holds of a formula wherever it is defined, also past a kink of abs.
 */
import { attempt } from "../../common/error.js";
import { once } from "../../common/once.js";
import { isEmpty } from "../../cotensor/support.js";
import { isConstant } from "../../number/constant.js";
import { Rational } from "../../number/rational.js";
import { fold } from "../../series/replay.js";
import type { Series } from "../../series/series.js";
import type { Variables } from "../../series/variables.js";
import { type Node, type Nodes, seriesOf } from "./node.js";

export interface Vanishing<A> {
  /** True only if the constant term is 0. */
  readonly atCentre: (node: Node<A>) => boolean;
  /** True only if the series is a multiple of variable k. */
  readonly isMultiple: (node: Node<A>, k: number) => boolean;
}

type Exact = Series<Rational, Variables> | undefined;

/** What a series is known to be where a variable is 0. */
type Section = "zero" | "constant" | "unknown";

export const vanishing = <A>({ K, space }: Nodes<A>): Vanishing<A> => {
  const operands = (node: Node<A>): readonly Node<A>[] => (node.isRecursive ? [] : node.args);

  const rationals = once(() => space.sibling(Rational, space.names));
  const exact = new Map<Node<A>, Exact>();
  const exactParts = (node: Node<A>): readonly Node<A>[] =>
    node.op === "constant" && node.source !== undefined && !isConstant(node.source) ? [node.source] : operands(node);
  const exactRule = (node: Node<A>, parts: Exact[]): Exact => {
    const Q = rationals();
    if (node.isRecursive || node.op === "assumed" || !parts.every((part) => part !== undefined)) return undefined;
    if (node.op === "variable") return Q.variables[Q.names[node.variable]];
    if (node.op !== "constant") return seriesOf(node, parts);
    if (isConstant(node.source)) return Q.constant(node.source);
    const value = node.series.value();
    return K.isFinite(value) && K.isKnownZero(K.radius(value)) ? Q.constant(K.bounds(value)[0]) : parts[0];
  };
  /** Where rounding leaves it open, the rationals decide, unless they meet an irrational or uncertain number. */
  const atCentre = (node: Node<A>): boolean => {
    const value = node.series.value();
    if (K.isKnownZero(value) || !K.containsZero(value)) return K.isKnownZero(value);
    const found = attempt(() => fold(node, exact, exactParts, exactRule)?.value());
    return found._tag === "Right" && found.right !== undefined && Rational.isKnownZero(found.right);
  };

  const sections = space.names.map(() => new Map<Node<A>, Section>());
  const sectionRule = (k: number, node: Node<A>, parts: Section[]): Section => {
    // Forcing narrows the support.
    node.series.value();
    const { support } = node.series.term;
    if (isEmpty(support) || support.low[k] > 0) return "zero";
    const keepsZero = node.op === "mul" || ("variable" in node && node.variable !== k);
    if (keepsZero && parts.includes("zero")) return "zero";
    const ofConstants = parts.length > 0 && !("variable" in node) && !parts.includes("unknown");
    if (!ofConstants && support.high.some((n, i) => i !== k && n > 0)) return "unknown";
    return atCentre(node) ? "zero" : "constant";
  };
  const isMultiple = (node: Node<A>, k: number): boolean =>
    fold(node, sections[k], operands, (n, parts: Section[]) => sectionRule(k, n, parts)) === "zero";
  return { atCentre, isMultiple };
};
