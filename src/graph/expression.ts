/**
 * The graph: what a user wrote, with exact constants and in no domain. Text, callbacks and lazy values all become
 * expressions, and every solver and proof reads these.
 *
 * An expression may be an operand of many others, and a sum built in a loop is as deep as it is long. So every walk
 * remembers where it has been, and works from a list: see `walk.ts`.
 */
import type { Algebra } from "../number/algebra.js";
import { type Constant, readBounds, readExact } from "../number/constant.js";
import * as Q from "../number/fraction.js";
import type { Fraction } from "../number/fraction.js";
import { type FunctionName, functionsFrom } from "../number/functions/index.js";

type Leaf =
  | { readonly op: "number"; readonly value: Constant }
  | { readonly op: "pi" }
  /** One number between two constants. Two of these are never taken for the same number, however alike. */
  | { readonly op: "uncertain"; readonly ends: readonly [Expression, Expression]; readonly text?: string }
  | { readonly op: "variable"; readonly name: string }
  /** A partial derivative of an unknown function of a system of equations. */
  | {
      readonly op: "unknown";
      readonly name: string;
      /** How often it is differentiated by each variable of the system. */
      readonly orders: readonly number[];
      /**
       * In a condition, the constant at which each variable is held, or undefined for one that is left free. Only in an
       * equation for `solve` may these vary, as in A(x²).
       */
      readonly point?: readonly (Expression | undefined)[];
    };

/** The operations of an `Algebra`, which act point by point. The operands of `atan2` are y and x. */
type Pointwise =
  | { readonly op: "add" | "sub" | "mul" | "div" | "pow" | "neg" }
  | { readonly op: "atan2" }
  | { readonly op: "powInteger"; readonly n: number }
  | { readonly op: "apply"; readonly name: FunctionName };

/** What derivatives are written with. `partials.ts` says what these mean at a singular point. */
type OfSlopes =
  | { readonly op: "reciprocal" | "jump" }
  /** Taylor coefficient n of a function, at the operand. */
  | { readonly op: "coefficient"; readonly name: FunctionName; readonly n: number };

/** What only a series can be made of. */
type OfSeries =
  /** `divide` is `set` of a series that is known to be a multiple of the variable. */
  | { readonly op: "diff" | "integrate" | "set" | "lift" | "divide"; readonly variable: string }
  | { readonly op: "hadamard" }
  /** The conjugate of each coefficient, and so of the value at real points. It is not analytic in its operand. */
  | { readonly op: "conj" }
  /** A lazy value, whose body may lead back to it. Every cycle of the graph passes through one. */
  | {
      readonly op: "knot";
      readonly name: string;
      /** Whether the user chose the name, so that a solver's result keeps it. */
      readonly isNamed?: boolean;
      readonly body: () => Expression;
    }
  /** `outer`, a series in `names`, with the operands for these. With a `variable`, only that one is replaced. */
  | {
      readonly op: "composition";
      readonly outer: Expression;
      readonly names: readonly string[];
      readonly variable?: string;
      /** The same series with the operands written into `outer`, if that is a formula. */
      readonly formula: () => Expression | undefined;
    }
  /** A constant as a value of the series' own domain. */
  | { readonly op: "value"; readonly value: unknown }
  /** A series that is known by its coefficients. `origin` completes "a series made …". */
  | {
      readonly op: "source";
      readonly origin: string;
      /** Whether the user gave the coefficients, so that they are not the result of rounding. */
      readonly isGiven: boolean;
      readonly at: (index: readonly number[]) => unknown;
      /** The same series as a formula, where it is one. */
      readonly formula?: () => Expression;
    };

export type Operation = Leaf | Pointwise | OfSlopes | OfSeries;

interface Structure {
  readonly operands: readonly Expression[];
  /** A bound on the degree as a polynomial. It is 0 only for a constant, and infinite for what is no polynomial. */
  readonly degree: number;
  /** Whether an uncertain constant occurs, other than in the body of a knot. */
  readonly isUncertain: boolean;
}

export type Expression = Operation & Structure;

