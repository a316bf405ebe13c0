/** The exact domain. A function has a value here only where that value is rational. */
import { CotensorError } from "../common/error.js";
import { type FunctionName, functionsFrom } from "./algebra.js";
import { abs, bitLength, root } from "./bigint.js";
import { fromNumber, toNumber } from "./binary64.js";
import { readExact } from "./constant.js";
import { type Domain, defineDomain, inexact } from "./domain.js";
import { ELEMENTARY, checkRealDomain } from "./elementary.js";
import { dot } from "./fraction-dot.js";
import * as Q from "./fraction.js";
import { Fraction } from "./fraction.js";

/** An exact fraction in lowest terms. `String(q)` is `"-1/12"`. */
export type Rational = Fraction;

const NAME = "Rational";

/** The k-th root of a, of a's sign, if it is rational. */
const exactRoot = (a: Fraction, k: bigint): Fraction | undefined => {
  const [n, d] = [abs(a.numerator), a.denominator];
  const [p, q] = [root(n, Number(k)), root(d, Number(k))];
  const isRoot = (r: bigint, m: bigint): boolean => (r < 2n ? r === m : r ** k === m);
  return isRoot(p, n) && isRoot(q, d) ? Fraction.reduced(BigInt(Q.sign(a)) * p, q) : undefined;
};

/** The whole n with baseⁿ = a > 0, if there is one. The guess is checked exactly. */
const exactLog = (a: Fraction, base: bigint, bitsPerPower: number): Fraction | undefined => {
  const n = BigInt(Math.round((bitLength(a.numerator) - bitLength(a.denominator)) / bitsPerPower));
  return Q.compare(Q.power(Fraction.of(base), n), a) === 0 ? Fraction.of(n) : undefined;
};

const exactValue = (name: FunctionName, x: Fraction): Fraction | undefined => {
  switch (name) {
    case "abs":
      return Q.sign(x) < 0 ? Q.neg(x) : x;
    case "sqrt":
      return exactRoot(x, 2n);
    case "cbrt":
      return exactRoot(x, 3n);
    case "exp2":
      return Q.isInteger(x) ? Q.power(Fraction.of(2n), x.numerator) : undefined;
    case "log2":
      return exactLog(x, 2n, 1);
    case "log10":
      return exactLog(x, 10n, Math.LN10 / Math.LN2);
    default: {
      const [point, value] = ELEMENTARY[name].exact;
      return Q.compare(x, fromNumber(point)) === 0 ? fromNumber(value) : undefined;
    }
  }
};

const apply = (name: FunctionName, x: Fraction): Fraction => {
  checkRealDomain(
    name,
    (end) => Q.compare(x, fromNumber(end)),
    () => String(x),
  );
  const y = exactValue(name, x);
  if (y === undefined) throw inexact(`${name}(${x})`, NAME);
  return y;
};

const pow = (a: Fraction, b: Fraction): Fraction => {
  if (Q.isInteger(b)) return Q.power(a, b.numerator);
  if (Q.sign(a) < 0) throw new CotensorError("domain", `the base of (${a})^(${b}) is negative.`);
  const base = exactRoot(a, b.denominator);
  if (base === undefined) throw inexact(`(${a})^(${b})`, NAME);
  return Q.power(base, b.numerator);
};

const atan2 = (y: Fraction, x: Fraction): Fraction => {
  if (Q.sign(y) === 0 && Q.sign(x) === 0) throw new CotensorError("domain", "atan2: the origin has no angle.");
  if (Q.sign(y) === 0 && Q.sign(x) > 0) return Q.ZERO;
  throw inexact(`atan2(${y}, ${x})`, NAME);
};

/** Exact fractions of big integers. */
export const Rational: Domain<Rational> = defineDomain({
  ...functionsFrom(apply),
  name: NAME,
  fromInteger: Fraction.of,
  constant: (c) => readExact(c),
  add: Q.add,
  sub: Q.sub,
  mul: Q.mul,
  div: Q.div,
  neg: Q.neg,
  dot,
  powInteger: (a, n) => Q.power(a, BigInt(n)),
  pow,
  atan2,
  equals: (a, b) => a.numerator === b.numerator && a.denominator === b.denominator,
  size: (a) => Math.abs(toNumber(a)),
});
