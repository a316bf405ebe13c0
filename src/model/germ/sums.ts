/**
 * Factors with a proof: finite sums in the scale hᵖ·ℓᵏ with a remainder, for 0 < h ≤ δ.
 *
 * A sum stands for a function F if F(h) = Σ terms + r(h)·s(h) on all of (0, δ], where s is the scale of the remainder and
 * r(h) lies in its ball. Each operation keeps that true. It throws a `domain` error unless its result is defined for every
 * such h. How many terms are kept affects only the width of the remainder.
 */
import { CotensorError } from "../../common/error.js";
import type { Ball } from "../../number/ball.js";
import { type Enclosing, checkDivisor } from "../../number/enclosing.js";
import * as Q from "../../number/fraction.js";
import { Fraction } from "../../number/fraction.js";
import { fromNumber, toNumber } from "../../number/fraction/binary64.js";
import type { Formula, Sequence } from "../../number/functions/record.js";
import { jetOf } from "../../series/jet.js";
import type { Factors } from "../../singular/germ.js";
import { type NumbersIn, type Recorded, Undecided } from "../../singular/numbers.js";
import { sequenceOf } from "../../singular/puiseux.js";
import {
  type Scale,
  type Summand,
  UNIT,
  compareScales,
  growthOf,
  merged,
  powerOfH,
  raised,
  ratio,
  summand,
  times,
} from "../../singular/scale.js";
import { wideJet } from "../basic.js";
import type { Reach, Remainder } from "./reach.js";

export interface Sum {
  /** The first is not known to be 0, and all have a larger scale than the remainder. */
  readonly terms: readonly Summand[];
  readonly rest?: Remainder;
}

/** Terms in 1/ℓ fall so slowly that more of them gain nothing. */
const MOST_LOGARITHMIC = 6;

const whole = (n: number): Fraction => Fraction.of(BigInt(n));

export class Sums implements Factors<Sum> {
  readonly #K: Enclosing<Ball>;
  readonly #most: number;

  /** A result keeps the terms within `order` powers of its first, and about twice that many at most. */
  constructor(
    readonly numbers: NumbersIn<Ball>,
    readonly reach: Reach,
    readonly order: number,
  ) {
    this.#K = reach.K;
    this.#most = 2 * order + 2;
  }

