/** Binary64, rounded to nearest. Nothing here is certified: the functions are the engine's `Math`. */
import { CotensorError } from "../common/error.js";
import { type FunctionName, type Functions, functionsFrom } from "./algebra.js";
import { toNumber } from "./binary64.js";
import { type Constant, readExact } from "./constant.js";
import { type Domain, defineDomain, overflow } from "./domain.js";
import { checkRealDomain } from "./elementary.js";

/** erf x = 2x/√π · e^(−x²) · Σ (2x²)ᵏ/(2k + 1)!!, whose terms are positive. Past 6 it rounds to ±1. */
const erf = (x: number): number => {
  if (Math.abs(x) > 6) return Math.sign(x);
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-17 * sum; k++) sum += term *= (2 * x * x) / (2 * k + 1);
  return Math.max(-1, Math.min(1, ((2 * x) / Math.sqrt(Math.PI)) * Math.exp(-x * x) * sum));
};

const BEYOND_MATH = {
  erf,
  exp2: (x: number): number => 2 ** x,
  sinc: (x: number): number => (x === 0 ? 1 : Math.sin(x) / x),
};

const apply = (name: FunctionName, x: number): number => {
  const table: Partial<Functions<number>> = BEYOND_MATH;
  const y = (table[name] ?? Math[name as Exclude<FunctionName, keyof typeof BEYOND_MATH>])(x);
  if (Number.isFinite(y)) return y;
  checkRealDomain(
    name,
    (end) => x - end,
    () => String(x),
  );
  if (Number.isNaN(y)) throw overflow(Real, `the argument of ${name}`);
  return y;
};

const constant = (c: Constant): number => {
  if (typeof c === "number" && Number.isFinite(c)) return c;
  const x = toNumber(readExact(c));
  if (!Number.isFinite(x)) throw overflow(Real, "a constant");
  return x;
};

const pow = (a: number, b: number): number => {
  if (a === 0 && b < 0) throw new CotensorError("domain", "division by zero: 0 has no negative power.");
  if (a < 0 && !Number.isInteger(b)) throw new CotensorError("domain", `the base of (${a})^(${b}) is negative.`);
  return a ** b;
};

const dot = (a: readonly number[], b: readonly number[]): number => {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
};

const atan2 = (y: number, x: number): number => {
  if (y === 0 && x === 0) throw new CotensorError("domain", "atan2: the origin has no angle.");
  // Adding 0 turns −0 into 0, whose angle is π and not −π.
  return Math.atan2(y + 0, x);
};

/** Binary64 numbers: the fastest domain. Series over it run on typed arrays. */
export const Real: Domain<number> = defineDomain<number>({
  ...functionsFrom(apply),
  name: "Real",
  bits: 53,
  fromInteger: Number,
  constant,
  pi: () => Math.PI,
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  dot,
  powInteger: pow,
  pow,
  atan2,
  equals: (a, b) => a === b,
  isFinite: Number.isFinite,
  size: Math.abs,
});
