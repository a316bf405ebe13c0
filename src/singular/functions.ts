/**
 * The functions of germs. A power or a logarithm takes out the leading term, and an exponential the terms that tend to
 * infinity. What is left tends to a point where the function is analytic. All others are reduced to these by their records.
 */
import { CotensorError, unless } from "../common/error.js";
import { powerBySquaring } from "../number/algebra.js";
import * as Q from "../number/fraction.js";
import { Fraction } from "../number/fraction.js";
import { distancesOf, slopeAt } from "../number/functions/facts.js";
import { recordOf, type FunctionName, applyFunction, functionsFrom } from "../number/functions/index.js";
import type { AsymptoticAlgebra, ClosedForm, Kink } from "../number/functions/record.js";
import { type Germ, Germs, NotReal, essential, germOf, oscillates } from "./germ.js";
import { type Recorded, Undecided } from "./numbers.js";
import { LOGARITHM, type Summand, compareScales, growthOf, powerOfH, raised, summand } from "./scale.js";

/** exp(−g) is at most m!/gᵐ for g > 0. This m serves where g is too large to be an exponent. */
const [DECAY, DECAY_FACTORIAL] = [8, 40320];

const iteratedLogarithm = (): CotensorError =>
  new CotensorError("domain", "the expansion needs log(log h), which is no power of h or of log h.");

export class GermFunctions<F> extends Germs<F> {
  readonly algebra: AsymptoticAlgebra<Germ<F>> = {
    ...functionsFrom<Germ<F>>((name, a) => this.#apply(name, a)),
    constant: (c) => this.of(this.factors.numbers.constant(c)),
    pi: () => this.of(this.factors.numbers.pi()),
    add: (a, b) => this.sum([...a, ...b]),
    sub: (a, b) => this.sum([...a, ...this.algebra.neg(b)]),
    neg: (a) => a.map((block) => ({ ...block, factor: this.scaled(block.factor, -1) })),
    mul: (a, b) => this.mul(a, b),
    div: (a, b) => this.#div(a, b),
    powInteger: (a, n) => this.#powInteger(a, n),
    pow: (a, b) => this.#pow(a, b),
    atan2: (y, x) => this.#atan2(y, x),
    wave: (x, isSine) => this.#wave(x, isSine),
    series: (coefficient, u, from) => germOf(this.factors.series(coefficient, this.over(u, []), from)),
  };

  of(c: Recorded): Germ<F> {
    return germOf(this.constant(c));
  }

  /** The sign that a keeps, if it is known to keep one. */
  sign(a: Germ<F>): number | undefined {
    return this.factors.sign(this.dominant(a).factor);
  }

  /** The limit, or the sign of an infinite one. It is undefined if none is known. */
  limit(a: Germ<F>): Recorded | number | undefined {
    const R = this.factors;
    const { exponent, factor } = this.dominant(a);
    // A multiple of ℓ in the exponent is a power of h, which that of the factor may outweigh.
    const lead = exponent.length > 0 && Q.sign(exponent[0].power) === 0 ? R.leading(factor) : undefined;
    const own = lead ? this.#multipleOfLog(lead.power) : [];
    if (this.direction(this.combine(exponent, -1, own)) > 0) return R.sign(factor);
    const plain = exponent.length === 0 ? factor : this.over(a, []);
    const parts = R.split(plain);
    if (parts?.large.length === 0) return R.limit(parts.bounded);
    const first = parts?.large[0] ?? R.leading(plain);
    return first && growthOf(first) > 0 ? R.sign(plain) : undefined;
  }

  /** The value, if the germ is plainly a constant. A rational one is made afresh, without the rounding of its parts. */
  #constantOf(a: Germ<F>): Recorded | undefined {
    const N = this.factors.numbers;
    if (a.length > 1 || a.some(({ exponent, phase }) => exponent.length + phase.length > 0)) return undefined;
    const c = a.length === 0 ? N.zero : this.factors.constantOf(a[0].factor);
    const q = c !== undefined && c.operands.length > 0 ? N.rationalOf(c) : undefined;
    return q ? N.constant(q) : c;
  }

