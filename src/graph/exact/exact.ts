/**
 * Exact values and the zero test: what no enclosure can show, such as sin 2π = 0 and (√2)² − 2 = 0.
 *
 * A result is right wherever the formula is defined. That it is defined is not proved, as √a squares to a for any a, but a
 * `domain` error is: it comes from a division by 0, or from a rational number outside a function's domain.
 */
import { unless } from "../../common/error.js";
import { DEFAULT_LIMITS, type Limits } from "../../common/limits.js";
import { once } from "../../common/once.js";
import { type GenericFunction, powerBySquaring } from "../../number/algebra.js";
import type { Complex } from "../../number/complex/value.js";
import type { Constant } from "../../number/constant.js";
import { defineDomain } from "../../number/define.js";
import type { Domain } from "../../number/domain.js";
import { isEnclosing } from "../../number/enclosing.js";
import * as Q from "../../number/fraction.js";
import { Fraction } from "../../number/fraction.js";
import { type FunctionName, applyFunction, functionsFrom } from "../../number/functions/index.js";
import { Rational } from "../../number/rational.js";
import { evaluateConstant } from "../evaluate.js";
import type { Expression } from "../expression.js";
import { Atoms, type Exact, neg, rationalOf, scale, single, sub, sum } from "./atoms.js";
import { identitiesOf } from "./identities.js";

export { type Exact, rationalOf };

/** A new domain of exact numbers. `isKnownZero` is the zero test. Each uncertain constant is an atom of its own. */
export const exactDomain = (limits: Limits = DEFAULT_LIMITS, isComplex: boolean = false): Domain<Exact> => {
  const atoms = new Atoms();
  const identities = once(() => identitiesOf(K, atoms, isComplex));
  /** A principal branch is the real function wherever that is defined, but for the roots of a negative number. */
  const onRationals = (operands: readonly Exact[], work: (...q: Fraction[]) => Fraction): Exact | undefined => {
    const values = operands.map(rationalOf);
    if (!values.every((q) => q !== undefined) || (isComplex && Q.sign(values[0]) < 0)) return undefined;
    return unless(isComplex ? ["inexact", "limit", "domain"] : ["inexact", "limit"], () => single(work(...values)));
  };
  const powInteger = (a: Exact, n: number): Exact =>
    onRationals([a], (q) => Q.power(q, BigInt(n), limits)) ?? powerBySquaring(K, a, n);

  const pow = (a: Exact, b: Exact): Exact => {
    const [p, q] = [rationalOf(a), rationalOf(b)];
    const [n, d] = [Number(q?.numerator), Number(q?.denominator)];
    const isShort = Number.isSafeInteger(n) && d <= 3;
    if (isShort && d === 1) return powInteger(a, n);
    const rational = onRationals([a, b], Rational.pow);
    if (rational !== undefined) return rational;
    if (isShort) return powInteger(d === 2 ? K.sqrt(a) : K.cbrt(a), n);
    return p && Q.sign(p) > 0 ? K.exp(K.mul(b, K.log(a))) : atoms.of("pow", [a, b]);
  };

  /** The angle is atan(y/x), turned by π left of the y-axis. */
  const atan2 = (y: Exact, x: Exact): Exact => {
    const [p, q] = [rationalOf(y), rationalOf(x)];
    if (!p || !q) return atoms.of("atan2", [y, x]);
    if (Q.sign(q) > 0) return K.atan(K.div(y, x));
    const side = Fraction.of(Q.sign(p) < 0 ? -1n : 1n);
    if (Q.sign(q) < 0) return K.add(K.atan(K.div(y, x)), scale(side, K.pi()));
    return onRationals([y, x], Rational.atan2) ?? scale(Q.div(side, Fraction.of(2n)), K.pi());
  };

  const apply = (name: FunctionName, a: Exact): Exact =>
    onRationals([a], (q) => applyFunction(Rational, name, q)) ??
    (typeof name === "string" ? identities()[name]?.(a) : undefined) ??
    atoms.of(String(name), [a]);

  const K: Domain<Exact> = defineDomain<Exact>({
    ...functionsFrom(apply),
    name: "exact numbers",
    fromInteger: (n) => single(Fraction.of(n)),
    constant: (c) => atoms.constant(c),
    pi: () => atoms.of("pi"),
    add: (a, b) => sum([a, b]),
    sub,
    neg,
    mul: (a, b) => atoms.mul(a, b),
    div: (a, b) => atoms.div(a, b),
    dot: (a, b) => sum(a.map((x, k) => atoms.mul(x, b[k]))),
    powInteger,
    pow,
    atan2,
    // Away from 0 a record's rule may stop an infinite sum short, so there the derivatives are left unknown.
    liftTaylor: (rule, c) => (k) => (k === 0 || c.size === 0 || rule.isFinite ? rule(K, c)(k) : atoms.fresh()),
    equals: (a, b) => sub(a, b).size === 0,
    isKnownZero: (a) => a.size === 0,
    show: (a) => String(rationalOf(a) ?? "an irrational number"),
  });
  return K;
};

/** The exact numbers that a domain rounds or encloses, unless it does neither or its numbers are of another kind. */
export const exactDomainFor = <A>(K: Domain<A>): Domain<Exact> | undefined =>
  isEnclosing(K) || (K.numbers !== undefined && K.bits !== undefined)
    ? exactDomain(DEFAULT_LIMITS, K.numbers === "complex")
    : undefined;

/** A value of K as a number of `exactDomainFor(K)`. An enclosure that is no point gives a new atom. */
export const exactValueOf = <A, B = Exact>(X: Domain<B>, K: Domain<A>, value: A): B => {
  if (isEnclosing(K)) return X.constant(`[${K.bounds(value).join(", ")}]`);
  if (K.numbers !== "complex") return X.constant(value as Constant);
  const { re, im } = value as Complex;
  return X.add(X.constant(re), X.mul(X.constant(im), X.sqrt(X.constant(-1))));
};

/**
 * The value of f, if it is found to be rational. f must be known to be defined at the point. A coordinate is a fraction, a
 * constant expression, or undefined for any number.
 */
export const exactValueAt = (
  f: GenericFunction,
  point: readonly (Fraction | Expression | undefined)[],
): Fraction | undefined =>
  unless(["domain"], () => {
    const K = exactDomain();
    const inputs = point.map((x) => (x && "op" in x ? evaluateConstant(K, x) : K.constant(x ?? "[0, 1]")));
    return rationalOf(f(K, ...inputs));
  });
