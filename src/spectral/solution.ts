/** What `spectral` returns. */
import { CotensorError } from "../common/error.js";
import { checkNatural } from "../common/limits.js";
import { memoized } from "../common/once.js";
import { warningsKey } from "../common/warnings.js";
import type { Model } from "../model/model.js";
import { modelSpace } from "../model/space.js";
import { Ball } from "../number/ball.js";
import type { Enclosing } from "../number/enclosing.js";
import { type Enclosure, enclosureOf } from "../number/enclosure.js";
import { convert } from "../number/precision.js";
import { type Uniform, rounded } from "../polynomial/remainder.js";
import type { Stored } from "../stored/format.js";
import { withLooseBounds } from "../stored/loose-bounds.js";
import { CertifiedFunction } from "../stored/certified-function.js";
import type { Solved, SpectralSolver } from "./solver.js";
import type { SpectralValidation } from "./validation.js";

/** The stored format of a solution. `constants` is there only if some were solved for. */
type StoredSolution = Stored & {
  readonly validation: SpectralValidation;
  readonly constants?: Readonly<Record<string, readonly [string, string]>>;
};

export class SpectralSolution<Name extends string = string> extends CertifiedFunction<string, Name> {
  /** The name of the unknown, or of the first one of a system. */
  readonly name: string;
  /** The order of the equation, or that of the first unknown. */
  readonly order: number;
  /**
   * The solution, or its first unknown: one Chebyshev polynomial on the whole interval, and a remainder that holds its
   * error.
   */
  readonly model: Model<Ball>;
  /** Each unknown by name. They have one degree, so they combine with each other. */
  readonly models: Readonly<Record<Name, Model<Ball>>>;
  /** The constants that were solved for. */
  readonly constants: Readonly<Record<string, Enclosure>>;
  readonly validation: SpectralValidation;
  readonly #outline: Pick<SpectralSolver, "functions" | "warnings">;
  readonly #modelsOf: readonly ((times: number) => Model<Ball>)[];

  /** @internal */
  constructor(
    { functions, warnings }: SpectralSolver,
    validation: SpectralValidation,
    constants: Readonly<Record<string, Enclosure>>,
    modelOf: (index: number, j: number) => Model<Ball>,
  ) {
    super();
    this.#outline = { functions, warnings };
    this.#modelsOf = functions.map((_, index) => memoized((j: number) => modelOf(index, j)));
    this.name = functions[0].name;
    this.order = functions[0].order;
    this.model = this.derivative(0);
    this.models = Object.fromEntries(functions.map(({ name }) => [name, this.derivative(0, name)])) as Record<
      Name,
      Model<Ball>
    >;
    this.constants = constants;
    this.validation = validation;
  }

  /**
   * A derivative of an unknown, up to its order in the equations. It has the solution's degree and a bound of its own.
   */
  derivative(times: number = 1, name: string = this.name): Model<Ball> {
    checkNatural(times, "the order of a derivative");
    const { functions } = this.#outline;
    const index = functions.findIndex((f) => f.name === name);
    if (index < 0)
      throw new CotensorError("usage", `the solution has ${functions.map((f) => f.name).join(", ")}, but no ${name}.`);
    if (times > functions[index].order)
      throw new CotensorError(
        "usage",
        `an equation of order ${functions[index].order} gives no derivative of order ${times}.`,
      );
    return this.#modelsOf[index](times);
  }

  /** The stored format of the solution, with the derivatives of each unknown up to the order `derivatives` or its own. */
  toStored(derivatives: number = 0): StoredSolution {
    const { functions: all, warnings } = this.#outline;
    this.derivative(derivatives, all.reduce((a, b) => (a.order < b.order ? b : a)).name);
    const stored = all.flatMap(({ name, order }) =>
      Array.from(
        { length: Math.min(derivatives, order) + 1 },
        (_, j) => [name + "'".repeat(j), this.derivative(j, name).toJSON()] as const,
      ),
    );
    const functions = Object.fromEntries(
      stored.map(
        ([
          name,
          {
            functions: { f },
          },
        ]) => [name, f],
      ),
    );
    const constants = Object.entries(this.constants).map(([name, value]) => [name, value.toJSON()] as const);
    return withLooseBounds({
      ...stored[0][1],
      functions,
      ...(constants.length > 0 && { constants: Object.fromEntries(constants) }),
      validation: this.validation,
      ...warningsKey(warnings),
    });
  }

  toJSON(): StoredSolution {
    return this.toStored();
  }

  override toString(): string {
    return [super.toString(), ...this.findings()].join("\n");
  }

  /** @internal Sentences on what was proved besides the bounds. */
  findings(): string[] {
    const { isolation, bounded } = this.validation;
    const kind = bounded === undefined ? "" : ` with bounded ${bounded.join(", ")}`;
    const lines = Object.entries(this.constants).map(
      ([name, value]) => `${name} is proved to lie in ${String(value)}.`,
    );
    if (isolation === undefined)
      return bounded === undefined ? lines : [...lines, `It is proved to be the only solution${kind}.`];
    const reach =
      isolation.radius === "0" ? "" : `: no other stays within ${isolation.radius} of it in ${isolation.in.join(", ")}`;
    return [
      ...lines,
      `Exactly one solution${kind} is proved to lie here${reach}.`,
      "Other solutions may exist farther away.",
    ];
  }
}

/** @internal Each derivative is cut at `degree`. Their models share one space, so that they combine with each other. */
export const solutionOf = <A>(
  K: Enclosing<A>,
  solver: SpectralSolver,
  solved: Solved<A>,
  degree: number,
  derivative: (index: number, j: number) => Uniform<A>,
): SpectralSolution => {
  const {
    side,
    box,
    options: { limits },
  } = solver.written;
  const L = Ball(Math.max(K.bits, 64), { limits });
  const space = modelSpace(L, { names: [side.name], box: [box] }, "chebyshev", degree, { limits });
  const carried = (x: A): Ball => convert(K, L, x);
  const constants = Object.fromEntries([...solved.constants].map(([name, value]) => [name, enclosureOf(K, value)]));
  return new SpectralSolution(solver, solved.validation(), constants, (index, j) => {
    const { coefficients, remainder } = rounded(K, derivative(index, j), degree + 1);
    return space.fromCoefficients(coefficients.map(carried), carried(remainder));
  });
};
