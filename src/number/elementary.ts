/** The one table of the elementary functions: derivative, real domain, and the point where the value is rational. */
import { CotensorError } from "../common/error.js";
import type { Algebra, FunctionName } from "./algebra.js";
import { isEnclosing } from "./enclosing.js";

/** An expression in x, y = f(x) and z, the partner of f at x. */
type Rule = <A>(K: Algebra<A>, x: A, y: A, z: A) => A;

export interface Elementary {
  /** f′(x), or 1/f′(x) when `reciprocal`: a series then divides once rather than inverting and multiplying. */
  readonly slope: Rule;
  readonly reciprocal?: true;
  /** A function that the slope reads and whose slope reads f. Series make the two together. */
  readonly partner?: FunctionName;
  /** f′ at a number, where `slope` would cancel. */
  readonly stableSlope?: <A>(K: Algebra<A>, x: A) => A;
  /** The real domain, where it is not the whole line. The function is not analytic at a finite end. */
  readonly domain?: { readonly lo: number; readonly hi: number; readonly open?: true };
  /** A whole x and the whole f(x). */
  readonly exact: readonly [number, number];
}

const one = <A>(K: Algebra<A>): A => K.constant(1);
const square = <A>(K: Algebra<A>, x: A): A => K.powInteger(x, 2);
const logOf = <A>(K: Algebra<A>, base: number): A => K.log(K.constant(base));
/** 1 − x², without cancellation near ±1. */
const oneMinusSquare = <A>(K: Algebra<A>, x: A): A => K.mul(K.sub(one(K), x), K.add(one(K), x));

/**
 * tanh′ = 1/cosh². A ball for cosh holds 0 if it has overflowed or is very wide. The slope is then positive and falls
 * with |x|, so it is at most its value at the least |x|, which is 4u/(1 + u)² for u = exp(−2|x|).
 */
const slopeOfTanh = <A>(K: Algebra<A>, x: A): A => {
  const cosh = K.cosh(x);
  if (!isEnclosing(K) || !K.containsZero(cosh)) return K.powInteger(cosh, -2);
  const u = K.exp(K.scale2(K.neg(K.mignitude(x)), 1));
  return K.hull(K.zero, K.div(K.scale2(u, 2), square(K, K.add(K.one, u))));
};

const POSITIVE = { lo: 0, hi: Infinity, open: true } as const;
const UNIT = { lo: -1, hi: 1 } as const;

// prettier-ignore
export const ELEMENTARY: { readonly [Name in FunctionName]: Elementary } = {
  sqrt: { exact: [1, 1], reciprocal: true, slope: (K, _x, y) => K.add(y, y), domain: { lo: 0, hi: Infinity } },
  cbrt: { exact: [1, 1], reciprocal: true, slope: (K, _x, y) => K.mul(K.constant(3), square(K, y)) },
  exp: { exact: [0, 1], slope: (_K, _x, y) => y },
  exp2: { exact: [0, 1], slope: (K, _x, y) => K.mul(logOf(K, 2), y) },
  expm1: { exact: [0, 0], slope: (K, _x, y) => K.add(y, one(K)), stableSlope: (K, x) => K.exp(x) },
  log: { exact: [1, 0], reciprocal: true, slope: (_K, x) => x, domain: POSITIVE },
  log2: { exact: [1, 0], reciprocal: true, slope: (K, x) => K.mul(logOf(K, 2), x), domain: POSITIVE },
  log10: { exact: [1, 0], reciprocal: true, slope: (K, x) => K.mul(logOf(K, 10), x), domain: POSITIVE },
  log1p: { exact: [0, 0], reciprocal: true, slope: (K, x) => K.add(one(K), x), domain: { ...POSITIVE, lo: -1 } },
  sin: { exact: [0, 0], partner: "cos", slope: (_K, _x, _y, z) => z },
  cos: { exact: [0, 1], partner: "sin", slope: (K, _x, _y, z) => K.neg(z) },
  tan: { exact: [0, 0], slope: (K, _x, y) => K.add(one(K), square(K, y)), stableSlope: (K, x) => K.powInteger(K.cos(x), -2) },
  asin: { exact: [0, 0], reciprocal: true, slope: (K, x) => K.sqrt(oneMinusSquare(K, x)), domain: UNIT },
  acos: { exact: [1, 0], reciprocal: true, slope: (K, x) => K.neg(K.sqrt(oneMinusSquare(K, x))), domain: UNIT },
  atan: { exact: [0, 0], reciprocal: true, slope: (K, x) => K.add(one(K), square(K, x)) },
  sinh: { exact: [0, 0], partner: "cosh", slope: (_K, _x, _y, z) => z },
  cosh: { exact: [0, 1], partner: "sinh", slope: (_K, _x, _y, z) => z },
  tanh: { exact: [0, 0], slope: (K, _x, y) => K.sub(one(K), square(K, y)), stableSlope: slopeOfTanh },
  asinh: { exact: [0, 0], reciprocal: true, slope: (K, x) => K.sqrt(K.add(one(K), square(K, x))) },
  // Two roots rather than √(x² − 1), which is on the wrong branch for complex x in the left half-plane.
  acosh: { exact: [1, 0], reciprocal: true, slope: (K, x) => K.mul(K.sqrt(K.sub(x, one(K))), K.sqrt(K.add(x, one(K)))), domain: { lo: 1, hi: Infinity } },
  atanh: { exact: [0, 0], reciprocal: true, slope: oneMinusSquare, domain: { ...UNIT, open: true } },
  erf: { exact: [0, 0], slope: (K, x) => K.mul(K.div(K.constant(2), K.sqrt(K.pi())), K.exp(K.neg(square(K, x)))) },
  abs: { exact: [0, 0], slope: (K, x, y) => K.div(y, x) },
  // This slope holds away from 0. `sincTaylor` has the derivatives everywhere.
  sinc: { exact: [0, 1], slope: (K, x, y) => K.div(K.sub(K.cos(x), y), x) },
};

/** f′(x) in any algebra. */
export const derivative = <A>(K: Algebra<A>, name: FunctionName, x: A): A => {
  const { slope, reciprocal, partner, stableSlope } = ELEMENTARY[name];
  if (stableSlope !== undefined) return stableSlope(K, x);
  const y = K[name](x);
  const value = slope(K, x, y, partner === undefined ? y : K[partner](x));
  return reciprocal ? K.div(one(K), value) : value;
};

/**
 * Throws unless a real argument lies in the function's domain. `compareTo(end)` has the sign of argument − end, and
 * `shown` prints the argument.
 */
export const checkRealDomain = (name: FunctionName, compareTo: (end: number) => number, shown: () => string): void => {
  const { domain } = ELEMENTARY[name];
  if (domain === undefined) return;
  const { lo, hi, open } = domain;
  const [aboveLo, belowHi] = [compareTo(lo), hi === Infinity ? 1 : -compareTo(hi)];
  if (open ? aboveLo > 0 && belowHi > 0 : aboveLo >= 0 && belowHi >= 0) return;
  const allowed =
    hi === Infinity ? `${open ? "above" : "at least"} ${lo}` : `${open ? "strictly " : ""}between ${lo} and ${hi}`;
  throw new CotensorError("domain", `${name}: the argument is ${shown()}, and must be ${allowed}.`);
};
