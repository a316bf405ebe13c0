/** The list of functions. A new one is a record and a line here. */
import type { Algebra, CoreFunctionName, CoreFunctions, GenericFunction, SpecialFunctionName } from "../algebra.js";
import { airyai, airybi } from "./airy.js";
import { abs, cbrt, sqrt } from "./algebraic.js";
import { type ApplySpecial, applySpecial, lacking } from "./apply.js";
import { acos, asin, atan, cos, sin, tan } from "./circular.js";
import { erf, erfc } from "./erf.js";
import { exp, exp2, expm1, log, log10, log1p, log2 } from "./exponential.js";
import { digamma, gamma, lgamma } from "./gamma.js";
import { acosh, asinh, atanh, cosh, sinh, tanh } from "./hyperbolic.js";
import { lambertw } from "./lambert.js";
import { floor, sign } from "./piecewise.js";
import { cot, coth, csc, csch, sec, sech } from "./reciprocal.js";
import type { FunctionName, FunctionRecord, ListedName } from "./record.js";
import { sinc } from "./sinc.js";

export type { FunctionName };

// prettier-ignore
const CORE = {
  sqrt, cbrt, exp, exp2, expm1, log, log2, log10, log1p,
  sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, asinh, acosh, atanh,
  erf, abs, sinc,
};

// prettier-ignore
const SPECIAL = {
  cot, sec, csc, coth, sech, csch, erfc, gamma, lgamma, digamma, lambertw, airyai, airybi, sign, floor,
};

/** Use `recordOf` for a function that may be unlisted. */
export const FUNCTIONS: { readonly [Name in ListedName]: FunctionRecord } = { ...CORE, ...SPECIAL };

export const recordOf = (name: FunctionName): FunctionRecord =>
  typeof name === "string" ? FUNCTIONS[name] : name.record();

/** The names of the core functions, which a text reserves. */
export const FUNCTION_NAMES = Object.keys(CORE) as readonly CoreFunctionName[];

/** The other listed names. In a text they are free, except where they are called. */
export const SPECIAL_NAMES = Object.keys(SPECIAL) as readonly SpecialFunctionName[];

const CORE_NAMES: ReadonlySet<unknown> = new Set(FUNCTION_NAMES);

/** Whether it names a core function. */
export const isFunctionName = (name: unknown): name is CoreFunctionName => CORE_NAMES.has(name);

/** A member for each core function, and one for all the others. */
export interface Functions<A> extends CoreFunctions<A> {
  readonly applySpecial: ApplySpecial<A>;
}

/** Every function, made from its record: a core one once, and any other at each call. */
export const functionsOf = <A>(make: (f: FunctionRecord, name: FunctionName) => (x: A) => A): Functions<A> => {
  const functions: { -readonly [Name in keyof Functions<A>]?: Functions<A>[Name] } = {
    applySpecial: (name, x) => make(recordOf(name), name)(x),
  };
  for (const name of FUNCTION_NAMES) functions[name] = make(FUNCTIONS[name], name);
  return functions as Functions<A>;
};

/** Every function, from one rule that takes its name. */
export const functionsFrom = <A>(apply: (name: FunctionName, x: A) => A): Functions<A> =>
  functionsOf((_f, name) => (x) => apply(name, x));

/** f(x) in any algebra. Those of the library have every function, and a user's own may have just the core ones. */
export const applyFunction = <A>(K: Algebra<A>, name: FunctionName, x: A): A => {
  if (!isFunctionName(name)) return applySpecial(K, name, x);
  const f: ((x: A) => A) | undefined = K[name];
  if (f === undefined) throw lacking(name);
  return f(x);
};

/** The algebra in which one rule does every operation. It is given the operation, written for any algebra. */
export const algebraFrom = <A>(rule: (operation: GenericFunction, args: readonly A[]) => A): Algebra<A> => {
  const binary = (op: "add" | "sub" | "mul" | "div" | "pow" | "atan2") => (a: A, b: A) =>
    rule((K, x, y) => K[op](x, y), [a, b]);
  return {
    ...functionsFrom<A>((name, a) => rule((K, x) => applyFunction(K, name, x), [a])),
    constant: (c) => rule((K) => K.constant(c), []),
    pi: () => rule((K) => K.pi(), []),
    add: binary("add"),
    sub: binary("sub"),
    mul: binary("mul"),
    div: binary("div"),
    neg: (a) => rule((K, x) => K.neg(x), [a]),
    powInteger: (a, n) => rule((K, x) => K.powInteger(x, n), [a]),
    pow: binary("pow"),
    atan2: binary("atan2"),
  };
};
