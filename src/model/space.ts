/** A space of models: a domain, a box, a basis and a degree. */
import { type Span, centerOf, radiusOf } from "../box/span.js";
import { type Control, type Tick, startBudget } from "../common/budget.js";
import { CotensorError, type Result, attempt } from "../common/error.js";
import { type Limits, checkLimit, checkNatural, withDefaults } from "../common/limits.js";
import { countMonomials } from "../cotensor/monomial.js";
import type { BoxInput } from "../formula/box.js";
import { type FunctionInput, readFunction } from "../formula/formula.js";
import { add, scale } from "../linear/vector.js";
import type { Algebra } from "../number/algebra.js";
import type { Constant } from "../number/constant.js";
import { valueIn } from "../number/domain.js";
import { type Enclosing, isEnclosing } from "../number/enclosing.js";
import { type Fraction, compare } from "../number/fraction.js";
import { functionsFrom } from "../number/functions/index.js";
import { type Arithmetic, type Enclosed, arithmetic } from "./arithmetic.js";
import { BASES, type Basis, type ModelBasis } from "./basis.js";
import { chebyshevBasis } from "./chebyshev-basis.js";
import { type Frame, readFrame } from "../box/frame.js";
import { modelAlgebra } from "./functions.js";
import { Model, type ModelOperand } from "./model.js";
import { newtonBasis } from "./newton-basis.js";
import { taylorBasis } from "./taylor-basis.js";

export interface ModelOptions extends Control {
  readonly on: BoxInput;
  /** The highest total degree that a model keeps. */
  readonly degree: number;
  /** By default Chebyshev in one variable, and Taylor in several. */
  readonly basis?: ModelBasis;
  /** The variables, in order. By default they come as in the box. */
  readonly variables?: readonly string[];
}

export const readBasis = (basis: ModelBasis | undefined, { names }: Frame): ModelBasis => {
  if (basis === undefined) return names.length === 1 ? "chebyshev" : "taylor";
  if (!BASES.includes(basis))
    throw new CotensorError("usage", `the basis is one of ${BASES.join(", ")}, not ${String(basis)}.`);
  if (basis !== "taylor" && names.length > 1)
    throw new CotensorError(
      "usage",
      `the ${basis} basis has one variable, not ${names.join(", ")}. Use the taylor basis.`,
    );
  return basis;
};

export const checkDegree = (degree: number, dimension: number, limits: Limits): void => {
  checkNatural(degree, "the degree");
  checkLimit(limits, "order", degree, "the degree");
  if (dimension > 1)
    checkLimit(limits, "coefficients", countMonomials(2 * dimension, degree), "the number of terms in a product");
};

export class ModelSpace<A> {
  readonly domain: Enclosing<A>;
  readonly names: readonly string[];
  /** The ends of each side. An irrational end was moved outward to a decimal. */
  readonly box: readonly (readonly [Fraction, Fraction])[];
  readonly basis: ModelBasis;
  readonly degree: number;
  /** The model of each variable. */
  readonly variables: Readonly<Record<string, Model<A>>>;
  readonly algebra: Algebra<Model<A>>;
  /** @internal */
  readonly operations: Basis<A>;
  /** @internal */
  readonly arithmetic: Arithmetic<A>;
  readonly #limits: Partial<Limits> | undefined;

