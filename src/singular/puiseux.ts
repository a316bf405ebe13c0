/**
 * Lazy Laurent, Puiseux and logarithmic series: h^shift·u(h^step), for a lazy series u whose coefficients are polynomials
 * in ℓ. Sums, products and functions are those of u, once the operands are brought to one shift and one step.
 */
import { CotensorError } from "../common/error.js";
import { type Limits, checkLimit } from "../common/limits.js";
import { degrees } from "../cotensor/support.js";
import * as Q from "../number/fraction.js";
import { Fraction } from "../number/fraction.js";
import { floorQuotient } from "../number/fraction/bigint.js";
import { toNumber } from "../number/fraction/binary64.js";
import { gcd } from "../number/fraction/gcd.js";
import type { Sequence } from "../number/functions/record.js";
import type { Series, Space } from "../series/series.js";
import { space } from "../series/space.js";
import { type Factors, essential } from "./germ.js";
import { type LogPolynomial, cleaned, logPolynomial, logPolynomials, ofLogarithm } from "./log-polynomials.js";
import { type Numbers, type Recorded, Undecided } from "./numbers.js";
import { LOGARITHM, type Summand, compareScales, growthOf, summand } from "./scale.js";

type Body = Series<LogPolynomial, ["t"]>;

export interface Puiseux {
  readonly shift: Fraction;
  /** It is 0 for a series with one power alone. */
  readonly step: Fraction;
  readonly body: Body;
}

/** The search for a first term ends after so many steps. */
const MOST_SEARCHED = 200;
/** A longer shift reads its operand directly, rather than through a term for each step. */
const SHORT_SHIFT = 16;

/** The largest number of which both are whole multiples. */
export const commonStep = (a: Fraction, b: Fraction): Fraction =>
  Q.sign(a) === 0 && Q.sign(b) === 0
    ? a
    : Fraction.of(gcd(a.numerator * b.denominator, b.numerator * a.denominator), a.denominator * b.denominator);

export const powerAt = ({ shift, step }: Puiseux, n: number): Fraction =>
  Q.add(shift, Q.mul(step, Fraction.of(BigInt(n))));

/** A bound on the positions of the terms. */
export const lastOf = ({ step, body }: Puiseux): number =>
  Math.min(body.term.support.degree, Q.sign(step) === 0 ? 0 : Infinity);

/** The last position whose power is at most `order`, or −1. */
export const positionOf = (a: Puiseux, order: Fraction): number => {
  if (Q.compare(order, a.shift) < 0) return -1;
  if (Q.sign(a.step) === 0) return 0;
  const { numerator, denominator } = Q.div(Q.sub(order, a.shift), a.step);
  return Number(floorQuotient(numerator, denominator));
};

/** The rational coefficients of a sequence, each computed once. */
export const sequenceOf = (coefficient: Sequence): ((k: number) => Fraction) => {
  const known: Fraction[] = [];
  return (k) => {
    while (known.length <= k) known.push(coefficient(known.length, known));
    return known[k];
  };
};

export class PuiseuxSeries implements Factors<Puiseux> {
  readonly space: Space<LogPolynomial, ["t"]>;

  constructor(
    readonly numbers: Numbers,
    readonly limits: Limits,
  ) {
    this.space = space(logPolynomials(numbers), ["t"], { limits });
  }

  /** The series whose coefficients are given, up to the position `last`. */
  tabulate(at: (n: number) => LogPolynomial, last: number = Infinity, first: number = 0): Body {
    return this.space.source("at a singular point", ([n]) => at(n), degrees(1, first, last));
  }

  /** The terms at one position. Those that `vanish` are left out. */
  termsAt(a: Puiseux, n: number, vanishes: (c: Recorded) => boolean): Summand[] {
    const { low, coefficients } = a.body.coefficient([n]);
    const power = powerAt(a, n);
    const terms = coefficients.map((value, k) => ({ power, log: Fraction.of(BigInt(low + k)), value }));
    return terms.reverse().filter(({ value }) => !vanishes(value));
  }

