/**
 * Proofs that a series vanishes at the centre, or wherever one variable does, and the cancellation that they allow. An
 * enclosure that merely holds 0 may hide a pole, and is never cancelled.
 *
 * The rules read how a function is written, as supports do, and no coefficient but constant terms. So what they show
 * holds of a formula wherever it is defined, also past a kink of abs.
 */
import { CotensorError } from "../../common/error.js";
import { type MultiIndex, moved, origin } from "../../cotensor/monomial.js";
import { isEmpty } from "../../cotensor/support.js";
import type { Denominators, Quotient } from "../../graph/quotients.js";
import { fold } from "../../graph/walk.js";
import { unprovable } from "../region.js";
import type { Builder, Replayed } from "./node.js";

/** What a series is known to be where a variable is 0. */
type Section = "zero" | "constant" | "unknown";

const MOST_CANCELLED = 1000;
const NOT_CANCELLED =
  "a divisor vanishes at the centre, and a proof cancels only powers of the variables, from terms that are shown to be exactly 0. Simplify the quotient.";

/** True only if the constant term is 0. Where rounding leaves that open, the zero test decides, but not of a recursion. */
const atCentre = <A>({ series, isRecursive }: Replayed<A>): boolean => {
  const { domain, zeros, names } = series.space;
  return domain.isKnownZero(series.value()) || (!isRecursive && zeros.isZeroAt(series, origin(names.length)));
};

/** The section of a node where variable k is 0, from those of its operands. */
const sectionOf = <A>(k: number, node: Replayed<A>, parts: Section[]): Section => {
  // Forcing narrows the support.
  node.series.value();
  const { support } = node.series.term;
  if (isEmpty(support) || support.low[k] > 0) return "zero";
  const keepsZero = node.op === "mul" || (node.axis >= 0 && node.axis !== k);
  if (keepsZero && parts.includes("zero")) return "zero";
  const ofConstants = parts.length > 0 && node.axis < 0 && !parts.includes("unknown");
  if (!ofConstants && support.high.some((n, i) => i !== k && n > 0)) return "unknown";
  return atCentre(node) ? "zero" : "constant";
};

/** A node over a monomial, which lets the parts of sin(x)/x or 1/x − 1/sin(x) have poles. */
export type Laurent<A> = Quotient<Replayed<A>, MultiIndex>;

/** Monomials as denominators. `check` throws unless all that was divided out is exactly zero, once the knots are tied. */
export const monomials = <A>(
  builder: Builder<A>,
): Denominators<Replayed<A>, MultiIndex> & { readonly check: () => void } => {
  type N = Replayed<A>;
  const { K, algebra: C } = builder;
  const { names } = builder.space;
  const sections = names.map(() => new Map<N, Section>());
  const partsOf = (node: N): readonly N[] => (node.isRecursive ? [] : node.operands);
  /** True only if the series is a multiple of variable k. */
  const isMultiple = (node: N, k: number): boolean =>
    fold(node, sections[k], (n, parts) => sectionOf(k, n, parts), partsOf) === "zero";
  const dividends: (readonly [N, number])[] = [];
  const divided = (a: N, k: number): N => builder.operate({ op: "divide", variable: names[k] }, a);
  const repeat = (node: N, times: MultiIndex, step: (a: N, k: number) => N): N => {
    if (times.some((n) => n > MOST_CANCELLED)) throw unprovable(NOT_CANCELLED);
    return times.reduce((a, n, k) => Array.from({ length: n }).reduce<N>((b) => step(b, k), a), node);
  };
  const lacking = (d: MultiIndex, e: MultiIndex): MultiIndex => d.map((m, k) => Math.max(e[k] - m, 0));
  return {
    one: origin(names.length),
    mul: (d, e) => d.map((m, k) => m + e[k]),
    power: (d, n) => d.map((m) => m * n),
    cofactors: (d, e) => [lacking(d, e), lacking(e, d)],
    scale: (node, d) => repeat(node, d, (a, k) => C.mul(a, builder.operate({ op: "variable", name: names[k] }))),
    vanishes: (b) => !b.isRecursive && atCentre(b),
    // A recursive divisor cannot be read yet, and is taken for a unit.
    divide: (a, unit, denominator) => {
      for (let count = 0; !unit.isRecursive && unit.op !== "value" && atCentre(unit); count++) {
        const k = names.findIndex((_, i) => isMultiple(unit, i));
        if (k < 0 || count > MOST_CANCELLED) throw unprovable(NOT_CANCELLED);
        [unit, denominator] = [divided(unit, k), moved(denominator, k, 1)];
      }
      return { numerator: C.div(a, unit), denominator };
    },
    // What can be read already is cancelled at once, which keeps the division out of the cycles that use the quotient.
    reduce: ({ numerator, denominator: d }) => {
      for (let k = 0; k < d.length && !numerator.isRecursive; k++)
        while (d[k] > 0 && d[k] <= MOST_CANCELLED && isMultiple(numerator, k))
          [numerator, d] = [divided(numerator, k), moved(d, k, -1)];
      return { numerator, denominator: d };
    },
    valueOf: ({ numerator, denominator }) =>
      repeat(numerator, denominator, (a, k) => {
        dividends.push([a, k]);
        return divided(a, k);
      }),
    check: () => {
      for (const [a, k] of dividends) {
        if (!K.containsZero(a.series.value())) throw new CotensorError("domain", "there is a pole at the centre.");
        if (!isMultiple(a, k)) throw unprovable(NOT_CANCELLED);
      }
    },
  };
};
