/** The circle or the interval of a problem, as slabs see it: θ = 2π(x − lo)/L on a circle, and cos θ = 2(x − lo)/L − 1 else. */
import { CotensorError } from "../../common/error.js";
import { memoized } from "../../common/once.js";
import { partialDerivative } from "../../graph/derivative.js";
import { evaluateConstant } from "../../graph/evaluate.js";
import { provedValues } from "../../graph/exact/proved.js";
import { type Expression, expression, number } from "../../graph/expression.js";
import { combined, minus } from "../../graph/simplify.js";
import { degreesIn } from "../../graph/walk.js";
import type { Ball } from "../../number/ball.js";
import { twoTo } from "../../number/fraction/binary64.js";
import { Interval } from "../../number/interval.js";
import { addUp, mulUp, sqrtUp } from "../../number/interval/rounding.js";
import { ofBall } from "../../number/interval/value.js";
import type { Spectrum } from "./energy/spectrum.js";
import { type Equation, outsideTheProof } from "./equation.js";
import { angleDerivative, positionDerivative, waveOf } from "./slab/calculus.js";
import type { Cells, Grid } from "./slab/cells.js";
import { chebyshevSum } from "./slab/composition.js";
import { type Slab, polynomialOf, roundedUp, slabOf, widened } from "./slab/slab.js";
import type { Known, SlabAlgebra } from "./slab/values.js";

/** The most periods of a sine in a formula. */
const MOST_WAVES = 4096;

/** x stands in a formula on a circle, other than in a sine or a cosine of a whole number of periods. */
export class NotPeriodic extends CotensorError {}

export class Geometry {
  readonly isCircle: boolean;
  readonly lo: Ball;
  readonly length: Ball;
  readonly spectra: readonly Spectrum[];
  /** dθ/dx on a circle, and d(cos θ)/dx on an interval. */
  readonly stretch: Ball;
  readonly #waves = memoized((argument: Expression) => this.#waveIn(argument));

  constructor(
    readonly equation: Equation,
    readonly R: SlabAlgebra,
    readonly cells: Cells,
  ) {
    const [{ K }, { axis, problem }] = [R, equation];
    this.isCircle = axis.isPeriodic;
    this.lo = evaluateConstant(K, axis.lo);
    this.length = evaluateConstant(K, minus(axis.hi, axis.lo));
    this.stretch = K.div(this.isCircle ? K.scale2(K.pi(), 1) : K.constant(2), this.length);
    const step = ofBall(this.isCircle ? this.stretch : K.div(K.pi(), this.length));
    if (!(step.lo > 1e-12 && step.hi < 1e12 && step.hi - step.lo < step.lo * twoTo(-40)))
      throw outsideTheProof("the interval is too short or too long for the proof, unless it is rescaled");
    this.spectra = problem.components.map((_, i) => ({
      step: step.lo,
      offset: [0, 1].filter((side) => equation.isGiven(equation.jet(i, 0), side)).length / 2,
    }));
  }

  /** A derivative in x of the polynomial of f. */
  derivative(f: Slab, order: number): Slab {
    const { R } = this;
    let d = polynomialOf(f);
    for (let k = 0; k < order; k++) d = this.isCircle ? angleDerivative(d) : positionDerivative(d);
    return order === 0 ? R.settled(d) : R.scale(R.settled(d), R.K.powInteger(this.stretch, order));
  }

  /** The x of a Chebyshev variable that runs over part `k` of so many equal parts of the interval. */
  position(k: number = 0, parts: number = 1): Slab {
    const { R, lo } = this;
    const half = R.K.div(this.length, R.K.constant(2 * parts));
    return R.add(R.constant(R.K.add(lo, R.K.mul(half, R.K.constant(2 * k + 1)))), R.scale(waveOf("cos", 1), half));
  }

  /** The values of x on the cells of a grid. */
  positions(grid: Grid): Interval[] {
    if (!this.isCircle) return this.cells.enclose(this.position(), grid);
    const [lo, length] = [ofBall(this.lo), ofBall(this.length)];
    return Array.from({ length: grid.angles * grid.times }, (_, cell) => {
      const j = cell % grid.angles;
      return Interval.add(lo, Interval.mul(length, Interval.of(j / grid.angles, (j + 1) / grid.angles)));
    });
  }

