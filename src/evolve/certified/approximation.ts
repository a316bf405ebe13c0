/**
 * The approximation ū on one step. It is the computed polynomial P, less a small one that makes it meet the boundary
 * conditions exactly: ū = P − Σ dⱼ(t)·φⱼ(x), where dⱼ is the defect of P in condition j. The Hermite polynomial φⱼ has the
 * value 1 in that condition and 0 in the others. These corrections enter the models as remainders.
 */
import { memoized } from "../../common/once.js";
import type { Expression } from "../../graph/expression.js";
import type { Ball } from "../../number/ball.js";
import { twoTo } from "../../number/fraction/binary64.js";
import { addUp, mulUp } from "../../number/interval/rounding.js";
import { ofBall } from "../../number/interval/value.js";
import type { Jet, SideValue } from "./equation.js";
import type { Geometry } from "./geometry.js";
import { TIME, atSide, timeDerivative } from "./slab/calculus.js";
import { type Slab, supOf, widened } from "./slab/slab.js";

/** The times from + (1 + τ)·length/2. The length is negative if the time runs backward. */
export interface TimeSpan {
  readonly from: Ball;
  readonly length: Ball;
}

/**
 * At least |∂ᵖφ| on [−1, 1], for the φ of degree 2n − 1 whose derivatives below n vanish at ±1, but for that of order j at
 * one end, which is 1. With s = (1 − y)/2 it is ±(2s)ʲ/j!·(1 − s)ⁿ·Σ C(n − 1 + i, i)·sⁱ over i < n − j. The sizes of its
 * coefficients in s add up to at most 2·2ⁿ·4ⁿ, and each derivative by y multiplies that by less than n.
 */
const hermiteBound = (n: number, p: number): number =>
  p >= 2 * n ? 0 : Array.from({ length: p }).reduce<number>((bound) => mulUp(bound, n), twoTo(3 * n + 1));

export class Approximation {
  /** The time, as a slab. */
  readonly time: Slab;
  /** The model of any formula in space, time and the jets of ū. */
  readonly valueOf: (e: Expression) => Slab;
  readonly jet = memoized((jet: Jet): Slab => this.#corrected(this.polynomials, this.defects, jet));
  /** P less the value, in each condition of the equation. */
  readonly defects: readonly Slab[];
  /** ∂P/∂τ, and the defects of that. */
  readonly #slopes: readonly Slab[];
  readonly #slopeDefects: readonly Slab[];

  constructor(
    readonly geometry: Geometry,
    readonly polynomials: readonly Slab[],
    readonly span: TimeSpan,
  ) {
    const { R, equation } = geometry;
    const half = R.K.scale2(span.length, -1);
    this.time = R.add(R.constant(R.K.add(span.from, half)), R.scale(TIME, half));
    this.valueOf = R.evaluator((e, valueOf) => {
      if (e.op === "unknown") return this.jet(equation.jetOf(e));
      return e.op === "variable" && e.name === equation.problem.time ? this.time : geometry.known(e, valueOf);
    });
    const defect = (of: readonly Slab[], { component, order, side }: SideValue, value: Slab): Slab => {
      const d = geometry.derivative(of[component], order);
      return R.sub(widened(atSide(d, side === 0 ? -1 : 1), d.remainder), value);
    };
    this.#slopes = polynomials.map(timeDerivative);
    this.defects = equation.sideValues.map((given) => defect(polynomials, given, this.valueOf(given.value)));
    this.#slopeDefects = equation.sideValues.map((given) =>
      defect(this.#slopes, given, R.scale(this.valueOf(equation.inTime(given.value)), half)),
    );
  }

  /** rate − ∂ū/∂t for one jet, whose rate is given. */
  residual(jet: Jet, rate: Expression): Slab {
    const { R } = this.geometry;
    const slope = this.#corrected(this.#slopes, this.#slopeDefects, jet);
    return R.sub(this.valueOf(rate), R.scale(slope, R.K.div(R.K.constant(2), this.span.length)));
  }

  #corrected(polynomials: readonly Slab[], defects: readonly Slab[], { component, order }: Jet): Slab {
    const { R, equation, stretch } = this.geometry;
    const own = equation.sideValues.flatMap((given, k) => (given.component === component ? [{ ...given, k }] : []));
    const n = 1 + Math.max(...own.map((given) => given.order));
    const correction = own.reduce((sum, given) => {
      const bound = mulUp(hermiteBound(n, order), ofBall(R.K.powInteger(stretch, order - given.order)).hi);
      return addUp(sum, mulUp(bound, supOf(defects[given.k])));
    }, 0);
    return widened(this.geometry.derivative(polynomials[component], order), correction);
  }
}
