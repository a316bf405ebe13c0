import { describe, expectTypeOf, it } from "vitest";
import type { Algebra } from "../../../src/index.js";
import { sin } from "../../../src/number/functions/circular.js";
import type { FunctionRecord } from "../../../src/number/functions/record.js";

/** The keys that may be left out or undefined, at any depth and in any variant. */
type Optional<T> = T extends (...args: any[]) => any
  ? never
  : T extends readonly unknown[] | string | number | boolean | null | undefined
    ? never
    : { [Key in keyof T]-?: undefined extends T[Key] ? Key : Optional<T[Key]> }[keyof T];

describe("the compiler", () => {
  it("lets no fact of a record be left out", () => {
    expectTypeOf<Optional<{ a: { b?: 1 } | null }>>().toEqualTypeOf<"b">();
    // A missing identity only leaves a function without an expansion.
    expectTypeOf<Optional<FunctionRecord>>().toEqualTypeOf<"near" | "far">();
    // @ts-expect-error Nothing says that the function is monotone, or how else its range is found.
    const shapeless: FunctionRecord = { ...sin, range: { bound: null, limits: [null, null], saturation: null } };
    // @ts-expect-error Nothing says that it has no singular point.
    const unsure: FunctionRecord = { ...sin, domain: { edges: null } };
    expectTypeOf([shapeless, unsure]).toBeArray();
  });

  it("asks a user's algebra for the same members however many functions are listed", () => {
    // prettier-ignore
    expectTypeOf<Exclude<keyof Algebra<string>, "conj">>().toEqualTypeOf<
      | "constant" | "pi" | "add" | "sub" | "mul" | "div" | "neg" | "powInteger" | "pow" | "atan2"
      | "sqrt" | "cbrt" | "exp" | "exp2" | "expm1" | "log" | "log2" | "log10" | "log1p" | "sin" | "cos" | "tan"
      | "asin" | "acos" | "atan" | "sinh" | "cosh" | "tanh" | "asinh" | "acosh" | "atanh" | "erf" | "abs" | "sinc"
    >();
  });
});