  /**
   * What a formula needs to know of x. On a circle sin(kθ + r) = sin kθ·cos r + cos kθ·sin r, and likewise for the cosine.
   * So a formula that gets a model there is periodic.
   */
  readonly known: Known = (e, valueOf) => {
    const { R, equation } = this;
    const isPosition = e.op === "variable" && e.name === equation.axis.name;
    if (!this.isCircle) return isPosition ? this.position() : undefined;
    if (isPosition) {
      const { message } = outsideTheProof(
        `on a circle the proof takes ${e.name} only within sines and cosines that fit the period a whole number of times`,
      );
      throw new NotPeriodic("uncertified", message);
    }
    if (e.op !== "apply" || (e.name !== "sin" && e.name !== "cos")) return undefined;
    const wave = this.#waves(e.operands[0]);
    if (wave === undefined) return undefined;
    const [cos, sin] = [
      waveOf("cos", Math.abs(wave.k)),
      R.scale(waveOf("sin", Math.abs(wave.k)), R.K.constant(Math.sign(wave.k))),
    ];
    const [cosRest, sinRest] = (["cos", "sin"] as const).map((name) => R.apply(name, valueOf(wave.rest)));
    return e.name === "sin"
      ? R.add(R.mul(sin, cosRest), R.mul(cos, sinRest))
      : R.sub(R.mul(cos, cosRest), R.mul(sin, sinRest));
  };

  /**
   * At least the root of the mean of f² in space, at any time, as |Tₘ| ≤ 1. On an interval the mean is ½∫f² sin θ dθ, which
   * by Cauchy–Schwarz is at most π/2 times the root of mean(f²)·mean((f sin θ)²) over θ. Parseval gives those.
   */
  rootMeanSquare(f: Slab, isChebyshev: boolean = !this.isCircle): number {
    const unit = twoTo(f.unit);
    /** In units of `size`, so that no square overflows or underflows by more than the 2⁻⁶⁰ that is added. */
    const norm = (list: readonly bigint[], size: number): number =>
      sqrtUp(roundedUp(list.reduce((sum, c) => sum + square((Number(c) * unit) / size), twoTo(-60))));
    const square = (x: number): number => x * x;
    return f.rowSizes.reduce((sum, size, m) => {
      if (size === 0) return sum;
      const [[first = 0n, ...cos], sin] = [f.cos[m] ?? [], f.sin[m] ?? []];
      const mean = mulUp(norm([first, first, ...cos, ...sin], size), 0.70711);
      if (!isChebyshev) return addUp(sum, mulUp(mean, size));
      // 2·cos kθ·sin θ = sin(k + 1)θ − sin(k − 1)θ
      const weighted = [2n * first, ...cos].map((c, k) => c - (cos[k + 1] ?? 0n));
      const root = sqrtUp(mulUp(mulUp(1.5708, mean), mulUp(norm(weighted, size), 0.35356)));
      return addUp(sum, mulUp(Math.min(root, 1), size));
    }, f.remainder);
  }

  /** A function of space alone at the positions x, as a slab in their variable. On an interval they must lie in it. */
  at(f: Slab, x: Slab): Slab {
    const { R } = this;
    const offset = R.scale(R.sub(x, R.constant(this.lo)), this.stretch);
    const sum = (p: readonly bigint[], y: Slab): Slab =>
      chebyshevSum(
        R,
        p.map((c) => slabOf({ cos: [[c]], sin: [] }, f.unit)),
        y,
        R.tick,
      );
    const [[cos = []], [sin = []]] = [f.cos, f.sin];
    if (!this.isCircle) return widened(sum(cos, R.sub(offset, R.constant(R.K.one))), f.remainder);
    // sin kθ = sin θ·(2Tₖ₋₁ + 2Tₖ₋₃ + …)(cos θ), where T₀ counts once.
    const tails = sin.slice(1);
    for (let j = tails.length - 3; j >= 0; j--) tails[j] += tails[j + 2];
    const y = R.apply("cos", offset);
    const odd = R.mul(
      R.apply("sin", offset),
      sum(
        tails.map((c, j) => (j === 0 ? c : 2n * c)),
        y,
      ),
    );
    return widened(R.add(sum(cos, y), odd), f.remainder);
  }

  /** The argument as kθ + rest, if it is proved to be that for a whole k. */
  #waveIn(argument: Expression): { k: number; rest: Expression } | undefined {
    const { graph, axis } = this.equation;
    const [degree] = degreesIn([argument], (leaf) => leaf.op === "variable" && leaf.name === axis.name);
    if (degree !== 1) return undefined;
    const slope = partialDerivative(graph, argument, graph.variables[0]);
    const turn = combined("mul", number(2), expression({ op: "pi" }));
    const k = provedValues()(combined("div", combined("mul", slope, minus(axis.hi, axis.lo)), turn));
    if (k?.denominator !== 1n || Math.abs(Number(k.numerator)) > MOST_WAVES) return undefined;
    return { k: Number(k.numerator), rest: this.equation.onSide(argument, 0) };
  }
}
