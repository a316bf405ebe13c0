/** Functions that are written in others. Each name is free, and means its function only where it is called. */
import { type Expression, ONE, expression, number, wholeValue } from "../graph/expression.js";
import { apply, combined, power } from "../graph/simplify.js";
import * as Q from "../number/fraction.js";
import { specialCall } from "./special.js";
import { LOG_TO_BASE, NTH_ROOT } from "./syntax/syntax.js";

export interface Derived {
  readonly arity: 1 | 2;
  readonly isComplex?: boolean;
  /** `whole` gives the value of an argument that must be a natural number. */
  readonly of: (a: Expression, b: Expression, whole: (n: Expression) => number) => Expression;
}

export const imaginaryUnit = (): Expression => apply("sqrt", number(Q.neg(Q.ONE)));

const over = (a: Expression, b: Expression): Expression => combined("div", a, b);
const integer = (n: number | bigint): Expression => number(Q.Fraction.of(BigInt(n)));
const conj = (a: Expression): Expression => expression({ op: "conj" }, [a]);

/** n·(n − step)·(n − 2·step)⋯, over the factors above `floor`. */
const descending = (n: number, step: number, floor: number = 0): bigint => {
  let product = 1n;
  for (let k = n; k > floor; k -= step) product *= BigInt(k);
  return product;
};

const factorial: Derived["of"] = (n, _, whole) =>
  wholeValue(n) === undefined ? apply("gamma", combined("add", n, ONE)) : integer(descending(whole(n), 1));

const binomial: Derived["of"] = (a, b, whole) => {
  const [n, k] = [whole(a), whole(b)];
  return integer(k > n ? 0 : descending(n, 1, n - k) / descending(k, 1));
};

const logarithm: Derived["of"] = (a, base) => {
  const n = wholeValue(base);
  return n === 2 || n === 10 ? apply(`log${n}`, a) : over(apply("log", a), apply("log", base));
};

const root: Derived["of"] = (a, index) =>
  wholeValue(index) === 2 ? apply("sqrt", a) : wholeValue(index) === 3 ? apply("cbrt", a) : power(a, over(ONE, index));

const entries = (): (readonly [names: readonly string[], Derived])[] => [
  [["!", "factorial"], { arity: 1, of: factorial }],
  [["!!", "factorial2"], { arity: 1, of: (n, _, whole) => integer(descending(whole(n), 2)) }],
  [["binomial", "nchoosek"], { arity: 2, of: binomial }],
  [[LOG_TO_BASE], { arity: 2, of: logarithm }],
  [[NTH_ROOT, "nthroot", "surd"], { arity: 2, of: root }],
  [["cuberoot"], { arity: 1, of: (a) => apply("cbrt", a) }],
  [["power"], { arity: 2, of: power }],
  [["rational"], { arity: 2, of: over }],
  [["hypot"], { arity: 2, of: (a, b) => apply("sqrt", combined("add", power(a, integer(2)), power(b, integer(2)))) }],
  [["conj", "conjugate"], { arity: 1, isComplex: true, of: conj }],
  [["re", "real"], { arity: 1, isComplex: true, of: (a) => over(combined("add", a, conj(a)), integer(2)) }],
  [
    ["im", "imag"],
    {
      arity: 1,
      isComplex: true,
      of: (a) => over(combined("sub", a, conj(a)), combined("mul", integer(2), imaginaryUnit())),
    },
  ],
];

const DERIVED: ReadonlyMap<string, Derived> = /* @__PURE__ */ (() =>
  new Map(entries().flatMap(([names, f]) => names.map((name) => [name, f] as const))))();

export const derivedFunction = (name: string): Derived | undefined => DERIVED.get(name.toLowerCase());

/** Whether a free name is that of a function where it is called. */
export const isCallable = (name: string): boolean =>
  derivedFunction(name) !== undefined || specialCall(name) !== undefined;
