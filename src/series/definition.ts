/**
 * How a user wrote a series, one operation at a time, with constants kept exact. Certifying reads this, so that a series
 * is written once and bounded in whichever domain the proof needs.
 */
import type { Constant } from "../number/constant.js";
import type { FunctionName } from "../number/functions/index.js";

/** S is the type of the operands. Variables are given by position. */
export type Definition<A, S> =
  | { readonly op: "constant"; readonly value: A | Constant }
  | { readonly op: "pi" }
  | { readonly op: "variable"; readonly variable: number }
  /** `atan2` has y in `a` and x in `b`. */
  | { readonly op: "add" | "sub" | "mul" | "div" | "pow" | "atan2" | "hadamard"; readonly a: S; readonly b: S }
  | { readonly op: "neg"; readonly a: S }
  | { readonly op: "powInteger"; readonly a: S; readonly n: number }
  | { readonly op: "apply"; readonly name: FunctionName; readonly a: S }
  | { readonly op: "diff" | "integrate" | "set" | "lift"; readonly a: S; readonly variable: number }
  | { readonly op: "lazy"; readonly name: string; readonly body: () => S }
  /** Only its coefficients are known. `origin` completes "a series made …". */
  | { readonly op: "opaque"; readonly origin: string };