  #multipleOfLog(q: Fraction): Summand[] {
    return Q.sign(q) === 0 ? [] : [summand(this.factors.numbers.constant(q), LOGARITHM)];
  }

  #div(a: Germ<F>, b: Germ<F>): Germ<F> {
    const { exponent, factor } = this.dominant(b);
    return (a.length > 0 ? a : this.of(this.factors.numbers.zero)).map((block) => ({
      ...block,
      exponent: this.combine(block.exponent, -1, exponent),
      factor: this.factors.div(block.factor, factor),
    }));
  }

  #powInteger(a: Germ<F>, n: number): Germ<F> {
    const c = this.#constantOf(a);
    return c ? this.of(this.factors.numbers.powInteger(c, n)) : powerBySquaring(this.algebra, a, n);
  }

  /** a = exp(E)·lead·unit, unless it is 0. The unit is positive near 0, and composing with it checks that throughout. */
  #factored(a: Germ<F>, what: string): { exponent: readonly Summand[]; lead: Summand; unit: F } | undefined {
    const R = this.factors;
    const { exponent, factor } = this.dominant(a);
    const lead = R.leading(factor);
    if (lead && !R.numbers.isComplex && R.numbers.sign(lead.value) < 0)
      throw new NotReal("domain", `${what} has a negative argument on this side of the point.`);
    return lead && { exponent, lead, unit: R.div(factor, R.from([lead])) };
  }

  #power(a: Germ<F>, p: Fraction, what: string): Germ<F> {
    const [R, N] = [this.factors, this.factors.numbers];
    const parts = this.#factored(a, what);
    if (parts === undefined) return this.of(N.pow(N.zero, N.constant(p)));
    const { exponent, lead, unit } = parts;
    const first = R.from([summand(N.pow(lead.value, N.constant(p)), raised(lead, p))]);
    const rest = R.compose((K, u) => K.pow(u, K.constant(p)), unit);
    const scaled = exponent.map((t) => summand(N.mul(t.value, N.constant(p)), t));
    return germOf(R.mul(first, rest), scaled);
  }

  #pow(a: Germ<F>, b: Germ<F>): Germ<F> {
    const [K, N] = [this.algebra, this.factors.numbers];
    const [base, c] = [this.#constantOf(a), this.#constantOf(b)];
    if (base && c) return this.of(N.pow(base, c));
    if (base && N.isZero(base) && this.sign(b) === 1) return a;
    const p = c && N.rationalOf(c);
    if (p === undefined) return this.#exp(K.mul(b, this.#log(a, "a power")));
    return Q.isInteger(p) && Number.isSafeInteger(Number(p.numerator))
      ? K.powInteger(a, Number(p.numerator))
      : this.#power(a, p, "a power");
  }

  /** log(exp(E)·c·hᵖ·ℓᵏ·unit) = E + log c − pℓ + k·log ℓ + log unit, and 0 ≤ log ℓ ≤ ℓ wherever ℓ ≥ 1. */
  #log(a: Germ<F>, what: string): Germ<F> {
    const [R, N] = [this.factors, this.factors.numbers];
    const parts = this.#factored(a, what);
    if (parts === undefined) throw new CotensorError("domain", `${what} has the argument 0.`);
    const { exponent, lead, unit } = parts;
    const large = R.from(this.combine(exponent, -1, this.#multipleOfLog(lead.power)));
    const sum = [large, this.constant(N.log(lead.value)), R.compose((K, u) => K.log(u), unit)];
    if (Q.sign(lead.log) !== 0)
      sum.push(R.mul(R.between(0, 1, iteratedLogarithm), R.from(this.#multipleOfLog(lead.log))));
    return germOf(sum.reduce(R.add));
  }

  /** The terms of a that tend to infinity and its bounded rest, if it has that form. */
  #split(a: Germ<F>): ReturnType<typeof this.factors.split> {
    const { exponent } = this.dominant(a);
    return this.direction(exponent) > 0 && typeof this.limit(a) === "number"
      ? undefined
      : this.factors.split(this.over(a, []));
  }

  /** exp(cℓ) is h⁻ᶜ, which for a rational c belongs to the factor. */
  #exp(a: Germ<F>): Germ<F> {
    const [R, K] = [this.factors, this.algebra];
    const parts = this.#split(a);
    if (parts === undefined) {
      const refusal = (): CotensorError => essential("grows or falls faster than every power");
      const bound = germOf(R.between(0, DECAY_FACTORIAL, refusal));
      if (this.sign(a) !== -1)
        throw new Undecided("domain", "an exponential has an argument that is too large to expand.");
      return K.mul(bound, K.powInteger(a, -DECAY));
    }
    const multiple = parts.large.find((t) => compareScales(t, LOGARITHM) === 0);
    const c = multiple && R.numbers.rationalOf(multiple.value);
    const factor = R.compose((L, x) => L.exp(x), parts.bounded);
    if (c === undefined) return germOf(factor, parts.large);
    const others = parts.large.filter((t) => t !== multiple);
    return germOf(R.mul(factor, R.from([summand(R.numbers.one, powerOfH(Q.neg(c)))])), others);
  }

  /** sin(Φ + b) = sin Φ·cos b + cos Φ·sin b, and cos(Φ + b) = cos Φ·cos b − sin Φ·sin b. */
  #wave(a: Germ<F>, isSine: boolean): Germ<F> {
    const R = this.factors;
    const parts = this.#split(a);
    if (parts === undefined) return germOf(R.between(-1, 1, oscillates));
    const [cos, sin] = [R.compose((K, x) => K.cos(x), parts.bounded), R.compose((K, x) => K.sin(x), parts.bounded)];
    const block = { exponent: [], phase: parts.large };
    return this.sum([
      ...this.wave({ ...block, isSine, factor: cos }),
      ...this.wave({ ...block, isSine: !isSine, factor: this.scaled(sin, isSine ? 1 : -1) }),
    ]);
  }

  /** The angle is atan(y/x) right of the y-axis, and ±π/2 − atan(x/y) above and below the x-axis. */
  #atan2(y: Germ<F>, x: Germ<F>): Germ<F> {
    const K = this.algebra;
    const signOf = (a: Germ<F>): number | undefined => unless(["domain"], () => this.sign(a));
    const [up, right] = [signOf(y), signOf(x)];
    if (right === 1 && typeof this.limit(K.div(y, x)) === "object") return K.atan(K.div(y, x));
    if (up) return K.sub(K.mul(K.constant(up / 2), K.pi()), K.atan(K.div(x, y)));
    if (up === 0 && right === -1) return K.pi();
    throw new CotensorError("domain", "atan2: the point may be the origin, or cross the negative x-axis.");
  }

  #closedForm(name: FunctionName, form: ClosedForm, a: Germ<F>): Germ<F> {
    const K = this.algebra;
    if (form.kind === "root") {
      const isOdd = form.degree % 2 === 1 && !this.factors.numbers.isComplex && this.sign(a) === -1;
      const root = this.#power(isOdd ? K.neg(a) : a, Fraction.of(1n, BigInt(form.degree)), String(name));
      return isOdd ? K.neg(root) : root;
    }
    const logOfBase = form.base === "e" ? undefined : K.log(K.constant(form.base));
    if (form.kind === "exponential") return this.#exp(logOfBase ? K.mul(a, logOfBase) : a);
    return logOfBase ? K.div(this.#log(a, String(name)), logOfBase) : this.#log(a, String(name));
  }

  #kink({ left, right }: Kink, a: Germ<F>): Germ<F> {
    const sign = this.sign(a);
    if (sign === undefined) return this.mul(a, germOf(this.factors.between(-1, 1, oscillates)));
    return this.mul(a, this.algebra.constant(sign < 0 ? left : right));
  }

  /** A step is constant beside the whole number n that is nearest to the limit, up to the next jump. */
  #step(name: FunctionName, isPeriodic: boolean, a: Germ<F>): Germ<F> {
    const [R, N, K] = [this.factors, this.factors.numbers, this.algebra];
    const limit = isPeriodic ? this.limit(a) : N.zero;
    const n = typeof limit === "object" ? Math.round(N.approximate(limit)) : NaN;
    const from = (k: number): number | undefined => this.sign(K.sub(a, K.constant(n + k)));
    const side = Math.abs(n) < 2 ** 51 && (!isPeriodic || (from(-1) === 1 && from(1) === -1)) ? from(0) : undefined;
    if (side !== undefined) return this.of(applyFunction(N, name, N.constant(n + side / 2)));
    // A step with a jump at each whole number is within 1 of its argument, and one with a single jump is at most 1 in size.
    const within = germOf(R.between(-1, 1, () => essential("jumps without end")));
    return isPeriodic ? K.add(a, within) : within;
  }

  /** Off the real line a function has further singular points, at which its slope divides by an exact 0. */
  #isSingularAt(name: FunctionName, c: Recorded): boolean {
    const [N, { derivative }] = [this.factors.numbers, recordOf(name)];
    if (distancesOf(name).some((distance) => N.isZero(distance(N, c)))) return true;
    if (!N.isComplex || derivative.kind !== "slope") return false;
    return N.exactOf({ value: 0, operation: (K, x) => slopeAt(K, name, derivative, x), operands: [c] }) === undefined;
  }

  #apply(name: FunctionName, a: Germ<F>): Germ<F> {
    const [R, N, K] = [this.factors, this.factors.numbers, this.algebra];
    const { form, derivative, domain, identities } = recordOf(name);
    const c = this.#constantOf(a);
    if (c !== undefined) return this.of(applyFunction(N, name, c));
    if (form !== null) return this.#closedForm(name, form, a);
    if (N.isComplex && (derivative.kind === "kink" || derivative.kind === "step"))
      throw new CotensorError("domain", `${name} of a complex series is not analytic.`);
    if (derivative.kind === "kink") return this.#kink(derivative, a);
    if (domain.singular?.kind === "jumps") return this.#step(name, domain.singular.at === "integers", a);
    const limit = this.limit(a);
    // A limit outside the domain is refused in the words of the function's value, not in those of its series.
    if (typeof limit === "object" && domain.edges !== null && !this.#isSingularAt(name, limit))
      applyFunction(N, name, limit);
    if (limit === undefined || (typeof limit === "object" && !this.#isSingularAt(name, limit)))
      return germOf(R.compose((L, x) => applyFunction(L, name, x), this.over(a, [])));
    const [identity, sign] = typeof limit === "number" ? [identities?.far, limit] : [identities?.near, N.sign(limit)];
    if (domain.singular?.kind === "reflected" && sign <= 0) return domain.singular.reflection(K, a);
    if (identity !== undefined && (typeof limit === "object" || sign !== 0)) return identity(K, a, sign);
    if (domain.singular?.kind === "poles")
      return K.div(domain.singular.numerator(K, a), domain.singular.denominator(K, a));
    const to = typeof limit === "number" ? `${limit < 0 ? "-" : ""}infinity` : N.show(limit);
    throw new CotensorError("domain", `${name} has no expansion where its argument tends to ${to}.`);
  }
}
