/** The elementary functions, for series and for any other value that carries its algebra. */
import type { CoreFunctionName } from "../../number/algebra.js";
import { applyFunction } from "../../number/functions/index.js";
import { type WithAlgebra, algebraOf } from "./with-algebra.js";

export type { WithAlgebra };

type Elementary = <T extends WithAlgebra<T>>(x: T) => T;

/* @__NO_SIDE_EFFECTS__ */
const named =
  (name: CoreFunctionName): Elementary =>
  <T extends WithAlgebra<T>>(x: T) =>
    applyFunction(algebraOf(name, x), name, x);

export const sqrt: Elementary = named("sqrt");
export const cbrt: Elementary = named("cbrt");
export const exp: Elementary = named("exp");
export const exp2: Elementary = named("exp2");
export const expm1: Elementary = named("expm1");
export const log: Elementary = named("log");
export const log2: Elementary = named("log2");
export const log10: Elementary = named("log10");
export const log1p: Elementary = named("log1p");
export const sin: Elementary = named("sin");
export const cos: Elementary = named("cos");
export const tan: Elementary = named("tan");
export const asin: Elementary = named("asin");
export const acos: Elementary = named("acos");
export const atan: Elementary = named("atan");
export const sinh: Elementary = named("sinh");
export const cosh: Elementary = named("cosh");
export const tanh: Elementary = named("tanh");
export const asinh: Elementary = named("asinh");
export const acosh: Elementary = named("acosh");
export const atanh: Elementary = named("atanh");
export const erf: Elementary = named("erf");
export const abs: Elementary = named("abs");
/** sin(x)/x, and 1 at 0. */
export const sinc: Elementary = named("sinc");

/** The angle of the point (x, y), in (−π, π]. */
export const atan2 = <T extends WithAlgebra<T>>(y: T, x: NoInfer<T>): T => algebraOf("atan2", y).atan2(y, x);
