/** The proof of one step: from an approximation ū and the energy of the error before it, to the energy after it. */
import { evaluateConstant } from "../../graph/evaluate.js";
import type { Expression } from "../../graph/expression.js";
import { Interval } from "../../number/interval.js";
import { mulUp } from "../../number/interval/rounding.js";
import { ofBall } from "../../number/interval/value.js";
import type { Approximation } from "./approximation.js";
import { Coefficients } from "./coefficients.js";
import { distanceFromData } from "./data.js";
import type { EnergyForm } from "./energy/form.js";
import {
  type Product,
  type Parameters,
  type StepBounds,
  energyBound,
  leastWeights,
  uniformFactor,
} from "./energy/inequality.js";
import { tuned } from "./energy/tuning.js";
import type { Jet } from "./equation.js";
import { atTimeEnd } from "./slab/calculus.js";
import { type Slab, widened } from "./slab/slab.js";

/** What is proved of the error u − ū, up to the end of a step. */
export interface ErrorBound {
  /** The jets of ū that the energy has, at the end. */
  readonly end: ReadonlyMap<Jet, Slab>;
  /** At least the root of the energy there. */
  readonly root: number;
  readonly parameters: Parameters;
  /** Uniform bounds on the jets below the top, throughout the step and at its end. */
  readonly within: ReadonlyMap<Jet, number>;
  readonly atEnd: ReadonlyMap<Jet, number>;
}

/**
 * `singular`: the rates may not be analytic near ū. `unbounded`: no rate was found, as where diffusion runs backward.
 * `large`: the error feeds its own growth through the nonlinear terms.
 */
export type Obstacle = "singular" | "unbounded" | "large";

/** The error is first assumed to be below this share of a jet, or this multiple of its last bound. */
const [LEAST_REACH, REACH] = [1e-9, 2];
/** The ranges of coefficients allow for an error of this share of a jet, so that they serve for several tries. */
const CELL_REACH = 1e-4;
const LARGEST = 1e80;
const MOST_TRIES = 6;

export class Estimator {
  readonly #coefficients: Coefficients;
  /** The jets that the energy bounds uniformly, and those among them on whose size the estimate depends. */
  readonly #low: readonly Jet[];
  readonly #assumed: readonly Jet[];

