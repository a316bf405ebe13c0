/** Coefficient domains, and how a user makes one. */
import type { Eq } from "fp-ts/lib/Eq.js";
import type { Field } from "fp-ts/lib/Field.js";
import { CotensorError } from "../common/error.js";
import { type Algebra, type FunctionName, functionsFrom, powerBySquaring } from "./algebra.js";
import { abs } from "./bigint.js";
import { type Constant, isConstant, readExact } from "./constant.js";
import { ELEMENTARY } from "./elementary.js";
import { checkWhole } from "./enclosing.js";

/** The numbers that the coefficients of a series are drawn from. Values are immutable. */
export interface Domain<A> extends Algebra<A> {
  /** Identifies the domain: series mix only when their domains have the same name. */
  readonly name: string;
  readonly zero: A;
  readonly one: A;
  /** Whether a and b are the same value. For enclosures, whether they are the same set. */
  readonly equals: (a: A, b: A) => boolean;
  /** True only for an exact zero. */
  readonly isKnownZero: (a: A) => boolean;
  /** False for a value that has overflowed. A series refuses to return one. */
  readonly isFinite: (a: A) => boolean;
  /** Σ aᵢbᵢ. Products of series spend their time here, so a domain may round or reduce only once. */
  readonly dot: (a: readonly A[], b: readonly A[]) => A;
  readonly show: (a: A) => string;
  /** Bits of working precision. Absent where arithmetic is exact. */
  readonly bits?: number;
  /** Roughly |a|, to steer algorithms. No bound rests on it. */
  readonly size?: (a: A) => number;
}

/** The least that makes a domain. Any other member of `Domain` may be given too. */
export interface DomainDefinition<A> extends Partial<Domain<A>> {
  readonly name: string;
  readonly fromInteger: (n: bigint) => A;
  readonly add: (a: A, b: A) => A;
  readonly sub: (a: A, b: A) => A;
  readonly mul: (a: A, b: A) => A;
  /** Never called with a divisor that equals zero. */
  readonly div: (a: A, b: A) => A;
  readonly equals: (a: A, b: A) => boolean;
}

export const inexact = (what: string, domain: string): CotensorError =>
  new CotensorError("inexact", `${what} has no exact value in ${domain}. Use the real, interval or ball domain.`);

export const overflow = <A>(K: Domain<A>, what: string = "a coefficient"): CotensorError =>
  new CotensorError(
    "inexact",
    `${what} overflows the domain ${K.name}. Rescale the variables${K.name.startsWith("Ball") ? "" : ", or use the ball or the rational domain"}.`,
  );

/**
 * Completes a definition to a domain. A function that is not given is known only where its value is whole, such as
 * exp 0 = 1, which is enough for series such as `exp(x)` and `sqrt(1 + x)`.
 */
export const defineDomain = <A>(definition: DomainDefinition<A>): Domain<A> => {
  const { fromInteger, ...given } = definition;
  const { name, add, sub, mul, equals, show = String } = given;
  const [zero, one] = [fromInteger(0n), fromInteger(1n)];
  const isKnownZero = given.isKnownZero ?? ((a: A) => equals(a, zero));
  const div = (a: A, b: A): A => {
    if (isKnownZero(b)) throw new CotensorError("domain", `division by zero in ${name}.`);
    return given.div(a, b);
  };
  const power = given.powInteger ?? ((a: A, n: number) => powerBySquaring(domain, a, n));
  const atExactPoint = (f: FunctionName, x: A): A => {
    const [point, value] = ELEMENTARY[f].exact;
    if (equals(x, fromInteger(BigInt(point)))) return fromInteger(BigInt(value));
    throw inexact(`${f}(${show(x)})`, name);
  };
  const domain: Domain<A> = {
    ...functionsFrom(atExactPoint),
    zero,
    one,
    show,
    isKnownZero,
    isFinite: () => true,
    constant: (c) => {
      const { numerator, denominator } = readExact(c);
      return denominator === 1n ? fromInteger(numerator) : div(fromInteger(numerator), fromInteger(denominator));
    },
    pi: () => {
      throw inexact("pi", name);
    },
    neg: (a) => sub(zero, a),
    dot: (a, b) => a.reduce((sum, x, i) => add(sum, mul(x, b[i])), zero),
    pow: (a, b) => {
      if (equals(a, one) || isKnownZero(b)) return one;
      throw inexact(`(${show(a)})^(${show(b)})`, name);
    },
    atan2: (y, x) => {
      if (isKnownZero(y) && equals(x, one)) return zero;
      throw inexact(`atan2(${show(y)}, ${show(x)})`, name);
    },
    ...given,
    div,
    powInteger: (a, n) => power(a, checkWhole(n)),
  };
  return Object.freeze(domain);
};

/** The domain of an fp-ts `Field`. */
export const fromField = <A>(name: string, field: Field<A>, eq: Eq<A>, show: (a: A) => string = String): Domain<A> => {
  const { zero, one, add, sub, mul, div } = field;
  const fromInteger = (n: bigint): A => {
    let sum = zero;
    for (const bit of abs(n).toString(2)) sum = add(add(sum, sum), bit === "1" ? one : zero);
    return n < 0n ? sub(zero, sum) : sum;
  };
  return defineDomain({ name, fromInteger, add, sub, mul, div, equals: eq.equals, show });
};

/** A value of the domain from one of its own or from a constant. A number, bigint or string is always a constant. */
export const valueIn = <A>(K: Domain<A>, value: A | Constant): A => {
  if (isConstant(value)) return K.constant(value);
  const like = K.zero;
  const fits =
    typeof like === "object" && like !== null
      ? typeof value === "object" && value !== null && Object.keys(like).every((key) => key in value)
      : typeof value === typeof like;
  if (!fits) throw new CotensorError("usage", `${String(value)} is neither a constant nor a value of ${K.name}.`);
  return value;
};

/** `dot`, sparing the domain an empty sum, and a single product the rounding bound of a long one. */
export const sumOfProducts = <A>(K: Domain<A>, a: readonly A[], b: readonly A[]): A =>
  a.length === 0 ? K.zero : a.length === 1 ? K.mul(a[0], b[0]) : K.dot(a, b);
