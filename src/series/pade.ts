/**
 * Padé approximants: p/q with deg p ≤ m, deg q ≤ n and f·q − p = O(xᵐ⁺ⁿ⁺¹).
 *
 * All such pairs are one rational function. The pair of least degree is that function in lowest terms times a power x^λ,
 * where λ > 0 only inside a degenerate block of the table. Cancelling it leaves q(0) ≠ 0, and agreement up to m + n − λ.
 */
import { CotensorError } from "../common/error.js";
import type { Constant } from "../number/constant.js";
import type { Domain } from "../number/domain.js";
import { isEnclosing } from "../number/enclosing.js";
import { listOf, termsOf } from "../polynomial/coefficient.js";
import { INSPECT } from "./text/inspect.js";
import { type Entry, eliminate, entryOf, onEntries } from "../linear/elimination.js";
import { Polynomial } from "./polynomial.js";
import type { ForEach, Variables } from "./variables.js";
import { isRounded, mayBeZero, sizeOf } from "../number/zero.js";

/** A rational function in lowest terms. Its denominator is 1 at 0. */
export class Pade<in out A, in out V extends Variables> {
  readonly numerator: Polynomial<A, V>;
  readonly denominator: Polynomial<A, V>;
  /** Its series is that of the function up to this degree at least: m + n, or less where the table is degenerate. */
  readonly order: number;

  /** @internal */
  constructor(numerator: Polynomial<A, V>, denominator: Polynomial<A, V>, order: number) {
    this.numerator = numerator;
    this.denominator = denominator;
    this.order = order;
  }

  /** The value at a point. A pole is a `domain` error. */
  evaluate(point: ForEach<V, A | Constant>): A {
    return this.numerator.domain.div(this.numerator.evaluate(point), this.denominator.evaluate(point));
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

/** Exact zero for a value that rounding alone may have made. An enclosure of 0 is kept. */
const cleaned = <A>(K: Domain<A>, entry: Entry<A>): A =>
  isRounded(K) && mayBeZero(K, entry.value, entry.scale) ? K.zero : entry.value;

/** The equations of degrees m + 1 to m + n for the coefficients of q. */
const toeplitz = <A>(K: Domain<A>, c: readonly A[], m: number, n: number): Entry<A>[][] =>
  Array.from({ length: n }, (_, i) => Array.from({ length: n + 1 }, (_, j) => entryOf(K, c[m + 1 + i - j] ?? K.zero)));

/** The least q where Euclid's algorithm is unstable: from the first column that depends on those before it. */
const byElimination = <A>(K: Domain<A>, c: readonly A[], m: number, n: number): A[] => {
  const rows = toeplitz(K, c, m, n);
  const r = eliminate(onEntries(K), "reduced", rows, n + 1);
  if (isEnclosing(K) && rows.slice(r).some((row) => !K.isKnownZero(row[r].value))) throw undecided();
  return [...rows.slice(0, r).map((row) => K.neg(cleaned(K, row[r]))), K.one];
};

/**
 * By how much both degrees exceed what the rounded coefficients determine: the rank that the system lacks. Lowering them
 * by it stays in the same block of the table, and keeps out pairs of a spurious pole and zero.
 */
const excess = <A>(K: Domain<A>, c: readonly A[], m: number, n: number): number => {
  let rows = toeplitz(K, c, m, n);
  while (rows.length > 0 && rows[0].length > 0) {
    const r = eliminate(onEntries(K), "reduced", rows, rows[0].length);
    rows = rows.slice(r).map((row) => row.slice(r + 1));
  }
  return Math.min(m, rows.length);
};

const valuationOf = <A>(K: Domain<A>, p: readonly A[]): number => p.findIndex((c) => !K.isKnownZero(c));

/** The approximant of type [m/n] to a polynomial in one variable, of order m + n. */
export const padeOf = <A, V extends Variables>(f: Polynomial<A, V>, m: number, n: number): Pade<A, V> => {
  const K = f.domain;
  const raw = listOf(K.zero, f.terms(), m + n);
  // A coefficient far below both its neighbours is a rounded zero, as every other one of an even function may be.
  const around = (k: number): number =>
    Math.sqrt(sizeOf(K, raw[k - 1] ?? K.zero)) * Math.sqrt(sizeOf(K, raw[k + 1] ?? raw[k - 1] ?? K.zero));
  const c = isRounded(K)
    ? raw.map((value, k) => cleaned(K, { value, scale: k > 0 && k < m + n ? around(k) : 0 }))
    : raw;
  const full = K.bits === undefined ? byEuclid(K, c, m) : byElimination(K, c, m, n);
  const less = isRounded(K) ? excess(K, c, m, n) : 0;
  const least = less === 0 ? full : byElimination(K, c, m - less, n - less);
  const lambda = valuationOf(K, least);
  if (isEnclosing(K) && K.containsZero(least[lambda])) throw undecided();
  const q = least.slice(lambda).map((value, k) => (k === 0 ? K.one : K.div(value, least[lambda])));
  const p = c.slice(0, Math.max(0, m - less - lambda + 1)).map((_, k) => {
    const terms = q.slice(0, k + 1).map((value, j) => entryOf(K, K.mul(value, c[k - j])));
    const sum = terms.reduce((s, t) => ({
      value: K.add(s.value, t.value),
      scale: Math.max(s.scale, t.scale),
    }));
    return cleaned(K, sum);
  });
  const polynomial = (values: readonly A[]): Polynomial<A, V> => {
    const terms = termsOf(trimmed(K, values));
    return new Polynomial(K, f.names, Math.max(0, terms.length - 1), terms);
  };
  return new Pade(polynomial(p), polynomial(q), m + n - valuationOf(K, full));
};
