/** Enclosures of an expression and of its partial derivatives over a box, each node computed at most once. */
import { hasCode } from "../common/error.js";
import { type Scheduled, perform } from "../graph/evaluate.js";
import { exactValueAt } from "../graph/exact/exact.js";
import type { Expression, ExpressionOf } from "../graph/expression.js";
import type { Graph } from "../graph/graph.js";
import { partialsIn } from "../graph/partials.js";
import type { Enclosing } from "../number/enclosing.js";
import { twoTo } from "../number/fraction/binary64.js";
import { hasClosedEdge, isAnalyticOn, isOneNumber, linearPiece } from "../number/functions/facts.js";
import { applyFunction, recordOf } from "../number/functions/index.js";
import { type EnclosedBox, hullOf, segmentAt } from "./segments.js";

/** What all boxes of one graph share in one domain. */
export class Evaluator<A> {
  /** The values of the nodes without variables. */
  readonly constants: (A | undefined)[] = [];
  /** Contains every number from 1 up. */
  readonly large: A;
  readonly whole: A;

  constructor(
    readonly K: Enclosing<A>,
    readonly graph: Graph,
    readonly partial: (f: Expression, i: number) => Expression | undefined = partialsIn(graph),
  ) {
    this.large = K.hull(K.one, K.scale2(K.one, twoTo(52)));
    this.whole = K.hull(K.neg(this.large), this.large);
  }

  on(box: EnclosedBox<A>): BoxValues<A> {
    return new BoxValues(this, box);
  }
}

export class BoxValues<A> {
  readonly #values: (A | undefined)[];

  constructor(
    private readonly shared: Evaluator<A>,
    private readonly box: EnclosedBox<A>,
    known: readonly (A | undefined)[] = shared.constants,
  ) {
    this.#values = known.slice();
  }

  /** Contains f on the box. It throws a `domain` error unless f is proved to be defined on all of it. */
  value(f: Expression): A {
    return this.#run(f, true);
  }

  /** Contains the divided differences of f along coordinate i. It may be unbounded. `value(f)` must have succeeded. */
  slope(f: Expression, i: number): A {
    const d = this.shared.partial(f, i);
    return d === undefined ? this.shared.K.zero : this.#run(d, false);
  }

  /** Contains ∂ᵢ∂ⱼf, if `isSmooth(f)`. */
  curvature(f: Expression, i: number, j: number): A {
    const d = this.shared.partial(f, i);
    return d === undefined ? this.shared.K.zero : this.slope(d, j);
  }

  /** True only if f is analytic at every point of the box. `value(f)` must have succeeded. */
  isSmooth(f: Expression): boolean {
    const { K } = this.shared;
    this.value(f);
    return this.shared.graph.scheduleOf(f).every(({ expression: e, a, b }) => {
      if (e.degree === 0) return true;
      const x = this.#values[a] as A;
      if (e.op === "apply") return isAnalyticOn(K, e.name, x);
      if (e.op === "pow") return !K.containsZero(x);
      return e.op !== "atan2" || this.#missesCut(x, this.#values[b] as A);
    });
  }

  #missesCut(y: A, x: A): boolean {
    const { K } = this.shared;
    return !K.containsZero(y) || K.isKnownLess(K.zero, x);
  }

  #run(f: Expression, strict: boolean): A {
    const values = this.#values;
    const entries = this.shared.graph.scheduleOf(f);
    const last = entries[entries.length - 1].place;
    if (values[last] === undefined)
      for (const entry of entries) {
        const { place } = entry;
        if (values[place] !== undefined) continue;
        try {
          values[place] = this.#compute(entry);
          if (entry.isConstant) this.shared.constants[place] = values[place];
        } catch (error) {
          if (!hasCode(error, "domain")) throw error;
          if (strict && !this.#tighten(entry)) throw error;
          values[place] = strict ? this.#compute(entry) : this.shared.whole;
        }
      }
    return values[last] as A;
  }

  #coefficient({ name, n }: ExpressionOf<"coefficient">, a: A): A {
    const { K, whole } = this.shared;
    const { derivative: d } = recordOf(name);
    if (d.kind === "step") return isOneNumber(K, applyFunction(K, name, a)) ? K.zero : whole;
    if (d.kind !== "kink") return d.kind === "taylor" && K.isFinite(a) ? d.coefficients(K, a)(n) : whole;
    const slope = linearPiece(K, d, a) ?? (K.isKnownAtMost(a, K.zero) ? d.left : undefined);
    return slope === undefined ? K.hull(K.constant(d.left), K.constant(d.right)) : K.constant(slope);
  }

  #compute(entry: Scheduled): A {
    const { K, whole, large } = this.shared;
    if (entry.position >= 0) return hullOf(K, this.box[entry.position]);
    const e = entry.expression;
    const a = this.#values[entry.a] as A;
    const b = this.#values[entry.b] as A;
    switch (e.op) {
      case "reciprocal":
        if (!K.containsZero(a)) return K.div(K.one, a);
        if (K.isKnownZero(a) || !K.isFinite(a)) return whole;
        if (K.isKnownAtMost(K.zero, a)) return K.div(large, K.upper(a));
        return K.isKnownAtMost(a, K.zero) ? K.div(large, K.lower(a)) : whole;
      case "jump":
        return this.#missesCut(a, b) ? K.zero : whole;
      case "coefficient":
        return this.#coefficient(e, a);
      default:
        return perform(K, e, a, b);
    }
  }

  /**
   * An argument g may reach the edge of a closed domain, as x − x² does under a square root, and then no subdivision
   * keeps its enclosure inside. Along a coordinate in which g is monotone, its extremes lie on the two faces, where
   * its value may be known exactly. Returns whether the node is worth a second try.
   */
  #tighten({ expression: e, a }: Scheduled): boolean {
    const { K, graph } = this.shared;
    if (e.op !== "pow" && !(e.op === "apply" && hasClosedEdge(e.name))) return false;
    const [g] = e.operands;
    // A slope takes a node that fails for the whole line. It runs on a copy, or that node of f would pass for defined.
    const copy = new BoxValues(this.shared, this.box, this.#values);
    const directions = this.box.map(({ lo, hi }, i) => {
      const slope = lo === hi ? K.zero : copy.slope(g, i);
      return K.isKnownAtMost(K.zero, slope) ? 1 : K.isKnownAtMost(slope, K.zero) ? -1 : 0;
    });
    const extreme = (way: number): A => {
      const face = this.box.map((side, i) =>
        directions[i] === 0 ? side : segmentAt(directions[i] === way ? side.hi : side.lo),
      );
      const exact = exactValueAt(
        graph.functionOf(g),
        face.map(({ lo, hi }) => (lo === hi ? (lo.exact ?? K.bounds(lo.value)[0]) : undefined)),
      );
      return exact === undefined ? this.shared.on(face).value(g) : K.constant(exact);
    };
    this.#values[a] = K.intersect(this.value(g), K.hull(extreme(-1), extreme(1)));
    return true;
  }
}
