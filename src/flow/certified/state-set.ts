/**
 * Sets of states as a centre plus offsets, P(u) + e, and the maps on them.
 *
 * For a differentiable g, the mean value theorem gives g(P(u) + e) = g(P(u)) + Je, where each row of J is a gradient of
 * g between P(u) and P(u) + e. So the centre is mapped at full precision, as a point or as a Taylor model, and only the
 * small offsets meet the interval Jacobian. What the new centre misses of g(P) joins them.
 *
 * Centres have the domain K. Offsets, Jacobians and remainders need few correct digits, and have the cheaper domain L.
 */
import type { Tick } from "../../common/budget.js";
import { degreeOf } from "../../cotensor/monomial.js";
import { evaluator } from "../../graph/evaluate.js";
import type { Expression, ExpressionOf } from "../../graph/expression.js";
import { type Matrix, identity } from "../../linear/matrix.js";
import type { Domain } from "../../number/domain.js";
import type { Enclosing } from "../../number/enclosing.js";
import { convert } from "../../number/precision.js";
import { termsOf } from "../../polynomial/coefficient.js";
import { horner } from "../../polynomial/horner.js";
import { type Centres, tightRange } from "./centres.js";
import { type Dual, duals, fixed, independent } from "./dual.js";
import type { Dynamics } from "../dynamics.js";
import type { Times } from "../segment.js";
import { largest } from "../step-size.js";
import { type Offsets, moved, offsetsIn } from "./offsets.js";

/** The solution that belongs to u is at centre(u) + e, for some offset e. */
export interface StateSet<A, C> {
  /** The number of variables u, and the degree that is kept in them. Both are 0 for a point. */
  readonly shape: Shape;
  readonly centre: readonly (readonly A[])[];
  readonly offsets: Offsets<C>;
  /** log₂ of what the last map added to the offsets. It only steers. */
  readonly lost: number;
}

export interface Shape {
  readonly variables: number;
  readonly degree: number;
}

const LARGE_SYSTEM = 30;

export class StateSets<A, C, M> {
  /** L for products of matrices, which in a large system take long enough to need a look at the clock. */
  readonly matrices: Enclosing<C>;
  readonly D: Domain<Dual<C>>;

  constructor(
    readonly K: Enclosing<A>,
    readonly L: Enclosing<C>,
    readonly centres: Centres<A, M>,
    readonly shape: Shape,
    readonly dynamics: Dynamics,
    readonly tick: Tick,
  ) {
    this.matrices = dynamics.dimension > LARGE_SYSTEM ? { ...L, dot: (a, b) => (tick(), L.dot(a, b)) } : L;
    this.D = duals(L);
  }

  readonly down = (a: A): C => convert(this.K, this.L, a);
  readonly up = (c: C): A => convert(this.L, this.K, c);

  /** The initial state. Each uncertain constant is one variable, wherever it occurs. */
  initial(): StateSet<A, C> {
    const { domain: R, variable } = this.centres;
    const { initial, uncertain } = this.dynamics;
    const swept = (e: ExpressionOf<"uncertain">): M => {
      const [lo, hi] = e.ends.map(evaluator(R));
      return R.mul(R.constant(0.5), R.add(R.add(lo, hi), R.mul(R.sub(hi, lo), variable(uncertain.indexOf(e)))));
    };
    return this.around(initial.map(evaluator(R, { uncertain: swept })));
  }

  /** A box, with a variable for each of its sides unless the centre is a point. */
  ofBox(box: readonly A[]): StateSet<A, C> {
    const { K, centres } = this;
    const { domain: R, flat, variable } = centres;
    return this.around(box.map((x, k) => R.add(flat(K.midpoint(x)), R.mul(flat(K.radius(x)), variable(k)))));
  }

  /** A convex set that holds the centre and the set. */
  hull({ centre, offsets }: StateSet<A, C>): C[] {
    const { L, centres } = this;
    return centre.map((p, i) => L.add(this.down(centres.range(centres.of(p))), L.hull(L.zero, offsets.box[i])));
  }

