/** A lazy series in powers and logarithms, as users hold it. */
import { type Control, startBudget } from "../common/budget.js";
import { CotensorError } from "../common/error.js";
import { type Limits, checkLimit, checkNatural } from "../common/limits.js";
import { Printed } from "../common/printing.js";
import { type Expression, constant, expression, recording } from "../graph/expression.js";
import { printExpression } from "../graph/print.js";
import type { Algebra } from "../number/algebra.js";
import { type Constant, isConstant, readExact } from "../number/constant.js";
import { type Domain, valueIn } from "../number/domain.js";
import * as Q from "../number/fraction.js";
import type { Fraction } from "../number/fraction.js";
import { fromNumber, toNumber } from "../number/fraction/binary64.js";
import { algebraFrom } from "../number/functions/index.js";
import type { Place } from "../singular/place.js";
import { lastOf, positionOf } from "../singular/puiseux.js";
import { type Part, type Reading, Source, partsOf } from "../singular/reading.js";
import type { Summand } from "../singular/scale.js";
import { embedded } from "./embedding.js";
import { type AsymptoticTerm, offsetText, printSum } from "./terms.js";

/** @internal What the series of one variable at one place share. */
export interface Setting<A> {
  readonly domain: Domain<A>;
  readonly name: string;
  readonly place: Place;
  readonly limits: Limits;
  readonly read: <T>(work: (reading: Reading<A>) => T) => T;
}

/** The zero test is asked about the coefficients at so many positions. Later ones may be enclosures of 0. */
const MOST_TESTED = 64;

const RECORDING = /* @__PURE__ */ recording();

/** The user's log h is −ℓ. */
const termOf = <A>(
  { R, valueOf }: Reading<A>,
  { offset }: Part,
  { power, log, value }: Summand,
): AsymptoticTerm<A> => ({
  power,
  log: toNumber(log),
  value: valueOf(log.numerator % 2n === 0n ? value : R.numbers.neg(value)),
  ...(offset && { offset: valueOf(offset) }),
});

/**
 * A Laurent, Puiseux or logarithmic series in h, the distance from a point, or 1/|x| at infinity. Building one reads no
 * coefficient, and a coefficient is computed once.
 */
export class Asymptotic<in out A> extends Printed {
  /** @internal */
  constructor(
    private readonly setting: Setting<A>,
    private readonly expression: Expression,
    /** What may not be as it was meant, and how to settle it. */
    readonly warnings: readonly string[] = [],
  ) {
    super();
  }

  get domain(): Domain<A> {
    return this.setting.domain;
  }

  /** What h stands for, such as `x - 1` or `1/x`. */
  get offset(): string {
    return offsetText(this.setting.name, this.setting.place);
  }

