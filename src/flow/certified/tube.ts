/**
 * A priori enclosures: that every solution from a set exists over a step, and where it stays.
 *
 * Let cₖ(x) be the Taylor coefficients in τ of the solution through x, H the range of τ, and Y the box
 * Σ_{k<p} cₖ(X)·Hᵏ ± e. Suppose that the field is analytic on Y, and |cₚ(Y)|·|H|ᵖ < e in each component. As long as a
 * solution stays in Y, Lagrange's form of the remainder keeps it strictly inside Y. So it never reaches the boundary,
 * exists on all of H, and differs from its Taylor polynomial by a member of cₚ(Y)·τᵖ (Corliss and Rihm). The same Y
 * serves any shorter step.
 *
 * A component is *held* if Y gives it no room beyond X and its rate is exactly 0 on Y. The argument then applies to the
 * other components, with that one constant. That solves the whole system, and the solution is unique. So parameters,
 * equilibria and invariant planes take no error.
 */
import type { Tick } from "../../common/budget.js";
import { ifDefined } from "../../common/error.js";
import type { Algebra } from "../../number/algebra.js";
import { twoTo } from "../../number/fraction/binary64.js";
import { type Enclosing, meet } from "../../number/enclosing.js";
import { hornerList } from "../../polynomial/horner.js";
import { continuous } from "../../number/functions/cut.js";
import type { Recurrence } from "../../series/recurrence/recurrence.js";
import { perform } from "../../graph/evaluate.js";
import type { Expression } from "../../graph/expression.js";
import { nodesOf } from "../../graph/walk.js";
import type { Dynamics, Rule } from "../dynamics.js";
import { jumpsOf } from "../singular.js";
import { quickTape } from "./interval-tape.js";

/** Where a step starts. */
export interface StepStart<C> {
  readonly time: C;
  /** σ, a power of two with the sign of the direction. A distance u is τ = u/|σ|. */
  readonly unit: number;
  /** For each component, enclosures of c₀ to cₚ₋₁ over the set. */
  readonly coefficients: readonly (readonly C[])[];
  /** log₂ of the remainder that each component may take. */
  readonly tolerances: readonly number[];
  /** Whether the step must also hold backward, by as much. */
  readonly twoSided: boolean;
}

/** For distances up to `length`, each solution lies in `box`, and is its polynomial plus a member of top·τᵖ. */
export interface Tube<C> {
  readonly length: number;
  readonly box: readonly C[];
  readonly top: readonly C[];
}

/** A length a little below h with few bits, so that times stay short. */
export const shortened = (h: number): number => {
  const place = twoTo(Math.max(-1074, Math.min(1000, Math.floor(Math.log2(h)) - 7)));
  return Math.floor(h / place) * place;
};

export class Tubes<C> {
  private readonly series: Recurrence<C>;
  private readonly continuous: Algebra<C>;
  /** The operations that jump, and whose operand the moving state has no part in. */
  private readonly inTime: ReadonlySet<Expression>;

  constructor(
    private readonly L: Enclosing<C>,
    private readonly dynamics: Dynamics,
    private readonly tick?: Tick,
  ) {
    this.series = dynamics.recurrence(L, quickTape(L));
    this.continuous = continuous(L);
    this.inTime = new Set(nodesOf(dynamics.rates).filter((e) => jumpsOf(e) !== undefined && !dynamics.moves(e)));
  }

