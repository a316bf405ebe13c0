/** The list of functions. A new one is a record and a line here. */
import { CotensorError } from "../../common/error.js";
import type { Algebra, GenericFunction } from "../algebra.js";
import { abs, cbrt, sqrt } from "./algebraic.js";
import { acos, asin, atan, cos, sin, tan } from "./circular.js";
import { erf } from "./erf.js";
import { exp, exp2, expm1, log, log10, log1p, log2 } from "./exponential.js";
import { acosh, asinh, atanh, cosh, sinh, tanh } from "./hyperbolic.js";
import type { FunctionRecord } from "./record.js";
import { sinc } from "./sinc.js";

// prettier-ignore
const LIST = {
  sqrt, cbrt, exp, exp2, expm1, log, log2, log10, log1p,
  sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, asinh, acosh, atanh,
  erf, abs, sinc,
};

/** The functions of one argument. `sinc x` is `sin(x)/x`, and 1 at 0. */
export type FunctionName = keyof typeof LIST;

export type ListedFunction = FunctionRecord<FunctionName>;

export const FUNCTIONS: { readonly [Name in FunctionName]: ListedFunction } = LIST;

export const FUNCTION_NAMES = Object.keys(LIST) as readonly FunctionName[];

export type Functions<A> = { readonly [Name in FunctionName]: (x: A) => A };

export const isFunctionName = (name: string): name is FunctionName => Object.hasOwn(LIST, name);

/** Every function, each made once from its record. */
export const functionsOf = <A>(make: (f: ListedFunction, name: FunctionName) => (x: A) => A): Functions<A> =>
  Object.fromEntries(FUNCTION_NAMES.map((name) => [name, make(FUNCTIONS[name], name)])) as Functions<A>;

/** Every function, from one rule that takes its name. */
export const functionsFrom = <A>(apply: (name: FunctionName, x: A) => A): Functions<A> =>
  functionsOf((_f, name) => (x) => apply(name, x));

/** f(x) in any algebra. Those of the library have every function, and a user's own may have just the core ones. */
export const applyFunction = <A>(K: Algebra<A> & Partial<Functions<A>>, name: FunctionName, x: A): A => {
  const f: ((x: A) => A) | undefined = K[name];
  if (f === undefined) throw new CotensorError("usage", `this algebra has no ${name}. Give it a member of that name.`);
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