  /** Contains the set, and overstates the range of its centre by about 2^−`bits` of it. */
  enclosure({ centre, offsets }: StateSet<A, C>, bits: number): A[] {
    const { K, centres } = this;
    return centre.map((p, i) => K.add(tightRange(K, centres, p, bits), this.up(offsets.box[i])));
  }

  /** log₂ of the size of the offsets, of the radius of the centre, and of the size of the centre. */
  measure({ centre, offsets }: StateSet<A, C>): { error: number; spread: number; size: number } {
    const { K, L, centres, dynamics } = this;
    const ranges = centre.slice(0, dynamics.moving).map((p) => centres.range(centres.of(p)));
    return {
      error: largest(offsets.box.map(L.log2Size)),
      spread: largest(ranges.map((range) => (K.isFinite(range) ? K.log2Size(K.radius(range)) : Infinity))),
      size: largest(ranges.map(K.log2Size)),
    };
  }

  /**
   * The image under a map that takes the centre to base + change, and whose derivative on the hull is in `jacobian`.
   * The new centre is near the base and cancels against it first, so only the change is rounded.
   */
  mapped(offsets: Offsets<C>, base: readonly M[], change: readonly M[], jacobian: Matrix<C>): StateSet<A, C> {
    const { domain: R, of, coefficientsOf, range } = this.centres;
    const centre = base.map((m, i) => coefficientsOf(R.add(m, change[i])));
    const residual = base.map((m, i) => this.down(range(R.add(R.sub(m, of(centre[i])), change[i]))));
    const lost = Math.max(...residual.map(this.L.log2Size));
    return { shape: this.shape, centre, offsets: moved(this.matrices, jacobian, offsets, residual, this.tick), lost };
  }

  /** The set with some components replaced by formulas in the time and the state. */
  changed(set: StateSet<A, C>, times: Times, formulas: readonly (Expression | undefined)[]): StateSet<A, C> {
    const { K, L, centres, dynamics } = this;
    const [x, X] = [set.centre.map(centres.of), independent(L, this.hull(set))];
    const value = dynamics.valuesAt(centres.domain, centres.flat(K.fromBounds(...times)), x);
    const dual = dynamics.valuesAt(this.D, fixed(L.fromBounds(...times)), X);
    const base = formulas.map((e, i) => (e ? value(e) : x[i]));
    const jacobian = formulas.map((e, i) => this.gradient(e ? dual(e) : X[i]));
    return this.mapped(set.offsets, base, this.zeros(), jacobian);
  }

  gradient({ slopes }: Dual<C>): readonly C[] {
    return slopes.length > 0 ? slopes : new Array<C>(this.dynamics.dimension).fill(this.L.zero);
  }

  /** The parts of the set with uₖ ≤ 0 and with uₖ ≥ 0, each scaled back to [−1, 1]. */
  halves({ centre, offsets }: StateSet<A, C>, k: number): StateSet<A, C>[] {
    const { centres } = this;
    const { domain: R, flat, variable } = centres;
    const u = Array.from({ length: this.shape.variables }, (_, j) => variable(j));
    return [-1, 1].map((side) => {
      const half = u.with(k, R.mul(R.constant(0.5), R.add(u[k], R.constant(side))));
      const base = centre.map((p) => horner(R, termsOf(p, centres.index), flat, half));
      return this.mapped(offsets, base, this.zeros(), identity(this.L, centre.length));
    });
  }

  /** The variable in which the centre is most curved, or else most spread. */
  widestVariable({ centre }: StateSet<A, C>): number {
    const weights = new Array<number>(this.shape.variables).fill(0);
    for (const p of centre)
      for (const { index, value } of termsOf(p, this.centres.index))
        index.forEach((n, k) => void (weights[k] += n * this.K.size(value) * (degreeOf(index) > 1 ? 1 : 1e-9)));
    return Math.max(0, weights.indexOf(Math.max(...weights)));
  }

  private zeros(): M[] {
    return new Array<M>(this.dynamics.dimension).fill(this.centres.domain.zero);
  }

  private around(x: readonly M[]): StateSet<A, C> {
    const { L } = this;
    const none = x.map(() => L.zero);
    return this.mapped(offsetsIn(L, none), x, this.zeros(), identity(L, x.length));
  }
}
