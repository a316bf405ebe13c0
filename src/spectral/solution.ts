/** What `spectral` returns. */
import { CotensorError } from "../common/error.js";
import { checkNatural } from "../common/limits.js";
import { warningsKey } from "../common/warnings.js";
import type { Model } from "../model/model.js";
import { modelSpace } from "../model/space.js";
import { Ball } from "../number/ball.js";
import type { Enclosing } from "../number/enclosing.js";
import { printBound, printExact } from "../number/fraction/decimal.js";
import { Interval } from "../number/interval.js";
import { convert } from "../number/precision.js";
import { type Uniform, rounded } from "../polynomial/remainder.js";
import type { Stored } from "../stored/format.js";
import { withLooseBounds } from "../stored/loose-bounds.js";
import { CertifiedFunction } from "../stored/certified-function.js";
import type { Piece } from "./interval/pieces.js";
import type { LinearProblem } from "./problem.js";
import type { Setting } from "./setting.js";

/** The Newton-like operator that validated one piece of the interval. */
export interface SpectralPiece {
  /** The exact ends of the piece. */
  readonly on: readonly [string, string];
  /** The order at which the integral operator was truncated. */
  readonly n: number;
  /** The approximate inverse has the dense rows 0…h′, and d′ diagonals on each side. It is dense if d′ = n. */
  readonly hPrime: number;
  readonly dPrime: number;
  /** A decimal below 1 that bounds the operator's Lipschitz constant. */
  readonly contraction: string;
}

/** How a solution was proved. */
export interface SpectralValidation {
  readonly bits: number;
  readonly pieces: readonly SpectralPiece[];
}

export class SpectralSolution extends CertifiedFunction {
  /** The name of the unknown. */
  readonly name: string;
  /** The order of the equation. */
  readonly order: number;
  /** The solution: one Chebyshev polynomial on the whole interval, and a remainder that holds its error. */
  readonly model: Model<Ball>;
  readonly validation: SpectralValidation;
  readonly #misreadings: readonly string[];
  readonly #models: Model<Ball>[];
  readonly #modelOf: (order: number) => Model<Ball>;

  /** @internal */
  constructor(problem: LinearProblem, validation: SpectralValidation, modelOf: (j: number) => Model<Ball>) {
    super();
    this.name = problem.unknown;
    this.order = problem.order;
    this.model = modelOf(0);
    this.#models = [this.model];
    this.#misreadings = problem.warnings;
    this.#modelOf = modelOf;
    this.validation = validation;
  }

  /** A derivative, up to the order of the equation. It has the solution's degree and a bound of its own. */
  derivative(times: number = 1): Model<Ball> {
    checkNatural(times, "the order of a derivative");
    if (times > this.order)
      throw new CotensorError("usage", `an equation of order ${this.order} gives no derivative of order ${times}.`);
    return (this.#models[times] ??= this.#modelOf(times));
  }

  /** The stored format of the solution, with its derivatives up to the order `derivatives`. */
  toStored(derivatives: number = 0): Stored & { readonly validation: SpectralValidation } {
    this.derivative(derivatives);
    const all = Array.from({ length: derivatives + 1 }, (_, j) => this.derivative(j).toJSON());
    const functions = Object.fromEntries(all.map((stored, j) => [this.name + "'".repeat(j), stored.functions.f]));
    return withLooseBounds({ ...all[0], functions, validation: this.validation, ...warningsKey(this.#misreadings) });
  }

  toJSON(): Stored & { readonly validation: SpectralValidation } {
    return this.toStored();
  }
}

const describe = ({ ends, equation: { newton, mu } }: Piece<unknown>): SpectralPiece => ({
  on: [printExact(ends[0]), printExact(ends[1])],
  n: newton.inverse.n,
  hPrime: newton.hPrime,
  dPrime: newton.dPrime,
  contraction: printBound(Interval, mu),
});

/** @internal Each derivative is cut at `degree`. Their models share one space, so that they combine with each other. */
export const solutionOf = <A>(
  K: Enclosing<A>,
  { problem, box, options: { limits } }: Setting,
  pieces: readonly Piece<A>[],
  degree: number,
  derivative: (j: number) => Uniform<A>,
): SpectralSolution => {
  const L = Ball(Math.max(K.bits, 64), { limits });
  const space = modelSpace(L, { names: [problem.side.name], box: [box] }, "chebyshev", degree, { limits });
  const carried = (x: A): Ball => convert(K, L, x);
  return new SpectralSolution(problem, { bits: K.bits, pieces: pieces.map(describe) }, (j) => {
    const { coefficients, remainder } = rounded(K, derivative(j), degree + 1);
    return space.fromCoefficients(coefficients.map(carried), carried(remainder));
  });
};
