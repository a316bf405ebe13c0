/** The exact domain. A function has a value here only where that value is rational. */
import { CotensorError } from "../common/error.js";
import { fromNumber, toNumber } from "./fraction/binary64.js";
import { readExact } from "./constant.js";
import { specialMembers } from "./functions/members.js";
import { callText } from "./functions/apply.js";
import { defineDomain } from "./define.js";
import { type Domain, inexact, withNative } from "./domain.js";
import { checkEdges, checkPoles } from "./functions/facts.js";
import { dot } from "./fraction/dot.js";
import * as Q from "./fraction.js";
import { Fraction } from "./fraction.js";
import { exactRoot } from "./fraction/root.js";
import { type FunctionName, functionsFrom, recordOf } from "./functions/index.js";

/** An exact fraction in lowest terms. `String(q)` is `"-1/12"`. */
export type Rational = Fraction;

const NAME = "Rational";

const apply = (name: FunctionName, x: Fraction): Fraction => {
  checkEdges(name, x, (end) => Q.compare(x, fromNumber(end)));
  const { exact, rational } = recordOf(name).value;
  if (exact !== null && Q.compare(x, fromNumber(exact[0])) === 0) return fromNumber(exact[1]);
  const y = rational?.(x);
  if (y !== undefined) return y;
  checkPoles(Rational, name, x);
  throw inexact(callText(name, String(x)), NAME);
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

const members = defineDomain<Fraction>({
  ...functionsFrom(apply),
  name: NAME,
  numbers: "real",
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

/** Exact fractions of big integers. */
export const Rational: Domain<Rational> = withNative(
  { ...members, ...specialMembers(members, Q.min, Q.max) },
  { arithmetic: "exact" },
);
