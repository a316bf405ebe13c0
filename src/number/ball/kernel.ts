/** What records write their enclosures with, on balls. */
import type { Kernel } from "../functions/kernel.js";
import { add, div, mul, nthRoot, powInteger, sqrt, sub, widen } from "./arithmetic.js";
import { ln2, pi } from "./constants.js";
import { atan, erf, exp, expm1, ln10, log, log1p, sinCos } from "./elementary.js";
import { floor } from "./order.js";
import { specialAt } from "./special/kernel.js";
import { type Ball, approximate, isWhole, neg, ofNumber, scale2 } from "./value.js";

/** The kernel at p bits, of which the functions lose the last ten or so. */
export const kernelAt = (p: number): Kernel<Ball> => ({
  bits: p,
  of: ofNumber,
  approximate: (a) => approximate(a),
  isNegative: (a) => a.mantissa < 0n,
  neg,
  scale2,
  widen: (a, error) => widen(a, error, p),
  add: (a, b) => add(a, b, p),
  sub: (a, b) => sub(a, b, p),
  mul: (a, b) => mul(a, b, p),
  // No formula divides by zero, so a divisor without bounds has only overflowed.
  div: (a, b) => (isWhole(b) ? b : div(a, b, p)),
  sqrt: (a) => sqrt(a, p),
  cbrt: (a) => nthRoot(a, 3, p),
  powInteger: (a, n) => powInteger(a, n, p),
  pi: () => pi(p),
  ln2: () => ln2(p),
  ln10: () => ln10(p),
  exp: (a) => exp(a, p),
  expm1: (a) => expm1(a, p),
  log: (a) => log(a, p),
  log1p: (a) => log1p(a, p),
  sinCos: (a) => sinCos(a, p),
  atan: (a) => atan(a, p),
  erf: (a) => erf(a, p),
  floor,
  special: (f) => f(specialAt(p)),
});