  /** The u with a = h^shift·u(h^step). The step must divide that of a, and the distance down from its shift. */
  aligned(a: Puiseux, shift: Fraction, step: Fraction): Body {
    if (Q.sign(step) === 0) return a.body;
    const [offset, stride] = [Q.sub(a.shift, shift), a.step].map((x) => toNumber(Q.div(x, step)));
    const last = lastOf(a);
    if ((stride <= 1 || last <= 0) && offset <= SHORT_SHIFT)
      return Array.from({ length: offset }).reduce<Body>((u) => u.lift("t"), a.body);
    if (!Number.isSafeInteger(offset + stride))
      checkLimit(this.limits, "order", offset + stride, "the ratio of two powers");
    const at = (n: number): LogPolynomial =>
      (n - offset) % (stride || 1) === 0 ? a.body.coefficient([(n - offset) / (stride || 1)]) : this.space.domain.zero;
    return this.tabulate(at, offset + Math.max(last, 0) * stride, offset);
  }

  readonly from = (terms: readonly Summand[]): Puiseux => {
    const monomials = terms.map(({ power, log, value }): Puiseux => {
      if (!Q.isInteger(log)) throw ofLogarithm();
      const body = this.space.constant(logPolynomial(this.numbers, Number(log.numerator), [value]));
      return { shift: power, step: Q.ZERO, body };
    });
    return terms.length > 0
      ? monomials.reduce(this.add)
      : { shift: Q.ZERO, step: Q.ZERO, body: this.space.constant(0) };
  };

  readonly add = (a: Puiseux, b: Puiseux): Puiseux => {
    if (lastOf(a) < 0 || lastOf(b) < 0) return lastOf(a) < 0 ? b : a;
    const [shift, step] = [Q.min(a.shift, b.shift), [a.step, b.step, Q.sub(a.shift, b.shift)].reduce(commonStep)];
    return { shift, step, body: this.aligned(a, shift, step).add(this.aligned(b, shift, step)) };
  };

  readonly mul = (a: Puiseux, b: Puiseux): Puiseux => {
    const step = commonStep(a.step, b.step);
    return {
      shift: Q.add(a.shift, b.shift),
      step,
      body: this.aligned(a, a.shift, step).mul(this.aligned(b, b.shift, step)),
    };
  };

  readonly div = (a: Puiseux, divisor: Puiseux): Puiseux => {
    const n = this.#firstPosition(divisor);
    if (n === undefined) throw new CotensorError("domain", "division by zero: all terms of the divisor cancel.");
    const b = this.#from(divisor, n);
    if (b.body.value().coefficients.length > 1) throw ofLogarithm();
    const step = commonStep(a.step, b.step);
    return {
      shift: Q.sub(a.shift, b.shift),
      step,
      body: this.aligned(a, a.shift, step).div(this.aligned(b, b.shift, step)),
    };
  };

