/** How a user makes a domain. */
import type { Eq } from "fp-ts/lib/Eq.js";
import type { Field } from "fp-ts/lib/Field.js";
import { CotensorError } from "../common/error.js";
import { type SpecialFunctionName, powerBySquaring } from "./algebra.js";
import { readExact } from "./constant.js";
import { type Domain, inexact } from "./domain.js";
import { checkWhole } from "./enclosing.js";
import { byCoreFunctions, callText } from "./functions/apply.js";
import { abs } from "./fraction/bigint.js";
import { type FunctionName, functionsFrom, isFunctionName, recordOf } from "./functions/index.js";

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
  /** Any of the further functions of one argument, such as `gamma`. */
  readonly special?: { readonly [Name in SpecialFunctionName]?: (x: A) => A };
}

/**
 * Completes a definition to a domain. A function that is not given is known only where its value is whole, such as
 * exp 0 = 1, which is enough for series such as `exp(x)` and `sqrt(1 + x)`.
 */
export const defineDomain = <A>(definition: DomainDefinition<A>): Domain<A> => {
  const { fromInteger, special, ...given } = definition;
  const { name, add, sub, mul, equals, show = String } = given;
  const [zero, one] = [fromInteger(0n), fromInteger(1n)];
  const isKnownZero = given.isKnownZero ?? ((a: A) => equals(a, zero));
  const div = (a: A, b: A): A => {
    if (isKnownZero(b)) throw new CotensorError("domain", `division by zero in ${name}.`);
    return given.div(a, b);
  };
  const power = given.powInteger ?? ((a: A, n: number) => powerBySquaring(domain, a, n));
  const atExactPoint = (f: FunctionName, x: A): A => {
    const own = typeof f === "string" && !isFunctionName(f) ? special?.[f] : undefined;
    if (own !== undefined) return own(x);
    const { exact } = recordOf(f).value;
    if (exact !== null && equals(x, fromInteger(BigInt(exact[0])))) return fromInteger(BigInt(exact[1]));
    const derived = isFunctionName(f) ? undefined : byCoreFunctions(domain, recordOf(f), x);
    if (derived !== undefined) return derived;
    throw inexact(callText(f, show(x)), name);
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
