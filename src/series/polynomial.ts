/** A polynomial: finitely many coefficients, all of them computed. */
import { once } from "../common/once.js";
import { type MultiIndex, compareGraded, degreeOf } from "../cotensor/monomial.js";
import { contains } from "../cotensor/support.js";
import type { Constant } from "../number/constant.js";
import { type Domain, overflow, valueIn } from "../number/domain.js";
import type { Coefficient } from "../polynomial/coefficient.js";
import { logSize, logSizesOf } from "./radius.js";
import { type Truncated, divergenceWarning, radiusIfDivergent } from "./divergence.js";
import { printCsv } from "./text/csv.js";
import { horner } from "../polynomial/horner.js";
import { INSPECT } from "../common/printing.js";
import { LATEX } from "./text/latex.js";
import {
  type Notation,
  type Output,
  PLAIN,
  offsetOf,
  checkOutput,
  orderTerm,
  powersOf,
  printTerms,
} from "./text/print.js";
import { taylorShift } from "../polynomial/monomial.js";
import type { Truncation } from "./truncation.js";
import { type ForEach, type Index, type Point, type Variables, checkIndex, forEach, inOrder } from "./variables.js";

/** `value` times the monomial with these exponents. */
export interface Monomial<A, V extends Variables> {
  readonly index: Index<V>;
  readonly value: A;
}

/** The coefficients of a series, or a list of some with distinct indices. */
type Source<A> = Truncation<A> | readonly Coefficient<A>[];

/** Where a polynomial came from. */
export interface Origin<A> {
  /** What it was cut from at a total degree, unless that is known to be a polynomial too. */
  readonly series?: Truncated;
  /** By default it is 0. */
  readonly center?: readonly A[];
  /** Whether it was cut at an order for each variable, so that terms of a low total degree may be missing. */
  readonly isCutByVariable?: boolean;
}

/** `console.log` shows this many terms. */
const MOST_SHOWN = 20;

export class Polynomial<in out A, in out V extends Variables> {
  readonly domain: Domain<A>;
  readonly names: Readonly<V>;
  /** No term has a higher total degree. */
  readonly order: number;
  readonly #at: (index: MultiIndex) => A;
  readonly #terms: () => readonly Coefficient<A>[];
  readonly #origin: Origin<A>;

  /** @internal */
  constructor(domain: Domain<A>, names: Readonly<V>, order: number, given: Source<A>, origin: Origin<A> = {}) {
    this.#origin = origin;
    this.domain = domain;
    this.names = names;
    this.order = order;
    if ("support" in given) {
      const { at, support, list } = given;
      // V8 puts a function that is written straight into a property among the old objects. From there it would keep
      // the whole series alive until a full collection.
      const inSupport = (index: MultiIndex): A => (contains(support, index) ? at(index) : domain.zero);
      this.#at = inSupport;
      this.#terms = once(list);
    } else {
      const terms = given.filter(({ value }) => !domain.isKnownZero(value));
      terms.sort((a, b) => compareGraded(a.index, b.index));
      const table = once(() => new Map(terms.map(({ index, value }) => [index.join(), value])));
      this.#at = (index) => table().get(index.join()) ?? domain.zero;
      this.#terms = () => terms;
    }
  }

