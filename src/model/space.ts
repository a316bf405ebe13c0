/** A space of models: a domain, a box, a basis and a degree. */
import { optionOf } from "../common/aliases.js";
import { type Frame, readFrame } from "../box/frame.js";
import { centerOf, radiusOf } from "../box/span.js";
import { type Control, type Tick, startBudget } from "../common/budget.js";
import { CotensorError, attempt } from "../common/error.js";
import { type Limits, checkLimit, checkNatural, withDefaults } from "../common/limits.js";
import { countMonomials } from "../cotensor/monomial.js";
import type { BoxInput } from "../formula/box.js";
import { readFunction } from "../formula/formula.js";
import { add, scale } from "../linear/vector.js";
import { valueIn } from "../number/domain.js";
import { type Enclosing, isEnclosing } from "../number/enclosing.js";
import { compare } from "../number/fraction.js";
import { algebraFrom } from "../number/functions/index.js";
import { type Enclosed, arithmetic } from "./arithmetic.js";
import { BASES, type ModelBasis } from "./basis.js";
import { chebyshevBasis } from "./chebyshev-basis.js";
import { modelAlgebra } from "./functions.js";
import { Model, type ModelSpace } from "./model.js";
import { newtonBasis } from "./newton-basis.js";
import { taylorBasis } from "./taylor-basis.js";

export interface ModelOptions extends Control {
  readonly on: BoxInput;
  /** The highest total degree that a model keeps. It may be given as `order` instead. */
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

/** Spaces that were made alike are the same space. */
const areAlike = <A>(S: ModelSpace<A>, T: ModelSpace<A>): boolean =>
  S.domain.name === T.domain.name &&
  S.basis === T.basis &&
  S.degree === T.degree &&
  S.names.join() === T.names.join() &&
  S.box.every((side, k) => side.every((end, i) => compare(end, T.box[k][i]) === 0));

export const modelSpace = <A>(
  K: Enclosing<A>,
  { names, box }: Frame,
  basis: ModelBasis,
  degree: number,
  { limits, tick = () => undefined }: { limits?: Partial<Limits>; tick?: Tick } = {},
): ModelSpace<A> => {
  checkDegree(degree, names.length, withDefaults(limits));
  const operations = {
    taylor: () => taylorBasis(K, names.length, degree),
    newton: () => newtonBasis(K, degree),
    chebyshev: () => chebyshevBasis(K, degree, tick),
  }[basis]();
  const M = arithmetic(K, operations, degree, tick);
  const R = modelAlgebra(K, operations, M);
  const wrap = (f: Enclosed<A>): Model<A> => new Model(space, f);
  const unwrap = (f: Model<A>): Enclosed<A> => {
    if (f instanceof Model && (f.space === space || areAlike(f.space, space))) return f.enclosed;
    throw new CotensorError("usage", "models combine only if their domain, box, basis and degree are the same.");
  };
  const variables: Record<string, Model<A>> = {};
  const space: ModelSpace<A> = {
    domain: K,
    names,
    box,
    basis,
    degree,
    variables,
    algebra: algebraFrom((operation, args) => wrap(operation(R, ...args.map(unwrap)))),
    operations,
    arithmetic: M,
    constant: (c) => wrap(M.flat(valueIn(K, c))),
    of: (f) => attempt(() => readFunction(f, names, limits)(space.algebra, ...names.map((name) => variables[name]))),
    fromCoefficients: (coefficients, error = 0) => {
      const count = operations.count(degree);
      if (!Array.isArray(coefficients) || coefficients.length > count)
        throw new CotensorError("usage", `a model of degree ${degree} takes a list of up to ${count} coefficients.`);
      const p = coefficients.map((c) => valueIn(K, c));
      return wrap(M.make(p, K.widen(K.zero, valueIn(K, error))));
    },
    sweep: (k, side) => {
      const p = add(K, scale(K, operations.variable(k), K.constant(radiusOf(side))), [K.constant(centerOf(side))]);
      return wrap(M.make(p, K.zero, K.fromBounds(...side)));
    },
  };
  names.forEach((name, k) => (variables[name] = space.sweep(k, box[k])));
  return space;
};

/** The models on a box, over `Interval` or `Ball(bits)`. */
export const models = <A>(
  domain: Enclosing<A>,
  options: ModelOptions | (Omit<ModelOptions, "degree"> & { readonly order: number }),
): ModelSpace<A> => {
  if (typeof domain !== "object" || domain === null || !isEnclosing(domain))
    throw new CotensorError("usage", "models need a domain of enclosures: Interval or Ball(bits).");
  const frame = readFrame(options?.on, options ?? {});
  const control = { limits: options.limits, tick: startBudget(options, "model arithmetic") };
  return modelSpace(
    domain,
    frame,
    readBasis(options.basis, frame),
    optionOf({ order: undefined, ...options }, "order") as number,
    control,
  );
};