  constructor(private readonly form: EnergyForm) {
    const { equation } = form;
    const terms = form.forms.flatMap(({ linear, remainders }) => [...linear, ...remainders]);
    this.#coefficients = new Coefficients(
      equation,
      terms.map(({ coefficient }) => coefficient),
    );
    this.#low = form.top.flatMap((count, i) => Array.from({ length: count }, (_, order) => equation.jet(i, order)));
    const factors = form.forms.flatMap(({ remainders }) => remainders.map(({ by }) => by));
    this.#assumed = this.#low.filter((jet) => this.#coefficients.jets.includes(jet) || factors.includes(jet));
  }

  /**
   * The low jets of the error are assumed to stay below a `reach`. If the bound that follows is strictly below that, they
   * cannot be the first to get there, so the assumption holds. `remaining` only steers. A `forecast` takes the error for
   * negligible and proves nothing.
   */
  step(
    ū: Approximation,
    before: ErrorBound | undefined,
    remaining: number,
    isForecast: boolean = false,
  ): ErrorBound | Obstacle {
    const { geometry, span } = ū;
    const { levels, forms, top, highest } = this.form;
    const signed = ofBall(span.length);
    const scaleOf = (e: Expression): Interval => evaluateConstant(Interval, e);
    const atEnd = (jet: Jet, end: 1 | -1): Slab => widened(atTimeEnd(ū.jet(jet), end), ū.jet(jet).remainder);
    const jumpOf = (jet: Jet): number =>
      before === undefined
        ? distanceFromData(geometry, jet, atEnd(jet, -1))
        : geometry.rootMeanSquare(geometry.R.sub(atEnd(jet, -1), before.end.get(jet) as Slab));
    const fixed = {
      levels: levels.map((level) => level.map(({ jet, scale }) => ({ jet, scale: scaleOf(scale), jump: jumpOf(jet) }))),
      forcings: forms.flatMap(({ forcings }, level) =>
        forcings.map(({ a, of, rate, scale }) => {
          return { a, level, size: mulUp(scaleOf(scale).hi, geometry.rootMeanSquare(ū.residual(of, rate))) };
        }),
      ),
      spectra: geometry.spectra,
      top,
      highest,
      length: signed.lo > 0 ? signed : Interval.neg(signed),
      before: before && { root: before.root, weights: before.parameters.weights[1] },
    };
    let [parameters, last] = [before?.parameters, before?.within];
    let cells: { readonly reach: Map<Jet, number>; readonly ranges?: Map<Expression, Interval> } | undefined;
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const guess = (jet: Jet): number =>
        Math.max(isForecast ? 0 : REACH * (last?.get(jet) ?? 0), LEAST_REACH * ū.jet(jet).size, 1e-100);
      const reach = new Map(this.#low.map((jet) => [jet, guess(jet)]));
      if (cells === undefined || [...reach].some(([jet, size]) => !(size <= (cells?.reach.get(jet) ?? 0)))) {
        const wider = new Map([...reach].map(([jet, size]) => [jet, Math.max(size, CELL_REACH * ū.jet(jet).size)]));
        cells = { reach: wider, ranges: this.#coefficients.ranges(ū, (jet) => wider.get(jet) ?? 0) };
      }
      const { ranges } = cells;
      if (ranges === undefined) return "singular";
      const step: StepBounds = { ...fixed, products: this.#products(ranges, reach, signed.lo > 0) };
      const found = (parameters = tuned(step, remaining, parameters));
      const bound = energyBound(step, found, 0.002 / remaining);
      if (bound === undefined) return tries === 0 && (before?.root ?? 0) < LEAST_REACH ? "unbounded" : "large";
      const uniform = (weights: readonly number[], root: number): Map<Jet, number> =>
        new Map(this.#low.map((jet) => [jet, mulUp(uniformFactor(step, weights, jet), root)]));
      const within = (last = uniform(leastWeights(found), bound.largestRoot));
      if (![...within.values()].every((size) => size < LARGEST)) return "large";
      if (!isForecast && !this.#assumed.every((jet) => (within.get(jet) as number) < (reach.get(jet) as number)))
        continue;
      const end = new Map(levels.flat().map(({ jet }) => [jet, atEnd(jet, 1)]));
      return { root: bound.root, end, parameters: found, within, atEnd: uniform(found.weights[1], bound.root) };
    }
    return "large";
  }

  /**
   * The terms by their pair of jets, with the sign that the direction of time gives. Those of the raised level stay apart,
   * since their weight may be far smaller. The others meet, and may cancel, as those of a mass do in a wave equation.
   */
  #products(ranges: ReadonlyMap<Expression, Interval>, reach: ReadonlyMap<Jet, number>, isForward: boolean): Product[] {
    const products: (Product & { isRaised: boolean; parts: Product["parts"][number][] })[] = [];
    this.form.forms.forEach(({ linear, remainders }, level) => {
      const isRaised = level === this.form.raised;
      const put = (a: Jet, b: Jet, range: Interval): void => {
        const same = products.find(
          (p) => p.isRaised === isRaised && ((p.a === a && p.b === b) || (p.a === b && p.b === a)),
        );
        if (same === undefined) products.push({ a, b, isRaised, parts: [{ level, range }] });
        else same.parts.push({ level, range });
      };
      for (const { a, b, coefficient, between } of linear) {
        const given = ranges.get(coefficient) as Interval;
        const range = isForward ? given : Interval.neg(given);
        const middle = between === undefined ? Interval.zero : Interval.midpoint(range);
        put(a, b, Interval.sub(range, middle));
        if (between !== undefined) put(between, between, Interval.neg(middle));
      }
      for (const { a, b, by, coefficient } of remainders) {
        const { lo, hi } = ranges.get(coefficient) as Interval;
        const size = mulUp(Math.max(hi, -lo), reach.get(by) as number);
        put(a, b, Interval.of(-size, size));
      }
    });
    return products;
  }
}