  /** The terms are powers of the offsets from here. It is 0, unless `solve` or `expand` chose another point. */
  get center(): ForEach<V, A> {
    return forEach(this.names, (_, k) => this.#origin.center?.[k] ?? this.domain.zero);
  }

  /** @internal */
  get origin(): Origin<A> {
    return this.#origin;
  }

  /** The coefficient of a monomial. It is zero above the order. */
  coefficient(index: Index<V>): A {
    checkIndex(this.names, index);
    return degreeOf(index) > this.order ? this.domain.zero : this.#at(index);
  }

  /** The terms that are not zero, by rising degree. */
  terms(): Monomial<A, V>[] {
    // Every index has one exponent for each name.
    return this.#terms().slice() as Monomial<A, V>[];
  }

  /** The value at these offsets from the centre, by Horner's rule in the polynomial's domain. See also `warningsAt`. */
  evaluate(offsets: Point<V, A | Constant>): A {
    return this.#horner(this.#read(offsets));
  }

  /** The value at a point itself, wherever the centre is. */
  at(point: Point<V, A | Constant>): A {
    const [{ center }, x] = [this.#origin, this.#read(point)];
    return this.#horner(center === undefined ? x : x.map((value, k) => this.domain.sub(value, center[k])));
  }

  /**
   * A warning if this was cut from a series that plainly diverges at these offsets, so that `evaluate` says nothing of the
   * function. Where the last terms are large there, it forces a few more degrees of the series to be sure.
   */
  warningsAt(offsets: Point<V, A | Constant>): string[] {
    const K = this.domain;
    const at = this.#read(offsets);
    const radius = K.size && this.radiusIfDivergent(at.map((x) => logSize(K, x)));
    const where = this.#bases(PLAIN)
      .map((base, k) => `${base} = ${K.show(at[k])}`)
      .join(", ");
    return radius === undefined ? [] : [divergenceWarning("the series", `at ${where}`, radius)];
  }

  /** @internal */
  radiusIfDivergent(logPoint: readonly number[]): number | undefined {
    const { series } = this.#origin;
    return series && radiusIfDivergent(this, series, logPoint);
  }

  /** @internal */
  logSizes(logPoint: readonly number[]): number[] {
    return logSizesOf(this.domain, this.#terms(), logPoint);
  }

  /** The same polynomial expanded at a point: the q with q(h) = p(point + h). */
  recenter(point: Point<V, A | Constant>): Polynomial<A, V> {
    const K = this.domain;
    const terms = this.#read(point).reduce<readonly Coefficient<A>[]>(
      (shifted, c, k) => taylorShift(K, shifted, k, c),
      this.#terms(),
    );
    if (!terms.every(({ value }) => K.isFinite(value))) throw overflow(K);
    return new Polynomial(K, this.names, this.order, terms, { isCutByVariable: this.#origin.isCutByVariable });
  }

  /** @internal */
  [INSPECT](): string {
    const [terms, { domain, names }] = [this.#terms(), this];
    const shown = printTerms(terms.slice(0, MOST_SHOWN), domain.show, powersOf(this.#bases(PLAIN))).join(" ");
    const rest = terms.length > MOST_SHOWN ? ` + … (${terms.length} terms)` : "";
    return `Polynomial(${domain.name} in ${names.join(", ")}) ${shown}${rest}`;
  }

  /** Text that reads back as a formula, such as `1 + x - 1/6*x^3`. */
  toString(): string {
    return this.print();
  }

  /** As plain text, as LaTeX for math mode, or as CSV with a row for each term. */
  print(output: Output = "text"): string {
    return this.printed(output, false);
  }

  /** @internal `cut` adds the order term of the series that this was cut from. */
  printed(output: Output, cut: boolean): string {
    checkOutput(output);
    const { show } = this.domain;
    if (output === "csv") {
      const rows = this.#terms().map(({ index, value }) => [...index, show(value)]);
      return printCsv([[...this.names, "value"], ...rows]);
    }
    const N = output === "latex" ? LATEX : PLAIN;
    const bases = this.#bases(N);
    const sum = printTerms(this.#terms(), show, powersOf(bases, N), N).join(" ");
    return cut ? `${sum} + ${orderTerm(bases, this.order, N)}` : sum;
  }

  #bases(N: Notation): string[] {
    const { center } = this.#origin;
    const isMoved = (k: number): boolean => center !== undefined && !this.domain.isKnownZero(center[k]);
    return this.names.map((name, k) => offsetOf(N, name, isMoved(k) ? this.domain.show(center?.[k] as A) : "0"));
  }

  #read(point: Point<V, A | Constant>): A[] {
    return inOrder<A | Constant>(this.names, point, "a point").map((x) => valueIn(this.domain, x));
  }

  #horner(offsets: readonly A[]): A {
    const K = this.domain;
    const value = horner(K, this.#terms(), (c) => c, offsets);
    if (!K.isFinite(value)) throw overflow(K, "the value");
    return value;
  }
}
