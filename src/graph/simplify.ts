/**
 * Constructors that do exact arithmetic on numbers and drop neutral operands, so that `x^(4/2)` is a whole power and `8/3`
 * is rounded once.
 */
import * as Q from "../number/fraction.js";
import type { Fraction } from "../number/fraction.js";
import { bitLength } from "../number/fraction/bigint.js";
import { lacksValues } from "../number/functions/facts.js";
import { type FunctionName, recordOf } from "../number/functions/index.js";
import { type Expression, ZERO, exactValue, expression, isZero, number, wholeValue } from "./expression.js";
import { nodesOf } from "./walk.js";

/** Numbers larger than this are left for the domain, which may round them or refuse. */
const FOLDED_BITS = 100_000;
const bitsOf = (a: Fraction): number => Math.max(bitLength(a.numerator), bitLength(a.denominator));

export const negated = (a: Expression): Expression => {
  const q = exactValue(a);
  return q ? number(Q.neg(q)) : a.op === "neg" ? a.operands[0] : expression({ op: "neg" }, [a]);
};

export const combined = (op: "add" | "sub" | "mul" | "div", a: Expression, b: Expression): Expression => {
  const [p, q] = [exactValue(a), exactValue(b)];
  if (p === undefined && q === undefined) return expression({ op }, [a, b]);
  if (p && q && bitsOf(p) < FOLDED_BITS) return number(Q[op](p, q));
  const neutral = op === "add" || op === "sub" ? 0 : 1;
  if (wholeValue(b) === neutral) return a;
  if (wholeValue(a) === neutral && op !== "div") return op === "sub" ? negated(b) : b;
  return expression({ op }, [a, b]);
};

export const minus = (a: Expression, b: Expression): Expression => combined("sub", a, b);

/** True only if the operation has a value at all real operands. */
const isTotal = (e: Expression): boolean => {
  if (e.op === "apply") {
    const { edges, singular } = recordOf(e.name).domain;
    return edges === null && (singular === null || !lacksValues(singular));
  }
  if (e.op === "div") return (exactValue(e.operands[1])?.numerator ?? 0n) !== 0n;
  return e.op === "powInteger" ? e.n >= 0 : e.op !== "pow" && e.op !== "atan2";
};

/** A product with 0 exists only where the other factor does. So that one is dropped only if it exists everywhere. */
export const times = (a: Expression, b: Expression): Expression =>
  (isZero(a) || isZero(b)) && nodesOf([a, b]).every(isTotal) ? ZERO : combined("mul", a, b);

export const quotient = (a: Expression, b: Expression): Expression =>
  Q.sign(exactValue(b) ?? Q.ONE) < 0 ? combined("div", negated(a), negated(b)) : combined("div", a, b);

export const power = (base: Expression, exponent: Expression): Expression => {
  const [a, n] = [exactValue(base), wholeValue(exponent)];
  if (n === undefined) return expression({ op: "pow" }, [base, exponent]);
  const folds = a !== undefined && bitsOf(a) * Math.abs(n) < FOLDED_BITS;
  return folds ? number(Q.power(a, BigInt(n))) : expression({ op: "powInteger", n }, [base]);
};

export const apply = (name: FunctionName, x: Expression): Expression => expression({ op: "apply", name }, [x]);
