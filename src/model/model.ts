/** A model: a polynomial and a remainder that together enclose a function on a box. */
import { type Enclosure, enclosureOf } from "../number/enclosure.js";
import { normalise } from "../box/frame.js";
import { type Span, radiusOf } from "../box/span.js";
import type { Result } from "../common/error.js";
import { checkNatural } from "../common/limits.js";
import type { FormulaInput } from "../formula/formula.js";
import type { Algebra } from "../number/algebra.js";
import type { Constant } from "../number/constant.js";
import { type Enclosing, meet } from "../number/enclosing.js";
import type { Fraction } from "../number/fraction.js";
import { nodes } from "../polynomial/chebyshev.js";
import { termsOf } from "../polynomial/coefficient.js";
import { toChebyshev } from "../polynomial/newton.js";
import { INSPECT } from "../common/printing.js";
import { checkIndex, positionOf } from "../series/variables.js";
import type { Stored } from "../stored/format.js";
import { CertifiedFunction } from "../stored/certified-function.js";
import type { Arithmetic, Enclosed } from "./arithmetic.js";
import type { Basis, ModelBasis } from "./basis.js";
import { storeChebyshev, storeTaylor } from "./store.js";

/** The models with one domain, box, basis and degree. `models` makes one. */
export interface ModelSpace<A> {
  readonly domain: Enclosing<A>;
  readonly names: readonly string[];
  /** The ends of each side. An irrational end was moved outward to a decimal. */
  readonly box: readonly (readonly [Fraction, Fraction])[];
  readonly basis: ModelBasis;
  readonly degree: number;
  /** The model of each variable. */
  readonly variables: Readonly<Record<string, Model<A>>>;
  readonly algebra: Algebra<Model<A>>;
  constant(c: A | Constant): Model<A>;
  /** The model of a formula or a generic callback in this space's variables. */
  of(f: FormulaInput): Result<Model<A>>;
  /** The functions within `error` of the polynomial in t with these coefficients, listed by rising degree. */
  fromCoefficients(coefficients: readonly (A | Constant)[], error?: A | Constant): Model<A>;
  /** @internal */
  readonly operations: Basis<A>;
  /** @internal */
  readonly arithmetic: Arithmetic<A>;
  /** @internal The linear function that runs through `side` as tₖ runs through [−1, 1]. */
  sweep(k: number, side: Span): Model<A>;
}

/** A model of the same space, or a constant. */
export type ModelOperand<A> = Model<A> | A | Constant;

/**
 * At every x of the box, f(x) − P(t) lies in `remainder`, where t = (x − center)/radius runs over [−1, 1] on each side.
 * The coefficients of P are points.
 */
export class Model<A> extends CertifiedFunction {
  readonly space: ModelSpace<A>;
  /** @internal */
  readonly enclosed: Enclosed<A>;

  /** @internal */
  constructor(space: ModelSpace<A>, enclosed: Enclosed<A>) {
    super();
    this.space = space;
    this.enclosed = enclosed;
  }

  /** The operations of this model's space, for code written against `Algebra`. */
  get algebra(): Algebra<Model<A>> {
    return this.space.algebra;
  }

  get remainder(): A {
    return this.enclosed.remainder;
  }

  /** The coefficients of P by rising degree, without trailing zeros. */
  get coefficients(): readonly A[] {
    return this.enclosed.coefficients;
  }

  /** The terms of P that are not zero, by rising degree. */
  terms(): { readonly index: readonly number[]; readonly value: A }[] {
    const { domain, operations } = this.space;
    return termsOf(this.coefficients, operations.index).filter(({ value }) => !domain.isKnownZero(value));
  }

  /** A coefficient of P, as a polynomial in t. */
  coefficient(index: readonly number[]): A {
    const { names, domain, operations } = this.space;
    checkIndex(names, index);
    return this.coefficients.find((_, k) => operations.index(k).every((n, i) => n === index[i])) ?? domain.zero;
  }

  add(other: ModelOperand<A>): Model<A> {
    return this.algebra.add(this, this.#operand(other));
  }

  sub(other: ModelOperand<A>): Model<A> {
    return this.algebra.sub(this, this.#operand(other));
  }

  mul(other: ModelOperand<A>): Model<A> {
    return this.algebra.mul(this, this.#operand(other));
  }

  /** Throws a `domain` error if the divisor's range holds 0. */
  div(other: ModelOperand<A>): Model<A> {
    return this.algebra.div(this, this.#operand(other));
  }

  neg(): Model<A> {
    return this.algebra.neg(this);
  }

  pow(exponent: ModelOperand<A>): Model<A> {
    return this.algebra.pow(this, this.#operand(exponent));
  }

  /** The integral from the centre of the box. That of the remainder is t·radius times its mean, with |t| ≤ 1. */
  integrate(variable: string): Model<A> {
    const { domain: K, names, box, operations, arithmetic } = this.space;
    const k = positionOf(names, variable);
    const r = K.constant(radiusOf(box[k]));
    const p = operations.integral(this.coefficients, k).map((c) => K.mul(c, r));
    return new Model(this.space, arithmetic.make(p, K.widen(K.zero, K.mul(r, this.remainder))));
  }

  /** The same function, with the terms past a total degree moved into the remainder. */
  truncate(degree: number): Model<A> {
    checkNatural(degree, "the degree");
    const { arithmetic, operations } = this.space;
    const count = operations.count(Math.min(degree, this.space.degree));
    return new Model(this.space, arithmetic.make(this.coefficients, this.remainder, this.range(), count));
  }

  /** Contains every value on the box. */
  range(): A {
    return this.enclosed.range;
  }

  /** Contains the value at a point of the box. */
  evaluate(point: readonly (A | Constant)[]): A {
    const { domain: K, operations } = this.space;
    const value = operations.evaluate(this.coefficients, normalise(K, this.space, point));
    return meet(K, K.add(value, this.remainder), this.range());
  }

  /** @internal */
  protected override encloseAt(point: readonly Constant[]): Enclosure {
    return enclosureOf(this.space.domain, this.evaluate(point));
  }

  /** The stored format, in the variables x. Its bound covers the remainder and the printing. */
  toJSON(): Stored {
    const { space, coefficients, remainder } = this;
    const { domain: K, basis } = space;
    if (basis === "taylor") return storeTaylor(K, space, this.terms(), remainder);
    const p = basis === "newton" ? toChebyshev(K, nodes(K, space.degree), coefficients) : coefficients;
    return storeChebyshev(K, space, basis, p, remainder);
  }

  /** @internal */
  override [INSPECT](): string {
    return `Model(${this.space.domain.name}) ${this.toString()}`;
  }

  #operand(f: ModelOperand<A>): Model<A> {
    return f instanceof Model ? f : this.space.constant(f);
  }
}
