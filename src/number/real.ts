/** Binary64, rounded to nearest. Nothing here is certified: the functions are the engine's `Math`. */
import { CotensorError } from "../common/error.js";
import { toNumber } from "./fraction/binary64.js";
import { type Constant, readExact } from "./constant.js";
import { specialMembers } from "./functions/members.js";
import { defineDomain } from "./define.js";
import { type Domain, overflow, withNative } from "./domain.js";
import { checkEdges, checkPoles } from "./functions/facts.js";
import { type FunctionName, functionsOf } from "./functions/index.js";
import type { FunctionRecord } from "./functions/record.js";
import { REAL_PACKING } from "./packing/real.js";

const checked =
  ({ value: { real } }: FunctionRecord, name: FunctionName) =>
  (x: number): number => {
    const y = real(x);
    if (Number.isFinite(y)) return y;
    checkEdges(name, x, (end) => x - end);
    if (Number.isFinite(x)) checkPoles(Real, name, x);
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

const members = defineDomain<number>({
  ...functionsOf(checked),
  name: "Real",
  numbers: "real",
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

/** Binary64 numbers: the fastest domain. Series over it run on typed arrays. */
export const Real: Domain<number> = withNative(
  { ...members, ...specialMembers(members, Math.min, Math.max) },
  { arithmetic: "binary64", packing: () => REAL_PACKING },
);