  #firstPosition(a: Puiseux): number | undefined {
    for (let n = 0, searched = 0; n <= lastOf(a); n++) {
      if (this.termsAt(a, n, this.numbers.isZero).length > 0) return n;
      if (n >= a.body.term.support.valuation && ++searched > MOST_SEARCHED && lastOf(a) > 10 * MOST_SEARCHED)
        throw new Undecided(
          "domain",
          `a part of the function is 0 up to h^${powerAt(a, n)}, where the search for its first term ends. Simplify the formula.`,
        );
    }
    return undefined;
  }

  /** The series from position n on. Its first coefficient has no hidden zero, and only the terms that are `kept`. */
  #from(a: Puiseux, n: number, kept: (c: LogPolynomial) => LogPolynomial = (c) => c): Puiseux {
    const first = kept(cleaned(this.numbers, a.body.coefficient([n]), this.numbers.isZero));
    const [shift, last] = [powerAt(a, n), lastOf(a) - n];
    if (last <= 0) return { shift, step: Q.ZERO, body: this.space.constant(first) };
    const rest =
      n <= SHORT_SHIFT
        ? Array.from({ length: n + 1 })
            .reduce<Body>((u) => u.set("t"), a.body)
            .lift("t")
        : this.tabulate((k) => a.body.coefficient([n + k]), last, 1);
    return { shift, step: a.step, body: rest.add(first) };
  }

  readonly leading = (a: Puiseux): Summand | undefined => {
    const n = this.#firstPosition(a);
    return n === undefined ? undefined : this.termsAt(a, n, this.numbers.isZero)[0];
  };

  readonly sign = (a: Puiseux): number => this.numbers.sign(this.leading(a)?.value ?? this.numbers.zero);

  readonly constantOf = (a: Puiseux): Recorded | undefined => {
    if (lastOf(a) > 0) return undefined;
    const [first = summand(this.numbers.zero), second] = this.termsAt(a, 0, this.numbers.isProvedZero);
    return second === undefined && growthOf(first) === 0 ? first.value : undefined;
  };

  readonly split = (a: Puiseux): { large: Summand[]; bounded: Puiseux } => {
    const n = positionOf(a, Q.ZERO);
    if (n < 0) return { large: [], bounded: a };
    checkLimit(this.limits, "order", Math.min(n, lastOf(a)), "the number of terms that tend to infinity");
    const positions = Array.from({ length: Math.min(n, lastOf(a)) + 1 }, (_, k) => k);
    const large = positions.flatMap((k) => this.termsAt(a, k, this.numbers.isZero)).filter((t) => growthOf(t) > 0);
    if (n > lastOf(a)) return { large, bounded: this.from([]) };
    const isConstant = Q.sign(powerAt(a, n)) === 0;
    const kept = ({ low, coefficients }: LogPolynomial): LogPolynomial =>
      logPolynomial(this.numbers, low, isConstant ? coefficients.slice(0, Math.max(1 - low, 0)) : []);
    const bounded = this.#from(a, n, kept);
    return { large, bounded: isConstant ? bounded : n < lastOf(a) ? this.#from(a, n + 1) : this.from([]) };
  };

  readonly limit = (a: Puiseux): Recorded => {
    const { low, coefficients } = Q.sign(a.shift) === 0 ? a.body.value() : this.space.domain.zero;
    return coefficients[-low] ?? this.numbers.zero;
  };

  /** A bounded series, with the shift 0. */
  #bounded(given: Puiseux): Puiseux {
    const { bounded } = this.split(given);
    const step = commonStep(bounded.shift, bounded.step);
    const body = this.aligned(bounded, Q.ZERO, step);
    if (body.value().low < 0) throw ofLogarithm();
    return { shift: Q.ZERO, step, body };
  }

  readonly compose: Factors<Puiseux>["compose"] = (f, given) => {
    const a = this.#bounded(given);
    const body = f(this.space.algebra, a.body);
    // This throws unless f is defined at the limit.
    body.value();
    return { ...a, body };
  };

  readonly series = (coefficient: Sequence, given: Puiseux): Puiseux => {
    const [u, at] = [this.#bounded(given), sequenceOf(coefficient)];
    return { ...u, body: this.tabulate((k) => this.space.domain.constant(at(k))).compose([u.body.set("t").lift("t")]) };
  };

  readonly between = (_lo: number, _hi: number, refusal: () => CotensorError): never => {
    throw refusal();
  };

  readonly exponential = (exponent: readonly Summand[]): never => {
    if (compareScales(exponent[0], LOGARITHM) !== 0 || exponent.length > 1)
      throw essential("grows or falls like an exponential");
    throw new CotensorError(
      "domain",
      "the expansion needs a function of a sum whose powers differ by an irrational number.",
    );
  };
}
