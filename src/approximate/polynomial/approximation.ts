/** A polynomial with a proved bound on its distance to a function. */
import { once } from "../../common/once.js";
import type { ModelBasis } from "../../model/basis.js";
import { type Frame, normalise } from "../../box/frame.js";
import { bitsToConvert, monomialsOf, storedDegree } from "../../model/store.js";
import { Ball, type BallDomain } from "../../number/ball.js";
import { type Constant, readExact } from "../../number/constant.js";
import { meet } from "../../number/enclosing.js";
import { type Enclosure, enclosureOf } from "../../number/enclosure.js";
import type { Fraction } from "../../number/fraction.js";
import { horner } from "../../polynomial/horner.js";
import type { Stored } from "../../stored/format.js";
import { CertifiedFunction } from "../../stored/certified-function.js";
import { type Code, type EmitLanguage, type Factored, emit } from "./emit.js";
import type { Coefficient } from "../../polynomial/coefficient.js";

export class Approximation<Variable extends string = string> extends CertifiedFunction<Variable> {
  readonly basis: ModelBasis;
  /** That of the highest term that is not zero. */
  readonly degree: number;
  /** With `relative`, that distance is also at most this times the size of the function. */
  declare readonly relativeBound?: Fraction;
  readonly #factored?: () => Factored;
  readonly #frame: Frame;
  readonly #stored: Stored;
  readonly #formula: string;
  readonly #monomials: () => readonly [BallDomain, Coefficient<Ball>[]];

  /** @internal */
  constructor({ names, box }: Frame, stored: Stored, formula: string, factored?: () => Factored) {
    super();
    this.basis = stored.basis;
    this.degree = storedDegree(stored);
    const { relativeBound } = stored.functions.f;
    if (relativeBound !== undefined) this.relativeBound = readExact(relativeBound);
    this.#factored = factored;
    this.#frame = { names, box };
    this.#stored = stored;
    this.#formula = formula;
    this.#monomials = once(() => {
      const digits = stored.functions.f.terms.reduce((most, { value }) => Math.max(most, String(value).length), 20);
      const K = Ball(bitsToConvert(4 * digits, this.degree));
      return [K, monomialsOf(K, this.#frame, stored)];
    });
  }

  /** Encloses the function at a point of the box: the polynomial's value, widened by the bound. */
  evaluate(point: readonly Constant[]): Enclosure {
    const [K, terms] = this.#monomials();
    const value = horner(K, terms, (c) => c, normalise(K, this.#frame, point));
    const absolute = K.widen(value, K.constant(this.bound));
    const share = K.constant(this.relativeBound ?? 1);
    // p = f·(1 + δ) with |δ| at most the relative bound.
    return enclosureOf(
      K,
      K.isKnownLess(share, K.one) ? meet(K, absolute, K.div(value, K.widen(K.one, share))) : absolute,
    );
  }

  /** @internal */
  protected override encloseAt(point: readonly Constant[]): Enclosure {
    return this.evaluate(point);
  }

  /** A function in TypeScript or C with binary64 coefficients. Its comment bounds its error, rounding included. */
  emit(language: EmitLanguage, name: string = "f"): string {
    return this.code(language, name).text;
  }

  /** @internal */
  code(language: EmitLanguage, name: string): Code {
    return emit(this.#frame, this.#factored?.() ?? this.#stored, this.#formula, language, name);
  }

  toJSON(): Stored {
    return this.#stored;
  }
}
