/** Coefficient domains. */
import { CotensorError, overflowError } from "../common/error.js";
import type { Algebra } from "./algebra.js";
import { type Constant, isConstant } from "./constant.js";
import type { DenseProduct, Packing } from "./packing/packing.js";

/** From c, the function k ↦ f⁽ᵏ⁾(c)/k!. In a domain of enclosures it holds for every member of c. */
export interface TaylorRule {
  <A>(K: Domain<A>, c: A): (k: number) => A;
  /** Whether it is a finite formula in values of functions, so that it is an identity on exact numbers. */
  readonly isFinite?: boolean;
}

/** The numbers that the coefficients of a series are drawn from. Values are immutable. */
export interface Domain<A> extends Algebra<A> {
  /** Identifies the domain: series mix only when their domains have the same name. */
  readonly name: string;
  readonly zero: A;
  readonly one: A;
  /** Whether a and b are the same value. For enclosures, whether they are the same set. */
  readonly equals: (a: A, b: A) => boolean;
  /** True only for an exact zero. */
  readonly isKnownZero: (a: A) => boolean;
  /** False for a value that has overflowed. A series refuses to return one. */
  readonly isFinite: (a: A) => boolean;
  /** Σ aᵢbᵢ. Products of series spend their time here, so a domain may round or reduce only once. */
  readonly dot: (a: readonly A[], b: readonly A[]) => A;
  readonly show: (a: A) => string;
  /** Bits of working precision. Absent where arithmetic is exact. */
  readonly bits?: number;
  /** Roughly |a|, to steer algorithms. No bound rests on it. */
  readonly size?: (a: A) => number;
  /**
   * A domain whose values stand for those of another, as duals do, runs a rule in that one, which alone can bound it.
   * @internal
   */
  readonly liftTaylor?: (rule: TaylorRule, c: A) => (k: number) => A;
  /** @internal Likewise, such a domain lets that one refuse a point on the cut of `atan2`. */
  readonly angleOffCut?: (y: A, x: A) => A;
  /** @internal Likewise, it lets that one say whether a value may stand for 0. Read it through `mayBeZero`. */
  readonly mayBeZero?: (a: A, scale: number) => boolean;
  /**
   * Values are real numbers that `constant` reads back, or objects of the class `Complex`. Enclosures say neither.
   * @internal
   */
  readonly numbers?: "real" | "complex";
  /** @internal Whether exponents reach far past those of binary64, so that no other domain would cure an overflow. */
  readonly hasWideExponents?: boolean;
  /** @internal Read it through `nativeOf`. */
  readonly native?: Native<A>;
}

/** @internal What lets code skip the members of a domain, and do their arithmetic in its own way. */
export interface Native<A> {
  /** The values are numbers under the rounding of IEEE 754, or fractions under no rounding. */
  readonly arithmetic?: "binary64" | "exact";
  /** How the coefficients of series lie in arrays. */
  readonly packing?: (dimension: number, dense: () => DenseProduct) => Packing<A, unknown>;
}

/** @internal A copy of the domain may replace its arithmetic, so neither a spread nor a prototype passes this on. */
export const withNative = <D extends { readonly zero: unknown }>(K: D, native: Native<D["zero"]>): D =>
  Object.freeze(Object.defineProperty({ ...K }, "native", { value: native }));

/** @internal */
export const nativeOf = <A>(K: Domain<A>): Native<A> | undefined => (Object.hasOwn(K, "native") ? K.native : undefined);

export const inexact = (what: string, domain: string): CotensorError =>
  new CotensorError("inexact", `${what} has no exact value in ${domain}. Use the real, interval or ball domain.`);

export const overflow = <A>(K: Domain<A>, what: string = "a coefficient"): CotensorError =>
  overflowError(
    "inexact",
    `${what} overflows the domain ${K.name}. Rescale the variables${K.hasWideExponents ? "" : ", or use the ball or the rational domain"}.`,
  );

/** A value of the domain from one of its own or from a constant. A number, bigint or string is always a constant. */
export const valueIn = <A>(K: Domain<A>, value: A | Constant): A => {
  if (isConstant(value)) return K.constant(value);
  const like = K.zero;
  const fits =
    typeof like === "object" && like !== null
      ? typeof value === "object" && value !== null && Object.keys(like).every((key) => key in value)
      : typeof value === typeof like;
  if (!fits) throw new CotensorError("usage", `${String(value)} is neither a constant nor a value of ${K.name}.`);
  return value;
};

/** `dot`, sparing the domain an empty sum, and a single product the rounding bound of a long one. */
export const sumOfProducts = <A>(K: Domain<A>, a: readonly A[], b: readonly A[]): A =>
  a.length === 0 ? K.zero : a.length === 1 ? K.mul(a[0], b[0]) : K.dot(a, b);