/** The expressions with one of the given operations. */
export type ExpressionOf<Op extends Operation["op"]> = Expression & { readonly op: Op };
export type Unknown = ExpressionOf<"unknown">;

/** The degree of an operation whose operands have the degrees p and q. A missing operand counts as 0. */
export const degreeFrom = (e: Operation, p: number, q: number): number => {
  switch (e.op) {
    case "variable":
    case "unknown":
      return 1;
    case "knot":
    case "source":
    case "composition":
      return Infinity;
    case "add":
    case "sub":
    case "neg":
      return Math.max(p, q);
    case "mul":
      return p + q;
    case "integrate":
    case "lift":
      return p + 1;
    default:
      // The power 0 keeps the degree of its base, for it exists only where the base does.
      if (e.op === "powInteger" && e.n >= 0) return p * Math.max(e.n, 1);
      if (e.op === "div" && q === 0) return p;
      return p + q === 0 ? 0 : Infinity;
  }
};

const isUncertain = (e?: Expression): boolean => e?.isUncertain === true;
const NONE: readonly Expression[] = [];

/** Completes a new `operation` to an expression, in place. Every operation on series does this, so nothing is copied. */
export const expression = <O extends Operation>(operation: O, operands = NONE): O & Structure => {
  const e = operation as O & { -readonly [Key in keyof Structure]: Structure[Key] };
  e.operands = operands;
  e.degree = degreeFrom(operation, operands[0]?.degree ?? 0, operands[1]?.degree ?? 0);
  e.isUncertain = operation.op === "uncertain" || operands.some(isUncertain);
  return e;
};

/** The same operation on other operands. */
export const withOperands = (e: Expression, operands: readonly Expression[]): Expression =>
  operands.every((a, k) => a === e.operands[k]) ? e : expression({ ...e }, operands);

export const number = (value: Constant): Expression => expression({ op: "number", value });
export const variable = (name: string): Expression => expression({ op: "variable", name });
export const ZERO = /* @__PURE__ */ number(Q.ZERO);
export const ONE = /* @__PURE__ */ number(Q.ONE);

/** A number, or an uncertain one. Only a text in brackets is read. */
export const constant = (c: Constant): Expression => {
  if (typeof c !== "string" || !c.includes("[")) return number(c);
  const [lo, hi] = readBounds(c);
  return lo === hi ? number(c) : expression({ op: "uncertain", ends: [number(lo), number(hi)], text: c });
};

/** The value, if the expression is a rational number as it stands. */
export const exactValue = (e: Expression): Fraction | undefined => (e.op === "number" ? readExact(e.value) : undefined);

/** The value, if the expression is a safe integer as it stands. */
export const wholeValue = (e: Expression): number | undefined => {
  const q = exactValue(e);
  return q && Q.isInteger(q) && Number.isSafeInteger(Number(q.numerator)) ? Number(q.numerator) : undefined;
};

const NOT_POINTWISE: readonly Operation["op"][] = ["knot", "hadamard", "conj", "composition", "source"];

/** Whether the operation is one that a formula has, which acts point by point. */
export const isPointwise = (e: Expression): boolean => !("variable" in e) && !NOT_POINTWISE.includes(e.op);

export const isZero = (e: Expression): boolean => exactValue(e)?.numerator === 0n;

/** The algebra in which each operation is recorded as it is, and then passed to `finish`. */
export const recording = (finish: (e: Expression) => Expression = (e) => e): Algebra<Expression> => {
  const binary =
    (op: "add" | "sub" | "mul" | "div" | "pow" | "atan2") =>
    (a: Expression, b: Expression): Expression =>
      finish(expression({ op }, [a, b]));
  return {
    ...functionsFrom<Expression>((name, a) => finish(expression({ op: "apply", name }, [a]))),
    constant: (c) => finish(constant(c)),
    pi: () => finish(expression({ op: "pi" })),
    add: binary("add"),
    sub: binary("sub"),
    mul: binary("mul"),
    div: binary("div"),
    neg: (a) => finish(expression({ op: "neg" }, [a])),
    powInteger: (a, n) => finish(expression({ op: "powInteger", n }, [a])),
    pow: binary("pow"),
    atan2: binary("atan2"),
  };
};