  /**
   * A tube of length h if that meets the tolerances, or else a shorter one, which may have length 0. Undefined if the
   * field may not be analytic on the way.
   */
  taylor(start: StepStart<C>, h: number): Tube<C> | undefined {
    const { L, series } = this;
    const { coefficients, tolerances, unit } = start;
    const p = coefficients[0].length;
    const H = this.span(start, h);
    const ranges = coefficients.map((c) => hornerList(L, c, H));
    const margins = tolerances.map((size) => L.scale2(L.one, Math.ceil(size) + 3));
    const times = L.add(start.time, L.mul(L.constant(unit), H));
    for (let held = coefficients.map((c) => c.every((a, k) => k === 0 || L.isKnownZero(a))); ;) {
      const box = ranges.map((range, i) => (held[i] ? range : L.widen(range, margins[i])));
      if (!box.every(L.isFinite)) return { length: 0, box, top: [] };
      if (ifDefined(() => (series.start([...box, times, L.constant(unit)]), true)) === undefined) return undefined;
      series.extend(1);
      const still = held.map((is, i) => is && L.isKnownZero(series.coefficient(i, 1)));
      if (still.some((is, i) => is !== held[i])) {
        held = still;
        continue;
      }
      series.extend(p, this.tick);
      const top = held.map((is, i) => (is ? L.zero : series.coefficient(i, p)));
      const reach = Math.abs(unit) * 2 ** (Math.min(...top.map((c, i) => tolerances[i] - L.log2Size(c))) / p);
      const length = reach >= h ? h : reach > 0 ? shortened(reach) : 0;
      // The logarithms only chose the length. This is the test of the theorem.
      const power = L.powInteger(this.span(start, length), p);
      const holds = top.every((c, i) => L.isKnownLess(L.abs(L.mul(c, power)), margins[i]));
      return { length: holds ? length : 0, box, top };
    }
  }

  /**
   * The same with p = 1, where the field need only be continuous, as |x| and √t are at 0. Solutions then exist by
   * Peano's theorem, and the mean value theorem stands for Lagrange's form. Nothing is held, as they may not be unique.
   * A field may also jump in time alone. Solutions then exist by Carathéodory's theorem, and move by a mean of the field.
   * Undefined unless the length h is proved, and adds little to the width that the set itself causes. It holds
   * only for the times in `ahead`, so that rounding cannot carry it past an end where the field ends too.
   */
  rough(start: StepStart<C>, h: number, ahead: C, isShortest: boolean): Tube<C> | undefined {
    const { L, dynamics, continuous } = this;
    const X = start.coefficients.map(([c]) => c);
    const [H, sigma] = [this.span(start, h), L.constant(start.unit)];
    const times = meet(L, L.add(start.time, L.mul(sigma, H)), ahead);
    const mayJump: Rule<C> = (_K, e, a, b) => (this.inTime.has(e) ? perform(L, e, a, b) : undefined);
    const rates = (t: C, x: readonly C[]): C[] =>
      dynamics.rates.map(dynamics.valuesAt(continuous, t, x, mayJump)).map((f) => L.mul(sigma, f));
    const width = (c: C): number => L.log2Size(L.radius(c));
    return ifDefined(() => {
      const [own, first] = [rates(start.time, X), rates(times, X)];
      if (!first.every(L.isFinite) || !own.every(L.isFinite)) return undefined;
      const room = first.map((f, i) =>
        L.widen(L.scale2(L.mul(H, f), 1), L.scale2(L.one, Math.ceil(start.tolerances[i]) + 4)),
      );
      const box = X.map((x, i) => L.add(x, room[i]));
      const top = rates(times, box);
      const holds = top.every((f, i) => {
        const move = L.mul(H, f);
        if (!L.isFinite(move) || !L.isFinite(box[i])) return false;
        const isInside = L.isKnownLess(L.lower(room[i]), move) && L.isKnownLess(move, L.upper(room[i]));
        const isNarrow = width(f) + L.log2Size(H) <= start.tolerances[i] + 2 || width(f) <= width(own[i]) + 0.3;
        // A jump costs its height times the rounding of the time, whatever the tolerance is.
        return isInside && (isNarrow || (isShortest && this.inTime.size > 0));
      });
      return holds ? { length: h, box, top } : undefined;
    });
  }

  private span({ unit, twoSided }: StepStart<C>, h: number): C {
    const { L } = this;
    const tau = L.div(L.constant(h), L.constant(Math.abs(unit)));
    return L.hull(twoSided ? L.neg(tau) : L.zero, tau);
  }
}
