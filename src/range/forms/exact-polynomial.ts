/** A polynomial with rational coefficients. Its derivatives at a rational point are exact, so nothing cancels. */
import type { Enclosing } from "../../number/enclosing.js";
import type { Fraction } from "../../number/fraction.js";
import { shift, trailingZeros } from "../../number/fraction/bigint.js";
import { gcd } from "../../number/fraction/gcd.js";
import type { Coefficient } from "../../polynomial/coefficient.js";
import { type Scaled, scaledInteger, scaledQuotient } from "./scaled.js";

/** The terms of f⁽ᵏ⁾/k!, from those of f. */
export const taylorTerms = <A>(
  terms: readonly Coefficient<A>[],
  k: number,
  times: (a: A, n: bigint) => A,
): Coefficient<A>[] => {
  let [at, binomial] = [k, 1n];
  return terms.flatMap(({ index: [i], value }) => {
    for (; at < i; at++) binomial = (binomial * BigInt(at + 1)) / BigInt(at + 1 - k);
    return i < k ? [] : [{ index: [i - k], value: times(value, binomial) }];
  });
};

/** Σ aⱼxʲ/`denominator`, prepared for points p/(q·2ˢ) with one odd q. The terms fall, and hold aⱼq^(degree − j). */
interface Table {
  readonly terms: readonly Coefficient<bigint>[];
  readonly denominator: bigint;
}

/** Below 2²⁶, so that products of residues are exact in binary64. */
const PRIME = 67_108_859;

export class ExactPolynomial {
  /** −1 for zero. */
  readonly degree: number;
  readonly #denominator: bigint;
  readonly #terms: readonly Coefficient<bigint>[];
  readonly #tables = new Map<bigint, Table[]>();

  /** The terms rise, and none is zero. */
  constructor(terms: readonly Coefficient<Fraction>[]) {
    const common = terms.reduce((d, { value }) => (d / gcd(d, value.denominator)) * value.denominator, 1n);
    this.degree = terms.at(-1)?.index[0] ?? -1;
    this.#denominator = common;
    this.#terms = terms.map(({ index, value }) => ({ index, value: value.numerator * (common / value.denominator) }));
  }

  /** f⁽ᵏ⁾(x)/k! for each of the orders, by Horner's rule in integers. An enclosure has 0 only if it is 0. */
  at<A>(K: Enclosing<A>, x: Fraction, orders: readonly number[]): Scaled<A>[] {
    const s = trailingZeros(x.denominator);
    const odd = shift(x.denominator, -s);
    const powers = [1n, x.numerator];
    const power = (n: number): bigint => (powers[n] ??= x.numerator ** BigInt(n));
    return orders.map((k) => {
      if (k > this.degree) return { value: K.zero, exponent: 0 };
      const { terms, denominator } = this.#table(odd, k);
      const degree = this.degree - k;
      let [sum, last] = [0n, degree];
      for (const { index, value } of terms) {
        sum = sum * power(last - index[0]) + (value << BigInt(s * (degree - index[0])));
        last = index[0];
      }
      const numerator = scaledInteger(K, last === 0 ? sum : sum * power(last), -s * degree);
      return denominator === 1n ? numerator : scaledQuotient(K, numerator, scaledInteger(K, denominator));
    });
  }

  #table(odd: bigint, k: number): Table {
    const tables = this.#tables.get(odd) ?? [];
    this.#tables.set(odd, tables);
    const degree = this.degree - k;
    return (tables[k] ??= {
      terms: taylorTerms(this.#terms, k, (a, n) => a * n)
        .map(({ index, value }) => ({ index, value: value * odd ** BigInt(degree - index[0]) }))
        .reverse(),
      denominator: this.#denominator * odd ** BigInt(degree),
    });
  }

  /** Whether f and f′ are coprime modulo a prime. It only chooses how deep a search may go. */
  seemsSquareFree(): boolean {
    const trimmed = (c: number[]): number[] => c.slice(0, c.findLastIndex((x) => x !== 0) + 1);
    const residues = new Array<number>(this.degree + 1).fill(0);
    for (const { index, value } of this.#terms) residues[index[0]] = Number(value % BigInt(PRIME));
    let [a, b] = [trimmed(residues), trimmed(residues.slice(1).map((c, i) => (c * (i + 1)) % PRIME))];
    while (b.length > 0) {
      const [gap, p, q, divisor] = [a.length - b.length, a[a.length - 1], b[b.length - 1], b];
      if (gap < 0) [a, b] = [b, a];
      else a = trimmed(a.map((c, i) => (c * q - (i < gap ? 0 : divisor[i - gap] * p)) % PRIME));
    }
    return a.length === 1;
  }
}