  /** Entry j is a remainder that stands for the terms from j on, together with `rest`. */
  #tails(terms: readonly Summand[], rest?: Remainder): (Remainder | undefined)[] {
    const tails = [rest];
    for (const t of terms.toReversed())
      tails.push(this.reach.add(summand(this.numbers.valueOf(t.value), t), tails.at(-1)));
    return tails.reverse();
  }

  /** The whole sum as a remainder. There is none for 0. */
  bound({ terms, rest }: Sum): Remainder | undefined {
    return this.#tails(terms, rest)[0];
  }

  /** Contains the values of a sum, and its limit if it has one. */
  range(a: Sum): Ball {
    return this.reach.values(this.bound(a));
  }

  /** Moves into the remainder the terms that it hides, those from the power `top` on, and those past the most. */
  #trimmed(all: readonly Summand[], rest?: Remainder, top?: Fraction): Sum {
    let from = 0;
    while (from < all.length && this.numbers.isProvedZero(all[from].value)) from++;
    let to = Math.min(all.length, from + this.#most);
    const isHidden = (t: Scale): boolean =>
      (rest !== undefined && compareScales(t, rest) >= 0) || (top !== undefined && Q.compare(t.power, top) >= 0);
    while (to > from && isHidden(all[to - 1])) to--;
    return { terms: all.slice(from, to), rest: this.reach.add(this.#tails(all.slice(to))[0], rest) };
  }

  readonly from = (terms: readonly Summand[]): Sum => {
    if (terms.some(({ log }) => Q.sign(log) !== 0)) this.reach.logarithm();
    return this.#trimmed(terms);
  };

  readonly add = (a: Sum, b: Sum): Sum => this.#sum(a, b);

  #sum(a: Sum, b: Sum, top?: Fraction): Sum {
    return this.#trimmed(merged(this.numbers, a.terms, b.terms), this.reach.add(a.rest, b.rest), top);
  }

  /** (A + r)(B + s) = AB + r·(B + s) + A·s. Each row of AB ends where its terms would be trimmed. */
  readonly mul = (a: Sum, b: Sum): Sum => this.#product(a, b);

  #product(a: Sum, b: Sum, given?: Fraction): Sum {
    const { numbers: N, reach } = this;
    if (a.terms.length > b.terms.length) return this.#product(b, a, given);
    let rest = reach.add(
      a.rest && reach.mul(a.rest, this.bound(b)),
      b.rest && reach.mul(b.rest, this.bound({ terms: a.terms })),
    );
    const own = a.terms.length > 1 ? Q.add(times(a.terms[0], b.terms[0]).power, whole(this.order)) : undefined;
    const top = given && own ? Q.min(given, own) : (given ?? own);
    let [terms, tails]: [Summand[], (Remainder | undefined)[] | undefined] = [[], undefined];
    for (const s of a.terms) {
      const row: Summand[] = [];
      for (const t of b.terms) {
        const scale = times(s, t);
        const end = rest ?? terms[this.#most];
        if ((top && Q.compare(scale.power, top) >= 0) || (end && compareScales(scale, end) >= 0)) break;
        row.push(summand(N.mul(s.value, t.value), scale));
      }
      if (row.length < b.terms.length)
        rest = reach.add(rest, reach.mul(summand(N.valueOf(s.value), s), (tails ??= this.#tails(b.terms))[row.length]));
      terms = merged(N, terms, row);
    }
    return this.#trimmed(terms, rest);
  }

  /** Long division: a/b = q + r/b, where r = a − q·b. Each step takes away the first term of r, exactly. */
  readonly div = (a: Sum, b: Sum): Sum => {
    const [K, N] = [this.#K, this.numbers];
    if (this.leading(b) === undefined) throw new CotensorError("domain", "division by zero.");
    const [divisor, lead] = [this.bound(b) as Remainder, b.terms[0]];
    checkDivisor(K, divisor.value);
    const tail = { terms: b.terms.slice(1), rest: b.rest };
    const over = (t: Summand): Summand => summand(N.div(t.value, lead.value), ratio(t, lead));
    const remainderOf = (r?: Remainder): Remainder | undefined =>
      r && summand(K.div(r.value, divisor.value), ratio(r, divisor));
    if (lead !== undefined && tail.terms.length === 0 && tail.rest === undefined)
      return { terms: a.terms.map(over), rest: remainderOf(a.rest) };
    const [q, top]: [Summand[], Fraction] = [[], Q.add(a.terms[0]?.power ?? Q.ZERO, whole(this.order))];
    let r = a;
    while (lead !== undefined && r.terms.length > 0 && q.length < this.#most) {
      const t = over(r.terms[0]);
      q.push(t);
      const taken = this.#product({ terms: [summand(N.neg(t.value), t)] }, tail, top);
      r = this.#sum({ terms: r.terms.slice(1), rest: r.rest }, taken, top);
    }
    return this.#trimmed(q, remainderOf(this.bound(r)));
  };

  readonly constantOf = ({ terms, rest }: Sum): Recorded | undefined => {
    if (rest !== undefined || terms.length > 1 || growthOf(terms[0] ?? UNIT) !== 0) return undefined;
    return terms[0]?.value ?? this.numbers.zero;
  };

  readonly leading = (a: Sum): Summand | undefined => {
    const [first] = a.terms;
    // A first term is not known to be 0, so this throws or else makes its value exclude 0.
    if (first !== undefined && !this.numbers.isZero(first.value)) return first;
    if (a.rest === undefined) return undefined;
    const sign = this.sign(a);
    if (sign === undefined)
      throw new Undecided("domain", "a part of the function may be 0: no first term of it is found.");
    return summand(this.numbers.constant(sign), a.rest);
  };

  readonly sign = (a: Sum): number | undefined => {
    const [K, bound] = [this.#K, this.bound(a)];
    if (bound === undefined) return 0;
    return K.containsZero(bound.value) ? undefined : K.isKnownLess(bound.value, K.zero) ? -1 : 1;
  };

  readonly split = ({ terms, rest }: Sum): { large: Summand[]; bounded: Sum } | undefined => {
    if (rest !== undefined && growthOf(rest) > 0) return undefined;
    const large = terms.filter((t) => growthOf(t) > 0 && !this.numbers.isProvedZero(t.value));
    return {
      large,
      bounded: this.#trimmed(
        terms.filter((t) => growthOf(t) <= 0),
        rest,
      ),
    };
  };

  readonly limit = ({ terms: [first], rest }: Sum): Recorded | undefined => {
    if (rest !== undefined && growthOf(rest) >= 0) return undefined;
    return first === undefined || growthOf(first) < 0
      ? this.numbers.zero
      : growthOf(first) === 0
        ? first.value
        : undefined;
  };

  /** How many terms of a series in u are of use, for a u that tends to 0. */
  #countFor({ terms: [first], rest }: Sum): number {
    if (first === undefined) return 1;
    if (Q.sign(first.power) === 0) return MOST_LOGARITHMIC;
    const top = Math.min(this.order + toNumber(first.power), rest ? toNumber(rest.power) : Infinity);
    return Math.max(Math.min(Math.ceil(top / toNumber(first.power)), this.#most), 2);
  }

  /** Σ cₖuᵏ + r·uⁿ over the n given coefficients, for any r in `last`. This is Horner's rule. */
  #polynomial(coefficients: readonly Recorded[], last: Ball, u: Sum): Sum {
    const [K, N, n] = [this.#K, this.numbers, coefficients.length];
    const [first] = u.terms;
    if (u.terms.length === 1 && u.rest === undefined) {
      const terms = coefficients.flatMap((c, k) =>
        N.isKnownZero(c) ? [] : [summand(N.mul(c, N.powInteger(first.value, k)), raised(first, whole(k)))],
      );
      return this.#trimmed(
        terms,
        summand(K.mul(last, K.powInteger(N.valueOf(first.value), n)), raised(first, whole(n))),
      );
    }
    const topAt = (k: number): Fraction | undefined =>
      first && Q.sign(first.power) > 0 ? Q.mul(first.power, whole(n - k)) : undefined;
    return coefficients.reduceRight<Sum>(
      (sum, c, k) => this.add(this.#trimmed([summand(c)]), this.#product(sum, u, topAt(k))),
      {
        terms: [],
        rest: summand(last),
      },
    );
  }

  /** Taylor's formula at the limit c, with Lagrange's remainder. The jet over the range throws unless f is analytic there. */
  readonly compose = (f: Formula, a: Sum): Sum => {
    const [K, N, c] = [this.#K, this.numbers, this.limit(a)];
    if (c === undefined) return { terms: [], rest: summand(f(K, this.range(a))) };
    const u = this.#trimmed(
      a.terms.filter((t) => growthOf(t) < 0),
      a.rest,
    );
    if (u.terms.length === 0 && u.rest === undefined) return this.#trimmed([summand(f(N, c))]);
    const n = this.#countFor(u);
    const last = wideJet(K, f)(K.add(N.valueOf(c), K.hull(K.zero, this.range(u))), n, n).at(0);
    return this.#polynomial(jetOf(N, f)(c, n - 1), last, u);
  };

  readonly series = (coefficient: Sequence, u: Sum, from: number): Sum => {
    const [K, at] = [this.#K, sequenceOf(coefficient)];
    if (from === Infinity)
      throw new CotensorError("domain", "no bound is known on an asymptotic series that is needed.");
    if (this.sign(u) !== 1 || !K.isKnownAtMost(this.range(u), K.constant(0.25)))
      throw new CotensorError("domain", "the argument of an asymptotic series is not small enough.");
    const n = Math.max(this.#countFor(u), from);
    const coefficients = Array.from({ length: n }, (_, k) => this.numbers.constant(at(k)));
    return this.#polynomial(coefficients, K.widen(K.zero, K.scale2(K.constant(at(n)), 1)), u);
  };

  readonly between = (lo: number, hi: number): Sum => {
    return { terms: [], rest: summand(this.#K.fromBounds(fromNumber(lo), fromNumber(hi))) };
  };

  /**
   * exp(E) = hⁿ·exp(E + nℓ), for the largest n that is found from `least` up at which E + nℓ stays negative. That sum is
   * then at most a negative number times a scale s, and 1/s is bounded.
   */
  readonly exponential = (exponent: readonly Summand[], least: Fraction = Q.ZERO): Sum => {
    const [K, N] = [this.#K, this.numbers];
    const isPower = Q.sign(exponent[0].power) === 0 && Q.compare(exponent[0].log, Q.ONE) === 0;
    const powers = isPower
      ? [fromNumber(Math.floor(-64 * N.approximate(exponent[0].value) - 0.01) / 64)]
      : [2 * this.order, this.order, this.order / 2, 3, 1.5, 0.5].map((n) => Q.add(least, fromNumber(n)));
    for (const n of powers) {
      const multiple = this.from([{ power: Q.ZERO, log: Q.ONE, value: N.constant(n) }]);
      const most = this.bound(this.add(this.from(exponent), multiple));
      if (most === undefined || growthOf(most) <= 0 || !K.isKnownLess(most.value, K.zero)) continue;
      const top = K.div(K.upper(most.value), K.upper(this.reach.values(summand(K.one, ratio(UNIT, most)))));
      // A lower exponent would only make the bound a fraction of very many digits.
      const floor = K.constant(-100_000);
      return { terms: [], rest: summand(K.hull(K.zero, K.exp(K.isKnownLess(top, floor) ? floor : top)), powerOfH(n)) };
    }
    throw new CotensorError("domain", "an exponential is not known to stay small.");
  };
}
