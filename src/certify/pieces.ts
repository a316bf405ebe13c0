/**
 * The remainder e = f − p of a formula where its series need not converge, by Taylor forms on pieces of the box.
 *
 * On a piece X with a point m, e(x) ∈ Σ_{|α| < d} e_α(m)·(X − m)^α + Σ_{|α| = d} e_α(X)·(X − m)^α. Expanding f at the
 * enclosure X also proves it analytic there, or throws.
 */
import type { Tick } from "../common/budget.js";
import { hasCode, ifSucceeds } from "../common/error.js";
import { degreeOf } from "../cotensor/monomial.js";
import { degrees, monomialsOf } from "../cotensor/support.js";
import { fold } from "../graph/walk.js";
import { checkOffCut } from "../number/functions/cut.js";
import { performIn } from "../series/replay.js";
import type { Series } from "../series/series.js";
import type { Variables } from "../series/variables.js";
import { type Examined, cover } from "./cells.js";
import { type Method, type Region, largest, powerProduct, uncertified } from "./region.js";
import { type Replay, type Replayed, headOf, isApplication } from "./replay/node.js";

/** The formula as a function of the offset from `origin`, where it may cancel a zero of a divisor. */
export interface Chart<A> {
  readonly replayed: Replay<A>;
  readonly origin: readonly A[];
}

const MOST_PIECES = 1200;
/** Halvings of each side, round a point where f cannot be expanded. */
const DEEPEST = 30;

export const isFormula = <A>({ nodes }: Replay<A>): boolean =>
  nodes.every(({ op }) => op !== "knot" && op !== "integrate" && op !== "set" && op !== "source");

/** Series whose coefficients enclose those of the roots at all the offsets from the centre. */
const expandedAt = <A>({ replayed, origin }: Chart<A>, offsets: readonly A[]): Series<A, Variables>[] => {
  type S = Series<A, Variables>;
  const { K, builder, nodes, roots } = replayed;
  const X = offsets.map((x, k) => K.sub(x, origin[k]));
  const { names, variables } = builder.space;
  const point = names.map((name, k) => variables[name].add(X[k]));
  const found = new Map<Replayed<A>, S>();
  const rule = (node: Replayed<A>, [a, b]: S[]): S => {
    switch (node.op) {
      case "value":
        return node.series;
      case "variable":
        return point[node.axis];
      case "divide":
        // Coefficient α of a/xₖ at x is a mean of the next one of a between x and xₖ = 0, all of it inside X.
        return K.containsZero(X[node.axis]) ? a.set(names[node.axis]) : a.div(point[node.axis]);
      default:
        if (node.op === "atan2") checkOffCut(K, a.value(), b.value());
        return node.op === "mul" && a === b ? a.pow(2) : performIn(builder.space, node, a, b);
    }
  };
  for (const node of nodes) {
    const series = fold(node, found, rule);
    // A zero factor must not hide a singular point.
    if (isApplication(node)) series.value();
  }
  return roots.map((root) => found.get(root) as S);
};

/** The first chart is at the centre. `share` scales the budget. */
export const piecesMethod = <A>(
  charts: readonly Chart<A>[],
  region: Region<A>,
  share: number,
  tick: Tick,
): Method<A> => {
  const { K, dimension, roots } = charts[0].replayed;
  /** Whether the chart cancels a zero at a member x of variable k. */
  const cancels = ({ replayed, origin }: Chart<A>, x: A, k: number): boolean =>
    replayed.nodes.some((n) => n.op === "divide" && n.axis === k) && K.contains(x, origin[k]);
  const chartFor = (X: readonly A[]): Chart<A> =>
    charts.find((chart) => X.some((x, k) => cancels(chart, x, k))) ?? charts[0];

  return (order) => {
    const d = dimension === 1 ? Math.min(Math.max(order + 1, 4), 10) : dimension === 2 ? 4 : 2;
    const indices = Array.from({ length: d + 1 }, (_, n) => monomialsOf(degrees(dimension), n)).flat();
    const heads = roots.map((root) => headOf(root, order, tick));
    const examine = (sides: readonly A[], depth: number): Examined<A> => {
      const samples: A[] = [];
      const chart = chartFor(sides);
      const m = sides.map((x, k) => (cancels(chart, x, k) ? chart.origin[k] : K.midpoint(x)));
      const steps = sides.map((x, k) => K.sub(x, m[k]));
      const powers = indices.map((alpha) => powerProduct(K, steps, alpha));
      try {
        const [wide, narrow] = [expandedAt(chart, sides), expandedAt(chart, m)];
        const ranges = heads.map((p, i) => {
          const f = [narrow[i], wide[i]];
          const q = [p.recenter(m), p.recenter(sides)];
          const e = indices.map((alpha) => {
            const j = degreeOf(alpha) === d ? 1 : 0;
            return K.sub(f[j].coefficient(alpha), q[j].coefficient(alpha));
          });
          samples.push(e[0], K.scale2(narrow[i].value(), 8 - K.bits));
          return K.dot(e, powers);
        });
        if (ranges.every(K.isFinite)) return { ranges, samples };
      } catch (error) {
        if (!hasCode(error, "domain", "inexact")) throw error;
      }
      if (depth >= DEEPEST * dimension) throw uncertified("the function seems to have a singular point in the box");
      return { ranges: undefined, samples };
    };
    const pieces = cover(K, region, MOST_PIECES * Math.sqrt(share), examine, tick);
    return heads.map((p, i) => {
      const bounds = pieces.map(({ ranges }) => {
        if (ranges === undefined)
          throw uncertified(`the function was not proved analytic on ${MOST_PIECES} pieces of the box`);
        return ranges[i];
      });
      const bound = largest(K, bounds);
      const at = (x: readonly A[]): A => {
        const direct = ifSucceeds(() => K.sub(expandedAt(chartFor(x), x)[i].value(), p.evaluate(x)));
        const anywhere = K.widen(K.zero, bound);
        return direct === undefined ? anywhere : (K.intersect(direct, anywhere) ?? anywhere);
      };
      return { bound, at };
    });
  };
};