  /** The operations of these series, on which `sin`, `log` and any generic function run. */
  get algebra(): Algebra<Asymptotic<A>> {
    return algebraFrom((operation, args) => this.#derived(operation(RECORDING, ...args.map((a) => this.#own(a)))));
  }

  add(other: Asymptotic<A> | A | Constant): Asymptotic<A> {
    return this.#combine("add", other);
  }

  sub(other: Asymptotic<A> | A | Constant): Asymptotic<A> {
    return this.#combine("sub", other);
  }

  mul(other: Asymptotic<A> | A | Constant): Asymptotic<A> {
    return this.#combine("mul", other);
  }

  div(other: Asymptotic<A> | A | Constant): Asymptotic<A> {
    return this.#combine("div", other);
  }

  pow(exponent: Asymptotic<A> | A | Constant): Asymptotic<A> {
    return this.#combine("pow", exponent);
  }

  neg(): Asymptotic<A> {
    return this.#derived(RECORDING.neg(this.expression));
  }

  /** The derivative by the variable, not by h. */
  diff(times: number = 1): Asymptotic<A> {
    return this.#repeated("diff", times);
  }

  /** The antiderivative that has no constant term. */
  integrate(times: number = 1): Asymptotic<A> {
    return this.#repeated("integrate", times);
  }

  /** The terms whose power is at most `order`, from the largest down. A higher order continues from there. */
  terms(order: Constant, control: Omit<Control, "limits"> = {}): AsymptoticTerm<A>[] {
    const [{ domain, limits, read }, top, tick] = [this.setting, readExact(order), startBudget(control, "expanding")];
    return read((reading) => {
      const { R, germOf } = reading;
      const found = partsOf(R, germOf(this.expression)).flatMap((part) => {
        const offset = fromNumber(part.offset ? R.numbers.approximate(part.offset) : 0);
        const last = Math.min(positionOf(part.series, Q.sub(top, offset)), lastOf(part.series));
        checkLimit(limits, "order", last, "the number of terms");
        return Array.from({ length: last + 1 }, (_, n) => {
          tick(n / (last + 1));
          const terms = R.termsAt(part.series, n, n < MOST_TESTED ? R.numbers.isProvedZero : R.numbers.isKnownZero);
          return terms.map((t) => ({ size: Q.add(t.power, offset), term: termOf(reading, part, t) }));
        }).flat();
      });
      found.sort((a, b) => Q.compare(a.size, b.size));
      return found.map(({ term }) => term).filter(({ value }) => !domain.isKnownZero(value));
    });
  }

  /** The coefficient of h^power·log(h)^log. */
  coefficient(power: Constant, log: number = 0): A {
    const wanted: Fraction = readExact(power);
    return this.setting.read((reading) => {
      const { R, germOf } = reading;
      const part = partsOf(R, germOf(this.expression)).find(({ offset }) => offset === undefined);
      const n = part ? positionOf(part.series, wanted) : -1;
      if (part === undefined || n < 0 || n > lastOf(part.series)) return this.domain.zero;
      const terms = R.termsAt(part.series, n, R.numbers.isKnownZero);
      const t = terms.find((t) => Q.compare(t.power, wanted) === 0 && toNumber(t.log) === log);
      return t && !(n < MOST_TESTED && R.numbers.isProvedZero(t.value))
        ? termOf(reading, part, t).value
        : this.domain.zero;
    });
  }

  /** The largest term. There is none for 0. */
  leading(): AsymptoticTerm<A> | undefined {
    return this.setting.read((reading) => {
      const { R, germOf } = reading;
      const leads = partsOf(R, germOf(this.expression)).flatMap((part) => {
        const lead = R.leading(part.series);
        const offset = part.offset ? R.numbers.approximate(part.offset) : 0;
        return lead ? [{ part, lead, size: toNumber(lead.power) + offset }] : [];
      });
      const [first] = leads.sort((a, b) => a.size - b.size);
      return first && termOf(reading, first.part, first.lead);
    });
  }

  /** The terms up to a power, as text. The small o stands for those above it. */
  print(order: Constant): string {
    return printSum(this.domain, this.terms(order), readExact(order), this.setting.name, this.offset);
  }

  /** How the series was written. It forces nothing. */
  toString(): string {
    return `Asymptotic(${this.domain.name} in ${this.offset}) ${printExpression(this.expression, () => "<series>")}`;
  }

  #derived(e: Expression): Asymptotic<A> {
    return new Asymptotic(this.setting, e, this.warnings);
  }

  #own(other: Asymptotic<A> | A | Constant): Expression {
    const { domain } = this;
    if (isConstant(other)) return constant(other);
    if (!(other instanceof Asymptotic)) {
      const value = valueIn(domain, other);
      return expression({ op: "value", value: new Source(({ R, G }) => G.of(embedded(R.numbers, domain, value))) });
    }
    if (other.domain.name === domain.name && other.offset === this.offset) return other.expression;
    throw new CotensorError(
      "usage",
      `a series over ${other.domain.name} in ${other.offset} cannot mix with one over ${domain.name} in ${this.offset}.`,
    );
  }

  #combine(op: "add" | "sub" | "mul" | "div" | "pow", other: Asymptotic<A> | A | Constant): Asymptotic<A> {
    return this.#derived(RECORDING[op](this.expression, this.#own(other)));
  }

  #repeated(op: "diff" | "integrate", times: number): Asymptotic<A> {
    checkNatural(times, "the number of times");
    checkLimit(this.setting.limits, "nesting", times, "the number of times");
    const once = (e: Expression): Expression => expression({ op, variable: this.setting.name }, [e]);
    return this.#derived(Array.from({ length: times }).reduce(once, this.expression));
  }
}
