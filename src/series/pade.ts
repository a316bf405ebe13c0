/**
 * Padé approximants: p/q with deg p ≤ m, deg q ≤ n and f·q − p = O(xᵐ⁺ⁿ⁺¹).
 *
 * All such pairs are one rational function. The pair of least degree is that function in lowest terms times a power x^λ,
 * where λ > 0 only inside a degenerate block of the table. Cancelling it leaves q(0) ≠ 0, and agreement up to m + n − λ.
 */
import { CotensorError } from "../common/error.js";
import type { Constant } from "../number/constant.js";
import type { Domain } from "../number/domain.js";
import { type Enclosing, isEnclosing } from "../number/enclosing.js";
import { listOf, termsOf } from "../polynomial/coefficient.js";
import { INSPECT } from "../common/printing.js";
import { eliminate, entryOf, onEntries } from "../linear/elimination.js";
import { Polynomial } from "./polynomial.js";
import type { Point, Variables } from "./variables.js";
import { type PadeLists, roundedPade, toeplitz } from "./rounded-pade.js";

/** A rational function in lowest terms. Its denominator is 1 at 0. */
export class Pade<in out A, in out V extends Variables> {
  readonly numerator: Polynomial<A, V>;
  readonly denominator: Polynomial<A, V>;
  /**
   * Its series is that of the function up to this degree at least: m + n, or less where the table is degenerate
   * or rounding spoils the agreement.
   */
  readonly order: number;

  /** @internal */
  constructor(numerator: Polynomial<A, V>, denominator: Polynomial<A, V>, order: number) {
    this.numerator = numerator;
    this.denominator = denominator;
    this.order = order;
  }

  /** The value at these offsets from the centre. A pole is a `domain` error. */
  evaluate(offsets: Point<V, A | Constant>): A {
    return this.numerator.domain.div(this.numerator.evaluate(offsets), this.denominator.evaluate(offsets));
  }

  /** The value at a point itself, wherever the centre is. */
  at(point: Point<V, A | Constant>): A {
    return this.numerator.domain.div(this.numerator.at(point), this.denominator.at(point));
  }

  /** Text that reads back as a formula. */
  toString(): string {
    return `(${this.numerator.toString()})/(${this.denominator.toString()})`;
  }

  /** @internal */
  [INSPECT](): string {
    return `Pade ${this.toString()}`;
  }
}

const trimmed = <A>(K: Domain<A>, p: readonly A[]): A[] => p.slice(0, p.findLastIndex((c) => !K.isKnownZero(c)) + 1);

/** The least q in an exact domain: Euclid's algorithm on xᵐ⁺ⁿ⁺¹ and f, stopped at degree m. It takes O(n·(m + n)) steps. */
const byEuclid = <A>(K: Domain<A>, c: readonly A[], m: number): A[] => {
  /** a − factor·xᵏ·b */
  const reduced = (a: readonly A[], factor: A, k: number, b: readonly A[]): A[] => {
    const result = Array.from({ length: Math.max(a.length, b.length + k) }, (_, i) => a[i] ?? K.zero);
    b.forEach((value, i) => void (result[i + k] = K.sub(result[i + k], K.mul(factor, value))));
    return trimmed(K, result);
  };
  let [r0, r1] = [[...c.map(() => K.zero), K.one], trimmed(K, c)];
  let [q0, q1]: A[][] = [[], [K.one]];
  while (r1.length > m + 1) {
    // Monic remainders keep the fractions short.
    const lead = r1[r1.length - 1];
    [r1, q1] = [r1, q1].map((p) => p.map((value) => K.div(value, lead)));
    while (r0.length >= r1.length) {
      const [factor, k] = [r0[r0.length - 1], r0.length - r1.length];
      [r0, q0] = [reduced(r0, factor, k, r1), reduced(q0, factor, k, q1)];
    }
    [r0, r1, q0, q1] = [r1, r0, q1, q0];
  }
  return q1;
};

const undecided = (): CotensorError =>
  new CotensorError(
    "inexact",
    "the enclosures are too wide to tell whether the Padé table is degenerate here. Lower the degrees, or use more bits or the rational domain.",
  );

/** The least q in enclosures, where Euclid's algorithm is unstable: from the first column that depends on those before it. */
const byElimination = <A>(K: Enclosing<A>, c: readonly A[], m: number, n: number): A[] => {
  const rows = toeplitz(K, c, m + 1, m + n, n).map((row) => row.map((value) => entryOf(K, value)));
  const r = eliminate(onEntries(K), "reduced", rows, n + 1);
  if (rows.slice(r).some((row) => !K.isKnownZero(row[r].value))) throw undecided();
  return [...rows.slice(0, r).map((row) => K.neg(row[r].value)), K.one];
};

/** The approximant in a domain that decides what is zero, or says that it cannot. */
const decidedPade = <A>(K: Domain<A>, c: readonly A[], m: number, n: number): PadeLists<A> => {
  const least = isEnclosing(K) ? byElimination(K, c, m, n) : byEuclid(K, c, m);
  const lambda = least.findIndex((value) => !K.isKnownZero(value));
  if (isEnclosing(K) && K.containsZero(least[lambda])) throw undecided();
  const q = least.slice(lambda).map((value, k) => (k === 0 ? K.one : K.div(value, least[lambda])));
  const p = toeplitz(K, c, 0, m - lambda, q.length - 1).map((row) => K.dot(row, q));
  return { p, q, order: m + n - lambda };
};

/** The approximant of type [m/n] to a polynomial in one variable, of order m + n. */
export const padeOf = <A, V extends Variables>(f: Polynomial<A, V>, m: number, n: number): Pade<A, V> => {
  const K = f.domain;
  const c = listOf(K.zero, f.terms(), m + n);
  const { p, q, order } = (K.bits === undefined || isEnclosing(K) ? decidedPade : roundedPade)(K, c, m, n);
  const polynomial = (values: readonly A[]): Polynomial<A, V> => {
    const terms = termsOf(trimmed(K, values));
    return new Polynomial(K, f.names, Math.max(0, terms.length - 1), terms, { center: f.origin.center });
  };
  return new Pade(polynomial(p), polynomial(q), order);
};