  /** @internal */
  constructor(
    K: Enclosing<A>,
    { names, box }: Frame,
    basis: ModelBasis,
    degree: number,
    { limits, tick = () => undefined }: { limits?: Partial<Limits>; tick?: Tick } = {},
  ) {
    checkDegree(degree, names.length, withDefaults(limits));
    this.domain = K;
    this.names = names;
    this.box = box;
    this.basis = basis;
    this.degree = degree;
    this.#limits = limits;
    this.operations =
      basis === "taylor"
        ? taylorBasis(K, names.length, degree)
        : basis === "newton"
          ? newtonBasis(K, degree)
          : chebyshevBasis(K, degree, tick);
    this.arithmetic = arithmetic(K, this.operations, degree, tick);
    const R = modelAlgebra(K, this.operations, this.arithmetic);
    const wrap = (f: Enclosed<A>): Model<A> => new Model(this, f);
    const binary =
      (op: "add" | "sub" | "mul" | "div" | "pow" | "atan2") =>
      (f: Model<A>, g: Model<A>): Model<A> =>
        wrap(R[op](this.own(f), this.own(g)));
    this.algebra = {
      ...functionsFrom<Model<A>>((name, f) => wrap(R[name](this.own(f)))),
      constant: (c) => wrap(R.constant(c)),
      pi: () => wrap(R.pi()),
      add: binary("add"),
      sub: binary("sub"),
      mul: binary("mul"),
      div: binary("div"),
      pow: binary("pow"),
      atan2: binary("atan2"),
      neg: (f) => wrap(R.neg(this.own(f))),
      powInteger: (f, n) => wrap(R.powInteger(this.own(f), n)),
    };
    this.variables = Object.fromEntries(names.map((name, k) => [name, this.sweep(k, box[k])]));
  }

  constant(c: A | Constant): Model<A> {
    return new Model(this, this.arithmetic.flat(valueIn(this.domain, c)));
  }

  /** The model of a formula or a generic callback in this space's variables. */
  of(f: FunctionInput): Result<Model<A>> {
    const variables = this.names.map((name) => this.variables[name]);
    return attempt(() => readFunction(f, this.names, this.#limits)(this.algebra, ...variables));
  }

  /** The functions within `error` of the polynomial in t with these coefficients, listed by rising degree. */
  fromCoefficients(coefficients: readonly (A | Constant)[], error: A | Constant = 0): Model<A> {
    const K = this.domain;
    const count = this.operations.count(this.degree);
    if (!Array.isArray(coefficients) || coefficients.length > count)
      throw new CotensorError("usage", `a model of degree ${this.degree} takes a list of up to ${count} coefficients.`);
    const p = coefficients.map((c) => valueIn(K, c));
    return new Model(this, this.arithmetic.make(p, K.widen(K.zero, valueIn(K, error))));
  }

  /** @internal The linear function that runs through `side` as tₖ runs through [−1, 1]. */
  sweep(k: number, side: Span): Model<A> {
    const K = this.domain;
    const p = add(K, scale(K, this.operations.variable(k), K.constant(radiusOf(side))), [K.constant(centerOf(side))]);
    return new Model(this, this.arithmetic.make(p, K.zero, K.fromBounds(...side)));
  }

  /** @internal */
  operand(f: ModelOperand<A>): Model<A> {
    return f instanceof Model ? f : this.constant(f);
  }

  /** Spaces that were made alike are the same space. */
  private own(f: Model<A>): Enclosed<A> {
    const S = f instanceof Model ? f.space : undefined;
    const isSame =
      S === this ||
      (S?.domain.name === this.domain.name &&
        S.basis === this.basis &&
        S.degree === this.degree &&
        S.names.join() === this.names.join() &&
        S.box.every((side, k) => side.every((end, i) => compare(end, this.box[k][i]) === 0)));
    if (isSame) return f.enclosed;
    throw new CotensorError("usage", "models combine only if their domain, box, basis and degree are the same.");
  }
}

/** The models on a box, over `Interval` or `Ball(bits)`. */
export const models = <A>(domain: Enclosing<A>, options: ModelOptions): ModelSpace<A> => {
  if (typeof domain !== "object" || domain === null || !isEnclosing(domain))
    throw new CotensorError("usage", "models need a domain of enclosures: Interval or Ball(bits).");
  const frame = readFrame(options?.on, options ?? {});
  const control = { limits: options.limits, tick: startBudget(options, "model arithmetic") };
  return new ModelSpace(domain, frame, readBasis(options.basis, frame), options.degree, control);
};
