/** A function of one variable, as the range forms read it: Taylor coefficients at points and over intervals. */
import type { BoxFunction } from "../../box/function.js";
import { type End, segmentAt } from "../../box/segments.js";
import { type BoxValues, Evaluator } from "../../box/values.js";
import { unless } from "../../common/error.js";
import { once } from "../../common/once.js";
import type { Expression } from "../../graph/expression.js";
import type { Graph } from "../../graph/graph.js";
import { partialsIn } from "../../graph/partials.js";
import type { GenericFunction } from "../../number/algebra.js";
import { Ball } from "../../number/ball.js";
import type { Domain } from "../../number/domain.js";
import type { Enclosing } from "../../number/enclosing.js";
import type { Fraction } from "../../number/fraction.js";
import { Rational } from "../../number/rational.js";
import type { Coefficient } from "../../polynomial/coefficient.js";
import { horner } from "../../polynomial/horner.js";
import { jetOf } from "../../series/jet.js";
import { space } from "../../series/space.js";
import { ExactPolynomial, taylorTerms } from "./exact-polynomial.js";
import { type Scaled, scaled, unscaled } from "./scaled.js";

/** Enclosures of f⁽ᵏ⁾/k!. Both throw a `domain` error where f may not be analytic. An overflow is unbounded. */
export interface Coefficients<A> {
  /** The orders rise. */
  readonly at: (x: Fraction, orders: readonly number[]) => Scaled<A>[];
  readonly over: (lo: Fraction, hi: Fraction, order: number) => Scaled<A>;
}

/** A polynomial of a higher degree is not expanded, and is treated as any other function. */
const MOST_DEGREE = 1000;

const expanded = <A>(K: Domain<A>, { run, f }: Curve): Coefficient<A>[] => {
  const S = space(K, ["x"]);
  return run(S.algebra, S.variables.x).truncate(f.degree).terms();
};

const unlessOverflowing = <T>(work: () => T): T | undefined => unless(["inexact"], work);

export class Curve {
  readonly graph: Graph;
  readonly f: Expression;
  /** A bound on the degree of a polynomial, and infinite for any other function. */
  readonly degree: number;
  /** The function, if it is a polynomial with rational coefficients. */
  readonly exact?: ExactPolynomial;
  readonly partial: (f: Expression, i: number) => Expression | undefined;
  /** The function, to run in any algebra. */
  readonly run: GenericFunction;
  readonly #domains = new Map<string, unknown>();

  constructor({ graph, expression: f, f: run }: BoxFunction) {
    [this.graph, this.f, this.run, this.partial] = [graph, f, run, partialsIn(graph)];
    // Expanding would count an uncertain constant many times over.
    this.degree = f.degree <= MOST_DEGREE && !f.isUncertain ? f.degree : Infinity;
    if (this.degree === Infinity) return;
    this.exact = unless(["inexact", "limit"], () => {
      // A series drops the base of a power 0, which must exist. In a polynomial only a constant can fail to.
      run(Rational, Rational.zero);
      return new ExactPolynomial(expanded(Rational, this));
    });
    if (this.exact !== undefined) this.degree = Math.max(this.exact.degree, 0);
  }

  in<A>(K: Enclosing<A>): CurveValues<A> {
    if (!this.#domains.has(K.name)) this.#domains.set(K.name, new CurveValues(this, K));
    return this.#domains.get(K.name) as CurveValues<A>;
  }
}

export class CurveValues<A> {
  readonly #evaluator: Evaluator<A>;
  /** Undefined after an overflow. */
  readonly #terms: () => Coefficient<A>[] | undefined;
  readonly #derived: Coefficient<A>[][] = [];

  constructor(
    private readonly curve: Curve,
    private readonly K: Enclosing<A>,
  ) {
    this.#evaluator = new Evaluator(K, curve.graph, curve.partial);
    this.#terms = once(() => unlessOverflowing(() => expanded(K, curve)));
  }

  /** The function as it is written, from lo to hi. */
  on(lo: Fraction, hi: Fraction): BoxValues<A> {
    const end = (x: Fraction): End<A> => ({ value: this.K.constant(x), exact: x });
    return this.#evaluator.on([lo === hi ? segmentAt(end(lo)) : { lo: end(lo), hi: end(hi) }]);
  }

  /** f(x), and a way to f′(x). It throws a `domain` error unless f is proved to be defined at x. */
  at(x: Fraction): { readonly value: A; readonly slope: () => A } {
    const { K } = this;
    const { exact, f } = this.curve;
    if (exact !== undefined) {
      const coefficient = (k: number): A => unscaled(K, exact.at(K, x, [k])[0]);
      return { value: coefficient(0), slope: () => coefficient(1) };
    }
    const values = this.on(x, x);
    return { value: values.value(f), slope: () => values.slope(f, 0) };
  }

  /** The coefficients, computed in this domain and given in F. */
  coefficients<B>(F: Enclosing<B>): Coefficients<B> {
    const { K, curve } = this;
    const { exact, degree, run } = curve;
    const overflowed = { value: new Evaluator(F, curve.graph, curve.partial).whole, exponent: 0 };
    const given = (a?: A): Scaled<B> => (a !== undefined && K.isFinite(a) ? scaled(K, F, a) : overflowed);
    if (degree === Infinity) {
      const expand = jetOf(K, run);
      const jet = (c: A, order: number): A[] => unlessOverflowing(() => expand(c, order)) ?? [];
      return {
        at: (x, orders) => {
          const all = jet(K.constant(x), orders[orders.length - 1]);
          return orders.map((k) => given(all[k]));
        },
        over: (lo, hi, order) => given(jet(K.fromBounds(lo, hi), order)[order]),
      };
    }
    const coefficient = (x: A, k: number): Scaled<B> => {
      const all = this.#terms();
      if (all === undefined) return overflowed;
      const terms = (this.#derived[k] ??= taylorTerms(all, k, (a, n) => K.mul(a, K.constant(n))));
      return given(horner(K, terms, (c) => c, [x]));
    };
    // Exact coefficients may be past the range of binary64.
    const wide = exact !== undefined && K.bits <= 53 ? curve.in(Ball(64)).coefficients(F) : undefined;
    return {
      at: (x, orders) => {
        if (exact !== undefined) return exact.at(F, x, orders);
        const point = K.constant(x);
        return orders.map((k) => coefficient(point, k));
      },
      over: (lo, hi, order) => {
        if (order > degree) return { value: F.zero, exponent: 0 };
        return wide?.over(lo, hi, order) ?? coefficient(K.fromBounds(lo, hi), order);
      },
    };
  }
}
